package engine

import (
	"reflect"
	"unsafe"
)

// Map reaches the components of type T. Make one with [NewMap], once, and keep it.
//
// The pointers and slices that it returns are the stored values themselves. They are good until the table
// that they are in gains or loses rows.
type Map[T any] struct {
	world *World
	store *store
}

// Component is any [Map].
type Component interface{ storage() *store }

// NewMap returns the map of T in w. Any type can be a component.
func NewMap[T any](w *World) Map[T] { return Map[T]{w, w.store(reflect.TypeFor[T]())} }

func (m Map[T]) storage() *store { return m.store }

// Get returns e's component, or nil if e has none or is stale.
func (m Map[T]) Get(e Entity) *T { return (*T)(m.store.get(m.world, e)) }

// Has reports whether e has the component.
func (m Map[T]) Has(e Entity) bool { return m.Get(e) != nil }

// Set gives e the component, or overwrites it, and returns the stored value. It returns nil if e is stale.
func (m Map[T]) Set(e Entity, value T) *T {
	stored := (*T)(m.store.add(m.world, e))
	if stored != nil {
		*stored = value
	}
	return stored
}

// Remove takes the component from e, and reports whether it had one.
func (m Map[T]) Remove(e Entity) bool { return m.store.remove(m.world, e) }

// Attach gives the component to every row of t, present and future, and returns its column.
// Rows that have it keep their values, and a repeated call costs nothing. It returns nil if t is stale.
func (m Map[T]) Attach(t Table) []T {
	data, rows := m.store.attach(m.world, t)
	return unsafe.Slice((*T)(data), rows)
}

// Column returns the components of t by row, with the zero value for a row that has none.
// It is empty if no row of t has the component.
func (m Map[T]) Column(t Table) []T {
	data, rows := m.store.column(m.world, t)
	return unsafe.Slice((*T)(data), rows)
}

// At returns the component of the entity that q is at. The query's filter must be [Filter.With] m.
func (m Map[T]) At(q *Query) *T {
	c := &m.store.columns[q.table]
	if uint(q.row) >= uint(c.rows) {
		panic("engine: At: the query is at no entity that has the component")
	}
	var value T
	return (*T)(unsafe.Add(c.data, uintptr(q.row)*unsafe.Sizeof(value))) // with fewer checks than a slice
}

// Resource reaches the one value of type T that a world has.
type Resource[T any] struct{ value *T }

// NewResource returns the resource T of w, which starts as the zero value.
func NewResource[T any](w *World) Resource[T] {
	return Resource[T]{(*T)(w.resource(reflect.TypeFor[T]()))}
}

// Get returns the value. The pointer is good for the life of the world.
func (r Resource[T]) Get() *T { return r.value }
