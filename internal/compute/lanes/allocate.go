package lanes

import (
	"fmt"
	"slices"
)

// file is the registers of one class, and that class's free spill slots.
type file struct {
	vector   bool
	holds    []*node
	reserved []bool // by a loop's counter or a variable
	busy     []bool // by the instruction at hand
	free     []int
	slotSize int
}

// allocator walks a flattened kernel, chooses registers and has a machine write each instruction.
// When it runs out, it spills the value whose next use is furthest away.
type allocator struct {
	*liveness
	m             machine
	vectors, ints file
	slots         map[*node]int
	cells         map[*variable]operand
	frame         int // bytes of slots
	now           int
	blocks        []openBlock
}

func assemble(m machine, name string, list []*node) string {
	a := &allocator{liveness: analyse(list), m: m, slots: map[*node]int{}, cells: map[*variable]operand{}}
	for _, vector := range []bool{true, false} {
		n := m.registers(vector)
		*a.class(vector) = file{vector: vector, holds: make([]*node, n), reserved: make([]bool, n), busy: make([]bool, n), slotSize: 8}
	}
	a.vectors.slotSize = 4 * m.traits().width
	for i, n := range list {
		a.now = i
		switch {
		case n.op.isLoop():
			a.enterLoop(n)
		case n.op == opEnd:
			a.leave()
		case n.body != nil:
			a.enterCondition(n)
		case !a.reload[n]:
			a.instruction(n, "")
		}
		a.release()
	}
	return m.function(name, a.frame)
}

func (a *allocator) class(vector bool) *file {
	if vector {
		return &a.vectors
	}
	return &a.ints
}

func (a *allocator) fileOf(n *node) *file  { return a.class(n.op.isVector()) }
func (a *allocator) register(n *node) int  { return slices.Index(a.fileOf(n).holds, n) }
func (a *allocator) finished(n *node) bool { return a.next(n, a.now) < 0 }

func (a *allocator) newSlot(f *file) int {
	if n := len(f.free); n > 0 {
		slot := f.free[n-1]
		f.free = f.free[:n-1]
		return slot
	}
	return a.extendFrame(f.slotSize)
}

func (a *allocator) extendFrame(size int) int {
	slot := (a.frame + size - 1) / size * size
	a.frame = slot + size
	return slot
}

func (a *allocator) cell(v *variable) operand {
	if _, known := a.cells[v]; !known {
		a.cells[v] = inSlot(a.extendFrame(a.vectors.slotSize))
	}
	return a.cells[v]
}

// save makes sure that the value in a register can be fetched again.
func (a *allocator) save(f *file, r int) {
	n := f.holds[r]
	if _, saved := a.slots[n]; !saved && !a.reload[n] {
		a.slots[n] = a.newSlot(f)
		a.m.put(f.vector, r, inSlot(a.slots[n]))
	}
}

// vacant returns a free register, or -1.
func (f *file) vacant() int {
	for r, n := range f.holds {
		if n == nil && !f.reserved[r] && !f.busy[r] {
			return r
		}
	}
	return -1
}

// claim returns an empty register, marked busy.
func (a *allocator) claim(f *file) int {
	r := f.vacant()
	if r < 0 {
		furthest := -1
		for candidate, n := range f.holds {
			if f.reserved[candidate] || f.busy[candidate] {
				continue
			}
			distance := a.next(n, a.now-1) - a.now + 1
			if _, saved := a.slots[n]; saved || a.reload[n] {
				distance *= 4 // dropping it costs no store
			}
			if distance > furthest {
				r, furthest = candidate, distance
			}
		}
		if r < 0 {
			fail("out of registers: loops are nested too deeply")
		}
		a.save(f, r)
	}
	f.holds[r], f.busy[r] = nil, true
	return r
}

// home returns where a value that is in no register can be fetched from.
func (a *allocator) home(n *node) operand {
	switch {
	case !a.reload[n]:
		slot, saved := a.slots[n]
		if !saved {
			fail(fmt.Sprint("value ", n.id, " is lost"))
		}
		return inSlot(slot)
	case n.op == opGet:
		return a.cell(n.variable)
	case len(n.args) > 0:
		return operand{register: -1, source: n, base: a.fetch(n.args[0])}
	}
	return operand{register: -1, source: n}
}

