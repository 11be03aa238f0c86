package lanes

import "slices"

// flatten lists the nodes of a scope, with each body followed by an end whose argument is its block.
func flatten(s *scope) []*node {
	var list []*node
	for _, n := range s.nodes {
		list = append(list, n)
		if n.body != nil {
			list = append(append(list, flatten(n.body)...), &node{detail: detail{op: opEnd}, args: []*node{n}})
		}
	}
	return list
}

// prune drops the values that no effect depends on, and the variables that nothing reads.
func prune(list []*node) []*node {
	needed, read := map[*node]bool{}, map[*variable]bool{}
	for grew := true; grew; {
		grew = false
		for _, n := range slices.Backward(list) {
			if !needed[n] && (n.op < opStore || n.variable != nil && !read[n.variable]) {
				continue
			}
			needed[n] = true
			if n.op == opGet && !read[n.variable] {
				read[n.variable], grew = true, true
			}
			for _, a := range n.args {
				needed[a] = true
			}
		}
	}
	return slices.DeleteFunc(list, func(n *node) bool { return !needed[n] })
}

// fuse merges each product that only one sum uses into that sum.
func fuse(list []*node) []*node {
	users := map[*node]int{}
	for _, n := range list {
		for _, a := range n.args {
			users[a]++
		}
	}
	for _, n := range list {
		fusable := func(i int) bool { a := n.args[i]; return a.op == opMul && users[a] == 1 && a.scope == n.scope }
		with := func(o op, product, other *node) { n.op, n.args = o, []*node{product.args[0], product.args[1], other} }
		switch {
		case n.op == opAccumulate && fusable(0):
			n.args = n.args[0].args
		case n.op == opAdd && fusable(1):
			with(opMulAdd, n.args[1], n.args[0])
		case n.op == opAdd && fusable(0):
			with(opMulAdd, n.args[0], n.args[1])
		case n.op == opSub && fusable(1):
			with(opNegMulAdd, n.args[1], n.args[0])
		case n.op == opSub && fusable(0):
			with(opMulSub, n.args[0], n.args[1])
		}
	}
	return prune(list)
}

// hasten moves each write to a variable or to a Wide up to where its value is ready, as far as the reads of the old
// value allow, so that the value need not wait in a register.
func hasten(list []*node) []*node {
	for i, n := range list {
		if n.op != opSet && n.op != opStore {
			continue
		}
		to := i
		for to > 0 && !blocks(list[to-1], n) {
			to--
		}
		copy(list[to+1:i+1], list[to:i])
		list[to] = n
	}
	return list
}

// blocks reports whether write must stay after n.
func blocks(n, write *node) bool {
	touches := func(a *node) bool { return sharesPlace(a, write) }
	return n.op >= opLoop || slices.Contains(write.args, n) || touches(n) || slices.ContainsFunc(n.args, touches)
}

// sharesPlace reports whether two nodes may read or write the same variable or Wide.
func sharesPlace(a, b *node) bool {
	if a.variable != nil || b.variable != nil {
		return a.variable == b.variable
	}
	// One lane's value may be read as a broadcast, but never from a place that the kernel writes.
	return a.region != "" && a.region == b.region && (a.args[0] != b.args[0] || a.offset == b.offset)
}

// postpone moves each value down to its first use within a run of plain code. Go's compiler keeps the order of the
// source, and has few registers for values that wait.
func postpone(list []*node) []*node {
	var out, waiting []*node
	done := map[*node]bool{}
	var emit func(n *node)
	emit = func(n *node) {
		if done[n] {
			return
		}
		done[n] = true
		for _, a := range n.args {
			emit(a)
		}
		out = append(out, n)
	}
	for _, n := range list {
		if n.op < opStore {
			waiting = append(waiting, n)
			continue
		}
		for _, a := range n.args {
			emit(a)
		}
		for _, value := range waiting {
			if n.op >= opLoop || overwrites(n, value) {
				emit(value)
			}
		}
		emit(n)
		waiting = slices.DeleteFunc(waiting, func(value *node) bool { return done[value] })
	}
	return out
}

// overwrites reports whether an effect of the portable form may change what a node reads.
func overwrites(effect, n *node) bool {
	switch {
	case n.op == opGet:
		return n.variable == effect.variable
	case n.op != opLoad && n.op != opBroadcast && n.op != opLoadInt, effect.variable != nil:
		return false
	}
	return n.args[0] != effect.args[0] || n.selector == effect.selector
}
