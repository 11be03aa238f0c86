package usd

import (
	"encoding/binary"
	"errors"
	"slices"
	"strconv"

	"github.com/tousle/tousle/internal/formats/binfile"
)

// crateValue is a value in a crate: 8 bits of flags, 8 of type, and 48 of payload, which is the value or its offset.
type crateValue struct {
	*crate
	bits uint64
}

const (
	isArray      = 1 << 63
	isInlined    = 1 << 62
	isCompressed = 1 << 61
	isArrayEdit  = 1 << 60
)

// The types that are read, other than numbers.
const (
	stringType        = 10
	tokenType         = 11
	dictionaryType    = 31
	stringListType    = 33
	pathListType      = 34
	referenceListType = 35
	tokenVectorType   = 41
	selectionsType    = 45
	timeSamplesType   = 46
	payloadType       = 47
	stringVectorType  = 50
	blockType         = 51
	payloadListType   = 55
)

// numberType is the layout of a type made of numbers.
type numberType struct {
	kind       binfile.Kind
	width      int
	rows       int // of a matrix
	quaternion bool
}

var numberTypes = map[uint8]numberType{
	1: {binfile.Uint8, 1, 1, false}, 2: {binfile.Uint8, 1, 1, false},
	3: {binfile.Int32, 1, 1, false}, 4: {binfile.Uint32, 1, 1, false}, 5: {binfile.Int64, 1, 1, false}, 6: {binfile.Uint64, 1, 1, false},
	7: {binfile.Float16, 1, 1, false}, 8: {binfile.Float32, 1, 1, false}, 9: {binfile.Float64, 1, 1, false},
	15: {binfile.Float64, 4, 4, false},
	16: {binfile.Float64, 4, 1, true}, 17: {binfile.Float32, 4, 1, true}, 18: {binfile.Float16, 4, 1, true},
	19: {binfile.Float64, 2, 1, false}, 20: {binfile.Float32, 2, 1, false}, 21: {binfile.Float16, 2, 1, false}, 22: {binfile.Int32, 2, 1, false},
	23: {binfile.Float64, 3, 1, false}, 24: {binfile.Float32, 3, 1, false}, 25: {binfile.Float16, 3, 1, false}, 26: {binfile.Int32, 3, 1, false},
	27: {binfile.Float64, 4, 1, false}, 28: {binfile.Float32, 4, 1, false}, 29: {binfile.Float16, 4, 1, false}, 30: {binfile.Int32, 4, 1, false},
}

func (c *crate) value(r *binfile.Cursor) crateValue { return crateValue{c, r.Uint(8)} }

func (v crateValue) kind() uint8             { return uint8(v.bits >> 48) }
func (v crateValue) payload() uint64         { return v.bits & (1<<48 - 1) }
func (v crateValue) cursor() *binfile.Cursor { return v.At(v.data, v.payload(), "a value") }

func (v crateValue) orBlocked() value {
	if v.kind() == blockType {
		return blocked{}
	}
	return v
}

// elements returns a cursor at the elements of an array, and their number.
func (v crateValue) elements() (*binfile.Cursor, uint64) {
	r := v.cursor()
	switch {
	case v.payload() == 0:
		return r, 0
	case v.version < arraysLoseRank:
		r.Uint(4)
	case v.version >= longArraySizes:
		return r, r.Uint(8)
	}
	return r, r.Uint(4)
}

func (v crateValue) strings() (out []string) {
	var r *binfile.Cursor
	var count uint64
	kind, lookUp := v.kind(), v.token
	if kind == stringType || kind == stringVectorType {
		lookUp = v.string
	}
	switch {
	case kind == tokenVectorType || kind == stringVectorType:
		r = v.cursor()
		count = r.Uint(8)
	case kind != tokenType && kind != stringType:
		return nil
	case v.bits&isArray != 0:
		r, count = v.elements()
	default:
		return []string{lookUp(v.payload())}
	}
	for ; count > 0 && v.OK(); count-- {
		out = append(out, lookUp(r.Uint(4)))
	}
	return out
}

