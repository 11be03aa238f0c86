package gpu_test

import (
	"image"
	"image/color"
	"slices"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
	"github.com/tousle/tousle/systems/render/soft"
)

func TestBothBackEndsDrawTheSameCartoon(t *testing.T) {
	testenv.Display(t)
	m := lab.Mannequin(t, nil)
	m.Grow("wavy")
	m.Camera.Position = vec.Vec3{0.7, 0.1, 0.7}
	r, skull := m.Renderer(), m.AddMesh(lab.Skull())
	var drawer gpu.Drawer
	var layer render.Layer
	// Each change adds to those before it.
	for _, step := range []struct {
		name   string
		mean   float64
		change func()
	}{
		{"toon", 2, func() { m.Side, r.Shading = 200, render.Toon }},
		{"toon-front", 2, func() { layer, skull.Occluder = render.Front, true }},
		{"pixel-front", 0, func() { m.Side, r.Shading = 48, render.Pixel }},
		{"pixel-palette", 1, func() {
			layer, skull.Occluder, r.Background = render.Whole, false, render.Daylight()
			r.Palette = color.Palette{color.Black, color.RGBA{170, 80, 50, 255}, color.RGBA{250, 200, 160, 255}, color.RGBA{150, 200, 255, 255}}
		}},
	} {
		step.change()
		f := m.Frame()
		got, want := paint(t, &drawer, f, &gpu.Options{Layer: layer}), image.NewRGBA(image.Rect(0, 0, m.Side, m.Side))
		new(soft.Drawer).Draw(want, f, &soft.Options{Layer: layer})
		keep(t, step.name+"-kage", got)
		keep(t, step.name+"-soft", want)
		d := lab.Compare(got, want)
		if t.Logf("%s: %+v", step.name, d); !(d.Mean <= step.mean) || d.Stark > 0.015 || slices.Max(got.Pix) == 0 {
			t.Errorf("%s: the pictures differ too much", step.name)
		}
	}
}

func TestAGamesPixelFunctionGivesTheExactColour(t *testing.T) {
	shader, err := gpu.NewShader([]byte(`
var Dark vec3

func Pixel(color vec4, pixel vec2) vec4 {
	if color.a < 0.5 {
		return vec4(0)
	}
	return vec4(mix(Dark, vec3(255, 254, 3), step(32, pixel.x))/255, 1)
}`))
	if err != nil {
		t.Fatal(err)
	}
	testenv.Display(t)
	m := lab.Mannequin(t, nil)
	m.Grow("bob")
	var drawer gpu.Drawer
	for _, shading := range []render.Shading{render.Lit, render.Toon, render.Pixel} {
		m.Side, m.Renderer().Shading = 64, shading
		picture, hair := paint(t, &drawer, m.Frame(), &gpu.Options{Shader: shader, Uniforms: map[string]any{"Dark": []float32{1, 77, 130}}}), 0
		for i := range 64 * 64 {
			got, want := picture.RGBAAt(i%64, i/64), [2]color.RGBA{{1, 77, 130, 255}, {255, 254, 3, 255}}[i%64/32]
			if got == want {
				hair++
			} else if got != (color.RGBA{}) {
				t.Fatalf("%v: pixel %d, %d is %v, not %v", shading, i%64, i/64, got, want)
			}
		}
		if hair < 100 {
			t.Errorf("%v: only %d pixels are hair", shading, hair)
		}
	}
}
