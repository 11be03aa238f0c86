package kdtree

import "github.com/tousle/tousle/internal/compute/kdtree/internal/kernel"

// listed is the most near leaves that a leaf remembers. One with more looks for them every time.
const listed = 44

// list holds the leaves near one leaf, and which of their points are near each of its halves.
type list struct {
	listing int // the value of Tree.Listings that it is good for
	count   int
	leaves  [listed]int32
	masks   [listed][2]uint16
}

// scratch belongs to one worker.
type scratch struct {
	nodes, spare, leaves []int32
	node                 int // that the nodes are near, or -1
	slots                [2][]int32
	masks                []uint32
	args                 kernel.NearArgs
	candidates           []candidate
	_                    [64]byte // keeps workers off each other's cache lines
}

func (s *scratch) reserve(leaves int) {
	room := leaves + Width
	s.nodes, s.spare, s.leaves, s.masks = resize(s.nodes, room), resize(s.spare, room), resize(s.leaves, room), resize(s.masks, 2*room)
	s.slots, s.node = [2][]int32{resize(s.slots[0], room*Width), resize(s.slots[1], room*Width)}, -1
}

// Box returns the box around half 0 or 1 of a leaf.
func (t *Tree) Box(leaf, half int) (box Box) {
	boxAt(&box, &t.fitted[leaf/Width].Halves[half], leaf%Width)
	return box
}

// Near returns, for each half of a leaf and in rising order, the slots of the points that are within the radius of
// its box. They include the neighbours of all its points. The slices are good until the worker's next search.
func (t *Tree) Near(worker, leaf int) [2][]int32 {
	s, l, node, lane := &t.scratch[worker], &t.lists[leaf], leaf/Width, leaf%Width
	near := t.nearLeaves(s, leaf)
	boxAt(&s.args.Of[0], &t.fitted[node].Halves[0], lane)
	boxAt(&s.args.Of[1], &t.fitted[node].Halves[1], lane)
	t.ask(s, near)
	kernel.NearPoints(t.Form, &s.args, Width)
	if !t.Hurried && len(near) <= listed {
		masks, first, second := l.masks[:len(near)], s.args.Masks[0][:len(near)], s.args.Masks[1][:len(near)]
		for i := range masks {
			masks[i] = [2]uint16{uint16(first[i]), uint16(second[i])}
		}
	}
	return t.slots(s)
}

// nearLeaves returns the leaves that may hold neighbours of a leaf's points.
func (t *Tree) nearLeaves(s *scratch, leaf int) []int32 {
	l, node := &t.lists[leaf], leaf/Width
	if !t.Hurried && l.listing == t.Listings {
		return l.leaves[:l.count]
	}
	if s.node != node {
		if s.node = node; len(t.levels) > 1 {
			boxAt(&s.args.Of[0], &t.levels[1][node/Width], node%Width)
		}
		t.findNodes(s)
	}
	boxAt(&s.args.Of[0], &t.levels[0][node], leaf%Width)
	near := t.leavesNear(s)
	if !t.Hurried && len(near) <= listed {
		l.listing, l.count = t.Listings, copy(l.leaves[:], near)
	}
	return near
}

// Again returns what [Tree.Near] has returned for a leaf since the last Update, at less cost.
func (t *Tree) Again(worker, leaf int) [2][]int32 {
	s, l := &t.scratch[worker], &t.lists[leaf]
	if t.Hurried || l.listing != t.Listings {
		return t.Near(worker, leaf)
	}
	t.ask(s, l.leaves[:l.count])
	first, second := s.args.Masks[0][:l.count], s.args.Masks[1][:l.count]
	for i, mask := range l.masks[:l.count] {
		first[i], second[i] = uint32(mask[0]), uint32(mask[1])
	}
	return t.slots(s)
}

// Around returns the slots of the points that are within the radius of any box.
func (t *Tree) Around(worker int, box *Box) []int32 {
	if t.count == 0 {
		return nil
	}
	s := &t.scratch[worker]
	s.args.Of, s.node = [2]Box{*box, *box}, -1
	t.findNodes(s)
	t.ask(s, t.leavesNear(s))
	kernel.NearPoints(t.Form, &s.args, Width)
	return t.slots(s)[0]
}

// ask readies the arguments for a test of some nodes or leaves.
func (t *Tree) ask(s *scratch, picked []int32) {
	a, n := &s.args, len(picked)
	clear(s.masks[:2*n])
	a.RadiusSquared, a.Count, a.Picked, a.Points = t.radius*t.radius, n, picked, t.Leaves
	a.Masks[0], a.Masks[1] = s.masks[:n], s.masks[n:2*n]
}

// children lists those of some nodes of a level that are near the first box.
func (t *Tree) children(s *scratch, into, nodes []int32, level int) []int32 {
	t.ask(s, nodes)
	s.args.Boxes = t.levels[level]
	kernel.NearBoxes(t.Form, &s.args, Width)
	return expand(t.Form, into, nodes, s.args.Masks[0])
}

// findNodes finds the nodes of leaves that are near the first box.
func (t *Tree) findNodes(s *scratch) {
	s.nodes = append(s.nodes[:0], 0)
	for level := len(t.levels) - 1; level > 0; level-- {
		s.nodes, s.spare = t.children(s, s.spare, s.nodes, level), s.nodes
	}
}

func (t *Tree) leavesNear(s *scratch) []int32 {
	return below(t.children(s, s.leaves, s.nodes, 0), len(t.Leaves))
}

// slots lists the points that the masks mark.
func (t *Tree) slots(s *scratch) [2][]int32 {
	a := &s.args
	if t.Whole {
		for i, mask := range a.Masks[1] {
			a.Masks[0][i] |= mask
		}
	}
	first := below(expand(t.Form, s.slots[0], a.Picked, a.Masks[0]), t.count)
	if t.Whole {
		return [2][]int32{first, first}
	}
	return [2][]int32{first, below(expand(t.Form, s.slots[1], a.Picked, a.Masks[1]), t.count)}
}

// below drops the end of a rising list from a limit on: the lanes that pad the last leaf or node.
func below(list []int32, limit int) []int32 {
	for len(list) > 0 && int(list[len(list)-1]) >= limit {
		list = list[:len(list)-1]
	}
	return list
}
