package collision_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/lab"
)

// ball is a mod's own shape: a sphere of radius one.
type ball struct{}

func (ball) Distance(p vec.Vec3) (float32, vec.Vec3) { return p.Len() - 1, p.Normalize() }
func (ball) Bounds() (lo, hi vec.Vec3)               { return vec.Vec3{-1, -1, -1}, vec.Vec3{1, 1, 1} }

func shapes() map[string]components.Shape {
	return map[string]components.Shape{
		"sphere":    {Radii: vec.Vec3{0.05, 0.05, 0.05}},
		"capsule":   {Radii: vec.Vec3{0.03, 0.03, 0.03}, HalfLength: 0.06},
		"ellipsoid": {Radii: vec.Vec3{0.03, 0.07, 0.05}},
		"box":       {Kind: components.BoxShape, Radii: vec.Vec3{0.03, 0.06, 0.04}},
		"field":     {Kind: components.FieldShape, Radii: vec.Vec3{-0.05, 0.05, 0.05}, Field: ball{}},
	}
}

func hanging(x, z float32) []vec.Vec3 {
	return lab.Line(vec.Vec3{x, 0, z}, vec.Vec3{0, -1, 0}, 0.3, 16)
}

func TestAPlaneTouchesItsSolidAndCutsNothingOff(t *testing.T) {
	for _, form := range simd.Available() {
		t.Setenv("TOUSLE_KERNEL", form.String())
		random := rand.New(rand.NewPCG(5, 6))
		arrow := func() vec.Vec3 {
			return vec.Vec3{2*random.Float32() - 1, 2*random.Float32() - 1, 2*random.Float32() - 1}
		}
		for name, shape := range shapes() {
			var strands [][]vec.Vec3
			for range 100 {
				start := arrow().Normalize().Mul(0.11)
				strands = append(strands, lab.Line(start, arrow().Mul(0.1).Sub(start), 0.08, 16))
			}
			run := lab.Bare(components.DefaultMaterial(), strands...)
			run.AddSolid(components.Solid{Shape: shape, Rotation: vec.QuatRotate(1, arrow())})
			_ = run.Schedule().SetEnabled("advance", false)
			run.Step(vec.QuatIdent())
			solid, checked := &run.Body.Solids[0], 0
			var surface []vec.Vec3
			for len(surface) < 20000 {
				p := arrow().Mul(0.1)
				for range 3 {
					distance, normal := solid.Distance(p)
					p = p.Sub(normal.Mul(distance))
				}
				surface = append(surface, p)
			}
			for i, contact := range run.Contacts {
				if distance, _ := solid.Distance(run.Poses[i].End); distance < 0.001 || distance > 0.01 {
					continue
				}
				plane, highest := contact.Planes[0], float32(-1)
				for _, p := range surface {
					highest = max(highest, plane.Normal.Dot(p))
				}
				if checked++; plane.Offset < highest-1e-5 || plane.Offset > highest+0.001 {
					t.Fatalf("%v, %s: the plane %v, but the solid reaches %g along it", form, name, plane, highest)
				}
			}
			if checked < 30 {
				t.Errorf("%s: only %d ends were near", name, checked)
			}
		}
	}
}

func TestNoFastSolidPassesUnnoticed(t *testing.T) {
	all := shapes()
	all["thin wall"] = components.Shape{Kind: components.BoxShape, Radii: vec.Vec3{0.0005, 0.05, 0.05}}
	for name, shape := range all {
		for phase := range 7 {
			run := lab.Bare(components.DefaultMaterial(), hanging(0, 0))
			run.AddSolid(components.Solid{Shape: shape, Position: vec.Vec3{-0.5 + 0.024*float32(phase), -0.2, 0.003}})
			var moved float64
			for range 6 {
				run.Body.Solids[0].Position[0] += 10.0 / 60
				run.Step(vec.QuatIdent())
				moved = max(moved, run.Sag())
			}
			if moved < 0.02 || run.Hair.Resets > 0 || run.Stretch() > 1e-4 {
				t.Errorf("%s, phase %d: the strand moved %g m, with %d resets", name, phase, moved, run.Hair.Resets)
			}
		}
	}
}

func TestAThinRodCannotSlipBetweenTwoEnds(t *testing.T) {
	run := lab.Bare(components.DefaultMaterial(), hanging(0, 0))
	middle := run.Poses[9].End.Lerp(run.Poses[10].End, 0.5)
	run.AddSolid(components.Solid{
		Shape:    components.Shape{Radii: vec.Vec3{0.002, 0.002, 0.002}, HalfLength: 0.1},
		Position: middle.Sub(vec.Vec3{0.03, 0, 0}), Rotation: vec.QuatRotate(math.Pi/2, vec.Vec3{1, 0, 0}),
	})
	run.Drag = 5
	run.Run(1, func() { run.Body.Solids[0].Position[0] += 0.0015 })
	if tip, rod := run.Tip(0)[0], run.Body.Solids[0].Position[0]; tip < rod-0.005 {
		t.Errorf("the rod is at x = %g and the tip behind it, at %g", rod, tip)
	}
}

func TestFrictionCarriesHairWithAMovingSurface(t *testing.T) {
	for name, shape := range map[string]components.Shape{"plane": {Kind: components.PlaneShape}, "roller": {Radii: vec.Vec3{3, 3, 3}, HalfLength: 5}} {
		for friction, share := range map[float32]float32{0: 0, 0.8: 1} {
			run := lab.Bare(lab.WithBending(1e-13), lab.Line(vec.Vec3{0, 0.001, -0.3}, vec.Vec3{0, 0, 1}, 0.3, 16))
			solid := components.Solid{Shape: shape, Friction: friction}
			if name == "roller" {
				solid.Position, solid.Rotation = vec.Vec3{0, -3, 0}, vec.QuatRotate(math.Pi/2, vec.Vec3{1, 0, 0})
			}
			run.AddSolid(solid)
			run.Run(0.2)
			const speed = 0.05
			run.Run(0.3, func() { run.Body.Solids[0].Position[0] += speed / 60 })
			if got := run.Motions[15].Velocity[0]; math.Abs(float64(got-share*speed)) > 0.15*speed {
				t.Errorf("%s, μ = %g: the tip moves at %g m/s, want %g", name, friction, got, share*speed)
			}
		}
	}
}

func TestARootInsideASolidLetsItsStrandOutCalmly(t *testing.T) {
	for name, shape := range shapes() {
		run := lab.Bare(components.DefaultMaterial(), hanging(0.01, 0))
		run.AddSolid(components.Solid{Shape: shape, Friction: 0.3})
		run.Drag = 3
		var peak float64
		run.Run(10, func() { peak = max(peak, run.TipSpeed()) })
		if peak > 1 || run.TipSpeed() > 0.001 {
			t.Errorf("%s: the tip reached %g m/s, and still moves at %g", name, peak, run.TipSpeed())
		}
	}
}

func TestASolidWithNoPlaceOrSizeTouchesNothing(t *testing.T) {
	run := lab.Bare(components.DefaultMaterial(), hanging(0, 0))
	run.AddSolid(lab.Sphere(vec.Vec3{float32(math.NaN()), 0, 0}, 0.1, 0))
	run.AddSolid(lab.Sphere(vec.Vec3{0, -0.1, 0}, 0, 0))
	run.AddSolid(components.Solid{Shape: components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{1, 1, 1}}})
	run.Run(0.1)
	if !(run.Sag() < 1e-5) || run.Hair.Resets > 0 {
		t.Errorf("the strand moved %g m, with %d resets", run.Sag(), run.Hair.Resets)
	}
}
