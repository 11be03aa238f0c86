package tomlfile

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Encode returns the keys of the struct src as a document. If base, a struct of the same type, is not nil, keys
// that have its value, and zeros that their tags forbid, are left out. Tables below the first level are inline.
func (c Codec) Encode(src, base any) (string, error) {
	v := reflect.Indirect(reflect.ValueOf(src))
	if v.Kind() != reflect.Struct {
		return "", fmt.Errorf("settings need a struct, not %T", src)
	}
	e := encoder{Codec: c}
	var keys, tables string
	add := func(header string, lines []string) {
		tables += "\n" + strings.Join(append([]string{header}, lines...), "\n") + "\n"
	}
	for _, f := range changed(v, reflect.Indirect(reflect.ValueOf(base))) {
		switch key := quoteKey(f.key); {
		case isTable(f.value.Type()):
			add("["+key+"]", e.entries(f.value, f.base))
		case f.value.Kind() == reflect.Slice && isTable(f.value.Type().Elem()) && f.value.Len() > 0:
			for i := range f.value.Len() {
				add("[["+key+"]]", e.entries(f.value.Index(i), e.elementBase(f.value, f.base)))
			}
		case f.value.Type() == reflect.TypeFor[map[string]Table]():
			for _, entry := range changed(f.value, reflect.Value{}) {
				add("["+key+"."+quoteKey(entry.key)+"]", e.entries(entry.value, reflect.Value{}))
			}
		default:
			keys += key + " = " + e.value(f.value, f.base, f.tag) + "\n"
		}
	}
	return keys + tables, e.err
}

type encoder struct {
	Codec
	depth int
	err   error
}

func isTable(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && !t.Implements(reflect.TypeFor[encoding.TextMarshaler]())
}

type change struct {
	field
	base reflect.Value
}

// changed lists the entries of a struct, a map or a Table that are to be written.
func changed(v, base reflect.Value) (out []change) {
	if t, ok := v.Interface().(Table); ok {
		for _, key := range t.Keys() {
			out = append(out, change{field: field{key: key, value: reflect.ValueOf(t.values[key])}})
		}
		return out
	}
	if v.Kind() == reflect.Map {
		for key, value := range v.Seq2() {
			out = append(out, change{field: field{key: key.String(), value: value}})
		}
		slices.SortFunc(out, func(a, b change) int { return strings.Compare(a.key, b.key) })
		return out
	}
	var usual []field
	if base.IsValid() {
		usual = fields(base)
	}
	for i, f := range fields(v) {
		c := change{field: f}
		if usual != nil {
			c.base = usual[i].value
			unset := f.value.IsZero() && (f.value.Kind() == reflect.String || outside(0, f.tag) != "")
			if unset || reflect.DeepEqual(f.value.Interface(), c.base.Interface()) {
				continue
			}
		}
		if f.value.Kind() != reflect.Pointer || !f.value.IsNil() {
			out = append(out, c)
		}
	}
	return out
}

func (e *encoder) elementBase(array, base reflect.Value) reflect.Value {
	if !base.IsValid() {
		return base
	}
	return e.fresh(array.Type().Elem())
}

func (e *encoder) entries(v, base reflect.Value) (out []string) {
	for _, f := range changed(v, base) {
		out = append(out, quoteKey(f.key)+" = "+e.value(f.value, f.base, f.tag))
	}
	return out
}

func (e *encoder) value(v, base reflect.Value, tag reflect.StructTag) string {
	e.depth++
	defer func() { e.depth-- }()
	if !v.IsValid() || e.depth > 4*maxDepth || e.err != nil {
		e.fail("a value is nil or refers to itself")
		return ""
	}
	if v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface {
		return e.value(v.Elem(), reflect.Value{}, tag)
	}
	if m, ok := v.Interface().(encoding.TextMarshaler); ok {
		text, err := m.MarshalText()
		if err != nil {
			e.err = err
		}
		if _, date := m.(time.Time); date {
			return string(text)
		}
		return quote(string(text))
	}
	switch kind := v.Kind(); {
	case v.CanFloat():
		return formatFloat(v.Float(), v.Type().Bits())
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case kind == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case kind == reflect.String && kindOf(v.String(), tag) == "path" && e.Path != nil:
		return quote(e.Path(v.String()))
	case kind == reflect.String:
		return quote(v.String())
	case kind == reflect.Array || kind == reflect.Slice:
		items := make([]string, v.Len())
		for i := range items {
			items[i] = e.value(v.Index(i), e.elementBase(v, base), tag)
		}
		return "[" + strings.Join(items, ", ") + "]"
	case kind == reflect.Struct || kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		return "{ " + strings.Join(e.entries(v, base), ", ") + " }"
	}
	e.fail(fmt.Sprintf("a value of type %s cannot be saved", v.Type()))
	return ""
}

func (e *encoder) fail(message string) {
	if e.err == nil {
		e.err = errors.New(message)
	}
}

func formatFloat(x float64, bits int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return strings.ToLower(fmt.Sprint(x))
	}
	return strconv.FormatFloat(x, 'g', -1, bits)
}

var bareKey = regexp.MustCompile(`^[\w-]+$`)

func quoteKey(key string) string {
	if bareKey.MatchString(key) {
		return key
	}
	return quote(key)
}

func quote(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case !strconv.IsPrint(r):
			fmt.Fprintf(&out, `\U%08X`, r)
		default:
			out.WriteRune(r)
		}
	}
	return `"` + out.String() + `"`
}

// Table returns all the keys of the struct src.
func (c Codec) Table(src any) (Table, error) {
	text, err := c.Encode(src, nil)
	if err != nil {
		return Table{}, err
	}
	t, err := Parse([]byte(text))
	return Table{values: t.values}, err
}
