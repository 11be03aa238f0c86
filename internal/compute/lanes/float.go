package lanes

import "math"

// F is a float32 in each lane. The zero F is the constant 0.
type F struct {
	n        *node // nil for a constant
	negative bool  // a sign is carried along until a sum can absorb it
	constant float32
}

// Const returns x in every lane.
func Const(x float32) F { return F{constant: x} }

func (a F) floats() List { return List{a} }
func (F) from(l List) F  { return l[0] }

func (a F) is(x float32) bool { return a.n == nil && a.constant == x }
func (a F) magnitude() F      { return F{n: a.n, constant: a.constant} }

func (a F) signed(negative bool) F {
	if negative {
		return a.Neg()
	}
	return a
}

func (a F) node(k *Kernel) *node {
	switch {
	case a.n == nil:
		return k.pure(detail{op: opConst, bits: math.Float32bits(a.constant)})
	case a.negative:
		return k.pure(detail{op: opNeg}, a.n)
	}
	return a.n
}

func kernelOf(values ...F) *Kernel {
	for _, v := range values {
		if v.n != nil {
			return v.n.k
		}
	}
	fail("every operand is a constant: work it out in Go")
	return nil
}

func apply(o op, values ...F) F {
	k := kernelOf(values...)
	args := make([]*node, len(values))
	for i, v := range values {
		args[i] = v.node(k)
	}
	if (o == opAdd || o == opMul) && args[0].id > args[1].id {
		args[0], args[1] = args[1], args[0]
	}
	return F{n: k.pure(detail{op: o}, args...)}
}

// Neg returns −a.
func (a F) Neg() F {
	if a.n == nil {
		return Const(0 - a.constant)
	}
	return F{n: a.n, negative: !a.negative}
}

// Add returns a + b.
func (a F) Add(b F) F {
	switch {
	case a.n == nil && b.n == nil:
		return Const(a.constant + b.constant)
	case a.is(0):
		return b
	case b.is(0):
		return a
	case a.negative == b.negative:
		return apply(opAdd, a.magnitude(), b.magnitude()).signed(a.negative)
	case b.negative:
		return apply(opSub, a, b.magnitude())
	}
	return apply(opSub, b, a.magnitude())
}

// Sub returns a − b.
func (a F) Sub(b F) F { return a.Add(b.Neg()) }

// Mul returns a × b. A constant zero gives zero, even with a NaN.
func (a F) Mul(b F) F {
	switch {
	case a.n == nil && b.n == nil:
		return Const(a.constant * b.constant)
	case a.n == nil:
		return b.Mul(a)
	case b.is(0):
		return F{}
	case b.is(1), b.is(-1):
		return a.signed(b.is(-1))
	case b.n == nil:
		return apply(opMul, a.magnitude(), b.signed(a.negative))
	case b.exactInvSqrt() && b.n.args[0] == a.n && !a.negative:
		return a.Sqrt().signed(b.negative)
	}
	return apply(opMul, a.magnitude(), b.magnitude()).signed(a.negative != b.negative)
}

// Div returns a / b.
func (a F) Div(b F) F {
	if b.n == nil {
		return a.Scale(1 / b.constant)
	}
	return apply(opDiv, a.magnitude(), b.magnitude()).signed(a.negative != b.negative)
}

// Plus returns a + x.
func (a F) Plus(x float32) F { return a.Add(Const(x)) }

// Scale returns a × x.
func (a F) Scale(x float32) F { return a.Mul(Const(x)) }

// Square returns a².
func (a F) Square() F { return a.Mul(a) }

// Inv returns 1 / a.
func (a F) Inv() F { return Const(1).Div(a) }

// Min returns the smaller of a and b.
func (a F) Min(b F) F { return apply(opMin, a, b) }

// Max returns the larger of a and b.
func (a F) Max(b F) F { return apply(opMax, a, b) }

