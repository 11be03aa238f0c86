package sprite_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"

	"github.com/tousle/tousle/game/sprite"
)

// A sprite runs to the right for a second. In a game, the screen is an ebiten.Image.
func Example() {
	world, err := sprite.NewWorld()
	if err != nil {
		log.Fatal(err)
	}
	hair, err := world.Add(sprite.Ponytail, nil)
	for x := 10.0; x <= 100 && err == nil; x += 1.5 {
		if err = hair.Place(x, 20, sprite.Right); err == nil {
			err = world.Update(1.0 / 60)
		}
	}
	if err != nil {
		log.Fatal(err)
	}

	screen := image.NewRGBA(image.Rect(0, 0, 160, 60))
	hair.DrawBehind(screen)
	skin := color.RGBA{255, 208, 168, 255}
	draw.Draw(screen, image.Rect(95, 15, 105, 25), image.NewUniform(skin), image.Point{}, draw.Src) // the sprite
	hair.DrawFront(screen)

	fmt.Println("hair on the crown:", screen.RGBAAt(100, 16) != skin)
	fmt.Println("hair on the face:", screen.RGBAAt(102, 22) != skin)
	// Output:
	// hair on the crown: true
	// hair on the face: false
}
