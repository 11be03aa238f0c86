package styles

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/textfile"
	"github.com/tousle/tousle/internal/formats/tomlfile"
)

const (
	recipeVersion = 1
	maxLayers     = 16
	maxPoints     = 20_000_000 // in the groom of a recipe
)

// design is the content of a recipe. docs/styles.md describes each key. Lengths are in metres, in head space.
type design struct {
	Version  int
	About    string
	Points   int     `min:"2" max:"257"` // in each strand
	Guides   int     `min:"1" max:"1e6"`
	Segments int     `min:"2" max:"256"`
	Damping  float32 `min:"0" max:"1"`
	Drag     float32 `min:"0" max:"100"`
	Friction float32 `min:"0" max:"100"`
	Recover  float32 `min:"0" max:"1000"`  // s
	Fibres   float32 `above:"0" max:"1e9"` // real ones, which give the hair its weight

	Layers   []layer `toml:"layer"`
	Material assets.SceneMaterial
	Look     assets.SceneLook
}

// layer is some strands and the operations that shape them.
type layer struct {
	Strands int     `min:"1" max:"1e6"`
	Length  float32 `min:"0.001" max:"3"`
	Region  region
	Parting parting
	Comb    comb
	Gather  gather
	Braid   plies
	Twist   plies
	Coil    coil
	Clump   clump
	Cut     cut

	gathered, braided, twisted bool
}

// region says where the roots are. It is what all its limits leave.
type region struct {
	On      string       `enum:"scalp,face,body"`
	Width   float32      `above:"0" max:"1e4"` // about X = 0
	Y, Z    [2]float32   `min:"-1e4" max:"1e4"`
	Along   [2]float32   `min:"0" max:"1"`     // shares of a body's length, from its back end
	Outline [][2]float32 `min:"-10" max:"10"`  // a polygon seen from the front, mirrored about X = 0
	End     vec.Vec3     `min:"-10" max:"10"`  // keep within Radius of the point that is farthest this way
	Radius  float32      `above:"0" max:"10"`  //
	Facing  vec.Vec3     `min:"-10" max:"10"`  // keep the skin that faces this way
	Soft    float32      `min:"0" max:"1"`     // the width over which hair thins out at the border
	Fine    int          `min:"0" max:"20000"` // the number of fine hairs there
}

type parting struct {
	X      float32 `min:"-10" max:"10"`
	Fringe bool
	Rows   int `min:"1" max:"40"`
	Boxes  int `min:"1" max:"1000"`
}

type comb struct {
	Way    string  `enum:"drape,brush"`
	Volume float32 `min:"0" max:"0.2"` // the depth of the hair over the skin

	Flare float32 `min:"-1" max:"2"`     // how far hanging hair spreads for each metre that it falls
	Tuck  float32 `min:"-0.1" max:"0.1"` // how far the ends turn under
	Back  float32 `min:"0" max:"1"`      // how far it is swept straight back

	Towards vec.Vec3   `min:"-10" max:"10"`   // X is away from the parting
	Whorl   vec.Vec3   `min:"-10" max:"10"`   // a point that it is brushed away from
	Lean    [2]float32 `min:"-100" max:"100"` // the tangent of its angle from the normal, at the root and the tip
	Droop   float32    `min:"-100" max:"100"` // the like, downwards, at the tip
	Scatter float32    `min:"0" max:"10"`     // the like, each strand its own way, at the root
}

type gather struct {
	At       vec.Vec3 `min:"-10" max:"10"`    // the direction of the band from the centre of the skull
	Radius   float32  `min:"0.001" max:"0.1"` // of the band
	Fullness float32  `min:"0" max:"0.3"`     // what loose hair adds to that
	Arch     float32  `min:"0.001" max:"1"`   // the length of tail in which it turns down
	Wrap     float32  `min:"0.5" max:"10"`    // turns round the band
}

