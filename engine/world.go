package engine

import (
	"errors"
	"reflect"
	"unsafe"
)

// ErrStale is the error for an entity or a table that has been removed, or never existed.
var ErrStale = errors.New("stale handle: it was removed, or never added")

// Entity names one thing in a world. The zero Entity names nothing.
// Ids are reused, but under a new generation, so an old Entity never names a new thing.
type Entity struct{ id, gen uint32 }

// IsZero reports whether e is the zero Entity.
func (e Entity) IsZero() bool { return e == Entity{} }

// location says where an id lives. Its generation is odd while it is alive.
type location struct{ gen, table, row uint32 }

// World holds entities, their components and resources.
type World struct {
	locations  []location
	freeIDs    []uint32
	tables     []table // the first holds the loose entities
	freeTables []uint32
	stores     []*store
	storeOf    map[reflect.Type]*store
	resources  map[reflect.Type]reflect.Value // pointers
	version    uint64                         // counts changes of structure, so that a query notices them
	workers    Workers
}

// NewWorld returns an empty world with one worker.
func NewWorld() *World {
	return &World{
		tables:    make([]table, 1),
		storeOf:   map[reflect.Type]*store{},
		resources: map[reflect.Type]reflect.Value{},
	}
}

// Workers returns the world's workers.
func (w *World) Workers() *Workers { return &w.workers }

// NewEntity makes a loose entity: one that belongs to no table of its own kind.
func (w *World) NewEntity() Entity {
	row := w.grow(0, 1)
	return w.entity(w.tables[0].ids[row])
}

// Alive reports whether e exists.
func (w *World) Alive(e Entity) bool {
	return e.gen&1 == 1 && int(e.id) < len(w.locations) && w.locations[e.id].gen == e.gen
}

// RemoveEntity removes a loose entity, with its components and the tables that it owns.
// The rows of a table have an order that its owner relies on: remove those with [World.RemoveBatch].
func (w *World) RemoveEntity(e Entity) error {
	if !w.Alive(e) {
		return wrap("remove entity", ErrStale)
	}
	if w.locations[e.id].table != 0 {
		return errors.New("engine: remove entity: it is a row of a table; use RemoveBatch")
	}
	w.removeOwned(e)
	w.shrink(0, int(w.locations[e.id].row), 1)
	return nil
}

// Locate returns the table and row of e. A loose entity is in the zero Table.
func (w *World) Locate(e Entity) (t Table, row int, ok bool) {
	if !w.Alive(e) {
		return Table{}, 0, false
	}
	at := w.locations[e.id]
	return Table{at.table, w.tables[at.table].gen}, int(at.row), true
}

func (w *World) store(of reflect.Type) *store {
	if w.storeOf[of] == nil {
		w.storeOf[of] = newStore(of)
		w.stores = append(w.stores, w.storeOf[of])
	}
	return w.storeOf[of]
}

func (w *World) resource(of reflect.Type) unsafe.Pointer {
	if _, known := w.resources[of]; !known {
		w.resources[of] = reflect.New(of)
	}
	return w.resources[of].UnsafePointer()
}

func (w *World) entity(id uint32) Entity { return Entity{id, w.locations[id].gen} }

func (w *World) claimID(table, row uint32) uint32 {
	id := uint32(len(w.locations))
	if n := len(w.freeIDs); n > 0 {
		id, w.freeIDs = w.freeIDs[n-1], w.freeIDs[:n-1]
	} else {
		w.locations = append(w.locations, location{})
	}
	w.locations[id] = location{w.locations[id].gen + 1, table, row}
	return id
}

func (w *World) releaseID(id uint32) {
	w.locations[id].gen++
	w.freeIDs = append(w.freeIDs, id)
}
