package transport

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// An explicit step cannot take a hard contact. So a soft skin over each plane bears the hair at rest, and a segment
// that is driven through it is turned back out.
const (
	skinDepth  = 0.1      // relative to the segment's length
	skinLoad   = 5 * 9.81 // m/s², the weight that presses a mass through the skin
	leastLever = 0.1      // the least sin² of the angle between a segment and a normal that it is turned along
	grip       = 0.3      // the most of its slip that friction takes from a mass in a substep
)

// skin returns the stiffness of the skin under a segment's end, in N/m.
func (s *segment) skin() float64 {
	return (s.mass*skinLoad/skinDepth + s.stiffness.X/s.length) / s.length
}

// near reports whether a segment's end may reach the skin of a plane in this step.
func (s *segment) near(c *components.Contact, duration float64) bool {
	for p := range c.Planes {
		normal := vec64.FromVec3(&c.Planes[p].Normal)
		height := normal.Dot(s.end) - float64(c.Planes[p].Offset) - larger(0, -duration*normal.Dot(s.velocity))
		if normal != (vec64.Vec{}) && height < 2*skinDepth*s.length {
			return true
		}
	}
	return false
}

// support returns the force of the skins on a segment's end, with sliding friction.
func (s *segment) support(c *components.Contact, h, duration float64) (force vec64.Vec) {
	thickness := skinDepth * s.length
	for p := range c.Planes {
		normal := vec64.FromVec3(&c.Planes[p].Normal)
		depth := float64(c.Planes[p].Offset) + thickness - normal.Dot(s.end)
		if depth <= 0 || normal == (vec64.Vec{}) {
			continue
		}
		push := s.skin() * min(depth, thickness)
		force = force.AddMul(normal, push)
		if p > 0 {
			continue
		}
		slip := s.velocity.AddMul(vec64.FromVec3(&c.Slide), -1/duration)
		drag := grip * s.mass / h
		across := slip.Dot(normal)
		force = force.AddMul(normal, -drag*across*min(depth/thickness, 1))
		slip = slip.AddMul(normal, -across)
		if speed, limit := slip.Len(), float64(c.Friction)*push; drag*speed > limit {
			drag = limit / speed
		}
		force = force.AddMul(slip, -drag)
	}
	return force
}

// keepOut turns a segment, whose start has the given position and velocity, out of the planes that its end is in,
// and takes away the spin that drives it in.
func (s *segment) keepOut(c *components.Contact, at, velocity vec64.Vec, duration float64) {
	for p := range c.Planes {
		normal := vec64.FromVec3(&c.Planes[p].Normal)
		depth := float64(c.Planes[p].Offset) - normal.Dot(at.AddMul(s.tangent, s.length))
		if depth <= 0 {
			continue
		}
		axis := s.tangent.Cross(normal)
		lever := larger(axis.Dot(axis), leastLever) * s.length
		turn := axis.Mul(depth / lever)
		if size := turn.Len(); size > largestTurn {
			turn = turn.Mul(largestTurn / size)
		}
		s.rotation = s.rotation.Turn(turn)
		s.tangent = s.rotation.Tangent()

		approach := -normal.Dot(velocity) - s.length*s.spin.Dot(axis)
		if p == 0 {
			approach += normal.Dot(vec64.FromVec3(&c.Slide)) / duration
		}
		// Spinning it outwards, to undo the motion of the segments before it, would feed the strand energy.
		if approach = min(approach, -s.length*s.spin.Dot(axis)); approach > 0 {
			s.spin = s.spin.AddMul(axis, approach/lever)
		}
	}
}
