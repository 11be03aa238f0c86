// Package usda reads one layer of text USD into a tree of prims, with each attribute at its first time sample.
package usda

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

const deepest = 200 // levels of prims

// Prim is a prim, or the layer itself.
type Prim struct {
	Specifier  string // def, over or class
	Type, Name string
	Metadata   map[string]Value
	Attributes map[string]Attribute
	Children   []*Prim
	External   bool // it refers to another file, which is not followed

	size     int // bytes of its text
	variants []variant
}

type variant struct {
	set  string
	body *Prim
}

// Attribute is a property's value: its earliest time sample if it has any, and otherwise its default.
type Attribute struct {
	Value
	sampled bool
}

// Parse reads a layer from decoded text. The variants that a prim selects, and the prims of the same layer that it
// refers to or inherits, are merged into it.
func Parse(text []byte) (*Prim, error) {
	if !strings.HasPrefix(strings.TrimSpace(string(text[:min(len(text), 256)])), "#usda") {
		return nil, errors.New("not a text USD file: it does not start with #usda")
	}
	l := &lexer{text: text}
	l.next()
	layer := &Prim{Metadata: l.metadata(), Attributes: map[string]Attribute{}}
	for len(l.token) > 0 {
		l.statement(layer, 0)
	}
	if l.err != nil {
		return nil, l.err
	}
	return compose(layer, len(text))
}

// metadata reads a list in parentheses, if one is next.
func (l *lexer) metadata() map[string]Value {
	entries := map[string]Value{}
	if !l.accept("(") {
		return entries
	}
	for key := ""; !l.accept(")") && l.err == nil; {
		switch {
		case l.accept("="):
			entries[key] = l.value()
		case l.accept(";"):
		case l.isWord():
			key = l.take()
		case l.isString():
			entries["comment"] = l.value()
		default:
			l.value() // the offset of a layer that is referred to
		}
	}
	return entries
}

func (l *lexer) statement(parent *Prim, depth int) {
	switch {
	case depth > deepest:
		l.fail("prims are nested more than %d deep", deepest)
	case l.accept(";"):
	case l.is("def") || l.is("over") || l.is("class"):
		prim := &Prim{Specifier: l.take()}
		if l.isWord() {
			prim.Type = l.take()
		}
		l.body(prim, depth)
		parent.Children = append(parent.Children, prim)
	case l.accept("variantSet"):
		set := unquote(l.take())
		l.expect("=")
		l.expect("{")
		for !l.accept("}") && l.err == nil {
			v := variant{set, &Prim{}}
			l.body(v.body, depth)
			parent.variants = append(parent.variants, v)
		}
	default:
		l.property(parent)
	}
}

// body reads a prim or a variant from its name on.
func (l *lexer) body(prim *Prim, depth int) {
	if !l.isString() {
		l.unexpected("a name in quotes")
	}
	start := l.start
	prim.Name = unquote(l.take())
	prim.Metadata, prim.Attributes = l.metadata(), map[string]Attribute{}
	l.expect("{")
	for !l.accept("}") && l.err == nil {
		l.statement(prim, depth+1)
	}
	prim.size = l.start - start
	chosen, selections := map[string]string{}, prim.Metadata["variants"].lexer()
	for set := ""; len(selections.token) > 0; {
		if token := unquote(selections.take()); token == "=" {
			chosen[set] = unquote(selections.take())
		} else {
			set = token
		}
	}
	for _, v := range prim.variants {
		if name, ok := chosen[v.set]; ok && name == v.body.Name {
			prim.merge(v.body)
			delete(chosen, v.set)
		}
	}
}

// merge adds the opinions of a weaker prim.
func (p *Prim) merge(weaker *Prim) {
	if p.Specifier == "over" && weaker.Specifier != "" {
		p.Specifier = weaker.Specifier
	}
	p.External = p.External || weaker.External
	if p.Type == "" {
		p.Type = weaker.Type
	}
	for name, attribute := range weaker.Attributes {
		if p.Attributes[name].text == nil {
			p.Attributes[name] = attribute
		}
	}
	for name, value := range weaker.Metadata {
		if p.Metadata[name].text == nil {
			p.Metadata[name] = value
		}
	}
	byName := p.byName()
	for _, child := range weaker.Children {
		if own := byName[child.Name]; own != nil {
			own.merge(child)
		} else {
			p.Children = append(p.Children, child)
		}
	}
}

func (p *Prim) byName() map[string]*Prim {
	children := make(map[string]*Prim, len(p.Children))
	for _, child := range p.Children {
		children[child.Name] = child
	}
	return children
}

func (l *lexer) property(prim *Prim) {
	qualifiers := []string{"custom", "uniform", "varying", "config", "add", "append", "prepend", "delete"}
	for slices.ContainsFunc(qualifiers, l.is) {
		l.next()
	}
	if !l.isWord() {
		l.unexpected("a prim or a property")
	}
	if l.next(); l.accept("[") { // past the type, or rel, or reorder
		l.expect("]")
	}
	if !l.isWord() {
		l.unexpected("the name of a property")
	}
	name, sampled := strings.CutSuffix(l.take(), ".timeSamples")
	attribute := prim.Attributes[name]
	switch {
	case !l.accept("="):
	case sampled:
		if first := l.earliest(); first.Present() {
			attribute.Value, attribute.sampled = first, true
		}
	case attribute.sampled:
		l.value()
	default:
		attribute.Value = l.value()
	}
	l.metadata()
	prim.Attributes[name] = attribute
}

// earliest reads time samples and returns the first that has a value.
func (l *lexer) earliest() (first Value) {
	l.expect("{")
	for soonest := math.Inf(1); !l.accept("}") && l.err == nil; l.accept(",") {
		time, err := strconv.ParseFloat(string(l.token), 64)
		if err != nil {
			l.unexpected("a time")
		}
		l.next()
		l.expect(":")
		if value := l.value(); time < soonest && value.Present() {
			first, soonest = value, time
		}
	}
	return first
}
