package frame

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/simd"
)

// MaxHeight is the largest value in a shadow map.
const MaxHeight = 1<<15 - 1

// Shadows are two square maps of the key light's shadows: a fine one around the camera's target and a wide one.
// A texel holds the height, towards the light, of the highest face that is turned away from it. Leaving out the
// lit faces keeps a surface from shadowing itself.
type Shadows struct {
	Size   int
	Texels []uint16 // the rows of the fine map, then those of the wide one
	Maps   [2]ShadowMap
}

// ShadowMap places a map.
type ShadowMap struct {
	FromView vec.Mat4 // view space to column, row and height
	Lift     float32  // m, how far from a surface its shadow is looked up
}

// ShadowBorder is the share of a map's side over which it fades into the next.
const ShadowBorder = 0.08

// Light returns the share of the key light that reaches a point, given by its place in each map.
func (s *Shadows) Light(fine, wide *vec.Vec3) float32 {
	weight := s.weight(fine)
	if weight >= 1 {
		return 1 - s.cover(0, fine)
	}
	var cover float32
	if outer := s.weight(wide); outer > 0 {
		cover = min(outer, 1) * s.cover(s.Size, wide)
	}
	if weight > 0 {
		cover += weight * (s.cover(0, fine) - cover)
	}
	return 1 - cover
}

// weight is positive inside a map, and 1 or more beyond its border.
func (s *Shadows) weight(at *vec.Vec3) float32 {
	const grain = 16
	size := float32(s.Size)
	if !(at[0] > 3 && at[1] > 3 && at[0] < size-3 && at[1] < size-3 && at[2] > 0) {
		return 0
	}
	x, y, end := int(at[0]*grain), int(at[1]*grain), s.Size*grain
	return float32(min(x, y, end-x, end-y)-3*grain) / (ShadowBorder * grain * size)
}

// cover filters the comparisons of 4 × 4 texels with a cubic B-spline. A row of four is compared in one word.
func (s *Shadows) cover(firstRow int, at *vec.Vec3) float32 {
	const ones, tops = 0x0001_0001_0001_0001, 0x8000_8000_8000_8000
	x, y := int((at[0]-1.5)*256), int((at[1]-1.5)*256)
	height := uint64(min(int(at[2])+1, MaxHeight)) * ones
	var above [4]uint64
	for i := range above {
		t := s.Texels[(firstRow+y>>8+i)*s.Size+x>>8:][:4]
		row := uint64(t[0]) | uint64(t[1])<<16 | uint64(t[2])<<32 | uint64(t[3])<<48
		above[i] = ((row | tops) - height) & tops >> 15
	}
	if above[0]|above[1]|above[2]|above[3] == 0 {
		return 0
	}
	if above[0]&above[1]&above[2]&above[3] == ones {
		return 1
	}
	down := spline(uint64(y & 255))
	columns := above[0]*(down>>48) + above[1]*(down>>32&255) + above[2]*(down>>16&255) + above[3]*(down&255)
	return float32(int(columns*spline(uint64(x&255))>>48)) / (255 * 255)
}

// spline returns the weights at t/256 in 16 bits each, the first highest. They sum to 255.
func spline(t uint64) uint64 {
	u := 256 - t
	first, last := u*u*u*85>>25, t*t*t*85>>25
	second := (4<<24 + 3*t*t*t - 6*256*t*t) * 85 >> 25
	return first<<48 | second<<32 | (255-first-second-last)<<16 | last
}

// Darken multiplies each lane of sun by [Shadows.Light] at its places.
func (s *Shadows) Darken(sun *simd.Wide, fine, wide *[3]simd.Wide) {
	for i := range sun {
		sun[i] *= s.Light(&vec.Vec3{fine[0][i], fine[1][i], fine[2][i]}, &vec.Vec3{wide[0][i], wide[1][i], wide[2][i]})
	}
}
