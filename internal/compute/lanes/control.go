package lanes

// Loop runs body for each i from first up to end, which is left out.
func (k *Kernel) Loop(first, end Int, body func(i Int)) {
	k.block(opLoop, []*node{first.node(k), end.node(k)}, func(n *node) { body(Int{n: n}) })
}

// LoopDown runs body for the same i as [Kernel.Loop], the last first.
func (k *Kernel) LoopDown(first, end Int, body func(i Int)) {
	k.block(opLoopDown, []*node{end.Plus(-1).node(k), first.node(k)}, func(n *node) { body(Int{n: n}) })
}

// IfLess runs body if a < b.
func (k *Kernel) IfLess(a, b Int, body func()) {
	k.block(opIfLess, []*node{a.node(k), b.node(k)}, func(*node) { body() })
}

// IfAny skips body if m holds in none of the lanes of a group. Groups differ between forms, so the body must do no
// harm in a lane where m does not hold.
func (k *Kernel) IfAny(m Mask, body func()) {
	k.block(opIfAny, m.nodes(k), func(*node) { body() })
}

// IfScalar is [Kernel.IfAny] in the portable form, and always runs body in the others. It suits a condition that is
// rare in one lane but common in some lane of a group.
func (k *Kernel) IfScalar(m Mask, body func()) {
	if k.Portable() {
		k.IfAny(m, body)
	} else {
		body()
	}
}

// Kept returns a function for a loop to call for what read gives, which must not change during it. The vector forms
// read once, now. The portable form reads each time, as Go would otherwise spend its few registers on the result.
func Kept[V Value](k *Kernel, read func() V) func() V {
	if k.Portable() {
		return read
	}
	value := read()
	return func() V { return value }
}

func (k *Kernel) block(o op, args []*node, body func(*node)) {
	outer := k.open
	inner := &scope{parent: outer, depth: outer.depth + 1, conditional: !o.isLoop(), known: map[signature]*node{}}
	n := k.make(inner, detail{op: o}, args)
	n.body, k.open = inner, inner
	k.epoch++
	body(n)
	k.epoch++
	inner.closed, k.open = true, outer
	outer.nodes = append(outer.nodes, n)
}

// Value is [F], or a group of them: [Vec], [Quat], [Mat], [Sym] or [List].
type Value interface{ floats() List }

// Group is a [Value] that can be rebuilt from its numbers.
type Group[T Value] interface {
	Value
	from(List) T
}

// List is any number of values.
type List []F

func (l List) floats() List   { return l }
func (List) from(l List) List { return l }

// Var is a value that the bodies of loops and conditions can change.
type Var[T Group[T]] struct {
	k     *Kernel
	cells []*variable
}

// NewVar returns a variable that starts as initial.
func NewVar[T Group[T]](k *Kernel, initial T) Var[T] {
	v := Var[T]{k: k}
	for range initial.floats() {
		k.variables++
		v.cells = append(v.cells, &variable{k.variables})
	}
	v.Set(initial)
	return v
}

// Get returns the present value.
func (v Var[T]) Get() T {
	var values List
	for _, cell := range v.cells {
		values = append(values, F{n: v.k.read(detail{op: opGet, variable: cell, epoch: v.k.epoch})})
	}
	var group T
	return group.from(values)
}

// Set changes the value.
func (v Var[T]) Set(value T) {
	for i, f := range value.floats() {
		v.k.effect(detail{op: opSet, variable: v.cells[i]}, f.node(v.k))
	}
}

// Add adds to the value. It is cheaper than Get and Set.
func (v Var[T]) Add(value T) {
	for i, f := range value.floats() {
		v.k.effect(detail{op: opAccumulate, variable: v.cells[i], negate: f.negative}, f.magnitude().node(v.k))
	}
}
