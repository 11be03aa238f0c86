package mesh

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"net/url"
	"strings"
)

// The component types of glTF.
const (
	typeInt8    = 5120
	typeUint8   = 5121
	typeInt16   = 5122
	typeUint16  = 5123
	typeUint32  = 5125
	typeFloat32 = 5126
)

// splitGLB returns the JSON and binary chunks of a GLB file.
func splitGLB(data []byte) (text, bin []byte, err error) {
	const header, chunkHeader = 12, 8
	if len(data) < header+chunkHeader {
		return nil, nil, errors.New("the file is cut off in its header")
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version != 2 {
		return nil, nil, fmt.Errorf("GLB version %d is not read: export the model as glTF 2.0", version)
	}
	length := int64(binary.LittleEndian.Uint32(data[8:]))
	if length > int64(len(data)) {
		return nil, nil, fmt.Errorf("the file is cut off: it has %d of its %d bytes", len(data), length)
	}
	for rest := data[header:max(length, header)]; len(rest) >= chunkHeader; {
		size, kind := int64(binary.LittleEndian.Uint32(rest)), string(rest[4:8])
		if rest = rest[chunkHeader:]; size > int64(len(rest)) {
			return nil, nil, fmt.Errorf("a chunk claims %d bytes where %d are left", size, len(rest))
		}
		if kind == "JSON" && text == nil {
			text = bytes.TrimPrefix(bytes.TrimRight(rest[:size], "\x00"), []byte("\ufeff"))
		} else if kind == "BIN\x00" && bin == nil {
			bin = rest[:size]
		}
		rest = rest[size:]
	}
	if text == nil {
		return nil, nil, errors.New("it has no JSON chunk")
	}
	return text, bin, nil
}

// fetch returns the bytes of a data URI or of a file beside the model.
func (g *gltfReader) fetch(uri string) ([]byte, error) {
	if len(uri) > 5 && strings.EqualFold(uri[:5], "data:") {
		kind, payload, _ := strings.Cut(uri, ",")
		if !strings.HasSuffix(kind, ";base64") {
			return nil, errors.New("its data URI is not in base64")
		}
		return base64.RawStdEncoding.DecodeString(strings.TrimRight(payload, "="))
	}
	name, err := url.PathUnescape(uri)
	if err != nil {
		name = uri
	}
	data, err := g.beside.read(name)
	if err != nil && name != uri {
		// A name should be percent-encoded, but not every exporter does that.
		if data, again := g.beside.read(uri); again == nil {
			return data, nil
		}
	}
	return data, err
}

func (g *gltfReader) buffer(index whole) ([]byte, error) {
	if data, ok := g.buffers[index]; ok {
		return data, nil
	}
	buffer, err := pick(g.doc.Buffers, index, "buffer")
	if err != nil {
		return nil, err
	}
	data := g.binary
	if buffer.URI != "" {
		if data, err = g.fetch(buffer.URI); err != nil {
			return nil, fmt.Errorf("buffer %d: %w", index, err)
		}
	}
	if int(buffer.ByteLength) > len(data) {
		return nil, fmt.Errorf("buffer %d is cut off: it has %d of its %d bytes", index, len(data), buffer.ByteLength)
	}
	g.buffers[index] = data
	return data, nil
}

func (g *gltfReader) view(index whole) (data []byte, stride int, err error) {
	view, err := pick(g.doc.BufferViews, index, "buffer view")
	if err != nil {
		return nil, 0, err
	}
	if packed := cmp.Or(view.Extensions.KHR, view.Extensions.EXT); packed == nil {
		data, err = g.span(&view.gltfSpan)
	} else if data, err = g.unpack(index, view, packed); err != nil {
		err = fmt.Errorf("meshopt: %w", err)
	}
	if err != nil {
		return nil, 0, fmt.Errorf("buffer view %d: %w", index, err)
	}
	return data, int(view.ByteStride), nil
}

func (g *gltfReader) span(s *gltfSpan) ([]byte, error) {
	data, err := g.buffer(s.Buffer)
	if err != nil {
		return nil, err
	}
	if int64(s.ByteOffset)+int64(s.ByteLength) > int64(len(data)) {
		return nil, errors.New("it runs past the end of its buffer")
	}
	return data[s.ByteOffset:][:s.ByteLength], nil
}

// table is a decoded accessor. An integer too large for a float32 to hold exactly is also too large for an index.
type table struct {
	values []float32
	width  int
}

func (t table) len() int            { return len(t.values) / max(t.width, 1) }
func (t table) row(i int) []float32 { return t.values[i*t.width:][:t.width] }

// accessor decodes an accessor whose elements have from least to most components.
func (g *gltfReader) accessor(index whole, least, most int) (table, error) {
	a, err := pick(g.doc.Accessors, index, "accessor")
	if err != nil {
		return table{}, err
	}
	width := map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}[a.Type]
	if width < least || width > most {
		return table{}, fmt.Errorf("accessor %d has the wrong type, %.20q", index, a.Type)
	}
	if _, ok := g.tables[index]; !ok {
		values, err := g.numbers(a.gltfRange, int(a.Count), width, a.Normalized)
		if err == nil && a.Sparse != nil {
			err = g.patch(a, table{values, width})
		}
		if err != nil {
			return table{}, fmt.Errorf("accessor %d: %w", index, err)
		}
		g.tables[index] = table{values, width}
	}
	return g.tables[index], nil
}

