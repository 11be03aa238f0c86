package frame

import (
	"image"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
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

// MostShades is the number of heads of hair whose shadow on nearby meshes is found at each sample.
const MostShades = 4

// Shade is the light that a head of hair lets through, on a grid whose Z axis runs with the key light. Beyond the last
// slab, that slab's shadow goes on for a while, and fades as the shadow maps take over.
type Shade struct {
	FromView  vec.Mat4
	Last      vec.Vec3        // a little short of the last cell
	Fade      float32         // the inverse of the cells that the shadow goes on for
	Bounds    image.Rectangle // the samples that it may change
	Row, Slab int             // the strides of Cells
	Cells     []ShadeCell
}

// ShadeCell holds shares of the key light and of the soft light.
type ShadeCell struct{ Sun, Open float32 }

// At returns the light at a point in view space. The back ends do the same.
func (s *Shade) At(p *vec.Vec3) ShadeCell {
	m := &s.FromView
	x := m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12]
	y := m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13]
	z := m[2]*p[0] + m[6]*p[1] + m[10]*p[2] + m[14]
	beyond := (z - s.Last[2]) * s.Fade
	if !(x > 0 && y > 0 && z > 0 && x < s.Last[0] && y < s.Last[1] && beyond < 1) {
		return ShadeCell{1, 1}
	}
	z = min(z, s.Last[2])
	return s.InSlab(x, y, int(z)).lerp(s.InSlab(x, y, int(z)+1), z-float32(int(z))).lerp(ShadeCell{1, 1}, f32.Smooth(0.5, 1, beyond))
}

// InSlab interpolates the cells of one slab, at a place from zero to Last.
func (s *Shade) InSlab(x, y float32, slab int) ShadeCell {
	cells, t := s.Cells[int(x)+int(y)*s.Row+slab*s.Slab:], x-float32(int(x))
	return cells[0].lerp(cells[1], t).lerp(cells[s.Row].lerp(cells[s.Row+1], t), y-float32(int(y)))
}

func (c ShadeCell) lerp(to ShadeCell, t float32) ShadeCell {
	return ShadeCell{c.Sun + t*(to.Sun-c.Sun), c.Open + t*(to.Open-c.Open)}
}

// ShadowBorder is the share of a map's side over which it fades into the next.
const ShadowBorder = 0.08

// Ray is what meshes do to the key light between two points on one of its rays.
type Ray struct {
	First, Last float32 // the shares of it that reach them
	Blocked     float32 // the share of the way at which the one gives way to the other, on the far side of a solid
}

// Follow returns the ray between two points, each given by its place in both maps.
func (s *Shadows) Follow(from, to *[2]vec.Vec3) Ray {
	light := func(at *[2]vec.Vec3) float32 {
		return s.light(at[0][0], at[0][1], at[0][2], at[1][0], at[1][1], at[1][2])
	}
	ray := Ray{First: 1, Last: light(to)}
	if ray.Last == 1 {
		return ray
	}
	ray.First = light(from)
	for i, at := range to {
		if s.weight(at[0], at[1], at[2]) <= 0 {
			continue
		}
		// These are the texels that cover filters.
		first, highest := (i*s.Size+int(at[1]-1.5))*s.Size+int(at[0]-1.5), at[2]
		for row := range 4 {
			for _, texel := range s.Texels[first+row*s.Size:][:4] {
				if height := float32(texel); height > highest && height <= from[i][2] {
					highest = height
				}
			}
		}
		ray.Blocked = f32.Clamp((from[i][2]-highest)/(from[i][2]-at[2]), 0, 1)
		break
	}
	return ray
}

// light returns the share of the key light that reaches a point, given by its place in each map.
func (s *Shadows) light(x, y, height, wideX, wideY, wideHeight float32) float32 {
	weight := s.weight(x, y, height)
	if weight >= 1 {
		return 1 - s.cover(0, x, y, height)
	}
	var cover float32
	if outer := s.weight(wideX, wideY, wideHeight); outer >= 1 {
		cover = s.cover(s.Size, wideX, wideY, wideHeight)
	} else if outer > 0 {
		cover = outer * s.cover(s.Size, wideX, wideY, wideHeight)
	}
	if weight > 0 {
		cover += weight * (s.cover(0, x, y, height) - cover)
	}
	return 1 - cover
}

