// Package vec64 has double-precision vectors for the inner loops of systems.
//
// Go keeps a small struct in registers but not an array, so these are several times faster than the stored types
// of package vec. Convert on the way in with [FromVec3] and [FromQuat], and on the way out with [Vec.Vec3] and
// [Quat.Quat].
package vec64

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// Vec is a point or a direction.
type Vec struct{ X, Y, Z float64 }

// FromVec3 widens a stored vector.
func FromVec3(a *vec.Vec3) Vec { return Vec{float64(a[0]), float64(a[1]), float64(a[2])} }

// Vec3 rounds a for storing.
func (a Vec) Vec3() vec.Vec3 { return vec.Vec3{float32(a.X), float32(a.Y), float32(a.Z)} }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a − b.
func (a Vec) Sub(b Vec) Vec { return Vec{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Mul returns a scaled by s.
func (a Vec) Mul(s float64) Vec { return Vec{a.X * s, a.Y * s, a.Z * s} }

// AddMul returns a + s b.
func (a Vec) AddMul(b Vec, s float64) Vec { return Vec{a.X + b.X*s, a.Y + b.Y*s, a.Z + b.Z*s} }

// Dot returns a · b.
func (a Vec) Dot(b Vec) float64 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

// Cross returns a × b.
func (a Vec) Cross(b Vec) Vec { return Vec{a.Y*b.Z - a.Z*b.Y, a.Z*b.X - a.X*b.Z, a.X*b.Y - a.Y*b.X} }

// Len returns the length of a.
func (a Vec) Len() float64 { return math.Sqrt(a.X*a.X + a.Y*a.Y + a.Z*a.Z) }

// Quat is a quaternion. Rotations are those of unit length.
type Quat struct{ W, X, Y, Z float64 }

// FromQuat widens a stored quaternion.
func FromQuat(q *vec.Quat) Quat {
	return Quat{float64(q.W), float64(q.V[0]), float64(q.V[1]), float64(q.V[2])}
}

// Quat rounds q for storing.
func (q Quat) Quat() vec.Quat {
	return vec.Quat{W: float32(q.W), V: vec.Vec3{float32(q.X), float32(q.Y), float32(q.Z)}}
}

// Mul returns the rotation r followed by q.
func (q Quat) Mul(r Quat) Quat {
	return Quat{
		q.W*r.W - q.X*r.X - q.Y*r.Y - q.Z*r.Z,
		q.W*r.X + q.X*r.W + q.Y*r.Z - q.Z*r.Y,
		q.W*r.Y + q.Y*r.W + q.Z*r.X - q.X*r.Z,
		q.W*r.Z + q.Z*r.W + q.X*r.Y - q.Y*r.X,
	}
}

// Conjugate returns the opposite rotation.
func (q Quat) Conjugate() Quat { return Quat{q.W, -q.X, -q.Y, -q.Z} }

// Normalize returns q at unit length. The result is not finite if q is zero.
func (q Quat) Normalize() Quat {
	s := 1 / math.Sqrt(q.W*q.W+q.X*q.X+q.Y*q.Y+q.Z*q.Z)
	return Quat{q.W * s, q.X * s, q.Y * s, q.Z * s}
}

// Rotate returns p turned by q.
func (q Quat) Rotate(p Vec) Vec {
	a, b, c := 2*(q.Y*p.Z-q.Z*p.Y), 2*(q.Z*p.X-q.X*p.Z), 2*(q.X*p.Y-q.Y*p.X)
	return Vec{p.X + q.W*a + q.Y*c - q.Z*b, p.Y + q.W*b + q.Z*a - q.X*c, p.Z + q.W*c + q.X*b - q.Y*a}
}

// Tangent returns Z turned by q: the direction of a segment with that rotation.
func (q Quat) Tangent() Vec {
	return Vec{2 * (q.X*q.Z + q.W*q.Y), 2 * (q.Y*q.Z - q.W*q.X), 1 - 2*(q.X*q.X+q.Y*q.Y)}
}

// Strain returns the axis of q times 2 sin(angle/2), the short way round. It is near the angle if that is small.
func (q Quat) Strain() Vec {
	s := math.Copysign(2, q.W)
	return Vec{q.X * s, q.Y * s, q.Z * s}
}

// Turn returns q turned further about the axis by, through 2 atan(|by|/2), which is near |by| if that is small.
func (q Quat) Turn(by Vec) Quat {
	x, y, z := by.X/2, by.Y/2, by.Z/2
	w := q.W - x*q.X - y*q.Y - z*q.Z
	x, y, z = q.X+x*q.W+y*q.Z-z*q.Y, q.Y+y*q.W+z*q.X-x*q.Z, q.Z+z*q.W+x*q.Y-y*q.X
	s := 1 / math.Sqrt(w*w+x*x+y*y+z*z)
	return Quat{w * s, x * s, y * s, z * s}
}

// Sym is a symmetric 3×3 matrix. It is too large for registers, so its methods take pointers.
type Sym struct{ XX, YY, ZZ, XY, XZ, YZ float64 }

// AddAxial adds all·I + along·t tᵀ to m.
func (m *Sym) AddAxial(all, along float64, t Vec) {
	x, y := along*t.X, along*t.Y
	m.XX += all + x*t.X
	m.YY += all + y*t.Y
	m.ZZ += all + along*t.Z*t.Z
	m.XY += x * t.Y
	m.XZ += x * t.Z
	m.YZ += y * t.Z
}

// Mul returns m a.
func (m *Sym) Mul(a Vec) Vec {
	return Vec{m.XX*a.X + m.XY*a.Y + m.XZ*a.Z, m.XY*a.X + m.YY*a.Y + m.YZ*a.Z, m.XZ*a.X + m.YZ*a.Y + m.ZZ*a.Z}
}

// Invert replaces m with its inverse, which is not finite if m is singular.
func (m *Sym) Invert() {
	xx, yy, zz, xy, xz, yz := m.XX, m.YY, m.ZZ, m.XY, m.XZ, m.YZ
	a, b, c := yy*zz-yz*yz, xz*yz-xy*zz, xy*yz-xz*yy
	s := 1 / (xx*a + xy*b + xz*c)
	m.XX, m.XY, m.XZ = a*s, b*s, c*s
	m.YY, m.ZZ, m.YZ = (xx*zz-xz*xz)*s, (xx*yy-xy*xy)*s, (xy*xz-xx*yz)*s
}
