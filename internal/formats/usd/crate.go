package usd

import (
	"bytes"
	"slices"
	"strings"

	"github.com/tousle/tousle/internal/formats/binfile"
)

// The minor versions of the crate format at which its layout changed.
const (
	compressedTables = 4
	arraysLoseRank   = 5
	longArraySizes   = 7
	payloadOffsets   = 8
)

// The kinds of spec that are read.
const (
	attributeSpec = 1
	primSpec      = 6
	rootSpec      = 7
	variantSpec   = 10
)

// crate is the binary form: tables that refer to each other by index, and values anywhere between them.
type crate struct {
	*binfile.Guard
	layer   *layer
	data    []byte
	version uint64 // the minor one

	tokens      []string
	stringTable binfile.Array // indices of tokens
	fieldNames  []int32       // likewise
	fieldValues []byte        // an 8-byte crateValue for each
	fieldSets   []int32       // runs of indices of fields, each ended by -1
	paths       []cratePath
}

// cratePath is the last part of a path.
type cratePath struct {
	parent int32 // -1 for the root and for the empty path
	name   string
	depth  int
	spec   *spec // of a prim or a variant
}

func parseCrate(l *layer, data []byte, guard *binfile.Guard) {
	l.Format = "usdc"
	c := &crate{Guard: guard, layer: l, data: data}
	head := c.At(data, uint64(len(CrateMark)), "the header")
	major := head.Uint(1)
	c.version = head.Uint(1)
	head.Bytes(6)
	contents := c.At(data, head.Uint(8), "the table of contents")
	if major != 0 || c.version < compressedTables {
		c.Fail("it is binary USD of version %d.%d, and only 0.%d up to 1.0 is read: export it again, or as text", major, c.version, compressedTables)
	}
	starts := map[string]uint64{}
	for n := contents.Uint(8); n > 0 && c.OK(); n-- {
		name, _, _ := bytes.Cut(contents.Bytes(16), []byte{0})
		starts[string(name)] = contents.Uint(8)
		contents.Bytes(8) // its size
	}
	section := func(name string) *binfile.Cursor {
		if starts[name] == 0 {
			c.Fail("damaged: it has no %s section", name)
		}
		return c.At(data, starts[name], "the "+name+" section")
	}
	c.readTokens(section("TOKENS"))
	r := section("STRINGS")
	c.stringTable = binfile.Array{Kind: binfile.Uint32, Width: 1, Data: r.Items(r.Uint(8), 4)}
	r = section("FIELDS")
	c.fieldNames = c.indices(r, r.Uint(8))
	if c.fieldValues = c.decompress(r.Bytes(r.Uint(8)), 8*uint64(len(c.fieldNames))); len(c.fieldValues) != 8*len(c.fieldNames) {
		c.Fail("damaged: it has fewer values than fields")
	}
	r = section("FIELDSETS")
	c.fieldSets = c.indices(r, r.Uint(8))
	c.readPaths(section("PATHS"))
	c.readSpecs(section("SPECS"))
}

// item returns an entry of one of a crate's tables.
func item[T any, I int32 | uint64](c *crate, table []T, i I, what string) (entry T) {
	if uint64(i) >= uint64(len(table)) {
		c.Fail("damaged: it names %s %d, but has only %d", what, i, len(table))
		return entry
	}
	return table[i]
}

// token returns a token. A file may use a long one many times, so each use is charged.
func (c *crate) token(i uint64) string {
	token := item(c, c.tokens, i, "token")
	if !c.Spend(1, lookupCost+len(token)) {
		return ""
	}
	return token
}

func (c *crate) string(i uint64) string {
	if i >= uint64(c.stringTable.Len()) {
		c.Fail("damaged: it names string %d, but has only %d", i, c.stringTable.Len())
		return ""
	}
	return c.token(uint64(c.stringTable.At(int(i), 0)))
}

func (c *crate) readTokens(r *binfile.Cursor) {
	count, size := r.Uint(8), r.Uint(8)
	text := string(c.decompress(r.Bytes(r.Uint(8)), size))
	if found := strings.Count(text, "\x00"); uint64(found) != count {
		c.Fail("damaged: it claims %d tokens, but has %d", count, found)
	} else if c.Spend(found, lookupCost) {
		c.tokens = strings.Split(text, "\x00")[:found]
	}
}

// readPaths reads the tree of paths, which is listed depth first. An entry's jump says what follows it.
func (c *crate) readPaths(r *binfile.Cursor) {
	const siblingOnly, childOnly = 0, -1 // -2 is a leaf, and above 0 there is a child, and a sibling so far on
	const unreached = -2
	total, listed := r.Uint(8), r.Uint(8)
	places, names, jumps := c.indices(r, listed), c.indices(r, listed), c.indices(r, listed)
	if listed == 0 || !c.Spend(int(total), nodeCost) {
		return
	}
	c.paths = slices.Repeat([]cratePath{{parent: -1}}, int(total))
	parents := slices.Repeat([]int32{unreached}, len(places))
	parents[0] = -1
	reach := func(entry int64, parent int32) {
		if entry >= int64(len(parents)) || parents[entry] != unreached {
			c.Fail("damaged: its paths do not form a tree")
		} else {
			parents[entry] = parent
		}
	}
	for i, place := range places {
		if parents[i] == unreached || item(c, c.paths, place, "path").depth > 0 || i > 0 && parents[i] < 0 {
			c.Fail("damaged: its paths do not form a tree")
		}
		if !c.OK() {
			return
		}
		p := cratePath{parent: parents[i], depth: 1}
		if i > 0 { // the name of a property has a minus
			p.name, p.depth = c.token(uint64(max(names[i], -names[i]))), c.paths[p.parent].depth+1
		}
		if c.paths[place] = p; p.depth > 2*maxDepth {
			c.Fail("prims are nested more than %d deep", maxDepth)
		}
		if jumps[i] > 0 || jumps[i] == childOnly {
			reach(int64(i)+1, place)
		}
		if jumps[i] >= siblingOnly {
			reach(int64(i)+int64(max(jumps[i], 1)), parents[i])
		}
	}
}

