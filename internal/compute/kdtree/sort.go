package kdtree

import (
	"math/bits"

	"github.com/tousle/tousle/engine"
)

// A key packs a point's three coordinates, coarsely, above its index. So keys differ even where points do not.
const (
	axisBits  = 13
	indexBits = 64 - 3*axisBits
	axisMax   = 1<<axisBits - 1
)

// sorter splits the points at medians until the parts are halves of leaves.
type sorter struct {
	keys   []uint64
	bounds Box
	parts  [8][2]int // ranges of keys that the workers split further
	width  int       // how many of them there are so far
	whole  bool      // split the parts to the end, not just once
}

func (t *Tree) sort(workers *engine.Workers, bounds Box) {
	t.Sorts++
	s := &t.sorter
	s.bounds, s.parts, s.whole = bounds, [8][2]int{{0, t.count}}, false
	workers.Run(len(t.groups), t.packJob)
	for n := 1; n < len(s.parts); n *= 2 {
		s.width = n
		workers.Run(n, t.sortJob)
	}
	s.whole = true
	workers.Run(len(s.parts), t.sortJob)
}

func (t *Tree) pack(_, index int) {
	lo, size := t.sorter.bounds.Lo, t.sorter.bounds.Hi.Sub(t.sorter.bounds.Lo)
	scale := axisMax / max(size[0], size[1], size[2], 1e-20)
	for slot := index * Width * Width; slot < min((index+1)*Width*Width, t.count); slot++ {
		l, lane := &t.Leaves[slot/Width], slot&(Width-1)
		x, y, z := int32((l.X[lane]-lo[0])*scale), int32((l.Y[lane]-lo[1])*scale), int32((l.Z[lane]-lo[2])*scale)
		cell := uint64(x&axisMax)<<(2*axisBits) | uint64(y&axisMax)<<axisBits | uint64(z&axisMax)
		t.sorter.keys[slot] = cell<<indexBits | uint64(t.order.Points[slot])
	}
}

func (t *Tree) sortPart(_, index int) {
	s := &t.sorter
	first, end := s.parts[index][0], s.parts[index][1]
	if !s.whole {
		middle := first + split(s.keys[first:end])
		s.parts[index], s.parts[index+s.width] = [2]int{first, middle}, [2]int{middle, end}
		return
	}
	splitAll(s.keys[first:end])
	for slot := first; slot < end; slot++ {
		t.order.Points[slot] = int32(s.keys[slot] & (MaxPoints - 1))
	}
}

func splitAll(keys []uint64) {
	for len(keys) > Half {
		middle := split(keys)
		splitAll(keys[:middle])
		keys = keys[middle:]
	}
}

// split parts the keys across their longest axis and returns where: near the middle, at the edge of a node.
func split(keys []uint64) int {
	if len(keys) <= Half {
		return len(keys)
	}
	unit := Half
	for next := Width; next < len(keys); next *= Width {
		unit = next
	}
	middle := (len(keys) + unit - 1) / unit / 2 * unit
	selectAt(keys, middle, axisBits*longestAxis(keys))
	return middle
}

// longestAxis judges by a sample of the keys.
func longestAxis(keys []uint64) uint {
	var x0, y0, z0, x1, y1, z1 uint64 = axisMax, axisMax, axisMax, 0, 0, 0
	for i, step := 0, len(keys)/32|1; i < len(keys); i += step {
		cell := keys[i] >> indexBits
		x, y, z := cell>>(2*axisBits), cell>>axisBits&axisMax, cell&axisMax
		x0, y0, z0, x1, y1, z1 = min(x0, x), min(y0, y), min(z0, z), max(x1, x), max(y1, y), max(z1, z)
	}
	switch x, y, z := x1-x0, y1-y0, z1-z0; {
	case x >= y && x >= z:
		return 0
	case y >= z:
		return 1
	default:
		return 2
	}
}

// selectAt moves the k least keys to the front, comparing them shifted left.
func selectAt(keys []uint64, k int, shift uint) {
	shift &= 63
	for random := uint32(len(keys)); k > 0 && k < len(keys); {
		// The pivot is the middle one of three, picked so that no order of the keys is always slow.
		var three [3]uint64
		for i := range three {
			random = random*1664525 + 1013904223
			three[i] = keys[uint64(random)*uint64(len(keys))>>32] << shift
		}
		pivot := max(min(three[0], three[1]), min(max(three[0], three[1]), three[2]))
		if less := partition(keys, pivot, shift); less < k {
			keys, k = keys[less:], k-less
		} else {
			keys = keys[:less]
		}
	}
}

// partition moves the keys up to the pivot to the front, and counts them. It marks the misplaced keys of a block
// at each end, and swaps them in pairs.
func partition(keys []uint64, pivot uint64, shift uint) int {
	const block = 64
	lo, hi := 0, len(keys)
	var left, right uint64
	for hi-lo >= 2*block {
		a, b := (*[block]uint64)(keys[lo:]), (*[block]uint64)(keys[hi-block:])
		if left == 0 {
			left = above(a, pivot, shift)
		}
		if right == 0 {
			right = ^above(b, pivot, shift)
		}
		for ; left != 0 && right != 0; left, right = left&(left-1), right&(right-1) {
			i, j := bits.TrailingZeros64(left)&(block-1), bits.TrailingZeros64(right)&(block-1)
			a[i], b[j] = b[j], a[i]
		}
		if left == 0 {
			lo += block
		}
		if right == 0 {
			hi -= block
		}
	}
	return lo + partitionFew(keys[lo:hi], pivot, shift)
}

// above returns a bit for each key that is above the pivot.
func above(keys *[64]uint64, pivot uint64, shift uint) (mask uint64) {
	for i := len(keys) - 1; i >= 0; i -= 2 {
		_, high := bits.Sub64(pivot, keys[i]<<(shift&63), 0)
		mask, _ = bits.Add64(mask, mask, high)
		_, low := bits.Sub64(pivot, keys[i-1]<<(shift&63), 0)
		mask, _ = bits.Add64(mask, mask, low)
	}
	return mask
}

// partitionFew is partition for a short run, with no branch to mispredict.
func partitionFew(keys []uint64, pivot uint64, shift uint) int {
	less := 0
	for i, key := range keys {
		keys[i], keys[less] = keys[less], key
		step := 0
		if key<<(shift&63) <= pivot {
			step = 1
		}
		less += step
	}
	return less
}
