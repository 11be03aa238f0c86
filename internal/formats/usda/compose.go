package usda

import (
	"errors"
	"maps"
	"strings"
)

// composer follows the arcs that stay within a layer, which is how a flattened stage keeps its instances.
type composer struct {
	layer  *Prim
	named  map[*Prim]map[string]*Prim // children by name
	arcs   map[*Prim][]*Prim          // the strongest first
	budget int                        // bytes of prims that may still be copied
}

// compose returns the layer with each prim merged with those that it refers to.
func compose(layer *Prim, size int) (*Prim, error) {
	c := composer{layer: layer, named: map[*Prim]map[string]*Prim{}, arcs: map[*Prim][]*Prim{}, budget: 1<<20 + 100*size}
	if c.link(layer); len(c.arcs) == 0 {
		return layer, nil
	}
	return c.expand(layer, 0)
}

// link finds the targets of the arcs of a prim and of those below it.
func (c *composer) link(prim *Prim) {
	for _, arc := range []string{"subLayers", "inherits", "references", "payload", "specializes"} {
		afterFile := false
		for l := prim.Metadata[arc].lexer(); len(l.token) > 0; l.next() {
			switch {
			case l.token[0] == '@':
				prim.External = true
			case l.token[0] == '<' && !afterFile:
				// A class that is inherited need not exist.
				if target := c.find(string(l.token)); target != nil {
					if c.arcs[prim] = append(c.arcs[prim], target); target.Specifier == "over" {
						target.Specifier = "class" // a prototype, which shows only where it is referred to
					}
				}
			}
			afterFile = l.token[0] == '@'
		}
	}
	for _, child := range prim.Children {
		c.link(child)
	}
}

// find returns the prim at a path such as </a/b>, or nil.
func (c *composer) find(path string) *Prim {
	prim := c.layer
	for name := range strings.SplitSeq(strings.Trim(path, "</>"), "/") {
		if c.named[prim] == nil {
			c.named[prim] = prim.byName()
		}
		if prim = c.named[prim][name]; prim == nil {
			return nil
		}
	}
	return prim
}

// expand returns a composed copy of a prim.
func (c *composer) expand(prim *Prim, depth int) (*Prim, error) {
	if depth > 2*deepest || c.budget < 0 {
		return nil, errors.New("its prims refer to each other in a circle, or to over 100 times what the file holds")
	}
	out := *prim
	out.Metadata, out.Attributes, out.Children = maps.Clone(prim.Metadata), maps.Clone(prim.Attributes), nil
	for _, child := range prim.Children {
		child, err := c.expand(child, depth+1)
		if err != nil {
			return nil, err
		}
		out.Children = append(out.Children, child)
	}
	for _, target := range c.arcs[prim] {
		c.budget -= target.size + len(out.Children)
		weaker, err := c.expand(target, depth+1)
		if err != nil {
			return nil, err
		}
		out.merge(weaker)
	}
	return &out, nil
}
