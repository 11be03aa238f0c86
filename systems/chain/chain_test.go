package chain_test

import (
	"flag"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/lab"
)

func TestMain(m *testing.M) {
	// Flags on the command line still win.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func eachForm(t *testing.T, test func(*testing.T)) {
	for _, form := range simd.Available() {
		t.Run(form.String(), func(t *testing.T) {
			t.Setenv("TOUSLE_KERNEL", form.String())
			test(t)
		})
	}
}

// fan returns level strands that stand out from a head in all directions.
func fan(count, segments int) (strands [][]vec.Vec3) {
	for i := range count {
		out := vec.QuatRotate(float32(i), vec.Vec3{0, 1, 0}).Rotate(vec.Vec3{0, 0.8, 1}).Normalize()
		strands = append(strands, lab.Line(out.Mul(0.09), out, 0.3, segments))
	}
	return strands
}

func TestEachFormAgreesWithThePortableOne(t *testing.T) {
	// Contact amplifies rounding, so each step starts from the portable form's state.
	var poses [][]components.Pose
	var frames [][]components.Frame
	var motions [][]components.Motion
	eachForm(t, func(t *testing.T) {
		run := lab.Bare(components.DefaultMaterial(), fan(21, 12)...)
		run.AddSolid(lab.Sphere(vec.Vec3{}, 0.09, 0.3))
		run.AddSolid(components.Solid{Shape: components.Shape{Kind: components.BoxShape, Radii: vec.Vec3{0.14, 0.05, 0.14}}, Position: vec.Vec3{0, -0.1, 0}})
		step, apart, touching := 0, 0, 0
		run.Hertz = 1
		run.Shake(1, func() {
			if step == len(poses) {
				poses, motions, frames = append(poses, slices.Clone(run.Poses)), append(motions, slices.Clone(run.Motions)), append(frames, slices.Clone(run.Frames))
			}
			for i, pose := range run.Poses {
				if pose.End.Sub(poses[step][i].End).Len() > 2e-5 || run.Frames[i].Bishop.Dot(frames[step][i].Bishop) < 0.99999 {
					apart++
				}
				if run.Contacts[i].Planes[0] != (components.Plane{}) {
					touching++
				}
			}
			copy(run.Poses, poses[step])
			copy(run.Motions, motions[step])
			copy(run.Frames, frames[step])
			step++
		})
		// An end that is on a plane to within rounding may be taken as inside by one form only.
		if total := step * len(run.Poses); apart > total/200 || touching < total/10 {
			t.Errorf("of %d ends, %d differ and %d were near a solid", total, apart, touching)
		}
	})
}

func TestLengthsHoldUnderAnyMotion(t *testing.T) {
	// Ends are float32, so a segment must be over a thousandth of its distance from the head for this to be measurable.
	rapid.Check(t, func(t *rapid.T) {
		segments := rapid.SampledFrom([]int{2, 3, 7, 16, 33, 256}).Draw(t, "segments")
		material := lab.WithBending(math.Pow(10, rapid.Float64Range(-13, -4).Draw(t, "log EI")))
		material.Aspect = rapid.Float32Range(0.3, 3).Draw(t, "aspect")
		run := lab.Bare(material, lab.Helix(vec.Vec3{0, 0, 0.09}, vec.Vec3{0, 0, 1}, float32(segments)*rapid.Float32Range(0.002, 0.05).Draw(t, "segment length"), segments, rapid.Float32Range(0, 1.5).Draw(t, "curl")))
		run.Hair.KeepShape, run.Clock.Step = rapid.Float32Range(0, 1).Draw(t, "keep"), 1/rapid.Float64Range(15, 500).Draw(t, "rate")
		run.AddSolid(lab.Sphere(vec.Vec3{}, rapid.Float32Range(0.01, 0.15).Draw(t, "radius"), rapid.Float32Range(0, 2).Draw(t, "friction")))
		run.AddSolid(components.Solid{Shape: components.Shape{Kind: components.BoxShape, Radii: vec.Vec3{0.1, 0.05, 0.1}}, Position: vec.Vec3{0, -0.2, 0}})
		arrow := rapid.Custom(func(t *rapid.T) vec.Vec3 {
			return vec.Vec3(rapid.SliceOfN(rapid.Float32Range(-1, 1), 3, 3).Draw(t, "xyz"))
		})
		for range 12 {
			run.Anchor.Acceleration, run.Body.Solids[1].Position = arrow.Draw(t, "jerk").Mul(500), arrow.Draw(t, "box").Mul(0.3)
			turn := arrow.Draw(t, "turn")
			run.Step(vec.QuatRotate(2*turn.Len(), turn))
			if stretch := run.Stretch(); !(stretch < 1e-4) || run.Hair.Resets > 0 {
				t.Fatalf("stretch %g after %d resets", stretch, run.Hair.Resets)
			}
		}
	})
}

