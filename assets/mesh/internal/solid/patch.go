package solid

import (
	"math"

	"github.com/tousle/tousle/engine/vec/vec64"
)

// Patch is the triangles that can be nearest to the points of a small ball. Many queries in one ball cost less
// through a patch than through the tree.
type Patch struct {
	tree      *tree
	triangles [32]*triangle
	count     int // above len(triangles) if they did not fit
	hint      int
}

// Gather makes the patch serve the points within radius of centre. The surface is at most bound from any of them.
func (s *Solid) Gather(patch *Patch, centre vec64.Vec, radius, bound float64) {
	t, reach := s.skin, (radius+bound)*(radius+bound)
	patch.tree, patch.count = t, 0
	var waiting [34]int32
	for depth := 1; depth > 0; {
		depth--
		n := &t.nodes[waiting[depth]]
		if n.distance(centre) >= reach {
			continue
		}
		if n.count == 0 {
			waiting[depth], waiting[depth+1], depth = n.first, n.first+1, depth+2
		}
		for i := range n.count {
			if f := &t.triangles[n.first+i]; f.closer(centre, reach) < reach {
				if patch.count++; patch.count > len(patch.triangles) {
					return
				}
				patch.triangles[patch.count-1] = f
			}
		}
	}
}

// Distance returns the unsigned distance to the surface from a point of the ball.
func (patch *Patch) Distance(p vec64.Vec) float64 {
	if patch.count == 0 || patch.count > len(patch.triangles) {
		return math.Sqrt(patch.tree.nearest(p, &patch.hint))
	}
	best := 1e300
	for _, t := range patch.triangles[:patch.count] {
		if d := t.closer(p, best); d < best {
			best = d
		}
	}
	return math.Sqrt(best)
}
