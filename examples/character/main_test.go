package main

import (
	"testing"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/internal/lab/testenv"
)

func TestTheHairGoesRoundWithTheCharacter(t *testing.T) {
	model, err := mesh.Load(testenv.Sample(t, "kenney_character.glb"), nil)
	if err != nil {
		t.Fatal(err)
	}
	g, err := newGame(model, "bob")
	for i := 0; i < 20 && err == nil; i++ {
		err = g.Update()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer g.world.Close()
	head := g.hero.Head().Col(3)
	points, err := g.hero.Hair[0].AppendPoints(nil)
	if err != nil || head[0] > -0.2 || points[0].Sub(head).Len() > 0.55 {
		t.Errorf("the head is at %v and a root at %v: %v", head, points[0], err)
	}
}
