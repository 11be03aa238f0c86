package meshes

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/raster"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// side is a set of the bounds of the view that a point is beyond.
type side uint8

const (
	tooNear side = 1 << iota
	leftOf
	rightOf
	above
	below
	guardBand // so far outside that its triangles must be clipped
)

func classify(v *frame.View, p *vec.Vec3) (raster.Point, side) {
	if !(p[2] >= v.Near) {
		return raster.Point{}, tooNear
	}
	scale, halfWidth, halfHeight := v.Scale(p[2]), float32(v.Width)/2, float32(v.Height)/2
	x, y := p[0]*scale, p[1]*scale
	var s side
	if x < -halfWidth {
		s = leftOf
	} else if x > halfWidth {
		s = rightOf
	}
	if y < -halfHeight {
		s |= above
	} else if y > halfHeight {
		s |= below
	}
	if !(x*x+y*y < view.Guard*view.Guard) {
		s |= guardBand
	}
	return raster.Point{X: x + halfWidth, Y: y + halfHeight}, s
}

// corner is a vertex in view space.
type corner struct {
	point  vec.Vec3
	vertex frame.Vertex
}

func (a *corner) towards(b *corner, t float32) corner {
	u, v := &a.vertex, &b.vertex
	return corner{a.point.Lerp(b.point, t), frame.Vertex{
		Gloss: u.Gloss + t*(v.Gloss-u.Gloss), Sun: u.Sun + t*(v.Sun-u.Sun), Open: u.Open + t*(v.Open-u.Open),
		Color: u.Color.Lerp(v.Color, t), Normal: u.Normal.Lerp(v.Normal, t),
	}}
}

// clip adds the part of a triangle that is within bounds to the picture.
func (s *Surface) clip(p *frame.Picture, triangle []uint32) {
	var store [2][4 * view.Bounds]corner
	polygon := store[0][:3]
	for i, index := range triangle {
		polygon[i].point = s.Points[index]
		s.describe(&polygon[i].vertex, int(index))
	}
	ray, a := vec.Vec3{0, 0, 1}, polygon[0].point
	if p.Perspective {
		ray = a
	}
	if polygon[1].point.Sub(a).Cross(polygon[2].point.Sub(a)).Dot(ray) > 0 {
		if !s.TwoSided {
			return
		}
		polygon[1], polygon[2] = polygon[2], polygon[1]
		for i := range polygon {
			polygon[i].vertex.Normal = polygon[i].vertex.Normal.Mul(-1)
		}
	}
	for bound := range view.Bounds {
		kept := store[(bound+1)%2][:0]
		for i := range polygon {
			a, b := &polygon[i], &polygon[(i+1)%len(polygon)]
			da, db := view.Inside(&p.View, bound, a.point), view.Inside(&p.View, bound, b.point)
			// Cutting from the inner end gives the triangles on both sides of an edge the same point.
			switch {
			case da >= 0 && db >= 0:
				kept = append(kept, *a)
			case da >= 0:
				kept = append(kept, *a, a.towards(b, da/(da-db)))
			case db >= 0:
				kept = append(kept, b.towards(a, db/(db-da)))
			}
		}
		polygon = kept
	}
	first := uint32(len(p.Vertices))
	var origin, last raster.Point
	for i := range uint32(len(polygon)) {
		c := &polygon[i]
		c.point[2] = max(c.point[2], p.Near)
		at := view.OnScreen(&p.View, c.point)
		flatten(&c.vertex, &p.View, at, c.point[2])
		p.Vertices = append(p.Vertices, c.vertex)
		if i == 0 {
			origin = at
		} else if i > 1 && raster.Area(origin, last, at) < 0 {
			p.Indices = append(p.Indices, first, first+i-1, first+i)
		}
		last = at
	}
}