// plies describes a braid or a twist.
type plies struct {
	Radius float32 `min:"0.001" max:"0.1"`
	Pitch  float32 `min:"0.003" max:"10"` // the length in which the pattern repeats
	Plies  int     `min:"1" max:"4"`
	Taper  float32 `min:"0" max:"0.9"` // the share of the radius that is lost by the end
	Lumps  float32 `min:"0" max:"0.9"` // the share by which it swells and narrows
	Tuft   float32 `min:"0" max:"1"`   // the length that is left loose at the end
}

type coil struct {
	Radius   float32 `min:"0" max:"0.1"`    // of a lock's helix
	Pitch    float32 `min:"0.002" max:"10"` // the fall of a lock in one turn
	Round    float32 `min:"0" max:"1"`      // 0 is a flat wave, and 1 a helix
	Disorder float32 `min:"0" max:"1"`      // how far neighbouring locks are out of step
}

type clump struct {
	Strands   int     `min:"1" max:"1e6"` // in a lock
	Tightness float32 `min:"0" max:"1"`
	Stray     float32 `min:"0" max:"0.1"` // how far a lock wanders from where it was combed
}

type cut struct {
	Layers float32 `min:"0" max:"0.9"` // the share of the length by which hair round the face and on top is shorter
	Ragged float32 `min:"0" max:"0.9"` // the share of the length by which strands differ
	Fringe float32 `min:"-1" max:"1"`  // the height of its hem
	Tapers []taper `toml:"taper"`
}

// taper shortens hair gradually, between the roots that are level with one point and those level with another.
type taper struct {
	From, To vec.Vec3 `min:"-10" max:"10"`
	By       float32  `min:"0" max:"0.99"`
}

func defaultLayer() layer {
	anywhere := [2]float32{-1e4, 1e4}
	return layer{
		Strands: 8000, Length: 0.3,
		Region: region{On: onScalp, Width: 2e4, Y: anywhere, Z: anywhere, Radius: 0.02},
		Comb:   comb{Way: drape, Scatter: 0.5},
		Gather: gather{At: vec.Vec3{0, 0.56, -0.83}, Radius: 0.013, Fullness: 0.025, Arch: 0.034},
		Braid:  plies{Radius: 0.01, Plies: 3}, Twist: plies{Radius: 0.005, Plies: 2},
		Coil: coil{Pitch: 0.12, Round: 0.4, Disorder: 0.2}, Clump: clump{Strands: 30, Tightness: 0.4, Stray: 0.003},
		Cut: cut{Ragged: 0.1, Fringe: 0.003},
	}
}

// roped reports whether the layer is braided or twisted, and rope returns how.
func (l *layer) roped() bool { return l.braided || l.twisted }

func (l *layer) rope() *plies {
	if l.twisted {
		return &l.Twist
	}
	return &l.Braid
}

func parse(data []byte) (design, error) {
	d := design{Points: 33, Guides: 768, Segments: 16, Drag: 1, Friction: 1, Recover: 3, Fibres: 100_000, Material: assets.SceneMaterial(components.DefaultMaterial())}
	text, err := textfile.Decode(data)
	if err != nil {
		return d, fmt.Errorf("not a recipe: %w", err)
	}
	table, err := tomlfile.Parse(text)
	if err != nil {
		return d, err
	}
	// The version comes first, or a newer file would be refused for one of its new keys.
	if err := (tomlfile.Codec{}).Decode(table.Only("version"), &d); err != nil {
		return d, err
	}
	if table.Has("version") && d.Version != recipeVersion {
		return d, table.Errorf("version", "version is %d, but this release of Tousle reads version %d", d.Version, recipeVersion)
	}
	codec := tomlfile.Codec{
		Defaults: func(element any) {
			if l, ok := element.(*layer); ok {
				*l = defaultLayer()
			}
		},
		Check: func(decoded any, t tomlfile.Table) error {
			if c, ok := decoded.(interface{ check(tomlfile.Table) error }); ok {
				return c.check(t)
			}
			return nil
		},
	}
	return d, codec.Decode(table, &d)
}

// refuse returns an error at the first of some keys that the table has, if wrong is set.
func refuse(wrong bool, t tomlfile.Table, table, why string, keys ...string) error {
	for _, key := range keys {
		if wrong && t.Has(key) {
			return t.Errorf(key, "%s%s %s", table, key, why)
		}
	}
	return nil
}

