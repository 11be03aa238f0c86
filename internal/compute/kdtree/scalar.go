package kdtree

import (
	"math"
	"slices"
)

// candidate is a point near a half of a leaf, from the middle of that half.
type candidate struct {
	x, y, z, square float32
}

// Each visits the slots of a leaf, each with a list of its own neighbours. That suits scalar code, which has no lanes
// to share a longer list among. The list is in rising order, may hold points that are just too far, and is good for
// that visit. It leaves out the slots from done, the start of a leaf, up to its own: the caller has seen those
// pairs from their other ends.
func (t *Tree) Each(worker, leaf, done int, visit func(slot int, near []int32)) {
	s, points := &t.scratch[worker], &t.Leaves[leaf]
	near, count := t.nearLeaves(s, leaf), min(Width, t.count-leaf*Width)
	before, _ := slices.BinarySearch(near, int32(min(done/Width, leaf)))
	from, _ := slices.BinarySearch(near, int32(leaf))
	s.candidates = resize(s.candidates, len(s.slots[0]))
	for first := 0; first < count; first += Half {
		box, end := t.Box(leaf, first/Half), min(first+Half, count)
		middle, farthest := box.Lo.Lerp(box.Hi, 0.5), float32(0)
		for lane := first; lane < end; lane++ {
			x, y, z := points.X[lane]-middle[0], points.Y[lane]-middle[1], points.Z[lane]-middle[2]
			farthest = max(farthest, x*x+y*y+z*z)
		}
		reach := float32(math.Sqrt(float64(farthest))) + t.radius
		rounding := 2e-6 * reach * reach
		slots := t.gather(s, near[:before], middle, reach*reach+rounding, 0)
		slots = t.gather(s, near[from:], middle, reach*reach+rounding, len(slots))
		skipped, _ := slices.BinarySearch(slots, int32(done))
		for lane := first; lane < end; lane++ {
			x, y, z := points.X[lane]-middle[0], points.Y[lane]-middle[1], points.Z[lane]-middle[2]
			p, slot := candidate{2 * x, 2 * y, 2 * z, t.radius*t.radius + rounding - x*x - y*y - z*z}, leaf*Width+lane
			own := skipped
			for own < len(slots) && int(slots[own]) < slot {
				own++
			}
			n := sift(s.slots[1], slots[:skipped], s.candidates, p)
			n += sift(s.slots[1][n:], slots[own:], s.candidates[own:], p)
			visit(slot, s.slots[1][:n])
		}
	}
}

// gather adds the points of some leaves that are in a ball to the first n candidates, and returns all their slots.
func (t *Tree) gather(s *scratch, leaves []int32, middle [3]float32, limit float32, n int) []int32 {
	slots := s.slots[0][:len(s.candidates)]
	candidates, mx, my, mz := s.candidates[:len(slots)], middle[0], middle[1], middle[2]
	for _, leaf := range leaves {
		points := &t.Leaves[leaf]
		for lane := range int32(Width) {
			x, y, z := points.X[lane]-mx, points.Y[lane]-my, points.Z[lane]-mz
			square, c := x*x+y*y+z*z, &candidates[n]
			c.x, c.y, c.z, c.square, slots[n] = x, y, z, square, leaf*Width+lane
			n += negative(square - limit)
		}
	}
	return below(slots[:n], t.count)
}

// sift keeps the slots of the candidates c that are within r of a point p. As |c − p|² is |c|² − 2 p · c + |p|²,
// it is given 2 p and r² − |p|². Inlined, its count would not stay in a register.
//
//go:noinline
func sift(into, slots []int32, candidates []candidate, p candidate) (n int) {
	candidates = candidates[:len(slots)]
	for i, slot := range slots {
		c := &candidates[i]
		into[n] = slot
		n += negative(c.square - p.square - c.x*p.x - (c.y*p.y + c.z*p.z))
	}
	return n
}

// negative returns 1 or 0, with no branch to mispredict.
func negative(x float32) int { return int(math.Float32bits(x) >> 31) }
