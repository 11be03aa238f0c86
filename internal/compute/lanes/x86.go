package lanes

import (
	"fmt"
	"slices"
	"strings"
)

// x86 writes AVX2 or AVX-512. AX is scratch, and R13 points at the aligned spill slots,
// below which lie the offset of the group of lanes, its limit and two copies of MXCSR.
type x86 struct {
	listing
	wide      bool // AVX-512
	constants []uint32
}

const (
	x86Pass     = "-8(R13)"
	x86Limit    = "-16(R13)"
	x86OldFlags = "-20(R13)"
	x86NewFlags = "-24(R13)"
	signBit     = 1 << 31
)

func x86Int(r int) string {
	return [...]string{"BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R14"}[r]
}

func (m *x86) width() int {
	if m.wide {
		return 16
	}
	return 8
}

func (m *x86) traits() traits { return traits{width: m.width(), maskVector: !m.wide} }

func (m *x86) registers(vector bool) int {
	if vector {
		return 2 * m.width()
	}
	return 11
}

func (m *x86) vector(r int) string {
	if m.wide {
		return fmt.Sprint("Z", r)
	}
	return fmt.Sprint("Y", r)
}

func xmm(r int) string { return fmt.Sprint("X", r) }

func at(offset, base int) string { return fmt.Sprintf("%d(%s)", offset, x86Int(base)) }

// constant returns the address of eight copies of a number.
func (m *x86) constant(bits uint32) string {
	if !slices.Contains(m.constants, bits) {
		m.constants = append(m.constants, bits)
	}
	return fmt.Sprintf("constants%d<>+%d(SB)", m.width(), 32*slices.Index(m.constants, bits))
}

func (m *x86) place(vector bool, o operand) string {
	switch {
	case o.isRegister() && vector:
		return m.vector(o.register)
	case o.isRegister():
		return x86Int(o.register)
	case o.source == nil:
		return fmt.Sprintf("%d(R13)", o.slot)
	case o.source.op == opConst:
		return m.constant(o.source.bits)
	case o.source.op == opIntConst:
		return immediate(o.source.offset)
	}
	return at(o.source.offset, o.base)
}

func (m *x86) folds(source *node) bool {
	return source.op != opBroadcast && (source.op != opConst || !m.wide)
}

func (m *x86) fetch(vector bool, to int, from operand) {
	switch {
	case !vector:
		m.line("MOVQ", m.place(false, from), x86Int(to))
	case from.source != nil && !m.folds(from.source):
		m.line("VBROADCASTSS", m.place(true, from), m.vector(to))
	default:
		m.line("VMOVUPS", m.place(true, from), m.vector(to))
	}
}

func (m *x86) put(vector bool, from int, to operand) {
	if vector {
		m.line("VMOVUPS", m.vector(from), m.place(true, to))
	} else {
		m.line("MOVQ", x86Int(from), m.place(false, to))
	}
}

func (m *x86) branch(loop *node, counter int, bound operand, step bool, label string) {
	advance, inRange, outOfRange := "INCQ", "JLT", "JGE"
	if loop.op == opLoopDown {
		advance, inRange, outOfRange = "DECQ", "JGE", "JLT"
	}
	jump := outOfRange
	if step {
		m.line(advance, x86Int(counter))
		jump = inRange
	}
	m.line("CMPQ", x86Int(counter), m.place(false, bound))
	m.line(jump, label)
}

func (m *x86) function(name string, slots int) string {
	body := m.take()
	fmt.Fprintf(&m.text, "// func %s(args unsafe.Pointer, count int)\nTEXT ·%s(SB), 0, $%d-16\n", name, name, slots+96)
	m.line("LEAQ", "88(SP)", "R13")
	m.line("ANDQ", "$-64", "R13")
	m.line("STMXCSR", x86OldFlags)
	m.line("MOVL", "$0x9fc0", x86NewFlags+" // denormals are zero")
	m.line("LDMXCSR", x86NewFlags)
	m.line("MOVQ", "count+8(FP)", "AX")
	m.line("SHLQ", "$2", "AX")
	m.line("MOVQ", "AX", x86Limit)
	m.line("MOVQ", "$0", x86Pass)
	m.label("group")
	m.text.WriteString(body)
	m.line("MOVQ", x86Pass, "AX")
	m.line("ADDQ", immediate(4*m.width()), "AX")
	m.line("MOVQ", "AX", x86Pass)
	m.line("CMPQ", "AX", x86Limit)
	m.line("JLT", "group")
	m.line("LDMXCSR", x86OldFlags)
	m.line("VZEROUPPER")
	m.line("RET")
	return m.take()
}

func (m *x86) data() string {
	var out strings.Builder
	for i, bits := range m.constants {
		for part := range 4 {
			fmt.Fprintf(&out, "DATA constants%d<>+%d(SB)/8, $0x%08x%08x\n", m.width(), 32*i+8*part, bits, bits)
		}
	}
	if len(m.constants) > 0 {
		fmt.Fprintf(&out, "GLOBL constants%d<>(SB), RODATA|NOPTR, $%d\n", m.width(), 32*len(m.constants))
	}
	return out.String()
}
