package usd

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/tousle/tousle/internal/formats/binfile"
	"github.com/tousle/tousle/internal/formats/textfile"
)

// textParser reads the text form.
type textParser struct {
	lexer
	layer *layer
	guard *binfile.Guard
	path  []string // of the prim that is being read
}

func parseText(l *layer, data []byte, guard *binfile.Guard) error {
	text, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("not a USD file: %w", err)
	}
	if !strings.HasPrefix(strings.TrimSpace(string(text[:min(len(text), 256)])), "#usda") {
		return errors.New("not a USD file: it starts with neither #usda nor " + CrateMark)
	}
	l.Format = "usda"
	p := textParser{lexer: lexer{text: text}, layer: l, guard: guard}
	p.next()
	p.metadata(p.layerEntry)
	for len(p.token) > 0 {
		p.statement(l.root, 0)
	}
	return cmp.Or(guard.Err(), p.err)
}

// metadata reads a list in parentheses, if one is next. An entry's prefix is the word before its key, if any.
func (p *textParser) metadata(entry func(prefix, key string, v textValue)) {
	if !p.accept("(") {
		return
	}
	for prefix, key := "", ""; !p.accept(")") && p.err == nil; {
		switch {
		case p.accept("="):
			entry(prefix, key, p.value())
			prefix, key = "", ""
		case p.accept(";"):
		case p.isWord():
			prefix, key = key, p.take()
		default:
			p.skipValue() // a comment, or the time offset of a layer that is referred to
		}
	}
}

func (p *textParser) value() textValue {
	start := p.start
	return textValue{text: p.text[:max(start, p.skipValue())], start: start, guard: p.guard}
}

func (p *textParser) layerEntry(_, key string, v textValue) {
	switch h := &p.layer.Header; key {
	case "metersPerUnit":
		h.MetersPerUnit = first(v.strings())
	case "upAxis":
		h.UpAxis = first(v.strings())
	case "doc":
		h.Doc = first(v.strings())
	case "defaultPrim":
		h.defaultPrim = first(v.strings())
	case "customLayerData":
		h.Creator = v.dictionary()["creator"]
	case "subLayers":
		for _, t := range p.targets(v) {
			h.subLayers = append(h.subLayers, t.file)
		}
	}
}

var (
	textArcs = map[string]arcKind{
		"inherits": inherits, "variantSets": variantSets, "references": references, "payload": payload, "specializes": specializes,
	}
	textOperations = map[string]operation{"": replaceAll, "delete": remove, "add": addIfAbsent, "prepend": addFirst, "append": addLast}
)

func (p *textParser) primEntry(s *spec, prefix, key string, v textValue) {
	switch key {
	case "active":
		s.active = new(v.isTrue())
	case "instanceable":
		s.instanceable = new(v.isTrue())
	case "clips":
		s.hasClips = true
	case "variants":
		s.selections = v.dictionary()
	}
	kind, isArc := textArcs[key]
	if operation, ok := textOperations[prefix]; ok && isArc {
		s.edits = append(s.edits, edit{kind, operation, p.targets(v)})
	}
}

// targets reads a list of arcs, or of the names of variant sets.
func (p *textParser) targets(v textValue) (out []target) {
	for l := v.lexer(); len(l.token) > 0 && p.guard.Spend(1, lookupCost); {
		var t target
		switch {
		case l.is("("):
			l.skipValue()
			continue
		case l.isString():
			t.path = unquote(l.take())
		case l.token[0] == '@':
			if t.file = p.layer.locate(strings.Trim(l.take(), "@")); l.isPath() {
				t.path = strings.Trim(l.take(), "<>")
			}
		case l.isPath():
			t.path = p.absolute(strings.Trim(l.take(), "<>"))
		default:
			l.next()
			continue
		}
		out = append(out, t)
	}
	return out
}

// absolute resolves a path such as ../Class from the prim that is being read.
func (p *textParser) absolute(name string) string {
	if name == "" || name[0] == '/' || !p.guard.OK() {
		return name
	}
	from := "/" + strings.Join(p.path, "/")
	p.guard.Spend(1, len(from))
	return path.Join(from, name)
}

func (p *textParser) statement(parent *spec, depth int) {
	switch {
	case depth > maxDepth:
		p.fail("prims are nested more than %d deep", maxDepth)
	case p.accept(";"):
	case !p.guard.Spend(1, primCost):
		p.fail("%v", p.guard.Err())
	case p.is("def") || p.is("over") || p.is("class"):
		s := &spec{specifier: p.take()}
		if p.isWord() {
			s.typeName = p.take()
			p.layer.types[s.typeName] = true
		}
		name := p.name()
		if parent.children[name] != nil { // OpenUSD refuses a name that is used twice, but the meaning is plain
			name += " " + strconv.Itoa(len(parent.order)+1)
		}
		p.path = append(p.path, name)
		p.body(s, depth)
		p.path = p.path[:len(p.path)-1]
		set(&parent.children, name, s)
		parent.order = append(parent.order, name)
	case p.accept("variantSet"):
		name := p.name()
		parent.variantSets = append(parent.variantSets, target{path: name})
		p.expect("=")
		p.expect("{")
		for !p.accept("}") && p.err == nil {
			if !p.guard.Spend(1, primCost) {
				p.fail("%v", p.guard.Err())
			}
			s := &spec{}
			set(&parent.variants, variant{name, p.name()}, s)
			p.body(s, depth)
		}
	default:
		p.property(parent)
	}
}

func (p *textParser) name() string {
	if !p.isString() {
		p.unexpected("a name in quotes")
	}
	return unquote(p.take())
}

// body reads a prim or a variant from its metadata on.
func (p *textParser) body(s *spec, depth int) {
	p.metadata(func(prefix, key string, v textValue) { p.primEntry(s, prefix, key, v) })
	s.sortEdits()
	p.expect("{")
	for !p.accept("}") && p.err == nil {
		p.statement(s, depth+1)
	}
}

var qualifiers = []string{"custom", "uniform", "varying", "config", "add", "append", "prepend", "delete"}

func (p *textParser) property(s *spec) {
	for slices.ContainsFunc(qualifiers, p.is) {
		p.next()
	}
	if !p.isWord() {
		p.unexpected("a prim or a property")
	}
	typeName := p.take() // or rel, or reorder
	if p.accept("[") {
		p.expect("]")
	}
	if !p.isWord() {
		p.unexpected("the name of a property")
	}
	name, sampled := strings.CutSuffix(p.take(), ".timeSamples")
	a := s.attributes[name]
	switch {
	case !p.accept("="):
	case sampled:
		if v := p.earliest(typeName); v != nil {
			a.value, a.sampled = v, true
		}
	case a.sampled:
		p.skipValue()
	default:
		a.value = p.value().as(typeName)
	}
	p.metadata(func(_, key string, v textValue) {
		if key == "interpolation" {
			a.Interpolation = first(v.strings())
		}
	})
	set(&s.attributes, name, a)
}

// earliest reads time samples and returns the first that is not blocked, if there is one.
func (p *textParser) earliest(typeName string) (found value) {
	p.expect("{")
	for soonest := math.Inf(1); !p.accept("}") && p.err == nil; p.accept(",") {
		time, err := strconv.ParseFloat(string(p.token), 64)
		if err != nil {
			p.unexpected("a time")
		}
		p.next()
		p.expect(":")
		switch v := p.value().as(typeName); {
		case v != blocked{} && time < soonest:
			found, soonest = v, time
		case found == nil:
			found = v
		}
	}
	return found
}
