// Package surface spreads points evenly over a triangle mesh, so that a measure of its shape does not depend on
// how finely each part is modelled.
package surface

import (
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

// Sample is a point on a triangle.
type Sample struct {
	Position vec.Vec3
	Corners  [3]uint32
	Shares   [3]float32 // of the corners; they sum to one
}

// Mix interpolates a value that each vertex has.
func (s *Sample) Mix(values []vec.Vec3) (v vec.Vec3) {
	for k, corner := range s.Corners {
		v = v.Add(values[corner].Mul(s.Shares[k]))
	}
	return v
}

// Nearest returns the corner with the largest share.
func (s *Sample) Nearest() uint32 {
	return s.Corners[slices.Index(s.Shares[:], slices.Max(s.Shares[:]))]
}

func triangleArea(positions []vec.Vec3, t []uint32) float64 {
	return float64(positions[t[1]].Sub(positions[t[0]]).Cross(positions[t[2]].Sub(positions[t[0]])).Len()) / 2
}

// Area returns the area of a mesh.
func Area(positions []vec.Vec3, indices []uint32) (area float64) {
	for t := range slices.Chunk(indices, 3) {
		area += triangleArea(positions, t)
	}
	return area
}

// Spread returns n samples that each stand for the same area, or none if the mesh has no area.
func Spread(positions []vec.Vec3, indices []uint32, n int) []Sample {
	// Multiples of these, from the plastic number, fill the unit square evenly.
	const stepU, stepV = 0.7548776662466927, 0.5698402909980532
	each, covered := Area(positions, indices)/float64(n), 0.0
	if !(each > 0 && each < math.MaxFloat32) {
		return nil
	}
	samples := make([]Sample, 0, n)
	for t := range slices.Chunk(indices, 3) {
		for covered += triangleArea(positions, t); (float64(len(samples))+0.5)*each < covered; {
			_, u := math.Modf(float64(len(samples)+1) * stepU)
			_, v := math.Modf(float64(len(samples)+1) * stepV)
			if u+v > 1 {
				u, v = 1-u, 1-v
			}
			s := Sample{Corners: [3]uint32(t), Shares: [3]float32{float32(1 - u - v), float32(u), float32(v)}}
			s.Position = s.Mix(positions)
			samples = append(samples, s)
		}
	}
	return samples
}

// Box returns the box of some points, leaving out a share of them on each side of each axis.
func Box(points []vec.Vec3, trim float32) (lo, hi vec.Vec3) {
	if trim == 0 && len(points) > 0 {
		lo, hi = points[0], points[0]
		for _, p := range points {
			lo, hi = lo.Min(p), hi.Max(p)
		}
		return lo, hi
	}
	const enough = 2000 // points, to find a share by
	values := make([]float32, min(len(points), enough))
	skip := int(trim * float32(len(values)))
	for axis := 0; axis < 3 && len(points) > 0; axis++ {
		for i := range values {
			values[i] = points[i*len(points)/len(values)][axis]
		}
		slices.Sort(values)
		lo[axis], hi[axis] = values[skip], values[len(values)-1-skip]
	}
	return lo, hi
}

// Mean returns the centre of some points, or zero if there are none.
func Mean(points []vec.Vec3) (mean vec.Vec3) {
	for i, p := range points {
		mean = mean.Lerp(p, 1/float32(i+1))
	}
	return mean
}
