// Package kdtree finds the neighbours of moving points, for kernels that work on a leaf of them at a time.
//
// The tree is flat. It is an order of the points, made by median splits, in which every run of 16 points is a leaf,
// every run of 16 leaves a node, and so on up. So one vector comparison tests all the children of a node. Each step
// refits the boxes; the order is made again only when they have grown, and the lists of which leaves are near each
// other only when a leaf has left its margin.
package kdtree

import (
	"unsafe"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/kdtree/internal/kernel"
	"github.com/tousle/tousle/internal/compute/simd"
)

const (
	// Width is the number of points in a leaf, and of children of a node.
	Width = simd.Lanes
	// MaxPoints is the most points that a tree holds.
	MaxPoints = 1 << indexBits
	// Half is the number of points in half of a leaf, which has a box and neighbours of its own.
	Half = Width / 2

	growth       = 1.35 // how much more room the leaves may take before the points are sorted again
	scalarGrowth = 1.1  // the same where searching costs more, and sorting does not
	margin       = 0.06 // around a leaf, relative to the radius, within which its list of near leaves stays good
)

// Order is the part of a tree that lasts from step to step. Results depend on nothing else that came before.
type Order struct {
	Points []int32 // for each slot, the point in it: slot s is lane s%Width of leaf s/Width
	room   float32 // that the leaves took when they were sorted; 0 asks for a sort
}

// Invalidate makes the next [Tree.Update] sort the points again.
func (o *Order) Invalidate() { o.room = 0 }

// Tree is a k-d tree. The zero Tree is ready for [Tree.Update], and keeps its memory from one to the next.
type Tree struct {
	Form simd.Form // of its kernels
	// Whole makes [Tree.Near] give both halves of a leaf one list, for vectors that are as wide as a leaf.
	Whole bool
	// Hurried says that the points move too fast for lists of near leaves to last, so none are kept.
	// Set it before [Tree.Update].
	Hurried bool
	// Leaves are the positions by slot. The lanes after the last point need not be set.
	Leaves []Leaf
	// Sorts and Listings count how often the order and the lists of near leaves have been made.
	Sorts, Listings int

	count   int
	radius  float32
	order   *Order
	load    func(first, end int)
	fitted  []kernel.Fitted  // for each node of leaves
	levels  [][]kernel.Boxes // the boxes with their margins: of the leaves first, and last a single node
	groups  []group
	lists   []list
	scratch []scratch
	sorter  sorter

	fitJob, packJob, sortJob func(worker, index int)
}

// group sums up the leaves of one node.
type group struct {
	box     Box // with the margins that they would be given now
	room    float32
	escaped bool
}

// Update fits the tree to n points, to find neighbours within a radius. It calls load, on the workers and perhaps
// twice over, to fill Leaves for the slots from first to end with the points that order.Points names.
func (t *Tree) Update(workers *engine.Workers, order *Order, n int, radius float32, load func(first, end int)) {
	if t.fitJob == nil {
		t.fitJob, t.packJob, t.sortJob = t.fit, t.pack, t.sortPart
	}
	changed := n != t.count || radius != t.radius
	t.count, t.radius, t.order, t.load = n, radius, order, load
	t.reserve(workers.Count())
	if len(order.Points) != n {
		order.Points, order.room = resize(order.Points, n), 0
		for i := range order.Points {
			order.Points[i] = int32(i)
		}
	}
	if n == 0 {
		return
	}
	all := t.refit(workers)
	allowed := float32(growth)
	if t.Form == simd.Portable {
		allowed = scalarGrowth
	}
	if !(all.room <= allowed*order.room) {
		t.sort(workers, all.box)
		all = t.refit(workers)
		order.room = all.room
	}
	if changed || all.escaped || t.Hurried {
		t.relist()
	}
	t.order, t.load = nil, nil
}

func (t *Tree) reserve(workers int) {
	leaves := blocks(t.count)
	t.Leaves, t.fitted, t.lists = resize(t.Leaves, leaves), resize(t.fitted, blocks(leaves)), resize(t.lists, leaves)
	t.groups, t.sorter.keys = resize(t.groups, blocks(leaves)), resize(t.sorter.keys, t.count)
	if t.levels == nil {
		t.levels = make([][]kernel.Boxes, 0, 8)
	}
	t.levels = t.levels[:0]
	for children := leaves; len(t.levels) == 0 || children > 1; children = blocks(children) {
		top := len(t.levels)
		t.levels = t.levels[:top+1]
		t.levels[top] = resize(t.levels[top], blocks(children))
	}
	t.scratch = resize(t.scratch, workers)
	for i := range t.scratch {
		t.scratch[i].reserve(leaves)
	}
}

func (t *Tree) refit(workers *engine.Workers) group {
	workers.Run(len(t.groups), t.fitJob)
	all := t.groups[0]
	for _, g := range t.groups[1:] {
		all = group{union(all.box, g.box), all.room + g.room, all.escaped || g.escaped}
	}
	return all
}

// fit loads the leaves of one node and measures them.
func (t *Tree) fit(_, index int) {
	first, end := index*Width, min((index+1)*Width, len(t.Leaves))
	t.load(first*Width, min(end*Width, t.count))
	if used := t.count % Width; end == len(t.Leaves) && used > 0 {
		last := &t.Leaves[end-1]
		for lane := used; lane < Width; lane++ {
			last.Set(lane, last.X[used-1], last.Y[used-1], last.Z[used-1])
		}
	}
	args := kernel.FitArgs{
		Leaves: unsafe.Slice((*kernel.Plain)(unsafe.Pointer(&t.Leaves[first])), end-first),
		Out:    &t.fitted[index], Margins: &t.levels[0][index], Reach: 1.5 * t.radius, All: nothing(),
	}
	if !t.Hurried {
		args.Pad = margin * t.radius
	}
	args.Rows.Spread(0, 1, end-first)
	kernel.Fit(t.Form, &args, Width)
	t.groups[index] = group{args.All, args.Room, args.Escape > 0}
}

// relist gives every leaf a new margin, and drops the lists of near leaves.
func (t *Tree) relist() {
	t.Listings++
	for i := range t.fitted {
		t.levels[0][i] = t.fitted[i].Padded
	}
	for level := 1; level < len(t.levels); level++ {
		for i := range len(t.levels[level]) * Width {
			box := nothing()
			if level == 1 && i < len(t.groups) {
				box = t.groups[i].box
			} else if i < len(t.levels[level-1]) {
				box = bounds(&t.levels[level-1][i])
			}
			setBox(&t.levels[level][i/Width], i%Width, box)
		}
	}
}
