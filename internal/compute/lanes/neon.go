package lanes

import "fmt"

// neon writes arm64 code. R0 is scratch, R22 holds the caller's FPCR, R23 the offset of the group of lanes,
// R24 its limit, and R25 points at the aligned spill slots.
type neon struct{ listing }

func (*neon) traits() traits      { return traits{width: 4, maskVector: true} }
func (*neon) folds(_ *node) bool  { return false }
func (*neon) data() string        { return "" }
func neonInt(r int) string        { return fmt.Sprint("R", r+1) }
func neonFloat(r int) string      { return fmt.Sprint("F", r) }
func neonAt(offset, r int) string { return fmt.Sprintf("%d(%s)", offset, neonInt(r)) }
func neonSlot(o operand) string   { return fmt.Sprintf("%d(R25)", o.slot) }

func (*neon) registers(vector bool) int {
	if vector {
		return 32
	}
	return 15
}

// word writes an instruction on registers d, n and m that Go's assembler has no name for.
func (m *neon) word(name string, registers ...int) {
	code := map[string]uint32{
		"fadd": 0x4e20d400, "fsub": 0x4ea0d400, "fmul": 0x6e20dc00, "fdiv": 0x6e20fc00,
		"fmin": 0x4ea0f400, "fmax": 0x4e20f400, "fmla": 0x4e20cc00, "fmls": 0x4ea0cc00,
		"fneg": 0x6ea0f800, "fabs": 0x4ea0f800, "fsqrt": 0x6ea1f800, "frintm": 0x4e219800,
		"frsqrte": 0x6ea1d800, "frsqrts": 0x4ea0fc00, "fcmgt": 0x6ea0e400, "scvtf": 0x4e21d800, "fcvtzs": 0x4ea1b800,
		"and": 0x4e201c00, "orr": 0x4ea01c00, "bsl": 0x6e601c00,
		"zip1": 0x4e803800, "zip2": 0x4e807800, "zip1.2d": 0x4ec03800, "zip2.2d": 0x4ec07800,
		"faddp": 0x6e20d400, "fminp": 0x6ea0f400, "fmaxp": 0x6e20f400, "umaxv": 0x6eb0a800,
	}[name]
	if code == 0 {
		fail("no encoding for " + name)
	}
	for i, r := range registers {
		code |= uint32(r) << [...]int{0, 5, 16}[i]
	}
	m.line("WORD", fmt.Sprintf("$0x%08x // %s %v", code, name, registers))
}

func (m *neon) spread(from string, to int) { m.line("VDUP", from, fmt.Sprintf("V%d.S4", to)) }

func (m *neon) fetch(vector bool, to int, from operand) {
	switch source := from.source; {
	case from.isRegister() && vector:
		m.word("orr", to, from.register, from.register)
	case from.isRegister():
		m.line("MOVD", neonInt(from.register), neonInt(to))
	case source == nil && vector:
		m.line("FMOVQ", neonSlot(from), neonFloat(to))
	case source == nil:
		m.line("MOVD", neonSlot(from), neonInt(to))
	case source.op == opIntConst:
		m.line("MOVD", immediate(source.offset), neonInt(to))
	case source.op == opConst:
		m.line("MOVD", fmt.Sprintf("$0x%08x", source.bits), "R0")
		m.spread("R0", to)
	case source.op == opBroadcast:
		m.line("FMOVS", neonAt(source.offset, from.base), neonFloat(to))
		m.spread(fmt.Sprintf("V%d.S[0]", to), to)
	default:
		m.line("FMOVQ", neonAt(source.offset, from.base), neonFloat(to))
	}
}

func (m *neon) put(vector bool, from int, to operand) {
	switch {
	case to.isRegister():
		m.fetch(vector, to.register, inRegister(from))
	case vector:
		m.line("FMOVQ", neonFloat(from), neonSlot(to))
	default:
		m.line("MOVD", neonInt(from), neonSlot(to))
	}
}

func (m *neon) branch(loop *node, counter int, bound operand, step bool, label string) {
	const scratch = -1 // R0
	advance, inRange, outOfRange := "ADD", "BLT", "BGE"
	if loop.op == opLoopDown {
		advance, inRange, outOfRange = "SUB", "BGE", "BLT"
	}
	jump, limit := outOfRange, bound.register
	if step {
		m.line(advance, "$1", neonInt(counter))
		jump = inRange
	}
	if !bound.isRegister() {
		m.fetch(false, scratch, bound)
		limit = scratch
	}
	m.line("CMP", neonInt(limit), neonInt(counter))
	m.line(jump, label)
}

func (m *neon) function(name string, slots int) string {
	body := m.take()
	fmt.Fprintf(&m.text, "// func %s(args unsafe.Pointer, count int)\nTEXT ·%s(SB), 0, $%d-16\n", name, name, (slots+47)/16*16)
	m.line("ADD", "$16", "RSP", "R25")
	m.line("MRS", "FPCR", "R22")
	m.line("ORR", "$0x1000000", "R22", "R0 // denormals are zero")
	m.line("MSR", "R0", "FPCR")
	m.line("MOVD", "count+8(FP)", "R24")
	m.line("LSL", "$2", "R24")
	m.line("MOVD", "$0", "R23")
	m.label("group")
	m.text.WriteString(body)
	m.line("ADD", "$16", "R23")
	m.line("CMP", "R24", "R23")
	m.line("BLT", "group")
	m.line("MSR", "R22", "FPCR")
	m.line("RET")
	return m.take()
}
