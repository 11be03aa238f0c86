// Package f32 has the float32 functions that package math lacks.
package f32

import "math"

// Abs returns the size of x.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// Sqrt returns the square root of x.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Floor returns the greatest whole number that is at most x.
func Floor(x float32) float32 { return float32(math.Floor(float64(x))) }

// Round returns the whole number nearest to x.
func Round(x float32) float32 { return float32(math.Round(float64(x))) }

// Sin returns the sine of x.
func Sin(x float32) float32 { return float32(math.Sin(float64(x))) }

// Cos returns the cosine of x.
func Cos(x float32) float32 { return float32(math.Cos(float64(x))) }

// Sincos returns the sine and the cosine of x.
func Sincos(x float32) (sin, cos float32) {
	s, c := math.Sincos(float64(x))
	return float32(s), float32(c)
}

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float32) float32 { return float32(math.Atan2(float64(y), float64(x))) }

// Hypot returns the length of (x, y).
func Hypot(x, y float32) float32 { return Sqrt(x*x + y*y) }

// Pow returns x to the power y.
func Pow(x, y float32) float32 { return float32(math.Pow(float64(x), float64(y))) }

// Exp returns e to the power x.
func Exp(x float32) float32 { return float32(math.Exp(float64(x))) }

// Log returns the natural logarithm of x.
func Log(x float32) float32 { return float32(math.Log(float64(x))) }

// Clamp returns the value from lo to hi that is nearest to x, and lo for NaN.
func Clamp(x, lo, hi float32) float32 {
	if x > hi {
		return hi
	}
	if x > lo {
		return x
	}
	return lo
}

// Lesser is min without the care for NaN, which is most of its cost. If either is NaN, it returns b.
func Lesser[T float32 | float64](a, b T) T {
	if a < b {
		return a
	}
	return b
}

// Greater is the same for max.
func Greater[T float32 | float64](a, b T) T {
	if a > b {
		return a
	}
	return b
}

// Lerp returns a where t is 0 and b where it is 1.
func Lerp(a, b, t float32) float32 { return a + (b-a)*t }

// Smooth is the smoothstep function: it goes from 0 where x is from to 1 where x is to, with no slope at either.
func Smooth(from, to, x float32) float32 {
	t := Clamp((x-from)/(to-from), 0, 1)
	return t * t * (3 - 2*t)
}

// Factor reads a multiplier that is 1 if it is unset, which is zero, and 0 if it is negative or no number.
func Factor(x float32) float32 {
	if x == 0 {
		return 1
	}
	return Clamp(x, 0, 100)
}
