package render

import (
	"errors"
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// Camera says from where the world is seen. It is in world space and world units.
type Camera struct {
	Position vec.Vec3
	Target   vec.Vec3 // the point at the centre of the picture; shadows are sharpest around it
	Up       vec.Vec3 // the world's up; zero means +Y
	FOV      float32  // rad, from the top of the picture to its bottom; 0 makes the camera orthographic
	Height   float32  // world units from the top of an orthographic picture to its bottom
	Near     float32  // world units; nothing nearer is drawn. 0 means a fiftieth of the way to Target
	Mirrored bool     // swaps left and right, for a left-handed world
}

// Perspective returns a camera with a vertical field of view in radians.
func Perspective(position, target vec.Vec3, fov float32) Camera {
	return Camera{Position: position, Target: target, FOV: fov}
}

// Orthographic returns a camera without perspective whose picture is height world units tall.
func Orthographic(position, target vec.Vec3, height float32) Camera {
	return Camera{Position: position, Target: target, Height: height}
}

// Pixels returns the camera of a 2D game: world units are pixels, with X to the right, Y down and Z towards the
// viewer, and the world point (left, top) is the corner of a picture of the given size.
func Pixels(left, top float32, width, height int) Camera {
	centre := vec.Vec3{left + float32(width)/2, top + float32(height)/2, 0}
	return Camera{
		Position: centre.Add(vec.Vec3{0, 0, 4 * float32(max(width, height))}), Target: centre,
		Up: vec.Vec3{0, -1, 0}, Height: float32(height), Mirrored: true,
	}
}

// Project returns where a world point falls in a picture of the given size, in pixels from its top left corner,
// and its depth in world units. It reports false for a point that is nearer than Near, or behind the camera.
func (c Camera) Project(p vec.Vec3, width, height int) (x, y, depth float32, ok bool) {
	right, down, forward := c.axes()
	p = p.Sub(c.Position)
	depth = p.Dot(forward)
	if c.check() != nil || !(depth >= c.near()) {
		return 0, 0, depth, false
	}
	scale := c.focal(height)
	if c.FOV > 0 {
		scale /= depth
	}
	return float32(width)/2 + scale*p.Dot(right), float32(height)/2 + scale*p.Dot(down), depth, true
}

// Ray returns the world ray through a pixel of a picture of the given size, for picking. Its direction has unit length.
func (c Camera) Ray(x, y float32, width, height int) (origin, direction vec.Vec3) {
	right, down, forward := c.axes()
	if c.check() != nil || height <= 0 {
		return c.Position, forward
	}
	across := right.Mul(x - float32(width)/2).Add(down.Mul(y - float32(height)/2)).Mul(1 / c.focal(height))
	if c.FOV > 0 {
		return c.Position, forward.Add(across).Normalize()
	}
	return c.Position.Add(across), forward
}

func (c Camera) up() vec.Vec3 {
	if c.Up == (vec.Vec3{}) {
		return vec.Vec3{0, 1, 0}
	}
	return c.Up.Normalize()
}

// axes returns the world directions of the picture's X and Y and of depth.
func (c Camera) axes() (right, down, forward vec.Vec3) {
	forward = c.Target.Sub(c.Position).Normalize()
	right = forward.Cross(c.up())
	if right.Len() < 1e-6 {
		right = forward.Perpendicular()
	}
	right = right.Normalize()
	down = forward.Cross(right)
	if c.Mirrored {
		right = right.Mul(-1)
	}
	return right, down, forward
}

// focal returns the pixels that a world unit covers: at a depth of one unit, if the camera has perspective.
func (c Camera) focal(height int) float32 {
	if c.FOV > 0 {
		return float32(height) / 2 / float32(math.Tan(float64(c.FOV)/2))
	}
	return float32(height) / c.Height
}

func (c Camera) near() float32 {
	if c.Near > 0 {
		return c.Near
	}
	return c.Target.Sub(c.Position).Len() / 50
}

var (
	errCameraNotFinite = errors.New("render: Camera holds NaN or infinity")
	errCameraTarget    = errors.New("render: Camera.Target is at Camera.Position")
	errCameraFOV       = errors.New("render: Camera.FOV must be in radians, from 0 to under π")
	errCameraHeight    = errors.New("render: Camera needs a positive FOV, or a positive Height to be orthographic")
	errCameraNear      = errors.New("render: Camera.Near is negative")
)

func (c Camera) check() error {
	switch {
	case !c.Position.Finite() || !c.Target.Finite() || !c.Up.Finite() || !(vec.Vec3{c.FOV, c.Height, c.Near}).Finite():
		return errCameraNotFinite
	case c.Target.Sub(c.Position).Normalize() == vec.Vec3{}:
		return errCameraTarget
	case c.FOV < 0 || c.FOV >= math.Pi:
		return errCameraFOV
	case c.FOV == 0 && c.Height <= 0:
		return errCameraHeight
	case c.Near < 0:
		return errCameraNear
	}
	return nil
}

// setView fixes view space to the camera, for a picture with up to the given samples along each side of a pixel.
func (s *System) setView(samples int) {
	space, camera := &s.space, &s.Camera
	space.Origin, space.Metres = camera.Position, 1
	if units := s.environment.UnitsPerMetre; units > 0 {
		space.Metres = 1 / units
	}
	right, down, forward := camera.axes()
	space.Turn = vec.Ident4()
	for i := range 3 {
		space.Turn[4*i], space.Turn[4*i+1], space.Turn[4*i+2] = right[i]*space.Metres, down[i]*space.Metres, forward[i]*space.Metres
	}
	samples = min(samples, view.MaxSide/max(s.Width, s.Height))
	space.Picture.View = frame.View{
		Width: s.Width * samples, Height: s.Height * samples, Samples: samples, Perspective: camera.FOV > 0,
		Focal: camera.focal(s.Height * samples), Near: camera.near() * space.Metres,
	}
	if camera.FOV == 0 {
		space.Picture.Focal /= space.Metres
	}
}