func (d *design) check(t tomlfile.Table) error {
	if len(d.Layers) == 0 {
		return errors.New("a recipe needs at least one [[layer]]; `tousle style long` prints one to start from")
	}
	strands, bodies := 0, 0
	for i := range d.Layers {
		if strands += d.Layers[i].Strands + d.Layers[i].Region.Fine; d.Layers[i].Region.On == onBody {
			bodies++
		}
	}
	return cmp.Or(
		refuse(len(d.Layers) > maxLayers, t, "", fmt.Sprintf("is given %d times, and the most is %d", len(d.Layers), maxLayers), "layer"),
		refuse(strands > min(maxStrands, maxPoints/d.Points), t, "",
			fmt.Sprintf("strands add up to %d, and with %d points each the most is %d", strands, d.Points, min(maxStrands, maxPoints/d.Points)), "layer"),
		refuse(bodies > 0 && bodies < len(d.Layers), t, "", "regions must all be on the body, or all on the head", "layer"),
	)
}

func (l *layer) check(t tomlfile.Table) error {
	l.gathered, l.braided, l.twisted = t.Has("gather"), t.Has("braid"), t.Has("twist")
	const pitchPerRadius = 6
	l.rope().Pitch = cmp.Or(l.rope().Pitch, pitchPerRadius*l.rope().Radius)
	sections := l.Parting.Rows+l.Parting.Boxes > 0
	return cmp.Or(
		refuse(l.braided, t, "layer.", "cannot go with a braid: choose one", "twist"),
		refuse(l.Braid.Plies != 3, t, "layer.", "always has 3 plies", "braid"),
		refuse(!l.gathered && !sections, t, "layer.", "needs hair to work with: give gather, parting.rows or parting.boxes", "braid", "twist"),
		refuse(sections && !l.roped(), t, "layer.", "has rows or boxes, which need a braid or a twist", "parting"),
		refuse(sections, t, "layer.", "cannot go with rows or boxes", "gather"),
		refuse(l.Comb.Way == brush, t, "layer.", `cannot go with comb.way = "brush"`, "gather"),
		refuse(l.Region.On != onScalp, t, "layer.", "is for hair on the scalp", "gather"),
		refuse(l.Region.On != onScalp && l.Parting.Rows > 0, t, "layer.", "has rows, which are for hair on the scalp", "parting"),
	)
}

func (r *region) check(t tomlfile.Table) error {
	const table, order = "layer.region.", "must go from the lower value to the higher"
	return cmp.Or(
		refuse(r.Y[0] >= r.Y[1], t, table, order, "y"), refuse(r.Z[0] >= r.Z[1], t, table, order, "z"),
		refuse(r.Along[0] >= r.Along[1], t, table, order, "along"),
		refuse(r.On != onBody, t, table, `is for on = "body"`, "along"),
		refuse(len(r.Outline) < 3 || len(r.Outline) > 64, t, table, "needs from 3 to 64 corners", "outline"),
		refuse(r.End == vec.Vec3{}, t, table, "needs a direction in end", "end", "radius"),
	)
}

func (p *parting) check(t tomlfile.Table) error {
	return refuse(p.Rows > 0, t, "layer.parting.", "cannot go with rows: choose one", "boxes")
}

func (c *comb) check(t tomlfile.Table) error {
	return cmp.Or(
		refuse(c.Way == brush, t, "layer.comb.", `is for way = "drape"`, "flare", "tuck", "back"),
		refuse(c.Way == drape, t, "layer.comb.", `is for way = "brush"`, "towards", "whorl", "lean", "droop", "scatter"),
	)
}

func (g *gather) check(t tomlfile.Table) error {
	return refuse(g.At.Len() < 1e-6, t, "layer.gather.", "is no direction", "at")
}

func (p *taper) check(t tomlfile.Table) error {
	if p.To.Sub(p.From).Len() < 1e-6 {
		return t.Errorf("to", "layer.cut.taper needs two different points in from and to")
	}
	return nil
}
