package wisps

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	packing   = 0.25    // the share of a wisp's cross-section that is fibre
	mostCells = 1 << 17 // in the index; hair that spreads further gets larger cells
	farthest  = 1e6     // m from the head, beyond which a segment is taken to be wrong
	cellReach = 2       // two capsules that touch are at most this many cells apart
)

// A capsule is the swept spheres of one segment.
type capsule struct {
	middle, half vec64.Vec // half goes from the middle to the segment's end
	inner, outer float64   // m
	row, strand  int32
	cell         int32
}

// A ball bounds a capsule. The search reads many more of these, so they lie apart.
type ball struct{ x, y, z, radius float32 }

// An index holds the capsules of a head of hair, sorted by the cell of a regular grid that their middles are in.
type index struct {
	unsorted, capsules []capsule
	balls              []ball
	starts             []int32 // for each cell, its first capsule; then their number
	y, z               int     // strides
}

func (x *index) build(head *components.Head, wisp components.Wisp, swell float64) {
	lo, hi, reach := x.collect(head, wisp, swell)
	n := len(x.unsorted)
	x.capsules, x.balls = slices.Grow(x.capsules[:0], n)[:n], slices.Grow(x.balls[:0], n)[:n]
	if n == 0 {
		return
	}
	// Empty cells on each side spare the search its tests for the edge.
	const margin = 2*cellReach + 1
	span, scale := hi.Sub(lo), cellReach/max(2*reach, 1e-9)
	for (span.X*scale+margin)*(span.Y*scale+margin)*(span.Z*scale+margin) > float64(min(mostCells, 16*n+1024)) {
		scale *= 0.8
	}
	x.y = int(span.X*scale) + margin
	x.z = x.y * (int(span.Y*scale) + margin)
	if x.starts == nil {
		x.starts = make([]int32, mostCells+2)
	}
	counts := x.starts[:x.z*(int(span.Z*scale)+margin)+2]
	clear(counts)
	for i := range x.unsorted {
		c := &x.unsorted[i]
		at := c.middle.Sub(lo).Mul(scale)
		c.cell = int32(int(at.X) + cellReach + (int(at.Y)+cellReach)*x.y + (int(at.Z)+cellReach)*x.z)
		counts[c.cell+2]++
	}
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
	for i := range x.unsorted {
		c := &x.unsorted[i]
		at := counts[c.cell+1]
		counts[c.cell+1]++
		x.capsules[at] = *c
		x.balls[at] = ball{float32(c.middle.X), float32(c.middle.Y), float32(c.middle.Z), float32(c.half.Len() + c.outer)}
	}
}

// collect makes a capsule of each sound segment. It returns the box of their middles, and how far from its middle
// the largest reaches.
func (x *index) collect(head *components.Head, wisp components.Wisp, swell float64) (lo, hi vec64.Vec, reach float64) {
	x.unsorted = slices.Grow(x.unsorted[:0], len(head.Poses))
	lo, hi = vec64.Vec{X: farthest, Y: farthest, Z: farthest}, vec64.Vec{X: -farthest, Y: -farthest, Z: -farthest}
	n := head.Hair.PerStrand
	for s := range head.Roots {
		end := vec64.FromVec3(&head.Roots[s].Position)
		sound := true
		for row := s * n; row < (s+1)*n; row++ {
			start, material, motion := end, &head.Materials[row], &head.Motions[row]
			end = vec64.FromVec3(&head.Poses[row].End)
			c := capsule{half: end.Sub(start).Mul(0.5), row: int32(row), strand: int32(s)}
			c.middle = start.Add(c.half)
			c.inner = positive(wisp.Inner, float64(material.Radius)*math.Sqrt(1+max(float64(material.Fibres)-1, 0)/packing))
			c.outer = max(positive(wisp.Outer, 2*c.inner), c.inner*swell)
			size := c.half.Len() + c.outer
			// The segment after a wrong one takes part of its velocity, so the rest of the strand is left out too.
			sound = sound && c.middle.Dot(c.middle) < farthest*farthest && size < farthest && c.inner > 0 &&
				motion.Velocity.Finite() && motion.Mass > 0 && motion.Mass*0 == 0
			if !sound {
				break
			}
			x.unsorted = append(x.unsorted, c)
			lo = vec64.Vec{X: min(lo.X, c.middle.X), Y: min(lo.Y, c.middle.Y), Z: min(lo.Z, c.middle.Z)}
			hi = vec64.Vec{X: max(hi.X, c.middle.X), Y: max(hi.Y, c.middle.Y), Z: max(hi.Z, c.middle.Z)}
			reach = max(reach, size)
		}
	}
	return lo, hi, reach
}
