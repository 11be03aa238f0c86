package tomlfile

import (
	"reflect"
	"strings"
	"unicode"
)

type field struct {
	key   string
	value reflect.Value
	tag   reflect.StructTag
}

// fields lists the keys of a struct.
func fields(v reflect.Value) (out []field) {
	for i := range v.NumField() {
		f := v.Type().Field(i)
		key, _, _ := strings.Cut(f.Tag.Get("toml"), ",")
		switch {
		case key == "-":
		case f.Anonymous && key == "" && f.Type.Kind() == reflect.Struct:
			out = append(out, fields(v.Field(i))...)
		case !f.IsExported():
		case key == "":
			out = append(out, field{snakeCase(f.Name), v.Field(i), f.Tag})
		default:
			out = append(out, field{key, v.Field(i), f.Tag})
		}
	}
	return out
}

func snakeCase(name string) string {
	var out []rune
	before := 'A'
	for _, r := range name {
		if unicode.IsUpper(r) && !unicode.IsUpper(before) {
			out = append(out, '_')
		}
		out, before = append(out, unicode.ToLower(r)), r
	}
	return string(out)
}

// Nearest returns the choice that takes the fewest edits to reach from word, in any case, and that number.
func Nearest(word string, choices []string) (best string, edits int) {
	word = strings.ToLower(word[:min(len(word), 64)])
	for i, choice := range choices {
		d := distance(word, choice)
		if len(word) > 2 && len(choice) > 2 && (strings.Contains(choice, word) || strings.Contains(word, choice)) {
			d = min(d, 2)
		}
		if i == 0 || d < edits {
			best, edits = choice, d
		}
	}
	return best, edits
}

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], d[i-2][j-2]+1)
				}
			}
		}
	}
	return d[len(a)][len(b)]
}

// home returns the full name of the first key with this name in a struct type or the tables within it.
func home(t reflect.Type, key string, depth int) string {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || depth < 0 {
		return ""
	}
	all := fields(reflect.New(t).Elem())
	for _, f := range all {
		if f.key == key {
			return key
		}
	}
	for _, f := range all {
		if inner := home(f.value.Type(), key, depth-1); inner != "" {
			return f.key + "." + inner
		}
	}
	return ""
}
