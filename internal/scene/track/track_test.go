package track

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/engine/vec"
)

const step = 1.0 / 60

type path func(time float64) Pose

// sway starts smoothly from rest, and then moves and turns about two axes at about a cycle a second.
func sway(t float64) Pose {
	ease := 1 - math.Exp(-9*t*t)
	wave := func(hertz float64) float64 { return ease * math.Sin(2*math.Pi*hertz*t) }
	return Pose{
		Point{0.15 * wave(0.9), 0.04 * wave(1.7), 0.1 * wave(0.6)},
		vec.QuatRotate(float32(0.6*wave(1)), vec.Vec3{0, 1, 0}).Mul(vec.QuatRotate(float32(0.2*wave(0.7)), vec.Vec3{1, 0, 0})),
	}
}

func straight(speed float64) path {
	return func(t float64) Pose { return Pose{Point{speed * t}, vec.QuatIdent()} }
}

// play gives a track a path in frames of the lengths that next returns, and calls stepped after each step.
func play(p path, seconds float64, next func() float64, stepped func(t *Track, time float64, change Point)) {
	var t Track
	last := p(0)
	t.Start(0, step, last)
	for now, steps := 0.0, 1.0; now < seconds; {
		dt := next()
		now += dt
		pose := p(now)
		t.Observe(Frame{Pose: pose, Now: now, Elapsed: dt, Metre: 1, Changed: pose != last})
		for last = pose; steps*step <= now+1e-9; steps++ {
			stepped(&t, steps*step, t.Step(steps*step, step))
		}
	}
}

func every(seconds float64) func() float64 { return func() float64 { return seconds } }

func between(lo, hi float64) func() float64 {
	random := rand.New(rand.NewPCG(3, 4))
	return func() float64 { return lo + (hi-lo)*random.Float64() }
}

// ticking returns a path that only changes at a rate.
func ticking(p path, hertz float64) path {
	return func(t float64) Pose { return p(math.Floor(t*hertz+1e-9) / hertz) }
}

func TestStepsLieOnASmoothPath(t *testing.T) {
	for name, c := range map[string]struct {
		next  func() float64
		limit float64 // m, at 0.3 m from the head
	}{
		"20 fps": {every(1.0 / 20), 1e-3}, "30 fps": {every(1.0 / 30), 3e-4}, "60 fps": {every(step), 1e-7},
		"144 fps": {every(1.0 / 144), 1e-5}, "1000 fps": {every(0.001), 1e-6}, "uneven": {between(0.002, 0.05), 1e-3},
	} {
		var most float64
		play(sway, 4, c.next, func(track *Track, time float64, _ Point) {
			want := sway(time)
			turn := float64(track.Last.Rotation.Mul(want.Rotation.Conjugate()).Log().Len())
			most = max(most, track.Last.Position.Sub(want.Position).Len()+0.3*turn)
		})
		if t.Logf("%s: %.2g m", name, most); most > c.limit {
			t.Errorf("%s: a step is %.2g m off the path", name, most)
		}
	}
}

func TestSuddenStartAndStopDoNotRing(t *testing.T) {
	dash := func(t float64) Pose { return straight(5)(max(0, min(t, 1)-0.5)) }
	for _, fps := range []float64{20, 24, 30, 45, 144} {
		var sum, total float64
		play(dash, 2, every(1/fps), func(_ *Track, _ float64, change Point) { sum, total = sum+change[0], total+change.Len() })
		if math.Abs(sum) > 1e-6 || total > 10*1.25 {
			t.Errorf("%v fps: changes of speed sum to %.3g m/s and their sizes to %.3g; want 0 and 10", fps, sum, total)
		}
	}
}

func TestHeadOnItsOwnClockFeelsNoForceAtConstantSpeed(t *testing.T) {
	for _, hertz := range []float64{20, 30, 50, 60, 64, 100} {
		for name, next := range map[string]func() float64{
			"120": every(1.0 / 120), "144": every(1.0 / 144), "165": every(1.0 / 165), "240": every(1.0 / 240), "uneven": between(0.005, 0.008),
		} {
			var force, speed float64
			play(ticking(straight(5), hertz), 6, next, func(track *Track, time float64, change Point) {
				if time > 0.5 {
					force, speed = max(force, change.Len()/step), max(speed, math.Abs(track.Motion.Velocity[0]-5))
				}
			})
			if force > 0.01 || speed > 0.15 {
				t.Errorf("%v Hz at %s fps: %.3g m/s² is felt, and the speed is off by %.3g m/s", hertz, name, force, speed)
			}
		}
	}
}

