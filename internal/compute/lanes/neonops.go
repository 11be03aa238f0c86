package lanes

import "fmt"

func (*neon) needs(n *node) needs {
	switch n.op {
	case opMulAdd, opNegMulAdd:
		return needs{overwrites: []int{2}}
	case opBlend:
		return needs{overwrites: []int{0}}
	case opMulSub, opAccumulate, opStoreIndex, opIfAny:
		return needs{temps: 1}
	case opRoughInvSqrt, opReduceSum, opReduceMin, opReduceMax:
		return needs{temps: 2}
	}
	return needs{}
}

func (m *neon) emit(in instruction) {
	r := make([]int, len(in.in))
	for i, o := range in.in {
		r[i] = o.register
	}
	switch {
	case in.op.isVector():
		m.compute(in, r)
	case in.op.hasValue():
		m.integer(in, r)
	default:
		m.effect(in, r)
	}
}

func (m *neon) compute(in instruction, r []int) {
	out := in.result
	switch in.op {
	case opMulAdd:
		m.word("fmla", out, r[0], r[1])
	case opNegMulAdd:
		m.word("fmls", out, r[0], r[1])
	case opMulSub:
		m.word("fneg", in.temps[0], r[2])
		m.word("fmla", in.temps[0], r[0], r[1])
		m.fetch(true, out, inRegister(in.temps[0]))
	case opRoughInvSqrt:
		// The estimate has 8 bits, so it takes a Newton step.
		y, step := in.temps[0], in.temps[1]
		m.word("frsqrte", y, r[0])
		m.word("fmul", step, y, r[0])
		m.word("frsqrts", step, step, y)
		m.word("fmul", out, y, step)
	case opLess:
		m.word("fcmgt", out, r[1], r[0])
	case opBlend:
		m.word("bsl", out, r[1], r[2])
	case opFromInt:
		m.spread(neonInt(r[0]), out)
		m.word("scvtf", out, out)
	case opBroadcast, opLoad:
		m.fetch(true, out, operand{register: -1, source: in.node, base: r[0]})
	case opGet:
		m.fetch(true, out, in.cell)
	case opLoadRows:
		m.line(m.row(in, r), fmt.Sprintf("%d(R0)", in.offset), neonFloat(out))
		if in.count == 3 {
			m.line("MOVWU", fmt.Sprintf("%d(R0)", in.offset+8), "R0")
			m.line("VMOV", "R0", fmt.Sprintf("V%d.S[2]", out))
		}
	default:
		m.word(map[op]string{
			opAdd: "fadd", opSub: "fsub", opMul: "fmul", opDiv: "fdiv", opMin: "fmin", opMax: "fmax", opMask: "and",
			opNeg: "fneg", opAbs: "fabs", opSqrt: "fsqrt", opFloor: "frintm", opFromRows: "scvtf",
			opZipLow: "zip1", opZipHigh: "zip2", opPairLow: "zip1.2d", opPairHigh: "zip2.2d",
		}[in.op], append([]int{out}, r...)...)
	}
}

// row leaves the address of a lane's element in R0, and returns the move for its first floats.
func (m *neon) row(in instruction, r []int) string {
	m.line("MOVWU", neonAt(in.rowsAt+4*in.lane, r[1]), "R0")
	m.line("MOVD", immediate(in.size), "R19")
	m.line("MADD", "R19", neonInt(r[0]), "R0", "R0")
	return [...]string{1: "FMOVS", "FMOVD", "FMOVD", "FMOVQ"}[in.count]
}

func (m *neon) integer(in instruction, r []int) {
	out := neonInt(in.result)
	switch in.op {
	case opArgs:
		m.line("MOVD", "args+0(FP)", out)
	case opPass:
		m.line("MOVD", "R23", out)
	case opIntOffset:
		m.line("ADD", immediate(in.offset), neonInt(r[0]), out)
	case opElement:
		m.line("MOVD", immediate(in.size), "R0")
		m.line("MADD", "R0", neonInt(r[0]), neonInt(r[1]), out)
	case opLoadInt:
		m.line(map[int]string{4: "MOVW", 8: "MOVD"}[in.size], neonAt(in.offset, r[0]), out)
	case opIntMin, opIntMax:
		m.line("CMP", neonInt(r[1]), neonInt(r[0]))
		m.line("CSEL", map[op]string{opIntMin: "LT", opIntMax: "GT"}[in.op], neonInt(r[0]), neonInt(r[1]), out)
	default:
		m.line(map[op]string{opIntAdd: "ADD", opIntSub: "SUB", opIntMul: "MUL"}[in.op], neonInt(r[1]), neonInt(r[0]), out)
	}
}

func (m *neon) effect(in instruction, r []int) {
	switch in.op {
	case opStore:
		m.line("FMOVQ", neonFloat(r[1]), neonAt(in.offset, r[0]))
	case opStoreIndex:
		m.word("fcvtzs", in.temps[0], r[1])
		m.line("FMOVQ", neonFloat(in.temps[0]), neonAt(in.offset, r[0]))
	case opStoreRows:
		m.line(m.row(in, r), neonFloat(r[2]), fmt.Sprintf("%d(R0)", in.offset))
		if in.count == 3 {
			m.line("VMOV", fmt.Sprintf("V%d.S[2]", r[2]), "R19")
			m.line("MOVW", "R19", fmt.Sprintf("%d(R0)", in.offset+8))
		}
	case opSet:
		m.put(true, r[0], in.cell)
	case opAccumulate:
		accumulate(m, in, func(sum int) {
			forms := map[bool][2]string{false: {"fadd", "fmla"}, true: {"fsub", "fmls"}}[in.negate]
			if len(r) == 1 {
				m.word(forms[0], sum, sum, r[0])
			} else {
				m.word(forms[1], sum, r[0], r[1])
			}
		})
	case opOrBits:
		m.line("MOVWU", neonAt(in.offset, r[0]), "R19")
		m.line("LSR", "$2", "R23", "R20")
		for lane := range 4 {
			m.line("VMOV", fmt.Sprintf("V%d.S[%d]", r[1], lane), "R0")
			m.line("AND", immediate(1<<lane), "R0")
			m.line("LSL", "R20", "R0")
			m.line("ORR", "R0", "R19")
		}
		m.line("MOVW", "R19", neonAt(in.offset, r[0]))
	case opPrefetch:
		m.line("ADD", immediate(in.offset), neonInt(r[0]), "R0")
		m.line("PRFM", "(R0)", "PLDL1KEEP")
	case opIfAny:
		m.word("umaxv", in.temps[0], r[0])
		m.line("VMOV", fmt.Sprintf("V%d.S[0]", in.temps[0]), "R0")
		m.line("CBZW", "R0", in.label)
	case opIfLess:
		m.line("CMP", neonInt(r[1]), neonInt(r[0]))
		m.line("BGE", in.label)
	default:
		name := map[op]string{opReduceSum: "fadd", opReduceMin: "fmin", opReduceMax: "fmax"}[in.op]
		sum, old := in.temps[0], in.temps[1]
		m.word(name+"p", sum, r[1], r[1])
		m.word(name+"p", sum, sum, sum)
		m.line("FMOVS", neonAt(in.offset, r[0]), neonFloat(old))
		m.word(name, sum, sum, old)
		m.line("FMOVS", neonFloat(sum), neonAt(in.offset, r[0]))
	}
}
