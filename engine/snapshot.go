package engine

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"reflect"
	"slices"
	"strings"
)

// A snapshot is, with numbers in little-endian order and counts as varints:
//
//	magic, version
//	entities: generations, free ids, tables, free tables
//	components: for each type that is in use, its name, its layout and its columns
//	resources: for each that is not zero, its name, its layout and its value
//	CRC-32C of all that
//
// Version 1 differs only in that every type has its default name: see [StoreAs].
const (
	snapshotMagic   = "tousle snapshot\n"
	snapshotVersion = 2
)

// archive is what a world knows for the sake of snapshots. It is kept as a resource that is not saved.
type archive struct {
	layouts map[reflect.Type]*layout
	dynamic map[string]reflect.Type // what an interface in a snapshot may hold
	unsaved map[reflect.Type]bool
	scratch []byte
}

func (w *World) archive() *archive {
	a := NewResource[archive](w).Get()
	if a.layouts == nil {
		a.layouts, a.dynamic = map[reflect.Type]*layout{}, map[string]reflect.Type{}
		a.unsaved = map[reflect.Type]bool{reflect.TypeFor[archive](): true}
	}
	return a
}

// Unsaved leaves the components of m out of snapshots and of the hash, as suits a cache or something that is only
// drawn. [World.Restore] leaves them as they are on the entities that the snapshot has too. It returns m.
func (m Map[T]) Unsaved() Map[T] {
	m.world.leaveOut(m.store)
	return m
}

func (w *World) leaveOut(s *store) { w.archive().unsaved[s.slice.Elem()] = true }

// Register lets [World.Restore] rebuild a T that a component holds in an interface, such as a mod's own shape.
// A world that has saved a T knows it already.
func Register[T any](w *World) { w.archive().know(reflect.TypeFor[T]()) }

// saved is a component or a resource type.
type saved struct {
	name  string
	of    reflect.Type
	store *store        // of a component
	value reflect.Value // a pointer to a resource
}

// savedTypes lists the components and the resources that snapshots hold, each sorted by name.
func (w *World) savedTypes() (components, resources []saved) {
	a := w.archive()
	for of, s := range w.storeOf {
		if !a.unsaved[of] {
			components = append(components, saved{name: a.layout(of).name(), of: of, store: s})
		}
	}
	for of, value := range w.resources {
		if !a.unsaved[of] {
			resources = append(resources, saved{name: a.layout(of).name(), of: of, value: value})
		}
	}
	byName := func(a, b saved) int { return strings.Compare(a.name, b.name) }
	slices.SortFunc(components, byName)
	slices.SortFunc(resources, byName)
	return components, resources
}

