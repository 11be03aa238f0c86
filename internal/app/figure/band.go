package figure

import (
	"slices"

	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Tie gives the figure hair bands in place of those that it had. They take the colour Outfit.Band.
func (f *Figure) Tie(bands []styles.Band) {
	f.levels = f.model.levels
	for detail := range f.levels {
		for _, band := range bands {
			f.levels[detail].addBand(band, Detail(detail))
		}
	}
	f.Dress(f.outfit)
}

// addBand appends a ring, and leaves the slices that the level shares with its model as they are.
func (l *level) addBand(band styles.Band, detail Detail) {
	const thickness, depth, slack = 0.0052, 0.0072, 0.0025 // m: its section's radii, and from the hair to its middle
	l.positions, l.normals, l.indices = slices.Clip(l.positions), slices.Clip(l.normals), slices.Clip(l.indices)
	l.weights, l.paints = slices.Clip(l.weights), slices.Clip(l.paints)
	round := [details]uint32{Fine: 20, Medium: 10, Coarse: 6}[detail]
	thick, first, centre := round/2, uint32(len(l.positions)), band.Centre.Add(vec.Vec3{0, HeadHeight, 0})
	for i := range round {
		out := vec.QuatRotate(f32.Turn*float32(i)/float32(round), band.Axis).Rotate(band.Axis.Perpendicular())
		for j := range thick {
			sin, cos := f32.Sincos(f32.Turn * float32(j) / float32(thick))
			l.positions = append(l.positions, centre.Add(band.Axis.Mul(depth*sin)).Add(out.Mul(band.Radius+slack+thickness*cos)))
			l.normals = append(l.normals, out.Mul(cos).Add(band.Axis.Mul(sin)))
			l.weights = append(l.weights, influence{bone: [4]bone{head}, share: [4]float32{1}})
			l.paints = append(l.paints, paint{region: bandRegion, light: 1})
			at := func(di, dj uint32) uint32 { return first + (i+di)%round*thick + (j+dj)%thick }
			l.indices = append(l.indices, at(0, 0), at(1, 0), at(1, 1), at(0, 0), at(1, 1), at(0, 1))
		}
	}
}
