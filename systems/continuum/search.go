package continuum

import (
	"fmt"
	"slices"

	kyroy "github.com/kyroy/kdtree"
	"github.com/kyroy/kdtree/kdrange"
	"github.com/tousle/tousle/internal/compute/kdtree"
)

// Search names a way to find the neighbours of particles. All give the same result, bit for bit.
type Search string

// The searches. The empty Search is [FlatSearch].
const (
	FlatSearch  Search = "flat"  // a flat k-d tree that is refitted from step to step
	KyroySearch Search = "kyroy" // github.com/kyroy/kdtree, built afresh each time: much slower, and it allocates
	BruteSearch Search = "brute" // every particle against every other
)

func (s Search) check() error {
	if s != "" && s != FlatSearch && s != KyroySearch && s != BruteSearch {
		return fmt.Errorf("continuum: no search %q; the searches are %q, %q and %q", s, FlatSearch, KyroySearch, BruteSearch)
	}
	return nil
}

// searcher lists the slots that may hold neighbours of the points of each half of a leaf, in rising order.
type searcher interface {
	Near(worker, leaf int) [2][]int32
	Again(worker, leaf int) [2][]int32
}

// over returns the searcher for the n points that a tree holds.
func (s Search) over(tree *kdtree.Tree, n int, radius float32) searcher {
	switch s {
	case KyroySearch:
		points := make([]kyroy.Point, n)
		for slot := range points {
			points[slot] = &slotPoint{tree.Leaves[slot/kdtree.Width].At(slot % kdtree.Width), int32(slot)}
		}
		return &kyroySearcher{kyroy.New(points), tree, float64(radius)}
	case BruteSearch:
		all := make(everySlot, n)
		for slot := range all {
			all[slot] = int32(slot)
		}
		return all
	default:
		return tree
	}
}

type everySlot []int32

func (e everySlot) Near(_, _ int) [2][]int32  { return [2][]int32{e, e} }
func (e everySlot) Again(_, _ int) [2][]int32 { return e.Near(0, 0) }

type slotPoint struct {
	position [3]float32
	slot     int32
}

func (*slotPoint) Dimensions() int              { return 3 }
func (p *slotPoint) Dimension(axis int) float64 { return float64(p.position[axis]) }

type kyroySearcher struct {
	points *kyroy.KDTree
	leaves *kdtree.Tree
	radius float64
}

func (k *kyroySearcher) Near(_, leaf int) [2][]int32 {
	a, b, within := k.leaves.Box(leaf, 0), k.leaves.Box(leaf, 1), make(kdrange.Range, 3)
	for axis := range within {
		within[axis] = [2]float64{float64(min(a.Lo[axis], b.Lo[axis])) - k.radius, float64(max(a.Hi[axis], b.Hi[axis])) + k.radius}
	}
	var slots []int32
	for _, found := range k.points.RangeSearch(within) {
		if p, ok := found.(*slotPoint); ok {
			slots = append(slots, p.slot)
		}
	}
	slices.Sort(slots)
	return [2][]int32{slots, slots}
}

func (k *kyroySearcher) Again(worker, leaf int) [2][]int32 { return k.Near(worker, leaf) }
