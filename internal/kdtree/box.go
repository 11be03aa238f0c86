package kdtree

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/kdtree/internal/kernel"
	"github.com/tousle/tousle/internal/simd"
)

// Leaf holds the positions of Width points, which must be finite.
type Leaf = kernel.Points

// Box is an axis-aligned box.
type Box struct{ Lo, Hi vec.Vec3 }

func boxAt(n *kernel.Boxes, lane int) Box { return Box{n.Lo.At(lane), n.Hi.At(lane)} }

func setBox(n *kernel.Boxes, lane int, b Box) {
	n.Lo.Set(lane, b.Lo[0], b.Lo[1], b.Lo[2])
	n.Hi.Set(lane, b.Hi[0], b.Hi[1], b.Hi[2])
}

func bounds(n *kernel.Boxes) (b Box) {
	b.Lo[0], _ = span(&n.Lo.X)
	b.Lo[1], _ = span(&n.Lo.Y)
	b.Lo[2], _ = span(&n.Lo.Z)
	_, b.Hi[0] = span(&n.Hi.X)
	_, b.Hi[1] = span(&n.Hi.Y)
	_, b.Hi[2] = span(&n.Hi.Z)
	return b
}

// nothing returns a box that is far from every other, and adds nothing to a union.
func nothing() Box {
	const far = 1e18
	return Box{vec.Vec3{far, far, far}, vec.Vec3{-far, -far, -far}}
}

func (b Box) union(c Box) Box { return Box{b.Lo.Min(c.Lo), b.Hi.Max(c.Hi)} }

func (b Box) holds(c *Box) bool {
	return b.Lo[0] <= c.Lo[0] && b.Lo[1] <= c.Lo[1] && b.Lo[2] <= c.Lo[2] &&
		b.Hi[0] >= c.Hi[0] && b.Hi[1] >= c.Hi[1] && b.Hi[2] >= c.Hi[2]
}

// span returns the least and the greatest of the values. It compares them as integers, which needs no branch.
func span(values *simd.Wide) (lo, hi float32) {
	flip := func(bits int32) int32 { return bits ^ bits>>31&math.MaxInt32 }
	least, most := int32(math.MaxInt32), int32(math.MinInt32)
	for _, v := range values {
		key := flip(int32(math.Float32bits(v)))
		least, most = min(least, key), max(most, key)
	}
	return math.Float32frombits(uint32(flip(least))), math.Float32frombits(uint32(flip(most)))
}

// blocks returns how many runs of Width cover n.
func blocks(n int) int { return (n + Width - 1) / Width }

// resize returns s with length n, reusing its memory if it can. The contents are undefined.
func resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n)
}
