package locks

import (
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

func TestEachFormSiftsOutNoPairThatTouches(t *testing.T) {
	const strands, perStrand = 200, 7 // so that locks straddle batches
	random := rand.New(rand.NewPCG(1, 2))
	arrow := func(size float32) vec.Vec3 {
		return vec.Vec3{random.Float32() - 0.5, random.Float32() - 0.5, random.Float32() - 0.5}.Mul(size)
	}
	var groomed []components.Particle
	for range strands {
		at, span := arrow(0.2), vec.Vec3{0, -0.03, 0}.Add(arrow(0.01))
		for range perStrand {
			at = at.Add(span)
			groomed = append(groomed, components.Particle{Position: at, Span: span, Mass: 1e-5, Radius: 4e-5, Fibres: 100})
		}
	}
	for _, form := range simd.Available() {
		s, m := new(Set), new(Meeting)
		new(Gatherer).Gather(s, form, groomed, perStrand, strands)
		for i := range s.Stations {
			s.Stations[i].Position, s.Stations[i].Velocity = s.Stations[i].Position.Add(arrow(0.02)), arrow(1)
		}
		m.Meet(form, s, 1.0/60, 1, 1, &components.Anchor{}) // to learn the spacings
		m.set = s
		m.load()
		m.loadBatches()
		for lock := range s.Count() {
			m.sift(form, lock)
		}
		var touching, marked int
		for i := range s.Stations {
			for j := (i/perStrand + 1) * perStrand; j < len(s.Stations); j++ {
				if m.touches = m.touches[:0]; m.swept[i].overlaps(&m.swept[j]) {
					m.try(i, j, min(m.spacing(i, j/perStrand), m.spacing(j, i/perStrand)), nil)
				}
				mark := int(m.near[i].run(j, 1))
				if touching, marked = touching+len(m.touches), marked+mark; mark < len(m.touches) {
					t.Errorf("%v: sections %d and %d touch, and are not marked", form, i, j)
				}
			}
		}
		if touching < 300 || marked > touching*11/10 {
			t.Errorf("%v: %d pairs touch, and %d are marked", form, touching, marked)
		}
	}
}
