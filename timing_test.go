package tousle_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// frameRates returns the ways to cut time into frames: each gives the length of the next one.
func frameRates() map[string]func() float64 {
	random := rand.New(rand.NewPCG(1, 2))
	rates := map[string]func() float64{"uneven": func() float64 { return 0.002 + 0.048*random.Float64() }}
	for _, fps := range []float64{20, 30, 60, 144, 240} {
		rates[fmt.Sprint(fps, " fps")] = func() float64 { return 1 / fps }
	}
	return rates
}

func TestMotionIsTheSameAtAnyFrameRate(t *testing.T) {
	run := func(next func() float64) (shapes [][]vec.Vec3) {
		r, now := newRig(t, setup{}, dance(0)), 0.0
		for look := 0.25; look < 2.1; look += 0.25 {
			for now < look-1e-9 {
				dt := min(next(), look-now)
				now += dt
				r.frame(dance(now), dt)
			}
			shapes = append(shapes, must(r.hair.AppendPoints(nil)))
		}
		return shapes
	}
	want := run(func() float64 { return step })
	for name, next := range frameRates() {
		var most float64
		for i, shape := range run(next) {
			most = max(most, apart(shape, want[i]))
		}
		atMost(t, name+": difference over length", most/length, 0.02)
	}
}

// A thousand strands that jostle each other are chaotic: even a rounding error in the head's path grows, until
// a few of them go their own ways.
func TestFullHeadMovesTheSameAtTwentyFramesASecond(t *testing.T) {
	run := func(fps float64) []vec.Vec3 {
		w := must(tousle.NewWorld(nil))
		defer w.Close()
		addHeads(w, 1)
		r := &rig{world: w, hero: w.Characters()[0], hair: w.Characters()[0].Hair()[0]}
		for frame := 1.0; frame <= fps; frame++ {
			r.frame(dance(frame/fps), 1/fps)
		}
		return r.shape()
	}
	got, want := run(20), run(60)
	var tips []float64
	for i := 16; i < len(got); i += 17 {
		tips = append(tips, float64(got[i].Sub(want[i]).Len()/length))
	}
	slices.Sort(tips)
	atMost(t, "mean difference over length", meanApart(got, want)/length, 0.005)
	atMost(t, "that of nine tips in ten", tips[len(tips)*9/10], 0.02)
	t.Logf("that of the worst tip: %.3g", tips[len(tips)-1])
}

// felt returns the greatest acceleration that the hair of a character is given from now on.
func (r *rig) felt() *float64 {
	most := new(float64)
	check(r.world.Schedule().AddAfter(components.Animate, "felt", system(func(w *engine.World) {
		*most = max(*most, float64(engine.NewMap[components.Anchor](w).Get(r.hero.Entity()).Acceleration.Len()))
	})))
	return most
}

func TestConstantSpeedDoesNotJitter(t *testing.T) {
	path := cruise(3)
	for name, next := range frameRates() {
		r, now := newRig(t, setup{}, path(0)), 0.0
		var felt *float64
		var jitter tremor
		for now < 3 {
			dt := next()
			now += dt
			if r.frame(path(now), dt); now > 2.5 {
				if jitter.add(r.shape()); felt == nil {
					felt = r.felt()
				}
			}
		}
		atMost(t, name+": felt acceleration, m/s²", *felt, 0.02)
		atMost(t, name+": jitter, m", jitter.most, 5e-4)
	}
}

func TestHeadOnASlowerClockDoesNotJitter(t *testing.T) {
	for name, path := range map[string]func(float64) vec.Mat4{"cruising": cruise(5), "dancing": dance} {
		run := func(headRate, fps float64) float64 {
			r := newRig(t, setup{}, path(0))
			var jitter tremor
			for frame := 1.0; frame < 3*fps; frame++ {
				if r.frame(path(math.Floor(frame/fps*headRate+1e-9)/headRate), 1/fps); frame > 2*fps {
					jitter.add(r.shape())
				}
			}
			return jitter.most
		}
		smooth := run(144, 144)
		atMost(t, name+" at 50 Hz, updated at 144: jitter, m", run(50, 144), 1.3*smooth+5e-5)
	}
}

