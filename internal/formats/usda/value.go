package usda

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// Value is the text of a value, which is parsed only when it is asked for. The zero Value is absent.
type Value struct {
	text  []byte // the file up to the value's end
	start int
}

func (v Value) lexer() *lexer {
	l := &lexer{text: v.text, start: v.start}
	l.next()
	return l
}

// Present reports whether there is a value, and it is not blocked by None.
func (v Value) Present() bool { return v.text != nil && string(v.text[v.start:]) != "None" }

// Text returns a string, token or word without its quotes, or "".
func (v Value) Text() string {
	if !v.Present() {
		return ""
	}
	return unquote(string(v.text[v.start:]))
}

func unquote(text string) string { return strings.Trim(text, `"'`) }

// Strings returns the strings of an array.
func (v Value) Strings() (out []string) {
	for l := v.lexer(); len(l.token) > 0; l.next() {
		if l.isString() {
			out = append(out, unquote(string(l.token)))
		}
	}
	return out
}

// numbers visits all the numbers of a value. If width is not 0, each tuple must have that many.
func (v Value) numbers(width, bits int, visit func(float64)) error {
	if !v.Present() {
		return nil
	}
	l, n := v.lexer(), 0
	for ; len(l.token) > 0; l.next() {
		switch l.token[0] {
		case '[', ']', ',':
		case '(':
			n = 0
		case ')':
			if width > 0 && n > width {
				l.fail("a point has %d numbers, not %d: if one has a decimal comma, write a point", n, width)
			} else if n < width {
				l.fail("a point has %d numbers, not %d", n, width)
			}
		default:
			x, err := strconv.ParseFloat(string(l.token), bits)
			if err != nil && !errors.Is(err, strconv.ErrRange) {
				if _, err := textfile.Float(l.token); err != nil {
					l.fail("%v", err)
				}
				x = math.NaN()
			}
			n++
			visit(x)
		}
	}
	return l.err
}

// Numbers returns all the numbers of a scalar, a tuple, a matrix or an array.
func (v Value) Numbers() (out []float64, err error) {
	err = v.numbers(0, 64, func(x float64) { out = append(out, x) })
	return out, err
}

// Vectors returns an array of triples.
func (v Value) Vectors() (out []vec.Vec3, err error) {
	var p vec.Vec3
	n := 0
	err = v.numbers(3, 32, func(x float64) {
		if p[n], n = float32(x), (n+1)%3; n == 0 {
			out = append(out, p)
		}
	})
	return out, err
}
