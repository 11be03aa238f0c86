package engine

import (
	"math/bits"
	"slices"
)

// Filter selects entities by the components that they have. Build it once and keep it.
type Filter struct {
	world         *World
	with, without []*store
}

// NewFilter returns a filter that selects every entity of w.
func NewFilter(w *World) *Filter { return &Filter{world: w} }

// With returns a filter that also asks for all of the components.
func (f *Filter) With(components ...Component) *Filter {
	return &Filter{f.world, appendStores(f.with, components), f.without}
}

// Without returns a filter that also asks for none of the components.
func (f *Filter) Without(components ...Component) *Filter {
	return &Filter{f.world, f.with, appendStores(f.without, components)}
}

func appendStores(stores []*store, components []Component) []*store {
	stores = slices.Clone(stores)
	for _, c := range components {
		stores = append(stores, c.storage())
	}
	return stores
}

// Query starts a visit of the selected entities, table by table and row by row:
//
//	q := filter.Query()
//	for q.Next() {
//		motions.At(&q).Velocity = vec.Vec3{}
//	}
//
// A query needs no closing. The world may change during one, but a row that moves into the place
// of a removed one can be missed.
func (f *Filter) Query() Query { return Query{filter: f, world: f.world, row: -1} }

// Query is a position among the entities of a [Filter].
type Query struct {
	filter     *Filter
	world      *World
	table, row int
	end        int // the rows up to here match, as of version
	version    uint64
}

// Next moves to the next entity and reports whether there is one.
func (q *Query) Next() bool {
	q.row++
	return q.row < q.end && q.version == q.world.version || q.seek()
}

// Entity returns the entity that q is at.
func (q *Query) Entity() Entity { return q.world.entity(q.world.tables[q.table].ids[q.row]) }

// seek finds the next run of matching rows.
func (q *Query) seek() bool {
	q.version = q.world.version
	for ; q.table < len(q.world.tables); q.table, q.row = q.table+1, 0 {
		rows := len(q.world.tables[q.table].ids)
		for q.row < rows && q.filter.mayMatch(q.table) {
			word := q.filter.matches(q.table, q.row>>6) >> (q.row & 63)
			if word == 0 {
				q.row = q.row | 63 + 1
				continue
			}
			skip := bits.TrailingZeros64(word)
			q.row += skip
			q.end = min(rows, q.row+bits.TrailingZeros64(^(word>>skip)))
			if q.row < rows {
				return true
			}
		}
	}
	q.end = 0
	return false
}

func (f *Filter) mayMatch(table int) bool {
	for _, c := range f.with {
		if p := c.existing(uint32(table)); p == nil || p.count == 0 {
			return false
		}
	}
	return true
}

// matches returns a bit for each of 64 rows.
func (f *Filter) matches(table, word int) uint64 {
	match := ^uint64(0)
	for _, c := range f.with {
		match &= c.existing(uint32(table)).bits[word]
	}
	for _, c := range f.without {
		if p := c.existing(uint32(table)); p != nil {
			match &^= p.bits[word]
		}
	}
	return match
}
