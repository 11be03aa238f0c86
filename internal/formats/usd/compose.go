package usd

import (
	"archive/zip"
	"cmp"
	"slices"
	"strings"

	"github.com/tousle/tousle/internal/formats/binfile"
)

// What the guard is charged, in bytes: about the memory of each, or what could be copied in the time that it takes.
const (
	lookupCost = 16
	nodeCost   = 128
	primCost   = 256
)

const circle = "its prims or layers refer to each other in a circle, or are nested more than %d deep"

// composer merges the specs of layers into prims.
type composer struct {
	guard  *binfile.Guard
	stage  *Stage
	files  map[string]*zip.File // of a package
	layers map[string]*layer
	stacks map[*layer]*stack
}

// stack is a layer with its sublayers.
type stack struct {
	roots       []*spec // the strongest first
	defaultPrim string
}

// node is one source of a prim's opinions: the specs at one path of a stack, and the sources that those bring in.
// The tree of nodes is what OpenUSD calls a prim index.
type node struct {
	stack   *stack
	specs   []*spec  // the strongest first
	arcs    []*node  // likewise
	kind    arcKind  // of the arc that leads here
	direct  bool     // that arc is the prim's own, not an ancestor's
	place   int      // of a direct arc in its list
	pending []target // variant sets; those that have been applied are zero
}

func (c *composer) compose(root *layer) {
	s := c.stack(root)
	c.stage.Header = root.Header
	c.stage.Root = &Prim{guard: c.guard}
	c.stage.Root.Children = c.children(&node{stack: s, specs: s.roots}, false, 0)
}

func (c *composer) stack(root *layer) *stack {
	if c.stacks[root] == nil {
		set(&c.stacks, root, &stack{defaultPrim: root.defaultPrim})
		c.addLayer(c.stacks[root], root, 0)
	}
	return c.stacks[root]
}

func (c *composer) addLayer(s *stack, l *layer, depth int) {
	if depth > maxDepth {
		c.guard.Fail(circle, maxDepth)
	}
	s.roots = append(s.roots, l.root)
	for _, name := range l.subLayers {
		if !c.guard.Spend(1, primCost+len(name)) {
			return
		}
		if sub := c.layer(name); sub != nil {
			c.addLayer(s, sub, depth+1)
		} else {
			c.stage.External++
		}
	}
}

// children returns the prims below a node that are shown. Those of an instance take opinions only through its arcs.
func (c *composer) children(parent *node, instance bool, depth int) (prims []*Prim) {
	if depth > 2*maxDepth { // a prim that is referred to brings its own levels
		c.guard.Fail(circle, maxDepth)
	}
	seen := map[string]bool{}
	for _, n := range slices.Backward(c.byStrength(parent)) {
		for _, s := range slices.Backward(n.specs) {
			for _, name := range s.order {
				if !c.guard.Spend(1, lookupCost+len(name)) {
					return nil
				}
				if seen[name] {
					continue
				}
				seen[name] = true
				if prim := c.prim(c.child(parent, name, instance), name, depth); prim != nil {
					prims = append(prims, prim)
				}
			}
		}
	}
	return prims
}

// prim returns the prim of a node that has only its ancestors' arcs, or nil if it is not shown.
func (c *composer) prim(root *node, name string, depth int) *Prim {
	if root == nil || !c.guard.Spend(1, primCost) {
		return nil
	}
	c.addArcs(root, 0)
	c.addVariants(root, 0)
	prim := &Prim{Name: name, guard: c.guard}
	var active, instanceable *bool
	for _, n := range c.byStrength(root) {
		prim.specs = append(prim.specs, n.specs...)
	}
	for _, s := range prim.specs {
		prim.Type, active, instanceable = cmp.Or(prim.Type, s.typeName), cmp.Or(active, s.active), cmp.Or(instanceable, s.instanceable)
	}
	if root.specifier(false) != "def" || active != nil && !*active {
		return nil
	}
	if slices.ContainsFunc(prim.specs, func(s *spec) bool { return s.hasClips }) {
		c.stage.External++
	}
	prim.Children = c.children(root, instanceable != nil && *instanceable && root.hasDirectArc(), depth+1)
	return prim
}

// specifier returns the strongest specifier that is not "over", or "". A class that is inherited does not count.
func (n *node) specifier(inherited bool) string {
	for _, s := range n.specs {
		if s.specifier == "def" || s.specifier == "class" && !inherited {
			return s.specifier
		}
	}
	for _, arc := range n.arcs {
		if found := arc.specifier(inherited || arc.kind == inherits && arc.direct); found != "" {
			return found
		}
	}
	return ""
}

func (n *node) hasDirectArc() bool {
	return slices.ContainsFunc(n.arcs, func(arc *node) bool { return arc.direct || arc.hasDirectArc() })
}