func TestHeadOnAClockJustSlowerThanTheFramesFeelsNoForce(t *testing.T) {
	for _, c := range [][2]float64{{50, 60}, {30, 60}, {50, 75}, {60, 75}, {60, 90}, {20, 30}} {
		var force float64
		play(ticking(straight(5), c[0]), 6, every(1/c[1]), func(_ *Track, time float64, change Point) {
			if time > 1 {
				force = max(force, change.Len()/step)
			}
		})
		if force > 0.01 {
			t.Errorf("%v Hz at %v fps: %.3g m/s² is felt", c[0], c[1], force)
		}
	}
}

func TestHeadOnItsOwnClockSurvivesLongFramesAndPauses(t *testing.T) {
	frame := 0
	stutter := func() float64 {
		if frame++; frame%100 == 0 {
			return 0.055
		}
		return 1.0 / 144
	}
	// It stands still from 3 s to 4 s.
	walk := func(t float64) Pose { return straight(2)(min(t, 3) + max(t-4, 0)) }
	var total float64
	play(ticking(walk, 50), 8, stutter, func(_ *Track, time float64, change Point) {
		if time > 1 {
			total += change.Len()
		}
	})
	if total > 4*1.5 {
		t.Errorf("changes of speed add up to %.3g m/s; a stop and a start are 4", total)
	}
}

func TestOneHeldFrameIsNotAClock(t *testing.T) {
	held := func(t float64) Pose {
		if math.Abs(t-1) < 1e-6 {
			t -= step
		}
		return straight(1)(math.Round(t/step) * step)
	}
	play(held, 2, every(step), func(track *Track, time float64, _ Point) {
		if track.Last != held(time) {
			t.Fatalf("at %.3f s the step is at %v, want %v", time, track.Last, held(time))
		}
	})
}

func TestRoundingFarAwayIsNotFelt(t *testing.T) {
	for _, speed := range []float64{0.01, 0.05, 0.3, 1.37, 7.1, 100} {
		for _, fps := range []float64{30, 60, 144} {
			far := func(t float64) Pose { return Pose{Point{float64(float32(10_000 + speed*t))}, vec.QuatIdent()} }
			var force float64
			play(far, 4, every(1/fps), func(_ *Track, time float64, change Point) {
				if time > 1 {
					force = max(force, change.Len()/step)
				}
			})
			// Plain differences give up to 7.
			if force > 0.15 {
				t.Errorf("%v m/s at %v fps: %.3g m/s² is felt", speed, fps, force)
			}
		}
	}
}

func TestMotionFarAwayIsFeltWithoutLag(t *testing.T) {
	far := func(t float64) Pose {
		return Pose{PointOf(sway(t).Position.Add(Point{10_000, 0, -10_000}).Vec3()), vec.QuatIdent()}
	}
	var velocity Point
	var square, steps float64
	play(far, 4, every(step), func(_ *Track, time float64, change Point) {
		velocity = velocity.Add(change)
		miss := velocity.Sub(sway(time).Position.Sub(sway(time - step).Position).Mul(1 / step)).Len()
		square, steps = square+miss*miss, steps+1
	})
	// The head reaches 1 m/s, so a lag of one step would make this 0.06.
	if rms := math.Sqrt(square / steps); rms > 0.045 {
		t.Errorf("the velocity that is felt is off by %.3g m/s (rms)", rms)
	}
}

func TestFastSpinIsFollowedBetweenFrames(t *testing.T) {
	spin := func(t float64) Pose { return Pose{Rotation: vec.QuatRotate(float32(5*t*t), vec.Vec3{1, 2, 0})} }
	play(spin, 2.5, every(1.0/20), func(track *Track, time float64, _ Point) {
		if off := track.Last.Rotation.Mul(spin(time).Rotation.Conjugate()).Log().Len(); off > 0.003 {
			t.Fatalf("at %.3f s the step is %.2g rad off the path", time, off)
		}
	})
}

func TestHeadThatLeavesItsClockIsFollowedExactlyAgain(t *testing.T) {
	changing := func(t float64) Pose {
		if t < 1 {
			return ticking(sway, 50)(t)
		}
		return sway(t)
	}
	play(changing, 2, every(1.0/144), func(track *Track, time float64, _ Point) {
		if off := track.Last.Position.Sub(sway(time).Position).Len(); time > 1.15 && off > 1e-5 {
			t.Fatalf("at %.3f s the step is %.2g m off the path", time, off)
		}
	})
}
