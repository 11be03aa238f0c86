// Package vec has the vector, quaternion and matrix types of Tousle.
//
// Their layouts are those of mathgl's mgl32, so a game converts with a cast:
// vec.Mat4(m), vec.Vec3(v), vec.Quat{W: q.W, V: vec.Vec3(q.V)}. Angles are in radians.
package vec

import "math"

// Vec3 is a point or a direction.
type Vec3 [3]float32

// Add returns a + b.
func (a Vec3) Add(b Vec3) Vec3 { return Vec3{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }

// Sub returns a − b.
func (a Vec3) Sub(b Vec3) Vec3 { return Vec3{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }

// Mul returns a scaled by s.
func (a Vec3) Mul(s float32) Vec3 { return Vec3{a[0] * s, a[1] * s, a[2] * s} }

// Dot returns a · b.
func (a Vec3) Dot(b Vec3) float32 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// Cross returns a × b.
func (a Vec3) Cross(b Vec3) Vec3 {
	return Vec3{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// Len returns the length of a.
func (a Vec3) Len() float32 {
	x, y, z := float64(a[0]), float64(a[1]), float64(a[2])
	return float32(math.Sqrt(x*x + y*y + z*z))
}

// Normalize returns a at unit length, or zero if a has no direction.
func (a Vec3) Normalize() Vec3 {
	l := a.Len()
	if l < 1e-30 {
		return Vec3{}
	}
	return a.Mul(1 / l)
}

// Lerp returns the point a fraction t of the way from a to b.
func (a Vec3) Lerp(b Vec3, t float32) Vec3 {
	return Vec3{a[0] + (b[0]-a[0])*t, a[1] + (b[1]-a[1])*t, a[2] + (b[2]-a[2])*t}
}

// Min returns the smaller of a and b on each axis.
func (a Vec3) Min(b Vec3) Vec3 { return Vec3{min(a[0], b[0]), min(a[1], b[1]), min(a[2], b[2])} }

// Max returns the larger of a and b on each axis.
func (a Vec3) Max(b Vec3) Vec3 { return Vec3{max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2])} }

// Perpendicular returns some unit vector at a right angle to a.
func (a Vec3) Perpendicular() Vec3 {
	switch {
	case a[0]*a[0] > a[1]*a[1]:
		return Vec3{a[2], 0, -a[0]}.Normalize()
	case a[1] != 0 || a[2] != 0:
		return Vec3{0, -a[2], a[1]}.Normalize()
	}
	return Vec3{1, 0, 0}
}

// Finite reports whether a is free of NaN and infinity.
func (a Vec3) Finite() bool { return a[0]*0+a[1]*0+a[2]*0 == 0 }
