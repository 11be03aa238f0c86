package lanes

// Vec is a vector in each lane.
type Vec struct{ X, Y, Z F }

func (a Vec) floats() List  { return List{a.X, a.Y, a.Z} }
func (Vec) from(l List) Vec { return Vec{l[0], l[1], l[2]} }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X.Add(b.X), a.Y.Add(b.Y), a.Z.Add(b.Z)} }

// Sub returns a − b.
func (a Vec) Sub(b Vec) Vec { return a.Add(b.Neg()) }

// Neg returns −a.
func (a Vec) Neg() Vec { return a.Scale(-1) }

// Mul returns a scaled by s.
func (a Vec) Mul(s F) Vec { return a.Times(Vec{s, s, s}) }

// Scale returns a scaled by x.
func (a Vec) Scale(x float32) Vec { return a.Mul(Const(x)) }

// Times returns the product of a and b on each axis.
func (a Vec) Times(b Vec) Vec { return Vec{a.X.Mul(b.X), a.Y.Mul(b.Y), a.Z.Mul(b.Z)} }

// Dot returns a · b.
func (a Vec) Dot(b Vec) F { return F{}.AddDot(a, b) }

// AddDot returns a + u · v, in one operation fewer than adding the dot product.
func (a F) AddDot(u, v Vec) F { return a.Add(u.X.Mul(v.X)).Add(u.Y.Mul(v.Y)).Add(u.Z.Mul(v.Z)) }

// Cross returns a × b.
func (a Vec) Cross(b Vec) Vec { return Vec{}.AddCross(a, b) }

// AddCross returns a + u × v, at the cost of the cross product alone.
func (a Vec) AddCross(u, v Vec) Vec {
	return Vec{
		a.X.Add(u.Y.Mul(v.Z)).Sub(u.Z.Mul(v.Y)),
		a.Y.Add(u.Z.Mul(v.X)).Sub(u.X.Mul(v.Z)),
		a.Z.Add(u.X.Mul(v.Y)).Sub(u.Y.Mul(v.X)),
	}
}

// Len returns the length of a.
func (a Vec) Len() F { return a.Dot(a).Sqrt() }

// Normalize returns a at unit length, or zero if a is.
func (a Vec) Normalize() Vec { return a.Mul(Const(1e-30).AddDot(a, a).InvSqrt()) }

// Lerp returns the point a fraction t of the way from a to b.
func (a Vec) Lerp(b Vec, t F) Vec { return a.Add(b.Sub(a).Mul(t)) }

// Min returns the smaller of a and b on each axis.
func (a Vec) Min(b Vec) Vec { return Vec{a.X.Min(b.X), a.Y.Min(b.Y), a.Z.Min(b.Z)} }

// Max returns the larger of a and b on each axis.
func (a Vec) Max(b Vec) Vec { return Vec{a.X.Max(b.X), a.Y.Max(b.Y), a.Z.Max(b.Z)} }

// Quat is a quaternion in each lane.
type Quat struct {
	W F
	V Vec
}

func (q Quat) floats() List   { return List{q.W, q.V.X, q.V.Y, q.V.Z} }
func (Quat) from(l List) Quat { return Quat{l[0], Vec{l[1], l[2], l[3]}} }

// Mul returns the rotation r followed by q.
func (q Quat) Mul(r Quat) Quat {
	return Quat{q.W.Mul(r.W).AddDot(q.V.Neg(), r.V), r.V.Mul(q.W).Add(q.V.Mul(r.W)).AddCross(q.V, r.V)}
}

// Conjugate returns the opposite rotation.
func (q Quat) Conjugate() Quat { return Quat{q.W, q.V.Neg()} }

// Dot returns the four-dimensional dot product.
func (q Quat) Dot(r Quat) F { return q.W.Mul(r.W).AddDot(q.V, r.V) }

// Normalize returns q at unit length. It must not be zero.
func (q Quat) Normalize() Quat {
	s := q.Dot(q).InvSqrt()
	return Quat{q.W.Mul(s), q.V.Mul(s)}
}

// Rotate returns p turned by q.
func (q Quat) Rotate(p Vec) Vec {
	c := q.V.Cross(p)
	c = c.Add(c)
	return p.Add(c.Mul(q.W)).AddCross(q.V, c)
}

