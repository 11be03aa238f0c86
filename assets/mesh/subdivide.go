package mesh

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

const (
	// visibleError is the least difference from the texture, in linear RGB, that a triangle is split for.
	visibleError = 0.05
	// finestEdge is the shortest edge that is split, as a share of the model's size.
	finestEdge = 1.0 / 400
)

// paint gives the model its vertex colours. While the budget lasts, it halves the triangles whose colours are
// furthest from their texture.
func (b *builder) paint(m *Model) {
	for i := range b.vertices {
		m.Colors = append(m.Colors, b.vertices[i].shade())
	}
	lo, hi := m.Bounds()
	s := subdivision{builder: b, model: m, shortest: hi.Sub(lo).Len() * finestEdge, gains: map[[3]uint32]float32{}}
	for pass := 0; pass < 64 && len(m.Indices)/3 < b.budget; pass++ {
		if !s.mark() {
			break
		}
		s.split()
	}
	if len(s.middles) > 0 {
		s.soften()
	}
}

// soften gives each textured vertex the mean colour around it. A sharp line that is sampled at points looks ragged.
func (s *subdivision) soften() {
	sums, counts := make([]vec.Vec3, len(s.vertices)), make([]float32, len(s.vertices))
	for t := range slices.Chunk(s.model.Indices, 3) {
		for k, corner := range t {
			if v := &s.vertices[corner]; v.texture != nil {
				opposite := s.vertices[t[(k+1)%3]].towards(&s.vertices[t[(k+2)%3]], 0.5)
				near := v.towards(&opposite, 0.4)
				sums[corner], counts[corner] = sums[corner].Add(near.shade()), counts[corner]+1
			}
		}
	}
	for i, count := range counts {
		if count > 0 {
			s.model.Colors[i] = sums[i].Mul(1 / count)
		}
	}
}

// span names an edge by its ends' positions, so that both sides of a seam are split together and no crack opens.
type span [2]vec.Vec3

type subdivision struct {
	*builder
	model    *Model
	shortest float32
	gains    map[[3]uint32]float32
	marked   map[span]bool
	middles  map[[2]uint32]uint32
}

func (s *subdivision) span(i, j uint32) span {
	p, q := s.model.Positions[i], s.model.Positions[j]
	if slices.Compare(p[:], q[:]) > 0 {
		p, q = q, p
	}
	return span{p, q}
}

func (s *subdivision) length(i, j uint32) float32 {
	return s.model.Positions[i].Sub(s.model.Positions[j]).Len()
}

// longestFirst turns a triangle so that its longest edge runs from the first corner to the second.
func (s *subdivision) longestFirst(t [3]uint32) [3]uint32 {
	a, b, c := s.length(t[0], t[1]), s.length(t[1], t[2]), s.length(t[2], t[0])
	switch {
	case a >= b && a >= c:
		return t
	case b >= c:
		return [3]uint32{t[1], t[2], t[0]}
	}
	return [3]uint32{t[2], t[0], t[1]}
}

// gain returns how much a triangle would gain from a split: its error against the texture times its size.
func (s *subdivision) gain(t [3]uint32) float32 {
	a, b, c := &s.vertices[t[0]], &s.vertices[t[1]], &s.vertices[t[2]]
	length := s.length(t[0], t[1])
	if a.texture == nil || length <= s.shortest {
		return 0
	}
	gain, known := s.gains[t]
	if known {
		return gain
	}
	colors := s.model.Colors
	for _, at := range [...][2]float32{{0.15, 0.1}, {0.5, 0.05}, {0.85, 0.1}, {0.25, 0.4}, {0.75, 0.4}, {0.5, 0.75}} {
		base := a.towards(b, at[0])
		inside := base.towards(c, at[1])
		gain = max(gain, inside.shade().Sub(colors[t[0]].Lerp(colors[t[1]], at[0]).Lerp(colors[t[2]], at[1])).Len())
	}
	if gain < visibleError {
		gain = 0
	}
	s.gains[t] = gain * length * length
	return s.gains[t]
}

// mark chooses the edges to split in this pass, and reports whether there are any.
func (s *subdivision) mark() bool {
	type candidate struct {
		edge span
		gain float32
	}
	var candidates []candidate
	sides := map[span]int{}
	for corners := range slices.Chunk(s.model.Indices, 3) {
		t := s.longestFirst([3]uint32(corners))
		if gain := s.gain(t); gain > 0 {
			candidates = append(candidates, candidate{s.span(t[0], t[1]), gain})
		}
		for k := range t {
			sides[s.span(t[k], t[(k+1)%3])]++
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })
	room := s.budget - len(s.model.Indices)/3
	s.marked = map[span]bool{}
	// The lesser half waits, so that the budget goes to the worst of the triangles that this pass makes.
	for _, c := range candidates[:(len(candidates)+1)/2] {
		if !s.marked[c.edge] && sides[c.edge] <= room {
			s.marked[c.edge], room = true, room-sides[c.edge]
		}
	}
	return len(s.marked) > 0
}

func (s *subdivision) split() {
	old := s.model.Indices
	s.model.Indices, s.middles = make([]uint32, 0, len(old)+6*len(s.marked)), map[[2]uint32]uint32{}
	for corners := range slices.Chunk(old, 3) {
		t := s.longestFirst([3]uint32(corners))
		s.emit(t, [3]bool{s.marked[s.span(t[0], t[1])], s.marked[s.span(t[1], t[2])], s.marked[s.span(t[2], t[0])]})
	}
}

// emit adds a triangle, cut at the middle of each edge that is marked.
func (s *subdivision) emit(t [3]uint32, cut [3]bool) {
	k := slices.Index(cut[:], true)
	if k < 0 {
		s.model.Indices = append(s.model.Indices, t[:]...)
		return
	}
	next, last := (k+1)%3, (k+2)%3
	middle := s.middle(t[k], t[next])
	s.emit([3]uint32{t[k], middle, t[last]}, [3]bool{2: cut[last]})
	s.emit([3]uint32{middle, t[next], t[last]}, [3]bool{1: cut[next]})
}

func (s *subdivision) middle(i, j uint32) uint32 {
	m, ends := s.model, [2]uint32{min(i, j), max(i, j)}
	if index, ok := s.middles[ends]; ok {
		return index
	}
	index, v := uint32(len(m.Positions)), s.vertices[i].towards(&s.vertices[j], 0.5)
	s.middles[ends], s.vertices = index, append(s.vertices, v)
	m.Positions = append(m.Positions, m.Positions[i].Add(m.Positions[j]).Mul(0.5))
	m.Normals = append(m.Normals, m.Normals[i].Add(m.Normals[j]).Normalize())
	m.Colors, m.PartOf = append(m.Colors, v.shade()), append(m.PartOf, m.PartOf[i])
	if m.rigging != nil {
		blend := m.Influences[i]
		for k, bone := range m.Influences[j].Bones {
			blend.add(bone, m.Influences[j].Weights[k])
		}
		blend.normalize()
		m.Influences, m.rigging.midpoints = append(m.Influences, blend), append(m.rigging.midpoints, ends)
	}
	return index
}
