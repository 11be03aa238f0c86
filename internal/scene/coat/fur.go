package coat

import (
	"cmp"
	"math"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

const (
	furStrands = 40_000
	furFibres  = 120_000
	furGuides  = 3072
	furLength  = 0.04 // m in body space, on the trunk
)

// bodySpace returns a head space for hair all over: centred on the body, and scaled to give it a square metre of skin.
func (c *Coat) bodySpace() vec.Mat4 {
	return moving(c.body.Min.Lerp(c.body.Max, 0.5)).Mul4(scaling(float32(math.Sqrt(surface.Area(c.body.Model.Positions, c.Skin())))))
}

// growOnBody grows styles that take the whole body for their skin.
func (c *Coat) growOnBody(recipes []*styles.Recipe, o Options) error {
	c.Space, c.Bone, c.OnMesh = c.bodySpace(), c.body.Trunk(), c.Jointed()
	if c.Pelt = c.Style == "fur"; !c.Pelt {
		if err := c.fitSolids(c.body.Max.Sub(c.body.Min).Len()); err != nil {
			return err
		}
	}
	positions, skin := Transformed(c.body.Model.Positions, c.Space.Inv()), c.Skin()
	for i, recipe := range recipes {
		options := styles.Options{Seed: o.Seed, Strands: o.Strands, Positions: positions, Indices: skin}
		if i == 0 {
			options.Length = o.Length / c.Space.Scale()
		}
		fur := recipe.Name() == "fur"
		if fur {
			options.Length, options.Strands = cmp.Or(options.Length, furLength), cmp.Or(o.Strands, furStrands)
		} else {
			options.Colliders = c.solidsAtRest()
		}
		groom, err := recipe.Grow(&options)
		if err != nil {
			return err
		}
		if c.Grooms = append(c.Grooms, groom); fur {
			c.trimFur(groom, positions, skin)
		}
	}
	c.note("%s on the body", c.Style)
	return nil
}

// trimFur gives fur the colours of the skin under it, and an animal's lengths.
func (c *Coat) trimFur(groom *assets.Groom, positions []vec.Vec3, skin []uint32) {
	const spareSamples = 20_000 // so that each root of a thin coat has one near it
	m := c.body.Model
	finder, lengths := surface.NewFinder(surface.Spread(positions, skin, 2*groom.Len()+spareSamples), 0.01), c.furLengths()
	if len(m.Colors) > 0 {
		groom.Colors = make([]vec.Vec3, 0, len(groom.Points))
	}
	for i := range groom.Len() {
		strand, share, color := groom.Strand(i), float32(1), vec.Vec3{0.5, 0.5, 0.5}
		if s := finder.Nearest(strand[0]); s != nil {
			share = s.Shares[0]*lengths[s.Corners[0]] + s.Shares[1]*lengths[s.Corners[1]] + s.Shares[2]*lengths[s.Corners[2]]
			if len(m.Colors) > 0 {
				color = s.Mix(m.Colors)
			}
		}
		for k := range strand {
			if strand[k] = strand[0].Lerp(strand[k], share); len(m.Colors) > 0 {
				groom.Colors = append(groom.Colors, color)
			}
		}
	}
	groom.Hints.Guides, groom.Hints.Fibres = min(furGuides, groom.Len()), 600_000
	groom.Hints.Material.Radius = 40e-6 // stiff guard hairs: fur has no colliders, and must not swing into the skin
	look := &groom.Hints.Look
	look.Fibres, look.Width, look.Shine, look.Clump, look.Frizz, look.TipFade = furFibres, 0.0005, 0.4, 0.05, 0.0002, 0.3
}

// furLengths returns, for each vertex, the length of fur over that on the trunk. As on an animal, it is short on the
// face and the feet, and long on the tail.
func (c *Coat) furLengths() []float32 {
	m := c.body.Model
	const onFeet, onTail, onFace = 0.4, 1.7, 0.32
	tail := make([]bool, len(m.Bones))
	for i, bone := range m.Bones {
		tail[i] = strings.Contains(strings.ToLower(bone.Name), "tail")
	}
	lengths, radius := make([]float32, len(m.Positions)), c.body.Head.Radius()
	for i, p := range m.Positions {
		lengths[i] = onFeet + (1-onFeet)*ramp(0.1, 0.5, p[1]/c.body.Max[1])
		if len(m.Influences) > 0 {
			lengths[i] += (onTail - lengths[i]) * c.body.Share(uint32(i), tail)
		}
		if from := p.Sub(c.body.Head.Center); len(m.Influences) > 0 || from.Len() < 2.5*radius {
			lengths[i] *= 1 - c.body.Share(uint32(i), c.body.Head.Moves)*(1-onFace)*ramp(-1.5, 0.5, from[2]/radius)
		}
	}
	return lengths
}

// ramp goes from 0 to 1 as x goes from one value to another.
func ramp(from, to, x float32) float32 { return f32.Clamp((x-from)/(to-from), 0, 1) }
