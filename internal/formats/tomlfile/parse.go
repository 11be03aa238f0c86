// Package tomlfile moves settings between TOML files and structs, with errors that a person can act on.
//
// A field's key is its `toml` tag, or else its name in snake case. A nil pointer is an absent key. More tags:
//
//	min:"0" max:"1" above:"0"   bounds of a number, or of each number of an array
//	enum:"a,b"                  the values of a string, in any case; a last "..." admits others
//	kind:"lower" kind:"path"    a string that is put in lower case, or that names a file
//	kind:"name"                 a path if it ends in .toml, and otherwise put in lower case
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// Table is a parsed table that knows the lines of its keys. The zero Table is empty.
type Table struct {
	values map[string]any
	at     place
}

// place is a key of a document.
type place struct {
	source *source
	path   string // with array indices: hair.0.material
	name   string // without: hair.material
}

type source struct {
	text  [][]byte
	lines map[string]int // by path
}

func (p place) key(key string) place {
	if p.name != "" {
		return place{p.source, p.path + "." + key, p.name + "." + key}
	}
	return place{p.source, p.path + "." + key, key}
}

func (p place) index(i int) place { return place{p.source, p.path + "." + strconv.Itoa(i), p.name} }

// line returns the line of the key, or of the nearest table around it, or 0.
func (p place) line() int {
	for path := p.path; path != "" && p.source != nil; path = path[:strings.LastIndexByte(path, '.')] {
		if line, ok := p.source.lines[path]; ok {
			return line
		}
	}
	return 0
}

func (p place) errorf(format string, args ...any) error {
	if line := p.line(); line > 0 {
		return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
	}
	return fmt.Errorf(format, args...)
}

const maxDepth = 64 // levels of nesting

func tooLong(path string) bool { return len(path) > 16*maxDepth || strings.Count(path, ".") > maxDepth }

// Parse reads a document from decoded text.
func Parse(text []byte) (Table, error) {
	src := &source{text: bytes.Split(text, []byte("\n")), lines: map[string]int{}}
	t := Table{at: place{source: src}}
	err := toml.Unmarshal(text, &t.values)
	if err != nil {
		text, t.values = respell(text), nil
		src.text, err = bytes.Split(text, []byte("\n")), toml.Unmarshal(text, &t.values)
	}
	if err != nil {
		return Table{}, src.explain(err)
	}
	if err := src.locate(text); err != nil {
		return Table{}, err
	}
	return t, nil
}

var (
	token     = regexp.MustCompile(`(?s:""".*?"""|'''.*?''')|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|[\w.+-]+`)
	bareFloat = regexp.MustCompile(`^[-+]?(\.\d+|\d+\.)([eE][-+]?\d+)?$`)
)

// respell rewrites the values that TOML refuses although they have one meaning: TRUE, False, .5 and 5.
func respell(text []byte) []byte {
	return token.ReplaceAllFunc(text, func(word []byte) []byte {
		if bytes.EqualFold(word, []byte("true")) || bytes.EqualFold(word, []byte("false")) {
			return bytes.ToLower(word)
		}
		if !bareFloat.Match(word) {
			return word
		}
		whole, fraction, _ := bytes.Cut(word, []byte("."))
		if len(bytes.TrimLeft(whole, "+-")) == 0 {
			return slices.Concat(whole, []byte("0."), fraction)
		}
		return slices.Concat(whole, []byte(".0"), fraction)
	})
}

// explain adds the line to a syntax error, and says what went wrong where that is a common slip.
func (s *source) explain(err error) error {
	message := strings.TrimPrefix(err.Error(), "toml: ")
	decode, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return errors.New(message)
	}
	row, _ := decode.Position()
	line := s.line(row)
	if number := decimalComma(line); number != "" {
		message = commaAdvice(number)
	} else if word := bareWord.FindSubmatch(line); word != nil && !slices.Contains([]string{"true", "false"}, string(word[1])) {
		message = fmt.Sprintf("%s is not a value: put text in straight quotes", word[1])
	}
	return fmt.Errorf("line %d: %s", row, message)
}

