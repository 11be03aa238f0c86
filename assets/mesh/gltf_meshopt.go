package mesh

import (
	"fmt"

	"github.com/tousle/tousle/internal/formats/meshopt"
)

// Compressed views may together unpack to this much. Real ones grow 2 to 10 times.
const (
	freeUnpacked    = 1 << 20 // bytes
	unpackedPerByte = 64      // further, for each byte of the model's files
)

// gltfMeshopt is where a buffer view's compressed bytes are, and how they are laid out.
type gltfMeshopt struct {
	gltfSpan
	Count        whole
	Mode, Filter string
}

// unpack decodes a compressed view, once. The view's own buffer is only a fallback, and is never opened.
func (g *gltfReader) unpack(index whole, view *gltfView, packed *gltfMeshopt) ([]byte, error) {
	if data, ok := g.unpacked[index]; ok {
		return data, nil
	}
	stream, err := g.span(&packed.gltfSpan)
	if err != nil {
		return nil, err
	}
	size := int64(packed.Count) * int64(packed.ByteStride)
	if size != int64(view.ByteLength) {
		return nil, fmt.Errorf("it has %d bytes, but claims %d elements of %d", view.ByteLength, packed.Count, packed.ByteStride)
	}
	// Views may share a stream, so each is also charged for what it reads.
	limit := min(freeUnpacked+unpackedPerByte*int64(g.beside.bytes), maxFileBytes)
	if g.unpackedBytes += max(size, int64(len(stream))); g.unpackedBytes > limit {
		return nil, fmt.Errorf("the model unpacks to more than the limit of %d times its size, or %d MiB", unpackedPerByte, maxFileBytes>>20)
	}
	data, err := meshopt.Decode(stream, meshopt.Layout{Mode: packed.Mode, Filter: packed.Filter, Count: int(packed.Count), Stride: int(packed.ByteStride)})
	if err != nil {
		return nil, err
	}
	g.unpacked[index] = data
	return data, nil
}