// path returns the text of a path.
func (c *crate) path(i uint64) string {
	var names []string
	for p := item(c, c.paths, i, "path"); p.parent >= 0 && c.Spend(1, lookupCost+len(p.name)); p = c.paths[p.parent] {
		names = append(names, p.name)
	}
	if len(names) == 0 {
		return ""
	}
	slices.Reverse(names)
	return "/" + strings.Join(names, "/")
}

func (c *crate) readSpecs(r *binfile.Cursor) {
	count := r.Uint(8)
	places, fieldSets, kinds := c.indices(r, count), c.indices(r, count), c.indices(r, count)
	if !c.Spend(len(places), nodeCost) {
		return
	}
	// Specs come in any order, so all prims are made before any is linked to its parent.
	for i, place := range places {
		if item(c, c.paths, place, "path"); !c.OK() {
			return
		}
		switch kinds[i] {
		case rootSpec:
			c.paths[place].spec = c.layer.root
		case primSpec, variantSpec:
			c.paths[place].spec = &spec{}
		}
	}
	for i, place := range places {
		p := c.paths[place]
		if kinds[i] == rootSpec {
			c.fields(fieldSets[i], c.layerField)
		}
		if p.parent < 0 || c.paths[p.parent].spec == nil {
			continue
		}
		parent := c.paths[p.parent].spec
		switch kinds[i] {
		case attributeSpec:
			set(&parent.attributes, p.name, c.attribute(fieldSets[i]))
			continue
		case primSpec:
			set(&parent.children, p.name, p.spec)
		case variantSpec:
			variantSet, name, _ := strings.Cut(strings.Trim(p.name, "{}"), "=")
			set(&parent.variants, variant{variantSet, name}, p.spec)
		default:
			continue
		}
		c.fields(fieldSets[i], func(name string, v crateValue) { c.primField(p.spec, name, v) })
		p.spec.sortEdits()
	}
}

// fields visits the fields of the set that starts at an index.
func (c *crate) fields(at int32, visit func(name string, v crateValue)) {
	for ; item(c, c.fieldSets, at, "field set") != -1 && c.OK(); at++ {
		field := c.fieldSets[at]
		if name := c.token(uint64(item(c, c.fieldNames, field, "field"))); c.OK() {
			visit(name, c.value(c.At(c.fieldValues, 8*uint64(field), "a field")))
		}
	}
}

func (c *crate) layerField(name string, v crateValue) {
	switch h := &c.layer.Header; name {
	case "metersPerUnit":
		h.MetersPerUnit = v.numberText()
	case "upAxis":
		h.UpAxis = first(v.strings())
	case "documentation":
		h.Doc = first(v.strings())
	case "defaultPrim":
		h.defaultPrim = first(v.strings())
	case "customLayerData":
		if v.kind() == dictionaryType {
			h.Creator = first(c.dictionary(v.cursor())["creator"].strings())
		}
	case "subLayers":
		for _, file := range v.strings() {
			h.subLayers = append(h.subLayers, c.layer.locate(file))
		}
	case "primChildren":
		c.layer.root.order = v.strings()
	}
}

var crateArcs = map[string]arcKind{
	"inheritPaths": inherits, "variantSetNames": variantSets, "references": references, "payload": payload, "specializes": specializes,
}

func (c *crate) primField(s *spec, name string, v crateValue) {
	switch name {
	case "specifier":
		s.specifier = item(c, []string{"def", "over", "class"}, v.payload(), "specifier")
	case "typeName":
		s.typeName = first(v.strings())
		c.layer.types[s.typeName] = true
	case "primChildren":
		s.order = v.strings()
	case "active":
		s.active = new(v.payload() != 0)
	case "instanceable":
		s.instanceable = new(v.payload() != 0)
	case "clips":
		s.hasClips = true
	case "variantSelection":
		s.selections = v.selections()
	case "variantSetChildren":
		for _, name := range v.strings() {
			s.variantSets = append(s.variantSets, target{path: name})
		}
	}
	if kind, ok := crateArcs[name]; ok {
		s.edits = append(s.edits, v.edits(kind)...)
	}
}

func (c *crate) attribute(fieldSet int32) (a Attribute) {
	c.fields(fieldSet, func(name string, v crateValue) {
		switch {
		case name == "interpolation":
			a.Interpolation = first(v.strings())
		case name == "default" && !a.sampled:
			a.value = v.orBlocked()
		case name == "timeSamples":
			if earliest := v.earliest(); earliest != nil {
				a.value, a.sampled = earliest, true
			}
		}
	})
	return a
}
