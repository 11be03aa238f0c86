package tousle_test

import (
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
)

func TestARecipeSaysHowItsHairMovesUnlessTheGameDoes(t *testing.T) {
	const text = "damping = 0.2\ndrag = 0\nfriction = 3\nrecover = 5\n[[layer]]\nstrands = 8"
	groom := must(must(styles.Read(strings.NewReader(text), "mine.toml")).Grow(nil))
	hero := must(must(tousle.NewWorld(nil)).AddCharacter(nil))
	const off = components.Off
	for given, want := range map[[4]float32][4]float32{{}: {0.2, off, 3, 5}, {off, 2, off, 1}: {off, 2, off, 1}} {
		hair := must(hero.AddHair(groom, &tousle.HairOptions{Damping: given[0], Drag: given[1], Friction: given[2], Recover: given[3]}))
		again := must(hero.AddHair(must(hair.Groom()), nil))
		for _, o := range []tousle.HairOptions{must(hair.Options()), must(again.Options())} {
			if got := [4]float32{o.Damping, o.Drag, o.Friction, o.Recover}; got != want {
				t.Errorf("given %v, the hair has %v, want %v", given, got, want)
			}
		}
	}
}
