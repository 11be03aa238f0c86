// Package styles grows hairstyles, so that a game has hair without a groom file.
//
//   - Grow one: [Grow], with a name from [Names]. Change its length, curl or density with [Options].
//   - Write your own, as a TOML recipe: [Load], [LoadFS] or [Read] it, then [Recipe.Grow]. docs/styles.md has the keys.
//   - Grow it on a mesh of your own: [Options.Positions].
//   - Give it a body to rest on: [Bust]. Find where hair belongs: [OnScalp].
//
// Everything is in head space: metres, with the origin at the centre of the skull, Y up and the face towards +Z.
// The standard skull is an ellipsoid of radii 0.080, 0.095 and 0.095 m.
package styles

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

const (
	maxStrands           = 1_000_000
	minLength, maxLength = 0.001, 3 // m
)

// Options change a style. The zero value is the style as it was designed, on the standard head.
type Options struct {
	Length  float32 // m, roughly that of the longest strands, from 0.001 to 3; 0 is the style's own
	Curl    float32 // added to the style's own: -1 irons it straight, and 1, the most, is much curlier
	Strands int     // in the groom, guides and followers together, up to 1,000,000; 0 is the style's own, and its fine hairs
	Seed    uint64  // the same options and seed give the same groom

	// Positions and Indices are a triangle mesh to grow on in place of the standard skull: in metres, and
	// counter-clockwise from outside. Fur, a mane and a tail take it for a whole body: see [Recipe.OnBody]. The
	// other styles take it for a head in head space, of about the standard size.
	Positions []vec.Vec3
	Indices   []uint32
	// Colliders are what the hair is draped over. If nil they are [Bust], except that a whole body has none.
	Colliders []components.Solid
}

// Grow returns a dense groom, with the hints that suit it. The style is one of [Names], or a recipe file whose name
// ends in .toml. The options may be nil.
func Grow(style string, options *Options) (*assets.Groom, error) {
	r, err := Load(style)
	if err != nil {
		return nil, err
	}
	return r.Grow(options)
}

// Grow returns a dense groom, with the hints that suit it. The options may be nil.
func (r *Recipe) Grow(options *Options) (*assets.Groom, error) {
	if r == nil || len(r.design.Layers) == 0 {
		return nil, errors.New("styles: the recipe is empty: get one from Load, LoadFS or Read")
	}
	o := cmp.Or(options, &Options{})
	if err := o.check(); err != nil {
		return nil, fault(r.name, err)
	}
	groom, err := r.design.grow(o)
	if err != nil {
		return nil, fault(r.name, err)
	}
	return groom, nil
}

func (o *Options) check() error {
	switch {
	case o.Length != 0 && !(o.Length >= minLength && o.Length <= maxLength):
		return fmt.Errorf("length %g is not between %g and %d m", o.Length, minLength, maxLength)
	case !(o.Curl >= -1 && o.Curl <= 1):
		return fmt.Errorf("curl %g is not between -1 and 1", o.Curl)
	case o.Strands < 0 || o.Strands > maxStrands:
		return fmt.Errorf("strand count %d is not between 1 and %d", o.Strands, maxStrands)
	}
	for i := range o.Colliders {
		c := &o.Colliders[i]
		if c.Shape.Kind == components.FieldShape && c.Shape.Field == nil {
			return fmt.Errorf("collider %d is a field shape with no field", i)
		}
		if d, n := c.Distance(vec.Vec3{0.1, 0.2, 0.3}); d*0 != 0 || !n.Finite() {
			return fmt.Errorf("collider %d has no size, or a value that is not finite", i)
		}
	}
	return nil
}
