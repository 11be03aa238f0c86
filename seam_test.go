package tousle_test

import (
	"slices"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The head is lowered in a wind of 12 m/s. A point in a seam is in neither solid, so depth is taken from the free
// space, which is above y = floor, before z = −wall and, in a corner, before x = −wall.
func TestWindDoesNotDriveHairIntoASeam(t *testing.T) {
	const floor, wall = -0.11, 0.11
	slab := func(x0, x1, y0, y1, z0, z1 float32) components.Solid {
		lo, hi := vec.Vec3{x0, y0, z0}, vec.Vec3{x1, y1, z1}
		return tousle.Box(lo.Lerp(hi, 0.5), hi.Sub(lo).Mul(0.5))
	}
	ground, back := slab(-1, 1, -1, floor, -1, 1), slab(-1, 1, floor, 1, -1, -wall)
	side := slab(-1, -wall, floor, 1, -wall, 1)
	for name, c := range map[string]struct {
		solids []components.Solid
		corner bool
	}{
		"a wall on a floor":      {solids: []components.Solid{ground, back}},
		"a wall on a plane":      {solids: []components.Solid{back, tousle.Plane(vec.Vec3{0, floor, 0}, up)}},
		"a floor against a wall": {solids: []components.Solid{slab(-1, 1, -1, floor, -wall, 1), slab(-1, 1, -1, 1, -1, -wall)}},
		"a gap of a millimetre":  {solids: []components.Solid{ground, slab(-1, 1, floor+0.001, 1, -1, -wall)}},
		"bricks on tiles": {solids: []components.Solid{
			slab(-1, 0.03, -1, floor, -1, 1), slab(0.03, 1, -1, floor, -1, 1),
			slab(-1, -0.02, floor, -0.1, -1, -wall), slab(-0.02, 1, floor, -0.1, -1, -wall), slab(-1, 1, -0.1, 1, -1, -wall),
		}},
		"a corner of boxes":  {[]components.Solid{ground, back, side}, true},
		"a corner of planes": {[]components.Solid{tousle.Plane(vec.Vec3{0, floor, 0}, up), tousle.Plane(vec.Vec3{0, 0, -wall}, vec.Vec3{0, 0, 1}), tousle.Plane(vec.Vec3{-wall, 0, 0}, vec.Vec3{1, 0, 0})}, true},
	} {
		s := plainAir
		s.hair.Sag, s.hair.Guides = 1, 64
		r := newRig(t, s, vec.Translate3D(0.1, 0.3, 0.1))
		for _, solid := range c.solids {
			must(r.world.AddCollider(solid))
		}
		wind := vec.Vec3{0, -1.2, -1}
		if c.corner {
			wind[0] = -1
		}
		check(r.world.SetWind(wind.Normalize().Mul(12)))
		depth, nearest := float32(0), float32(1)
		for frame := range 90 {
			left := f32.Smooth(40, 0, float32(frame))
			r.frame(vec.Translate3D(0.1*left, 0.3*left, 0.1*left), step)
			for _, p := range must(r.hair.AppendPoints(nil)) {
				gaps := []float32{p[1] - floor, p[2] + wall, p[0] + wall}
				if !c.corner {
					gaps = gaps[:2]
				}
				depth, nearest = max(depth, -slices.Min(gaps)), min(nearest, slices.Max(gaps))
			}
		}
		atMost(t, name+": depth, m", float64(depth), 0.002)
		atMost(t, name+": nearest approach to the seam, m", float64(nearest), 0.002)
	}
}
