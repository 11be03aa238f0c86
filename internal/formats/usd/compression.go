package usd

import (
	"encoding/binary"

	"github.com/pierrec/lz4/v4"

	"github.com/tousle/tousle/internal/formats/binfile"
)

const (
	minCompressed = 16  // a shorter array is stored as it is, whatever its flag says
	maxLZ4Ratio   = 255 // one byte of LZ4 stands for no more than this
	codesPerByte  = 4
)

// decompress decodes at most limit bytes. The first byte is 0 before one LZ4 block, or counts blocks that have sizes.
func (c *crate) decompress(data []byte, limit uint64) []byte {
	limit = min(limit, maxLZ4Ratio*uint64(len(data)))
	if limit == 0 || !c.Spend(int(limit), 1) {
		return nil
	}
	out, filled, r := make([]byte, limit), 0, c.At(data, 1, "a compressed block")
	for range max(data[0], 1) {
		size := r.Left()
		if data[0] > 0 {
			size = r.Uint(4)
		}
		n, err := lz4.UncompressBlock(r.Bytes(size), out[filled:])
		if err != nil {
			c.Fail("damaged: a compressed block cannot be decoded")
			return nil
		}
		filled += n
	}
	return out[:filled]
}

// integers decodes count compressed integers of 4 or 8 bytes, and returns their bytes. They are stored as steps from
// one to the next: first the most common step, then 2 bits for each that choose that or a size, then the other steps.
func (c *crate) integers(r *binfile.Cursor, count uint64, size int) []byte {
	packed := r.Bytes(r.Uint(8))
	if count > codesPerByte*maxLZ4Ratio*uint64(len(packed)) {
		c.Fail("damaged: it claims %d numbers in %d compressed bytes", count, len(packed))
	}
	if count == 0 || !c.Spend(int(count), size) {
		return nil
	}
	codeBytes := (count + codesPerByte - 1) / codesPerByte
	r = c.At(c.decompress(packed, (count+1)*uint64(size)+codeBytes), 0, "a compressed array")
	common, codes := r.Uint(size), r.Bytes(codeBytes)
	if !c.OK() {
		return nil
	}
	out, value := make([]byte, 0, int(count)*size+8), uint64(0)
	for i := range count {
		step := common
		if code := codes[i/codesPerByte] >> (i % codesPerByte * 2) & 3; code != 0 {
			width := size >> (3 - code)
			spare := 64 - 8*width
			step = uint64(int64(r.Uint(width)) << spare >> spare)
		}
		value += step
		out = binary.LittleEndian.AppendUint64(out, value)[:len(out)+size]
	}
	if !c.OK() {
		return nil
	}
	return out
}

// indices decodes a column of one of the crate's tables.
func (c *crate) indices(r *binfile.Cursor, count uint64) []int32 {
	data := c.integers(r, count, 4)
	out := make([]int32, len(data)/4)
	for i := range out {
		out[i] = int32(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return out
}

// compressedArray decodes an array of scalars. Floats are stored as integers, or as indices into a table.
func (c *crate) compressedArray(r *binfile.Cursor, count uint64, kind binfile.Kind) binfile.Array {
	a, size := binfile.Array{Kind: kind, Width: 1}, kind.Size()
	if kind >= binfile.Uint32 && kind <= binfile.Int64 {
		a.Data = c.integers(r, count, size)
		return a
	}
	switch r.Uint(1) {
	case 'i':
		a.Kind, a.Data = binfile.Int32, c.integers(r, count, 4)
	case 't':
		table := r.Items(r.Uint(4), size)
		indices := c.indices(r, count)
		if !c.Spend(len(indices), size) {
			break
		}
		a.Data = make([]byte, 0, len(indices)*size)
		for _, i := range indices {
			if i < 0 || int(i) >= len(table)/size {
				c.Fail("damaged: a compressed array names entry %d of a table of %d", i, len(table)/size)
				break
			}
			a.Data = append(a.Data, table[int(i)*size:][:size]...)
		}
	default:
		c.Fail("damaged: an array is compressed in no known way")
	}
	return a
}
