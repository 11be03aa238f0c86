package gpu_test

import (
	"fmt"
	"log"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
)

// A game's Draw that puts its sprite inside the hair.
func ExampleDrawer_Draw() {
	var ( // kept by the game
		world          *tousle.World
		drawer         gpu.Drawer
		screen, sprite *ebiten.Image
	)
	frame, err := world.Render(render.Pixels(0, 0, 640, 360), 640, 360)
	if err != nil {
		log.Fatal(err)
	}
	drawer.Draw(screen, frame, &gpu.Options{Layer: render.Behind})
	screen.DrawImage(sprite, nil)
	drawer.Draw(screen, frame, &gpu.Options{Layer: render.Front})
}

// Tips that glow.
func ExampleNewShader() {
	shader, err := gpu.NewShader([]byte(`
var Glow vec3

func Hair(diffuse, highlight vec3, along, fibre float, pixel vec2) vec3 {
	return diffuse + highlight + Glow*smoothstep(0.6, 1, along)
}`))
	if err != nil {
		log.Fatal(err)
	}
	options := gpu.Options{Shader: shader, Uniforms: map[string]any{"Glow": []float32{0, 0.4, 1}}}
	fmt.Println(options.Shader != nil) // pass &options to Drawer.Draw
	// Output: true
}