var (
	bareWord = regexp.MustCompile(`^[\s\w.]*=\s*([\pL“”‘’][^\s#]{0,40})`)
	quoted   = regexp.MustCompile(`"[^"]*"|'[^']*'|#.*`)
	brackets = regexp.MustCompile(`\[[^\]]*\]`)
	comma    = regexp.MustCompile(`-?\d+,\d+([eE][-+]?\d+)?`)
	// In an array a comma between digits is usually a separator, unless others have blanks or a zero follows it.
	looseComma = regexp.MustCompile(`,\s|;|,0\d`)
)

// line returns a line without its strings and comment.
func (s *source) line(number int) []byte {
	if s == nil || number < 1 || number > len(s.text) {
		return nil
	}
	return quoted.ReplaceAll(s.text[number-1], nil)
}

// decimalComma returns the first number of a line that seems to have a decimal comma.
func decimalComma(line []byte) string {
	return string(comma.Find(brackets.ReplaceAllFunc(line, func(array []byte) []byte {
		if looseComma.Match(array) {
			return array
		}
		return nil
	})))
}

func commaAdvice(number string) string {
	return fmt.Sprintf("%s has a decimal comma: write %s", number, strings.Replace(number, ",", ".", 1))
}

// locate notes the line of every key of a valid document.
func (s *source) locate(text []byte) error {
	var starts []int
	for i, at := 0, 0; i < len(s.text); i++ {
		starts, at = append(starts, at), at+len(s.text[i])+1
	}
	counts := map[string]int{} // of each array of tables
	follow := func(path string, node *unstable.Node) string {
		for key := node.Key(); key.Next() && !tooLong(path); {
			path += "." + string(key.Node().Data)
			if key.IsLast() && node.Kind == unstable.ArrayTable {
				counts[path]++
			}
			line, _ := slices.BinarySearch(starts, int(key.Node().Raw.Offset)+1)
			if s.lines[path] == 0 {
				s.lines[path] = line
			}
			if n := counts[path]; n > 0 {
				if path += "." + strconv.Itoa(n-1); s.lines[path] == 0 {
					s.lines[path] = line
				}
			}
		}
		return path
	}
	var visit func(path string, node *unstable.Node) bool
	visit = func(path string, node *unstable.Node) bool {
		if tooLong(path) {
			return false
		}
		if node.Kind == unstable.KeyValue {
			return visit(follow(path, node), node.Value())
		}
		for i, child := 0, node.Children(); child.Next(); i++ {
			inner := path
			if node.Kind == unstable.Array {
				inner += "." + strconv.Itoa(i)
			}
			if !visit(inner, child.Node()) {
				return false
			}
		}
		return true
	}
	var parser unstable.Parser
	parser.Reset(text)
	for table := ""; parser.NextExpression(); {
		node := parser.Expression()
		if node.Kind != unstable.KeyValue {
			table = follow("", node)
		}
		if tooLong(table) || node.Kind == unstable.KeyValue && !visit(table, node) {
			return fmt.Errorf("a key is too long, or nested more than %d deep", maxDepth)
		}
	}
	return nil
}

// Keys returns the table's keys in the order of the file.
func (t Table) Keys() []string {
	keys := slices.Sorted(maps.Keys(t.values))
	slices.SortStableFunc(keys, func(a, b string) int { return t.at.key(a).line() - t.at.key(b).line() })
	return keys
}

// Has reports whether the key is present.
func (t Table) Has(key string) bool { return t.values[key] != nil }

// Errorf returns an error that gives the line of a key of the table.
func (t Table) Errorf(key, format string, args ...any) error {
	return t.at.key(key).errorf(format, args...)
}

// Only returns the table without its other keys.
func (t Table) Only(key string) Table {
	if !t.Has(key) {
		return Table{}
	}
	return Table{map[string]any{key: t.values[key]}, t.at}
}
