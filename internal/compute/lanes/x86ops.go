package lanes

import "fmt"

const lessThan = "$17" // ordered and quiet

func x86Binary(o op) string {
	return map[op]string{
		opAdd: "VADDPS", opSub: "VSUBPS", opMul: "VMULPS", opDiv: "VDIVPS", opMin: "VMINPS", opMax: "VMAXPS",
		opMask: "VANDPS", opZipLow: "VUNPCKLPS", opZipHigh: "VUNPCKHPS", opPairLow: "VUNPCKLPD", opPairHigh: "VUNPCKHPD",
	}[o]
}

func (m *x86) needs(n *node) needs {
	switch n.op {
	case opAdd, opMul, opMask:
		return needs{memory: []int{0, 1}}
	case opSub, opDiv, opMin, opMax, opLess, opBlend, opSelect, opZipLow, opZipHigh, opPairLow, opPairHigh:
		return needs{memory: []int{1}}
	case opMulAdd, opMulSub, opNegMulAdd:
		return needs{memory: []int{0, 1, 2}, overwrites: []int{2, 0, 1}}
	case opSqrt, opRoughInvSqrt, opFloor, opFromRows:
		return needs{memory: []int{0}}
	case opAccumulate, opStoreIndex:
		return needs{temps: 1}
	case opLoadRows, opStoreRows:
		if n.count < 4 {
			return needs{temps: 1}
		}
	case opReduceSum, opReduceMin, opReduceMax:
		return needs{temps: 2}
	}
	return needs{}
}

func (m *x86) emit(in instruction) {
	switch {
	case in.op.isVector():
		m.compute(in)
	case in.op.hasValue():
		m.integer(in)
	default:
		m.effect(in)
	}
}

func (m *x86) either(avx2, avx512 string) string {
	if m.wide {
		return avx512
	}
	return avx2
}

func (m *x86) compute(in instruction) {
	out, arg := m.vector(in.result), func(i int) string { return m.place(true, in.in[i]) }
	switch in.op {
	case opMulAdd, opMulSub, opNegMulAdd:
		m.fused(in)
	case opNeg:
		m.line(m.either("VXORPS", "VXORPS.BCST"), m.constant(signBit), arg(0), out)
	case opAbs:
		m.line(m.either("VANDPS", "VANDPS.BCST"), m.constant(signBit-1), arg(0), out)
	case opSqrt:
		m.line("VSQRTPS", arg(0), out)
	case opRoughInvSqrt:
		m.line(m.either("VRSQRTPS", "VRSQRT14PS"), arg(0), out)
	case opFloor:
		m.line(m.either("VROUNDPS", "VRNDSCALEPS"), "$9", arg(0), out)
	case opLess:
		m.line("VCMPPS", lessThan, arg(1), arg(0), out)
	case opBlend:
		m.line("VBLENDVPS", arg(0), arg(1), arg(2), out)
	case opSelect:
		m.line("VCMPPS", lessThan, arg(1), arg(0), "K1")
		m.line("VBLENDMPS", arg(2), arg(3), "K1", out)
	case opFromInt:
		m.line("VMOVQ", x86Int(in.in[0].register), xmm(in.result))
		m.line("VBROADCASTSS", xmm(in.result), out)
		m.line("VCVTDQ2PS", out, out)
	case opFromRows:
		m.line("VCVTDQ2PS", arg(0), out)
	case opBroadcast:
		m.line("VBROADCASTSS", at(in.offset, in.in[0].register), out)
	case opLoad:
		m.line("VMOVUPS", at(in.offset, in.in[0].register), out)
	case opGet:
		m.fetch(true, in.result, in.cell)
	case opLoadRows:
		m.loadRows(in)
	default:
		if in.in[0].isRegister() {
			m.line(x86Binary(in.op), arg(1), arg(0), out)
		} else {
			m.line(x86Binary(in.op), arg(0), arg(1), out)
		}
	}
}

// fused picks the form of a fused multiply-add that overwrites the right argument.
func (m *x86) fused(in instruction) {
	name := map[op]string{opMulAdd: "VFMADD", opMulSub: "VFMSUB", opNegMulAdd: "VFNMADD"}[in.op]
	a, b, c := in.in[0], in.in[1], in.in[2]
	write := func(order string, first, second operand) {
		m.line(name+order+"PS", m.place(true, first), m.place(true, second), m.vector(in.result))
	}
	if c.register == in.result {
		if !a.isRegister() {
			a, b = b, a
		}
		write("231", b, a)
		return
	}
	if b.register == in.result {
		b = a
	}
	if b.isRegister() {
		write("213", c, b)
	} else {
		write("132", b, c)
	}
}

// row returns a function that gives addresses within the element of one of a node's lanes.
func (m *x86) row(in instruction, quarter int) func(offset int) string {
	m.line("IMUL3L", immediate(in.size), at(in.rowsAt+4*(in.lane+4*quarter), in.in[1].register), "AX")
	return func(offset int) string { return at(in.offset+offset, in.in[0].register) + "(AX*1)" }
}

func (m *x86) loadRows(in instruction) {
	for quarter := range m.width() / 4 {
		address := m.row(in, quarter)
		run := address(0)
		if in.count < 4 {
			run = xmm(in.temps[0])
			m.line([...]string{1: "VMOVSS", "VMOVSD", "VMOVSD"}[in.count], address(0), run)
		}
		if in.count == 3 {
			m.line("VINSERTPS", "$0x20", address(8), run, run)
		}
		if out := m.vector(in.result); quarter == 0 {
			m.line("VMOVUPS", run, xmm(in.result))
		} else {
			m.line(m.either("VINSERTF128", "VINSERTF32X4"), immediate(quarter), run, out, out)
		}
	}
}

