package state

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/track"
)

// Placement is a matrix taken apart: a flip of X if it is mirrored, then a stretch, a rotation and a translation.
type Placement struct {
	track.Pose
	Stretch  vec.Vec3 // along each axis
	Scale    float32  // the mean of those
	Mirrored bool
}

// Decompose takes an affine matrix apart. Shear is lost.
func Decompose(m vec.Mat4) Placement {
	s := vec.Vec3{m.Col(0).Len(), m.Col(1).Len(), m.Col(2).Len()}
	p := Placement{Pose: track.Pose{Position: track.PointOf(m.Col(3)), Rotation: m.Rotation()}, Stretch: s, Mirrored: m.Det() < 0}
	p.Scale = float32(math.Cbrt(float64(s[0]) * float64(s[1]) * float64(s[2])))
	// The rounding of a pure rotation is not a change of size.
	if math.Abs(float64(p.Scale)-1) < 1e-6 {
		p.Scale = 1
	}
	return p
}

// Local returns the pose of a head along the axes of its character's local space.
func (p *Placement) Local() track.Pose { return Reflect(p.Pose, p.Mirrored) }

// Reflect returns a pose as it looks with X flipped, if mirrored is set.
func Reflect(p track.Pose, mirrored bool) track.Pose {
	if mirrored {
		p.Position[0], p.Rotation.V[1], p.Rotation.V[2] = -p.Position[0], -p.Rotation.V[1], -p.Rotation.V[2]
	}
	return p
}

// Relative returns the matrix m as seen from the space of the matrix frame. The translations are subtracted first,
// so that two things which are far from the origin keep their distance from each other.
func Relative(frame, m vec.Mat4) vec.Mat4 {
	for i := 12; i < 15; i++ {
		frame[i], m[i] = 0, m[i]-frame[i]
	}
	return frame.Inv().Mul4(m)
}

// Mount says what carries a [Collider].
type Mount uint8

// The mounts.
const (
	OnHead Mount = iota
	OnBone
	OnTransform
	OnBody // it moves with the head but does not turn
)

// Collider is a collider as the game has set it.
type Collider struct {
	Solid     components.Solid // in the space of its mount
	Character engine.Entity    // zero if it belongs to the world
	Mount     Mount
	Bone      int
	Transform vec.Mat4
	Hair      engine.Entity // whose mesh sets Transform, if any
	Grip      [3]int32      // the vertices of that mesh that it follows

	// The rest is for a collider that does not ride on the head. A character's is kept in local space,
	// the world's in world space.
	Now, Before track.Pose
	Path        track.Path
	Shape       components.Shape // at its present size
	Stepped     bool             // Now has been set
	Settled     bool             // it is where the game put it, and was in the step before
}

// Place returns the pose and the shape of the solid when m carries it.
func (c *Collider) Place(m vec.Mat4) (track.Pose, components.Shape) {
	origin := track.PointOf(m.Col(3))
	m[12], m[13], m[14] = 0, 0, 0
	p := Decompose(m.Mul4(vec.Rigid(c.Solid.Position, c.Solid.Rotation)))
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

// Mounting returns the matrix that carries a collider of the character, as last set.
func (c *Collider) Mounting(character *Character) vec.Mat4 {
	switch {
	case c.Mount == OnTransform:
		return c.Transform
	case c.Mount == OnBone && uint(c.Bone) < uint(len(character.Bones)):
		return character.Bones[c.Bone]
	case c.Mount == OnBody:
		p := Decompose(character.Head)
		m := vec.Scale3D(p.Scale, p.Scale, p.Scale)
		if p.Mirrored {
			m[0] = -m[0]
		}
		copy(m[12:], character.Head[12:])
		return m
	default:
		return character.Head
	}
}
