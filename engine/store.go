package engine

import "slices"

// anyStore is what a world needs of a component's storage, whatever its type.
type anyStore interface {
	grow(table uint32, rows int)
	shrink(table uint32, gap, from, rows int)
	drop(table uint32)
	presence(table int) *presence
}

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

type column[T any] struct {
	presence
	values []T // one per row; zero where absent
}

func (c *column[T]) extend(rows int) {
	had := len(c.values)
	c.values = slices.Grow(c.values, rows-had)[:rows]
	for len(c.bits)*64 < rows {
		c.bits = append(c.bits, 0)
	}
	for row := had; c.attached && row < rows; row++ {
		c.set(row, true)
	}
}

// store holds one component type: a column per table.
type store[T any] struct{ columns []column[T] }

func (s *store[T]) existing(table uint32) *column[T] {
	if int(table) >= len(s.columns) || !s.columns[table].used {
		return nil
	}
	return &s.columns[table]
}

func (s *store[T]) ensure(table uint32, rows int) *column[T] {
	for int(table) >= len(s.columns) {
		s.columns = append(s.columns, column[T]{})
	}
	c := &s.columns[table]
	c.used = true
	c.extend(rows)
	return c
}

func (s *store[T]) grow(table uint32, rows int) {
	if c := s.existing(table); c != nil {
		c.extend(rows)
	}
}

// shrink moves the rows from from on into the gap, and cuts the column to rows.
func (s *store[T]) shrink(table uint32, gap, from, rows int) {
	c := s.existing(table)
	if c == nil {
		return
	}
	for i := range copy(c.values[gap:], c.values[from:]) {
		c.set(gap+i, c.has(from+i))
	}
	for row := rows; row < len(c.values); row++ {
		c.set(row, false)
	}
	clear(c.values[rows:])
	c.values = c.values[:rows]
}

func (s *store[T]) drop(table uint32) {
	if c := s.existing(table); c != nil {
		*c = column[T]{}
	}
}

func (s *store[T]) presence(table int) *presence {
	if c := s.existing(uint32(table)); c != nil {
		return &c.presence
	}
	return nil
}
