package lanes

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/internal/compute/simd"
)

// Ref is a place in memory: a kernel's arguments, or something reached from them.
//
// A path names a field within it, with dots between field names and array indices, as in "Planes.0.Normal".
// The empty path is the place itself. Pointers on the way are followed.
type Ref struct {
	k        *Kernel
	typ      reflect.Type
	base     *node
	offset   int    // bytes from base
	selector string // Go source from base
	region   string // the path from the arguments, without indices
	perLane  *perLane
	packed   bool // see Scratch
}

// perLane says that each lane has an element of its own.
type perLane struct {
	rows       Ref
	start, end int // the offsets from base that may be read
	size       int
}

func isWide(t reflect.Type) bool { return t == reflect.TypeFor[simd.Wide]() }
func isRows(t reflect.Type) bool { return t == reflect.TypeFor[simd.Rows]() }

// Field returns the place at path.
func (r Ref) Field(path string) Ref {
	for name := range strings.FieldsFuncSeq(path, func(c rune) bool { return c == '.' }) {
		r = r.follow()
		if i, err := strconv.Atoi(name); err == nil && r.typ.Kind() == reflect.Array && i < r.typ.Len() {
			r = r.element(i)
			continue
		}
		if r.typ.Kind() != reflect.Struct {
			fail(fmt.Sprintf("%v has no part %q", r.typ, name))
		}
		field, found := r.typ.FieldByName(name)
		if !found {
			fail(fmt.Sprintf("%v has no field %q", r.typ, name))
		}
		for _, i := range field.Index {
			r = r.member(i)
		}
	}
	return r
}

func (r Ref) member(i int) Ref {
	field := r.typ.Field(i)
	r.typ, r.offset = field.Type, r.offset+r.bytes(field.Offset)
	r.selector, r.region = r.selector+"."+field.Name, r.region+"."+field.Name
	return r
}

func (r Ref) element(i int) Ref {
	r.typ = r.typ.Elem()
	r.offset, r.selector = r.offset+i*r.bytes(r.typ.Size()), fmt.Sprintf("%s[%d]", r.selector, i)
	return r
}

// follow goes from a pointer to what it points at.
func (r Ref) follow() Ref {
	if r.typ.Kind() != reflect.Pointer {
		return r
	}
	return Ref{k: r.k, typ: r.typ.Elem(), base: r.uniform(opLoadInt, 8), region: r.region}
}

// uniform reads something that is the same in all lanes and that the kernel does not change.
func (r Ref) uniform(o op, size int) *node {
	if r.perLane != nil {
		fail(fmt.Sprintf("%s differs between lanes: only its float32 fields can be reached", r.region))
	}
	d := detail{op: o, offset: r.offset, size: size, selector: r.selector, pointer: r.typ.Kind() == reflect.Pointer}
	if r.base.op == opArgs {
		return r.k.pure(d, r.base)
	}
	return r.k.read(d, r.base)
}

// At returns element i of a slice or an array. In a simd.Wide or simd.Rows, that is one lane's value for all lanes.
func (r Ref) At(i Int) Ref {
	r = r.follow()
	if kind := r.typ.Kind(); kind != reflect.Slice && kind != reflect.Array || r.perLane != nil && i.n != nil {
		fail(fmt.Sprintf("%s (%v) cannot be indexed here", r.region, r.typ))
	}
	if r.typ.Kind() == reflect.Array && i.n == nil {
		return r.element(i.plus)
	}
	out := Ref{k: r.k, typ: r.typ.Elem(), base: r.base, offset: r.offset, region: r.region, packed: r.packed}
	if r.k.Portable() {
		d := detail{op: opElement, selector: r.selector}
		if r.packed {
			d.count = out.bytes(out.typ.Size()) / 4
		}
		out.base, out.offset = r.k.read(d, r.base, i.node(r.k)), 0
		return out
	}
	if r.typ.Kind() == reflect.Slice {
		out.base, out.offset = r.uniform(opLoadInt, 8), 0
	}
	size := out.bytes(out.typ.Size())
	if i.n != nil {
		out.base = r.k.pure(detail{op: opElement, size: size}, out.base, i.n)
	}
	out.offset += i.plus * size
	return out
}

// Scratch marks a slice whose elements hold only simd.Wide as private to one call of the kernel. Each group of lanes
// then uses the same, smaller part of it, which stays in the cache. Afterwards it holds nothing of use.
func (r Ref) Scratch() Ref {
	if r.typ.Kind() != reflect.Slice || slices.ContainsFunc(r.At(Index(0)).leaves(), func(l Ref) bool { return !isWide(l.typ) }) {
		fail(fmt.Sprintf("%s is not a slice of simd.Wide alone", r.region))
	}
	r.packed = true
	return r
}

func (r Ref) bytes(size uintptr) int {
	if r.packed {
		return int(size) * r.k.width / simd.Lanes
	}
	return int(size)
}

