// Package solid turns an untidy triangle mesh into a closed body, and answers exact queries about it.
package solid

import (
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// flatRatio is the area of a part's caps over its own, above which it is a sheet. A hemisphere has 0.5.
const flatRatio = 0.6

// Solid is the union of the closed parts of a mesh. Its methods may be called from several goroutines.
type Solid struct {
	all  *tree // closed, so it can count crossings
	skin *tree // without the triangles that lie inside other parts
}

// New closes a mesh whose indices are in range and whose positions are finite. Positions nearer than about weld are
// one, and a sheet gets at most the given thickness. It returns nil if the mesh has no area.
func New(positions []vec.Vec3, indices []uint32, weld, thickness float64) *Solid {
	s := newSurface(positions, indices, weld)
	var triangles []triangle
	for _, part := range s.parts() {
		triangles = s.appendClosed(triangles, part, thickness)
	}
	if len(triangles) == 0 {
		return nil
	}
	body := &Solid{all: newTree(triangles)}
	body.skin = body.all
	exposed := slices.DeleteFunc(slices.Clone(triangles), func(t triangle) bool { return body.buries(&t, weld) })
	if len(exposed) > 0 && len(exposed) < len(triangles) {
		body.skin = newTree(exposed)
	}
	return body
}

// Bounds returns the box of the solid.
func (s *Solid) Bounds() (lo, hi vec64.Vec) { return s.all.nodes[0].lo, s.all.nodes[0].hi }

// Contains reports whether p is inside.
func (s *Solid) Contains(p vec64.Vec) bool { return s.all.winding(p) != 0 }

// Distance returns the unsigned distance from p to the surface. The hint, which starts at 0, remembers the nearest
// triangle: the next query is faster if it is close by.
func (s *Solid) Distance(p vec64.Vec, hint *int) float64 { return math.Sqrt(s.skin.nearest(p, hint)) }

// buries reports whether the body is on both sides of a triangle, at its corners, edges and centre.
func (s *Solid) buries(t *triangle, gap float64) bool {
	out := t.ab.Cross(t.ac)
	out = out.Mul(gap / max(out.Len(), 1e-300))
	for _, at := range [...][2]float64{{0.33, 0.33}, {0.01, 0.01}, {0.98, 0.01}, {0.01, 0.98}, {0.5, 0.01}, {0.01, 0.5}, {0.49, 0.49}} {
		if p := t.a.AddMul(t.ab, at[0]).AddMul(t.ac, at[1]); !s.Contains(p.Add(out)) || !s.Contains(p.Sub(out)) {
			return false
		}
	}
	return true
}

type (
	face [3]int32
	edge [2]int32
)

func (f face) edge(k int) edge { return edge{f[k], f[(k+1)%3]} }
func (e edge) reversed() edge  { return edge{e[1], e[0]} }
func (e edge) sorted() edge    { return edge{min(e[0], e[1]), max(e[0], e[1])} }

// surface is a mesh with one vertex for each place, and no face twice.
type surface struct {
	points []vec64.Vec
	faces  []face
}

func newSurface(positions []vec.Vec3, indices []uint32, weld float64) *surface {
	s, places, seen := &surface{}, map[vec64.Vec]int32{}, map[face]bool{}
	for corners := range slices.Chunk(indices, 3) {
		var f face
		for k, index := range corners {
			p := vec64.FromVec3(&positions[index])
			place := vec64.Vec{X: math.Round(p.X / weld), Y: math.Round(p.Y / weld), Z: math.Round(p.Z / weld)}
			if _, ok := places[place]; !ok {
				places[place], s.points = int32(len(s.points)), append(s.points, p)
			}
			f[k] = places[place]
		}
		key := f
		slices.Sort(key[:])
		if key[0] != key[1] && key[1] != key[2] && !seen[key] {
			seen[key], s.faces = true, append(s.faces, f)
		}
	}
	return s
}

// normal returns twice the vector area of a face.
func (s *surface) normal(f face) vec64.Vec {
	return s.points[f[1]].Sub(s.points[f[0]]).Cross(s.points[f[2]].Sub(s.points[f[0]]))
}

func (s *surface) area(faces []face) (area float64) {
	for _, f := range faces {
		area += s.normal(f).Len() / 2
	}
	return area
}

func turn(faces []face) {
	for i, f := range faces {
		faces[i] = face{f[0], f[2], f[1]}
	}
}

// parts splits the faces into pieces that are joined by edges of two faces. Each is wound as most of its area was.
func (s *surface) parts() (parts [][]face) {
	sides := make(map[edge][]int, len(s.faces)*3/2)
	for i, f := range s.faces {
		for k := range f {
			sides[f.edge(k).sorted()] = append(sides[f.edge(k).sorted()], i)
		}
	}
	taken := make([]bool, len(s.faces))
	for seed := range s.faces {
		if taken[seed] {
			continue
		}
		taken[seed] = true
		part, turned := []face{s.faces[seed]}, 0.0
		for i := 0; i < len(part); i++ {
			for k := range 3 {
				e := part[i].edge(k)
				pair := sides[e.sorted()]
				if len(pair) != 2 {
					continue
				}
				for _, other := range pair {
					if f := s.faces[other]; !taken[other] {
						if taken[other], part = true, append(part, f); f.edge(0) == e || f.edge(1) == e || f.edge(2) == e {
							turn(part[len(part)-1:])
							turned += s.normal(f).Len() / 2
						}
					}
				}
			}
		}
		if turned > s.area(part)/2 {
			turn(part)
		}
		parts = append(parts, part)
	}
	return parts
}

// rim returns the edges of a part that no opposite edge cancels.
func rim(part []face) (open []edge) {
	count := make(map[edge]int, 3*len(part))
	for _, f := range part {
		for k := range f {
			count[f.edge(k)]++
		}
	}
	for _, f := range part {
		for k := range f {
			if e := f.edge(k); count[e] > count[e.reversed()] {
				count[e]--
				open = append(open, e)
			}
		}
	}
	return open
}

// caps closes each loop of a rim with a fan about its centre.
func (s *surface) caps(open []edge) (fans []face) {
	leaving := map[int32][]edge{}
	for _, e := range open {
		leaving[e[0]] = append(leaving[e[0]], e)
	}
	for _, start := range open {
		var sum vec64.Vec
		length, centre := 0.0, int32(len(s.points))
		// As many edges leave a vertex as reach it, so a walk ends where it began.
		for at := start[0]; len(leaving[at]) > 0; {
			e := leaving[at][0]
			leaving[at], at = leaving[at][1:], e[1]
			a, b := s.points[e[0]], s.points[e[1]]
			sum, length = sum.AddMul(a.Add(b), a.Sub(b).Len()/2), length+a.Sub(b).Len()
			fans = append(fans, face{e[1], e[0], centre})
		}
		if length > 0 {
			s.points = append(s.points, sum.Mul(1/length))
		}
	}
	return fans
}

// backing returns the back and the sides that make a slab of a sheet.
func (s *surface) backing(part []face, open []edge, thickness float64) (back []face) {
	behind, first := map[int32]int32{}, len(s.points)
	var fronts []int32
	for _, f := range part {
		for _, v := range f {
			if _, ok := behind[v]; !ok {
				behind[v], s.points, fronts = int32(len(s.points)), append(s.points, vec64.Vec{}), append(fronts, v)
			}
			s.points[behind[v]] = s.points[behind[v]].Add(s.normal(f))
		}
		back = append(back, face{behind[f[0]], behind[f[2]], behind[f[1]]})
	}
	for i, v := range fronts {
		normal := s.points[first+i]
		s.points[first+i] = s.points[v].AddMul(normal, -thickness/max(normal.Len(), 1e-100))
	}
	for _, e := range open {
		back = append(back, face{e[1], e[0], behind[e[0]]}, face{e[1], behind[e[0]], behind[e[1]]})
	}
	return back
}

// appendClosed adds the triangles of a part and of what closes it, facing outward.
func (s *surface) appendClosed(to []triangle, part []face, thickness float64) []triangle {
	area, open := s.area(part), rim(part)
	if area == 0 {
		return to
	}
	rest := s.caps(open)
	if s.area(rest) > flatRatio*area {
		rest = s.backing(part, open, max(thickness/4, min(math.Sqrt(area)/8, thickness)))
	}
	part = append(part, rest...)
	volume := 0.0
	for _, f := range part {
		volume += s.normal(f).Dot(s.points[f[0]].Sub(s.points[part[0][0]]))
	}
	if volume < 0 {
		turn(part)
	}
	for _, f := range part {
		to = append(to, newTriangle(s.points[f[0]], s.points[f[1]], s.points[f[2]]))
	}
	return to
}