// child returns the tree of a node's child, with the arcs of its ancestors, or nil if no spec has that child.
// If onlyDirect is set, it leaves out the specs that are not reached through a direct arc.
func (c *composer) child(parent *node, name string, onlyDirect bool) *node {
	if !c.guard.Spend(1+len(parent.specs), lookupCost+len(name)) {
		return nil
	}
	var specs []*spec
	for _, s := range parent.specs {
		if own := s.children[name]; own != nil && !onlyDirect {
			specs = append(specs, own)
		}
	}
	var arcs []*node
	for _, arc := range parent.arcs {
		if below := c.child(arc, name, onlyDirect && !arc.direct); below != nil {
			arcs = append(arcs, below)
		}
	}
	if len(specs)+len(arcs) == 0 || !c.guard.Spend(1, nodeCost) {
		return nil
	}
	return &node{stack: parent.stack, specs: specs, arcs: arcs, kind: parent.kind}
}

// addArcs adds the arcs that the specs of a tree have, other than variants, and the arcs that those lead to.
func (c *composer) addArcs(n *node, depth int) {
	if depth > maxDepth {
		c.guard.Fail(circle, maxDepth)
	}
	if !c.guard.OK() {
		return
	}
	for _, arc := range n.arcs {
		c.addArcs(arc, depth)
	}
	for _, kind := range []arcKind{inherits, references, payload, specializes} {
		for place, t := range c.targets(n.specs, kind) {
			if arc := c.follow(n.stack, kind, t, depth+1); arc != nil {
				arc.kind, arc.direct, arc.place = kind, true, place
				n.arcs = append(n.arcs, arc)
			}
		}
	}
	n.sortArcs()
	n.pending = c.targets(n.specs, variantSets)
}

// sortArcs puts the strongest first: by kind, then a prim's own before its ancestors', then as listed.
func (n *node) sortArcs() {
	slices.SortStableFunc(n.arcs, func(a, b *node) int {
		switch {
		case a.kind != b.kind || a.direct == b.direct:
			return cmp.Or(cmp.Compare(a.kind, b.kind), a.place-b.place)
		case a.direct:
			return -1
		}
		return 1
	})
}

// follow returns the tree of an arc's target. Its variants are left open, for the prim that refers to it to select.
func (c *composer) follow(s *stack, kind arcKind, t target, depth int) *node {
	if t.file != "" {
		l := c.layer(t.file)
		if l == nil {
			c.stage.External++
			return nil
		}
		s = c.stack(l)
	}
	n := &node{stack: s, specs: s.roots}
	for name := range strings.SplitSeq(strings.Trim(cmp.Or(t.path, s.defaultPrim), "/"), "/") {
		c.addVariants(n, depth)
		if n = c.child(n, name, false); n == nil {
			if kind == references || kind == payload { // a class need not exist
				c.stage.Unresolved++
			}
			return nil
		}
		c.addArcs(n, depth)
	}
	return n
}

// addVariants applies each variant set that has a selection. A variant may bring further sets and selections.
func (c *composer) addVariants(root *node, depth int) {
	for again := true; again && c.guard.OK(); {
		nodes := c.byStrength(root)
		again = slices.ContainsFunc(nodes, func(n *node) bool { return c.addVariant(n, nodes, depth) })
	}
}

// addVariant applies the first of a node's variant sets that any of the nodes selects from, if there is one.
func (c *composer) addVariant(n *node, nodes []*node, depth int) bool {
	for place, t := range n.pending {
		name, selected := c.selection(nodes, t.path)
		if !selected {
			continue
		}
		n.pending[place] = target{}
		arc := &node{stack: n.stack, kind: variantSets, direct: true, place: place}
		for _, s := range n.specs {
			if body := s.variants[variant{t.path, name}]; c.guard.Spend(1, nodeCost+len(name)) && body != nil {
				arc.specs = append(arc.specs, body)
			}
		}
		if len(arc.specs) > 0 {
			c.addArcs(arc, depth+1)
			n.arcs = append(n.arcs, arc)
			n.sortArcs()
		}
		return true
	}
	return false
}

// selection returns the strongest choice of a variant from a set.
func (c *composer) selection(nodes []*node, set string) (string, bool) {
	for _, n := range nodes {
		if !c.guard.Spend(1+len(n.specs), lookupCost+len(set)) || set == "" {
			break
		}
		for _, s := range n.specs {
			if name, ok := s.selections[set]; ok {
				return name, true
			}
		}
	}
	return "", false
}

// byStrength lists the nodes of a tree, the strongest first. What is specialized is weaker than all the rest,
// however deep in the tree it is.
func (c *composer) byStrength(root *node) (nodes []*node) {
	queue := []*node{root}
	var visit func(n *node)
	visit = func(n *node) {
		nodes = append(nodes, n)
		c.guard.Spend(1+len(n.specs), lookupCost)
		for _, arc := range n.arcs {
			if arc.kind == specializes {
				queue = append(queue, arc)
			} else {
				visit(arc)
			}
		}
	}
	for i := 0; i < len(queue); i++ {
		visit(queue[i])
	}
	return nodes
}
