package tousle_test

import (
	"math"
	"testing"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render"
)

func (r *rig) simulated() int { return must(r.hair.Stats()).Simulated }

func (r *rig) viewFrom(distance float32) {
	check(r.world.SetViewer(render.Perspective(vec.Vec3{0, 0, distance}, vec.Vec3{}, 1), 1920, 1080))
}

func TestDetailFollowsSizeOnScreen(t *testing.T) {
	r := newRig(t, setup{hair: tousle.HairOptions{Guides: 250}}, dance(0))
	frame, was, wasDetail := 0, 251, float32(2)
	for _, distance := range []float32{0.6, 3, 5, 30, 500} {
		r.viewFrom(distance)
		r.play(dance, frame, frame+2)
		now, detail := r.simulated(), drawnOf(r.world, r.hair).Detail
		if now >= was || now%16 != 0 && now != 250 || detail >= wasDetail {
			t.Errorf("at %v m, %d strands are simulated and drawn with detail %v, after %d and %v", distance, now, detail, was, wasDetail)
		}
		frame, was, wasDetail = frame+2, now, detail
	}
	check(r.world.SetViewer(render.Perspective(vec.Vec3{0, 0, 2}, vec.Vec3{0, 0, 3}, 1), 1920, 1080))
	r.play(dance, frame, frame+2)
	atMost(t, "strands simulated behind the camera", float64(r.simulated()), 16)

	check(r.world.SetViewer(render.Camera{}, 0, 0))
	if r.play(dance, frame+2, frame+4); r.simulated() != 250 || r.head().Hair.Coarse {
		t.Errorf("with no viewer, %d strands are simulated; coarse: %v", r.simulated(), r.head().Hair.Coarse)
	}
}

func TestChangeOfDetailDoesNotPop(t *testing.T) {
	s := setup{hair: tousle.HairOptions{Guides: 160}}
	r, full := newRig(t, s, dance(0)), newRig(t, s, dance(0))
	var jolt, usual tremor
	var strayed, popped float64
	for frame := range 140 {
		// The camera cuts from near to far and back, in mid-swing.
		distance := []float32{1, 1, 20, 20, 1, 6, 3}[frame/20]
		r.viewFrom(distance)
		r.play(dance, frame, frame+1)
		full.play(dance, frame, frame+1)
		shape, want := r.points(dance(float64(frame+1)*step).Inv()), full.shape()
		jolt.most = 0
		jolt.add(shape)
		usual.add(want)
		if pixel := float64(distance) * 2 * math.Tan(0.5) / 1080; frame%20 < 3 {
			popped = max(popped, jolt.most-pixel)
		}
		strayed = max(strayed, meanApart(shape, want))
		if lengths := stretch(r.world, r.hair); !(lengths < 1e-4) {
			t.Fatalf("frame %d: a length is off by %v", frame, lengths)
		}
	}
	atMost(t, "greatest jolt at a change, less a pixel, against the greatest at full detail", popped/usual.most, 1.5)
	atMost(t, "mean distance from full detail over length", strayed/length, 0.08)
}

// points returns what AppendPoints gives, in another space.
func (r *rig) points(to vec.Mat4) []vec.Vec3 {
	points := must(r.hair.AppendPoints(nil))
	for i, p := range points {
		points[i] = to.Point(p)
	}
	return points
}

func TestSmallHairChangesItsDrawnShapeLessOftenButStaysOnTheHead(t *testing.T) {
	for distance, want := range map[float32]int{2: 16, 30: 4} {
		r, changes := newRig(t, plainAir, dance(0)), 0
		r.viewFrom(distance)
		r.play(dance, 0, 20)
		for frame, was := 20, r.shape(); frame < 36; frame++ {
			if r.play(dance, frame, frame+1); apart(r.shape(), was) > 0 {
				changes, was = changes+1, r.shape()
			}
			if drawnOf(r.world, r.hair).Transform != dance(float64(frame+1)*step) {
				t.Fatalf("at %v m, frame %d is not drawn on the head", distance, frame)
			}
		}
		if changes != want {
			t.Errorf("at %v m the shape changed in %d of 16 frames, want %d", distance, changes, want)
		}
	}
}

func meanApart(a, b []vec.Vec3) (mean float64) {
	for i := range a {
		mean += float64(a[i].Sub(b[i]).Len()) / float64(len(a))
	}
	return mean
}

