package render_test

import (
	"errors"
	"fmt"
	"image"
	"log"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// A portrait with no display, lit from the right, on a transparent background.
func Example() {
	world := must(tousle.NewWorld(nil))
	defer world.Close()
	hero := must(world.AddCharacter(nil))
	must(hero.AddCollider(styles.Bust()[0]))
	must(hero.AddHair(must(styles.Grow("bob", &styles.Options{Strands: 1000})), nil))

	renderer := world.Renderer()
	renderer.Light.Direction = vec.Vec3{1, 1, 1}
	renderer.Occlude = true // the game draws the head itself
	frame := must(world.Render(render.Perspective(vec.Vec3{0, 0, 1}, vec.Vec3{}, 0.35), 100, 100))

	picture := image.NewRGBA(image.Rect(0, 0, 100, 100))
	new(soft.Drawer).Draw(picture, frame, nil)
	fmt.Println("fringe:", picture.RGBAAt(50, 35).A > 200, "face:", picture.RGBAAt(50, 60).A > 0)
	// Output: fringe: true face: false
}

func ExampleSystem_AppendTubes() {
	world := must(tousle.NewWorld(nil))
	defer world.Close()
	hero := must(world.AddCharacter(nil))
	hair := must(hero.AddHair(must(styles.Grow("fur", &styles.Options{Strands: 200})), nil))

	var geometry render.Geometry
	// In each frame. The renderer has no size, so the Render stage draws nothing.
	geometry.Reset()
	if err := errors.Join(world.Schedule().Frame(), world.Renderer().AppendTubes(&geometry, hair.Entity(), 4)); err != nil {
		log.Panic(err)
	}
	fmt.Println("the first ring:", geometry.UVs[:5])
	// Output: the first ring: [[0 0] [0.25 0] [0.5 0] [0.75 0] [1 0]]
}

func ExamplePixels() {
	camera := render.Pixels(1000, 0, 640, 360) // scrolled 1,000 pixels to the right
	x, y, _, _ := camera.Project(vec.Vec3{1100, 50, 0}, 640, 360)
	fmt.Println(x, y)
	// Output: 100 50
}

func ExampleCamera_Ray() {
	camera := render.Orthographic(vec.Vec3{0, 0, 5}, vec.Vec3{}, 2)
	origin, direction := camera.Ray(75, 25, 100, 100)
	fmt.Printf("from %.1f, along Z by %.0f\n", origin, direction[2])
	// Output: from [0.5 0.5 5.0], along Z by -1
}
