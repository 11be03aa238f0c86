package palette

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"math"
)

var errCutOff = errors.New("it is cut off")

// reader takes the fields of a binary file in turn. Past the end they are zero, and err is set.
type reader struct {
	data  []byte
	order binary.ByteOrder
	err   error
}

func (r *reader) bytes(n int) []byte {
	if n < 0 || n > len(r.data) {
		r.data, r.err = nil, errCutOff
		return make([]byte, 4)
	}
	field := r.data[:n]
	r.data = r.data[n:]
	return field
}

func (r *reader) word() int   { return int(r.order.Uint16(r.bytes(2))) }
func (r *reader) double() int { return int(int32(r.order.Uint32(r.bytes(4)))) }

// readPNG reads the colours of a picture's pixels, row by row.
func (l *list) readPNG(data []byte) error {
	const mostPixels = 1 << 22
	if config, err := png.DecodeConfig(bytes.NewReader(data)); err == nil && int64(config.Width)*int64(config.Height) > mostPixels {
		return fmt.Errorf("a picture of %dx%d is too large for a palette", config.Width, config.Height)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return err
	}
	for i, size := 0, picture.Bounds().Size(); i < size.X*size.Y && err == nil; i++ {
		c := color.NRGBAModel.Convert(picture.At(i%size.X, i/size.X)).(color.NRGBA)
		err = l.add(c.R, c.G, c.B, c.A)
	}
	return err
}

// isColorTable reports whether data has the size of an Adobe colour table (.act), which has no other mark: 256
// colours, and perhaps the number in use and the one that is clear.
func isColorTable(data []byte) bool {
	return (len(data) == 768 || len(data) == 772) && binary.LittleEndian.Uint32(data) != uint32(len(data)) &&
		bytes.ContainsFunc(data, func(r rune) bool { return r < '\t' || r > '~' })
}

func (l *list) readColorTable(data []byte) (err error) {
	count, unseen := 256, -1
	if len(data) == 772 {
		count, unseen = int(binary.BigEndian.Uint16(data[768:])), int(binary.BigEndian.Uint16(data[770:]))
	}
	for i := 0; i < min(count, 256) && err == nil; i++ {
		if i != unseen {
			err = l.add(data[3*i], data[3*i+1], data[3*i+2], 255)
		}
	}
	return err
}

// readSwatches reads Adobe Swatch Exchange, which is Lospec's .ase.
func (l *list) readSwatches(data []byte) error {
	const colorBlock = 1
	file := reader{data: data, order: binary.BigEndian}
	file.bytes(8) // the mark and the version
	for blocks := file.double(); blocks > 0 && file.err == nil; blocks-- {
		kind := file.word()
		block := reader{data: file.bytes(file.double()), order: file.order}
		if kind != colorBlock || file.err != nil {
			continue
		}
		block.bytes(2 * block.word()) // the name
		if model := string(block.bytes(4)); model != "RGB " && block.err == nil {
			return fmt.Errorf("a swatch is in the colour model %q; export it as RGB", model)
		}
		var rgb [3]uint8
		for i := range rgb {
			if value := math.Float32frombits(uint32(block.double())); value > 0 {
				rgb[i] = uint8(255*min(value, 1) + 0.5)
			}
		}
		if err := errors.Join(block.err, l.add(rgb[0], rgb[1], rgb[2], 255)); err != nil {
			return err
		}
	}
	return file.err
}

// readAseprite reads the palette of the first frame of Aseprite's own .ase or .aseprite.
func (l *list) readAseprite(data []byte) error {
	const (
		headerSize             = 128
		oldPalette, newPalette = 0x0004, 0x2019
	)
	file := reader{data: data, order: binary.LittleEndian}
	file.bytes(headerSize)
	frame := reader{data: file.bytes(file.double() - 4), order: file.order}
	frame.bytes(12)
	var old []byte
	for len(frame.data) > 0 {
		chunk := reader{data: frame.bytes(frame.double() - 4), order: file.order}
		switch chunk.word() {
		case oldPalette:
			old = chunk.data
		case newPalette:
			return l.readNewPalette(&chunk)
		}
	}
	if file.err != nil || frame.err != nil {
		return errCutOff
	}
	if old == nil {
		return nil
	}
	chunk := reader{data: old, order: file.order}
	for packets := chunk.word(); packets > 0 && chunk.err == nil; packets-- {
		for range 1 + int(chunk.bytes(2)[1]-1) { // a count of 0 is 256
			rgb := chunk.bytes(3)
			if err := l.add(rgb[0], rgb[1], rgb[2], 255); err != nil {
				return err
			}
		}
	}
	return chunk.err
}

func (l *list) readNewPalette(chunk *reader) error {
	chunk.double() // the size
	first, last := chunk.double(), chunk.double()
	chunk.bytes(8)
	for i := first; i <= last && chunk.err == nil; i++ {
		named, rgba := chunk.word()&1 != 0, chunk.bytes(4)
		if named {
			chunk.bytes(chunk.word())
		}
		if err := l.add(rgba[0], rgba[1], rgba[2], rgba[3]); err != nil {
			return err
		}
	}
	return chunk.err
}
