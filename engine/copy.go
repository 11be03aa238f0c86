package engine

import (
	"errors"
	"reflect"
	"slices"
	"unsafe"
)

// Copy adds a copy of a loose entity of another world, with its components and the tables that it owns, as one would
// a prefab. It only reads that world, so any number of goroutines may copy from one.
//
// Slices in the components are copied too, and handles in them that name the entity or its tables name the copies.
// What a pointer, a map or an interface refers to is shared.
func (w *World) Copy(from *World, e Entity) (Entity, error) {
	switch {
	case from == nil || from == w:
		return Entity{}, errors.New("engine: copy: it needs another world to copy from")
	case !from.Alive(e):
		return Entity{}, wrap("copy", ErrStale)
	case from.locations[e.id].table != 0:
		return Entity{}, errors.New("engine: copy: the entity is a row of a table")
	}
	c := copier{archive: w.archive(), entity: [2]Entity{e, w.NewEntity()}}
	for id, t := range from.tables {
		if t.owner == e {
			table := w.NewTable(c.entity[1])
			w.grow(table.id, len(t.ids))
			c.tables = append(c.tables, [2]Table{{uint32(id), t.gen}, table})
		}
	}
	for _, source := range from.stores {
		of := source.slice.Elem()
		if value := source.get(from, e); value != nil {
			copied := w.store(of).add(w, c.entity[1])
			reflect.NewAt(of, copied).Elem().Set(reflect.NewAt(of, value).Elem())
			c.detach(c.layout(of), copied, 1)
		}
		for _, pair := range c.tables {
			if old := source.existing(pair[0].id); old != nil {
				copied := w.store(of).ensure(w, pair[1].id)
				copied.presence = presence{true, old.attached, old.count, slices.Clone(old.bits)}
				reflect.Copy(copied.memory, old.memory)
				c.detach(c.layout(of), copied.data, copied.rows)
			}
		}
	}
	return c.entity[1], nil
}

// copier holds what a copy has made, each after its original.
type copier struct {
	*archive
	entity [2]Entity
	tables [][2]Table
}

// detach makes n values that have been copied byte for byte independent of their originals.
func (c *copier) detach(l *layout, values unsafe.Pointer, n int) {
	for i := 0; i < n && refers(l); i++ {
		p := unsafe.Add(values, i*l.size)
		switch {
		case l.of == reflect.TypeFor[Entity]():
			if *(*Entity)(p) == c.entity[0] {
				*(*Entity)(p) = c.entity[1]
			}
		case l.of == reflect.TypeFor[Table]():
			if at := slices.IndexFunc(c.tables, func(pair [2]Table) bool { return pair[0] == *(*Table)(p) }); at >= 0 {
				*(*Table)(p) = c.tables[at][1]
			}
		case l.form == formArray:
			c.detach(l.elem, p, l.width)
		case l.form == formStruct:
			for _, f := range l.fields {
				c.detach(f.layout, unsafe.Add(p, f.offset), 1)
			}
		case !l.at(p).IsNil():
			old := l.at(p)
			made := reflect.MakeSlice(l.of, old.Len(), old.Len())
			reflect.Copy(made, old)
			old.Set(made)
			c.detach(l.elem, made.UnsafePointer(), made.Len())
		}
	}
}

// refers reports whether a value may hold a slice or a handle.
func refers(l *layout) bool {
	switch l.form {
	case formArray:
		return refers(l.elem)
	case formStruct:
		return l.of == reflect.TypeFor[Entity]() || l.of == reflect.TypeFor[Table]() ||
			slices.ContainsFunc(l.fields, func(f field) bool { return refers(f.layout) })
	}
	return l.form == formSlice
}
