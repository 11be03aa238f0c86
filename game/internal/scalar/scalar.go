// Package scalar has the float32 functions that the demo's packages share.
package scalar

import "math"

// Turn is a full circle in radians.
const Turn = 2 * math.Pi

// Sin returns the sine of x.
func Sin(x float32) float32 { return float32(math.Sin(float64(x))) }

// Cos returns the cosine of x.
func Cos(x float32) float32 { return float32(math.Cos(float64(x))) }

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float32) float32 { return float32(math.Atan2(float64(y), float64(x))) }

// Hypot returns the length of (x, y).
func Hypot(x, y float32) float32 { return Sqrt(x*x + y*y) }

// Sqrt returns the square root of x.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Pow returns x to the power y.
func Pow(x, y float32) float32 { return float32(math.Pow(float64(x), float64(y))) }

// Log returns the natural logarithm of x.
func Log(x float32) float32 { return float32(math.Log(float64(x))) }

// Round returns the whole number nearest to x.
func Round(x float32) float32 { return float32(math.Round(float64(x))) }

// Abs returns the size of x.
func Abs(x float32) float32 { return max(x, -x) }

// Clamp returns the value from lo to hi that is nearest to x.
func Clamp(x, lo, hi float32) float32 { return max(lo, min(x, hi)) }

// Smooth rises from 0 at lo to 1 at hi, with no slope at either.
func Smooth(lo, hi, x float32) float32 {
	t := Clamp((x-lo)/(hi-lo), 0, 1)
	return t * t * (3 - 2*t)
}

// Ease returns the share of a gap that closes in dt seconds at a rate in 1/s, however that time is divided.
func Ease(rate, dt float32) float32 { return 1 - float32(math.Exp(-float64(rate*dt))) }

// Wrap returns the same angle between −π and π.
func Wrap(angle float32) float32 { return float32(math.Remainder(float64(angle), Turn)) }

// Noise returns a number from 0 to 1 that depends only on i.
func Noise(i int) float32 {
	h := uint32(i)*0x9e3779b9 + 0x7f4a7c15
	h = (h ^ h>>16) * 0x85ebca6b
	h = (h ^ h>>13) * 0xc2b2ae35
	return float32((h^h>>16)>>8) / (1 << 24)
}