func (m *x86) storeRows(in instruction) {
	extract, value := m.either("VEXTRACTF128", "VEXTRACTF32X4"), in.in[2].register
	for quarter := range m.width() / 4 {
		address, run := m.row(in, quarter), xmm(value)
		if quarter > 0 && in.count == 4 {
			m.line(extract, immediate(quarter), m.vector(value), address(0))
			continue
		}
		if quarter > 0 {
			run = xmm(in.temps[0])
			m.line(extract, immediate(quarter), m.vector(value), run)
		}
		m.line([...]string{1: "VMOVSS", "VMOVSD", "VMOVSD", "VMOVUPS"}[in.count], run, address(0))
		if in.count == 3 {
			m.line("VEXTRACTPS", "$2", run, address(8))
		}
	}
}

func (m *x86) integer(in instruction) {
	out, arg := x86Int(in.result), func(i int) string { return x86Int(in.in[i].register) }
	switch in.op {
	case opArgs:
		m.line("MOVQ", "args+0(FP)", out)
	case opPass:
		m.line("MOVQ", x86Pass, out)
	case opIntOffset:
		m.line("LEAQ", at(in.offset, in.in[0].register), out)
	case opIntAdd:
		m.line("LEAQ", fmt.Sprintf("(%s)(%s*1)", arg(0), arg(1)), out)
	case opElement:
		if in.size == 4 || in.size == 8 {
			m.line("LEAQ", fmt.Sprintf("(%s)(%s*%d)", arg(0), arg(1), in.size), out)
			return
		}
		m.line("IMUL3Q", immediate(in.size), arg(1), "AX")
		m.line("LEAQ", fmt.Sprintf("(%s)(AX*1)", arg(0)), out)
	case opLoadInt:
		m.line(map[int]string{4: "MOVLQSX", 8: "MOVQ"}[in.size], at(in.offset, in.in[0].register), out)
	default:
		m.line("MOVQ", arg(0), "AX")
		if in.op == opIntMin || in.op == opIntMax {
			m.line("CMPQ", "AX", arg(1))
		}
		m.line(map[op]string{opIntSub: "SUBQ", opIntMul: "IMULQ", opIntMin: "CMOVQGT", opIntMax: "CMOVQLT"}[in.op], arg(1), "AX")
		m.line("MOVQ", "AX", out)
	}
}

func (m *x86) effect(in instruction) {
	arg := func(i int) string { return m.place(true, in.in[i]) }
	switch in.op {
	case opStore:
		m.line("VMOVUPS", arg(1), at(in.offset, in.in[0].register))
	case opStoreIndex:
		m.line("VCVTTPS2DQ", arg(1), m.vector(in.temps[0]))
		m.line("VMOVUPS", m.vector(in.temps[0]), at(in.offset, in.in[0].register))
	case opStoreRows:
		m.storeRows(in)
	case opSet:
		m.put(true, in.in[0].register, in.cell)
	case opAccumulate:
		accumulate(m, in, func(sum int) {
			forms := map[bool][2]string{false: {"VADDPS", "VFMADD231PS"}, true: {"VSUBPS", "VFNMADD231PS"}}[in.negate]
			if len(in.in) == 1 {
				m.line(forms[0], arg(0), m.vector(sum), m.vector(sum))
			} else {
				m.line(forms[1], arg(0), arg(1), m.vector(sum))
			}
		})
	case opOrBits:
		m.maskBits(in.in[1:])
		if !m.wide {
			// The second group's bits are the second byte.
			m.line("BTQ", "$5", x86Pass)
			m.line("JCC", "2(PC)")
			m.line("SHLL", "$8", "AX")
		}
		m.line("ORL", "AX", at(in.offset, in.in[0].register))
	case opPrefetch:
		m.line("PREFETCHT0", at(in.offset, in.in[0].register))
	case opIfAny:
		m.maskBits(in.in)
		m.line("TESTL", "AX", "AX")
		m.line("JEQ", in.label)
	case opIfLess:
		m.line("CMPQ", x86Int(in.in[0].register), x86Int(in.in[1].register))
		m.line("JGE", in.label)
	default:
		m.reduce(in)
	}
}

// maskBits leaves a bit for each lane in AX.
func (m *x86) maskBits(mask []operand) {
	if !m.wide {
		m.line("VMOVMSKPS", m.place(true, mask[0]), "AX")
		return
	}
	m.line("VCMPPS", lessThan, m.place(true, mask[1]), m.place(true, mask[0]), "K1")
	m.line("KMOVW", "K1", "AX")
}

func (m *x86) reduce(in instruction) {
	name := map[op]string{opReduceSum: "VADD", opReduceMin: "VMIN", opReduceMax: "VMAX"}[in.op]
	value, sum, part := in.in[1].register, xmm(in.temps[0]), xmm(in.temps[1])
	sofar := xmm(value)
	for quarter := 1; quarter < m.width()/4; quarter++ {
		m.line(m.either("VEXTRACTF128", "VEXTRACTF32X4"), immediate(quarter), m.vector(value), part)
		m.line(name+"PS", part, sofar, sum)
		sofar = sum
	}
	for _, shuffle := range []string{"$0x4e", "$0xb1"} {
		m.line("VPERMILPS", shuffle, sum, part)
		m.line(name+"PS", part, sum, sum)
	}
	m.line(name+"SS", at(in.offset, in.in[0].register), sum, sum)
	m.line("VMOVSS", sum, at(in.offset, in.in[0].register))
}
