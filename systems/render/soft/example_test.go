package soft_test

import (
	"fmt"
	"image"
	"log"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

func ExampleDrawer_Draw() {
	world, err := tousle.NewWorld(nil)
	if err != nil {
		log.Fatal(err)
	}
	defer world.Close()
	world.Renderer().Background = render.Daylight()
	frame, err := world.Render(render.Perspective(vec.Vec3{0, 0, 1}, vec.Vec3{}, 0.6), 64, 48)
	if err != nil {
		log.Panic(err)
	}

	var drawer soft.Drawer // keep it, and the picture, between frames
	picture := image.NewRGBA(image.Rect(0, 0, 64, 48))
	drawer.Draw(picture, frame, nil)
	sky := picture.RGBAAt(32, 0)
	fmt.Println("opaque:", picture.Opaque(), "blue:", sky.B > sky.R)
	// Output: opaque: true blue: true
}
