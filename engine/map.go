package engine

import "reflect"

// Map reaches the components of type T. Make one with [NewMap], once, and keep it.
//
// The pointers and slices that it returns are the stored values themselves. They are good until the table
// that they are in gains or loses rows.
type Map[T any] struct {
	world *World
	store *store[T]
}

// Component is any [Map].
type Component interface{ storage() anyStore }

// NewMap returns the map of T in w. Any type can be a component.
func NewMap[T any](w *World) Map[T] {
	key := reflect.TypeFor[T]()
	s, known := w.storeOf[key].(*store[T])
	if !known {
		s = &store[T]{}
		w.storeOf[key] = s
		w.stores = append(w.stores, s)
	}
	return Map[T]{w, s}
}

func (m Map[T]) storage() anyStore { return m.store }

// Get returns e's component, or nil if e has none or is stale.
func (m Map[T]) Get(e Entity) *T {
	if !m.world.Alive(e) {
		return nil
	}
	at := m.world.locations[e.id]
	c := m.store.existing(at.table)
	if c == nil || !c.has(int(at.row)) {
		return nil
	}
	return &c.values[at.row]
}

// Has reports whether e has the component.
func (m Map[T]) Has(e Entity) bool { return m.Get(e) != nil }

// Set gives e the component, or overwrites it, and returns the stored value. It returns nil if e is stale.
func (m Map[T]) Set(e Entity, value T) *T {
	w := m.world
	if !w.Alive(e) {
		return nil
	}
	at := w.locations[e.id]
	c := m.store.ensure(at.table, len(w.tables[at.table].ids))
	if !c.has(int(at.row)) {
		c.set(int(at.row), true)
		w.version++
	}
	c.values[at.row] = value
	return &c.values[at.row]
}

// Remove takes the component from e, and reports whether it had one.
func (m Map[T]) Remove(e Entity) bool {
	value := m.Get(e)
	if value == nil {
		return false
	}
	var zero T
	*value = zero
	at := m.world.locations[e.id]
	m.store.columns[at.table].set(int(at.row), false)
	m.world.version++
	return true
}

// Attach gives the component to every row of t, present and future, and returns its column.
// Rows that have it keep their values, and a repeated call costs nothing. It returns nil if t is stale.
func (m Map[T]) Attach(t Table) []T {
	if !m.world.holds(t) {
		return nil
	}
	rows := m.world.Len(t)
	c := m.store.ensure(t.id, rows)
	if !c.attached || c.count < rows {
		c.attached = true
		for row := range rows {
			c.set(row, true)
		}
		m.world.version++
	}
	return c.values
}

// Column returns the components of t by row, with the zero value for a row that has none.
// It is empty if no row of t has the component.
func (m Map[T]) Column(t Table) []T {
	if c := m.store.existing(t.id); c != nil && c.count > 0 && m.world.holds(t) {
		return c.values
	}
	return nil
}

// At returns the component of the entity that q is at. The query's filter must be [Filter.With] m.
func (m Map[T]) At(q *Query) *T { return &m.store.columns[q.table].values[q.row] }

// Resource reaches the one value of type T that a world has.
type Resource[T any] struct{ value *T }

// NewResource returns the resource T of w, which starts as the zero value.
func NewResource[T any](w *World) Resource[T] {
	key := reflect.TypeFor[T]()
	if _, known := w.resources[key]; !known {
		w.resources[key] = reflect.New(key)
	}
	value, _ := reflect.TypeAssert[*T](w.resources[key])
	return Resource[T]{value}
}

// Get returns the value. The pointer is good for the life of the world.
func (r Resource[T]) Get() *T { return r.value }
