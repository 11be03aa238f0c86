// Package usd reads a USD file in text, in binary (a crate) or as a .usdz package, and composes its prims.
//
// Each form is parsed into a layer of specs, which are one layer's opinions about a prim. Composition merges specs
// into prims, as OpenUSD does. Values are decoded only when they are asked for, at their first time sample.
package usd

import (
	"bytes"
	"path"

	"github.com/tousle/tousle/internal/formats/binfile"
)

// The first bytes of the binary forms.
const (
	CrateMark   = "PXR-USDC"
	PackageMark = "PK\x03\x04"
)

const maxDepth = 200 // levels of prims in a layer, and of arcs that lead to further arcs

// Stage is a composed file.
type Stage struct {
	Header
	Root *Prim

	Types      map[string]bool // of the prims in the layers, whether or not they are shown
	External   int             // arcs and clips that lead to a file outside this one, which is not opened
	Unresolved int             // references and payloads that name no prim
}

// Header is the metadata of a layer, as text. What it does not give is empty.
type Header struct {
	Format                string // usda, usdc or usdz
	MetersPerUnit, UpAxis string
	Doc, Creator          string
	defaultPrim           string
	subLayers             []string
}

// Prim is a prim that is defined, active and no class.
type Prim struct {
	Name, Type string
	Children   []*Prim
	specs      []*spec // the strongest first
	guard      *binfile.Guard
}

// Attribute returns the strongest opinion about an attribute.
func (p *Prim) Attribute(name string) (a Attribute) {
	p.guard.Spend(len(p.specs), lookupCost)
	for _, s := range p.specs {
		own := s.attributes[name]
		if a.value == nil {
			a.value = own.value
		}
		if a.Interpolation == "" {
			a.Interpolation = own.Interpolation
		}
	}
	return a
}

// Attribute is a property's value: its earliest time sample if it has any, and otherwise its default.
type Attribute struct {
	Interpolation string
	value         value // nil if there is no opinion
	sampled       bool
}

// value is a value that is still in the form of its file.
type value interface {
	strings() []string
	array() (binfile.Array, error)
}

// blocked is None: an opinion that there is no value, which hides weaker ones.
type blocked struct{ value }

// Present reports whether there is a value.
func (a Attribute) Present() bool { return a.value != nil && a.value != blocked{} }

// Strings returns the strings or tokens of the value.
func (a Attribute) Strings() []string {
	if !a.Present() {
		return nil
	}
	return a.value.strings()
}

// Text returns a string or a token, or "".
func (a Attribute) Text() string { return first(a.Strings()) }

func first(texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return texts[0]
}

// Array returns the numbers of a scalar, a tuple, a matrix or an array. A quaternion's real part is first.
func (a Attribute) Array() (binfile.Array, error) {
	if !a.Present() {
		return binfile.Array{}, nil
	}
	return a.value.array()
}

// layer is a parsed file.
type layer struct {
	Header
	root  *spec
	dir   string // within its package
	types map[string]bool
}

// locate returns the name in the package of a file that the layer refers to.
func (l *layer) locate(asset string) string {
	if asset == "" {
		return ""
	}
	return path.Join(l.dir, asset)
}

// spec is a layer's opinions about a prim, or about a prim within one variant.
type spec struct {
	specifier, typeName string
	active              *bool
	instanceable        *bool
	hasClips            bool // its values come from other files
	edits               []edit
	selections          map[string]string // a variant for each set
	variants            map[variant]*spec
	variantSets         []target // in the order in which they are defined
	attributes          map[string]Attribute
	children            map[string]*spec
	order               []string // of the children
}

type variant struct{ set, name string }

// set is m[key] = value for a map that may be nil. Most of the maps of most specs stay so.
func set[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// Open parses and composes a file in any of the three forms. The guard also watches over later reads of values.
func Open(data []byte, guard *binfile.Guard) (*Stage, error) {
	c := composer{guard: guard, stage: &Stage{Types: map[string]bool{}}}
	if bytes.HasPrefix(data, []byte(PackageMark)) {
		root := c.unpack(data)
		if guard.OK() {
			c.compose(root)
			c.stage.Format = "usdz"
		}
	} else if root, err := c.parse(data, "."); err != nil {
		return nil, err
	} else {
		c.compose(root)
	}
	return c.stage, guard.Err()
}

func (c *composer) parse(data []byte, dir string) (*layer, error) {
	l := &layer{root: &spec{}, dir: dir, types: c.stage.Types}
	if bytes.HasPrefix(data, []byte(CrateMark)) {
		parseCrate(l, data, c.guard)
		return l, c.guard.Err()
	}
	return l, parseText(l, data, c.guard)
}
