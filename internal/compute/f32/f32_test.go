package f32

import (
	"math"
	"testing"
)

func TestClampTurnsNaNIntoTheLowerBound(t *testing.T) {
	for x, want := range map[float32]float32{-3: -1, 0.5: 0.5, 7: 2, float32(math.Inf(1)): 2, float32(math.NaN()): -1} {
		if got := Clamp(x, -1, 2); got != want {
			t.Errorf("Clamp(%v, -1, 2) = %v, want %v", x, got, want)
		}
	}
}

func TestSmoothRunsEitherWay(t *testing.T) {
	for _, c := range [][4]float32{{1, 3, 0, 0}, {1, 3, 1.5, 0.15625}, {1, 3, 4, 1}, {3, 1, 1.5, 0.84375}, {3, 1, 4, 0}} {
		if got := Smooth(c[0], c[1], c[2]); got != c[3] {
			t.Errorf("Smooth(%v, %v, %v) = %v, want %v", c[0], c[1], c[2], got, c[3])
		}
	}
}
