package engine

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"unsafe"
)

// decoder reads a snapshot. After its first error it reads only zeros.
type decoder struct {
	archive *archive
	in      []byte
	err     error
	depth   int
	budget  *int64 // of bytes to allocate and values to visit, so that a short snapshot cannot ask for much
	objects []storedObject
	rebuilt bool // it reads an object that is new to the world
}

type storedObject struct {
	object
	matched reflect.Value // an object of the world that was found to have this content
}

func (d *decoder) require(ok bool, fault string) bool {
	if !ok && d.err == nil {
		d.err = errors.New("the snapshot is malformed: " + fault)
	}
	return d.err == nil
}

func (d *decoder) spend(n int64) bool {
	*d.budget -= n
	return d.require(*d.budget >= 0, "it claims more than it holds")
}

func (d *decoder) take(n int64) []byte {
	if !d.require(n <= int64(len(d.in)), "it ends early") {
		return nil
	}
	data := d.in[:n]
	d.in = d.in[n:]
	return data
}

func (d *decoder) count() int {
	n, width := binary.Uvarint(d.in)
	if !d.require(width > 0 && n <= math.MaxInt32, "a count is wrong") {
		return 0
	}
	d.in = d.in[width:]
	return int(n)
}

func (d *decoder) flag() bool {
	data := d.take(1)
	return len(data) == 1 && data[0] != 0
}

func (d *decoder) blob() []byte { return d.take(int64(d.count())) }

// values reads n elements into an array of room at p. The old array has had elements.
func (d *decoder) values(stored, live *layout, p, old unsafe.Pointer, n, room, had int) {
	if stored == live && live.flat {
		copy(memory(p, room*live.size), d.take(int64(n)*int64(live.size)))
		return
	}
	for i := 0; i < n && d.err == nil; i++ {
		switch {
		case i >= room:
			d.value(stored, nil, nil, nil)
		case i < had:
			d.value(stored, live, unsafe.Add(p, i*live.size), unsafe.Add(old, i*live.size))
		default:
			d.value(stored, live, unsafe.Add(p, i*live.size), nil)
		}
	}
}

// value reads into the zero value at p, or skips if live is nil. If old is not nil, it is the value that this one
// replaces: it is not changed, but lends what has stayed the same and what cannot be saved.
func (d *decoder) value(stored, live *layout, p, old unsafe.Pointer) {
	if !d.spend(1) || !d.require(d.depth <= deepest+1, "it is nested too deeply") {
		return
	}
	if live == nil {
		d.skip(stored)
		return
	}
	if stored == live && live.flat {
		copy(memory(p, live.size), d.take(int64(live.size)))
		return
	}
	if stored.form == formStruct && live.form == formSlice {
		d.sole(stored, live, p)
		return
	}
	if stored.form != live.form {
		d.err = fmt.Errorf("the snapshot holds another kind of value for a %v", live.of)
		return
	}
	d.depth++
	switch live.form {
	case formOpaque:
		if old != nil {
			live.at(p).Set(live.at(old))
		} else if d.rebuilt {
			d.err = fmt.Errorf("a %v cannot be saved, and the world has none in its place", live.of)
		}
	case formBool:
		*(*bool)(p) = d.flag()
	case formInt, formUint, formFloat:
		d.number(stored, live, p)
	case formString:
		*(*string)(p) = string(d.blob())
	case formArray:
		had := 0
		if old != nil {
			had = live.width
		}
		d.values(stored.elem, live.elem, p, old, stored.width, live.width, had)
	case formSlice:
		d.slice(stored, live, p, old)
	case formStruct:
		d.fields(stored, live, p, old)
	case formPointer:
		if d.flag() && d.spend(int64(live.elem.size)) {
			to := reflect.New(live.elem.of).UnsafePointer()
			if *(*unsafe.Pointer)(p) = to; old != nil {
				old = *(*unsafe.Pointer)(old)
			}
			d.value(stored.elem, live.elem, to, old)
		}
	case formMap:
		d.entries(stored, live, p)
	case formInterface:
		d.object(live, p, old)
	}
	d.depth--
}

func (d *decoder) skip(l *layout) {
	d.depth++
	switch l.form {
	case formBool:
		d.take(1)
	case formInt, formUint, formFloat:
		d.take(int64(l.width))
	case formString:
		d.blob()
	case formArray:
		d.values(l.elem, nil, nil, nil, l.width, 0, 0)
	case formSlice:
		d.values(l.elem, nil, nil, nil, d.count(), 0, 0)
	case formStruct:
		for _, f := range l.fields {
			d.value(f.layout, nil, nil, nil)
		}
	case formPointer:
		if d.flag() {
			d.value(l.elem, nil, nil, nil)
		}
	case formMap:
		for n := d.count(); n > 0 && d.err == nil; n-- {
			d.value(l.key, nil, nil, nil)
			d.value(l.elem, nil, nil, nil)
		}
	case formInterface:
		d.reference()
	}
	d.depth--
}

