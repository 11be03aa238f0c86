package components

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// ShapeKind says how to read a [Shape].
type ShapeKind uint8

// The kinds of shape.
const (
	RoundShape ShapeKind = iota // an ellipsoid swept along Y: a sphere, a capsule or an ellipsoid
	BoxShape
	PlaneShape // everything below Y = 0
	FieldShape
)

// Field is a shape given by its signed distance, such as a baked mesh or a mod's own shape.
// Its methods are called from several goroutines at once.
type Field interface {
	// Distance returns the distance from p to the surface, negative inside, and the outward unit normal.
	Distance(p vec.Vec3) (distance float32, normal vec.Vec3)
	// Bounds returns a box that holds the shape.
	Bounds() (lo, hi vec.Vec3)
}

// Shape is the form of a collider, about its own origin.
type Shape struct {
	Kind ShapeKind
	// Radii are the radii of a round shape or the half sizes of a box. For a field they scale its space:
	// all three have one size, and a negative one mirrors.
	Radii      vec.Vec3
	HalfLength float32 // a round shape is swept this far each way along Y
	Field      Field
}

// Distance returns the signed distance from p to the shape and the outward normal. For unequal radii it is an
// estimate that is exact at the surface.
func (s *Shape) Distance(p vec.Vec3) (float32, vec.Vec3) {
	r := s.Radii
	switch s.Kind {
	case BoxShape:
		return boxDistance(p, r)
	case PlaneShape:
		return p[1], vec.Vec3{0, 1, 0}
	case FieldShape:
		if s.Field == nil { // nothing is there
			return math.MaxFloat32, vec.Vec3{0, 1, 0}
		}
		d, n := s.Field.Distance(vec.Vec3{p[0] / r[0], p[1] / r[1], p[2] / r[2]})
		size := f32.Abs(r[0])
		return d * size, vec.Vec3{n[0] * r[0], n[1] * r[1], n[2] * r[2]}.Mul(1 / size)
	default:
		p[1] -= max(-s.HalfLength, min(p[1], s.HalfLength))
		unit := vec.Vec3{p[0] / r[0], p[1] / r[1], p[2] / r[2]}
		slope := vec.Vec3{unit[0] / r[0], unit[1] / r[1], unit[2] / r[2]}
		k, steepness := unit.Len(), slope.Len()
		if k < 1e-6 {
			return -min(r[0], r[1], r[2]), vec.Vec3{1, 0, 0}
		}
		return (k - 1) * k / steepness, slope.Mul(1 / steepness)
	}
}

// Bounds returns a box that holds the shape.
func (s *Shape) Bounds() (lo, hi vec.Vec3) {
	hi = s.Radii
	switch s.Kind {
	case PlaneShape:
		const far = math.MaxFloat32
		return vec.Vec3{-far, -far, -far}, vec.Vec3{far, 0, far}
	case FieldShape:
		if s.Field == nil {
			return vec.Vec3{}, vec.Vec3{}
		}
		a, b := s.Field.Bounds()
		for i, scale := range s.Radii {
			lo[i], hi[i] = min(a[i]*scale, b[i]*scale), max(a[i]*scale, b[i]*scale)
		}
		return lo, hi
	case RoundShape:
		hi[1] += s.HalfLength
	}
	return hi.Mul(-1), hi
}

func boxDistance(p, half vec.Vec3) (float32, vec.Vec3) {
	if out := p.Sub(p.Min(half).Max(half.Mul(-1))); out.Len() > 1e-12 {
		return out.Len(), out.Normalize()
	}
	nearest := 0
	for axis := range p {
		if f32.Abs(p[axis])-half[axis] > f32.Abs(p[nearest])-half[nearest] {
			nearest = axis
		}
	}
	var normal vec.Vec3
	normal[nearest] = float32(math.Copysign(1, float64(p[nearest])))
	return f32.Abs(p[nearest]) - half[nearest], normal
}

// Solid is a collider as one character's hair meets it in this step: in local space, with its size in local metres.
type Solid struct {
	Shape                    Shape
	Position, PositionBefore vec.Vec3 // m, at the end of the step and at its start
	Rotation, RotationBefore vec.Quat
	Friction                 float32 // Coulomb coefficient
}

// Distance returns the signed distance from p to the solid at the end of the step, and the outward normal.
func (s *Solid) Distance(p vec.Vec3) (float32, vec.Vec3) {
	d, n := s.Shape.Distance(s.Rotation.Conjugate().Rotate(p.Sub(s.Position)))
	return d, s.Rotation.Rotate(n)
}

// Slide returns how far the point of the solid that ends the step at p has moved in it.
func (s *Solid) Slide(p vec.Vec3) vec.Vec3 {
	own := s.Rotation.Conjugate().Rotate(p.Sub(s.Position))
	return p.Sub(s.PositionBefore).Sub(s.RotationBefore.Rotate(own))
}

// Body lists what a character's hair and air can touch: its own colliders, and the world's that are near.
// The Animate stage writes it. A head of hair with collision groups has one of its own, which [Head] then gives.
type Body struct {
	Solids []Solid
}
