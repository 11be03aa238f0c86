package mods_test

import (
	"image"
	"log"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/examples/internal/window"
	"github.com/tousle/tousle/game"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
)

const glow = `
var Glow vec3

func Hair(diffuse, highlight vec3, along, fibre float, pixel vec2) vec3 {
	return diffuse + highlight + Glow*along*along
}
`

func glowing() (*gpu.Options, error) {
	shader, err := gpu.NewShader([]byte(glow))
	return &gpu.Options{Shader: shader, Uniforms: map[string]any{"Glow": []float32{0, 2, 0}}}, err
}

func Example_shader() {
	check(game.Run(game.Options{GPU: must(glowing())}))
}

// portrait is a game that draws a still head of hair.
type portrait struct {
	world   *tousle.World
	options *gpu.Options
	drawer  gpu.Drawer
}

const side = 128

func (*portrait) Update() error              { return nil }
func (*portrait) Layout(int, int) (int, int) { return side, side }

func (p *portrait) Draw(screen *ebiten.Image) {
	camera := render.Perspective(vec.Vec3{0, -0.12, -1.1}, vec.Vec3{0, -0.12, 0}, 0.6)
	p.drawer.Draw(screen, must(p.world.Render(camera, side, side)), p.options)
}

var picture *image.RGBA

func TestMain(m *testing.M) {
	world := must(tousle.NewWorld(nil))
	must(must(world.AddCharacter(nil)).AddHair(must(styles.Grow("long", &styles.Options{Strands: 200})), nil))
	var err error
	if picture, err = window.Run(&portrait{world: world, options: must(glowing())}, 1); err != nil {
		log.Fatal(err)
	}
	world.Close()
	m.Run()
}

func TestShaderMakesTheTipsGlowAndLeavesTheCrownBrown(t *testing.T) {
	testenv.Display(t)
	var green, brown [2]int // in the top third of the picture, and below it
	for y := range side {
		for x := range side {
			if c, part := picture.RGBAAt(x, y), min(3*y/side, 1); c.A > 128 && c.G > c.R {
				green[part]++
			} else if c.A > 128 {
				brown[part]++
			}
		}
	}
	if brown[0] < max(100, green[0]) || green[1] < max(500, 2*brown[1]) {
		t.Errorf("%v pixels are green and %v brown", green, brown)
	}
}