// number reads a number whose width may have changed.
func (d *decoder) number(stored, live *layout, p unsafe.Pointer) {
	var data [8]byte
	copy(data[:], d.take(int64(stored.width)))
	bits, spare := binary.LittleEndian.Uint64(data[:]), 64-8*stored.width
	switch v := live.at(p); {
	case live.form == formInt:
		v.SetInt(int64(bits) << spare >> spare)
	case live.form == formUint:
		v.SetUint(bits)
	case stored.width == 8:
		v.SetFloat(math.Float64frombits(bits))
	default:
		v.SetFloat(float64(math.Float32frombits(uint32(bits))))
	}
}

func (d *decoder) slice(stored, live *layout, p, old unsafe.Pointer) {
	n, elem := d.count(), live.elem
	var was unsafe.Pointer
	var had int
	if old != nil {
		was, had = sliceAt(old)
	}
	if stored == live && elem.flat && had == n && n > 0 && bytes.HasPrefix(d.in, memory(was, n*elem.size)) {
		d.take(int64(n * elem.size))
		live.at(p).Set(live.at(old))
		return
	}
	if n > 0 && d.spend(int64(n)*int64(elem.size)) {
		made := reflect.MakeSlice(live.of, n, n)
		live.at(p).Set(made)
		d.values(stored.elem, elem, made.UnsafePointer(), was, n, n, had)
	}
}

// sole reads a struct that has since become a list of them. The zero struct is the empty list.
func (d *decoder) sole(stored, live *layout, p unsafe.Pointer) {
	list := reflect.MakeSlice(live.of, 1, 1)
	if d.value(stored, live.elem, list.UnsafePointer(), nil); !list.Index(0).IsZero() {
		live.at(p).Set(list)
	}
}

func (d *decoder) fields(stored, live *layout, p, old unsafe.Pointer) {
	for i, from := range stored.fields {
		if stored != live {
			i = slices.IndexFunc(live.fields, func(f field) bool { return f.name == from.name })
		}
		if i < 0 {
			d.value(from.layout, nil, nil, nil)
			continue
		}
		to := &live.fields[i]
		var was unsafe.Pointer
		if old != nil {
			was = unsafe.Add(old, to.offset)
		}
		if d.value(from.layout, to.layout, unsafe.Add(p, to.offset), was); d.err != nil {
			d.err = fmt.Errorf("%s: %w", to.name, d.err)
			return
		}
	}
}

func (d *decoder) entries(stored, live *layout, p unsafe.Pointer) {
	m := reflect.MakeMap(live.of)
	live.at(p).Set(m)
	for n := d.count(); n > 0 && d.spend(int64(16+live.key.size+live.elem.size)); n-- {
		key, elem := reflect.New(live.key.of), reflect.New(live.elem.of)
		d.value(stored.key, live.key, key.UnsafePointer(), nil)
		d.value(stored.elem, live.elem, elem.UnsafePointer(), nil)
		if d.require(key.Elem().Comparable(), "a map has a key that cannot be compared") {
			m.SetMapIndex(key.Elem(), elem.Elem())
		}
	}
}

// reference reads the number of an object, and the object if it is new. It returns nil for a nil interface.
func (d *decoder) reference() *storedObject {
	number := d.count()
	if number == len(d.objects)+1 {
		d.objects = append(d.objects, storedObject{object: object{name: string(d.blob()), content: d.blob()}})
	}
	if !d.require(number <= len(d.objects), "an object is missing") || number == 0 {
		return nil
	}
	return &d.objects[number-1]
}

func (d *decoder) object(live *layout, p, old unsafe.Pointer) {
	o := d.reference()
	if o == nil {
		return
	}
	var was reflect.Value
	if old != nil {
		if was = live.at(old).Elem(); was.IsValid() && !slices.Contains(d.archive.layout(was.Type()).names, o.name) {
			was = reflect.Value{}
		}
	}
	if was.IsValid() && !sameObject(o.matched, was) {
		if content, err := d.archive.content(was, d.depth); err == nil && bytes.Equal(content, o.content) {
			o.matched, o.value = was, was
		}
	}
	if !o.value.IsValid() {
		o.value = d.rebuild(o, was)
	}
	if d.err == nil && d.require(o.value.Type().AssignableTo(live.of), "an interface holds a type that does not implement it") {
		live.at(p).Set(o.value)
	}
}

func (d *decoder) rebuild(o *storedObject, was reflect.Value) reflect.Value {
	t := d.archive.dynamic[o.name]
	var old unsafe.Pointer
	if was.IsValid() {
		t, old = was.Type(), addressOf(was)
	}
	if t == nil {
		d.err = fmt.Errorf("it holds a %s, which this world does not know: call engine.Register for it first", o.name)
		return reflect.Value{}
	}
	in := decoder{archive: d.archive, in: o.content, depth: d.depth, budget: d.budget, rebuilt: true}
	live, value := d.archive.layout(t), reflect.New(t)
	if description := in.blob(); len(description) > 0 {
		in.value(in.layout(description, live), live, value.UnsafePointer(), old)
	} else if in.require(t.Kind() == reflect.Pointer && t.Implements(reflect.TypeFor[marshaler]()), "an object has no layout") {
		value.Elem().Set(reflect.New(t.Elem()))
		m, _ := reflect.TypeAssert[marshaler](value.Elem())
		in.err = m.UnmarshalBinary(in.in)
	}
	d.err = in.err
	return value.Elem()
}
