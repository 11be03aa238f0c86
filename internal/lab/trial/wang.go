package trial

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// A WangRod is a row of the stability table of Wang's section 5.1.4: a rod 5 m long and 5 mm in radius.
type WangRod struct {
	Segments int
	Young    float32 // Pa
	Step     float64 // s, the largest that he found stable
}

// WangRods is his table.
var WangRods = []WangRod{{50, 1e6, 7e-3}, {50, 1e7, 2.4e-3}, {50, 1e8, 0.7e-3}, {100, 1e8, 0.3e-3}, {200, 1e8, 0.15e-3}}

// material is the rod's. He gives no shear modulus for these rods; it is half of Young's here, as in his statics test.
func (rod WangRod) material() components.Material {
	return components.Material{Radius: 5e-3, Aspect: 1, Density: 1300, Young: rod.Young, Shear: rod.Young / 2, Fibres: 1}
}

// TwistCrossing returns the seconds in which a wave of twist crosses a segment.
func (rod WangRod) TwistCrossing() float64 {
	m := rod.material()
	return 5 / float64(rod.Segments) / math.Sqrt(float64(m.Shear/m.Density))
}

// Stable reports whether the rod, let go from the horizontal, gets through the given number of steps.
// A rod fails if it is reset, if a joint twists by more than a radian, or if it moves faster than a whip could.
func (s Subject) Stable(rod WangRod, step float64, steps int) bool {
	// A slight curl couples twist to bending; in a plane, an unstable twist would never be excited.
	setup := s.Setup(Strand(vec.Vec3{}, vec.Vec3{0, 0, 1}, 5, rod.Segments, 0.1/float32(rod.Segments)))
	setup.Material, setup.Rate, setup.Drag = rod.material(), 1/step, 2
	r := New(setup)
	head := r.Head
	for range steps {
		r.Step(vec.QuatIdent())
		for i := 1; i < rod.Segments; i++ {
			joint := head.Poses[i-1].Rotation.Conjugate().Mul(head.Poses[i].Rotation)
			if math.Abs(float64(joint.V[2])) > math.Sin(0.5) {
				return false
			}
		}
		if head.Hair.Resets > 0 || Speed(head) > 60 {
			return false
		}
	}
	return true
}

// LargestStep returns the largest step, to within 3% and up to a fiftieth of a second, at which the rod is [Stable]
// for 400 steps or 0.8 s, whichever is less: the fall, before the tip whips round.
func (s Subject) LargestStep(rod WangRod) float64 {
	stable, unstable := 1e-5, 0.02
	for unstable > 1.03*stable {
		if step := math.Sqrt(stable * unstable); s.Stable(rod, step, min(400, int(0.8/step))) {
			stable = step
		} else {
			unstable = step
		}
	}
	return stable
}
