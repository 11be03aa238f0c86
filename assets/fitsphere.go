package assets

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	minScalpRoots  = 16   // fewer say nothing of the surface that they grow on
	maxScalpSpread = 0.18 // the standard deviation of the roots' distances from the centre, over their mean
	maxScalpLean   = 0.88 // roots with a longer mean direction cover too small a cap
	buriedShare    = 0.15 // of the roots, which may lie inside the fitted skull
)

// sphere is a sphere that roots lie on.
type sphere struct {
	centre vec.Vec3
	radius float32
	lean   vec.Vec3 // the mean direction from the centre to a root
}

// fitSphere returns the sphere nearest to the roots, and whether they cover enough of it, closely enough, to be a scalp.
func fitSphere(roots []vec.Vec3) (b sphere, isScalp bool) {
	n := float64(len(roots))
	var mean vec64.Vec
	for _, root := range roots {
		mean = mean.AddMul(wide(root), 1/n)
	}
	// |p|² = 2 p·c + k is linear in the centre c, and about the mean its normal equations are 3×3.
	var x, y, z, right vec64.Vec
	for _, root := range roots {
		p := wide(root).Sub(mean)
		x, y, z, right = x.AddMul(p, p.X), y.AddMul(p, p.Y), z.AddMul(p, p.Z), right.AddMul(p, p.Dot(p)/2)
	}
	det := x.Dot(y.Cross(z))
	if trace := x.X + y.Y + z.Z; len(roots) < minScalpRoots || !(det > 1e-6*trace*trace*trace) {
		return sphere{centre: mean.Vec3()}, false
	}
	centre := mean.AddMul(vec64.Vec{X: right.Dot(y.Cross(z)), Y: right.Dot(z.Cross(x)), Z: right.Dot(x.Cross(y))}, 1/det)
	var sum, squares float64
	for _, root := range roots {
		p := wide(root).Sub(centre)
		sum, squares = sum+p.Len()/n, squares+p.Dot(p)/n
		b.lean = b.lean.Add(p.Vec3().Normalize())
	}
	b.centre, b.radius, b.lean = centre.Vec3(), float32(sum), b.lean.Mul(float32(1/n))
	return b, squares-sum*sum < maxScalpSpread*maxScalpSpread*sum*sum && b.lean.Len() < maxScalpLean
}

// fitSkull returns where the standard skull's centre lies among upright roots, and the metres to their unit.
// The skull is made a little small, as a root that floats shows less than one that is buried.
func fitSkull(roots []vec.Vec3) (centre vec.Vec3, unit float32) {
	r := skullRadii()
	squeeze := vec.Scale3D(1/r[0], 1/r[1], 1/r[2])
	round := make([]vec.Vec3, len(roots))
	for i, root := range roots {
		round[i] = squeeze.Point(root)
	}
	b, _ := fitSphere(round)
	distances := make([]float64, len(round))
	for i, p := range round {
		distances[i] = float64(p.Sub(b.centre).Len())
	}
	return vec.Scale3D(r[0], r[1], r[2]).Point(b.centre), float32(1 / max(quantile(distances, buriedShare), 1e-6))
}
