// Package camera follows a character's head from a distance or from close by, and maps between screen and world.
package camera

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render"
)

// The range of the camera's distance from its target, in metres.
const (
	Nearest  = 0.45
	Farthest = 9
)

// fieldOfView is the angle from the bottom of the screen to its top, in radians.
const fieldOfView = 0.70

// mostLag is the furthest that the camera trails a jump or a fall, as a share of its distance.
const mostLag = 0.08

// Orbit is a camera that circles a target.
type Orbit struct {
	Yaw   float32 // rad about Y; at 0 the camera is on the target's +Z side
	Pitch float32 // rad above the target
	Far   float32 // m, the distance when following
	Near  float32 // m, the distance when close up
	Close bool

	target   vec.Vec3
	distance float32 // m, easing towards Far or Near; 0 before the first Follow
}

// Turn circles the target by angles in radians.
func (o *Orbit) Turn(yaw, pitch float32) {
	o.Yaw, o.Pitch = f32.Wrap(o.Yaw+yaw), f32.Clamp(o.Pitch+pitch, -0.5, 1.45)
}

// Zoom moves in by a number of wheel notches.
func (o *Orbit) Zoom(notches float32) {
	d := o.wanted()
	*d = f32.Clamp(*d*f32.Pow(0.88, f32.Clamp(notches, -4, 4)), Nearest, Farthest)
}

func (o *Orbit) wanted() *float32 {
	if o.Close {
		return &o.Near
	}
	return &o.Far
}

// Follow eases towards a head for dt seconds. The camera stops short of anything in its way: room says how far one
// can go from a point in a direction, up to a limit.
func (o *Orbit) Follow(head vec.Vec3, dt float32, room func(from, direction vec.Vec3, limit float32) float32) {
	wanted := *o.wanted()
	// From afar the view centres on the body, and from close by on the hair.
	aim := head.Sub(vec.Vec3{0, min(0.04+0.10*wanted+0.25*f32.Smooth(2, 4.5, wanted), head[1]/2, 0.7), 0})
	if o.distance == 0 {
		o.target, o.distance = aim, wanted
	}
	// The nearer the camera, the less it may lag if the head is to stay in view.
	lag := aim.Sub(o.target)
	level, upright := f32.Ease(6+14/o.distance, dt), f32.Ease(2+6/o.distance, dt)
	o.target = o.target.Add(vec.Vec3{lag[0] * level, lag[1] * upright, lag[2] * level})
	o.target[1] = f32.Clamp(o.target[1], aim[1]-mostLag*o.distance, aim[1]+mostLag*o.distance)
	free, rate := max(room(o.target, o.back(), wanted), Nearest), float32(3.5)
	if free < min(o.distance, wanted) {
		rate = 18
	}
	o.distance += (free - o.distance) * f32.Ease(rate, dt)
}

func (o *Orbit) back() vec.Vec3 {
	level := f32.Cos(o.Pitch)
	return vec.Vec3{f32.Sin(o.Yaw) * level, f32.Sin(o.Pitch), f32.Cos(o.Yaw) * level}
}

// Ground turns a stick's right and forward into a level direction in the world.
func (o *Orbit) Ground(stick [2]float32) vec.Vec3 {
	sin, cos := f32.Sin(o.Yaw), f32.Cos(o.Yaw)
	return vec.Vec3{stick[0]*cos - stick[1]*sin, 0, -stick[0]*sin - stick[1]*cos}
}

// View returns what the camera sees on a screen of a size in pixels.
func (o *Orbit) View(width, height int) View {
	c := render.Perspective(o.target.Add(o.back().Mul(o.distance)), o.target, fieldOfView)
	c.Near = 0.06
	return View{c, width, height}
}

// View is a camera on a screen.
type View struct {
	render.Camera
	Columns, Rows int // pixels
}

// Through returns the unit direction from the camera through a pixel.
func (v *View) Through(pixel [2]float32) vec.Vec3 {
	_, direction := v.Ray(pixel[0], pixel[1], v.Columns, v.Rows)
	return direction
}

// Projector is a [View] made ready to project many points.
type Projector struct {
	eye, right, down, forward vec.Vec3
	centre                    [2]float32
	focal                     float32 // pixels
}

// Projector returns the view's projection.
func (v *View) Projector() Projector {
	forward := v.Target.Sub(v.Position).Normalize()
	right := forward.Cross(vec.Vec3{0, 1, 0}).Normalize()
	centre := [2]float32{float32(v.Columns) / 2, float32(v.Rows) / 2}
	return Projector{v.Position, right, forward.Cross(right), forward, centre, centre[1] * f32.Cos(v.FOV/2) / f32.Sin(v.FOV/2)}
}

// Pixel returns where a point shows and how many metres ahead it is. The pixel means nothing unless that is positive.
func (p *Projector) Pixel(point vec.Vec3) (pixel [2]float32, depth float32) {
	d := point.Sub(p.eye)
	depth = d.Dot(p.forward)
	scale := p.PixelsPerMetre(depth)
	return [2]float32{p.centre[0] + scale*d.Dot(p.right), p.centre[1] + scale*d.Dot(p.down)}, depth
}

// PixelsPerMetre returns the scale of what is at a distance ahead.
func (p *Projector) PixelsPerMetre(depth float32) float32 { return p.focal / max(depth, 1e-3) }
