// Package meshopt decodes the buffer views of the glTF extensions EXT_meshopt_compression and
// KHR_meshopt_compression. The second adds a version of the attribute stream and a filter; both are read for either.
package meshopt

import (
	"errors"
	"fmt"
)

// Layout is what the extension's JSON says of a stream.
type Layout struct {
	Mode, Filter  string
	Count, Stride int // elements, and bytes in each
}

var (
	errCutOff   = errors.New("the stream is cut off")
	errLeftOver = errors.New("the stream has bytes left over")
)

// mostExpansion is how many decoded bytes one byte of a valid stream can stand for: a control byte of the attribute
// stream, which says that four bytes stay the same through a block.
const mostExpansion = 4 * mostInBlock

// Decode returns the Count × Stride bytes that a stream holds.
func Decode(stream []byte, l Layout) ([]byte, error) {
	decode, err := l.decoder()
	if err != nil {
		return nil, err
	}
	filter, err := l.filter()
	if err != nil {
		return nil, err
	}
	if len(stream) == 0 || l.Count < 0 || int64(l.Count)*int64(l.Stride) > mostExpansion*int64(len(stream)) {
		return nil, fmt.Errorf("a stream of %d bytes cannot hold %d elements", len(stream), l.Count)
	}
	out := make([]byte, l.Count*l.Stride)
	if err := decode(out, l.Stride, stream[0], stream[1:]); err != nil {
		return nil, err
	}
	if filter != nil {
		filter(out, l.Stride)
	}
	return out, nil
}

// decoder fills out from the header byte of a stream and the rest of it.
type decoder func(out []byte, stride int, header byte, body []byte) error

func (l Layout) decoder() (decoder, error) {
	switch {
	case l.Mode == "ATTRIBUTES" && (l.Stride < 4 || l.Stride > 256 || l.Stride%4 != 0):
		return nil, fmt.Errorf("byteStride is %d, and attributes need a multiple of 4 up to 256", l.Stride)
	case l.Mode == "ATTRIBUTES":
		return decodeAttributes, nil
	case l.Mode != "TRIANGLES" && l.Mode != "INDICES":
		return nil, fmt.Errorf("%.40q is not a mode", l.Mode)
	case l.Stride != 2 && l.Stride != 4:
		return nil, fmt.Errorf("byteStride is %d, and indices need 2 or 4", l.Stride)
	case l.Filter != "" && l.Filter != "NONE":
		return nil, fmt.Errorf("indices cannot have the filter %.40q", l.Filter)
	case l.Mode == "INDICES":
		return decodeIndices, nil
	case l.Count%3 != 0:
		return nil, fmt.Errorf("count is %d, and triangles need a multiple of 3", l.Count)
	}
	return decodeTriangles, nil
}

func wrongHeader(header byte, of string) error {
	return fmt.Errorf("the stream starts with %#02x, which is no known version of %s", header, of)
}

// reader hands out the bytes of a stream. After a fault it keeps the first error and gives zeros.
type reader struct {
	rest []byte
	err  error
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// zeros stands in for what a stream lacks. No piece of a stream is longer.
var zeros [mostInBlock]byte

func (r *reader) take(n int) (taken []byte) {
	if n > len(r.rest) {
		r.fail(errCutOff)
		return zeros[:n]
	}
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

// varint reads an unsigned LEB128 number of up to five bytes.
func (r *reader) varint() (value uint32) {
	for shift := 0; shift < 32; shift += 7 {
		b := r.take(1)[0]
		if value |= uint32(b&0x7f) << shift; b < 0x80 {
			return value
		}
	}
	r.fail(errors.New("an index is longer than five bytes"))
	return 0
}

// finish returns the first fault, which may be that some of the stream was not read.
func (r *reader) finish() error {
	if len(r.rest) > 0 {
		r.fail(errLeftOver)
	}
	return r.err
}

// unzigzag maps 0, 1, 2, 3, … to 0, −1, 1, −2, …
func unzigzag[T uint8 | uint16 | uint32](v T) T { return v>>1 ^ -(v & 1) }
