package engine

import (
	"bytes"
	"encoding"
	"encoding/binary"
	"errors"
	"reflect"
	"slices"
	"unsafe"
)

// deepest bounds the nesting of a value, and so ends a cycle of pointers.
const deepest = 200

type encoder struct {
	archive *archive
	out     []byte
	err     error
	depth   int
	objects []object
}

// object is the content of an interface. Each is written once, however many interfaces hold it.
type object struct {
	name    string
	content []byte
	value   reflect.Value
}

func (e *encoder) count(n int) { e.out = binary.AppendUvarint(e.out, uint64(n)) }

func (e *encoder) flag(set bool) {
	if e.out = append(e.out, 0); set {
		e.out[len(e.out)-1] = 1
	}
}

func (e *encoder) blob(data []byte) {
	e.count(len(data))
	e.out = append(e.out, data...)
}

func (e *encoder) text(s string) {
	e.count(len(s))
	e.out = append(e.out, s...)
}

func (e *encoder) values(l *layout, p unsafe.Pointer, n int) {
	if l.flat {
		e.out = append(e.out, memory(p, n*l.size)...)
		return
	}
	for i := range n {
		e.value(l, unsafe.Add(p, i*l.size))
	}
}

func (e *encoder) value(l *layout, p unsafe.Pointer) {
	switch {
	case e.err != nil:
		return
	case l.flat:
		e.out = append(e.out, memory(p, l.size)...)
		return
	case e.depth > deepest:
		e.err = errors.New("it points to itself, or is nested too deeply")
		return
	}
	e.depth++
	switch l.form {
	case formBool:
		e.flag(*(*bool)(p))
	case formInt, formUint, formFloat: // on a big-endian machine
		e.out = append(e.out, memory(p, l.size)...)
		slices.Reverse(e.out[len(e.out)-l.size:])
	case formString:
		e.text(*(*string)(p))
	case formArray:
		e.values(l.elem, p, l.width)
	case formSlice:
		first, n := sliceAt(p)
		e.count(n)
		e.values(l.elem, first, n)
	case formStruct:
		for i := range l.fields {
			e.value(l.fields[i].layout, unsafe.Add(p, l.fields[i].offset))
		}
	case formPointer:
		to := *(*unsafe.Pointer)(p)
		if e.flag(to != nil); to != nil {
			e.value(l.elem, to)
		}
	case formMap:
		e.entries(l, l.at(p))
	case formInterface:
		e.object(l.at(p).Elem())
	}
	e.depth--
}

// addressOf returns a pointer to a copy of v.
func addressOf(v reflect.Value) unsafe.Pointer {
	held := reflect.New(v.Type())
	held.Elem().Set(v)
	return held.UnsafePointer()
}

func (e *encoder) entries(l *layout, m reflect.Value) {
	type entry struct {
		order     []byte
		key, elem unsafe.Pointer
	}
	var entries []entry
	for key, elem := range m.Seq2() {
		alone := encoder{archive: e.archive, depth: e.depth}
		alone.value(l.key, addressOf(key))
		entries = append(entries, entry{alone.out, addressOf(key), addressOf(elem)})
	}
	slices.SortFunc(entries, func(a, b entry) int { return bytes.Compare(a.order, b.order) })
	e.count(len(entries))
	for _, entry := range entries {
		e.value(l.key, entry.key)
		e.value(l.elem, entry.elem)
	}
}

func sameObject(a, b reflect.Value) bool {
	return a.IsValid() && a.Type() == b.Type() && a.Kind() == reflect.Pointer && a.UnsafePointer() == b.UnsafePointer()
}

// object writes 0 for nil, or else the object's number, from 1. A new number is followed by its type's name and
// its content.
func (e *encoder) object(v reflect.Value) {
	if !v.IsValid() {
		e.count(0)
		return
	}
	at := slices.IndexFunc(e.objects, func(o object) bool { return sameObject(o.value, v) })
	if at >= 0 {
		e.count(at + 1)
		return
	}
	o := object{name: e.archive.layout(v.Type()).name(), value: v}
	e.archive.know(v.Type())
	o.content, e.err = e.archive.content(v, e.depth)
	at = slices.IndexFunc(e.objects, func(seen object) bool { return seen.name == o.name && bytes.Equal(seen.content, o.content) })
	if at >= 0 {
		e.count(at + 1)
		return
	}
	e.objects = append(e.objects, o)
	e.count(len(e.objects))
	e.text(o.name)
	e.blob(o.content)
}

// marshaler is an object with a format of its own, which can check what it reads.
type marshaler interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// content returns an object's layout and value, or an empty layout and what it marshals to.
func (a *archive) content(v reflect.Value, depth int) ([]byte, error) {
	if m, ok := reflect.TypeAssert[marshaler](v); ok && v.Kind() == reflect.Pointer && !v.IsNil() {
		data, err := m.MarshalBinary()
		return append([]byte{0}, data...), err
	}
	l, e := a.layout(v.Type()), encoder{archive: a, depth: depth}
	e.blob(l.description())
	e.value(l, addressOf(v))
	return e.out, e.err
}
