package tousle_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

// leaning is a head that is bowed and tilted, so that its hair must fall a long way from the groom.
var leaning = vec.QuatRotate(0.7, vec.Vec3{1, 0, 1}).Mat4()

// drift holds the head for some frames, and returns the farthest that the hair gets from where it was, on average.
func (r *rig) drift(head vec.Mat4, frames int) (most float64) {
	start := r.shape()
	for range frames {
		r.frame(head, step)
		most = max(most, meanApart(r.shape(), start))
	}
	return most
}

// depth returns how far the deepest point of the hair is in any of some solids, which a matrix takes to the world.
func (r *rig) depth(toWorld vec.Mat4, solids ...components.Solid) (deepest float64) {
	for _, p := range r.points(toWorld.Inv()) {
		for i := range solids {
			distance, _ := solids[i].Distance(p)
			deepest = max(deepest, -float64(distance))
		}
	}
	return deepest
}

func TestRespawnedHairMovesAsNewHairDoes(t *testing.T) {
	there := vec.Rigid(vec.Vec3{40, 2, 0}, vec.QuatRotate(2, up))
	usual := func(r *rig) { check(r.hero.Teleport(there)); check(r.hair.Reset()) }
	for name, c := range map[string]struct {
		respawn func(*rig)
		hair    tousle.HairOptions
	}{
		"teleport, reset":  {respawn: usual, hair: tousle.HairOptions{Guides: 96}},
		"reset, teleport":  {respawn: func(r *rig) { check(r.hair.Reset()); check(r.hero.Teleport(there)) }},
		"unannounced":      {respawn: func(r *rig) { check(r.hero.SetHead(there)); check(r.hair.Reset()) }},
		"rods on a grid":   {usual, tousle.HairOptions{Guides: 8, Model: components.Rod, Interaction: components.Grid}},
		"transport, wisps": {usual, tousle.HairOptions{Guides: 8, Model: components.Transport, Interaction: components.Wisps}},
		"springs":          {usual, tousle.HairOptions{Guides: 8, Model: components.Springs}},
	} {
		s := setup{hair: c.hair}
		r, fresh := newRig(t, s, vec.Ident4()), newRig(t, s, there)
		r.play(func(t float64) vec.Mat4 { return cruise(8)(t).Mul4(dance(t)) }, 0, 45)
		c.respawn(r)
		var most float64
		for range 30 {
			r.frame(there, step)
			fresh.frame(there, step)
			most = max(most, apart(r.shape(), fresh.shape()))
		}
		atMost(t, name+": greatest distance from new hair, m", most, 0.001)
	}
}

func TestSettledHairDoesNotFallIntoPlace(t *testing.T) {
	for name, wind := range map[string]vec.Vec3{"posed": {}, "in a wind": {4, 0, 0}} {
		head := leaning
		if wind != (vec.Vec3{}) {
			head = vec.Ident4()
		}
		r, raw := newRig(t, plainAir, head), newRig(t, plainAir, head)
		check(r.world.SetWind(wind))
		check(raw.world.SetWind(wind))
		check(r.world.Settle())
		fall, settled := raw.drift(head, 240), r.shape()
		atLeast(t, name+": fall without settling, m", fall, 0.02)
		if wind == (vec.Vec3{}) {
			atMost(t, name+": move after settling, m", r.drift(head, 60), 0.001)
		}
		atMost(t, name+": distance from where hair gets by itself, over its fall", meanApart(settled, raw.shape())/fall, 0.35)
	}
}

func TestSettlingOneCharacterLeavesAnotherInMidSwing(t *testing.T) {
	r, alone := newRig(t, setup{}, dance(0)), newRig(t, setup{}, dance(0))
	r.play(dance, 0, 20)
	guest := &rig{world: r.world, hero: must(r.world.AddCharacter(&plainAir.character))}
	guest.hair = must(guest.hero.AddHair(longGroom(), &tousle.HairOptions{Guides: 16}))
	check(guest.hero.SetHead(leaning))
	groomed := guest.shape()
	check(guest.hero.Settle())
	atLeast(t, "the settled hair's fall, m", meanApart(guest.shape(), groomed), 0.02)
	r.play(dance, 20, 40)
	alone.play(dance, 0, 40)
	atMost(t, "the other's distance from its own way, m", apart(r.shape(), alone.shape()), 0)
}

