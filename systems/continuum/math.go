package continuum

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// farthest bounds a position in m or a velocity in m/s that is taken seriously.
const farthest = 1e5

// sane reports whether v is finite and small enough to square and sum.
func sane(v vec.Vec3) bool { return v.Dot(v) < farthest*farthest }

// chunks returns how many pieces of the given size cover n.
func chunks(n, size int) int { return (n + size - 1) / size }

// chunk returns piece i of those.
func chunk(n, i, size int) (first, end int) { return i * size, min((i+1)*size, n) }

// resize returns s with length n, reusing its memory if it can. The contents are undefined.
func resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n)
}

// limit shortens v to at most a length, and gives zero if it is not finite.
func limit(v vec.Vec3, length float32) vec.Vec3 {
	switch square := v.Dot(v); {
	case square <= length*length:
		return v
	case square < math.MaxFloat32:
		return v.Mul(length / f32.Sqrt(square))
	case v.Finite():
		return v.Mul(1e-25).Normalize().Mul(length)
	default:
		return vec.Vec3{}
	}
}

// share returns the part of n things that is piece i of so many.
func share(n, i, pieces int) (first, end int) { return n * i / pieces, n * (i + 1) / pieces }

// spread makes rows count up from zero for as many of the lanes as there are things left, and returns that number.
func spread(rows *simd.Rows, left int) int {
	count := min(left, simd.Lanes)
	if rows[simd.Lanes-1] != int32(count-1) {
		rows.Spread(0, 1, count)
	}
	return count
}

// batch points b at one batch of n rows, and returns how many it has.
func batch(b *kernel.Batch, index, n int) int {
	b.First = index * simd.Lanes
	return spread(&b.Rows, n-b.First)
}

func total(values []float32) (sum float32) {
	for _, v := range values {
		sum += v
	}
	return sum
}
