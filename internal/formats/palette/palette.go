// Package palette reads the palette files that Lospec and Aseprite export. It knows each by its content.
package palette

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/internal/formats/textfile"
)

// MostColors is the number of different colours that a palette may have.
const MostColors = 256

// list is the colours that have been read so far.
type list []color.RGBA

// add appends a colour, unless it is clear or is there already.
func (l *list) add(r, g, b, a uint8) error {
	c := color.RGBA{r, g, b, 255}
	if a == 0 || slices.Contains(*l, c) {
		return nil
	}
	if len(*l) == MostColors {
		return fmt.Errorf("it has more than %d colours", MostColors)
	}
	*l = append(*l, c)
	return nil
}

// Parse returns the different colours of a palette in the order that it has them, each opaque.
func Parse(data []byte) ([]color.RGBA, error) {
	var l list
	var err error
	switch {
	case bytes.HasPrefix(data, []byte("\x89PNG")):
		err = l.readPNG(data)
	case bytes.HasPrefix(data, []byte("ASEF")):
		err = l.readSwatches(data)
	case len(data) > 5 && data[4] == 0xe0 && data[5] == 0xa5 && !isColorTable(data):
		err = l.readAseprite(data)
	default:
		if err = l.readText(data); err != nil && isColorTable(data) {
			l = nil
			err = l.readColorTable(data)
		}
	}
	if err == nil && len(l) == 0 {
		err = errors.New("it has no colours")
	}
	if err != nil {
		return nil, err
	}
	return l, nil
}

func (l *list) readText(data []byte) error {
	decoded, err := textfile.Decode(data)
	if err != nil {
		return err
	}
	text := strings.TrimSpace(string(decoded))
	if strings.HasPrefix(text, "{") {
		var lospec struct{ Colors []string }
		if err := json.Unmarshal([]byte(text), &lospec); err != nil {
			return err
		}
		return l.readHex(strings.Join(lospec.Colors, ","))
	}
	read, header := l.readHex, 0
	switch {
	case strings.HasPrefix(text, "GIMP Palette"):
		channels := 3
		if strings.Contains(text, "Channels: RGBA") {
			channels = 4
		}
		header, read = 1, func(line string) error {
			if key, _, named := strings.Cut(line, ":"); line[0] == '#' || named && slices.Contains([]string{"Name", "Columns", "Channels"}, key) {
				return nil
			}
			return l.readDecimal(line, channels)
		}
	case strings.HasPrefix(text, "JASC-PAL"):
		header, read = 3, func(line string) error { return l.readDecimal(line, max(3, min(len(strings.Fields(line)), 4))) }
	}
	number := 0
	for line := range strings.Lines(string(decoded)) {
		number++
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		if header--; header >= 0 {
			continue
		}
		if err := read(line); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	return nil
}

// readHex reads colours as RRGGBB, or as Paint.NET's AARRGGBB. A semicolon starts a comment.
func (l *list) readHex(line string) error {
	line, _, _ = strings.Cut(line, ";")
	for field := range strings.FieldsFuncSeq(line, func(r rune) bool { return strings.ContainsRune(", \t\"", r) }) {
		digits, hashed := strings.CutPrefix(field, "#")
		value, err := strconv.ParseUint(digits, 16, 32)
		if err != nil || len(digits) != 6 && len(digits) != 8 {
			return fmt.Errorf("%.20q is no colour: give six hexadecimal digits, such as ab5236", field)
		}
		if len(digits) == 6 {
			value |= 0xff << 24
		} else if hashed { // as in CSS, the opacity is last
			value = value>>8 | value&0xff<<24
		}
		if err := l.add(uint8(value>>16), uint8(value>>8), uint8(value), uint8(value>>24)); err != nil {
			return err
		}
	}
	return nil
}

// readDecimal reads a colour as three or four numbers. A name may follow.
func (l *list) readDecimal(line string, channels int) error {
	fields, rgba := strings.Fields(line), [4]uint8{3: 255}
	if len(fields) < channels {
		return fmt.Errorf("%.40q is no colour: give %d numbers from 0 to 255", line, channels)
	}
	for i, field := range fields[:channels] {
		value, err := strconv.ParseUint(field, 10, 8)
		if err != nil {
			return fmt.Errorf("%.20q is no number from 0 to 255", field)
		}
		rgba[i] = uint8(value)
	}
	return l.add(rgba[0], rgba[1], rgba[2], rgba[3])
}
