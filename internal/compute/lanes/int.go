package lanes

// Int is an integer that is the same in all lanes.
type Int struct {
	n    *node // nil for a constant
	plus int
}

// Index returns a constant.
func Index(i int) Int { return Int{plus: i} }

func (a Int) node(k *Kernel) *node {
	switch {
	case a.n == nil:
		return k.pure(detail{op: opIntConst, offset: a.plus})
	case a.plus != 0:
		return k.pure(detail{op: opIntOffset, offset: a.plus}, a.n)
	}
	return a.n
}

func (a Int) apply(o op, b Int) Int {
	n := a.n
	if n == nil {
		n = b.n
	}
	if n == nil {
		fail("both integers are constants: work it out in Go")
	}
	return Int{n: n.k.pure(detail{op: o}, a.node(n.k), b.node(n.k))}
}

// Plus returns a + i. It costs nothing in an index.
func (a Int) Plus(i int) Int { return Int{a.n, a.plus + i} }

// Add returns a + b.
func (a Int) Add(b Int) Int {
	switch {
	case a.n == nil:
		return b.Plus(a.plus)
	case b.n == nil:
		return a.Plus(b.plus)
	}
	return Int{n: a.n}.apply(opIntAdd, Int{n: b.n}).Plus(a.plus + b.plus)
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int { return a.apply(opIntSub, b) }

// Mul returns a × b.
func (a Int) Mul(b Int) Int { return a.apply(opIntMul, b) }

// Min returns the smaller of a and b.
func (a Int) Min(b Int) Int { return a.apply(opIntMin, b) }

// Max returns the larger of a and b.
func (a Int) Max(b Int) Int { return a.apply(opIntMax, b) }

// F returns a as a number in every lane.
func (a Int) F() F {
	if a.n == nil {
		return Const(float32(a.plus))
	}
	return F{n: a.n.k.pure(detail{op: opFromInt}, a.node(a.n.k))}
}