func TestPausedHairRidesOnTheHeadAndThenSwingsOn(t *testing.T) {
	for name, pause := range map[string]func(*rig, bool) error{
		"hair":      func(r *rig, on bool) error { return r.hair.SetPaused(on) },
		"character": func(r *rig, on bool) error { return r.hero.SetPaused(on) },
	} {
		r, unbroken := newRig(t, plainAir, leaning), newRig(t, plainAir, leaning)
		r.drift(leaning, 10)
		check(pause(r, true))
		held := r.shape()
		r.play(within(leaning, dance), 0, 20)
		check(r.hair.Pin(0, 0, components.Pin{}))
		check(r.hair.Cut(0, 1)) // an edit wakes hair that sleeps, but not this
		r.drift(leaning, 20)
		atMost(t, name+": change while paused, m", apart(r.shape(), held), 0)
		atMost(t, name+": strands simulated", float64(r.simulated()), 0)

		check(pause(r, false))
		atLeast(t, name+": swing after it, m", r.drift(leaning, 10), 0.005)
		unbroken.drift(leaning, 20)
		atMost(t, name+": distance from hair that was never paused, m", apart(r.shape(), unbroken.shape()), 1e-4)
	}
}

func TestHairThatSleptOffScreenIsOutOfTheBodySoonAfterACut(t *testing.T) {
	r, body := newRig(t, plainAir, leaning), styles.Bust()[2:]
	check(r.hair.Remove())
	r.hair = must(r.hero.AddHair(must(styles.Grow("long", &styles.Options{Strands: 512, Length: length})), &tousle.HairOptions{Guides: 512}))
	for _, solid := range body {
		check(must(r.hero.AddCollider(solid)).SetTransform(vec.Ident4()))
	}
	depth := func() float64 { return max(r.depth(vec.Ident4(), body...), r.depth(leaning, styles.Bust()[0])) }
	check(r.world.SetViewer(render.Perspective(vec.Vec3{0, 0, 2}, vec.Vec3{0, 0, 3}, 1), 1920, 1080))
	for frame := 0; frame == 0 || r.simulated() > 0; frame++ {
		if check(r.world.Update(step)); frame > 3600 {
			t.Fatal("the hair is awake after a minute")
		}
	}
	atMost(t, "depth while asleep, m", depth(), 0.003)
	for _, distance := range []float32{6, 1.9} {
		r.viewFrom(distance)
		var deepest float64
		for range 30 {
			r.frame(leaning, step)
			deepest = max(deepest, depth())
		}
		atMost(t, fmt.Sprintf("depth in the half second after a cut to %v m, m", distance), deepest, 0.003)
	}
	atLeast(t, "strands simulated close up", float64(r.simulated()), 512)
	r.play(within(leaning, dance), 0, 10)
	atMost(t, "strands simulated once it moves", float64(r.simulated()), 400)
}

func TestTheViewerThatShowsHairLargestSetsItsDetail(t *testing.T) {
	at := func(z, facing float32) tousle.Viewer {
		return tousle.Viewer{Camera: render.Perspective(vec.Vec3{0, 0, z}, vec.Vec3{0, 0, z + facing}, 1), Width: 1920, Height: 1080}
	}
	simulated := func(viewers ...tousle.Viewer) int {
		r := newRig(t, setup{hair: tousle.HairOptions{Guides: 250, Segments: 4}}, dance(0))
		check(r.world.SetViewers(viewers...))
		r.play(dance, 0, 2)
		return r.simulated()
	}
	near, far, away := at(4, -1), at(20, -1), at(1, 1)
	if got, want := simulated(far, near, away), simulated(near); got != want || got <= simulated(far) || got >= simulated() {
		t.Errorf("three viewers have %d strands simulated, the near one %d, the far one %d", got, want, simulated(far))
	}
	atMost(t, "strands left out with no viewer", math.Abs(float64(simulated()-250)), 0)
}

func TestHairOnABoneDoesNotFeelAMoveThatItWasPausedOrResetThrough(t *testing.T) {
	for name, around := range map[string]func(r *rig, move func()){
		"paused": func(r *rig, move func()) {
			check(r.hair.SetPaused(true))
			move()
			r.play(still, 0, 2)
			check(r.hair.SetPaused(false))
		},
		"reset":   func(r *rig, move func()) { move(); check(r.hair.Reset()) },
		"settled": func(r *rig, move func()) { move(); check(r.hero.Settle()) },
	} {
		r := newRig(t, plainAir, vec.Ident4())
		check(r.hero.Colliders()[0].Remove())
		check(r.hero.SetBones([]vec.Mat4{vec.Ident4()}))
		check(r.hair.BindBones([]vec.Mat4{vec.Ident4()}, slices.Repeat([]assets.Skin{{Weights: [4]float32{1}}}, longGroom().Len())))
		r.play(still, 0, 5)
		around(r, func() { check(r.hero.SetBones([]vec.Mat4{vec.Translate3D(0.2, 0, 0)})) })
		atMost(t, name+": swing, m", r.drift(vec.Ident4(), 20), 0.001)
	}
}
