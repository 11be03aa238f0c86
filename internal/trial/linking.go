package trial

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// Polyline returns the root of a strand and the end of each of its segments.
func Polyline(head components.Head, strand int) []vec64.Vec {
	points, n := []vec64.Vec{vec64.FromVec3(&head.Roots[strand].Position)}, head.Hair.PerStrand
	for i := strand * n; i < (strand+1)*n; i++ {
		points = append(points, vec64.FromVec3(&head.Poses[i].End))
	}
	return points
}

// Linking returns Gauss's linking integral of two polylines: the number of turns that they take round each other.
// It changes smoothly as they move, but jumps by one when they pass through each other. For a polyline with itself
// it is the writhe, which jumps by two.
func Linking(a, b []vec64.Vec) (turns float64) {
	for i := range len(a) - 1 {
		for j := range len(b) - 1 {
			if &a[0] == &b[0] && i-j < 2 && j-i < 2 {
				continue
			}
			p, q, r, s := b[j].Sub(a[i]), b[j+1].Sub(a[i]), b[j+1].Sub(a[i+1]), b[j].Sub(a[i+1])
			turns += solidAngle(p, q, r) + solidAngle(r, s, p)
		}
	}
	return turns / (4 * math.Pi)
}

// solidAngle returns the signed one of a triangle, seen from the origin.
func solidAngle(a, b, c vec64.Vec) float64 {
	la, lb, lc := a.Len(), b.Len(), c.Len()
	return 2 * math.Atan2(a.Dot(b.Cross(c)), la*lb*lc+a.Dot(b)*lc+b.Dot(c)*la+c.Dot(a)*lb)
}
