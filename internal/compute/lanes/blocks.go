package lanes

import (
	"fmt"
	"maps"
	"slices"
)

// openBlock is the state on entry to a loop or a condition. The end of the body restores it,
// so that both paths into the next instruction agree.
type openBlock struct {
	*node
	vectors, ints []*node
	saved         map[*node]int
	pinned        []pinned
}

// pinned is a variable that lives in a register for the length of a loop.
type pinned struct {
	variable *variable
	slot     operand
}

// exitLabel starts the name of the place after a block.
const exitLabel = "end"

func (b openBlock) top() string  { return fmt.Sprint("loop", b.id) }
func (b openBlock) exit() string { return fmt.Sprint(exitLabel, b.id) }

func (a *allocator) open(n *node, pins []pinned) openBlock {
	b := openBlock{n, slices.Clone(a.vectors.holds), slices.Clone(a.ints.holds), maps.Clone(a.slots), pins}
	a.blocks = append(a.blocks, b)
	return b
}

func (a *allocator) enterCondition(n *node) {
	a.instruction(n, openBlock{node: n}.exit())
	a.release()
	a.open(n, nil)
}

func (a *allocator) enterLoop(n *node) {
	first := a.fetch(n.args[0])
	counter := a.claim(&a.ints)
	a.m.fetch(false, counter, inRegister(first))
	a.ints.holds[counter], a.ints.reserved[counter] = n, true
	a.release()
	for _, f := range []*file{&a.vectors, &a.ints} {
		for r, held := range f.holds {
			if held != nil && !f.reserved[r] {
				a.save(f, r)
				f.holds[r] = nil
			}
		}
	}
	b := a.open(n, a.furnish(n))
	a.m.branch(n, counter, a.bound(n), false, b.exit())
	a.m.label(b.top())
}

func (a *allocator) bound(loop *node) operand {
	if r := a.register(loop.args[1]); r >= 0 {
		return inRegister(r)
	}
	return a.home(loop.args[1])
}

// furnish fills the registers that an innermost loop leaves spare with its variables and its invariants.
func (a *allocator) furnish(loop *node) []pinned {
	body := a.list[a.at[loop]+1 : a.end[loop]]
	if slices.ContainsFunc(body, func(n *node) bool { return n.op.isLoop() }) {
		return nil
	}
	var pins []pinned
	spare := len(a.vectors.holds) - a.pressure(loop, true) - 2
	for _, n := range body {
		if n.variable != nil && spare > 0 && !a.cell(n.variable).isRegister() {
			r := a.claim(&a.vectors)
			pins = append(pins, pinned{n.variable, a.cell(n.variable)})
			a.m.fetch(true, r, a.cell(n.variable))
			a.cells[n.variable], a.vectors.reserved[r] = inRegister(r), true
			spare--
		}
	}
	for _, n := range a.invariants(loop, body, true, spare) {
		a.fetch(n)
		clear(a.ints.busy)
	}
	spare = len(a.ints.holds) - len(a.blocks) - a.pressure(loop, false) - 2
	for _, n := range a.invariants(loop, body, false, spare) {
		a.fetch(n)
	}
	a.release()
	return pins
}

// invariants returns up to limit values of one class that come from outside a loop, the most used first.
func (a *allocator) invariants(loop *node, body []*node, vector bool, limit int) []*node {
	var found []*node
	count := map[*node]int{}
	for _, n := range body {
		for _, arg := range n.args {
			if n.op != opEnd && arg.op.isVector() == vector && a.at[arg] < a.at[loop] {
				if count[arg]++; count[arg] == 1 {
					found = append(found, arg)
				}
			}
		}
	}
	slices.SortStableFunc(found, func(x, y *node) int { return count[y] - count[x] })
	return found[:max(0, min(limit, len(found)))]
}

func (a *allocator) leave() {
	b := a.blocks[len(a.blocks)-1]
	a.blocks = a.blocks[:len(a.blocks)-1]
	a.restore(&a.vectors, b.vectors)
	a.restore(&a.ints, b.ints)
	a.dropSlots(func(n *node) bool { _, had := b.saved[n]; return !had })
	if b.op.isLoop() {
		counter := a.register(b.node)
		a.m.branch(b.node, counter, a.bound(b.node), true, b.top())
		a.ints.reserved[counter] = false
	}
	a.m.label(b.exit())
	for _, pin := range b.pinned {
		r := a.cells[pin.variable].register
		a.m.put(true, r, pin.slot)
		a.cells[pin.variable], a.vectors.reserved[r] = pin.slot, false
	}
}

// restore puts the values that are still needed back into the registers that they had.
// One that has moved was spilled on the way, so it can be fetched.
func (a *allocator) restore(f *file, want []*node) {
	for r, n := range want {
		if n == nil || a.last(n) < a.now {
			f.holds[r] = nil
			continue
		}
		if f.holds[r] != n {
			a.m.fetch(f.vector, r, a.home(n))
			clear(a.ints.busy)
		}
		f.holds[r] = n
	}
}
