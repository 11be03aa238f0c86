package tousle_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

func (r *rig) strands() [][]vec.Vec3 {
	return slices.Collect(slices.Chunk(r.shape(), must(r.hair.Stats()).Segments+1))
}

func TestCutLeavesTheRestOfAStrandWhereItIs(t *testing.T) {
	r := newRig(t, plainAir, dance(0))
	r.play(dance, 0, 30)
	before := r.strands()
	check(r.hair.Cut(3, 0.5))
	after := r.strands()
	atMost(t, "error of the length", math.Abs(float64(lengthOf(after[3])/lengthOf(before[3]))-0.5), 0.005)
	atMost(t, "move of the new tip, m", float64(after[3][16].Sub(before[3][8]).Len()), 0.002)
	atMost(t, "move of another strand, m", apart(after[4], before[4]), 0)

	check(r.hair.Cut(3, 0))
	r.play(dance, 30, 40)
	atMost(t, "error of stubble, m", math.Abs(float64(lengthOf(r.strands()[3]))-0.001), 1e-5)
}

func TestPlantAndPluckRenumberAsTheySay(t *testing.T) {
	r := newRig(t, plainAir, vec.Ident4())
	root, tip := vec.Vec3{0, 0.095, 0}, vec.Vec3{0, 0.15, 0}
	if planted := must(r.hair.Plant([]vec.Vec3{root, tip})); planted != 32 {
		t.Fatalf("the new strand is number %d", planted)
	}
	check(r.hair.Pluck(2))
	r.play(still, 0, 10)
	strands := r.strands()
	atMost(t, "distance of strand 2 from the planted one, m", apart([]vec.Vec3{strands[2][0], strands[2][16]}, []vec.Vec3{root, tip}), 1e-3)

	for range strands {
		check(r.hair.Pluck(0))
	}
	r.play(dance, 0, 3)
	must(r.hair.Plant([]vec.Vec3{root, tip}))
	r.play(dance, 3, 6)
	atMost(t, "stretch of the first strand on a bald head", stretch(r.world, r.hair), 1e-4)
}

func TestPinHoldsAPointInTheWorldUntilItLetsGo(t *testing.T) {
	far := vec.Translate3D(40, 2, 0)
	r := newRig(t, plainAir, far)
	strand := r.strands()[0]
	hand := far.Point(strand[0].Add(strand[0].Normalize().Mul(lengthOf(strand) / 2)))
	tip := func() float64 { return float64(must(r.hair.AppendPoints(nil))[16].Sub(hand).Len()) }
	check(r.hair.Pin(0, 15, components.Pin{Target: hand, Strength: 1, InWorld: true}))
	r.play(within(far, nod), 0, 60)
	atMost(t, "distance from the hand, m", tip(), 0.002)
	check(r.hair.Pin(0, 15, components.Pin{}))
	r.play(within(far, nod), 60, 100)
	atLeast(t, "distance once let go, m", tip(), 0.03)
}

func TestEditedGroomCanBeAddedAgain(t *testing.T) {
	r := newRig(t, plainAir, vec.Ident4())
	whole := must(r.hair.Groom())
	check(r.hair.Cut(0, 0.25))
	cut := must(r.hair.Groom())
	if whole.Len() != longGroom().Len() || cut.Len() != whole.Len() {
		t.Fatalf("%d strands became %d, and %d after a cut", longGroom().Len(), whole.Len(), cut.Len())
	}
	atMost(t, "error of the cut", math.Abs(float64(lengthOf(cut.Strand(0))/lengthOf(whole.Strand(0)))-0.25), 0.005)
	if stats := must(must(r.hero.AddHair(cut, nil)).Stats()); stats.Strands != 32 || stats.Segments != 16 {
		t.Errorf("added again, it is %+v", stats)
	}
}

func TestResetPutsHairBackInItsGroom(t *testing.T) {
	r := newRig(t, plainAir, dance(0))
	groomed := r.shape()
	r.play(dance, 0, 25)
	atLeast(t, "swing, m", apart(r.shape(), groomed), 0.02)
	check(r.hair.Reset())
	atMost(t, "distance from the groom, m", apart(r.shape(), groomed), 1e-5)
}

