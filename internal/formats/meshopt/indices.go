package meshopt

import (
	"encoding/binary"
	"errors"
)

const trianglesV1, indicesV1 = 0xe1, 0xd1

func putIndex(out []byte, stride, i int, index uint32) {
	if stride == 2 {
		binary.LittleEndian.PutUint16(out[2*i:], uint16(index))
	} else {
		binary.LittleEndian.PutUint32(out[4*i:], index)
	}
}

// decodeIndices reads indices that each differ from the last of one of two runs.
func decodeIndices(out []byte, stride int, header byte, body []byte) error {
	const padding = 4
	if header != indicesV1 {
		return wrongHeader(header, "indices")
	}
	if len(body) < padding {
		return errCutOff
	}
	r := reader{rest: body[:len(body)-padding]}
	var last [2]uint32
	for i := 0; i < len(out)/stride && r.err == nil; i++ {
		code := r.varint()
		last[code&1] += unzigzag(code >> 1)
		putIndex(out, stride, i, last[code&1])
	}
	return r.finish()
}

// history holds the last sixteen values that were pushed.
type history[T uint32 | [2]uint32] struct {
	values [16]T
	pushed int
}

func (h *history[T]) push(value T) {
	h.values[h.pushed%len(h.values)] = value
	h.pushed++
}

// recall returns the value that was pushed before so many others.
func (h *history[T]) recall(r *reader, age byte) (value T) {
	if int(age) >= h.pushed {
		r.fail(errors.New("a triangle refers to an edge or a vertex before the first"))
		return value
	}
	return h.values[(h.pushed-1-int(age))%len(h.values)]
}

// triangles is the state of a triangle stream. Each triangle has a code of two halves, and most share an edge with
// a recent one.
type triangles struct {
	reader
	table      []byte // the likeliest pairs of halves for a triangle that shares no edge
	next, last uint32 // the lowest index not yet used, and the last that was spelt out
	edges      history[[2]uint32]
	vertices   history[uint32]
}

// What a half of a code can say of a corner. Any other value is the age of a recent vertex.
const (
	nextIndex  = 0
	beforeLast = 13 // only on a shared edge
	afterLast  = 14 // likewise
	speltOut   = 15
)

func decodeTriangles(out []byte, stride int, header byte, body []byte) error {
	const tableSize = 16
	if header != trianglesV1 {
		return wrongHeader(header, "triangles")
	}
	count := len(out) / stride / 3
	if len(body) < count+tableSize {
		return errCutOff
	}
	t := triangles{reader: reader{rest: body[count : len(body)-tableSize]}, table: body[len(body)-tableSize:]}
	for i := 0; i < count && t.err == nil; i++ {
		var a, b, c uint32
		if high, low := body[i]>>4, body[i]&15; high < 15 {
			a, b, c = t.onEdge(high, low)
		} else {
			a, b, c = t.apart(low)
		}
		t.edges.push([2]uint32{c, b})
		t.edges.push([2]uint32{a, c})
		for k, index := range [3]uint32{a, b, c} {
			putIndex(out, stride, 3*i+k, index)
		}
	}
	return t.finish()
}

// fresh returns the index of a corner that is nextIndex or speltOut.
func (t *triangles) fresh(half byte) uint32 {
	if half == nextIndex {
		t.next++
		return t.next - 1
	}
	t.last += unzigzag(t.varint())
	return t.last
}

func (t *triangles) onEdge(age, third byte) (a, b, c uint32) {
	edge := t.edges.recall(&t.reader, age)
	switch third {
	case nextIndex, speltOut:
		c = t.fresh(third)
	case beforeLast:
		t.last--
		c = t.last
	case afterLast:
		t.last++
		c = t.last
	default:
		return edge[0], edge[1], t.vertices.recall(&t.reader, third)
	}
	t.vertices.push(c)
	return edge[0], edge[1], c
}

// apart reads a triangle that shares no edge. Its code is a place in the table, or else the last two corners follow.
func (t *triangles) apart(code byte) (a, b, c uint32) {
	const inTable = 14
	first, pair := byte(nextIndex), t.table[code]
	if code >= inTable {
		if pair = t.take(1)[0]; pair == 0 {
			t.next = 0 // another list of triangles starts here
		}
		if code == speltOut {
			first = speltOut
		}
	}
	halves := [3]byte{first, pair >> 4, pair & 15}
	var corners [3]uint32
	for k, half := range halves {
		if half == nextIndex || half == speltOut {
			corners[k] = t.fresh(half)
		} else {
			corners[k] = t.vertices.recall(&t.reader, half-1)
		}
	}
	for k, half := range halves {
		if half == nextIndex || half == speltOut {
			t.vertices.push(corners[k])
		}
	}
	t.edges.push([2]uint32{corners[1], corners[0]})
	return corners[0], corners[1], corners[2]
}