func TestHairSleepsAtRestAndWakesWhenDisturbed(t *testing.T) {
	r := newRig(t, setup{}, vec.Ident4())
	ball := must(r.world.AddCollider(tousle.Sphere(vec.Vec3{}, 0.05)))
	check(ball.SetTransform(vec.Translate3D(5, 0, 0)))
	r.play(dance, 0, 30)
	settle := func() {
		for frame := 0; r.simulated() > 0; frame++ {
			if check(r.world.Update(step)); frame > 600 {
				t.Fatal("the hair is awake after 10 s at rest")
			}
		}
	}
	settle()
	asleep, shape, head := must(r.world.AppendSnapshot(nil)), r.shape(), dance(30*step)

	for name, c := range map[string]struct {
		do    func() error
		wakes bool
	}{
		"the same head":            {func() error { return r.hero.SetHead(head) }, false},
		"a distant collider":       {func() error { return ball.SetTransform(vec.Translate3D(5, 1, 0)) }, false},
		"a colour":                 {func() error { return r.hair.SetOptions(tousle.HairOptions{Look: components.Look{Melanin: 1}}) }, false},
		"a step aside":             {func() error { return r.hero.SetHead(vec.Translate3D(0.01, 0, 0).Mul4(head)) }, true},
		"a turn":                   {func() error { return r.hero.SetHead(head.Mul4(vec.QuatRotate(0.01, up).Mat4())) }, true},
		"a teleport onto its side": {func() error { return r.hero.Teleport(vec.QuatRotate(1.5, vec.Vec3{1, 0, 0}).Mat4()) }, true},
		"wind":                     {func() error { return r.world.SetWind(vec.Vec3{0.5, 0, 0}) }, true},
		"gravity":                  {func() error { return r.world.SetGravity(vec.Vec3{0, -3, 0}) }, true},
		"a collider":               {func() error { return ball.SetTransform(head.Mul4(vec.Translate3D(0.1, -0.1, 0))) }, true},
		"wetness":                  {func() error { return r.hair.SetOptions(tousle.HairOptions{Wetness: 1}) }, true},
		"scissors":                 {func() error { return r.hair.Cut(0, 0.5) }, true},
		"a hand":                   {func() error { return r.hair.Pin(0, 5, components.Pin{Strength: 1, InWorld: true}) }, true},
		"a narrow jet at the ends": {func() error {
			return errorOf(r.world.AddWind(components.Wind{
				Kind: components.ConeWind, Position: head.Point(shape[16]).Add(vec.Vec3{0, 0, -0.1}), Velocity: vec.Vec3{0, 0, 8}, Radius: 0.02,
			}))
		}, true},
	} {
		check(r.world.Restore(asleep))
		check(c.do())
		check(r.world.Update(step))
		if woke := r.simulated() > 0; woke != c.wakes {
			t.Errorf("%s: woke is %v", name, woke)
		}
	}

	check(r.world.Restore(asleep))
	check(r.world.Schedule().Add(components.Continuum, "mod", system(func(*engine.World) {})))
	if r.frame(head, step); r.simulated() == 0 {
		t.Error("the hair sleeps through a mod")
	}
	atMost(t, "move on waking, m", apart(r.shape(), shape), 2e-5)
}

// The step of this world takes as long as it has strands to simulate, whatever the machine.
func TestBudgetTradesDetailForTime(t *testing.T) {
	const perStrand = 500 * time.Microsecond
	s := plainAir
	s.world.Budget, s.hair = 40*perStrand, tousle.HairOptions{Guides: 128, Segments: 4}
	r := newRig(t, s, dance(0))
	check(r.world.Schedule().Add(components.Frames, "slow", system(func(*engine.World) { time.Sleep(time.Duration(r.simulated()) * perStrand) })))
	r.play(dance, 0, 35)
	atMost(t, "strands within the budget", float64(r.simulated()), 48)

	check(r.world.SetOptions(tousle.Options{}))
	r.play(dance, 35, 37)
	atLeast(t, "strands with no budget", float64(r.simulated()), 128)
}

func TestUpdateAndReadingDoNotAllocate(t *testing.T) {
	r := busyRig(t, 1)
	check(r.hero.SetBones([]vec.Mat4{vec.Ident4()}))
	must(r.hero.AddBoneCollider(0, tousle.Sphere(vec.Vec3{0, -0.3, 0}, 0.1)))
	var points []vec.Vec3
	bones, now := make([]vec.Mat4, 1), 0.0
	frame := func() {
		now += 0.013
		bones[0] = vec.Translate3D(float32(math.Sin(now))/10, 0, 0)
		check(r.hero.SetBones(bones))
		r.frame(dance(now), 0.013)
		points = must(r.hair.AppendPoints(points[:0]))
		check(r.world.Schedule().Frame())
	}
	for range 100 {
		frame()
	}
	atMost(t, "allocations in a frame", testing.AllocsPerRun(30, frame), 0)
}

func TestMotionAfterALongRestIsAsAtTheStart(t *testing.T) {
	s := plainAir
	s.world.Sleep = tousle.NeverSleep
	r, fresh := newRig(t, s, dance(0)), newRig(t, s, dance(0))
	for range 50 {
		r.frame(dance(0), 1.0/30)
	}
	for frame := 1.0; frame <= 15; frame++ {
		r.frame(dance(frame/30), 1.0/30)
		fresh.frame(dance(frame/30), 1.0/30)
	}
	atMost(t, "difference over length", apart(r.shape(), fresh.shape())/length, 0.02)
}

func TestEveryFormShowsThePortableShape(t *testing.T) {
	r := newRig(t, setup{hair: tousle.HairOptions{Guides: 75}}, dance(0))
	r.viewFrom(20) // so that most strands are idle, and follow the others
	r.play(dance, 0, 20)
	r.frame(dance(20.4*step), 0.4*step)
	atMost(t, "strands simulated", float64(r.simulated()), 32)
	saved := must(r.world.AppendSnapshot(nil))
	var want *components.Drawn
	for _, form := range simd.Available() {
		t.Setenv("TOUSLE_KERNEL", form.String())
		world := must(tousle.NewWorld(nil))
		t.Cleanup(world.Close)
		check(world.Restore(saved))
		got := drawnOf(world, world.Characters()[0].Hair()[0])
		if want == nil {
			want = got
			atLeast(t, "points", float64(len(want.Points)), 75*17)
		}
		var turned float64
		for i, frame := range got.Frames {
			turned = max(turned, float64(frame.Mul(want.Frames[i].Conjugate()).V.Len()))
		}
		atMost(t, form.String()+": distance from the portable form, m", apart(got.Points, want.Points), 1e-5)
		atMost(t, form.String()+": half the angle from it", turned, 1e-3)
	}
}