// patch applies the sparse part of an accessor.
func (g *gltfReader) patch(a *gltfAccessor, t table) error {
	count, from := int(a.Sparse.Count), a.Sparse.Values
	from.ComponentType = a.ComponentType
	rows, err := g.numbers(a.Sparse.Indices, count, 1, false)
	if err != nil {
		return err
	}
	values, err := g.numbers(from, count, t.width, a.Normalized)
	if err != nil {
		return err
	}
	for i, row := range rows {
		if !within(row, t.len()) {
			return fmt.Errorf("sparse index %v is not among its %d elements", row, t.len())
		}
		copy(t.row(int(row)), values[i*t.width:])
	}
	return nil
}

func within(index float32, count int) bool { return index >= 0 && float64(index) < float64(count) }

// spend charges for n decoded numbers. Accessors may overlap, repeat or have no data at all, so a small file could
// otherwise ask for any amount of memory and time.
func (g *gltfReader) spend(n int64) error {
	const free, perByte = 1 << 20, 8
	if g.spent += n; g.spent > free+perByte*int64(g.beside.bytes)+g.unpackedBytes {
		return errors.New("it claims far more elements than the file holds")
	}
	return nil
}

func (g *gltfReader) numbers(from gltfRange, count, width int, normalized bool) ([]float32, error) {
	size := map[whole]int{typeInt8: 1, typeUint8: 1, typeInt16: 2, typeUint16: 2, typeUint32: 4, typeFloat32: 4}[from.ComponentType]
	if size == 0 {
		return nil, fmt.Errorf("%d is not a component type", from.ComponentType)
	}
	var data []byte
	var stride int
	if from.BufferView != nil && count > 0 {
		var err error
		if data, stride, err = g.view(*from.BufferView); err != nil {
			return nil, err
		}
		if stride == 0 {
			stride = size * width
		} else if stride < size*width {
			return nil, fmt.Errorf("its stride of %d bytes is shorter than an element", stride)
		}
		if need := int64(from.ByteOffset) + int64(count-1)*int64(stride) + int64(size*width); need > int64(len(data)) {
			return nil, fmt.Errorf("it claims %d elements, which need %d bytes where there are %d", count, need, len(data))
		}
		data = data[from.ByteOffset:]
	}
	if err := g.spend(int64(count) * int64(width)); err != nil {
		return nil, err
	}
	values := make([]float32, count*width)
	for i := 0; i < count && data != nil; i++ {
		for k := range width {
			value, full := component(data[i*stride+k*size:], from.ComponentType)
			if normalized && full > 1 {
				value = max(value/full, -1)
			}
			values[i*width+k] = value
		}
	}
	return values, nil
}

// component returns a stored number, and the value that stands for one if it is normalised.
func component(data []byte, kind whole) (value, full float32) {
	switch kind {
	case typeInt8:
		return float32(int8(data[0])), math.MaxInt8
	case typeUint8:
		return float32(data[0]), math.MaxUint8
	case typeInt16:
		return float32(int16(binary.LittleEndian.Uint16(data))), math.MaxInt16
	case typeUint16:
		return float32(binary.LittleEndian.Uint16(data)), math.MaxUint16
	case typeUint32:
		return float32(binary.LittleEndian.Uint32(data)), math.MaxUint32
	}
	return math.Float32frombits(binary.LittleEndian.Uint32(data)), 1
}
