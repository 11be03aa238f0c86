package wisps

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
)

// These bound the work and the memory of hair that is piled up.
const (
	batchSize      = 128  // capsules
	pairsEach      = 16   // the pairs that a batch has room for, for each of its capsules
	mostCandidates = 1024 // balls that a capsule is tested against in each row of cells
)

// A search finds the pairs of capsules that overlap. Each batch of capsules has a list of its own, so the pairs come
// in the same order for any number of workers.
type search struct {
	head               *components.Head
	self               bool
	swell              float64 // multiplies the inner radii
	repulsion, damping float64

	batches [][]pair
	pairs   []pair
}

func (s *search) prepare(head *components.Head, capsules int) {
	const room = batchSize * pairsEach
	n := (capsules + batchSize - 1) / batchSize
	s.head, s.pairs, s.batches = head, slices.Grow(s.pairs[:0], n*room), slices.Grow(s.batches[:0], n)
	for i := range n {
		s.batches = append(s.batches, s.pairs[i*room:i*room:(i+1)*room])
	}
}

// find lists the pairs of a batch of capsules with those that come later in the index.
func (s *search) find(x *index, batch int) {
	pairs, end := s.batches[batch], min((batch+1)*batchSize, len(x.capsules))
	var near [mostCandidates]int32
	for i := batch * batchSize; i < end; i++ {
		a := &x.capsules[i]
		// What earlier capsules left over is free, but each later one keeps half of its share.
		room := cap(pairs) - (end-1-i)*pairsEach/2
		perLength2 := 1 / (a.half.Dot(a.half) + tiny)
		for dz := 0; dz <= cellReach; dz++ {
			for dy := -min(dz, 1) * cellReach; dy <= cellReach; dy++ {
				cell := int(a.cell) + dy*x.y + dz*x.z
				first, last := max(int(x.starts[cell-cellReach]), i+1), int(x.starts[cell+cellReach+1])
				if first >= last || len(pairs) >= room {
					continue
				}
				for _, k := range near[:sift(&x.balls[i], x.balls[first:min(last, first+mostCandidates)], &near)] {
					b := &x.capsules[first+int(k)]
					if apart(a, b, perLength2) || len(pairs) >= room {
						continue
					}
					if pairs = pairs[:len(pairs)+1]; !s.meet(a, b, &pairs[len(pairs)-1]) {
						pairs = pairs[:len(pairs)-1]
					}
				}
			}
		}
	}
	s.batches[batch] = pairs
}

// sift lists the balls that overlap a, without a branch that the processor would have to guess.
func sift(a *ball, balls []ball, near *[mostCandidates]int32) (count int) {
	ax, ay, az, radius := a.x, a.y, a.z, a.radius
	for k := range balls {
		b := &balls[k]
		x, y, z, r := b.x-ax, b.y-ay, b.z-az, b.radius+radius
		near[count%mostCandidates] = int32(k)
		if x*x+y*y+z*z < r*r {
			count++
		}
	}
	return count
}

// apart reports whether the direction from a's line to b's middle separates their outer spheres. It is far cheaper
// than their distance, and rules out most neighbours, as they run side by side.
func apart(a, b *capsule, perLength2 float64) bool {
	across := b.middle.Sub(a.middle)
	across = across.AddMul(a.half, -across.Dot(a.half)*perLength2)
	size, lean, reach := across.Dot(across), across.Dot(b.half), a.outer+b.outer
	gap := size - math.Abs(lean)
	return gap*math.Abs(gap) > reach*reach*size
}
