package figure

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The hair band is where the ponytail style is tied: this far along its axis from the centre of the skull, in metres.
const bandDistance, bandRadius, bandThickness = 0.117, 0.0155, 0.0052

func bandAxis() vec.Vec3 { return vec.Vec3{0, 0.56, -0.83}.Normalize() }

// addBand appends a ring that an outfit may show.
func (l *level) addBand(detail Detail) {
	l.withoutBand = len(l.indices)
	round := [details]uint32{Fine: 20, Medium: 10, Coarse: 6}[detail]
	thick, first := round/2, uint32(len(l.positions))
	axis := bandAxis()
	for i := range round {
		out := vec.QuatRotate(2*math.Pi*float32(i)/float32(round), axis).Rotate(vec.Vec3{1, 0, 0})
		for j := range thick {
			angle := 2 * math.Pi * float32(j) / float32(thick)
			normal := out.Mul(f32.Cos(angle)).Add(axis.Mul(f32.Sin(angle)))
			p := axis.Mul(bandDistance + 0.002*f32.Sin(angle)).Add(out.Mul(bandRadius)).Add(normal.Mul(bandThickness))
			l.positions, l.normals = append(l.positions, p.Add(vec.Vec3{0, HeadHeight, 0})), append(l.normals, normal)
			l.weights = append(l.weights, influence{bone: [4]bone{head}, share: [4]float32{1}})
			l.paints = append(l.paints, paint{region: bandRegion, light: 1})
			at := func(di, dj uint32) uint32 { return first + (i+di)%round*thick + (j+dj)%thick }
			l.indices = append(l.indices, at(0, 0), at(1, 0), at(1, 1), at(0, 0), at(1, 1), at(0, 1))
		}
	}
}
