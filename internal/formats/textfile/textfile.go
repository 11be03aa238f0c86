// Package textfile reads text as people's tools save it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns data as UTF-8 with no byte-order mark, plain spaces and LF line ends. It takes UTF-8, UTF-16
// with or without a mark, UTF-32 with one, and otherwise Windows-1252. The result may share data's memory.
func Decode(data []byte) ([]byte, error) {
	if from, width := detect(data); from != nil {
		if len(data)%width != 0 {
			return nil, errors.New("the text is cut off in the middle of a character")
		}
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	data = bytes.TrimRight(data, "\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("it holds binary data where text is expected")
	}
	for _, swap := range [][2]string{{"\ufeff", ""}, {"\r\n", "\n"}, {"\r", "\n"}, {"\u00a0", " "}} {
		if bytes.Contains(data, []byte(swap[0])) {
			data = bytes.ReplaceAll(data, []byte(swap[0]), []byte(swap[1]))
		}
	}
	return data, nil
}

// detect returns the encoding of data and the size of its code units, or nil for UTF-8.
func detect(data []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	wide := func(zero int) bool {
		return len(data) >= 4 && data[zero] == 0 && data[zero+2] == 0 && data[1-zero] != 0 && data[3-zero] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe") || wide(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff") || wide(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	case !starts("\ufeff") && !utf8.Valid(data):
		return charmap.Windows1252, 1
	}
	return nil, 1
}

// Records yields the line number and the blank-separated fields of each line of decoded text that has any.
// As in OBJ files, # starts a comment and a backslash at the end continues a line. The slice is reused.
func Records(text []byte) iter.Seq2[int, [][]byte] {
	return func(yield func(int, [][]byte) bool) {
		var fields [][]byte
		number, first := 0, 0
		for line := range bytes.Lines(text) {
			if number++; len(fields) == 0 {
				first = number
			}
			line, continued := bytes.CutSuffix(bytes.TrimSpace(uncomment(line)), []byte(`\`))
			for field := range bytes.FieldsSeq(line) {
				fields = append(fields, field)
			}
			if continued || len(fields) == 0 {
				continue
			}
			if !yield(first, fields) {
				return
			}
			fields = fields[:0]
		}
		if len(fields) > 0 {
			yield(first, fields)
		}
	}
}

// uncomment cuts a line at its first #, unless that is part of a number such as 1.#QNAN.
func uncomment(line []byte) []byte {
	for at := 0; ; at++ {
		next := bytes.IndexByte(line[at:], '#')
		if next < 0 {
			return line
		}
		if at += next; !bytes.HasSuffix(line[:at], []byte("1.")) {
			return line[:at]
		}
	}
}

var decimalComma = regexp.MustCompile(`^[-+]?\d*,\d+([eE][-+]?\d+)?$`)

// Float parses a number. It takes the spellings that C libraries have for infinity and NaN, gives infinity for
// a number that is too large, and names a decimal comma as such.
func Float(field []byte) (float32, error) {
	value, err := strconv.ParseFloat(string(field), 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return float32(value), nil
	}
	text := strings.ToLower(string(field))
	switch bare := strings.TrimLeft(text, "+-"); {
	case strings.HasPrefix(text, "\u2212"):
		return Float([]byte("-" + strings.TrimLeft(text, "\u2212")))
	case bare == "nan" || strings.HasPrefix(bare, "nan(") || strings.HasPrefix(bare, "1.#"):
		return float32(math.NaN()), nil
	case decimalComma.MatchString(text):
		return 0, fmt.Errorf("%s has a decimal comma: write %s", field, strings.Replace(text, ",", ".", 1))
	}
	return 0, fmt.Errorf("%.40q is not a number", field)
}
