package engine

import (
	"fmt"
	"math"
	"slices"
)

// Table names a block of entities whose components lie in dense columns, row by row.
// The zero Table holds the loose entities.
type Table struct{ id, gen uint32 }

type table struct {
	gen   uint32 // odd while alive; the loose table's stays zero
	owner Entity
	ids   []uint32
}

// NewTable makes an empty table. It is removed with its owner, a loose entity; the zero Entity owns for ever.
func (w *World) NewTable(owner Entity) Table {
	id := uint32(len(w.tables))
	if n := len(w.freeTables); n > 0 {
		id, w.freeTables = w.freeTables[n-1], w.freeTables[:n-1]
	} else {
		w.tables = append(w.tables, table{})
	}
	w.tables[id] = table{gen: w.tables[id].gen + 1, owner: owner}
	return Table{id, w.tables[id].gen}
}

// NewBatch adds n entities to the end of t and returns the row of the first.
// They have the zero value of every component attached to t.
func (w *World) NewBatch(t Table, n int) (first int, err error) {
	if !w.holds(t) {
		return 0, wrap("new batch", ErrStale)
	}
	if n < 0 || n > math.MaxInt32-len(w.locations) {
		return 0, fmt.Errorf("engine: new batch: cannot make %d entities", n)
	}
	return w.grow(t.id, n), nil
}

// RemoveBatch removes n rows of t, from first on. The last rows of t fill the gap, in their order,
// so a table of groups of n rows stays one.
func (w *World) RemoveBatch(t Table, first, n int) error {
	if !w.holds(t) || t.id == 0 {
		return wrap("remove batch", ErrStale)
	}
	if first < 0 || n < 0 || n > w.Len(t)-first {
		return fmt.Errorf("engine: remove batch: %d rows from row %d are not among the table's %d", n, first, w.Len(t))
	}
	w.shrink(t.id, first, n)
	return nil
}

// RemoveTable removes t and its entities.
func (w *World) RemoveTable(t Table) error {
	if !w.holds(t) || t.id == 0 {
		return wrap("remove table", ErrStale)
	}
	w.dropTable(t.id)
	return nil
}

// Len returns the number of rows of t, or 0 if t is stale.
func (w *World) Len(t Table) int {
	if !w.holds(t) {
		return 0
	}
	return len(w.tables[t.id].ids)
}

// EntityAt returns the entity in a row of t, or the zero Entity if there is none.
func (w *World) EntityAt(t Table, row int) Entity {
	if row < 0 || row >= w.Len(t) {
		return Entity{}
	}
	return w.entity(w.tables[t.id].ids[row])
}

func (w *World) holds(t Table) bool { return int(t.id) < len(w.tables) && w.tables[t.id].gen == t.gen }

func (w *World) grow(id uint32, n int) (first int) {
	t := &w.tables[id]
	first = len(t.ids)
	t.ids = slices.Grow(t.ids, n)
	w.locations = slices.Grow(w.locations, max(0, n-len(w.freeIDs)))
	for row := first; row < first+n; row++ {
		t.ids = append(t.ids, w.claimID(id, uint32(row)))
	}
	for _, s := range w.stores {
		s.grow(id, first+n)
	}
	w.version++
	return first
}

func (w *World) shrink(id uint32, first, n int) {
	t := &w.tables[id]
	for _, gone := range t.ids[first : first+n] {
		w.releaseID(gone)
	}
	rows := len(t.ids) - n
	from := max(rows, first+n)
	for i, moved := range t.ids[from:] {
		t.ids[first+i] = moved
		w.locations[moved].row = uint32(first + i)
	}
	t.ids = t.ids[:rows]
	for _, s := range w.stores {
		s.shrink(id, first, from, rows)
	}
	w.version++
}

func (w *World) dropTable(id uint32) {
	for _, gone := range slices.Backward(w.tables[id].ids) {
		w.releaseID(gone)
	}
	for _, s := range w.stores {
		s.drop(id)
	}
	w.tables[id] = table{gen: w.tables[id].gen + 1}
	w.freeTables = append(w.freeTables, id)
	w.version++
}

func (w *World) removeOwned(owner Entity) {
	for id := range w.tables {
		if w.tables[id].owner == owner {
			w.dropTable(uint32(id))
		}
	}
}
