package state

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/track"
)

// Travel is the motion of a collider that does not ride on the head. A character's is kept in local space, and the
// world's in world space.
type Travel struct {
	Now, Before track.Pose
	Path        track.Path
	Shape       components.Shape // at its present size
	Stepped     bool             // Now has been set
	Settled     bool             // it is where the game put it, and was in the step before

	Hair engine.Entity // whose mesh sets the collider's Transform, if any
	Grip [3]int32      // the vertices of that mesh that it follows
}

// Collider is a collider as the game has set it, with its travel.
type Collider struct {
	*components.Collider
	*Travel
}

// Place returns the pose and the shape of the solid when m carries it.
func (c Collider) Place(m vec.Mat4) (track.Pose, components.Shape) {
	origin := track.PointOf(m.Col(3))
	m[12], m[13], m[14] = 0, 0, 0
	p := track.Decompose(m.Mul4(vec.Rigid(c.Solid.Position, c.Solid.Rotation)))
	p.Position = p.Position.Add(origin)

	shape := c.Solid.Shape
	if shape.Kind == components.FieldShape {
		return p.Pose, Resize(shape, p.Scale, p.Mirrored)
	}
	// Keep a sphere exactly round under a matrix that is only rounded.
	if s := p.Stretch; max(s[0], s[1], s[2]) < min(s[0], s[1], s[2])*1.0001 {
		return p.Pose, Resize(shape, p.Scale, false)
	}
	for axis, s := range p.Stretch {
		shape.Radii[axis] *= s
	}
	shape.HalfLength *= p.Stretch[1]
	return p.Pose, shape
}

// Resize returns a shape scaled, and with X flipped if mirrored is set.
func Resize(s components.Shape, scale float32, mirrored bool) components.Shape {
	s.Radii, s.HalfLength = s.Radii.Mul(scale), s.HalfLength*scale
	if mirrored && s.Kind == components.FieldShape { // the others are symmetric
		s.Radii[0] = -s.Radii[0]
	}
	return s
}
