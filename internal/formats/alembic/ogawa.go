package alembic

import (
	"encoding/binary"
	"strings"

	"github.com/tousle/tousle/internal/formats/binfile"
)

// Ogawa, the container, is a tree of groups and data. A group lists the offsets of its children.

const (
	isData         = 1 << 63 // in an offset
	sampleHash     = 16      // bytes before the data of a sample
	objectHashes   = 32      // bytes after the headers of an object's children
	inlineMetadata = 255     // in place of an index into the archive's table
	headerCost     = 64      // bytes charged to the guard for each object or property that is listed
)

type archive struct {
	*binfile.Guard
	file     []byte
	metadata []string
}

// group is the offsets of a group's children.
type group []byte

func (g group) len() int { return len(g) / 8 }

// child returns the offset of a child. One that is absent is 0, as an empty one is.
func (g group) child(i int) uint64 {
	if i < 0 || i >= g.len() {
		return 0
	}
	return binary.LittleEndian.Uint64(g[8*i:])
}

func (a *archive) group(offset uint64) group {
	if offset&isData != 0 {
		a.Fail("damaged: it has data where a group should be")
	}
	if offset == 0 {
		return nil
	}
	r := a.At(a.file, offset, "a group")
	return r.Items(r.Uint(8), 8)
}

func (a *archive) data(offset uint64) []byte {
	if offset &^= isData; offset == 0 {
		return nil
	}
	r := a.At(a.file, offset, "a block of data")
	return r.Bytes(r.Uint(8))
}

// readMetadata returns the metadata that has an index, or else that follows with a length of size bytes.
func (a *archive) readMetadata(r *binfile.Cursor, index uint64, size int) metadata {
	switch {
	case index == inlineMetadata:
		return metadata(r.Bytes(r.Uint(size)))
	case index >= uint64(len(a.metadata)):
		a.Fail("damaged: it names metadata %d, but has only %d", index, len(a.metadata))
		return ""
	}
	return metadata(a.metadata[index])
}

// metadata is a list such as "a=1;b=2".
type metadata string

func (m metadata) get(key string) string {
	for entry := range strings.SplitSeq(string(m), ";") {
		if name, value, _ := strings.Cut(entry, "="); name == key {
			return value
		}
	}
	return ""
}

// object is the header of an object.
type object struct {
	name     string
	metadata metadata
	offset   uint64 // of its group: its properties, then its children, then their headers
}

func (a *archive) children(offset uint64) (out []object) {
	g := a.group(offset)
	if g.child(g.len()-1)&isData == 0 {
		return nil
	}
	headers := a.data(g.child(g.len() - 1))
	for r := a.At(headers[:max(len(headers)-objectHashes, 0)], 0, "the header of an object"); r.Left() > 0 && a.Spend(1, headerCost); {
		name := string(r.Bytes(r.Uint(4)))
		if len(out)+2 >= g.len() {
			a.Fail("damaged: an object lists more children than it has")
		}
		out = append(out, object{name, a.readMetadata(r, r.Uint(1), 4), g.child(1 + len(out))})
	}
	return out
}

// property is the header of a property. The zero property is absent, and reads as empty.
type property struct {
	compound bool
	pod      uint64 // the type of its elements
	extent   int    // numbers in an element
	metadata metadata
	offset   uint64 // of its group: its samples, or its own properties and then their headers
}

// properties returns the members of a compound property by name.
func (a *archive) properties(parent property) map[string]property {
	if !parent.compound || parent.offset == 0 {
		return nil
	}
	g, out := a.group(parent.offset), map[string]property{}
	r := a.At(a.data(g.child(g.len()-1)), 0, "the header of a property")
	for i := 0; r.Left() > 0 && a.Spend(1, headerCost); i++ {
		info := r.Uint(4)
		bits := func(first, count int) uint64 { return info >> first & (1<<count - 1) }
		p := property{compound: bits(0, 2) == 0, pod: bits(4, 4), extent: int(bits(12, 8)), offset: g.child(i)}
		size := 1 << bits(2, 2)
		if !p.compound { // the count of samples, the first and the last that change, and a time sampling
			r.Items(1+2*bits(9, 1)+bits(8, 1), size)
		}
		if i+1 >= g.len() {
			a.Fail("damaged: an object lists more properties than it has")
		}
		name := string(r.Bytes(r.Uint(size)))
		p.metadata = a.readMetadata(r, bits(20, 8), size)
		out[name] = p
	}
	return out
}

// sample returns the bytes of a property's first sample.
func (a *archive) sample(p property) []byte {
	if p.compound {
		return nil
	}
	data := a.data(a.group(p.offset).child(0))
	if len(data) > 0 && len(data) < sampleHash {
		a.Fail("damaged: a sample has only %d bytes", len(data))
	}
	return data[min(len(data), sampleHash):]
}

// kinds has the kind of number of each type of element, from bool to double. The rest are strings.
var kinds = []binfile.Kind{
	binfile.Uint8, binfile.Uint8, binfile.Int8, binfile.Uint16, binfile.Int16, binfile.Uint32, binfile.Int32,
	binfile.Uint64, binfile.Int64, binfile.Float16, binfile.Float32, binfile.Float64,
}

// array returns the numbers of a property's first sample.
func (a *archive) array(p property) binfile.Array {
	if p.pod >= uint64(len(kinds)) || p.extent == 0 {
		return binfile.Array{}
	}
	return binfile.Array{Kind: kinds[p.pod], Width: p.extent, Data: a.sample(p)}
}
