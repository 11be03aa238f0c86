package continuum

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// farthest bounds a position in m or a velocity in m/s that is taken seriously.
const farthest = 1e5

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func floor(x float32) float32 { return float32(math.Floor(float64(x))) }

// clamp limits x to a range, and gives lo for NaN.
func clamp(x, lo, hi float32) float32 {
	if x > hi {
		return hi
	}
	if x > lo {
		return x
	}
	return lo
}

// sane reports whether v is finite and small enough to square and sum.
func sane(v vec.Vec3) bool { return v.Dot(v) < farthest*farthest }

// chunks returns how many pieces of the given size cover n.
func chunks(n, size int) int { return (n + size - 1) / size }

// resize returns s with length n, reusing its memory if it can. The contents are undefined.
func resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n)
}
