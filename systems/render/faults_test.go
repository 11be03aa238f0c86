package render_test

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

func nan() float32 { return float32(math.NaN()) }

func TestAWrongSettingIsNamedAndLeavesTheFrameEmpty(t *testing.T) {
	for want, spoil := range map[string]func(*render.System){
		"Camera holds NaN":           func(s *render.System) { s.Camera.Up[1] = nan() },
		"Camera.Target":              func(s *render.System) { s.Camera.Target = s.Camera.Position },
		"in radians":                 func(s *render.System) { s.Camera.FOV = 60 },
		"positive Height":            func(s *render.System) { s.Camera.FOV = 0 },
		"Camera.Near":                func(s *render.System) { s.Camera.Near = -1 },
		"Light":                      func(s *render.System) { s.Light.Key[0] = float32(math.Inf(1)) },
		"Lamps[0]: it holds NaN":     func(s *render.System) { s.Lamps = []render.Lamp{{Reach: nan()}} },
		"Lamps[1]: it needs a Reach": func(s *render.System) { s.Lamps = []render.Lamp{{Reach: 1}, {}} },
		"to π radians, not 30":       func(s *render.System) { s.Lamps = []render.Lamp{{Reach: 1, Angle: 30}} },
		"there are 9 Lamps":          func(s *render.System) { s.Lamps = make([]render.Lamp, 9) },
		"Background":                 func(s *render.System) { s.Background.Haze = nan() },
		"Quality":                    func(s *render.System) { s.Quality = render.Best + 1 },
		"Width and Height":           func(s *render.System) { s.Width = -1 },
		"from 0 to 8192":             func(s *render.System) { s.Height = 9000 },
	} {
		m := lab.Mannequin(t, nil)
		m.Frame()
		r := m.Renderer()
		spoil(r)
		r.Update(m.Engine())
		if width, _ := r.Frame().Size(); r.Err() == nil || !strings.Contains(r.Err().Error(), want) || width != 0 {
			t.Errorf("want an error with %q and no picture, got %v and a width of %d", want, r.Err(), width)
		}
	}
}

func TestAWrongMeshIsNamedAndLeftOut(t *testing.T) {
	for want, spoil := range map[string]func(*components.Mesh){
		"Transform":     func(m *components.Mesh) { m.Transform[3] = nan() },
		"multiple of 3": func(m *components.Mesh) { m.Indices = m.Indices[:4] },
		"beyond":        func(m *components.Mesh) { m.Positions = nil },
		"Normals":       func(m *components.Mesh) { m.Normals = m.Positions[:2] },
		"Colors":        func(m *components.Mesh) { m.Colors = m.Positions[:2] },
		"holds NaN":     func(m *components.Mesh) { m.Positions[7][2] = nan() },
	} {
		m := lab.Mannequin(t, nil)
		m.AddMesh(lab.Sheet(vec.Vec3{0, 0, -1}, vec.Vec3{1, 0, 0}, vec.Vec3{0, 1, 0}))
		good, got := m.Picture(), filled(color.RGBA{})
		spoil(m.AddMesh(lab.Skull()))
		_, err := m.Render(m.Camera, m.Side, m.Side)
		drawLayer(got, m.Renderer().Frame(), render.Whole)
		if d := lab.Compare(good, got); err == nil || !strings.Contains(err.Error(), want) || d.Most > 0 {
			t.Errorf("want an error with %q and the rest of the picture, got %v and %+v", want, err, d)
		}
	}
}

// A game's camera goes anywhere, and its mods write anything.
func TestNoCameraLookOrPoseUpsetsTheRenderer(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	size := func(lo, hi float64) float32 { return float32(lo * math.Pow(hi/lo, random.Float64())) }
	point := func(scale float32) vec.Vec3 {
		return vec.Vec3{random.Float32() - 0.5, random.Float32() - 0.5, random.Float32() - 0.5}.Mul(scale)
	}
	wild := func() float32 {
		return [...]float32{nan(), float32(math.Inf(1)), -1, 0, 1e-30, 1e30, 0.01, 1, 50}[random.IntN(9)]
	}
	m := lab.Mannequin(t, nil)
	hair := m.Wear(curtain(0, 0.05, 0.1), &tousle.HairOptions{Guides: 20, Segments: 4})
	mesh := m.AddMesh(lab.Sheet(vec.Vec3{0, -0.1, 0}, vec.Vec3{50, 0, 0}, vec.Vec3{0, 0, -50}))
	var drawer soft.Drawer
	r, picture := m.Renderer(), image.NewRGBA(image.Rect(3, 3, 40, 30))
	m.Side = 16
	for trial := range 200 {
		m.Frame()
		look, drawn := engine.NewMap[components.Look](m.Engine()).Get(hair.Entity()), engine.NewMap[components.Drawn](m.Engine()).Get(hair.Entity())
		*look, mesh.Color, mesh.Gloss, mesh.TwoSided = sleek(random.IntN(1000)-50), point(2), random.Float32(), trial%2 == 0
		look.CoilRadius = float32(trial%2) * 0.003
		for range trial % 3 {
			targets := []*float32{
				&look.Melanin, &look.Redness, &look.Dye[1], &look.Roughness, &look.Shine, &look.Width, &look.Clump, &look.Frizz, &look.Flyaways,
				&look.CoilRadius, &look.CoilPitch, &drawn.Detail, &drawn.Points[5*random.IntN(3)][0], &drawn.Points[3][1], &drawn.Frames[2].W,
				&drawn.Transform[random.IntN(15)], &mesh.Color[0], &mesh.Gloss,
			}
			*targets[random.IntN(len(targets))] = wild()
		}
		r.Camera = render.Camera{Position: point(size(0.01, 1e4)), Target: point(0.1), Up: point(1), Height: size(1e-6, 1e4), Near: size(1e-9, 1) * float32(trial%2)}
		if trial%5 > 0 {
			r.Camera.FOV = size(1e-5, 3.14)
		}
		r.Width, r.Height, r.Quality, r.Background.Opaque = 1+random.IntN(50), 1+random.IntN(50), render.Quality(trial/45)+render.Lowest, trial%7 == 0
		r.Line(point(size(0.01, 1e9)), point(1), size(0.1, 1e3), color.NRGBA{A: 255})
		r.Update(m.Engine())
		if width, _ := r.Frame().Size(); width != r.Width {
			t.Fatalf("trial %d: no picture: %v", trial, r.Err())
		}
		drawer.Draw(picture, r.Frame(), nil)
	}
	// Nothing that went wrong has stuck.
	fresh := lab.Mannequin(t, nil)
	fresh.Wear(curtain(0, 0.05, 0.1), &tousle.HairOptions{Guides: 20, Segments: 4, Look: sleek(500)})
	*engine.NewMap[components.Look](m.Engine()).Get(hair.Entity()) = sleek(500)
	m.Side, mesh.Hidden, r.Quality, r.Background = fresh.Side, true, render.Medium, render.Background{}
	if d := lab.Compare(fresh.Picture(), m.Picture()); d.Most > 1 {
		t.Errorf("afterwards the picture differs by %+v", d)
	}
}
