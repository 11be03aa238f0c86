package assets

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"math"
	"regexp"

	"github.com/tousle/tousle/engine/vec"
)

// These read little-endian values from data whose length has been checked.

func u32At(data []byte, at int) int64 { return int64(binary.LittleEndian.Uint32(data[at:])) }

func f32At(data []byte, at int) float32 {
	return math.Float32frombits(binary.LittleEndian.Uint32(data[at:]))
}

func appendVectors(dst []vec.Vec3, data []byte, count, stride int) []vec.Vec3 {
	if dst == nil {
		dst = make([]vec.Vec3, 0, count)
	}
	for at := 0; at < count*stride; at += stride {
		dst = append(dst, vec.Vec3{f32At(data, at), f32At(data, at+4), f32At(data, at+8)})
	}
	return dst
}

func floats(data []byte, count int) []float32 {
	out := make([]float32, count)
	for i := range out {
		out[i] = f32At(data, 4*i)
	}
	return out
}

// need refuses a file that is shorter than it says, before anything is allocated for it.
func need(data []byte, size int64, what string) error {
	if size > int64(len(data)) {
		return fmt.Errorf("cut off or damaged: it has %d bytes, but needs %d for %s", len(data), size, what)
	}
	return nil
}

// The writers leave errors to the buffer, which keeps the first and returns it from Flush.

func put(w *bufio.Writer, data []byte) { _, _ = w.Write(data) }

func putf(w *bufio.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func putU32(w *bufio.Writer, values ...int) {
	for _, v := range values {
		put(w, binary.LittleEndian.AppendUint32(w.AvailableBuffer(), uint32(v)))
	}
}

func putF32(w *bufio.Writer, values ...float32) {
	for _, v := range values {
		put(w, binary.LittleEndian.AppendUint32(w.AvailableBuffer(), math.Float32bits(v)))
	}
}

// putPadded writes text in a field of the given size.
func putPadded(w *bufio.Writer, text string, size int) {
	field := make([]byte, size)
	copy(field, text)
	put(w, field)
}

// space is what a file declares about its coordinates. Either may be unknown.
type space struct {
	unit Unit
	up   Axis
}

// note returns the line that declares a space in a format that has no field for it, in a comment or spare bytes.
func (s space) note() string {
	note := "tousle 1:"
	if s.unit != 0 {
		note += " unit=" + s.unit.text()
	}
	if s.up != "" {
		note += " up=" + string(s.up)
	}
	return note
}

var spaceNote = regexp.MustCompile(`(?i)tousle\s+1:(?:[ \t]+unit=([\w.+-]+))?(?:[ \t]+up=(-?[xyz]))?`)

// readNote takes the unit and up axis from a note in text. What does not parse stays unknown.
func (s *Source) readNote(text []byte) {
	if match := spaceNote.FindSubmatch(text); match != nil {
		_ = s.Unit.UnmarshalText(match[1])
		_ = s.Up.UnmarshalText(match[2])
	}
}

// The colours in .hair, .tfx and OBJ files are meant for the screen, so they are taken as sRGB.

func toLinear(colors []vec.Vec3) []vec.Vec3 {
	const maxChannel = 16 // with a brighter channel, the file counts from 0 to 255
	scale := 1.0
	if _, hi := bounds(colors); max(hi[0], hi[1], hi[2]) > maxChannel {
		scale = 1.0 / 255
	}
	var before, converted vec.Vec3 // runs of one colour are common
	for i, color := range colors {
		if !color.Finite() {
			continue // for completeColors
		}
		for k := 0; k < 3 && color != before; k++ {
			switch c := float64(color[k]) * scale; {
			case !(c > 0):
				converted[k] = 0
			case c <= 0.04045:
				converted[k] = float32(c / 12.92)
			default:
				converted[k] = float32(math.Pow((min(c, maxChannel)+0.055)/1.055, 2.4))
			}
		}
		before, colors[i] = color, converted
	}
	return colors
}

func toSRGB(color vec.Vec3) vec.Vec3 {
	for k, c := range color {
		if color[k] = 12.92 * c; c > 0.0031308 {
			color[k] = float32(1.055*math.Pow(float64(c), 1/2.4) - 0.055)
		}
	}
	return color
}
