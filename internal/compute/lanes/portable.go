package lanes

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// goTemplate returns the Go source of a node, with $0 to $3 for its arguments, @ for the place that it reads or
// writes, and # for its own name.
func goTemplate(n *node) string {
	switch n.op {
	case opAccumulate:
		return map[bool]string{false: "@ += $0", true: "@ -= $0"}[n.negate]
	case opIntOffset:
		return fmt.Sprintf("# := $0 %+d", n.offset)
	case opElement:
		if n.count > 0 {
			// One lane's scratch lies at the start of each element, and not a cache line for each number.
			return fmt.Sprintf("# := (*[%d]float32)(unsafe.Pointer(&@[$1]))", n.count)
		}
	case opMin, opMax:
		if n.args[1].op == opConst {
			return limitTemplate(n.op == opMax, n.args[1].bits == 0)
		}
	case opLoadInt:
		if n.pointer {
			return "# := @"
		}
	}
	return map[op]string{
		opAdd: "# := $0 + $1", opSub: "# := $0 - $1", opMul: "# := $0 * $1", opDiv: "# := $0 / $1",
		opMin: "# := min($0, $1)", opMax: "# := max($0, $1)", opNeg: "# := -$0",
		opAbs:          "# := math.Float32frombits(math.Float32bits($0) &^ (1 << 31))",
		opSqrt:         "# := float32(math.Sqrt(float64($0)))",
		opRoughInvSqrt: "# := 1 / float32(math.Sqrt(float64($0)))",
		opFloor:        "# := float32(math.Floor(float64($0)))",
		opSelect:       "# := float32($3)\nif $0 < $1 {\n# = $2\n}",
		opFromInt:      "# := float32($0)", opFromRows: "# := float32($0)",
		opBroadcast: "# := @", opLoad: "# := @", opGet: "# := @", opLoadInt: "# := int(@)", opElement: "# := &@[$1]",
		opIntAdd: "# := $0 + $1", opIntSub: "# := $0 - $1", opIntMul: "# := $0 * $1",
		opIntMin: "# := min($0, $1)", opIntMax: "# := max($0, $1)",
		opStore: "@ = $1", opStoreIndex: "@ = int32($1)", opSet: "@ = $0",
		opReduceSum: "@ += $1", opReduceMin: "@ = min(@, $1)", opReduceMax: "@ = max(@, $1)",
		opOrBits: "var # uint32\nif $1 < $2 {\n# = 1\n}\n@ |= # << lane",
		opLoop:   "for # := $0; # < $1; #++ {", opLoopDown: "for # := $0; # >= $1; #-- {",
		opIfLess: "if $0 < $1 {", opIfAny: "if $0 < $1 {", opEnd: "}",
	}[n.op]
}

// limitTemplate limits a value by a constant in fewer instructions than Go's min and max, which must order NaN and −0.
// A sign is hard to predict, and is masked. Any other limit is a guard that seldom acts, and gets a branch.
func limitTemplate(below, zero bool) string {
	switch {
	case zero && below:
		return "b# := math.Float32bits($0)\n# := math.Float32frombits(b# &^ uint32(int32(b#)>>31))"
	case zero:
		return "b# := math.Float32bits($0)\n# := math.Float32frombits(b# & uint32(int32(b#)>>31))"
	case below:
		return "# := $0\nif # < $1 {\n# = $1\n}"
	default:
		return "# := $0\nif # > $1 {\n# = $1\n}"
	}
}

func goName(n *node) string {
	switch n.op {
	case opArgs:
		return "args"
	case opIntConst:
		return strconv.Itoa(n.offset)
	case opConst:
		x := float64(math.Float32frombits(n.bits))
		if math.IsInf(x, 0) || math.IsNaN(x) {
			return fmt.Sprintf("math.Float32frombits(%#x)", n.bits)
		}
		return strconv.FormatFloat(x, 'g', -1, 32)
	}
	return fmt.Sprint("v", n.id)
}

func goPlace(n *node) string {
	switch {
	case n.variable != nil:
		return fmt.Sprint("s", n.variable.id)
	case len(n.args) == 0:
		return ""
	case n.selector == "" && n.op != opElement:
		return "*" + goName(n.args[0])
	case n.selector == "" || n.selector[0] == '[':
		return "(*" + goName(n.args[0]) + ")" + n.selector
	}
	return goName(n.args[0]) + n.selector
}

// portable returns the Go form of a kernel: a function for one lane.
func portable(name, argsType string, list []*node) string {
	var out strings.Builder
	fmt.Fprintf(&out, "func %s(args *%s, lane int) {\nlane &= simd.Lanes - 1\n", name, argsType)
	declared := map[*variable]bool{}
	for _, n := range list {
		if n.variable != nil && !declared[n.variable] {
			declared[n.variable] = true
			fmt.Fprintf(&out, "var %s float32\n", goPlace(n))
		}
		pairs := []string{"#", goName(n), "@", goPlace(n)}
		for i, a := range n.args {
			pairs = append(pairs, fmt.Sprint("$", i), goName(a))
		}
		if template := goTemplate(n); template != "" {
			out.WriteString(strings.NewReplacer(pairs...).Replace(template) + "\n")
		}
	}
	return out.String() + "}\n"
}
