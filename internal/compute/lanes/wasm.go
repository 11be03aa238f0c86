package lanes

import (
	"fmt"
	"slices"
	"strings"
)

// wasm writes WebAssembly with 128-bit vectors, a line for each node. Its registers are the locals that Go's assembler
// names, which the browser allocates again. R14 holds the offset of the group of lanes, and R15 points at the aligned
// spill slots. Integers are 64 bits wide, and are wrapped to 32 where they address memory.
//
// Go's assembler cannot give a shuffle its indices, so rows are moved one float at a time.
type wasm struct {
	listing
	constants []uint32 // in memory, as a browser takes four instructions to make one in a register
}

func (*wasm) traits() traits     { return traits{width: 4, maskVector: true, basic: true} }
func (*wasm) folds(_ *node) bool { return true }

func (*wasm) registers(vector bool) int {
	if vector {
		return 16
	}
	return 14
}

// code is instructions, with semicolons between them.
type code string

func do(parts ...code) code {
	var words []string
	for _, part := range parts {
		words = append(words, string(part))
	}
	return code(strings.Join(words, "; "))
}

// with returns an instruction that has a number in it.
func with(mnemonic code, number int) code {
	switch mnemonic {
	case "V128Store", "F32x4ExtractLane", "F32x4ReplaceLane":
		mnemonic += " $0," // Go's assembler reads their number from the second operand, and ignores a lone one
	}
	return mnemonic + " " + code(immediate(number))
}

func (m *wasm) write(parts ...code) { m.line(string(do(parts...))) }

func local(vector bool, r int) code {
	if vector {
		return code(fmt.Sprint("V", r))
	}
	return code(fmt.Sprint("R", r))
}

const (
	wasmPass  = 14
	wasmSlots = 15
)

// access loads from an address in a register plus an offset, or stores a value there.
func access(mnemonic code, base, offset int, value ...code) code {
	address := code(fmt.Sprintf("AT(R%d)", base))
	if offset < 0 { // an instruction's own offset has no sign
		address, offset = do(address, with("I32Const", offset), "I32Add"), 0
	}
	return do(slices.Concat([]code{address}, value, []code{with(mnemonic, offset)})...)
}

// push returns the code that puts an operand on the stack.
func (m *wasm) push(vector bool, o operand) code {
	switch source := o.source; {
	case o.isRegister():
		return "Get " + local(vector, o.register)
	case source == nil && vector:
		return access("V128Load", wasmSlots, o.slot)
	case source == nil:
		return access("I64Load", wasmSlots, o.slot)
	case source.op == opIntConst:
		return with("I64Const", source.offset)
	case source.op == opConst:
		return m.constant(source.bits)
	case source.op == opBroadcast:
		return do(access("F32Load", o.base, source.offset), "F32x4Splat")
	default:
		return access("V128Load", o.base, source.offset)
	}
}

func (m *wasm) constant(bits uint32) code {
	if bits == 0 {
		return "V128Const $0, $0"
	}
	if !slices.Contains(m.constants, bits) {
		m.constants = append(m.constants, bits)
	}
	return do("I32Const $·wasmConstants(SB)", with("V128Load", 16*slices.Index(m.constants, bits)))
}

func (m *wasm) data() string {
	if len(m.constants) == 0 {
		return ""
	}
	text := "\n"
	for i := range 2 * len(m.constants) {
		text += fmt.Sprintf("DATA ·wasmConstants+%d(SB)/8, $0x%08x%08[2]x\n", 8*i, m.constants[i/2])
	}
	return text + fmt.Sprintf("GLOBL ·wasmConstants(SB), RODATA|NOPTR, $%d\n", 16*len(m.constants))
}

// assign writes the code of a value into a register or a slot.
func (m *wasm) assign(vector bool, to operand, value ...code) {
	switch {
	case to.isRegister():
		m.write(do(value...), "Set "+local(vector, to.register))
	case vector:
		m.write(access("V128Store", wasmSlots, to.slot, value...))
	default:
		m.write(access("I64Store", wasmSlots, to.slot, value...))
	}
}

func (m *wasm) fetch(vector bool, to int, from operand) {
	m.assign(vector, inRegister(to), m.push(vector, from))
}

func (m *wasm) put(vector bool, from int, to operand) {
	m.assign(vector, to, m.push(vector, inRegister(from)))
}

// branch opens a block that an empty loop leaves at once, or closes the loop within that block.
func (m *wasm) branch(loop *node, counter int, bound operand, step bool, _ string) {
	advance, inRange, outOfRange := code("I64Add"), code("I64LtS"), code("I64GeS")
	if loop.op == opLoopDown {
		advance, inRange, outOfRange = "I64Sub", outOfRange, inRange
	}
	count, limit := m.push(false, inRegister(counter)), m.push(false, bound)
	if step {
		m.assign(false, inRegister(counter), count, "I64Const $1", advance)
		m.write(count, limit, inRange, "BrIf $0", "End")
	} else {
		m.write("Block", count, limit, outOfRange, "BrIf $0", "Loop")
	}
}

// label ends a block or a condition. The top of a loop needs none, as blocks nest.
func (m *wasm) label(name string) {
	if strings.HasPrefix(name, exitLabel) {
		m.write("End")
	}
}

func (m *wasm) function(name string, slots int) string {
	body := m.take()
	fmt.Fprintf(&m.text, "// func %s(args unsafe.Pointer, count int)\nTEXT ·%s(SB), 0, $%d-16\n", name, name, (slots+31)/16*16)
	m.assign(false, inRegister(wasmSlots), "Get SP", "I64ExtendI32U", "I64Const $15", "I64Add", "I64Const $-16", "I64And")
	m.assign(false, inRegister(wasmPass), "I64Const $0")
	m.write("Loop")
	m.text.WriteString(body)
	pass := m.push(false, inRegister(wasmPass))
	m.assign(false, inRegister(wasmPass), pass, "I64Const $16", "I64Add")
	m.write(pass, "I64Load count+8(FP)", "I64Const $2", "I64Shl", "I64LtS", "BrIf $0", "End")
	m.write("RET")
	return m.take()
}
