package skin

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// triangle is one of a mesh, with a ball around it.
type triangle struct {
	center  vec.Vec3
	radius  float32
	corners [3]vec.Vec3
	index   [4]int32
}

// Surface is the triangles of a skin's mesh that have an area, as groomed.
type Surface []triangle

// NewSurface returns the surface of a skin.
func NewSurface(skin *components.Skin) (s Surface) {
	const sliver = 1e-3 // twice the area over the square of the radius, below which a triangle has no sure normal
	for indices := range slices.Chunk(skin.Indices, 3) {
		var t triangle
		for i, index := range indices {
			t.index[i], t.corners[i] = int32(index), skin.Groomed[index]
			t.center = t.center.Add(t.corners[i].Mul(1.0 / 3))
		}
		for _, corner := range t.corners {
			t.radius = max(t.radius, corner.Sub(t.center).Len())
		}
		if t.corners[1].Sub(t.corners[0]).Cross(t.corners[2].Sub(t.corners[0])).Len() > sliver*t.radius*t.radius+1e-14 {
			s = append(s, t)
		}
	}
	return s
}

// Bind ties a root to the nearest point of the surface.
func (s Surface) Bind(root vec.Vec3) (b components.Binding) {
	least := float32(math.Inf(1))
	for i := range s {
		t := &s[i]
		x, y, z, reach := t.center[0]-root[0], t.center[1]-root[1], t.center[2]-root[2], least+t.radius
		if x*x+y*y+z*z > reach*reach {
			continue
		}
		weights := t.nearest(root)
		if offset := root.Sub(t.at(weights)); offset.Len() < least {
			least, b = offset.Len(), components.Binding{Index: t.index, Weight: weights, Offset: offset, Frame: triangleFrame(t.corners)}
		}
	}
	return b
}

func (t *triangle) at(w [4]float32) vec.Vec3 {
	return t.corners[0].Mul(w[0]).Add(t.corners[1].Mul(w[1])).Add(t.corners[2].Mul(w[2]))
}

// nearest returns the barycentric weights of the triangle's point nearest to p.
func (t *triangle) nearest(p vec.Vec3) (weights [4]float32) {
	u, v, d := t.corners[1].Sub(t.corners[0]), t.corners[2].Sub(t.corners[0]), p.Sub(t.corners[0])
	normal := u.Cross(v)
	b, c := d.Cross(v).Dot(normal)/normal.Dot(normal), u.Cross(d).Dot(normal)/normal.Dot(normal)
	if b >= 0 && c >= 0 && b+c <= 1 {
		return [4]float32{1 - b - c, b, c}
	}
	least := float32(math.Inf(1))
	for i, from := range t.corners {
		edge := t.corners[(i+1)%3].Sub(from)
		along := f32.Clamp(p.Sub(from).Dot(edge)/edge.Dot(edge), 0, 1)
		if distance := from.Add(edge.Mul(along)).Sub(p).Len(); distance < least {
			least, weights = distance, [4]float32{}
			weights[i], weights[(i+1)%3] = 1-along, along
		}
	}
	return weights
}

// Grip returns three vertices around a solid, as far apart as can be so that a wrinkle does not swing it.
func (s Surface) Grip(solid *components.Solid, positions []vec.Vec3) [3]int32 {
	nearest := s.Bind(solid.Position).Index
	around := slices.Clone(nearest[:3])
	// The vertices within a margin of the solid, in proportion to its size, count as around it.
	margin := 0.25 * min(solid.Shape.Radii[0], solid.Shape.Radii[1], solid.Shape.Radii[2])
	if solid.Shape.Kind == components.FieldShape {
		lo, hi := solid.Shape.Field.Bounds()
		margin = 0.05 * hi.Sub(lo).Len()
	}
	for i := range s {
		for _, index := range s[i].index[:3] {
			if distance, _ := solid.Distance(positions[index]); distance < margin {
				around = append(around, index)
			}
		}
	}
	farthest := func(distance func(p vec.Vec3) float32) (best int32) {
		most := float32(-1)
		for _, index := range around {
			if d := distance(positions[index]); d > most {
				most, best = d, index
			}
		}
		return best
	}
	a := farthest(func(p vec.Vec3) float32 { return p.Sub(solid.Position).Len() })
	b := farthest(func(p vec.Vec3) float32 { return p.Sub(positions[a]).Len() })
	c := farthest(func(p vec.Vec3) float32 { return p.Sub(positions[a]).Cross(p.Sub(positions[b])).Len() })
	return [3]int32{a, b, c}
}

// Similarity returns the matrix that turns, scales and moves one triangle onto another as nearly as it can.
func Similarity(from, to [3]vec.Vec3) vec.Mat4 {
	measure := func(t [3]vec.Vec3) (center vec.Vec3, size float32) {
		return t[0].Add(t[1]).Add(t[2]).Mul(1.0 / 3), t[0].Sub(t[1]).Len() + t[1].Sub(t[2]).Len() + t[2].Sub(t[0]).Len()
	}
	was, wasSize := measure(from)
	now, size := measure(to)
	scale, turn := max(0.01, min(size/wasSize, 100)), triangleFrame(to).Mul(triangleFrame(from).Conjugate())
	return vec.Rigid(now.Sub(turn.Rotate(was).Mul(scale)), turn).Mul4(vec.Scale3D(scale, scale, scale))
}