// Positive returns a, or zero if that is more.
func (a F) Positive() F { return a.Max(F{}) }

// SeldomNegative is [F.Positive] for a value that is to be squared, and that the portable form seldom finds negative.
// There it is a branch to a number that squares to zero.
func (a F) SeldomNegative() F {
	if kernelOf(a).Portable() {
		return a.Max(Const(1e-30))
	}
	return a.Positive()
}

// Clamp returns a, kept between lo and hi.
func (a F) Clamp(lo, hi float32) F { return a.Max(Const(lo)).Min(Const(hi)) }

// Lerp returns the value a fraction t of the way from a to b.
func (a F) Lerp(b, t F) F { return a.Add(b.Sub(a).Mul(t)) }

// Abs returns |a|.
func (a F) Abs() F { return apply(opAbs, a.magnitude()) }

// Floor returns the greatest whole number that is not above a.
func (a F) Floor() F { return apply(opFloor, a) }

// Sqrt returns √a.
func (a F) Sqrt() F { return apply(opSqrt, a) }

// RoughInvSqrt returns 1/√a to at least 11 bits, for a > 0. It costs about as much as a product.
func (a F) RoughInvSqrt() F {
	if a.exactInvSqrt() && !a.negative {
		return F{n: a.n.args[0]}.Sqrt().Sqrt()
	}
	if k := kernelOf(a); k.basic && !k.Portable() {
		return apply(opRoughInvSqrt, a, a.Sqrt()) // a user of the root itself then shares it
	}
	return apply(opRoughInvSqrt, a)
}

// exactInvSqrt reports whether a is a root and a division, as in the basic forms. Its users can often skip the latter.
func (a F) exactInvSqrt() bool { return a.n != nil && a.n.op == opRoughInvSqrt && a.n.k.basic }

// InvSqrt returns 1/√a to at least 21 bits, for a > 0.
func (a F) InvSqrt() F {
	y := a.RoughInvSqrt()
	if y.n.k.basic {
		return y
	}
	return y.Scale(0.5).Mul(Const(3).Sub(a.Mul(y).Mul(y)))
}

// Polynomial returns c[0] + c[1] a + c[2] a² + ….
func (a F) Polynomial(c ...float32) F {
	var sum F
	for i := len(c) - 1; i >= 0; i-- {
		sum = sum.Mul(a).Plus(c[i])
	}
	return sum
}

// Mask is a condition in each lane.
type Mask struct{ a, b F }

// Less returns the condition a < b, which does not hold for a NaN.
func Less(a, b F) Mask { return Mask{a, b} }

// And returns the condition that both hold.
func (m Mask) And(o Mask) Mask { return Less(m.a.Sub(m.b).Max(o.a.Sub(o.b)), F{}) }

// Or returns the condition that either holds.
func (m Mask) Or(o Mask) Mask { return Less(m.a.Sub(m.b).Min(o.a.Sub(o.b)), F{}) }

func (m Mask) nodes(k *Kernel) []*node {
	if k.maskVector {
		return []*node{apply(opLess, m.a, m.b).n}
	}
	return []*node{m.a.node(k), m.b.node(k)}
}

// Select returns then in the lanes where m holds, and otherwise in the rest.
func Select[T Group[T]](m Mask, then, otherwise T) T {
	k, others := kernelOf(m.a, m.b), otherwise.floats()
	var chosen List
	for i, x := range then.floats() {
		switch y := others[i]; {
		case x == y:
			chosen = append(chosen, x)
		case !k.maskVector:
			chosen = append(chosen, apply(opSelect, m.a, m.b, x, y))
		case y.is(0):
			chosen = append(chosen, apply(opMask, apply(opLess, m.a, m.b), x.magnitude()).signed(x.negative))
		default:
			chosen = append(chosen, apply(opBlend, apply(opLess, m.a, m.b), x, y))
		}
	}
	return then.from(chosen)
}
