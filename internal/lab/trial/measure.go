package trial

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/lab/bare"
)

// Speed returns that of the fastest end of a segment, in m/s.
func Speed(head components.Head) (fastest float64) {
	for _, motion := range head.Motions {
		fastest = max(fastest, float64(motion.Velocity.Len()))
	}
	return fastest
}

// Stretch returns the largest error in the length of a segment, relative to that length.
func Stretch(head components.Head) float64 { return (&bare.Trial{Head: head}).Stretch() }

// Depth returns how far the deepest end of a segment is inside the body, in metres.
func Depth(head components.Head) (deepest float64) {
	for _, pose := range head.Poses {
		for i := range head.Body.Solids {
			distance, _ := head.Body.Solids[i].Distance(pose.End)
			deepest = max(deepest, -float64(distance))
		}
	}
	return deepest
}

// Width returns the root mean square of the distances of the segments' ends from the vertical axis.
func Width(head components.Head) float64 {
	var sum float64
	for _, pose := range head.Poses {
		sum += float64(pose.End[0]*pose.End[0] + pose.End[2]*pose.End[2])
	}
	return math.Sqrt(sum / float64(len(head.Poses)))
}

// Loads returns the sum of the loads' forces, and the sum of their sizes.
func Loads(head components.Head) (net vec64.Vec, gross float64) {
	for i := range head.Loads {
		force := vec64.FromVec3(&head.Loads[i].Force)
		net, gross = net.Add(force), gross+force.Len()
	}
	return net, gross
}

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
