package lanes

import (
	"slices"
	"sort"
)

// liveness knows where in a flattened kernel each value is used.
type liveness struct {
	list   []*node
	at     map[*node]int
	end    map[*node]int   // of each block
	uses   map[*node][]int // ascending; a value from outside a loop is also used at that loop's end
	reload map[*node]bool  // values that can be fetched again from where they came from, and need no spill slot
}

func analyse(list []*node) *liveness {
	l := &liveness{list: list, at: map[*node]int{}, end: map[*node]int{}, reload: map[*node]bool{}}
	for i, n := range list {
		l.at[n] = i
		if n.op == opEnd {
			l.end[n.args[0]] = i
		}
	}
	l.findUses()
	for _, n := range list {
		switch n.op {
		case opConst, opIntConst:
			l.reload[n] = true
		case opBroadcast:
			// One from the arguments is better kept in a slot, where it can be an operand.
			l.reload[n] = n.args[0].op != opArgs
		case opLoad, opGet:
			l.reload[n] = !slices.ContainsFunc(list[l.at[n]:l.last(n)], func(w *node) bool { return w.op >= opStore && sharesPlace(w, n) })
		}
	}
	l.findUses()
	return l
}

func (l *liveness) findUses() {
	l.uses = map[*node][]int{}
	var loops []*node
	var use func(value *node, at int)
	use = func(value *node, at int) {
		l.uses[value] = append(l.uses[value], at)
		for _, loop := range loops {
			if l.at[loop] > l.at[value] {
				l.uses[value] = append(l.uses[value], l.end[loop])
			}
		}
		if l.reload[value] && len(value.args) > 0 {
			use(value.args[0], at)
		}
	}
	for i, n := range l.list {
		if n.op == opEnd {
			if block := n.args[0]; block.op.isLoop() {
				use(block, i)
				use(block.args[1], i)
				loops = loops[:len(loops)-1]
			}
			continue
		}
		for _, a := range n.args {
			use(a, i)
		}
		if n.op.isLoop() {
			loops = append(loops, n)
		}
	}
	for value, uses := range l.uses {
		slices.Sort(uses)
		l.uses[value] = slices.Compact(uses)
	}
}

func (l *liveness) last(value *node) int {
	uses := l.uses[value]
	return uses[len(uses)-1]
}

// next returns the first use of value after position at, or -1.
func (l *liveness) next(value *node, at int) int {
	uses := l.uses[value]
	if i := sort.SearchInts(uses, at+1); i < len(uses) {
		return uses[i]
	}
	return -1
}

// pressure returns the most values of one class that the body of a block makes and holds at once.
func (l *liveness) pressure(block *node, vector bool) int {
	most, held, dying := 0, 0, map[int]int{}
	for i := l.at[block] + 1; i < l.end[block]; i++ {
		held -= dying[i]
		if n := l.list[i]; n.op.hasValue() && n.op.isVector() == vector && !l.reload[n] {
			held++
			dying[l.last(n)]++
		}
		most = max(most, held)
	}
	return most
}
