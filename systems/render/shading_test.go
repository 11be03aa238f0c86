package render_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

var flame = color.Palette{
	color.RGBA{0x42, 0x21, 0x36, 255}, color.RGBA{0xab, 0x52, 0x36, 255}, color.RGBA{0xff, 0xa3, 0, 255}, color.RGBA{0xff, 0xec, 0x27, 255},
}

func cartoonRig(t *testing.T, shading render.Shading, side int) *lab.Rig {
	m := lab.Mannequin(t, nil)
	m.Grow("wavy")
	r := m.Renderer()
	m.Side, r.Shading, r.Palette, r.Occlude = side, shading, flame, true
	return m
}

func census(picture *image.RGBA) map[color.RGBA]int {
	counts := map[color.RGBA]int{}
	for pixel := range slices.Chunk(picture.Pix, 4) {
		counts[color.RGBA{pixel[0], pixel[1], pixel[2], pixel[3]}]++
	}
	return counts
}

func TestPixelShadingHasOnlyThePalettesColours(t *testing.T) {
	m := cartoonRig(t, render.Pixel, 48)
	for _, step := range []func(){func() {}, func() { m.Shake(0.2) }, func() { m.AddMesh(lab.Skull()) }} {
		step()
		counts := census(m.Picture())
		for _, c := range flame {
			if counts[c.(color.RGBA)] < 3 {
				t.Errorf("only %d pixels are %v", counts[c.(color.RGBA)], c)
			}
		}
		if len(counts) != len(flame)+1 || counts[color.RGBA{}] == 0 {
			t.Errorf("the picture has the colours %v", counts)
		}
	}
}

func TestPixelShadingDoesNotShimmerUnderAScrollingCamera(t *testing.T) {
	const side, height = 64, 0.8
	m := cartoonRig(t, render.Pixel, side)
	m.AddMesh(lab.Skull())
	look := func(pixels float32) *image.RGBA {
		x := pixels * height / side
		m.Camera = render.Orthographic(vec.Vec3{x, -0.1, 2}, vec.Vec3{x, -0.1, 0}, height)
		return m.Picture()
	}
	m.Renderer().Palette = nil
	still := look(0)
	for _, scroll := range []float32{0.13, 0.4, 0.77, 1.3, 5.6} {
		moved, shift, changed := look(scroll), int(math.Round(float64(scroll))), 0
		for i := range side * (side - shift) {
			// The skull's light is dithered, by a level or two.
			a, b := moved.RGBAAt(i/side, i%side), still.RGBAAt(i/side+shift, i%side)
			if max(a.G, b.G)-min(a.G, b.G) > 4 || a.A != b.A {
				changed++
			}
		}
		if changed > 0 {
			t.Errorf("scrolling by %v changed %d pixels", scroll, changed)
		}
	}
}

func TestToonShadingHasFlatBandsAndSmoothEdges(t *testing.T) {
	m := cartoonRig(t, render.Toon, 400)
	m.Renderer().Quality = render.Lowest
	var flat, soft, all int
	for c, n := range census(m.Picture()) {
		if c.A != 0 {
			all += n
		}
		if c.A != 0 && c.A != 255 {
			soft += n
		}
		if slices.Contains(flame, color.Color(c)) {
			flat += n
		}
	}
	if all < 10000 || flat < all*6/10 || soft < 200 {
		t.Errorf("of %d pixels of hair, %d are in a band's own colour and %d are on a soft edge", all, flat, soft)
	}
}

func TestTheLayersOfACartoonMakeTheWhole(t *testing.T) {
	for shading, most := range map[render.Shading]float64{render.Pixel: 0, render.Toon: 0.03} {
		m := cartoonRig(t, shading, 96)
		m.Camera.Position = vec.Vec3{1, 0, 0.3}
		whole, layered := m.Picture(), image.NewRGBA(image.Rect(0, 0, 96, 96))
		var drawer soft.Drawer
		for _, layer := range []render.Layer{render.Behind, render.Front} {
			if bytes.Equal(whole.Pix, layered.Pix) {
				t.Errorf("%v: the layer behind has all the hair", shading)
			}
			drawer.Draw(layered, m.Frame(), &soft.Options{Layer: layer})
		}
		if d := lab.Compare(whole, layered); d.Stark > most {
			t.Errorf("%v: the layers differ from the whole by %+v", shading, d)
		}
		if allocs := testing.AllocsPerRun(3, func() { drawer.Draw(layered, m.Frame(), nil) }); allocs > 0 {
			t.Errorf("%v: a frame makes %v allocations", shading, allocs)
		}
	}
}

func TestCartoonsSurviveAnyCamera(t *testing.T) {
	for _, shading := range []render.Shading{render.Toon, render.Pixel} {
		m := cartoonRig(t, shading, 16)
		for _, distance := range []float32{1e-4, 0.05, 0.1, 1e6} {
			m.Camera = render.Perspective(vec.Vec3{distance, 0, 0}, vec.Vec3{}, 1)
			if seen := 256 - census(m.Picture())[color.RGBA{}]; distance > 1 && seen > 0 {
				t.Errorf("%v: hair %v m away covers %d pixels", shading, distance, seen)
			}
		}
	}
}

func TestToonLocksAreCutWithTheirGuides(t *testing.T) {
	m := cartoonRig(t, render.Toon, 96)
	covered := func() int { return 96*96 - census(m.Picture())[color.RGBA{}] }
	long := covered()
	for strand := range m.Strands {
		lab.Check(m.Worn.Cut(strand, 0.15))
	}
	if short := covered(); short > long*2/3 || short < long/10 {
		t.Errorf("hair that covered %d pixels covers %d once it is cut", long, short)
	}
}

func TestAWrongShadingOrPaletteIsNamed(t *testing.T) {
	m := lab.Mannequin(t, nil)
	for _, name := range []string{"Palette", "Shading"} {
		if m.Renderer().Palette = make(color.Palette, 257); name == "Shading" {
			m.Renderer().Shading = 3
		}
		if _, err := m.Render(m.Camera, 8, 8); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("a wrong %s gave %v", name, err)
		}
	}
}
