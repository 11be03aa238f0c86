package kdtree

import (
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/kdtree/internal/kernel"
)

// Leaf holds the positions of Width points, which must be finite.
type Leaf = kernel.Points

// Box is an axis-aligned box.
type Box = kernel.Box

func boxAt(to *Box, n *kernel.Boxes, lane int) {
	to.Lo[0], to.Lo[1], to.Lo[2] = n.Lo.X[lane], n.Lo.Y[lane], n.Lo.Z[lane]
	to.Hi[0], to.Hi[1], to.Hi[2] = n.Hi.X[lane], n.Hi.Y[lane], n.Hi.Z[lane]
}

func setBox(n *kernel.Boxes, lane int, b Box) {
	n.Lo.Set(lane, b.Lo[0], b.Lo[1], b.Lo[2])
	n.Hi.Set(lane, b.Hi[0], b.Hi[1], b.Hi[2])
}

func bounds(n *kernel.Boxes) Box {
	return Box{
		Lo: vec.Vec3{slices.Min(n.Lo.X[:]), slices.Min(n.Lo.Y[:]), slices.Min(n.Lo.Z[:])},
		Hi: vec.Vec3{slices.Max(n.Hi.X[:]), slices.Max(n.Hi.Y[:]), slices.Max(n.Hi.Z[:])},
	}
}

// nothing returns a box that is far from every other, and adds nothing to a union.
func nothing() Box {
	const far = 1e18
	return Box{Lo: vec.Vec3{far, far, far}, Hi: vec.Vec3{-far, -far, -far}}
}

func union(a, b Box) Box { return Box{Lo: a.Lo.Min(b.Lo), Hi: a.Hi.Max(b.Hi)} }

// blocks returns how many runs of Width cover n.
func blocks(n int) int { return (n + Width - 1) / Width }

// resize returns s with length n, reusing its memory if it can. The contents are undefined.
func resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n)
}
