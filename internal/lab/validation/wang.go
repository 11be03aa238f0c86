package validation

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/transport"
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

func wangRods(n *lab.Notebook) {
	for _, rod := range WangRods {
		material := rod.material()
		material.Shear = 0.37 * rod.Young // as in hair
		r := n.Bare(material, lab.Line(vec.Vec3{}, alongZ, 5, rod.Segments))
		r.Drag = 2
		var o outcome
		if o.shake(r, 0); o.peak > whip {
			o.final = o.peak
		}
		n.AtMost(fmt.Sprintf("tip of 5 m after 13 s, %g MPa", rod.Young/1e6), 1000*o.final, 2, "mm/s")
	}
}

// WangDrag is added to the rods of [WangRod.Stable], in 1/s.
const WangDrag = 2

// Rig returns the rod, level and at rest, for a model to be chosen.
func (rod WangRod) Rig() *lab.Rig {
	// A slight curl couples twist to bending; in a plane, an unstable twist would never be excited.
	return lab.Bare(rod.material(), lab.Helix(vec.Vec3{}, alongZ, 5, rod.Segments, 0.1/float32(rod.Segments)))
}

// Stable reports whether the rod's rig, when let go, gets through the given number of steps.
// It fails if it is reset, if a joint twists by more than a radian, or if it moves faster than a whip could.
func (rod WangRod) Stable(r *lab.Rig, step float64, steps int) bool {
	r.Clock.Step, r.Drag = step, WangDrag
	for range steps {
		r.Step(vec.QuatIdent())
		for i := 1; i < rod.Segments; i++ {
			joint := r.Poses[i-1].Rotation.Conjugate().Mul(r.Poses[i].Rotation)
			if math.Abs(float64(joint.V[2])) > math.Sin(0.5) {
				return false
			}
		}
		if r.Hair.Resets > 0 || r.Speed() > 60 {
			return false
		}
	}
	return true
}

// LargestStep returns the largest step, to within 3% and up to a fiftieth of a second, at which Wang's method as
// published is stable for 400 steps or 0.8 s, whichever is less: the fall, before the tip whips round.
func (rod WangRod) LargestStep() float64 {
	stable, unstable := 1e-5, 0.02
	for unstable > 1.03*stable {
		r := rod.Rig().UsingSystem(components.Transport, &transport.System{Published: true})
		if step := math.Sqrt(stable * unstable); rod.Stable(r, step, min(400, int(0.8/step))) {
			stable = step
		} else {
			unstable = step
		}
	}
	return stable
}
