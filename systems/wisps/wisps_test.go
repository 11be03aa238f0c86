package wisps_test

import (
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/wisps"
)

func TestSearchFindsThePairsThatBruteForceDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var strands [][]vec.Vec3
	for range 60 {
		strands = append(strands, lab.Helix(wisps.RandomVec(random, 0.03).Vec3(), wisps.RandomVec(random, 1).Vec3(), 0.05+0.1*random.Float32(), 8, 0.5))
	}
	s := &wisps.System{}
	r := lab.Frozen(components.Wisps, s, strands...)
	r.Step(vec.QuatIdent())
	engine.NewMap[components.Wisp](r.Engine()).Set(r.Entity, components.Wisp{Inner: 0.002})
	r.Step(vec.QuatIdent())
	s.CheckPairs(t, 0.008)
}
