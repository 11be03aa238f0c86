package f32

import "math"

// Turn is a full circle in radians.
const Turn = 2 * math.Pi

// Wrap returns the same angle between −π and π.
func Wrap(angle float32) float32 { return float32(math.Remainder(float64(angle), Turn)) }

// Ease returns the share of a gap that closes in dt seconds at a rate in 1/s, however that time is divided.
func Ease(rate, dt float32) float32 { return 1 - Exp(-rate*dt) }