func (v crateValue) array() (binfile.Array, error) {
	t, ok := numberTypes[v.kind()]
	a := binfile.Array{Kind: t.kind, Width: t.width}
	size := t.kind.Size() * t.width * t.rows
	switch {
	case !ok:
		return a, errors.New("it is not made of numbers")
	case v.bits&isArrayEdit != 0:
		return a, errors.New("it is an edit of an array, which is not read: flatten the stage")
	case v.bits&isArray != 0:
		if r, count := v.elements(); v.bits&isCompressed != 0 && count >= minCompressed && t.width == 1 {
			a = v.compressedArray(r, count, t.kind)
		} else {
			a.Data = r.Items(count, size)
		}
	case v.bits&isInlined != 0:
		a = t.inlined(binary.LittleEndian.AppendUint32(nil, uint32(v.bits)))
	default:
		a.Data = v.cursor().Items(1, size)
	}
	if n := 3 * a.Kind.Size(); t.quaternion && a.Len() == 1 { // the real part is stored last
		a.Data = slices.Concat(a.Data[n:], a.Data[:n])
	}
	return a, v.Err()
}

// inlined decodes a value that was made to fit in four bytes.
func (t numberType) inlined(data []byte) binfile.Array {
	size := t.kind.Size() * t.width
	switch {
	case size <= len(data):
		return binfile.Array{Kind: t.kind, Width: t.width, Data: data[:size]}
	case t.width == 1:
		narrow := map[binfile.Kind]binfile.Kind{binfile.Float64: binfile.Float32, binfile.Int64: binfile.Int32, binfile.Uint64: binfile.Uint32}
		return binfile.Array{Kind: narrow[t.kind], Width: 1, Data: data}
	case t.rows > 1: // only the diagonal is stored
		data = []byte{0: data[0], 5: data[1], 10: data[2], 15: data[3]}
	}
	return binfile.Array{Kind: binfile.Int8, Width: t.width, Data: data[:t.width*t.rows]}
}

// numberText returns a number as text, or "?".
func (v crateValue) numberText() string {
	a, err := v.array()
	if err != nil || a.Len() == 0 {
		return "?"
	}
	return strconv.FormatFloat(a.At(0, 0), 'g', -1, 64)
}

// earliest returns the first of time samples that is not blocked, if there is one. They are stored in order.
func (v crateValue) earliest() (found value) {
	if v.kind() != timeSamplesType {
		return nil
	}
	r := v.cursor()
	r.Jump()
	r.Bytes(8) // the times
	r.Jump()
	for count := r.Uint(8); count > 0 && v.OK() && (found == nil || found == blocked{}); count-- {
		found = v.value(r).orBlocked()
	}
	return found
}

// dictionary reads the entries of a dictionary. One that is absent is a value of no type.
func (c *crate) dictionary(r *binfile.Cursor) (entries map[string]crateValue) {
	for count := r.Uint(8); count > 0 && c.OK(); count-- {
		key := c.string(r.Uint(4))
		r.Jump()
		set(&entries, key, c.value(r))
	}
	return entries
}

func (v crateValue) selections() (out map[string]string) {
	if v.kind() != selectionsType {
		return nil
	}
	r := v.cursor()
	for count := r.Uint(8); count > 0 && v.Spend(1, nodeCost); count-- {
		set(&out, v.string(r.Uint(4)), v.string(r.Uint(4)))
	}
	return out
}

// edits reads a list of arcs: a byte that says which operations it has, and then the targets of each.
func (v crateValue) edits(kind arcKind) (out []edit) {
	r := v.cursor()
	switch v.kind() {
	case payloadType:
		return []edit{{kind, replaceAll, []target{v.target(r)}}}
	case stringListType, pathListType, referenceListType, payloadListType:
	default:
		return nil
	}
	const explicit = 1
	has := r.Uint(1)
	if has&explicit != 0 {
		out = append(out, edit{kind: kind})
	}
	for _, list := range []struct {
		bit       uint64
		operation operation
	}{{2, replaceAll}, {4, addIfAbsent}, {32, addFirst}, {64, addLast}, {8, remove}} {
		if has&list.bit == 0 {
			continue
		}
		e := edit{kind: kind, operation: list.operation}
		for count := r.Uint(8); count > 0 && v.Spend(1, nodeCost); count-- {
			e.targets = append(e.targets, v.target(r))
		}
		out = append(out, e)
	}
	return out
}

func (v crateValue) target(r *binfile.Cursor) target {
	const timeOffset = 16 // bytes
	switch v.kind() {
	case stringListType:
		return target{path: v.string(r.Uint(4))}
	case pathListType:
		return target{path: v.path(r.Uint(4))}
	}
	t := target{v.layer.locate(v.string(r.Uint(4))), v.path(r.Uint(4))}
	if v.kind() == referenceListType {
		r.Bytes(timeOffset)
		v.dictionary(r)
	} else if v.version >= payloadOffsets {
		r.Bytes(timeOffset)
	}
	return t
}
