package tomlfile

import (
	"encoding"
	"fmt"
	"math"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Codec decodes and encodes structs. Its hooks may be nil.
type Codec struct {
	// Defaults is given a pointer to each new element of an array of tables.
	Defaults func(element any)
	// Check is given a pointer to each struct once it is decoded, and its table.
	Check func(decoded any, table Table) error
	// Path rewrites each string of kind "path".
	Path func(string) string

	root reflect.Type
}

// Decode sets the fields of the struct that dst points to from the keys of t, and leaves the others.
// A field of type [Table] takes its table undecoded.
func (c Codec) Decode(t Table, dst any) error {
	v := reflect.ValueOf(dst)
	if v.Kind() != reflect.Pointer || v.Elem().Kind() != reflect.Struct {
		return fmt.Errorf("settings need a pointer to a struct, not %T", dst)
	}
	c.root = v.Type()
	return c.table(t, v.Elem())
}

func (c Codec) table(t Table, v reflect.Value) error {
	known := fields(v)
	for _, key := range t.Keys() {
		i := slices.IndexFunc(known, func(f field) bool { return f.key == key })
		if i < 0 {
			return c.unknown(t.at, key, known)
		}
		if err := c.value(t.values[key], t.at.key(key), known[i].value, known[i].tag); err != nil {
			return err
		}
	}
	if c.Check != nil {
		return c.Check(v.Addr().Interface(), t)
	}
	return nil
}

func (c Codec) unknown(in place, key string, known []field) error {
	var keys []string
	for _, f := range known {
		keys = append(keys, f.key)
	}
	message := fmt.Sprintf("unknown key %.60q", key)
	if in.name != "" {
		message += " in " + in.name
	}
	nearest, edits := Nearest(key, keys)
	switch elsewhere := home(c.root, key, 3); {
	case edits > 1 && elsewhere == key:
		message += "; it belongs at the top, before the first table"
	case edits > 1 && elsewhere != "":
		message += fmt.Sprintf("; did you mean %q?", elsewhere)
	case nearest != "":
		message += fmt.Sprintf("; did you mean %q?", nearest)
	}
	return in.key(key).errorf("%s", message)
}

func (c Codec) value(raw any, at place, v reflect.Value, tag reflect.StructTag) error {
	if v.Kind() == reflect.Pointer {
		fresh := reflect.New(v.Type().Elem())
		if !v.IsNil() {
			fresh.Elem().Set(v.Elem())
		}
		v.Set(fresh)
		return c.value(raw, at, v.Elem(), tag)
	}
	text, isText := raw.(string)
	if isText && v.CanFloat() && text != "" && comma.FindString(text) == text {
		return at.errorf("%s: %s, with no quotes", at.name, commaAdvice(text))
	}
	if u, ok := v.Addr().Interface().(encoding.TextUnmarshaler); ok && isText {
		if err := u.UnmarshalText([]byte(text)); err != nil {
			return at.errorf("%s: %w", at.name, err)
		}
		return nil
	}
	switch kind := v.Kind(); {
	case v.CanFloat() || v.CanInt() || v.CanUint():
		return number(raw, at, v, tag)
	case kind == reflect.Bool:
		b, ok := raw.(bool)
		if !ok {
			return mismatch(raw, at, "true or false")
		}
		v.SetBool(b)
		return nil
	case kind == reflect.String && isText:
		return c.text(text, at, v, tag)
	case kind == reflect.String:
		return mismatch(raw, at, "text in quotes")
	case kind == reflect.Array || kind == reflect.Slice:
		return c.array(raw, at, v, tag)
	case kind == reflect.Struct || kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		values, ok := raw.(map[string]any)
		if !ok {
			return mismatch(raw, at, "a table")
		}
		return c.nested(Table{values, at}, v)
	}
	return at.errorf("%s: a field of type %s cannot be set from a file", at.name, v.Type())
}

func (c Codec) nested(t Table, v reflect.Value) error {
	if undecoded, ok := v.Addr().Interface().(*Table); ok {
		*undecoded = t
		return nil
	}
	if v.Kind() == reflect.Struct {
		return c.table(t, v)
	}
	v.Set(reflect.MakeMap(v.Type()))
	for _, key := range t.Keys() {
		element := reflect.New(v.Type().Elem()).Elem()
		if err := c.value(t.values[key], t.at.key(key), element, ""); err != nil {
			return err
		}
		v.SetMapIndex(reflect.ValueOf(key).Convert(v.Type().Key()), element)
	}
	return nil
}

func (c Codec) fresh(t reflect.Type) reflect.Value {
	v := reflect.New(t)
	if c.Defaults != nil {
		c.Defaults(v.Interface())
	}
	return v.Elem()
}

func (c Codec) array(raw any, at place, v reflect.Value, tag reflect.StructTag) error {
	items, ok := raw.([]any)
	index := at.index
	if _, single := raw.(map[string]any); single && v.Kind() == reflect.Slice { // [name] for [[name]]
		items, ok, index = []any{raw}, true, func(int) place { return at }
	}
	switch {
	case v.Kind() == reflect.Slice && !ok:
		return mismatch(raw, at, "an array")
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	case !ok:
		return mismatch(raw, at, fmt.Sprintf("an array of %d values", v.Len()))
	case len(items) != v.Len():
		line, advice := at.source.line(at.line()), ""
		if number := decimalComma(line); number != "" && len(items) > v.Len() {
			advice = ": " + commaAdvice(number)
		} else if len(items) > v.Len() && comma.Match(line) {
			advice = ": if one has a decimal comma, write a point"
		}
		return at.errorf("%s needs %d values, not %d%s", at.name, v.Len(), len(items), advice)
	}
	for i, item := range items {
		v.Index(i).Set(c.fresh(v.Type().Elem()))
		if err := c.value(item, index(i), v.Index(i), tag); err != nil {
			return err
		}
	}
	return nil
}

// kindOf returns the kind of a string, with "name" resolved to "path" or "lower".
func kindOf(text string, tag reflect.StructTag) string {
	switch kind := tag.Get("kind"); {
	case kind != "name":
		return kind
	case strings.EqualFold(path.Ext(text), ".toml"):
		return "path"
	}
	return "lower"
}

func (c Codec) text(text string, at place, v reflect.Value, tag reflect.StructTag) error {
	switch kind := kindOf(text, tag); {
	case kind == "lower":
		text = strings.ToLower(strings.TrimSpace(text))
	case kind == "path" && c.Path != nil && text != "":
		text = c.Path(text)
	}
	if list, ok := tag.Lookup("enum"); ok {
		list, open := strings.CutSuffix(list, ",...")
		choices := strings.Split(list, ",")
		text = strings.TrimSpace(text)
		if i := slices.IndexFunc(choices, func(s string) bool { return strings.EqualFold(s, text) }); i >= 0 {
			text = choices[i]
		} else if !open || text == "" {
			return at.errorf("%s is %.60q, but must be one of %s", at.name, text, strings.Join(choices, ", "))
		}
	}
	v.SetString(text)
	return nil
}

func number(raw any, at place, v reflect.Value, tag reflect.StructTag) error {
	x, ok := raw.(float64)
	whole, isWhole := raw.(int64)
	switch {
	case isWhole:
		x = float64(whole)
	case !ok:
		return mismatch(raw, at, "a number")
	case math.IsNaN(x) || math.IsInf(x, 0):
		return at.errorf("%s is %v, but must be finite", at.name, x)
	case !v.CanFloat() && (x != math.Trunc(x) || math.Abs(x) > 1<<53):
		return at.errorf("%s is %v, but must be a whole number", at.name, x)
	default:
		whole = int64(x)
	}
	if want := outside(x, tag); want != "" {
		return at.errorf("%s is %v, but must be %s", at.name, x, want)
	}
	switch {
	case v.CanFloat() && !v.OverflowFloat(x):
		if v.SetFloat(x); v.Float() == 0 && outside(0, tag) != "" {
			return at.errorf("%s is %v, which is too small", at.name, x)
		}
	case v.CanInt() && !v.OverflowInt(whole):
		v.SetInt(whole)
	case v.CanUint() && whole >= 0 && !v.OverflowUint(uint64(whole)):
		v.SetUint(uint64(whole))
	default:
		return at.errorf("%s is %v, which is out of range", at.name, x)
	}
	return nil
}

// outside describes the tag's bounds if x breaks one.
func outside(x float64, tag reflect.StructTag) string {
	var all []string
	broken := false
	for _, bound := range [][2]string{{"above", "above "}, {"min", "at least "}, {"max", "at most "}} {
		if limit, err := strconv.ParseFloat(tag.Get(bound[0]), 64); err == nil {
			all = append(all, bound[1]+tag.Get(bound[0]))
			broken = broken || bound[0] == "above" && x <= limit || bound[0] == "min" && x < limit || bound[0] == "max" && x > limit
		}
	}
	if !broken {
		return ""
	}
	return strings.Join(all, " and ")
}

func mismatch(raw any, at place, want string) error {
	have := fmt.Sprint(raw)
	switch raw := raw.(type) {
	case string:
		have = fmt.Sprintf("the text %.60q", raw)
	case []any:
		have = "an array"
	case map[string]any:
		have = "a table"
	}
	return at.errorf("%s must be %s, not %s", at.name, want, have)
}
