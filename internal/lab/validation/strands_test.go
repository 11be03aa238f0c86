package validation

import (
	"math"
	"strings"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/grid"
	"github.com/tousle/tousle/systems/rod"
	"github.com/tousle/tousle/systems/springs"
	"github.com/tousle/tousle/systems/transport"
	"github.com/tousle/tousle/systems/wisps"
)

// hairs returns a bare rig of human hair under a strand model.
func hairs(model components.Model, drag float32, strands ...[]vec.Vec3) *lab.Rig {
	r := lab.Bare(components.DefaultMaterial(), strands...).Using(model)
	r.Drag = drag
	return r
}

func eachModel(t *testing.T, test func(*testing.T, components.Model)) {
	for _, model := range []components.Model{components.Rod, components.Transport, components.Springs} {
		t.Run(string(model), func(t *testing.T) { test(t, model) })
	}
}

func TestWangsFiveRodsHoldAtSixtyHertz(t *testing.T) {
	eachModel(t, func(t *testing.T, model components.Model) {
		for _, r := range WangRods {
			if !r.Stable(r.Rig().Using(model), lab.Step, 300) {
				t.Errorf("%+v is not stable", r)
			}
		}
	})
}

// Twist is the fastest wave in his method, so a step is stable while it crosses no more than a segment.
func TestPublishedTransportIsStableUpToTheStepThatTwistAllows(t *testing.T) {
	for _, r := range WangRods {
		got, want := r.LargestStep(), r.TwistCrossing()
		if !(math.Abs(got/want-1) < 0.06 && got > r.Step/1.6 && got < r.Step*1.6) {
			t.Errorf("%+v: stable up to %.3f ms, want %.3f ms", r, 1e3*got, 1e3*want)
		}
	}
}

// A bristle is let go from the horizontal. Its tip drops by Γ/8 of its length, in less than a step.
// It rings at hundreds of radians a second, so it is given the damping to match.
func TestTransportTakesTheSubstepsThatStiffnessNeeds(t *testing.T) {
	drop := func(gamma float64, most int) float64 {
		const length = 0.05
		r := lab.Bare(lab.WithGamma(gamma, length), lab.Line(vec.Vec3{}, alongZ, length, 16))
		r.UsingSystem(components.Transport, &transport.System{MaxSubsteps: most, Damping: 300})
		r.Run(0.25)
		return -float64(r.Tip(0)[1]) / length
	}
	const gamma = 0.01
	if free, bound := drop(gamma, 10_000)/(gamma/8), drop(gamma, 1)/(gamma/8); !(math.Abs(free-1) < 0.02 && bound > 0 && bound < 0.5) {
		t.Errorf("a bristle has made %.3f of its drop with the substeps that it needs, and %.3f with one", free, bound)
	}
	if free, bound := drop(1e4, 10_000), drop(1e4, 1); free != bound {
		t.Errorf("limp hair needs no substeps, but drops by %v with them allowed and %v without", free, bound)
	}
}

func TestHangingSpringsStretchByTheirGive(t *testing.T) {
	for _, give := range []float32{0.001, 0.05} {
		r := lab.Bare(components.DefaultMaterial(), lab.Line(vec.Vec3{}, down, 0.3, 16)).UsingSystem(components.Springs, &springs.System{Give: give})
		r.Run(3)
		if got := -r.Tip(0)[1]/0.3 - 1; !(math.Abs(float64(got/give-1)) < 0.02) {
			t.Errorf("with a give of %v it stretches by %v", give, got)
		}
	}
}

func TestHairOnAShakenHeadKeepsItsLengthStaysOutAndSettles(t *testing.T) {
	eachModel(t, func(t *testing.T, model components.Model) {
		var strands [][]vec.Vec3
		for i := range 16 {
			out := vec.QuatRotate(-0.1*float32(i), vec.Vec3{1, 0, 0}).Rotate(alongZ)
			strands = append(strands, lab.Helix(out.Mul(0.09), out, 0.3, 16, 0.3*float32(i%2)))
		}
		r := hairs(model, 10, strands...)
		r.AddSolid(lab.Sphere(vec.Vec3{}, 0.09, 0.3))
		r.Run(1)
		var stretch, depth float64
		r.Shake(2, func() { stretch, depth = max(stretch, r.Stretch()), max(depth, r.EndDepth()) })
		r.Run(10)
		limit := 1e-4
		if model == components.Springs {
			limit = 0.0201
		}
		if !(stretch < limit && depth < 1e-3 && r.EndDepth() < 3e-4 && r.Speed() < 1e-3) {
			t.Errorf("stretch %.2g and %.2f mm deep in motion; then %.2f mm deep at %.2f mm/s",
				stretch, 1e3*depth, 1e3*r.EndDepth(), 1e3*r.Speed())
		}
	})
}

func TestKeptShapeHoldsAndComesBackAfterAShake(t *testing.T) {
	eachModel(t, func(t *testing.T, model components.Model) {
		for _, c := range []struct {
			direction    vec.Vec3
			length, curl float32
		}{{alongZ, 0.15, 0}, {vec.Vec3{0, -1, 0}, 0.3, 0.8}, {vec.Vec3{0, 1, 0.3}, 0.1, 0.1}, {vec.Vec3{0, -1, -1}, 0.3, 0.2}} {
			r := hairs(model, 10, lab.Helix(vec.Vec3{0, 0, 0.09}, c.direction, c.length, 16, c.curl))
			r.Hair.KeepShape = 1
			groomed := r.Tip(0)
			r.Run(3)
			sag := r.Tip(0).Sub(groomed).Len() / c.length
			r.Shake(2)
			r.Run(12)
			if after := r.Tip(0).Sub(groomed).Len() / c.length; !(sag < 0.01 && after < 0.02) {
				t.Errorf("%+v: the tip is %.4f of the length from its place, and %.4f after the shake", c, sag, after)
			}
		}
	})
}

