package engine

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"reflect"
	"unsafe"
)

// form is how a value is written. The numbers are part of the format.
type form uint8

const (
	formOpaque    form = iota // a function or a channel: nothing
	formBool                  // a byte
	formInt                   // width bytes, as are the next two
	formUint                  //
	formFloat                 // a complex number is an array of two
	formString                // a count and the bytes
	formArray                 // width elements
	formSlice                 // a count and the elements
	formStruct                // its fields
	formPointer               // a flag, and the element if it is set
	formMap                   // a count, and keys and elements sorted by the keys' bytes
	formInterface             // see encoder.object
	forms
)

// layout describes a type: one of this program's, or one that a snapshot tells of.
type layout struct {
	form      form
	width     int
	key, elem *layout
	fields    []field

	// The rest is set only for this program's types.
	of        reflect.Type
	names     []string // see namesOf
	size      int
	flat      bool // it is written as it lies in memory
	described []byte
}

type field struct {
	name   string
	offset uintptr
	*layout
}

func (a *archive) layout(t reflect.Type) *layout {
	if l := a.layouts[t]; l != nil {
		return l
	}
	l := &layout{of: t, names: namesOf(t), size: int(t.Size())}
	a.layouts[t] = l
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		l.form = formBool
	case kind >= reflect.Int && kind <= reflect.Float64:
		l.form, l.width = formFloat, l.size
		if kind <= reflect.Int64 {
			l.form = formInt
		} else if kind <= reflect.Uintptr {
			l.form = formUint
		}
		l.flat = binary.NativeEndian.Uint16([]byte{1, 0}) == 1
	case kind == reflect.Complex64:
		l.array(2, a.layout(reflect.TypeFor[float32]()))
	case kind == reflect.Complex128:
		l.array(2, a.layout(reflect.TypeFor[float64]()))
	case kind == reflect.Array:
		l.array(t.Len(), a.layout(t.Elem()))
	case kind == reflect.String:
		l.form = formString
	case kind == reflect.Slice:
		l.form, l.elem = formSlice, a.layout(t.Elem())
	case kind == reflect.Pointer:
		l.form, l.elem = formPointer, a.layout(t.Elem())
	case kind == reflect.Map:
		l.form, l.key, l.elem = formMap, a.layout(t.Key()), a.layout(t.Elem())
	case kind == reflect.Interface:
		l.form = formInterface
	case kind == reflect.Struct:
		flat, filled := true, 0
		for f := range t.Fields() {
			if f.Name != "_" {
				name, inner := cmp.Or(f.Tag.Get("stored"), f.Name), a.layout(f.Type)
				l.fields, flat, filled = append(l.fields, field{name, f.Offset, inner}), flat && inner.flat, filled+inner.size
			}
		}
		l.form, l.flat = formStruct, flat && filled == l.size
	}
	return l
}

func (l *layout) array(n int, elem *layout) {
	l.form, l.width, l.elem, l.flat = formArray, n, elem, elem.flat
}

// description returns the layout as a list of those that it is made of, itself first, which name each other
// by their places in the list.
func (l *layout) description() []byte {
	if l.described != nil {
		return l.described
	}
	var e encoder
	list, places := []*layout{l}, map[*layout]int{l: 0}
	refer := func(to *layout) {
		if _, known := places[to]; !known {
			places[to], list = len(list), append(list, to)
		}
		e.count(places[to])
	}
	for i := 0; i < len(list); i++ {
		at := list[i]
		e.count(int(at.form))
		e.count(at.width)
		for _, part := range []*layout{at.key, at.elem} {
			if part != nil {
				refer(part)
			}
		}
		e.count(len(at.fields))
		for _, f := range at.fields {
			e.text(f.name)
			refer(f.layout)
		}
	}
	l.described = e.out
	return e.out
}

// layout reads a description. It returns live if that is what is described.
func (d *decoder) layout(description []byte, live *layout) *layout {
	if live != nil && bytes.Equal(description, live.description()) {
		return live
	}
	in := decoder{in: description, err: d.err}
	list := []*layout{{}}
	refer := func() *layout {
		place := in.count()
		if !in.require(place <= len(list), "a layout is wrong") {
			return list[0]
		}
		if place == len(list) {
			list = append(list, &layout{})
		}
		return list[place]
	}
	for i := 0; i < len(list) && in.err == nil; i++ {
		at, number := list[i], in.count()
		at.form, at.width = form(number), in.count()
		in.require(number < int(forms), "a layout is of an unknown kind")
		switch at.form {
		case formInt, formUint, formFloat:
			in.require(at.width == 8 || at.width == 4 || at.form != formFloat && (at.width == 2 || at.width == 1), "a number has a wrong size")
		case formMap:
			at.key, at.elem = refer(), refer()
		case formArray, formSlice, formPointer:
			at.elem = refer()
		}
		for n := in.count(); n > 0 && in.err == nil; n-- {
			at.fields = append(at.fields, field{name: string(in.blob()), layout: refer()})
		}
	}
	d.err = in.err
	return list[0]
}

func memory(p unsafe.Pointer, size int) []byte { return unsafe.Slice((*byte)(p), size) }

// at returns the value of the layout's type at p. Unlike a field that reflect has reached, it can be set.
func (l *layout) at(p unsafe.Pointer) reflect.Value { return reflect.NewAt(l.of, p).Elem() }

// sliceAt returns the elements of the slice at p, of whatever type.
func sliceAt(p unsafe.Pointer) (first unsafe.Pointer, n int) {
	s := *(*[]struct{})(p)
	return unsafe.Pointer(unsafe.SliceData(s)), len(s)
}
