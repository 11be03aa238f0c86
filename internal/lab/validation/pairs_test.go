package validation

import (
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/lab"
)

var (
	strandModels = []components.Model{components.Chain, components.Rod, components.Transport, components.Springs}
	interactions = []components.Interaction{components.NoInteraction, components.SPH, components.Grid, components.Wisps}
)

func eachPair(t *testing.T, test func(t *testing.T, start func(workers int) *lab.Rig)) {
	groom := lab.Style("long", 100)
	for _, model := range strandModels {
		for _, interaction := range interactions {
			t.Run(string(model)+"+"+string(interaction), func(t *testing.T) {
				test(t, func(workers int) *lab.Rig {
					r := onPlainBust(groom, tousle.HairOptions{Guides: 40, Segments: 16, Model: model, Interaction: interaction}, workers)
					t.Cleanup(r.Close)
					return r
				})
			})
		}
	}
}

// onPlainBust returns some hair on the standard bust, in plain air that is still.
func onPlainBust(groom *assets.Groom, options tousle.HairOptions, workers int) *lab.Rig {
	r := lab.PlayWith(lab.Bust(components.DragAir, 0), workers)
	r.Wear(groom, &options)
	return r
}

// apart returns the mean distance between the ends of two heads' segments, in metres.
func apart(a, b components.Head) (mean float32) {
	for i := range a.Poses {
		mean += a.Poses[i].End.Sub(b.Poses[i].End).Len() / float32(len(a.Poses))
	}
	return mean
}

func TestEveryPairSurvivesTheHeadShake(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *lab.Rig) {
		r, groomed := start(1), start(1).Head
		head := r.Head
		r.Run(30 * lab.Step)
		if moved, speed := apart(head, groomed), r.Speed(); !(moved < 1e-3 && speed < 5e-3) {
			t.Errorf("at rest, the groom has moved by %.2f mm and goes at %.2f mm/s", 1e3*moved, 1e3*speed)
		}
		var peak, stretch float64
		r.Shake(80*lab.Step, func() { peak, stretch = max(peak, r.Speed()), max(stretch, r.Stretch()) })
		limit := 1e-3
		if head.Hair.Model == components.Springs {
			limit = 0.0201
		}
		if !(peak > 0.5 && peak < 8 && stretch < limit) || head.Hair.Resets > 0 {
			t.Errorf("shaken, it reaches %.1f m/s and stretches by %.2g, with %d resets", peak, stretch, head.Hair.Resets)
		}
		r.Run(8)
		if moved, speed, depth := apart(head, groomed), r.Speed(), r.EndDepth(); !(moved < 0.01 && speed < 0.05*peak && depth < 3e-4) {
			t.Errorf("8 s later it is %.1f mm from its groom and %.2f mm deep, at %.1f mm/s", 1e3*moved, 1e3*depth, 1e3*speed)
		}
	})
}

// With no hair-hair model to slow them, the tips strike the shoulders hardest.
func TestRodStaysOutOfTheShouldersInAShake(t *testing.T) {
	groom := lab.Style("long", 128)
	r := onPlainBust(groom, tousle.HairOptions{Model: components.Rod, Interaction: components.NoInteraction}, 1)
	defer r.Close()
	for i := range 120 {
		if r.Shake(lab.Step); !(r.EndDepth() < 1e-3) {
			t.Fatalf("in step %d it is %.1f mm deep", i, 1e3*r.EndDepth())
		}
	}
}

func TestEveryPairStreamsInAGale(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *lab.Rig) {
		r := start(1)
		lab.Check(r.SetWind(vec.Vec3{0, 0, -30}))
		r.Run(30 * lab.Step)
		head, behind := r.Head, float32(0)
		for tip := 15; tip < len(head.Poses); tip += 16 {
			behind -= head.Poses[tip].End[2] / float32(len(head.Roots))
		}
		if speed := r.Speed(); !(behind > 0.2 && speed < 30) || head.Hair.Resets > 0 {
			t.Errorf("the tips are %.2f m downwind, at up to %.1f m/s, after %d resets", behind, speed, head.Hair.Resets)
		}
	})
}

func TestEveryPairCarriesItsSwingThroughATeleport(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *lab.Rig) {
		stays := start(1)
		stays.Shake(25 * lab.Step)
		for _, announced := range []bool{true, false} {
			r := start(1)
			r.Shake(15 * lab.Step)
			r.Position = vec.Vec3{100, 0, 0}
			if announced {
				lab.Check(r.Character.Teleport(vec.Rigid(r.Position, reference.Yaw(15*lab.Step, r.Hertz))))
			}
			r.Shake(10 * lab.Step)
			if off := apart(r.Head, stays.Head); !(off < 0.004) {
				t.Errorf("announced %v: the hair is %.1f mm from where it would have been", announced, 1e3*off)
			}
		}
	})
}

func TestEveryPairContinuesFromASnapshotBitForBitOnOtherWorkers(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *lab.Rig) {
		r, other := start(1), start(3)
		r.Shake(12 * lab.Step)
		snapshot := lab.Must(r.AppendSnapshot(nil))
		resume := func(r *lab.Rig) {
			r.Move(8*lab.Step, func(time float64) vec.Mat4 { return reference.Yaw(12*lab.Step+time, r.Hertz).Mat4() })
		}
		resume(r)
		want := lab.Must(r.Hash())
		for name, restored := range map[string]*lab.Rig{"its own world": r, "a new world": other} {
			lab.Check(restored.Restore(snapshot))
			resume(restored)
			if got := lab.Must(restored.Hash()); got != want {
				t.Errorf("in %s the hash is %x, want %x", name, got, want)
			}
		}
	})
}

func TestEveryPairStepsWithoutAllocating(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *lab.Rig) {
		r := start(1)
		r.Shake(20 * lab.Step)
		if allocations := testing.AllocsPerRun(10, func() { r.Shake(lab.Step) }); allocations > 0 {
			t.Errorf("%v allocations a step", allocations)
		}
	})
}

func TestModelsTakeOverFromEachOtherInMidSwing(t *testing.T) {
	groom := lab.Style("long", 100)
	r := onPlainBust(groom, tousle.HairOptions{Guides: 40}, 1)
	defer r.Close()
	for i := range 160 {
		options := lab.Must(r.Worn.Options())
		options.Model, options.Interaction = strandModels[(i/3+i/12)%4], interactions[i/7%4]
		lab.Check(r.Worn.SetOptions(options))
		r.Shake(lab.Step)
		if speed := r.Speed(); !(speed < 8) || r.Hair.Resets > 0 {
			t.Fatalf("step %d, with %s and %s: %v m/s", i, options.Model, options.Interaction, speed)
		}
	}
}
