package track

import "github.com/tousle/tousle/engine/vec"

// Placement is a matrix taken apart: a flip of X if it is mirrored, then a stretch, a rotation and a translation.
type Placement struct {
	Pose
	Stretch  vec.Vec3 // along each axis
	Scale    float32  // the mean of those
	Mirrored bool
}

// Decompose takes an affine matrix apart. Shear is lost.
func Decompose(m vec.Mat4) Placement {
	s := vec.Vec3{m.Col(0).Len(), m.Col(1).Len(), m.Col(2).Len()}
	p := Placement{Pose: Pose{Position: PointOf(m.Col(3)), Rotation: m.Rotation()}, Stretch: s, Mirrored: m.Det() < 0}
	p.Scale = m.Scale()
	return p
}

// Local returns the pose of a head along the axes of its character's local space.
func (p *Placement) Local() Pose { return Reflect(p.Pose, p.Mirrored) }

// Reflect returns a pose as it looks with X flipped, if mirrored is set.
func Reflect(p Pose, mirrored bool) Pose {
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
