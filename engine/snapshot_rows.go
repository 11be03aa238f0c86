package engine

import (
	"encoding/binary"
	"math/bits"
	"reflect"
	"slices"
)

func (w *World) encodeEntities(e *encoder) {
	e.count(len(w.locations))
	for _, at := range w.locations {
		e.out = binary.LittleEndian.AppendUint32(e.out, at.gen)
	}
	e.ids(w.freeIDs)
	e.count(len(w.tables))
	for _, t := range w.tables {
		e.ids([]uint32{t.gen, t.owner.id, t.owner.gen})
		e.ids(t.ids)
	}
	e.ids(w.freeTables)
}

func (e *encoder) ids(ids []uint32) {
	e.count(len(ids))
	for _, id := range ids {
		e.out = binary.LittleEndian.AppendUint32(e.out, id)
	}
}

func (d *decoder) ids() []uint32 {
	data := d.take(4 * int64(d.count()))
	ids := make([]uint32, len(data)/4)
	for i := range ids {
		ids[i] = binary.LittleEndian.Uint32(data[4*i:])
	}
	return ids
}

// decodeEntities returns a world that has the entities and tables of a snapshot, and nothing else.
func decodeEntities(d *decoder) *World {
	generations := d.ids()
	w := &World{locations: make([]location, len(generations)), freeIDs: d.ids()}
	ids := newTally(len(generations))
	for _, id := range w.freeIDs {
		if !d.require(ids.claim(id) && generations[id]&1 == 0, "its free ids are wrong") {
			return w
		}
		w.locations[id].gen = generations[id]
	}
	for n := d.count(); n > 0 && d.err == nil; n-- {
		head, rows := d.ids(), d.ids()
		if !d.require(len(head) == 3 && (head[0]&1 == 1 || len(rows) == 0 || len(w.tables) == 0), "a table is wrong") {
			return w
		}
		for row, id := range rows {
			if !d.require(ids.claim(id) && generations[id]&1 == 1, "a table's rows are wrong") {
				return w
			}
			w.locations[id] = location{generations[id], uint32(len(w.tables)), uint32(row)}
		}
		w.tables = append(w.tables, table{gen: head[0], owner: Entity{head[1], head[2]}, ids: rows})
	}
	w.freeTables = d.ids()
	d.require(!slices.Contains(ids, false), "an id is neither free nor in a table")
	d.require(len(w.tables) > 0 && w.tables[0].gen == 0 && w.tables[0].owner.IsZero(), "the table of loose entities is wrong")
	tables := newTally(len(w.tables))
	for _, id := range w.freeTables {
		d.require(id > 0 && tables.claim(id) && w.tables[id].gen&1 == 0 && w.tables[id].owner.IsZero(), "its free tables are wrong")
	}
	for id, t := range w.tables {
		d.require(id == 0 || t.gen&1 == 1 || tables[id], "a table is neither free nor in use")
	}
	return w
}

// tally checks that numbers are in range and come once each.
type tally []bool

func newTally(n int) tally { return make(tally, n) }

func (t tally) claim(id uint32) bool {
	if uint64(id) >= uint64(len(t)) || t[id] {
		return false
	}
	t[id] = true
	return true
}

func (c *column) inUse() bool { return c.used && (c.attached || c.count > 0) }

func (s *store) inUse() bool {
	return slices.ContainsFunc(s.columns, func(c column) bool { return c.inUse() })
}

// encode writes each column as its table plus one, whether it is attached, a bit for each row, and the values of
// the rows that have one. A zero ends the list.
func (s *store) encode(e *encoder, l *layout) {
	for id := range s.columns {
		c := &s.columns[id]
		if !c.inUse() {
			continue
		}
		e.count(id + 1)
		e.flag(c.attached)
		for _, word := range c.bits[:(c.rows+63)/64] {
			e.out = binary.LittleEndian.AppendUint64(e.out, word)
		}
		if c.count == c.rows {
			e.values(l, c.data, c.rows)
			continue
		}
		for row := range c.rows {
			if c.has(row) {
				e.value(l, s.at(c, row))
			}
		}
	}
	e.count(0)
}

// decode reads the columns for the world next, which is to replace w, and returns what puts them in place
// once the store is empty.
func (s *store) decode(d *decoder, stored, live *layout, w, next *World) func() {
	type decoded struct {
		column
		table  int
		image  []byte // the values as they lie in memory, to be copied over the column's own
		filled bool   // the column has its values already
	}
	var columns []decoded
	for id, previous := d.count()-1, -1; id >= 0 && d.err == nil; id, previous = d.count()-1, id {
		if !d.require(id > previous && id < len(next.tables) && (id == 0 || next.tables[id].gen&1 == 1), "a column has no table") {
			break
		}
		ids := next.tables[id].ids
		c := decoded{table: id}
		c.presence = d.presence(len(ids))
		switch {
		case d.err != nil:
		case stored == live && live.flat && c.count == len(ids):
			c.image = d.take(int64(len(ids)) * int64(live.size))
			if id < len(s.columns) {
				old := &s.columns[id]
				c.rows, c.data, c.memory = old.rows, old.data, old.memory
			}
		case live == nil:
			d.values(stored, nil, nil, nil, c.count, 0, 0)
		case d.spend(int64(len(ids)) * int64(live.size) / 64):
			c.rows, c.filled = len(ids), true
			c.memory = reflect.MakeSlice(s.slice, c.rows, c.rows)
			c.data = c.memory.UnsafePointer()
			for row := 0; row < len(ids) && d.err == nil; row++ {
				if c.has(row) {
					d.value(stored, live, s.at(&c.column, row), s.get(w, next.entity(ids[row])))
				}
			}
		}
		columns = append(columns, c)
	}
	return func() {
		for _, c := range columns {
			if rows := len(next.tables[c.table].ids); !c.filled {
				c.zero(min(rows, c.rows), c.rows) // growing a column counts on zeros beyond its end
				c.rows = min(rows, c.rows)
				attached := c.attached
				c.attached = false // the snapshot says which rows have it
				s.extend(&c.column, rows)
				c.attached = attached
				copy(memory(c.data, len(c.image)), c.image)
			}
			*s.slot(uint32(c.table)) = c.column
		}
	}
}

func (d *decoder) presence(rows int) presence {
	p := presence{used: true, attached: d.flag()}
	data := d.take(int64(rows+63) / 64 * 8)
	p.bits = make([]uint64, len(data)/8)
	for i := range p.bits {
		p.bits[i] = binary.LittleEndian.Uint64(data[8*i:])
		p.count += bits.OnesCount64(p.bits[i])
	}
	d.require(d.err != nil || rows%64 == 0 || p.bits[rows/64]>>(rows%64) == 0, "a column is longer than its table")
	return p
}

func (s *store) empty() { clear(s.columns) }

// carry moves the components from the rows of w to those that their entities have in next.
func (s *store) carry(w, next *World) {
	was := s.columns
	s.columns = nil
	for id := range was {
		c := &was[id]
		if c.attached {
			s.attach(next, Table{uint32(id), w.tables[id].gen})
		}
		for row := range c.rows {
			if !c.has(row) {
				continue
			}
			if to := s.add(next, w.entity(w.tables[id].ids[row])); to != nil {
				reflect.NewAt(s.slice.Elem(), to).Elem().Set(c.memory.Index(row))
			}
		}
	}
}
