package figure

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Colour lives on vertices, so a crisp border needs edges along it. These cuts add them without changing the shape.

// split divides every edge for which crossing gives a share between 0 and 1, in the triangles from first on.
// Two divided edges of a triangle are joined by a new edge.
func (s *surface) split(first int, crossing func(a, b int32) float32) {
	made := map[[2]int32]int32{}
	middle := func(a, b int32) int32 {
		a, b = min(a, b), max(a, b)
		t := crossing(a, b)
		if !(t > 0 && t < 1) {
			return -1
		}
		v, ok := made[[2]int32{a, b}]
		if !ok {
			v = int32(len(s.positions))
			s.positions = append(s.positions, s.positions[a].Lerp(s.positions[b], t))
			s.normals = append(s.normals, s.normals[a].Lerp(s.normals[b], t).Normalize())
			made[[2]int32{a, b}] = v
		}
		return v
	}
	for i, n := first, len(s.triangles); i < n; i++ {
		t := s.triangles[i]
		m := [3]int32{middle(t[0], t[1]), middle(t[1], t[2]), middle(t[2], t[0])}
		for k := range 3 {
			a, b, c, ab, bc := t[k], t[(k+1)%3], t[(k+2)%3], m[k], m[(k+1)%3]
			if ab < 0 || m[(k+2)%3] >= 0 {
				continue
			}
			s.triangles[i] = [3]int32{a, ab, c}
			if bc < 0 {
				s.triangles = append(s.triangles, [3]int32{ab, b, c})
			} else {
				s.triangles = append(s.triangles, [3]int32{ab, b, bc}, [3]int32{ab, bc, c})
			}
		}
	}
}

// cutLevel cuts along the line where a function is zero.
func (s *surface) cutLevel(f func(vec.Vec3) float32) {
	values := make([]float32, len(s.positions))
	for v, p := range s.positions {
		values[v] = f(p)
	}
	s.split(0, func(a, b int32) float32 {
		if values[a]*values[b] >= 0 {
			return -1
		}
		lo, hi := float32(0), float32(1)
		for range 10 {
			if t := (lo + hi) / 2; f(s.positions[a].Lerp(s.positions[b], t))*values[a] > 0 {
				lo = t
			} else {
				hi = t
			}
		}
		return (lo + hi) / 2
	})
}

// spot is a place on the face, in head space seen from the front.
type spot struct{ x, y float32 }

func spotOf(p vec.Vec3) spot { return spot{p[0], p[1] - HeadHeight} }

// side returns twice the area of the triangle a, b, p: positive if p is to the left of the line from a to b.
func side(a, b, p spot) float32 { return (b.x-a.x)*(p.y-a.y) - (b.y-a.y)*(p.x-a.x) }

// outline is a closed polygon on the face.
type outline []spot

func (o outline) holds(p spot) bool {
	inside, a := false, o[len(o)-1]
	for _, b := range o {
		if (a.y > p.y) != (b.y > p.y) && (side(a, b, p) > 0) == (b.y > a.y) {
			inside = !inside
		}
		a = b
	}
	return inside
}

// cutOutline cuts along a polygon on the face.
func (s *surface) cutOutline(o outline) {
	lo, hi := o[0], o[0]
	for _, p := range o {
		lo, hi = spot{min(lo.x, p.x), min(lo.y, p.y)}, spot{max(hi.x, p.x), max(hi.y, p.y)}
	}
	// Move the triangles that it may touch to the end.
	first := len(s.triangles)
	for i := first - 1; i >= 0; i-- {
		t := s.triangles[i]
		if s.positions[t[0]][1] < HeadHeight-0.14 || s.positions[t[0]][2] < 0.03 {
			continue
		}
		a, b, c := spotOf(s.positions[t[0]]), spotOf(s.positions[t[1]]), spotOf(s.positions[t[2]])
		if max(a.x, b.x, c.x) >= lo.x && min(a.x, b.x, c.x) <= hi.x && max(a.y, b.y, c.y) >= lo.y && min(a.y, b.y, c.y) <= hi.y {
			first--
			s.triangles[i], s.triangles[first] = s.triangles[first], t
		}
	}
	for _, p := range o {
		s.pierce(first, p)
	}
	from := o[len(o)-1]
	for _, to := range o {
		near := 2e-6 * (f32.Abs(to.x-from.x) + f32.Abs(to.y-from.y)) // a vertex within 2 µm of the line is on it
		s.split(first, func(u, v int32) float32 {
			a, b := spotOf(s.positions[u]), spotOf(s.positions[v])
			da, db := side(from, to, a), side(from, to, b)
			if da*db >= 0 || f32.Abs(da) < near || f32.Abs(db) < near || side(a, b, from)*side(a, b, to) > 1e-18 {
				return -1
			}
			return da / (da - db)
		})
		from = to
	}
}

// pierce puts a vertex at a spot, unless one is there.
func (s *surface) pierce(first int, p spot) {
	for i := first; i < len(s.triangles); i++ {
		t := s.triangles[i]
		a, b, c := spotOf(s.positions[t[0]]), spotOf(s.positions[t[1]]), spotOf(s.positions[t[2]])
		w := [3]float32{side(b, c, p), side(c, a, p), side(a, b, p)}
		sum := w[0] + w[1] + w[2]
		if w[0] < 0 || w[1] < 0 || w[2] < 0 || sum <= 0 {
			continue
		}
		if max(w[0], w[1], w[2]) > 0.999*sum {
			return
		}
		var position, normal vec.Vec3
		for k, v := range t {
			position, normal = position.Add(s.positions[v].Mul(w[k]/sum)), normal.Add(s.normals[v].Mul(w[k]))
		}
		v := int32(len(s.positions))
		s.positions, s.normals = append(s.positions, position), append(s.normals, normal.Normalize())
		s.triangles[i] = [3]int32{t[0], t[1], v}
		s.triangles = append(s.triangles, [3]int32{t[1], t[2], v}, [3]int32{t[2], t[0], v})
		return
	}
}
