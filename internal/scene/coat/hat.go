package coat

import (
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// hat is the level of the inside of whatever is worn on the head, or 0 where there is none.
type hat struct{ surface.Dome[float32] }

// The room that is kept under a hat, in levels: over the guides for the hair that is drawn about them, and over the
// head's collider for both.
const overGuides, overHead = 0.1, 0.2

// findHat returns nil unless a prop covers the crown, as glasses or horns do not.
func (c *Coat) findHat(scalp []vec.Vec3) *hat {
	const farthest = 5 // levels, for a pointed hat or a wide brim
	b := c.body
	var skin, inside, covered surface.Dome[float32]
	for _, p := range scalp {
		*skin.At(p) = max(*skin.At(p), min(level(p), highestScalp))
	}
	worn := b.Triangles(func(v uint32) bool { return b.IsProp(v) && (!c.Jointed() || b.Share(v, b.Head.Moves) > 0.5) })
	for _, f := range c.facets(worn, farthest) {
		at := f.middle()
		// A hat that is modelled as a solid has its underside inside the head.
		if *covered.At(at) = 1; level(at) > max(*skin.At(at), 1)-0.05 && (*inside.At(at) == 0 || level(at) < *inside.At(at)) {
			*inside.At(at) = level(at)
		}
	}
	if crownShare(&covered) < 0.6 {
		return nil
	}
	return &hat{inside}
}

// squeeze returns the factor that takes a point to a gap under the hat, or 1 if it is there already.
func (h *hat) squeeze(p vec.Vec3, gap float32) float32 {
	if inside := *h.At(p); inside > 0 && level(p) > inside-gap {
		return (inside - gap) / level(p)
	}
	return 1
}

// press flattens hair under the hat and holds it there, in the standard head's space. A hat is modelled with no
// room for hair, so that may be inside the head's surface, where the hat hides both.
func (h *hat) press(groom *assets.Groom) {
	const snug, ease = 1.35, 3 // the level within which it holds hair; how fast a squeeze wears off, in 1/m
	if len(groom.Tied) == 0 {
		groom.Tied = make([]bool, len(groom.Points))
	}
	var factors []float32
	for s := range groom.Len() {
		strand := groom.Strand(s)
		factors = factors[:0]
		for _, p := range strand {
			factors = append(factors, h.squeeze(p, overGuides))
		}
		// Hair bends into a hat and out of it, and has no step there.
		for i := 1; i < len(strand); i++ {
			factors[i] = min(factors[i], factors[i-1]+ease*strand[i].Sub(strand[i-1]).Len())
		}
		for i := len(strand) - 2; i > 0; i-- {
			factors[i] = min(factors[i], factors[i+1]+ease*strand[i].Sub(strand[i+1]).Len())
		}
		tied := groom.Tied[int(groom.Ends[s])-len(strand):]
		for i, p := range strand {
			if i > 0 {
				strand[i], tied[i] = p.Mul(factors[i]), tied[i] || *h.At(p) > 0 && *h.At(p) < snug
			}
		}
	}
}
