package styles

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The radii of the standard skull, in metres.
const skullX, skullY, skullZ = 0.080, 0.095, 0.095

// Bust returns the colliders that the styles are draped over, in head space. In order they are the skull and the
// face, which turn with the head; the neck; the chest; the left (+X) and right shoulders; and the left and right
// upper arms. Each is an ellipsoid or a capsule.
func Bust() []components.Solid {
	return []components.Solid{
		ellipsoid(vec.Vec3{}, vec.Vec3{skullX, skullY, skullZ}),
		ellipsoid(vec.Vec3{0, -0.052, 0.032}, vec.Vec3{0.066, 0.076, 0.066}),
		capsule(vec.Vec3{0, -0.060, -0.010}, vec.Vec3{0, -0.188, -0.022}, 0.039),
		ellipsoid(vec.Vec3{0, -0.328, -0.004}, vec.Vec3{0.126, 0.175, 0.104}),
		capsule(vec.Vec3{0.015, -0.194, -0.025}, vec.Vec3{0.126, -0.238, -0.020}, 0.045),
		capsule(vec.Vec3{-0.015, -0.194, -0.025}, vec.Vec3{-0.126, -0.238, -0.020}, 0.045),
		capsule(vec.Vec3{0.140, -0.246, -0.020}, vec.Vec3{0.178, -0.468, -0.020}, 0.039),
		capsule(vec.Vec3{-0.140, -0.246, -0.020}, vec.Vec3{-0.178, -0.468, -0.020}, 0.039),
	}
}

func ellipsoid(centre, radii vec.Vec3) components.Solid {
	return components.Solid{
		Shape: components.Shape{Radii: radii}, Friction: 0.2,
		Position: centre, PositionBefore: centre, Rotation: vec.QuatIdent(), RotationBefore: vec.QuatIdent(),
	}
}

func capsule(top, bottom vec.Vec3, radius float32) components.Solid {
	s := ellipsoid(top.Lerp(bottom, 0.5), vec.Vec3{radius, radius, radius})
	s.Shape.HalfLength = top.Sub(bottom).Len() / 2
	s.Rotation = vec.QuatBetween(vec.Vec3{0, 1, 0}, top.Sub(bottom))
	s.RotationBefore = s.Rotation
	return s
}

// body is a set of colliders with boxes round them, to skip the far ones.
type body []boxedSolid

type boxedSolid struct {
	components.Solid
	half vec.Vec3
}

func newBody(solids []components.Solid) body {
	b := make(body, len(solids))
	for i, s := range solids {
		s.Rotation = s.Rotation.Normalize()
		b[i] = boxedSolid{s, vec.Vec3{1e9, 1e9, 1e9}}
		if s.Shape.Kind == components.RoundShape {
			m, r := s.Rotation.Mat4(), s.Shape.Radii
			for k := range 3 {
				b[i].half[k] = vec.Vec3{m[k] * r[0], m[4+k] * r[1], m[8+k] * r[2]}.Len() + f32.Abs(m[4+k])*s.Shape.HalfLength
			}
		}
	}
	return b
}

// nearest returns the distance to the body and its outward normal, or reach and zero if it is farther than that.
func (b body) nearest(p vec.Vec3, reach float32) (distance float32, normal vec.Vec3) {
	distance = reach
	for i := range b {
		s, margin := &b[i], max(distance, 0)
		if f32.Abs(p[1]-s.Position[1]) > s.half[1]+margin || f32.Abs(p[0]-s.Position[0]) > s.half[0]+margin ||
			f32.Abs(p[2]-s.Position[2]) > s.half[2]+margin {
			continue
		}
		if d, n := s.Distance(p); d < distance {
			distance, normal = d, n
		}
	}
	return distance, normal
}

// clear moves p until it is at least gap outside the body.
func (b body) clear(p vec.Vec3, gap float32) vec.Vec3 {
	for range 8 {
		d, n := b.nearest(p, gap)
		if d > gap-1e-4 {
			break
		}
		p = p.Add(n.Mul(gap - d))
	}
	return p
}