func TestAModsWrongGroomIsRefusedAndChangesNothing(t *testing.T) {
	r := newRig(t, plainAir, dance(0))
	head, before := r.head(), must(r.world.Hash())
	points, broken := make([]vec.Vec3, 17), make([]vec.Vec3, 17)
	broken[5][1] = float32(math.NaN())
	for want, err := range map[string]error{
		"strand is -1":              head.Groom(-1, points),
		"16 points for 16 segments": head.Groom(0, points[1:]),
		"point 5":                   head.Groom(0, broken),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if must(r.world.Hash()) != before {
		t.Error("the world changed")
	}
}

func TestStrandsRemovedThroughTheEngineGoAsPluckedOnesDo(t *testing.T) {
	r, plucked := newRig(t, plainAir, dance(0)), newRig(t, plainAir, dance(0))
	r.play(dance, 0, 10)
	plucked.play(dance, 0, 10)
	ecs, hair := r.world.Engine(), r.head().Hair
	check(errors.Join(ecs.RemoveBatch(hair.Strands, 3, 1), ecs.RemoveBatch(hair.Segments, 3*16, 16), plucked.hair.Pluck(3)))
	r.play(dance, 10, 30)
	plucked.play(dance, 10, 30)
	atMost(t, "distance from the plucked hair, m", apart(r.shape(), plucked.shape()), 0)

	r.viewFrom(20) // so that idle strands take the rows
	r.play(dance, 30, 45)
	check(errors.Join(ecs.RemoveBatch(hair.Strands, 0, 5), ecs.RemoveBatch(hair.Segments, 0, 5*16)))
	r.play(dance, 45, 48)
	atMost(t, "stretch", stretch(r.world, r.hair), 1e-4)
	if stats := must(r.hair.Stats()); stats.Strands != 26 || stats.Resets > 0 {
		t.Errorf("the hair is %+v", stats)
	}
}

func TestRemovingAStrandWithoutItsSegmentsIsExplained(t *testing.T) {
	const why = "31 strands of 16 segments, but 512 rows"
	r := newRig(t, plainAir, dance(0))
	r.world.Warnings()
	ecs, hair := r.world.Engine(), r.head().Hair
	check(ecs.RemoveBatch(hair.Strands, 3, 1))
	r.play(dance, 0, 5)
	if warnings, err := r.world.Warnings(), errorOf(r.hair.Stats()); len(warnings) != 1 || !strings.Contains(warnings[0], why) ||
		err == nil || !strings.Contains(err.Error(), why) {
		t.Errorf("the warnings are %q, and Stats gives %v", warnings, err)
	}
	check(ecs.RemoveBatch(hair.Segments, 3*16, 16))
	r.play(dance, 5, 10)
	atLeast(t, "strands simulated once it is mended", float64(r.simulated()), 31)
	check(errors.Join(ecs.RemoveBatch(hair.Segments, 0, 1), r.hair.Remove()))
}

func TestASystemLearnsWhichStrandsWereCut(t *testing.T) {
	r := newRig(t, plainAir, dance(0))
	since := func(revision uint32) string { head := r.head(); return fmt.Sprint(head.Regroomed(revision)) }
	start := r.head().Hair.Revision
	check(errors.Join(r.hair.Cut(3, 0.9), r.hair.Cut(7, 0.9)))
	got := []string{since(start), since(start + 1), since(start + 2), since(start - 1)}
	check(errors.Join(r.hair.Pluck(0), r.hair.Cut(5, 0.9)))
	got = append(got, since(start+2), since(start+3))
	for i := range 200 {
		check(r.hair.Cut(i%31, 0.99))
	}
	got = append(got, since(start+4), since(start+202))
	if want := []string{"[3 7] true", "[7] true", "[] true", "[] false", "[] false", "[5] true", "[] false", "[12 13] true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