func TestAStrandMovesAsItDoesAloneWhateverSharesItsBatch(t *testing.T) {
	run := func(workers int, strands ...[]vec.Vec3) []components.Pose {
		r := lab.Bare(lab.WithBending(1e-10), strands...)
		r.Engine().Workers().SetCount(workers)
		defer r.Engine().Workers().SetCount(1)
		r.AddSolid(lab.Sphere(vec.Vec3{}, 0.09, 0.3))
		r.Hertz = 3
		r.Shake(1)
		return r.Poses
	}
	strands := fan(37, 9)
	together := run(3, strands...)
	for _, s := range []int{0, 11, 36} {
		if !slices.Equal(run(1, strands[s]), together[9*s:][:9]) {
			t.Errorf("strand %d moves differently among others", s)
		}
	}
}

func TestABrokenStrandIsResetAndTheRestGoOn(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	const row = 2*8 + 3
	for name, spoil := range map[string]func(*lab.Rig){
		"end":           func(r *lab.Rig) { r.Poses[row].End[1] = nan },
		"huge end":      func(r *lab.Rig) { r.Poses[row].End[1] = 1e30 },
		"rotation":      func(r *lab.Rig) { r.Poses[row].Rotation.W = nan },
		"zero rotation": func(r *lab.Rig) { r.Poses[row].Rotation = vec.Quat{} },
		"velocity":      func(r *lab.Rig) { r.Motions[row].Velocity[0] = inf },
		"radius":        func(r *lab.Rig) { r.Materials[row].Radius = nan },
		"modulus":       func(r *lab.Rig) { r.Materials[row].Young = -1 },
		"no material":   func(r *lab.Rig) { r.Materials[row] = components.Material{} },
		"rest length":   func(r *lab.Rig) { r.Rests[row].Length = 0 },
		"rest rotation": func(r *lab.Rig) { r.Rests[row].Rotation.V[0] = nan },
		"groom":         func(r *lab.Rig) { r.Groomed[row].End[0], r.Hair.Revision = nan, r.Hair.Revision+1 },
		"load": func(r *lab.Rig) {
			once := nan
			_ = r.Schedule().Replace("drag", lab.Hook(func() { r.Loads[row].Force[2], once = once, 0 }))
		},
	} {
		t.Run(name, func(t *testing.T) {
			clean, spoilt := lab.Bare(components.DefaultMaterial(), fan(5, 8)...), lab.Bare(components.DefaultMaterial(), fan(5, 8)...)
			clean.Run(0.2)
			spoilt.Run(0.2)
			spoil(spoilt)
			clean.Run(0.2)
			spoilt.Run(0.2, func() {
				if stretch := spoilt.Stretch(); !(stretch < 1e-4) {
					t.Fatalf("stretch is %g", stretch)
				}
			})
			if spoilt.Hair.Resets != 1 || !slices.Equal(clean.Poses[:16], spoilt.Poses[:16]) || !slices.Equal(clean.Poses[24:], spoilt.Poses[24:]) {
				t.Errorf("%d resets, want 1 and the other strands untouched", spoilt.Hair.Resets)
			}
		})
	}
}

func TestAPinnedTipHangsInACatenary(t *testing.T) {
	const length, span = 0.3, 0.2
	run := lab.Bare(lab.WithBending(1e-13), lab.Line(vec.Vec3{}, vec.Vec3{1, 0, 0}, length, 32))
	pins, tip := engine.NewMap[components.Pin](run.Engine()), run.Engine().EntityAt(run.Hair.Segments, 31)
	pins.Set(tip, components.Pin{Target: vec.Vec3{span, 0, 0}, Strength: 1})
	run.Drag = 8
	run.Run(5)
	// length = 2a sinh(span/2a)
	lo, a := 0.01, 1.0
	for a-lo > 1e-9 {
		if mid := (lo + a) / 2; 2*mid*math.Sinh(span/2/mid) > length {
			lo = mid
		} else {
			a = mid
		}
	}
	if sag, want := float64(-run.Poses[15].End[1]), a*(math.Cosh(span/2/a)-1); math.Abs(sag-want) > 0.001 {
		t.Errorf("the middle hangs %g m, want %g", sag, want)
	}
	if miss := run.Tip(0).Sub(vec.Vec3{span, 0, 0}).Len(); miss > 0.0003 {
		t.Errorf("the tip is %g m from its pin", miss)
	}

	pins.Set(tip, components.Pin{Target: vec.Vec3{0, 50, 50}, Strength: 1, InWorld: true})
	run.Run(3)
	if miss := run.Tip(0).Sub(vec.Vec3{0, 1, 1}.Normalize().Mul(length)).Len(); miss > 0.01 || run.TipSpeed() > 0.001 {
		t.Errorf("pulled out of reach, the tip is %g m from straight towards the pin, at %g m/s", miss, run.TipSpeed())
	}
}