// weight is positive inside a map, and 1 or more beyond its border.
func (s *Shadows) weight(x, y, height float32) float32 {
	half := float32(s.Size / 2)
	x, y = f32.Abs(x-half), f32.Abs(y-half)
	if !(x < half && y < half && height > 0) {
		return 0
	}
	if y > x {
		x = y
	}
	if x < half*(1-2*ShadowBorder)-3 {
		return 1
	}
	return (half - 3 - x) / (2 * ShadowBorder * half)
}

// cover filters the comparisons of 4 × 4 texels with a cubic B-spline. A row of four is compared in one word.
func (s *Shadows) cover(firstRow int, column, row, from float32) float32 {
	const ones, tops = 0x0001_0001_0001_0001, 0x8000_8000_8000_8000
	x, y := int(column*256)-384, int(row*256)-384
	height, texels := uint64(max(0, min(int(from)+1, MaxHeight)))*ones, s.Texels[(firstRow+y>>8)*s.Size+x>>8:]
	compare := func(i int) uint64 {
		t := (*[4]uint16)(texels[i*s.Size:])
		return ((uint64(t[0]) | uint64(t[1])<<16 | uint64(t[2])<<32 | uint64(t[3])<<48 | tops) - height) & tops >> 15
	}
	a, b, c, d := compare(0), compare(1), compare(2), compare(3)
	if a|b|c|d == 0 {
		return 0
	}
	if a&b&c&d == ones {
		return 1
	}
	down := spline(uint64(y & 255))
	columns := a*(down>>48) + b*(down>>32&255) + c*(down>>16&255) + d*(down&255)
	return float32(int(columns*spline(uint64(x&255))>>48)) / (255 * 255)
}

// spline returns the weights at t/256 in 16 bits each, the first highest. They sum to 255.
func spline(t uint64) uint64 {
	u := 256 - t
	first, last := u*u*u*85>>25, t*t*t*85>>25
	second := (4<<24 + 3*t*t*t - 6*256*t*t) * 85 >> 25
	return first<<48 | second<<32 | (255-first-second-last)<<16 | last
}

// Darken multiplies each lane of sun by [Shadows.Light] at its places. The lanes are neighbours on the screen.
// The filter is so smooth that those between two close ones need no look of their own.
func (s *Shadows) Darken(sun *simd.Wide, fine, wide *[3]simd.Wide) {
	const stride = 5
	light := func(i int) float32 {
		return s.light(fine[0][i], fine[1][i], fine[2][i], wide[0][i], wide[1][i], wide[2][i])
	}
	used := wide
	if half := float32(s.Size / 2); f32.Abs(fine[0][simd.Lanes/2]-half) < half && f32.Abs(fine[1][simd.Lanes/2]-half) < half {
		used = fine
	}
	before := light(0)
	// Close to the camera, a whole run lies within the filter's width.
	const last = simd.Lanes - 1
	if dx, dy := used[0][last]-used[0][0], used[1][last]-used[1][0]; dx*dx+dy*dy < 12 {
		if after := light(last); before == after || dx*dx+dy*dy < 1.5 {
			for i := 0; i < simd.Lanes && before+after < 2; i++ {
				sun[i] *= before + (after-before)*float32(i)*(1.0/last)
			}
			return
		}
	}
	sun[0] *= before
	for end := stride; end < simd.Lanes; end += stride {
		after := light(end)
		dx, dy := used[0][end]-used[0][end-stride], used[1][end]-used[1][end-stride]
		gap2 := dx*dx + dy*dy
		for i := end - stride + 1; i < end; i++ {
			switch {
			case gap2 < 1.5, gap2 < 12 && before == after:
				sun[i] *= before + (after-before)*float32(i-end+stride)*(1.0/stride)
			default:
				sun[i] *= light(i)
			}
		}
		sun[end], before = sun[end]*after, after
	}
}
