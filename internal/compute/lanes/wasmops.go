package lanes

// wasmMacros go ahead of the functions.
const wasmMacros = "\n#define AT(r) Get r; I32WrapI64\n"

func (*wasm) needs(n *node) needs {
	var all needs
	for i, arg := range n.args {
		if arg.op.isVector() && n.op != opScatter && n.op != opReduceSum && n.op != opReduceMin && n.op != opReduceMax {
			all.memory = append(all.memory, i) // those others read their argument once for each lane
		}
	}
	return all
}

func (m *wasm) emit(in instruction) {
	args := make([]code, len(in.in))
	for i, o := range in.in {
		args[i] = m.push(in.args[i].op.isVector(), o)
	}
	switch {
	case in.op.isVector():
		m.assign(true, inRegister(in.result), m.compute(in, args))
	case in.op.hasValue():
		m.assign(false, inRegister(in.result), m.integer(in, args))
	default:
		m.effect(in, args)
	}
}

func (m *wasm) compute(in instruction, a []code) code {
	switch in.op {
	case opMulAdd:
		return do(a[0], a[1], "F32x4Mul", a[2], "F32x4Add")
	case opMulSub:
		return do(a[0], a[1], "F32x4Mul", a[2], "F32x4Sub")
	case opNegMulAdd:
		return do(a[2], a[0], a[1], "F32x4Mul", "F32x4Sub")
	case opMin:
		return do(a[1], a[0], "F32x4Pmin") // one instruction on x86, where F32x4Min is several
	case opMax:
		return do(a[1], a[0], "F32x4Pmax")
	case opRoughInvSqrt:
		return do(m.constant(oneBits), a[1], "F32x4Div")
	case opBlend:
		return do(a[1], a[2], a[0], "V128Bitselect")
	case opFromInt:
		return do(a[0], "I32WrapI64", "I32x4Splat", "F32x4ConvertI32x4S")
	case opBroadcast, opLoad:
		return m.push(true, operand{register: -1, source: in.node, base: in.in[0].register})
	case opGet:
		return m.push(true, in.cell)
	case opGather:
		value := do(access("F32Load", in.in[0].register, in.offset), "F32x4Splat")
		for lane := 1; lane < 4; lane++ {
			value = do(value, access("F32Load", in.in[lane].register, in.offset), with("F32x4ReplaceLane", lane))
		}
		return value
	}
	return do(append(a, map[op]code{
		opAdd: "F32x4Add", opSub: "F32x4Sub", opMul: "F32x4Mul", opDiv: "F32x4Div", opNeg: "F32x4Neg", opAbs: "F32x4Abs",
		opSqrt: "F32x4Sqrt", opFloor: "F32x4Floor", opLess: "F32x4Lt", opMask: "V128And", opFromRows: "F32x4ConvertI32x4S",
	}[in.op])...)
}

const oneBits = 0x3f800000 // of the float32 1

func (m *wasm) integer(in instruction, a []code) code {
	switch in.op {
	case opArgs:
		return "I64Load args+0(FP)"
	case opPass:
		return m.push(false, inRegister(wasmPass))
	case opIntOffset:
		return do(a[0], with("I64Const", in.offset), "I64Add")
	case opElement:
		return do(a[0], a[1], with("I64Const", in.size), "I64Mul", "I64Add")
	case opLoadInt:
		return access(map[int]code{4: "I64Load32S", 8: "I64Load"}[in.size], in.in[0].register, in.offset)
	case opIntMin:
		return do(a[0], a[1], a[0], a[1], "I64LtS", "Select")
	case opIntMax:
		return do(a[0], a[1], a[0], a[1], "I64GtS", "Select")
	}
	return do(a[0], a[1], map[op]code{opIntAdd: "I64Add", opIntSub: "I64Sub", opIntMul: "I64Mul"}[in.op])
}

func (m *wasm) effect(in instruction, a []code) {
	store := func(mnemonic code, value ...code) { m.write(access(mnemonic, in.in[0].register, in.offset, value...)) }
	old := func(mnemonic code) code { return access(mnemonic, in.in[0].register, in.offset) }
	switch in.op {
	case opStore:
		store("V128Store", a[1])
	case opStoreIndex:
		store("V128Store", a[1], "I32x4TruncSatF32x4S")
	case opScatter:
		var stores []code
		for lane := range 4 {
			stores = append(stores, access("F32Store", in.in[lane].register, in.offset, a[4], with("F32x4ExtractLane", lane)))
		}
		m.write(stores...)
	case opSet:
		m.assign(true, in.cell, a[0])
	case opAccumulate:
		if len(a) == 2 {
			a = append(a, "F32x4Mul")
		}
		m.assign(true, in.cell, m.push(true, in.cell), do(a...), map[bool]code{false: "F32x4Add", true: "F32x4Sub"}[in.negate])
	case opOrBits:
		firstLane := do(m.push(false, inRegister(wasmPass)), "I32WrapI64", "I32Const $2", "I32ShrU")
		store("I32Store", a[1], "I32x4Bitmask", firstLane, "I32Shl", old("I32Load"), "I32Or")
	case opIfAny:
		m.write(a[0], "V128AnyTrue", "If")
	case opIfLess:
		m.write(a[0], a[1], "I64LtS", "If")
	default:
		combine, value := map[op]code{opReduceSum: "F32Add", opReduceMin: "F32Min", opReduceMax: "F32Max"}[in.op], []code{old("F32Load")}
		for lane := range 4 {
			value = append(value, a[1], with("F32x4ExtractLane", lane), combine)
		}
		store("F32Store", value...)
	}
}
