package tousle_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// strays plays two rigs side by side and returns how far apart their hair gets in head space, over its length.
func strays(a *rig, pathA func(float64) vec.Mat4, b *rig, pathB func(float64) vec.Mat4, first, last int) (most float64) {
	for frame := first; frame < last; frame++ {
		a.play(pathA, frame, frame+1)
		b.play(pathB, frame, frame+1)
		most = max(most, apart(a.shape(), b.shape()))
	}
	return most / length
}

func TestSwingCarriesOnThroughATeleport(t *testing.T) {
	away, turned := vec.Translate3D(100, 0, 0), vec.Rigid(vec.Vec3{0, 3, 100}, vec.QuatRotate(2.8, up))
	for name, c := range map[string]struct {
		to        vec.Mat4
		announced bool
	}{
		"announced": {away, true}, "unannounced": {away, false},
		"announced and turned": {turned, true}, "unannounced and turned": {turned, false},
		"a short hop, announced":  {vec.Translate3D(0.1, 0, 0), true},
		"a half turn on the spot": {vec.QuatRotate(math.Pi, up).Mat4(), false},
	} {
		r, home := newRig(t, setup{}, dance(0)), newRig(t, setup{}, dance(0))
		strays(r, dance, home, dance, 0, 40)
		path := within(c.to, dance)
		if c.announced {
			check(r.hero.Teleport(path(41 * step)))
		}
		atMost(t, name, strays(r, path, home, dance, 40, 80), 0.02)
	}
}

func TestRespawnDoesNotThrowTheHair(t *testing.T) {
	r := newRig(t, setup{}, vec.Ident4())
	r.play(cruise(8), 0, 45)
	felt := r.felt()
	r.play(within(vec.Translate3D(-100, 0, 0), still), 45, 60)
	atMost(t, "felt acceleration, m/s²", *felt, 0.1)
	atMost(t, "headwind, m/s", float64(r.head().Anchor.Velocity.Len()), 0.01)
}

func TestNoTremblingFarFromTheOrigin(t *testing.T) {
	far := vec.Translate3D(10_000, 0, -10_000)
	r, home := newRig(t, setup{}, far), newRig(t, setup{}, dance(0))
	// The game's positions are rounded to a millimetre there, so the motion cannot be quite the same.
	var there, here tremor
	var off float64
	for frame := range 90 {
		strays(r, within(far, dance), home, dance, frame, frame+1)
		there.add(r.shape())
		here.add(home.shape())
		off = max(off, meanApart(r.shape(), home.shape()))
	}
	atMost(t, "dancing: mean difference over length", off/length, 0.02)
	atMost(t, "dancing: jitter against that at the origin", there.most/here.most, 1.3)

	// A speed at which rounding does not repeat from step to step.
	path := cruise(1.37)
	r, home = newRig(t, setup{}, far), newRig(t, setup{}, path(0))
	strays(r, within(far, path), home, path, 0, 150)
	there, here = tremor{}, tremor{}
	for frame := 150; frame < 190; frame++ {
		strays(r, within(far, path), home, path, frame, frame+1)
		there.add(r.shape())
		here.add(home.shape())
	}
	atMost(t, "walking: jitter, m", there.most, here.most+5e-5)
}

func TestSettingsSayHowMuchOfAVehicleIsFelt(t *testing.T) {
	// It is at full speed from the first frame.
	vehicle := func(t float64) vec.Mat4 { return vec.Translate3D(0, 0, float32(100*t)) }
	riding := func(t float64) vec.Mat4 { return vehicle(t).Mul4(dance(t)) }
	cabin := setup{character: tousle.CharacterOptions{IgnoreHeadwind: 1}}
	r, home := newRig(t, cabin, riding(0)), newRig(t, cabin, dance(0))
	atMost(t, "in a cabin: difference over length", strays(r, riding, home, dance, 0, 90), 0.02)

	sheltered := setup{character: tousle.CharacterOptions{IgnoreHeadwind: 1, IgnoreMotion: 1}}
	r, home = newRig(t, sheltered, vec.Ident4()), newRig(t, sheltered, vec.Ident4())
	atMost(t, "feeling nothing of a launch: difference over length", strays(r, cruise(100), home, still, 0, 45), 1e-3)

	r = newRig(t, setup{character: tousle.CharacterOptions{IgnoreHeadwind: 0.95, IgnoreMotion: 0.75}}, vec.Ident4())
	felt := r.felt()
	r.play(cruise(100), 0, 45)
	atMost(t, "error of a quarter of the launch's 100π m/s²", math.Abs(*felt-25*math.Pi), 1)
	atMost(t, "error of a twentieth of the headwind", float64(r.head().Anchor.Velocity.Sub(vec.Vec3{0, 0, 5}).Len()), 0.01)

	r = newRig(t, setup{}, vehicle(0))
	r.play(vehicle, 0, 120)
	var jitter tremor
	for frame := 120; frame < 150; frame++ {
		r.play(vehicle, frame, frame+1)
		jitter.add(r.shape())
	}
	shape, n := r.shape(), must(r.hair.Stats()).Segments+1
	var trail, total float32
	for strand := range slices.Chunk(shape, n) {
		trail, total = trail+strand[0][2]-strand[n-1][2], total+lengthOf(strand)
	}
	atLeast(t, "in the open: mean trail over length", float64(trail/total), 0.6)
	atMost(t, "in the open: jitter, m", jitter.most, 1e-3)
	atMost(t, "in the open: stretch", stretch(r.world, r.hair), 1e-4)
	atMost(t, "in the open: resets", float64(must(r.hair.Stats()).Resets), 0)
}