// fetch brings a value into a register and marks that busy.
func (a *allocator) fetch(n *node) int {
	f, r := a.fileOf(n), a.register(n)
	if r < 0 {
		from := a.home(n)
		r = a.claim(f)
		a.m.fetch(f.vector, r, from)
		f.holds[r] = n
	}
	f.busy[r] = true
	return r
}

// instruction places the arguments and the result of n, and writes it.
func (a *allocator) instruction(n *node, label string) {
	needs := a.m.needs(n)
	in := instruction{node: n, in: make([]operand, len(n.args)), result: -1, label: label}
	for _, arg := range n.args {
		if r := a.register(arg); r >= 0 {
			a.fileOf(arg).busy[r] = true
		}
	}
	folded := a.chooseFolded(n, needs)
	for i, arg := range n.args {
		if i == folded {
			in.in[i] = a.home(arg)
		} else {
			in.in[i] = inRegister(a.fetch(arg))
		}
	}
	for range needs.temps {
		in.temps = append(in.temps, a.claim(&a.vectors))
	}
	if n.variable != nil {
		in.cell = a.cell(n.variable)
	}
	if n.op.hasValue() {
		in.result = a.placeResult(&in, needs, folded)
		a.fileOf(n).holds[in.result] = n
	}
	a.m.emit(in)
}

// chooseFolded returns the argument that is best left in memory, or -1.
func (a *allocator) chooseFolded(n *node, needs needs) int {
	best, furthest := -1, 0
	for _, i := range needs.memory {
		arg := n.args[i]
		repeated := slices.Index(n.args, arg) != i || slices.Contains(n.args[i+1:], arg)
		if a.register(arg) >= 0 || repeated || a.reload[arg] && !a.m.folds(arg) {
			continue
		}
		distance := len(a.list)
		if !a.finished(arg) {
			distance = a.next(arg, a.now) - a.now
		}
		// A value that is needed again soon is worth a register that nothing else wants.
		if distance > furthest && (distance > 12 || a.vectors.vacant() < 0) {
			best, furthest = i, distance
		}
	}
	return best
}

func (a *allocator) placeResult(in *instruction, needs needs, folded int) int {
	f := a.fileOf(in.node)
	candidates := slices.DeleteFunc(slices.Clone(needs.overwrites), func(i int) bool { return i == folded })
	for i, arg := range in.args {
		allowed := len(needs.overwrites) == 0 || slices.Contains(candidates, i)
		if r := in.in[i].register; allowed && i != folded && a.fileOf(arg) == f && a.finished(arg) && !f.reserved[r] {
			return r
		}
	}
	if len(candidates) == 0 {
		return a.claim(f)
	}
	// With no register to spare, overwriting an argument that has a copy in memory saves a move.
	for _, i := range candidates {
		_, saved := a.slots[in.args[i]]
		if (saved || a.reload[in.args[i]]) && f.vacant() < 0 && a.next(in.args[i], a.now) > a.now+6 {
			return in.in[i].register
		}
	}
	r := a.claim(f)
	a.m.fetch(true, r, in.in[candidates[0]])
	in.in[candidates[0]] = inRegister(r)
	return r
}

// release frees the registers and slots of values that have had their last use.
func (a *allocator) release() {
	for _, f := range []*file{&a.vectors, &a.ints} {
		clear(f.busy)
		for r, n := range f.holds {
			if n != nil && a.finished(n) {
				f.holds[r] = nil
			}
		}
	}
	a.dropSlots(a.finished)
}

func (a *allocator) dropSlots(drop func(*node) bool) {
	var dropped []*node
	for n := range a.slots {
		if drop(n) {
			dropped = append(dropped, n)
		}
	}
	slices.SortFunc(dropped, func(x, y *node) int { return x.id - y.id })
	for _, n := range dropped {
		f := a.fileOf(n)
		f.free = append(f.free, a.slots[n])
		delete(a.slots, n)
	}
}
