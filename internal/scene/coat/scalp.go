package coat

import (
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/surface"
)

// facet is a small triangle in the standard head's space.
type facet [3]vec.Vec3

func (f facet) middle() vec.Vec3 { return f[0].Add(f[1]).Add(f[2]).Mul(1.0 / 3) }

// level returns how far out a point in the standard head's space is: 1 on the skull.
func level(p vec.Vec3) float32 { return over(p, standardRadii()).Len() }

// facets returns the part of some triangles that is within a level. It is cut up finely enough to follow the warp,
// and to fill each cell of a dome.
func (c *Coat) facets(indices []uint32, within float32) (all []facet) {
	const edge, deepest, most = 0.008, 24, 400_000 // m; halvings; facets, against a mesh that lies on itself
	w, toHead := c.warp(), c.Space.Inv()
	var split func(a, b, c vec.Vec3, depth int)
	split = func(a, b, c vec.Vec3, depth int) {
		for range 2 { // the longest edge first
			if ab := b.Sub(a).Len(); ab < c.Sub(b).Len() || ab < a.Sub(c).Len() {
				a, b, c = b, c, a
			}
		}
		size, at := b.Sub(a).Len(), w.toStandard(a)
		switch {
		case level(at) > within+size/(standardRadii()[0]*min(w.stretch[0], w.stretch[1], w.stretch[2])):
		case size > edge*max(level(at), 1) && depth < deepest && len(all) < most:
			split(a, a.Lerp(b, 0.5), c, depth+1)
			split(a.Lerp(b, 0.5), b, c, depth+1)
		default:
			if f := (facet{at, w.toStandard(b), w.toStandard(c)}); level(f.middle()) < within {
				all = append(all, f)
			}
		}
	}
	p := c.body.Model.Positions
	for t := range slices.Chunk(indices, 3) {
		split(toHead.Point(p[t[0]]), toHead.Point(p[t[1]]), toHead.Point(p[t[2]]), 0)
	}
	return all
}

// The levels between which a head's surface is scalp. Ears, horns and buns stick out farther, and so may a chin.
const lowestScalp, highestScalp, highestFace = 0.6, 1.3, 1.7

// faceDepth is how far before the centre of the skull a beard grows, in metres.
const faceDepth = 0.03

// scalp returns the outer surface of the head, as a mesh in the standard head's space. It is empty if that would
// leave much of the crown bare, as where a hat is part of the head.
func (c *Coat) scalp() (positions []vec.Vec3, indices []uint32) {
	const buried = 0.1 // levels under the outermost surface
	hem := c.hem()
	facets := slices.DeleteFunc(c.facets(c.headTriangles(), highestFace), func(f facet) bool {
		at := f.middle()
		return level(at) < lowestScalp || level(at) > highestScalp && (at[1] > 0 || at[2] < 0) || at[1] < hem && at[2] < faceDepth
	})
	var outermost surface.Dome[float32]
	for _, f := range facets {
		at := outermost.At(f.middle())
		*at = max(*at, level(f.middle()))
	}
	if crownShare(&outermost) < 0.6 {
		return nil, nil
	}
	for _, f := range facets {
		if at := f.middle(); at[1] < 0 || level(at) > *outermost.At(at)-buried {
			first := uint32(len(positions))
			positions, indices = append(positions, f[:]...), append(indices, first, first+1, first+2)
		}
	}
	return positions, indices
}

// crownShare returns the share of the directions within about 50° of straight up that have a value.
func crownShare(d *surface.Dome[float32]) float32 {
	const side = 9
	count := 0
	for i := range side * side {
		if *d.At(vec.Vec3{float32(i%side - side/2), side / 2, float32(i/side - side/2)}) > 0 {
			count++
		}
	}
	return float32(count) / (side * side)
}
