package kdtree

import (
	"unsafe"

	"github.com/tousle/tousle/internal/kdtree/internal/kernel"
)

// listed is the most near leaves that a leaf remembers. One with more looks for them every time.
const listed = 48

// list holds the leaves near one leaf, and which of their points are.
type list struct {
	listing int // the value of Tree.Listings that it is good for
	count   int
	leaves  [listed]int32
	masks   [listed]uint32
}

// scratch belongs to one worker.
type scratch struct {
	nodes, children, slots []int32
	masks                  []uint32
	args                   kernel.NearArgs
	_                      [64]byte // keeps workers off each other's cache lines
}

func (s *scratch) reserve(leaves int) {
	room := leaves + Width
	s.nodes, s.children, s.masks = resize(s.nodes, room), resize(s.children, room), resize(s.masks, room)
	s.slots = resize(s.slots, room*Width)
}

// Box returns the box around a leaf.
func (t *Tree) Box(leaf int) Box { return t.boxes[leaf] }

// Near returns, in rising order, the slots of the points that are within the radius of a leaf's box. They include the
// neighbours of all its points. The slice is good until the worker's next search.
func (t *Tree) Near(worker, leaf int) []int32 {
	s, l := &t.scratch[worker], &t.lists[leaf]
	if l.listing != t.Listings {
		wide := boxAt(&t.levels[0][leaf/Width], leaf%Width)
		near := t.leavesNear(s, &wide)
		if len(near) > listed {
			return t.pointsNear(s, &t.boxes[leaf], near, s.masks)
		}
		l.listing, l.count = t.Listings, copy(l.leaves[:], near)
	}
	return t.pointsNear(s, &t.boxes[leaf], l.leaves[:l.count], l.masks[:])
}

// Again returns what [Tree.Near] has returned for a leaf since the last Update, at less cost.
func (t *Tree) Again(worker, leaf int) []int32 {
	l := &t.lists[leaf]
	if l.listing != t.Listings {
		return t.Near(worker, leaf)
	}
	return t.slots(&t.scratch[worker], l.leaves[:l.count], l.masks[:])
}

// Around is [Tree.Near] for any box.
func (t *Tree) Around(worker int, box *Box) []int32 {
	if t.count == 0 {
		return nil
	}
	s := &t.scratch[worker]
	return t.pointsNear(s, box, t.leavesNear(s, box), s.masks)
}

func (t *Tree) ask(s *scratch, box *Box, picked []int32, masks []uint32) *kernel.NearArgs {
	clear(masks[:len(picked)])
	a := &s.args
	a.Lo, a.Hi, a.RadiusSquared, a.Count, a.Picked, a.Masks = box.Lo, box.Hi, t.radius*t.radius, len(picked), picked, masks
	return a
}

func (t *Tree) leavesNear(s *scratch, box *Box) []int32 {
	nodes, spare := append(s.nodes[:0], 0), s.children
	for level := len(t.levels) - 1; level >= 0 && len(nodes) > 0; level-- {
		args := t.ask(s, box, nodes, s.masks)
		args.Boxes = t.levels[level]
		kernel.NearBoxes(t.Form, args, Width)
		nodes, spare = expand(spare, nodes, s.masks), nodes[:cap(nodes)]
	}
	return nodes
}

func (t *Tree) pointsNear(s *scratch, box *Box, leaves []int32, masks []uint32) []int32 {
	args := t.ask(s, box, leaves, masks)
	args.Points = t.Leaves
	kernel.NearPoints(t.Form, args, Width)
	return t.slots(s, leaves, masks)
}

func (t *Tree) slots(s *scratch, leaves []int32, masks []uint32) []int32 {
	slots := expand(s.slots, leaves, masks)
	for len(slots) > 0 && int(slots[len(slots)-1]) >= t.count {
		slots = slots[:len(slots)-1]
	}
	return slots
}

// lanesOf lists the bits that are set in each byte. It never changes.
var lanesOf = func() (table struct {
	lanes  [256][4]uint64 // eight int32 each
	counts [256]uint8
}) {
	for mask := range table.lanes {
		lanes := (*[8]int32)(unsafe.Pointer(&table.lanes[mask]))
		for lane := range int32(8) {
			if mask>>lane&1 == 1 {
				lanes[table.counts[mask]] = lane
				table.counts[mask]++
			}
		}
	}
	return table
}()

// expand lists the children that the masks pick from the parents. It writes eight at a time, two to a word, and
// keeps as many as were picked: a loop over the bits would mispredict its end for every parent.
func expand(into, parents []int32, masks []uint32) []int32 {
	const both = 1<<32 + 1
	into, masks = into[:len(parents)*Width], masks[:len(parents)]
	start, n := unsafe.Pointer(unsafe.SliceData(into)), 0
	for i, parent := range parents {
		low, high, first := uint8(masks[i]), uint8(masks[i]>>8), uint64(parent)*Width*both
		to, from := (*[4]uint64)(unsafe.Add(start, 4*n)), &lanesOf.lanes[low]
		to[0], to[1], to[2], to[3] = from[0]+first, from[1]+first, from[2]+first, from[3]+first
		n, first = n+int(lanesOf.counts[low]), first+8*both
		to, from = (*[4]uint64)(unsafe.Add(start, 4*n)), &lanesOf.lanes[high]
		to[0], to[1], to[2], to[3] = from[0]+first, from[1]+first, from[2]+first, from[3]+first
		n += int(lanesOf.counts[high])
	}
	return into[:n]
}
