package vec

import "math"

// Mat4 is a 4×4 matrix in column-major order: the translation is in elements 12 to 14.
type Mat4 [16]float32

// Ident4 returns the identity.
func Ident4() Mat4 { return Scale3D(1, 1, 1) }

// Translate3D returns a translation.
func Translate3D(x, y, z float32) Mat4 { return Mat4{0: 1, 5: 1, 10: 1, 12: x, 13: y, 14: z, 15: 1} }

// Scale3D returns a scaling along the axes.
func Scale3D(x, y, z float32) Mat4 { return Mat4{0: x, 5: y, 10: z, 15: 1} }

// Rigid returns the matrix that turns by rotation, then moves to position.
func Rigid(position Vec3, rotation Quat) Mat4 {
	m := rotation.Mat4()
	m[12], m[13], m[14] = position[0], position[1], position[2]
	return m
}

// Mul4 returns the transform n followed by m.
func (m Mat4) Mul4(n Mat4) Mat4 {
	var out Mat4
	for c := 0; c < 16; c += 4 {
		for r := range 4 {
			out[c+r] = m[r]*n[c] + m[4+r]*n[c+1] + m[8+r]*n[c+2] + m[12+r]*n[c+3]
		}
	}
	return out
}

// Col returns the first three elements of column i: an axis, or the translation if i is 3.
func (m Mat4) Col(i int) Vec3 { return Vec3{m[4*i], m[4*i+1], m[4*i+2]} }

// Point transforms a position by an affine m.
func (m Mat4) Point(p Vec3) Vec3 {
	return Vec3{
		m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12],
		m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13],
		m[2]*p[0] + m[6]*p[1] + m[10]*p[2] + m[14],
	}
}

// Direction transforms a vector, leaving out the translation.
func (m Mat4) Direction(d Vec3) Vec3 {
	return Vec3{
		m[0]*d[0] + m[4]*d[1] + m[8]*d[2],
		m[1]*d[0] + m[5]*d[1] + m[9]*d[2],
		m[2]*d[0] + m[6]*d[1] + m[10]*d[2],
	}
}

// Det returns the determinant of an affine m. It is negative if m mirrors.
func (m Mat4) Det() float32 { return m.Col(0).Dot(m.Col(1).Cross(m.Col(2))) }

// Scale returns the geometric mean of the lengths of the three axes. It is exactly 1 for a rotation, however rounded.
func (m Mat4) Scale() float32 {
	scale := float32(math.Cbrt(float64(m.Col(0).Len()) * float64(m.Col(1).Len()) * float64(m.Col(2).Len())))
	if math.Abs(float64(scale)-1) < 1e-6 {
		return 1
	}
	return scale
}

// Inv returns the inverse of an affine m, or the zero matrix if it has none.
func (m Mat4) Inv() Mat4 {
	x, y, z, t := m.Col(0), m.Col(1), m.Col(2), m.Col(3)
	s := 1 / m.Det()
	a, b, c := y.Cross(z).Mul(s), z.Cross(x).Mul(s), x.Cross(y).Mul(s)
	out := Mat4{a[0], b[0], c[0], 0, a[1], b[1], c[1], 0, a[2], b[2], c[2], 0, -a.Dot(t), -b.Dot(t), -c.Dot(t), 1}
	if !out.Finite() {
		return Mat4{}
	}
	return out
}

// Rotation returns the rotation that takes Z to m's third axis and Y towards its second.
// Scale is ignored, and a mirror counts as a flip of X before the rotation.
func (m Mat4) Rotation() Quat {
	z := m.Col(2).Normalize()
	x := m.Col(1).Cross(z).Normalize()
	y := z.Cross(x)
	// Each candidate is the quaternion times one of its own elements: take the largest.
	switch trace := x[0] + y[1] + z[2]; {
	case trace > 0:
		return Quat{1 + trace, Vec3{y[2] - z[1], z[0] - x[2], x[1] - y[0]}}.Normalize()
	case x[0] >= y[1] && x[0] >= z[2]:
		return Quat{y[2] - z[1], Vec3{1 + 2*x[0] - trace, x[1] + y[0], x[2] + z[0]}}.Normalize()
	case y[1] >= z[2]:
		return Quat{z[0] - x[2], Vec3{x[1] + y[0], 1 + 2*y[1] - trace, y[2] + z[1]}}.Normalize()
	default:
		return Quat{x[1] - y[0], Vec3{x[2] + z[0], y[2] + z[1], 1 + 2*z[2] - trace}}.Normalize()
	}
}

// Finite reports whether m is free of NaN and infinity.
func (m Mat4) Finite() bool {
	var sum float32
	for _, v := range m {
		sum += v * 0
	}
	return sum == 0
}
