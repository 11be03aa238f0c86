package anatomy

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

// piece is some triangles that hang together.
type piece struct {
	indices []uint32
	lo, hi  vec.Vec3
	area    float64
}

// pieces splits triangles where they share no position, and returns the pieces with the largest first.
func pieces(points []vec.Vec3, indices []uint32) []*piece {
	first, parent := map[vec.Vec3]int{}, make([]int, len(indices)/3) // of triangles
	root := func(t int) int {
		for parent[t] != t {
			t, parent[t] = parent[t], parent[parent[t]]
		}
		return t
	}
	for i, v := range indices {
		if i%3 == 0 {
			parent[i/3] = i / 3
		}
		if t, seen := first[points[v]]; seen {
			parent[root(i/3)] = root(t)
		} else {
			first[points[v]] = i / 3
		}
	}
	var all []*piece
	ofRoot := make([]*piece, len(parent))
	for i, v := range indices {
		p := ofRoot[root(i/3)]
		if p == nil {
			p = &piece{lo: points[v], hi: points[v]}
			ofRoot[root(i/3)], all = p, append(all, p)
		}
		p.indices, p.lo, p.hi = append(p.indices, v), p.lo.Min(points[v]), p.hi.Max(points[v])
	}
	for _, p := range all {
		p.area = surface.Area(points, p.indices)
	}
	slices.SortStableFunc(all, func(p, q *piece) int { return cmp.Compare(q.area, p.area) })
	return all
}

// width returns the lesser of a piece's two horizontal sizes.
func (p *piece) width() float32 { return min(p.hi[0]-p.lo[0], p.hi[2]-p.lo[2]) }

func (p *piece) height() float32 { return p.hi[1] - p.lo[1] }

// over reports whether a piece is over or under the middle of another.
func (p *piece) over(q *piece) bool {
	middle := q.lo.Lerp(q.hi, 0.5)
	return p.lo[0] < middle[0] && p.hi[0] > middle[0] && p.lo[2] < middle[2] && p.hi[2] > middle[2]
}

// flares reports whether a piece is much wider at its foot than in its upper half, as a brim or a cone is.
func (p *piece) flares(points []vec.Vec3) bool {
	const samples, wider = 500, 1.35
	var foot, top []vec.Vec3
	for _, s := range surface.Spread(points, p.indices, samples) {
		if up := (s.Position[1] - p.lo[1]) / p.height(); up < 0.3 {
			foot = append(foot, s.Position)
		} else if up > 0.5 {
			top = append(top, s.Position)
		}
	}
	var lower, upper piece
	lower.lo, lower.hi = surface.Box(foot, 0)
	upper.lo, upper.hi = surface.Box(top, 0)
	return lower.width() > wider*upper.width()
}

// takeOffHats makes props of hats that no name tells of: pieces of mesh that sit on the upper half of a rounder one.
// A hat flares or, where the region is known to be the head, stands tall. Modelled hair does neither.
func (b *Body) takeOffHats(region func(uint32) bool, isHead bool) {
	const mostPieces, lowest = 16, 0.4 // of the figure's height, under which a brim is a skirt
	points := b.Model.Positions
	all := pieces(points, b.Triangles(func(v uint32) bool { return region(v) && b.Roles[v] == Skin }))
	all = all[:min(len(all), mostPieces)]
	found := false
	for _, hat := range all {
		if !isHead && (hat.lo[1] < lowest*b.Max[1] || hat.hi[1] < b.Max[1]-hat.height()/2) {
			continue
		}
		sitsOn := func(head *piece) bool {
			if !hat.over(head) || hat.lo[1] < head.lo[1]+head.height()/8 || hat.lo[1] > head.hi[1]+head.width()/10 ||
				hat.hi[1] < head.hi[1]-head.width()/10 || head.height() < head.width()/2 || head.width() < hat.width()/4 {
				return false
			}
			tall := hat.hi[1] > head.hi[1]+head.width()/3 && hat.width() > 0.7*head.width() && head.width() > 0.7*hat.width()
			return isHead && tall && hat.lo[1] > head.lo[1]+head.height()/2 || hat.flares(points)
		}
		if slices.ContainsFunc(all, sitsOn) {
			for _, v := range hat.indices {
				b.Roles[v], found = Prop, true
			}
		}
	}
	if found {
		b.resample()
	}
}

// takeOffBrim looks for a hat that is one mesh with the head, by a brim that stands out all round the skull. It
// makes a prop of all from there up, puts the skull under it, and reports whether there was one.
func (b *Body) takeOffBrim(onHead func(uint32) bool) bool {
	const (
		sectors, allRound = 12, 11
		wide, far, low    = 1.4, 3.5, -0.3 // radii of the skull
		brow              = 0.45           // radii over its centre, where a hat sits
	)
	h := &b.Head
	var seen [sectors]int
	var brim []vec.Vec3
	for i := range b.Samples {
		s := &b.Samples[i]
		if u := h.Unit(s.Position); u[1] > low && h.Norm(vec.Vec3{u[0], 0, u[2]}) > wide && u.Len() < far && onHead(s.Nearest()) {
			seen[int((f32.Atan2(u[0], u[2])/f32.Turn+1)*sectors)%sectors], brim = 1, append(brim, s.Position)
		}
	}
	count := 0
	for _, n := range seen {
		count += n
	}
	if count < allRound {
		return false
	}
	lo, _ := surface.Box(brim, 0.05)
	for v, p := range b.Model.Positions {
		if p[1] > lo[1]-h.Radii[1]/10 && h.Unit(p).Len() < 2*far && onHead(uint32(v)) {
			b.Roles[v] = Prop
		}
	}
	if b.given.SkullCenter == nil {
		h.Center[1] = min(h.Center[1], lo[1]-brow*h.Radii[1])
	}
	return true
}