// Axes returns the matrix whose rows are X, Y and Z turned by q. Rows that go unused cost nothing.
func (q Quat) Axes() Mat {
	w, v, d, one := q.W, q.V, q.V.Add(q.V), Const(1)
	return Mat{
		Vec{one.Sub(d.Y.Mul(v.Y)).Sub(d.Z.Mul(v.Z)), d.X.Mul(v.Y).Add(d.Z.Mul(w)), d.X.Mul(v.Z).Sub(d.Y.Mul(w))},
		Vec{d.X.Mul(v.Y).Sub(d.Z.Mul(w)), one.Sub(d.X.Mul(v.X)).Sub(d.Z.Mul(v.Z)), d.Y.Mul(v.Z).Add(d.X.Mul(w))},
		Vec{d.X.Mul(v.Z).Add(d.Y.Mul(w)), d.Y.Mul(v.Z).Sub(d.X.Mul(w)), one.Sub(d.X.Mul(v.X)).Sub(d.Y.Mul(v.Y))},
	}
}

// Mat is a 3×3 matrix in each lane, by rows.
type Mat struct{ X, Y, Z Vec }

func (m Mat) floats() List { return append(append(m.X.floats(), m.Y.floats()...), m.Z.floats()...) }
func (Mat) from(l List) Mat {
	return Mat{Vec{l[0], l[1], l[2]}, Vec{l[3], l[4], l[5]}, Vec{l[6], l[7], l[8]}}
}

// Add returns m + n.
func (m Mat) Add(n Mat) Mat { return Mat{m.X.Add(n.X), m.Y.Add(n.Y), m.Z.Add(n.Z)} }

// Neg returns −m.
func (m Mat) Neg() Mat { return Mat{m.X.Neg(), m.Y.Neg(), m.Z.Neg()} }

// AddDiagonal returns m + d I.
func (m Mat) AddDiagonal(d F) Mat { return m.Add(Mat{Vec{X: d}, Vec{Y: d}, Vec{Z: d}}) }

// AddOuter returns m + u vᵀ.
func (m Mat) AddOuter(u, v Vec) Mat {
	return Mat{m.X.Add(v.Mul(u.X)), m.Y.Add(v.Mul(u.Y)), m.Z.Add(v.Mul(u.Z))}
}

// Transpose returns mᵀ.
func (m Mat) Transpose() Mat {
	return Mat{Vec{m.X.X, m.Y.X, m.Z.X}, Vec{m.X.Y, m.Y.Y, m.Z.Y}, Vec{m.X.Z, m.Y.Z, m.Z.Z}}
}

// Apply returns m v.
func (m Mat) Apply(v Vec) Vec { return Vec{}.AddApply(m, v) }

// AddApply returns a + m v, at the cost of the product alone.
func (a Vec) AddApply(m Mat, v Vec) Vec {
	return Vec{a.X.AddDot(m.X, v), a.Y.AddDot(m.Y, v), a.Z.AddDot(m.Z, v)}
}

// Mul returns a b.
func (m Mat) Mul(b Mat) Mat { return Mat{}.AddMul(m, b) }

// AddMul returns m + a b, at the cost of the product alone.
func (m Mat) AddMul(a, b Mat) Mat {
	t := b.Transpose()
	return Mat{m.X.AddApply(t, a.X), m.Y.AddApply(t, a.Y), m.Z.AddApply(t, a.Z)}
}

// Sym is a symmetric matrix in each lane: its upper triangle, by rows.
type Sym [6]F

func (s Sym) floats() List  { return s[:] }
func (Sym) from(l List) Sym { return Sym(l) }

// Upper returns the upper triangle of m, so that the work for the rest is dropped.
func (m Mat) Upper() Sym { return Sym{m.X.X, m.X.Y, m.X.Z, m.Y.Y, m.Y.Z, m.Z.Z} }

// Mat returns the whole matrix.
func (s Sym) Mat() Mat {
	return Mat{Vec{s[0], s[1], s[2]}, Vec{s[1], s[3], s[4]}, Vec{s[2], s[4], s[5]}}
}

// Inverse returns the inverse of a positive definite matrix, by eliminating X. Cofactors would lose
// the determinant in rounding once one eigenvalue is a few thousand times the others.
func (s Sym) Inverse() Sym {
	m := s.Mat()
	pivot := m.X.X.Inv()
	y, z := m.X.Y.Mul(pivot), m.X.Z.Mul(pivot)
	yy, yz, zz := m.Y.Y.Sub(y.Mul(m.X.Y)), m.Y.Z.Sub(y.Mul(m.X.Z)), m.Z.Z.Sub(z.Mul(m.X.Z))
	d := yy.Mul(zz).Sub(yz.Square()).Inv()
	yy, yz, zz = zz.Mul(d), yz.Mul(d).Neg(), yy.Mul(d)
	xy, xz := y.Mul(yy).Add(z.Mul(yz)).Neg(), y.Mul(yz).Add(z.Mul(zz)).Neg()
	return Mat{Vec{pivot.Sub(y.Mul(xy)).Sub(z.Mul(xz)), xy, xz}, Vec{xy, yy, yz}, Vec{xz, yz, zz}}.Upper()
}
