package engine

import (
	"math/bits"
	"reflect"
	"sync"
	"unsafe"
)

// presence records which rows of a table have a component.
type presence struct {
	used     bool // the table has a column for it
	attached bool // new rows get it
	count    int
	bits     []uint64
}

func (p *presence) has(row int) bool { return p.used && p.bits[row>>6]>>(row&63)&1 == 1 }

func (p *presence) set(row int, present bool) {
	if p.has(row) == present {
		return
	}
	p.bits[row>>6] ^= 1 << (row & 63)
	if present {
		p.count++
	} else {
		p.count--
	}
}

// setFrom marks the rows from first up to end as present.
func (p *presence) setFrom(first, end int) {
	for row := first; row < end; {
		n := min(64-row&63, end-row)
		mask := ^uint64(0) >> (64 - n) << (row & 63)
		p.count += bits.OnesCount64(mask &^ p.bits[row>>6])
		p.bits[row>>6] |= mask
		row += n
	}
}

// column holds one value for each row of a table, zero where the component is absent.
type column struct {
	presence
	rows   int
	data   unsafe.Pointer
	memory reflect.Value // the slice that data points into; it is zero beyond the rows
}

// store holds one component type: a column per table. It is not generic, because Go compiles generic code anew in
// every package that can reach it, which made that most of the time of a build.
type store struct {
	slice   reflect.Type
	size    uintptr
	columns []column
	spare   sync.Pool // of *reflect.Value: the zeroed memory of large columns that have been dropped
}

// leastSpare is the size in bytes from which a column is worth using again: new pages cost more than filling them.
const leastSpare = 16 << 10

func newStore(of reflect.Type) *store { return &store{slice: reflect.SliceOf(of), size: of.Size()} }

func (s *store) at(c *column, row int) unsafe.Pointer { return unsafe.Add(c.data, uintptr(row)*s.size) }

// extend gives a column at least the given rows.
func (s *store) extend(c *column, rows int) {
	had := c.rows
	if !c.memory.IsValid() || c.memory.Len() < rows {
		memory := s.allocate(max(rows, had+had/2))
		if had > 0 {
			reflect.Copy(memory, c.memory)
		}
		c.memory, c.data = memory, memory.UnsafePointer()
	}
	c.rows = rows
	for len(c.bits)*64 < rows {
		c.bits = append(c.bits, 0)
	}
	if c.attached {
		c.setFrom(had, rows)
	}
}

// allocate returns zeroed memory for at least some rows.
func (s *store) allocate(rows int) reflect.Value {
	if uintptr(rows)*s.size >= leastSpare {
		if spare, ok := s.spare.Get().(*reflect.Value); ok && spare.Len() >= rows && spare.Len() <= 2*rows {
			return *spare
		}
	}
	return reflect.MakeSlice(s.slice, rows, rows)
}

func (c *column) zero(first, end int) {
	for row := first; row < end; row++ {
		c.memory.Index(row).SetZero()
	}
}

func (s *store) existing(table uint32) *column {
	if int(table) >= len(s.columns) || !s.columns[table].used {
		return nil
	}
	return &s.columns[table]
}

func (s *store) slot(table uint32) *column {
	for int(table) >= len(s.columns) {
		s.columns = append(s.columns, column{})
	}
	return &s.columns[table]
}

func (s *store) ensure(w *World, table uint32) *column {
	c := s.slot(table)
	if !c.used {
		c.used = true
		s.extend(c, len(w.tables[table].ids))
	}
	return c
}

// find returns the column and row of e's component, or nil.
func (s *store) find(w *World, e Entity) (*column, int) {
	if !w.Alive(e) {
		return nil, 0
	}
	at := w.locations[e.id]
	if c := s.existing(at.table); c != nil && c.has(int(at.row)) {
		return c, int(at.row)
	}
	return nil, 0
}

func (s *store) get(w *World, e Entity) unsafe.Pointer {
	if c, row := s.find(w, e); c != nil {
		return s.at(c, row)
	}
	return nil
}

// add gives e the component if it has none, and returns its address, or nil if e is stale.
func (s *store) add(w *World, e Entity) unsafe.Pointer {
	if !w.Alive(e) {
		return nil
	}
	at := w.locations[e.id]
	c := s.ensure(w, at.table)
	if !c.has(int(at.row)) {
		c.set(int(at.row), true)
		w.version++
	}
	return s.at(c, int(at.row))
}

func (s *store) remove(w *World, e Entity) bool {
	c, row := s.find(w, e)
	if c != nil {
		c.zero(row, row+1)
		c.set(row, false)
		w.version++
	}
	return c != nil
}

func (s *store) attach(w *World, t Table) (unsafe.Pointer, int) {
	if !w.holds(t) {
		return nil, 0
	}
	if c := s.existing(t.id); c != nil && c.attached && c.count == c.rows {
		return c.data, c.rows
	}
	c := s.ensure(w, t.id)
	c.attached = true
	c.setFrom(0, c.rows)
	w.version++
	return c.data, c.rows
}

func (s *store) column(w *World, t Table) (unsafe.Pointer, int) {
	if c := s.existing(t.id); c != nil && c.count > 0 && w.holds(t) {
		return c.data, c.rows
	}
	return nil, 0
}

func (s *store) grow(table uint32, rows int) {
	if c := s.existing(table); c != nil {
		s.extend(c, rows)
	}
}

// shrink moves the rows from from on into the gap, and cuts the column to rows.
func (s *store) shrink(table uint32, gap, from, rows int) {
	c := s.existing(table)
	if c == nil {
		return
	}
	for i := range c.rows - from {
		c.memory.Index(gap + i).Set(c.memory.Index(from + i))
		c.set(gap+i, c.has(from+i))
	}
	for row := rows; row < c.rows; row++ {
		c.set(row, false)
	}
	c.zero(rows, c.rows)
	c.rows = rows
}

func (s *store) drop(table uint32) {
	if c := s.existing(table); c != nil {
		if memory := c.memory; uintptr(c.rows)*s.size >= leastSpare {
			memory.Clear()
			s.spare.Put(&memory)
		}
		*c = column{}
	}
}
