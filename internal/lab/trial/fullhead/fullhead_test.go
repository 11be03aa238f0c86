package fullhead

import (
	"go/build"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/internal/lab/trial"
)

var (
	models       = []components.Model{components.Chain, components.Rod, components.Transport, components.Springs}
	interactions = []components.Interaction{components.NoInteraction, components.SPH, components.Grid, components.Wisps}
)

func eachPair(t *testing.T, test func(t *testing.T, start func(workers int) *Run)) {
	groom := must(styles.Grow("long", &styles.Options{Strands: 100}))
	for _, model := range models {
		for _, interaction := range interactions {
			t.Run(string(model)+"+"+string(interaction), func(t *testing.T) {
				test(t, func(workers int) *Run {
					r := New(groom, tousle.HairOptions{Guides: 40, Segments: 16, Model: model, Interaction: interaction}, workers)
					t.Cleanup(r.World.Close)
					return r
				})
			})
		}
	}
}

func (r *Run) shake(first, end int) {
	for i := first; i < end; i++ {
		r.Shake(i)
	}
}

// apart returns the mean distance between the ends of two heads' segments, in metres.
func apart(a, b components.Head) (mean float32) {
	for i := range a.Poses {
		mean += a.Poses[i].End.Sub(b.Poses[i].End).Len() / float32(len(a.Poses))
	}
	return mean
}

func TestEveryPairSurvivesTheHeadShake(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *Run) {
		r, groomed := start(1), start(1).Head()
		head := r.Head()
		r.Rest(30)
		if moved, speed := apart(head, groomed), trial.Speed(head); !(moved < 1e-3 && speed < 5e-3) {
			t.Errorf("at rest, the groom has moved by %.2f mm and goes at %.2f mm/s", 1e3*moved, 1e3*speed)
		}
		var peak, stretch float64
		for i := range 80 {
			r.Shake(i)
			peak, stretch = max(peak, trial.Speed(head)), max(stretch, trial.Stretch(head))
		}
		limit := 1e-3
		if head.Hair.Model == components.Springs {
			limit = 0.0201
		}
		if !(peak > 0.5 && peak < 8 && stretch < limit) || head.Hair.Resets > 0 {
			t.Errorf("shaken, it reaches %.1f m/s and stretches by %.2g, with %d resets", peak, stretch, head.Hair.Resets)
		}
		r.Rest(300)
		if moved, speed, depth := apart(head, groomed), trial.Speed(head), trial.Depth(head); !(moved < 0.01 && speed < 0.05*peak && depth < 3e-4) {
			t.Errorf("5 s later it is %.1f mm from its groom and %.2f mm deep, at %.1f mm/s", 1e3*moved, 1e3*depth, 1e3*speed)
		}
	})
}

// With no hair-hair model to slow them, the tips strike the shoulders hardest.
func TestRodStaysOutOfTheShouldersInAShake(t *testing.T) {
	groom := must(styles.Grow("long", &styles.Options{Strands: 128}))
	r := New(groom, tousle.HairOptions{Model: components.Rod, Interaction: components.NoInteraction}, 1)
	defer r.World.Close()
	for i := range 120 {
		if r.Shake(i); !(trial.Depth(r.Head()) < 1e-3) {
			t.Fatalf("in step %d it is %.1f mm deep", i, 1e3*trial.Depth(r.Head()))
		}
	}
}

func TestEveryPairStreamsInAGale(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *Run) {
		r := start(1)
		must(0, r.World.SetWind(vec.Vec3{0, 0, -30}))
		r.Rest(30)
		head, behind := r.Head(), float32(0)
		for tip := 15; tip < len(head.Poses); tip += 16 {
			behind -= head.Poses[tip].End[2] / float32(len(head.Roots))
		}
		if speed := trial.Speed(head); !(behind > 0.2 && speed < 30) || head.Hair.Resets > 0 {
			t.Errorf("the tips are %.2f m downwind, at up to %.1f m/s, after %d resets", behind, speed, head.Hair.Resets)
		}
	})
}

func TestEveryPairCarriesItsSwingThroughATeleport(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *Run) {
		stays := start(1)
		stays.shake(0, 25)
		for _, announced := range []bool{true, false} {
			r := start(1)
			r.shake(0, 15)
			r.Position = vec.Vec3{100, 0, 0}
			if announced {
				must(0, r.Character.Teleport(vec.Rigid(r.Position, bare.Yaw(15.0/Rate, 1.5))))
			}
			r.shake(15, 25)
			if off := apart(r.Head(), stays.Head()); !(off < 0.004) {
				t.Errorf("announced %v: the hair is %.1f mm from where it would have been", announced, 1e3*off)
			}
		}
	})
}

func TestEveryPairContinuesFromASnapshotBitForBitOnOtherWorkers(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *Run) {
		r, other := start(1), start(3)
		r.shake(0, 12)
		snapshot := must(r.World.AppendSnapshot(nil))
		r.shake(12, 20)
		want := must(r.World.Hash())
		for name, restored := range map[string]*Run{"its own world": r, "a new world": other} {
			must(0, restored.World.Restore(snapshot))
			restored.shake(12, 20)
			if got := must(restored.World.Hash()); got != want {
				t.Errorf("in %s the hash is %x, want %x", name, got, want)
			}
		}
	})
}

func TestEveryPairStepsWithoutAllocating(t *testing.T) {
	eachPair(t, func(t *testing.T, start func(int) *Run) {
		r, i := start(1), 20
		r.shake(0, i)
		if allocations := testing.AllocsPerRun(10, func() { r.Shake(i); i++ }); allocations > 0 {
			t.Errorf("%v allocations a step", allocations)
		}
	})
}

func TestModelsTakeOverFromEachOtherInMidSwing(t *testing.T) {
	groom := must(styles.Grow("long", &styles.Options{Strands: 100}))
	r := New(groom, tousle.HairOptions{Guides: 40}, 1)
	defer r.World.Close()
	for i := range 160 {
		options := must(r.Hair.Options())
		options.Model, options.Interaction = models[(i/3+i/12)%4], interactions[i/7%4]
		must(0, r.Hair.SetOptions(options))
		r.Shake(i)
		if speed := trial.Speed(r.Head()); !(speed < 8) || r.Head().Hair.Resets > 0 {
			t.Fatalf("step %d, with %s and %s: %v m/s", i, options.Model, options.Interaction, speed)
		}
	}
}

func TestModelsAndModsUseTheExportedAPIAlone(t *testing.T) {
	for _, dir := range []string{
		"systems/rod", "systems/transport", "systems/springs", "systems/grid", "systems/wisps",
		"examples/mods/static", "examples/mods/underwater", "examples/mods/growth",
	} {
		for _, path := range must(build.ImportDir(filepath.Join(testenv.Root(t), dir), 0)).Imports {
			if strings.Contains(path, "/internal") {
				t.Errorf("%s imports %s", dir, path)
			}
		}
	}
}
