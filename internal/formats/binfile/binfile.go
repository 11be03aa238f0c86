// Package binfile reads little-endian files that may be cut off, or may lie about their sizes.
package binfile

import (
	"cmp"
	"encoding/binary"
	"fmt"
)

// Through compression, shared arrays and instances, a file may stand for maxExpansion times its size, plus spareBytes.
const (
	maxExpansion = 100
	spareBytes   = 64 << 20
)

// Guard watches over the reading of one file. It keeps the first error, so that a reader need not check each step,
// and a budget of bytes, so that time and memory stay in proportion to the file.
type Guard struct {
	budget uint64
	err    error
}

// NewGuard returns the guard of a file of so many bytes.
func NewGuard(size int) *Guard { return &Guard{budget: spareBytes + maxExpansion*uint64(size)} }

// Err returns the first error.
func (g *Guard) Err() error { return g.err }

// OK reports whether there has been no error.
func (g *Guard) OK() bool { return g.err == nil }

// Fail records an error, unless there is one already.
func (g *Guard) Fail(format string, args ...any) {
	if g.err == nil {
		g.err = fmt.Errorf(format, args...)
	}
}

// Within fails with an error, or the one that there is already, and says where it was found.
func (g *Guard) Within(place string, err error) {
	g.err = fmt.Errorf("%s: %w", place, cmp.Or(g.err, err))
}

// Spend takes count items of size bytes from the budget, and reports whether reading may go on.
func (g *Guard) Spend(count, size int) bool {
	if size > 0 && uint64(count) > g.budget/uint64(size) {
		g.Fail("its instances or compressed data expand to over %d times the file's size plus %d MiB, which is the limit",
			maxExpansion, spareBytes>>20)
	}
	if g.OK() {
		g.budget -= uint64(count) * uint64(size)
	}
	return g.OK()
}

// Cursor reads values in turn. After any error of its guard, they are all zero.
type Cursor struct {
	guard *Guard
	data  []byte
	at    uint64
	what  string
}

// At returns a cursor at an offset in data. Errors say that what is being read.
func (g *Guard) At(data []byte, offset uint64, what string) *Cursor {
	return &Cursor{g, data, offset, what}
}

// Left returns the number of bytes that may still be read.
func (c *Cursor) Left() uint64 {
	if !c.guard.OK() {
		return 0
	}
	return uint64(len(c.data)) - min(c.at, uint64(len(c.data)))
}

// Items returns the next count items of size bytes, and charges them to the budget.
func (c *Cursor) Items(count uint64, size int) []byte {
	if count > c.Left()/uint64(size) {
		c.guard.Fail("cut off or damaged: there are too few bytes for %s", c.what)
	}
	if count == 0 || !c.guard.Spend(int(count), size) {
		return nil
	}
	from := c.at
	c.at += count * uint64(size)
	return c.data[from:c.at:c.at]
}

// Bytes returns the next n bytes.
func (c *Cursor) Bytes(n uint64) []byte { return c.Items(n, 1) }

// Uint returns an unsigned integer of up to 8 bytes.
func (c *Cursor) Uint(size int) uint64 {
	var word [8]byte
	copy(word[:], c.Items(1, size))
	return binary.LittleEndian.Uint64(word[:])
}

// Jump reads a signed 8-byte distance from the cursor, and moves there.
func (c *Cursor) Jump() {
	from := c.at
	c.at = from + c.Uint(8)
}
