package trial_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
	"github.com/tousle/tousle/internal/lab/trial"
	"github.com/tousle/tousle/systems/grid"
	"github.com/tousle/tousle/systems/rod"
	"github.com/tousle/tousle/systems/springs"
	"github.com/tousle/tousle/systems/transport"
	"github.com/tousle/tousle/systems/wisps"
)

var alongZ = vec.Vec3{0, 0, 1}

func eachModel(t *testing.T, test func(*testing.T, trial.Subject)) {
	for _, s := range []trial.Subject{trial.Rod, trial.Transport, trial.Springs} {
		t.Run(string(s.Model), func(t *testing.T) { test(t, s) })
	}
}

func TestCantileverIsWithinOnePercentOfTheElastica(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		for i, off := range s.Cantilever() {
			if !(off < 0.01) {
				t.Errorf("Γ = %v: the tip is %.4f of the length off", trial.Elastica[i].Gamma, off)
			}
		}
	})
}

func TestLimpStrandSwingsAtTheFrequencyOfAHangingChain(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		if ratio := s.Swing(); !(math.Abs(ratio-1) < 0.03) {
			t.Errorf("it swings at %.3f of that frequency", ratio)
		}
	})
}

// A curl of 64 segments may still be creeping at the end, so those cases must only be slow. TOUSLE_LONG adds them.
func TestShakenStrandsStayCalmAndSettle(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		for _, c := range trial.ShakeCases() {
			limit := 0.002
			if c.Segments == 64 || s.Model == components.Transport {
				limit = 0.03
			}
			if c.Segments == 64 && os.Getenv("TOUSLE_LONG") == "" {
				continue
			}
			if peak, final := s.Shaken(c); !(peak < 40 && final < limit) {
				t.Errorf("%+v: the tip reaches %.1f m/s and ends at %.4f m/s", c, peak, final)
			}
		}
	})
}

func TestWangsFiveRodsHoldAtSixtyHertz(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		for _, r := range trial.WangRods {
			if !s.Stable(r, 1.0/60, 300) {
				t.Errorf("%+v is not stable", r)
			}
		}
	})
}

// Twist is the fastest wave in his method, so a step is stable while it crosses no more than a segment.
func TestPublishedTransportIsStableUpToTheStepThatTwistAllows(t *testing.T) {
	for _, r := range trial.WangRods {
		got, want := trial.Published.LargestStep(r), r.TwistCrossing()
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
		setup := trial.Transport.Setup(trial.Strand(vec.Vec3{}, alongZ, length, 16, 0))
		setup.Advance, setup.Material = &transport.System{MaxSubsteps: most, Damping: 300}, bare.WithGamma(gamma, length)
		r := trial.New(setup)
		r.Run(0.25, nil)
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
		setup := trial.Springs.Setup(trial.Strand(vec.Vec3{}, vec.Vec3{0, -1, 0}, 0.3, 16, 0))
		setup.Advance = &springs.System{Give: give}
		r := trial.New(setup)
		r.Run(3, nil)
		if got := -r.Tip(0)[1]/0.3 - 1; !(math.Abs(float64(got/give-1)) < 0.02) {
			t.Errorf("with a give of %v it stretches by %v", give, got)
		}
	}
}

func TestHairOnAShakenHeadKeepsItsLengthStaysOutAndSettles(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		var strands [][]vec.Vec3
		for i := range 16 {
			out := vec.QuatRotate(-0.1*float32(i), vec.Vec3{1, 0, 0}).Rotate(alongZ)
			strands = append(strands, trial.Strand(out.Mul(0.09), out, 0.3, 16, 0.3*float32(i%2)))
		}
		setup := s.Setup(strands...)
		setup.Drag, setup.Solids = 10, []components.Solid{bare.Sphere(vec.Vec3{}, 0.09, 0.3)}
		r := trial.New(setup)
		r.Run(1, nil)
		var stretch, depth float64
		r.Shake(2, 1.5, func() { stretch, depth = max(stretch, trial.Stretch(r.Head)), max(depth, trial.Depth(r.Head)) })
		r.Run(10, nil)
		limit := 1e-4
		if s.Model == components.Springs {
			limit = 0.0201
		}
		if head := r.Head; !(stretch < limit && depth < 1e-3 && trial.Depth(head) < 3e-4 && trial.Speed(head) < 1e-3) {
			t.Errorf("stretch %.2g and %.2f mm deep in motion; then %.2f mm deep at %.2f mm/s",
				stretch, 1e3*depth, 1e3*trial.Depth(head), 1e3*trial.Speed(head))
		}
	})
}

