// Package view holds what the passes of the renderer's front end share: the space that a frame is prepared in,
// the bounds that its points are clipped to, and the heads of hair that it shows.
package view

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

// MaxSide is the longest side of a picture, in pixels, and also the longest that is sampled more than once a pixel,
// in samples.
const MaxSide = 8192

// Space relates the world to the view space of package frame.
type Space struct {
	Picture   *frame.Picture
	Origin    vec.Vec3    // the camera's position
	Turn      vec.Mat4    // from world units and axes to view space
	Metres    float32     // in a world unit
	LightAxes [3]vec.Vec3 // in view space but fixed to the world; the third runs with the key light
}

// ToView returns a transform to world space followed by that to view space. It takes the camera's position away
// first, so that nothing trembles far from the world's origin.
func (s *Space) ToView(m vec.Mat4) vec.Mat4 {
	m[12], m[13], m[14] = m[12]-s.Origin[0], m[13]-s.Origin[1], m[14]-s.Origin[2]
	return s.Turn.Mul4(m)
}

// Point takes a world point to view space.
func (s *Space) Point(p vec.Vec3) vec.Vec3 { return s.Turn.Direction(p.Sub(s.Origin)) }

// Guard is how far from the centre of the screen a vertex may be, in samples.
const Guard = MaxSide

// Bounds is the number of planes that [Inside] knows.
const Bounds = 5

// Inside returns a number that is linear in p, and positive on the inner side of the near plane or of a side of
// the guard band.
func Inside(v *frame.View, bound int, p vec.Vec3) float32 {
	if bound == 0 {
		return p[2] - v.Near
	}
	reach := Guard / v.Focal
	if v.Perspective {
		reach *= p[2]
	}
	return reach + p[(bound-1)/2]*float32(bound%2*2-1)
}

// OnScreen projects a point that was clipped, and keeps rounding from taking it far outside the guard band.
func OnScreen(v *frame.View, p vec.Vec3) raster.Point {
	x, y := v.Project(p)
	return raster.Point{X: f32.Clamp(x, -2*Guard, 2*Guard), Y: f32.Clamp(y, -2*Guard, 2*Guard)}
}
