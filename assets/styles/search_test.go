package styles

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/compute/f32"
)

func TestTheBodyMissesNoSolidHoweverManyOrFarOut(t *testing.T) {
	s := salon{random: rand.New(rand.NewPCG(1, 2))}
	var solids []components.Solid
	for range maxRounds + 10 {
		at := s.randomPoint()
		solids = append(solids, capsule(at.vec3(), at.addMul(s.randomPoint(), 0.1).vec3(), 0.05))
	}
	b := newBody(solids)
	for i := range 6000 {
		p, reach := pointOf(solids[i%len(solids)].Position).addMul(s.randomPoint(), 0.1), []float32{0.001, 0.03, 0.1}[i%3]
		want := reach
		for k := range solids {
			d, _ := solids[k].Distance(p.vec3())
			want = min(want, d)
		}
		if got, _ := b.nearest(p, reach); f32.Abs(got-want) > 1e-5 {
			t.Fatalf("%v is %g from the body, want %g", p, got, want)
		}
	}
}

func TestAGridFindsAnyPointThatCrowdsAnother(t *testing.T) {
	const radius = 0.12
	s := salon{random: rand.New(rand.NewPCG(3, 4))}
	g := gridOf(nil, radius, 1000)
	for range 1000 {
		p := s.randomPoint()
		want := slices.ContainsFunc(g.points, func(q point) bool { return q.sub(p).length() < radius })
		if g.crowds(p, radius) != want {
			t.Fatalf("crowded at %v: want %v", p, want)
		}
		g.add(p)
	}
}
