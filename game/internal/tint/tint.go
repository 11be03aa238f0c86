// Package tint converts the colours of hair for the screen, and lays dyes along a slider.
package tint

import (
	"image/color"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// SRGB converts a linear colour for the screen.
func SRGB(linear vec.Vec3) (c vec.Vec3) {
	for i := range c {
		c[i] = f32.Pow(f32.Clamp(linear[i], 0, 1), 1/2.2)
	}
	return c
}

// NRGBA converts a linear colour to an opaque one for the screen.
func NRGBA(linear vec.Vec3) color.NRGBA {
	c := SRGB(linear).Mul(255)
	return color.NRGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255}
}

// undyed is the share of a dye's slider, at its start, that means none.
const undyed = 0.06

// Dye returns the dye at a place from 0 to 1 along a slider: none at first, and then round the hues from red.
func Dye(place float32) (dye vec.Vec3) {
	if place < undyed {
		return dye
	}
	hue := f32.Turn * 0.95 * (place - undyed) / (1 - undyed)
	for i := range dye {
		dye[i] = 0.53 + 0.47*f32.Cos(hue-f32.Turn*float32(i)/3)
		dye[i] *= dye[i]
	}
	return dye
}

// DyePlace returns the place along the slider of the hue of a dye.
func DyePlace(dye vec.Vec3) float32 {
	if dye == (vec.Vec3{}) {
		return 0
	}
	var x, y float32
	for i, square := range dye {
		x += f32.Sqrt(square) * f32.Cos(f32.Turn*float32(i)/3)
		y += f32.Sqrt(square) * f32.Sin(f32.Turn*float32(i)/3)
	}
	turns := f32.Atan2(y, x) / f32.Turn
	if turns < -0.02 {
		turns++
	}
	return undyed + (1-undyed)*f32.Clamp(turns/0.95, 0, 1)
}
