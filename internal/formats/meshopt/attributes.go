package meshopt

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
)

// An attribute stream stores each element as its difference from the one before. A block of elements is stored
// byte position by byte position, and each position in groups that have their own number of bits for a difference.
const (
	attributesV0, attributesV1 = 0xa0, 0xa1

	blockBytes  = 8192
	mostInBlock = 256 // elements
	inGroup     = 16  // elements
)

// How the four bytes of a channel differ from those of the element before.
const (
	byteDeltas = iota
	shortDeltas
	rotatedXOR // the high four bits of the channel's mode are the rotation
)

func decodeAttributes(out []byte, stride int, header byte, body []byte) error {
	// The tail has the element that the first differs from and, from version 1, each channel's mode.
	tail, padded := stride, max(stride, 32)
	if header == attributesV1 {
		tail = stride + stride/4
		padded = max(tail, 24)
	} else if header != attributesV0 {
		return wrongHeader(header, "attributes")
	}
	if len(body) < padded {
		return errCutOff
	}
	r, before, modes := reader{rest: body[:len(body)-padded]}, body[len(body)-tail:][:stride], make([]byte, stride/4)
	copy(modes, body[len(body)-tail+stride:])
	for _, mode := range modes {
		if mode > shortDeltas && mode&15 != rotatedXOR {
			return fmt.Errorf("%#02x is not a channel mode", mode)
		}
	}
	for block := range slices.Chunk(out, stride*min(blockBytes/stride&^(inGroup-1), mostInBlock)) {
		if r.block(block, stride, header); r.err != nil {
			break
		}
		for element := range slices.Chunk(block, stride) {
			for channel, mode := range modes {
				undoDelta(element[4*channel:], before[4*channel:], mode)
			}
			before = element
		}
	}
	return r.finish()
}

// twoBits returns number i of those that are packed four to a byte, from the low end.
func twoBits(packed []byte, i int) byte { return packed[i/4] >> (i % 4 * 2) & 3 }

// block reads the differences of a block's elements into their places.
func (r *reader) block(block []byte, stride int, version byte) {
	const narrow, wide, unchanged, literal = 0, 1, 2, 3
	var controls []byte
	if version == attributesV1 {
		controls = r.take(stride / 4)
	}
	var deltas [mostInBlock]byte
	count := len(block) / stride
	for position := range stride {
		switch {
		case version == attributesV0:
			r.groups(&deltas, count, [4]int{0, 2, 4, 8})
		case twoBits(controls, position) == narrow:
			r.groups(&deltas, count, [4]int{0, 1, 2, 4})
		case twoBits(controls, position) == wide:
			r.groups(&deltas, count, [4]int{1, 2, 4, 8})
		case twoBits(controls, position) == unchanged:
			continue
		case twoBits(controls, position) == literal:
			copy(deltas[:], r.take(count))
		}
		for i, delta := range deltas[:count] {
			block[i*stride+position] = delta
		}
	}
}

// groups reads the differences at one byte position. Each group's header picks one of the widths, in bits.
func (r *reader) groups(deltas *[mostInBlock]byte, count int, widths [4]int) {
	groups := (count + inGroup - 1) / inGroup
	headers := r.take((groups + 3) / 4)
	for g := range groups {
		group, width := deltas[g*inGroup:][:inGroup], widths[twoBits(headers, g)]
		packed, escape := r.take(inGroup*width/8), byte(1<<width-1)
		if width == 0 || width == 8 {
			clear(group[copy(group, packed):])
			continue
		}
		for i := range group {
			shift := i * width % 8
			if width > 1 { // only single bits are packed from the low end
				shift = 8 - width - shift
			}
			if group[i] = packed[i*width/8] >> shift & escape; group[i] == escape {
				group[i] = r.take(1)[0]
			}
		}
	}
}

// undoDelta turns the four differences at the start of channel into values.
func undoDelta(channel, before []byte, mode byte) {
	le := binary.LittleEndian
	switch mode {
	case byteDeltas:
		for i := range 4 {
			channel[i] = before[i] + unzigzag(channel[i])
		}
	case shortDeltas:
		for i := 0; i < 4; i += 2 {
			le.PutUint16(channel[i:], le.Uint16(before[i:])+unzigzag(le.Uint16(channel[i:])))
		}
	default:
		le.PutUint32(channel, le.Uint32(before)^bits.RotateLeft32(le.Uint32(channel), -int(mode>>4)))
	}
}