// A strand lies on a level plane, on which gravity pulls sideways by slope times its weight.
func TestStrandRestsOrSlidesOnASlopeAsItsFrictionSays(t *testing.T) {
	for _, model := range []components.Model{components.Rod, components.Springs} {
		for _, c := range []struct {
			slope  float32
			slides bool
		}{{0.24, false}, {0.36, true}} {
			r := lab.Bare(lab.WithGamma(1e5, 0.3), lab.Line(vec.Vec3{}, alongZ, 0.3, 16)).Using(model)
			r.AddSolid(components.Solid{Shape: components.Shape{Kind: components.PlaneShape}, Friction: 0.3})
			r.Run(0.5)
			r.Anchor.Gravity[0] = c.slope * lab.Gravity
			r.Run(2)
			if moved := r.Tip(0)[0]; c.slides && !(moved > 0.05) || !c.slides && !(moved < 0.002) {
				t.Errorf("%s, %+v: the tip moves %.1f mm", model, c, 1e3*moved)
			}
		}
	}
}

func TestLoadOfAnyStiffnessIsStable(t *testing.T) {
	eachModel(t, func(t *testing.T, model components.Model) {
		for _, stiffness := range []float32{0.1, 10, 1e4} {
			r := hairs(model, 10, lab.Line(vec.Vec3{}, vec.Vec3{0, -1, 0.2}, 0.3, 16))
			head, target := r.Head, vec.Vec3{0.1, -0.2, 0.1}
			r.After(components.Continuum, func() {
				load := &head.Loads[15]
				load.Force, load.Stiffness = load.Force.Add(target.Sub(r.Tip(0)).Mul(stiffness)), stiffness
			})
			r.Run(4)
			if off := r.Tip(0).Sub(target).Len(); !(off < 0.002 && r.Speed() < 0.05) || head.Hair.Resets > 0 {
				t.Errorf("%v N/m: the tip is %.1f mm from its target, and the strand moves at %.3f m/s", stiffness, 1e3*off, r.Speed())
			}
		}
	})
}

func TestStrandThatIsNotFiniteIsResetAndCounted(t *testing.T) {
	eachModel(t, func(t *testing.T, model components.Model) {
		nan := float32(math.NaN())
		for name, spoil := range map[string]func(components.Head){
			"end":      func(h components.Head) { h.Poses[14].End[0] = nan },
			"rotation": func(h components.Head) { h.Poses[14].Rotation.W = nan },
			"velocity": func(h components.Head) { h.Motions[14].Velocity[0] = float32(math.Inf(1)) },
			"load":     func(h components.Head) { h.Loads[14].Force[0] = nan },
		} {
			r, clean := hairs(model, 0, lab.Bundle(3, 0.01, 1)...), hairs(model, 0, lab.Bundle(3, 0.01, 1)...)
			once := true
			r.Before(components.Advance, func() {
				if once {
					spoil(r.Head)
				}
				once = false
			})
			r.Run(0.2)
			clean.Run(0.2)
			if head := r.Head; head.Hair.Resets != 1 || !(r.Speed() < 5) || r.Tip(2) != clean.Tip(2) {
				t.Errorf("%s: %d resets, %v m/s, and another tip at %v, want %v", name, head.Hair.Resets, r.Speed(), r.Tip(2), clean.Tip(2))
			}
		}
	})
}

func TestRodAgreesWithChainOnAHangingCurl(t *testing.T) {
	const length = 0.3
	hang := func(model components.Model, curl float32) *lab.Rig {
		r := hairs(model, 5, lab.Helix(vec.Vec3{}, vec.Vec3{0, -1, 0}, length, 48, curl))
		r.Run(12)
		return r
	}
	for _, curl := range []float32{0.2, 0.4} {
		got, want := hang(components.Rod, curl).Head, hang(components.Chain, curl).Head
		var worst float32
		for i := range got.Poses {
			worst = max(worst, got.Poses[i].End.Sub(want.Poses[i].End).Len()/length)
		}
		sag := want.Poses[47].End.Sub(want.Groomed[47].End).Len() / length
		t.Logf("%v rad a joint: the tip sags by %.3f of the length, and the two differ by up to %.4f", curl, sag, worst)
		if !(worst < 0.02 && sag > 0.1) {
			t.Error("want them within 0.02 under a real sag")
		}
	}
}

func TestWrongSettingIsAnErrorThatNamesIt(t *testing.T) {
	nan := float32(math.NaN())
	for name, system := range map[string]engine.System{
		"rod: Iterations": &rod.System{Iterations: -1}, "springs: Give": &springs.System{Give: nan},
		"transport: MaxSubsteps": &transport.System{MaxSubsteps: -1}, "transport: Damping": &transport.System{Damping: nan},
		"grid: Cell": &grid.System{Cell: -1}, "grid: Stiction": &grid.System{Stiction: nan}, "grid: SoundSpeed": &grid.System{SoundSpeed: -1},
		"wisps: Repulsion": &wisps.System{Repulsion: nan}, "wisps: Damping": &wisps.System{Damping: -1},
	} {
		if err := system.Initialize(engine.NewWorld()); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
