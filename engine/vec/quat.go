package vec

import "math"

// Quat is a quaternion. Rotations are those of unit length.
type Quat struct {
	W float32
	V Vec3
}

// QuatIdent returns the rotation that turns nothing.
func QuatIdent() Quat { return Quat{W: 1} }

// QuatRotate returns the right-handed rotation by angle about axis, which may have any length.
func QuatRotate(angle float32, axis Vec3) Quat {
	sin, cos := math.Sincos(float64(angle) / 2)
	return Quat{float32(cos), axis.Normalize().Mul(float32(sin))}.Normalize()
}

// QuatBetween returns the smallest rotation that takes the direction from to the direction to.
func QuatBetween(from, to Vec3) Quat {
	from, to = from.Normalize(), to.Normalize()
	// The half-way vector keeps its precision when the two are nearly opposite; 1 + from·to does not.
	half := from.Add(to)
	if half.Len() < 1e-4 {
		return Quat{0, from.Perpendicular()}
	}
	return Quat{half.Dot(half) / 2, from.Cross(half)}.Normalize()
}

// Mul returns the rotation r followed by q.
func (q Quat) Mul(r Quat) Quat {
	a, x, y, z := q.W, q.V[0], q.V[1], q.V[2]
	b, u, v, w := r.W, r.V[0], r.V[1], r.V[2]
	return Quat{a*b - x*u - y*v - z*w, Vec3{a*u + b*x + y*w - z*v, a*v + b*y + z*u - x*w, a*w + b*z + x*v - y*u}}
}

// Conjugate returns the opposite rotation.
func (q Quat) Conjugate() Quat { return Quat{q.W, Vec3{-q.V[0], -q.V[1], -q.V[2]}} }

// Dot returns the four-dimensional dot product.
func (q Quat) Dot(r Quat) float32 { return q.W*r.W + q.V.Dot(r.V) }

// Normalize returns q at unit length, or the identity if q is zero.
func (q Quat) Normalize() Quat {
	l := float32(math.Sqrt(float64(q.Dot(q))))
	if l < 1e-18 {
		return QuatIdent()
	}
	return Quat{q.W / l, q.V.Mul(1 / l)}
}

// Rotate returns p turned by q.
func (q Quat) Rotate(p Vec3) Vec3 {
	w, x, y, z := q.W, q.V[0], q.V[1], q.V[2]
	a, b, c := 2*(y*p[2]-z*p[1]), 2*(z*p[0]-x*p[2]), 2*(x*p[1]-y*p[0])
	return Vec3{p[0] + w*a + y*c - z*b, p[1] + w*b + z*a - x*c, p[2] + w*c + x*b - y*a}
}

// Log returns the axis of q times its angle, the short way round.
func (q Quat) Log() Vec3 {
	sin := q.V.Len()
	if sin == 0 {
		return Vec3{}
	}
	angle := 2 * math.Atan2(float64(sin), math.Abs(float64(q.W)))
	return q.V.Mul(float32(math.Copysign(angle, float64(q.W))) / sin)
}

// Slerp returns the rotation a fraction t of the short way from q to r.
func (q Quat) Slerp(r Quat, t float32) Quat {
	turn := r.Mul(q.Conjugate()).Log()
	return QuatRotate(turn.Len()*t, turn).Mul(q)
}

// Mat4 returns the rotation as a matrix.
func (q Quat) Mat4() Mat4 {
	w, x, y, z := q.W, q.V[0], q.V[1], q.V[2]
	return Mat4{
		1 - 2*(y*y+z*z), 2 * (x*y + w*z), 2 * (x*z - w*y), 0,
		2 * (x*y - w*z), 1 - 2*(x*x+z*z), 2 * (y*z + w*x), 0,
		2 * (x*z + w*y), 2 * (y*z - w*x), 1 - 2*(x*x+y*y), 0,
		0, 0, 0, 1,
	}
}

// Finite reports whether q is free of NaN and infinity.
func (q Quat) Finite() bool { return q.W*0 == 0 && q.V.Finite() }
