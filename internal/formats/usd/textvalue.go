package usd

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/internal/formats/binfile"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// textValue is the text of a value.
type textValue struct {
	text     []byte // the file up to the value's end
	start    int
	typeName string
	guard    *binfile.Guard
}

// as returns the value of an attribute of the given type.
func (v textValue) as(typeName string) value {
	if string(v.text[v.start:]) == "None" {
		return blocked{}
	}
	v.typeName = typeName
	return &v
}

func (v textValue) lexer() *lexer {
	if !v.guard.Spend(len(v.text)-v.start, 1) {
		return &lexer{}
	}
	l := &lexer{text: v.text, start: v.start}
	l.next()
	return l
}

func unquote(text string) string { return strings.Trim(text, `"'`) }

// strings returns the strings and the bare words of a value.
func (v textValue) strings() (out []string) {
	for l := v.lexer(); len(l.token) > 0; l.next() {
		if (l.isString() || l.isWord()) && v.guard.Spend(1, lookupCost) {
			out = append(out, unquote(string(l.token)))
		}
	}
	return out
}

func (v textValue) isTrue() bool {
	return !slices.Contains([]string{"false", "no", "0"}, strings.ToLower(first(v.strings())))
}

// dictionary returns the entries of a dictionary, and of those within it, whose values are strings.
func (v textValue) dictionary() map[string]string {
	entries, key := map[string]string{}, ""
	for l := v.lexer(); len(l.token) > 0; {
		if l.accept("=") && l.isString() {
			entries[key] = unquote(l.take())
		} else {
			key = unquote(l.take())
		}
	}
	return entries
}

// layout returns an empty array for the numbers of a type, such as point3f, quatd or int. A matrix is its rows.
func layout(typeName string) binfile.Array {
	a := binfile.Array{Kind: binfile.Float64, Width: 1}
	if strings.HasPrefix(typeName, "float") || strings.HasSuffix(typeName, "f") {
		a.Kind = binfile.Float32
	}
	if i := strings.IndexAny(typeName, "234"); i >= 0 && !strings.HasSuffix(typeName, "64") {
		a.Width = int(typeName[i] - '0')
	} else if strings.HasPrefix(typeName, "quat") {
		a.Width = 4
	}
	return a
}

func (v textValue) array() (binfile.Array, error) {
	a, l, n := layout(v.typeName), v.lexer(), 0
	if len(l.token) > 0 {
		a.Data = make([]byte, 0, (1+bytes.Count(v.text[v.start:], []byte(",")))*a.Kind.Size())
	}
	for ; len(l.token) > 0; l.next() {
		switch l.token[0] {
		case '[', ']', ',':
		case '(':
			n = 0
		case ')':
			if n > a.Width {
				l.fail("a point has %d numbers, not %d: if one has a decimal comma, write a point", n, a.Width)
			} else if n < a.Width {
				l.fail("a point has %d numbers, not %d", n, a.Width)
			}
		default:
			a.Append(l.number(8 * a.Kind.Size()))
			n++
		}
	}
	return a, l.err
}

// number returns the token as a number. True is 1.
func (l *lexer) number(bits int) float64 {
	x, err := strconv.ParseFloat(string(l.token), bits)
	switch {
	case err == nil || errors.Is(err, strconv.ErrRange):
		return x
	case bytes.EqualFold(l.token, []byte("true")):
		return 1
	case bytes.EqualFold(l.token, []byte("false")):
		return 0
	}
	odd, err := textfile.Float(l.token)
	if err != nil {
		l.fail("%v", err)
		return math.NaN()
	}
	return float64(odd)
}