func TestKeptShapeHoldsAndComesBackAfterAShake(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		for _, c := range []struct {
			direction    vec.Vec3
			length, curl float32
		}{{alongZ, 0.15, 0}, {vec.Vec3{0, -1, 0}, 0.3, 0.8}, {vec.Vec3{0, 1, 0.3}, 0.1, 0.1}, {vec.Vec3{0, -1, -1}, 0.3, 0.2}} {
			setup := s.Setup(trial.Strand(vec.Vec3{0, 0, 0.09}, c.direction, c.length, 16, c.curl))
			setup.KeepShape, setup.Drag = 1, 10
			r := trial.New(setup)
			groomed := r.Tip(0)
			r.Run(3, nil)
			sag := r.Tip(0).Sub(groomed).Len() / c.length
			r.Shake(2, 1.5, nil)
			r.Run(12, nil)
			if after := r.Tip(0).Sub(groomed).Len() / c.length; !(sag < 0.01 && after < 0.02) {
				t.Errorf("%+v: the tip is %.4f of the length from its place, and %.4f after the shake", c, sag, after)
			}
		}
	})
}

// A strand lies on a level plane, on which gravity pulls sideways by slope times its weight.
func TestStrandRestsOrSlidesOnASlopeAsItsFrictionSays(t *testing.T) {
	for _, s := range []trial.Subject{trial.Rod, trial.Springs} {
		for _, c := range []struct {
			slope  float32
			slides bool
		}{{0.24, false}, {0.36, true}} {
			setup := s.Setup(trial.Strand(vec.Vec3{}, alongZ, 0.3, 16, 0))
			setup.Material, setup.Solids = bare.WithGamma(1e5, 0.3), []components.Solid{{Shape: components.Shape{Kind: components.PlaneShape}, Friction: 0.3}}
			r := trial.New(setup)
			r.Run(0.5, nil)
			r.Anchor.Gravity[0] = c.slope * bare.Gravity
			r.Run(2, nil)
			if moved := r.Tip(0)[0]; c.slides && !(moved > 0.05) || !c.slides && !(moved < 0.002) {
				t.Errorf("%s, %+v: the tip moves %.1f mm", s.Model, c, 1e3*moved)
			}
		}
	}
}

func TestLoadOfAnyStiffnessIsStable(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		for _, stiffness := range []float32{0.1, 10, 1e4} {
			setup := s.Setup(trial.Strand(vec.Vec3{}, vec.Vec3{0, -1, 0.2}, 0.3, 16, 0))
			setup.Drag = 10
			r := trial.New(setup)
			head, target := r.Head, vec.Vec3{0.1, -0.2, 0.1}
			if err := r.Schedule.Add(components.Continuum, "spring", bare.Hook(func() {
				load := &head.Loads[15]
				load.Force, load.Stiffness = load.Force.Add(target.Sub(r.Tip(0)).Mul(stiffness)), stiffness
			})); err != nil {
				t.Fatal(err)
			}
			r.Run(4, nil)
			if off := r.Tip(0).Sub(target).Len(); !(off < 0.002 && trial.Speed(head) < 0.05) || head.Hair.Resets > 0 {
				t.Errorf("%v N/m: the tip is %.1f mm from its target, and the strand moves at %.3f m/s", stiffness, 1e3*off, trial.Speed(head))
			}
		}
	})
}

func TestStrandThatIsNotFiniteIsResetAndCounted(t *testing.T) {
	eachModel(t, func(t *testing.T, s trial.Subject) {
		nan := float32(math.NaN())
		for name, spoil := range map[string]func(components.Head){
			"end":      func(h components.Head) { h.Poses[14].End[0] = nan },
			"rotation": func(h components.Head) { h.Poses[14].Rotation.W = nan },
			"velocity": func(h components.Head) { h.Motions[14].Velocity[0] = float32(math.Inf(1)) },
			"load":     func(h components.Head) { h.Loads[14].Force[0] = nan },
		} {
			r, clean := trial.New(s.Setup(trial.Bundle(3, 0.01, 1)...)), trial.New(s.Setup(trial.Bundle(3, 0.01, 1)...))
			once := true
			if err := r.Schedule.AddBefore(components.Advance, "spoil", bare.Hook(func() {
				if once {
					spoil(r.Head)
				}
				once = false
			})); err != nil {
				t.Fatal(err)
			}
			r.Run(0.2, nil)
			clean.Run(0.2, nil)
			if head := r.Head; head.Hair.Resets != 1 || !(trial.Speed(head) < 5) || r.Tip(2) != clean.Tip(2) {
				t.Errorf("%s: %d resets, %v m/s, and another tip at %v, want %v", name, head.Hair.Resets, trial.Speed(head), r.Tip(2), clean.Tip(2))
			}
		}
	})
}

func TestRodAgreesWithChainOnAHangingCurl(t *testing.T) {
	const length = 0.3
	hang := func(s trial.Subject, curl float32) *bare.Trial {
		setup := s.Setup(trial.Strand(vec.Vec3{}, vec.Vec3{0, -1, 0}, length, 48, curl))
		setup.Drag = 5
		r := trial.New(setup)
		r.Run(12, nil)
		return r
	}
	for _, curl := range []float32{0.2, 0.4} {
		got, want := hang(trial.Rod, curl).Head, hang(trial.Chain, curl).Head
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