func TestRootsStayOnTheScalpWithoutStepping(t *testing.T) {
	r := newRig(t, setup{}, dance(0))
	r.play(dance, 0, 20)
	for i, dt := range []float64{0, 0.001, 0.004, 0} {
		head := vec.Rigid(vec.Vec3{0.1 * float32(i), 0.2, 0}, vec.QuatRotate(float32(i), up))
		if check(r.hero.SetHead(head)); dt > 0 {
			check(r.world.Update(dt))
		}
		points, drawn := must(r.hair.AppendPoints(nil)), drawnOf(r.world, r.hair)
		for s, strand := range r.head().Strands {
			at := s * (r.head().Hair.PerStrand + 1)
			if want := head.Point(strand.Origin); points[at] != want || drawn.Transform.Point(drawn.Points[at]) != want {
				t.Fatalf("root %d is at %v, want %v", s, points[at], want)
			}
		}
		atMost(t, "stretch", stretch(r.world, r.hair), 1e-4)
	}
}

func TestOneStepAFrameUsesAndShowsExactlyThatPose(t *testing.T) {
	r := newRig(t, setup{}, dance(0))
	for frame := 1; frame <= 30; frame++ {
		pose := dance(float64(frame) * step)
		r.frame(pose, step)
		head, points := r.head(), must(r.hair.AppendPoints(nil))
		if head.Anchor.Head != pose.Rotation() || head.Anchor.ToWorld(vec.Vec3{}) != pose.Col(3) {
			t.Fatalf("frame %d: the step had the head at %v, %v", frame, head.Anchor.Origin, head.Anchor.Head)
		}
		if off := points[len(points)-1].Sub(head.Anchor.ToWorld(head.Poses[len(head.Poses)-1].End)).Len(); off > 1e-6 {
			t.Fatalf("frame %d: a tip is shown %v m from where it is", frame, off)
		}
	}
}

func TestTimeStepOfZeroChangesNothing(t *testing.T) {
	r := newRig(t, setup{}, dance(0))
	r.play(dance, 0, 20)
	r.frame(dance(0.34), 0.34-20*step)
	before := must(r.world.Hash())
	for range 5 {
		check(r.world.Update(0))
	}
	if must(r.world.Hash()) != before {
		t.Error("the state changed")
	}
}

func TestHitchIsBoundedAndDoesNotWhip(t *testing.T) {
	runner := func(t float64) vec.Mat4 { return cruise(5)(t).Mul4(dance(t)) }
	for name, skipped := range map[string]float64{"the game ran on": 2, "the game stood still": step} {
		r, steady := newRig(t, setup{}, runner(0)), newRig(t, setup{}, runner(0))
		r.play(runner, 0, 60)
		steady.play(runner, 0, 60)
		clock := engine.NewResource[engine.Clock](r.world.Engine()).Get()
		before, tick := r.shape(), clock.Tick
		r.frame(runner(1+skipped), 2)
		atMost(t, name+": steps", float64(clock.Tick-tick), 6)

		var fastest, usual float64
		for frame := 1; frame < 60; frame++ {
			shape, was := r.shape(), steady.shape()
			steady.play(runner, 59+frame, 60+frame)
			fastest, usual, before = max(fastest, apart(shape, before)), max(usual, apart(steady.shape(), was)), shape
			r.frame(runner(1+skipped+float64(frame)*step), step)
		}
		atMost(t, name+": fastest point against a steady run's", fastest/usual, 1.5)
	}
}

func TestHairStillSwingsOnAMachineTooSlowToKeepUp(t *testing.T) {
	r := newRig(t, setup{}, vec.Ident4())
	rest, clock := r.shape(), engine.NewResource[engine.Clock](r.world.Engine()).Get()
	for frame := 1.0; frame <= 10; frame++ {
		r.frame(cruise(4)(frame/6), 1.0/6)
	}
	atMost(t, "steps a frame", float64(clock.Tick)/10, 6)
	atMost(t, "error of the headwind, m/s", float64(r.head().Anchor.Velocity.Sub(vec.Vec3{0, 0, 4}).Len()), 0.01)
	atLeast(t, "swing, m", apart(r.shape(), rest), 0.02)
}
