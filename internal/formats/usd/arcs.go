package usd

import (
	"cmp"
	"slices"
)

// arcKind is a way in which one prim takes the opinions of another. The strongest is first.
type arcKind uint8

const (
	inherits arcKind = iota
	variantSets
	references
	payload
	specializes
)

// target is a prim in a file. With no file it is in the same layers, and with no path it is their default prim.
// For a variant set, the path is the set's name.
type target struct{ file, path string }

// operation is how an edit changes a list. A spec's edits apply in this order.
type operation uint8

const (
	replaceAll operation = iota
	remove
	addIfAbsent
	addFirst
	addLast
)

// edit is one spec's change to a list of arcs.
type edit struct {
	kind      arcKind
	operation operation
	targets   []target
}

func (s *spec) sortEdits() {
	slices.SortStableFunc(s.edits, func(a, b edit) int { return cmp.Compare(a.operation, b.operation) })
}

// targets returns a list of arcs as the specs, from the weakest to the strongest, have edited it.
func (c *composer) targets(specs []*spec, kind arcKind) (list []target) {
	edited := false
	for _, s := range slices.Backward(specs) {
		c.guard.Spend(len(s.edits), lookupCost)
		for _, e := range s.edits {
			if e.kind == kind && c.spendOn(list) && c.spendOn(e.targets) {
				list, edited = e.apply(list), true
			}
		}
	}
	// OpenUSD ignores a variant set that is not listed, but people who write a file by hand often list none.
	for _, s := range specs {
		if kind == variantSets && !edited && len(s.variantSets) > 0 && c.spendOn(list) && c.spendOn(s.variantSets) {
			list = without(slices.Concat(list, s.variantSets), nil)
		}
	}
	return list
}

func (c *composer) spendOn(targets []target) bool {
	for _, t := range targets {
		c.guard.Spend(1, nodeCost+len(t.file)+len(t.path))
	}
	return c.guard.OK()
}

func (e edit) apply(list []target) []target {
	switch e.operation {
	case remove:
		return without(list, e.targets)
	case addIfAbsent:
		return without(slices.Concat(list, e.targets), nil)
	case addFirst:
		return without(slices.Concat(e.targets, list), nil)
	case addLast:
		return without(slices.Concat(without(list, e.targets), e.targets), nil)
	}
	return without(e.targets, nil)
}

// without returns a list with no repeats and none of the unwanted.
func without(list, unwanted []target) (out []target) {
	seen := map[target]bool{}
	for _, t := range unwanted {
		seen[t] = true
	}
	for _, t := range list {
		if !seen[t] {
			out, seen[t] = append(out, t), true
		}
	}
	return out
}