// Rows gives each lane its own element of a slice or an array: the one at its index in rows, a simd.Rows, plus i.
// Its float32 fields are moved four neighbours at a time, so read and write neighbours together.
// Lanes may share an element if they write the same values. An element must lie within 4 GB of the first.
func (r Ref) Rows(rows Ref, i Int) Ref {
	if rows = rows.follow(); !isRows(rows.typ) {
		fail(fmt.Sprintf("%s is %v, not simd.Rows", rows.region, rows.typ))
	}
	if r.k.Portable() {
		row := r.k.read(detail{op: opLoadInt, size: 4, selector: rows.selector + "[lane]", epoch: r.k.epoch}, rows.base)
		return r.At(Int{n: row}.Add(i))
	}
	out := r.At(i)
	out.perLane = &perLane{rows: rows, start: out.offset, end: out.offset + int(out.typ.Size()), size: int(out.typ.Size())}
	return out
}

// Run reads n neighbours from a slice of float32, in each lane from its index in rows on.
func (r Ref) Run(rows Ref, n int) (values List) {
	for i := range n {
		element := r.Rows(rows, Index(i))
		if e := element.perLane; e != nil {
			e.start -= i * e.size
			e.end = e.start + n*e.size
		}
		values = append(values, element.F(""))
	}
	return values
}

// Int reads an int or an int32 that is the same in all lanes.
func (r Ref) Int(path string) Int {
	r = r.Field(path)
	if kind := r.typ.Kind(); kind != reflect.Int && kind != reflect.Int32 {
		fail(fmt.Sprintf("%s is %v, not int or int32", r.region, r.typ))
	}
	return Int{n: r.uniform(opLoadInt, int(r.typ.Size()))}
}

// leaves lists the numbers in r in the order of memory.
func (r Ref) leaves() []Ref {
	var all []Ref
	switch r = r.follow(); {
	case r.typ.Kind() == reflect.Struct:
		for i := range r.typ.NumField() {
			if kind := r.typ.Field(i).Type.Kind(); kind != reflect.Pointer && kind != reflect.Slice {
				all = append(all, r.member(i).leaves()...)
			}
		}
	case r.typ.Kind() == reflect.Array && !isWide(r.typ) && !isRows(r.typ):
		for i := range r.typ.Len() {
			all = append(all, r.element(i).leaves()...)
		}
	default:
		all = []Ref{r}
	}
	return all
}

// numbers returns the n numbers at path. It must name just so many, in an order that no change to a struct can
// upset: one number, an array, a quaternion, or a struct of X, Y and Z.
func (r Ref) numbers(path string, n int) []Ref {
	r = r.Field(path).follow()
	found := r.leaves()
	if len(found) != n {
		fail(fmt.Sprintf("%s (%v) has %d numbers, not %d", r.region, r.typ, len(found), n))
	}
	t := r.typ
	for t.Kind() == reflect.Array {
		t = t.Elem()
	}
	if t.Kind() == reflect.Struct {
		var names string
		for field := range t.Fields() {
			names += field.Name
		}
		if names != "XYZ" && names != "WV" {
			fail(fmt.Sprintf("%s (%v) has several fields: name each", r.region, r.typ))
		}
	}
	return found
}

// List reads the n numbers at path. Each is a float32, a simd.Wide or a simd.Rows.
func (r Ref) List(path string, n int) List {
	var values List
	places := r.numbers(path, n)
	for i, leaf := range places {
		if leaf.perLane != nil && n%4 == 0 && leaf.offset == places[i&^3].offset+i%4*4 {
			// Whole runs of four, such as a quaternion, are read where they start.
			own := *leaf.perLane
			own.start = places[i&^3].offset
			own.end = own.start + 16
			leaf.perLane = &own
		}
		values = append(values, F{n: leaf.load()})
	}
	return values
}

// F reads one number.
func (r Ref) F(path string) F { return r.List(path, 1)[0] }

// Vec reads three numbers.
func (r Ref) Vec(path string) Vec { return Vec{}.from(r.List(path, 3)) }

// Quat reads four numbers, W first.
func (r Ref) Quat(path string) Quat { return Quat{}.from(r.List(path, 4)) }

// Sym reads six numbers.
func (r Ref) Sym(path string) Sym { return Sym{}.from(r.List(path, 6)) }

// Mat reads nine numbers, by rows.
func (r Ref) Mat(path string) Mat { return Mat{}.from(r.List(path, 9)) }

// Set writes a value to path: to simd.Wide, to simd.Rows (rounding towards zero), or to the float32 fields of an
// element from [Ref.Rows].
func (r Ref) Set(path string, value Value) { r.SetFields(Fields{path: value}) }

// Fields gives a value to each of some paths.
type Fields map[string]Value

// SetFields is [Ref.Set] for several paths. Those that are neighbours in an element from [Ref.Rows] are written
// together, which is cheaper.
func (r Ref) SetFields(fields Fields) {
	type write struct {
		place Ref
		value F
	}
	var writes []write
	for _, path := range slices.Sorted(maps.Keys(fields)) {
		values := fields[path].floats()
		for i, place := range r.numbers(path, len(values)) {
			writes = append(writes, write{place, values[i]})
		}
	}
	slices.SortStableFunc(writes, func(a, b write) int { return a.place.offset - b.place.offset })
	var places []Ref
	var values List
	for i, w := range writes {
		if w.place.perLane == nil {
			w.place.store(w.value)
			continue
		}
		places, values = append(places, w.place), append(values, w.value)
		if i+1 == len(writes) || writes[i+1].place.offset != w.place.offset+4 {
			scatter(places, values)
			places, values = nil, nil
		}
	}
}
