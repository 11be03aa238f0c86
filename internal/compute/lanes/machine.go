package lanes

import (
	"fmt"
	"strings"
)

// operand is a register, or a place that a value can be fetched from.
type operand struct {
	register int   // its number in its class, or -1
	slot     int   // byte offset among the spill slots, if source is nil
	source   *node // a constant, or a load from the address in base
	base     int
}

func inRegister(r int) operand { return operand{register: r} }
func inSlot(at int) operand    { return operand{register: -1, slot: at} }

func (o operand) isRegister() bool { return o.register >= 0 }

// instruction is a node with its registers chosen.
type instruction struct {
	*node
	result int // register; it may be that of an argument that is not used again
	in     []operand
	temps  []int   // vector registers that are none of the above
	cell   operand // the node's variable
	label  string  // where a condition that fails jumps to
}

// needs says how the arguments of a node may be placed.
type needs struct {
	memory     []int // one of these may stay in memory
	overwrites []int // the result takes the register of one of these
	temps      int
}

// machine writes the assembly of one instruction set.
type machine interface {
	traits() traits
	registers(vector bool) int
	needs(n *node) needs
	folds(source *node) bool // a value that can be fetched again can also be an operand
	fetch(vector bool, to int, from operand)
	put(vector bool, from int, to operand)
	emit(in instruction)
	// branch steps a loop's counter, if step is set, and jumps if it is then in range; otherwise, if it is not.
	branch(loop *node, counter int, bound operand, step bool, label string)
	label(name string)
	// function wraps what has been written since the last call in a loop over the groups of lanes.
	function(name string, slots int) string
	// data returns what the functions need at the end of their file.
	data() string
}

// listing collects lines of assembly.
type listing struct{ text strings.Builder }

func (l *listing) line(mnemonic string, operands ...string) {
	l.text.WriteString(strings.TrimRight("\t"+mnemonic+" "+strings.Join(operands, ", "), " ") + "\n")
}

func (l *listing) label(name string) { l.text.WriteString(name + ":\n") }

func (l *listing) take() string {
	defer l.text.Reset()
	return l.text.String()
}

func immediate(i int) string { return fmt.Sprintf("$%d", i) }

// accumulate has add work on a variable's own register, or on a temporary one if it lives in memory.
func accumulate(m machine, in instruction, add func(sum int)) {
	if in.cell.isRegister() {
		add(in.cell.register)
		return
	}
	m.fetch(true, in.temps[0], in.cell)
	add(in.temps[0])
	m.put(true, in.temps[0], in.cell)
}