// AppendSnapshot appends the state of the world: its entities, and every component and resource, with their
// unexported fields and all that they point to. Functions and channels are left out. Equal states give equal bytes.
func (w *World) AppendSnapshot(to []byte) ([]byte, error) {
	e := encoder{archive: w.archive(), out: append(to, snapshotMagic...)}
	e.count(snapshotVersion)
	w.encodeEntities(&e)
	components, resources := w.savedTypes()
	components = slices.DeleteFunc(components, func(s saved) bool { return !s.store.inUse() })
	resources = slices.DeleteFunc(resources, func(s saved) bool { return s.value.Elem().IsZero() })
	for _, list := range [][]saved{components, resources} {
		e.count(len(list))
		for i, s := range list {
			l := e.archive.layout(s.of)
			e.text(s.name)
			e.blob(l.description())
			if s.store != nil {
				s.store.encode(&e, l)
			} else {
				e.value(l, s.value.UnsafePointer())
			}
			if i > 0 && list[i-1].name == s.name {
				e.err = errors.New("two types have this name")
			}
			if e.err != nil {
				return to, wrap("snapshot", fmt.Errorf("%s: %w", s.name, e.err))
			}
		}
	}
	return binary.LittleEndian.AppendUint32(e.out, checksum(e.out[len(to):])), nil
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

// Hash returns a digest of all that a snapshot would hold.
func (w *World) Hash() (uint64, error) {
	a := w.archive()
	data, err := w.AppendSnapshot(a.scratch[:0])
	if err != nil {
		return 0, err
	}
	a.scratch = data
	body := len(data) - 4
	return uint64(binary.LittleEndian.Uint32(data[body:]))<<32 | uint64(crc32.ChecksumIEEE(data[:body])), nil
}

// Restore puts the world in the state of a snapshot, or returns an error and changes nothing. Entities and tables
// are those of the snapshot; maps, filters and resources stay good.
//
// Types and fields are matched by name: see [StoreAs]. A field that the snapshot lacks is zero, and one that the type lacks is
// dropped. Components and resources that w has no [Map] or [Resource] for are dropped too, and their names returned.
// A nil map comes back empty, and an empty slice nil.
// What an interface holds stays the same object if it has not changed, and is otherwise a copy.
func (w *World) Restore(snapshot []byte) (dropped []string, err error) {
	d, err := openSnapshot(w.archive(), snapshot)
	if err != nil {
		return nil, wrap("restore", err)
	}
	next := decodeEntities(d)
	components, resources := w.savedTypes()
	var commits []func()
	for _, list := range [][]saved{components, resources} {
		isComponent, previous := commits == nil, ""
		commits = append(commits, emptier(list))
		for n := d.count(); n > 0 && d.err == nil; n-- {
			name, description := string(d.blob()), d.blob()
			d.require(name > previous, "its types are out of order")
			previous = name
			in, objects, read := d.in, len(d.objects), false
			for _, into := range list {
				if live := d.archive.layout(into.of); d.err == nil && slices.Contains(live.names, name) {
					d.in, d.objects, read = in, d.objects[:objects], true // a type that was split is read once for each part
					commits = append(commits, into.decode(d, d.layout(description, live), live, w, next))
				}
			}
			if !read {
				d.drop(d.layout(description, nil), isComponent, next)
				dropped = append(dropped, name)
			}
			if d.err != nil {
				return nil, wrap("restore", fmt.Errorf("%s: %w", name, d.err))
			}
		}
	}
	if d.require(len(d.in) == 0, "it goes on after its end"); d.err != nil {
		return nil, wrap("restore", d.err)
	}

	for _, commit := range commits {
		commit()
	}
	for of := range d.archive.unsaved {
		if s, ok := w.storeOf[of]; ok {
			s.carry(w, next)
		}
	}
	w.locations, w.freeIDs, w.tables, w.freeTables = next.locations, next.freeIDs, next.tables, next.freeTables
	w.version++
	return dropped, nil
}

// decode reads the type's part of a snapshot, and returns what puts it in place.
func (s saved) decode(d *decoder, stored, live *layout, w, next *World) (commit func()) {
	if d.err != nil {
		return nil
	}
	if s.store != nil {
		return s.store.decode(d, stored, live, w, next)
	}
	value := reflect.New(s.of)
	d.value(stored, live, value.UnsafePointer(), s.value.UnsafePointer())
	return func() { s.value.Elem().Set(value.Elem()) }
}

// drop reads past a component or a resource that the world has no type for.
func (d *decoder) drop(stored *layout, isComponent bool, next *World) {
	switch {
	case d.err != nil:
	case isComponent:
		new(store).decode(d, stored, nil, nil, next)
	default:
		d.value(stored, nil, nil, nil)
	}
}

// emptier returns what clears the types of a list, ahead of filling those that a snapshot has.
func emptier(list []saved) func() {
	return func() {
		for _, s := range list {
			if s.store != nil {
				s.store.empty()
			} else {
				s.value.Elem().SetZero()
			}
		}
	}
}

func openSnapshot(a *archive, snapshot []byte) (*decoder, error) {
	body, ok := bytes.CutPrefix(snapshot, []byte(snapshotMagic))
	if !ok {
		return nil, errors.New("this is not a snapshot")
	}
	version, n := binary.Uvarint(body)
	switch end := len(snapshot) - 4; {
	case n > 0 && (version < 1 || version > snapshotVersion):
		return nil, fmt.Errorf("the snapshot has version %d, and this program reads versions 1 to %d", version, snapshotVersion)
	case n <= 0 || len(body) < n+4 || checksum(snapshot[:end]) != binary.LittleEndian.Uint32(snapshot[end:]):
		return nil, errors.New("the snapshot is cut off or damaged: its checksum is wrong")
	}
	const budgetPerByte, leastBudget = 64, 1 << 22
	budget := budgetPerByte*int64(len(snapshot)) + leastBudget
	return &decoder{archive: a, in: body[n : len(body)-4], budget: &budget}, nil
}