func TestHairAndCollidersFollowScalesAndMirrors(t *testing.T) {
	// A shoulder that does not turn with the head, a post in the world, and a wind.
	dress := func(r *rig, space vec.Mat4) {
		check(must(r.hero.AddCollider(tousle.Capsule(vec.Vec3{0.05, -0.16, -0.05}, vec.Vec3{0.25, -0.18, -0.05}, 0.05))).SetTransform(space))
		check(must(r.world.AddCollider(tousle.Sphere(vec.Vec3{-0.19, -0.1, -0.05}, 0.06))).SetTransform(space))
		check(r.world.SetWind(space.Direction(vec.Vec3{1, 0, 0}).Normalize()))
	}
	home := newRig(t, setup{}, dance(0))
	dress(home, vec.Ident4())
	home.play(dance, 0, 50)
	want := must(home.hair.AppendPoints(nil))
	bare := newRig(t, setup{}, dance(0))
	check(bare.world.SetWind(vec.Vec3{1, 0, 0}))
	bare.play(dance, 0, 50)
	atLeast(t, "the colliders' effect over length", apart(must(bare.hair.AppendPoints(nil)), want)/length, 0.1)

	for name, c := range map[string]struct {
		space vec.Mat4
		world tousle.Options
	}{
		"a fifth":           {space: vec.Scale3D(0.2, 0.2, 0.2)},
		"eight times":       {space: vec.Scale3D(8, 8, 8)},
		"mirrored":          {space: vec.Scale3D(-1, 1, 1)},
		"pixels, Y down":    {vec.Translate3D(320, 200, 0).Mul4(vec.Scale3D(150, -150, 150)), tousle.Options{Gravity: vec.Vec3{0, 9.81, 0}, UnitsPerMetre: 150}},
		"centimetres, Z up": {vec.Mat4{0: 100, 6: 100, 9: -100, 15: 1}, tousle.Options{Gravity: vec.Vec3{0, 0, -9.81}, UnitsPerMetre: 100}},
	} {
		r := newRig(t, setup{world: c.world}, c.space)
		dress(r, c.space)
		r.play(within(c.space, dance), 0, 50)
		atMost(t, name+": difference over length", apart(r.points(c.space.Inv()), want)/length, 0.02)
	}
}

// A limp strand swings with ω = 1.2024 √(g/L), so hair of eight times the size takes √8 times as long.
func TestTrueSizeHairSwingsAtItsOwnPace(t *testing.T) {
	for _, c := range []struct {
		scale    float32
		trueSize bool
		metres   float64
	}{{8, false, length}, {8, true, 8 * length}, {0.5, true, 0.5 * length}} {
		w := must(tousle.NewWorld(&tousle.Options{Rate: 240}))
		hero := must(w.AddCharacter(&tousle.CharacterOptions{TrueSize: c.trueSize, Air: components.Air{Model: components.NoAir}}))
		check(hero.SetHead(vec.Scale3D(c.scale, c.scale, c.scale)))
		var groom assets.Groom
		groom.Add(vec.Vec3{}, vec.Vec3{0.02, -length, 0})
		hair := must(hero.AddHair(&groom, &tousle.HairOptions{Segments: 32, Sag: 1, Stiffness: 1e-5, Interaction: components.NoInteraction}))

		var crossings []float64
		for now, was := 0.0, float32(1); len(crossings) < 5 && now < 10; now += 1.0 / 240 {
			check(w.Update(1.0 / 240))
			x := must(hair.AppendPoints(nil))[20][0]
			if x*was < 0 {
				crossings = append(crossings, now)
			}
			was = x
		}
		want := 2 * math.Pi / (1.2024 * math.Sqrt(9.81/c.metres))
		atMost(t, "error of the period", math.Abs((crossings[4]-crossings[0])/2/want-1), 0.04)
		w.Close()
	}
}

func TestSpriteThatFlipsKeepsItsSwing(t *testing.T) {
	r, home := newRig(t, setup{}, dance(0)), newRig(t, setup{}, dance(0))
	strays(r, dance, home, dance, 0, 40)
	atMost(t, "difference over length", strays(r, within(vec.Scale3D(-1, 1, 1), dance), home, dance, 40, 70), 0.02)
}
