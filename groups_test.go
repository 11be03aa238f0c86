package tousle_test

import (
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

const (
	arms components.Groups = 1 << iota
	props
)

// An arm comes in from behind and presses the hair to the neck.
var arm = tousle.Capsule(vec.Vec3{-0.2, -0.14, -0.11}, vec.Vec3{0.2, -0.14, -0.11}, 0.04)

func reach(t float64) vec.Mat4 { return vec.Translate3D(0, 0, -0.2*float32(max(1-2*t, 0))) }

func TestAnotherCharactersColliderActsAsTheWorldsDoesOnHairThatMeetsItsGroup(t *testing.T) {
	want := newRig(t, plainAir, vec.Ident4())
	prop := must(want.world.AddCollider(arm))
	for frame := range 45 {
		check(prop.SetTransform(reach(float64(frame) * step)))
		check(want.world.Update(step))
	}

	// The other character is twice the size, mirrored and turned round.
	space := vec.Translate3D(0, 0, -0.5).Mul4(vec.QuatRotate(3.14159265, up).Mat4()).Mul4(vec.Scale3D(-2, 2, 2))
	own := tousle.Capsule(space.Inv().Point(vec.Vec3{-0.2, -0.14, -0.11}), space.Inv().Point(vec.Vec3{0.2, -0.14, -0.11}), 0.02)
	hug := func(meets, ignores components.Groups) *rig {
		r := newRig(t, plainAir, vec.Ident4())
		other := must(r.world.AddCharacter(&plainAir.character))
		check(must(other.AddCollider(own)).SetGroups(arms | props))
		check(r.hair.SetGroups(meets, ignores))
		for frame := range 45 {
			check(other.SetHead(reach(float64(frame) * step).Mul4(space)))
			check(r.world.Update(step))
		}
		return r
	}
	r := hug(arms, 0)
	atMost(t, "depth in the arm, m", r.depth(vec.Ident4(), arm), 0.002)
	atMost(t, "mean distance from hair that the world's collider pushed, m", meanApart(r.shape(), want.shape()), 0.001)
	atLeast(t, "depth with no groups, m", hug(0, 0).depth(vec.Ident4(), arm), 0.02)
	atLeast(t, "depth where a group is both met and ignored, m", hug(arms, props).depth(vec.Ident4(), arm), 0.02)
}

func TestOneHairIgnoresAColliderThatAnotherMeets(t *testing.T) {
	for name, add := range map[string]func(*rig) tousle.Collider{
		"the world's": func(r *rig) tousle.Collider { return must(r.world.AddCollider(arm)) },
		"its own":     func(r *rig) tousle.Collider { return must(r.hero.AddCollider(arm)) },
	} {
		r := newRig(t, plainAir, vec.Ident4())
		ghost := &rig{r.world, r.hero, must(r.hero.AddHair(longGroom(), &tousle.HairOptions{Guides: 32}))}
		check(add(r).SetGroups(props))
		check(ghost.hair.SetGroups(0, props))
		r.play(still, 0, 60)
		atMost(t, name+": depth of the hair that meets it, m", r.depth(vec.Ident4(), arm), 0.002)
		atLeast(t, name+": depth of the hair that does not, m", ghost.depth(vec.Ident4(), arm), 0.02)
		if drawn := drawnOf(r.world, ghost.hair).Solids; len(drawn) != 1 {
			t.Errorf("%s: the hair is drawn clear of %d solids, want the skull alone", name, len(drawn))
		}
		check(ghost.hair.SetGroups(0, 0))
		r.play(still, 0, 60)
		atMost(t, name+": depth once it meets it again, m", ghost.depth(vec.Ident4(), arm), 0.002)
	}
}

func TestAnotherCharactersColliderWakesTheHairThatMeetsIt(t *testing.T) {
	r := newRig(t, plainAir, vec.Ident4())
	other := must(r.world.AddCharacter(nil))
	check(other.SetHead(reach(0)))
	check(must(other.AddCollider(arm)).SetGroups(arms))
	check(r.hair.SetGroups(arms, 0))
	check(r.world.Settle())
	r.play(still, 0, 300)
	atMost(t, "strands simulated beside a character at rest", float64(r.simulated()), 0)
	check(other.SetHead(reach(step)))
	check(r.world.Update(step))
	atLeast(t, "strands simulated once it moves", float64(r.simulated()), 32)
}
