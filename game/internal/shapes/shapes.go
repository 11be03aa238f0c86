// Package shapes builds the coloured meshes of the demo's props out of a few simple forms.
package shapes

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// RGB returns the linear colour of an sRGB one written as 0xRRGGBB.
func RGB(hex uint32) vec.Vec3 {
	channel := func(shift int) float32 { return f32.Pow(float32(hex>>shift&255)/255, 2.2) }
	return vec.Vec3{channel(16), channel(8), channel(0)}
}

// Builder adds forms to a mesh.
type Builder struct {
	Mesh components.Mesh
}

// New returns a builder of an empty mesh.
func New() *Builder { return &Builder{components.Mesh{Transform: vec.Ident4(), Gloss: 0.08}} }

// Vertex adds a vertex and returns its index.
func (b *Builder) Vertex(position, normal, color vec.Vec3) uint32 {
	m := &b.Mesh
	m.Positions, m.Normals, m.Colors = append(m.Positions, position), append(m.Normals, normal), append(m.Colors, color)
	return uint32(len(m.Positions) - 1)
}

// Triangle joins three vertices, unless they enclose nothing.
func (b *Builder) Triangle(i, j, k uint32) {
	if p := b.Mesh.Positions; p[j].Sub(p[i]).Cross(p[k].Sub(p[i])).Len() > 1e-8 {
		b.Mesh.Indices = append(b.Mesh.Indices, i, j, k)
	}
}

// Face adds a flat convex polygon whose corners are counter-clockwise.
func (b *Builder) Face(color vec.Vec3, corners ...vec.Vec3) {
	var normal vec.Vec3
	for i := 2; i < len(corners); i++ {
		normal = normal.Add(corners[i-1].Sub(corners[0]).Cross(corners[i].Sub(corners[0])))
	}
	first := uint32(len(b.Mesh.Positions))
	for i, corner := range corners {
		if last := b.Vertex(corner, normal.Normalize(), color); i >= 2 {
			b.Triangle(first, last-1, last)
		}
	}
}

// Sheet adds a triangle that shows from both sides.
func (b *Builder) Sheet(color, p, q, r vec.Vec3) {
	b.Face(color, p, q, r)
	b.Face(color, p, r, q)
}

// Ring is a point on the outline of a turned form.
type Ring struct {
	Radius, Height float32
	Color          vec.Vec3
}

// Lathe turns an outline about the Y axis of place. The outline goes up the outside, from the bottom to the top.
// A point given twice makes a sharp edge.
func (b *Builder) Lathe(place vec.Mat4, sides int, outline ...Ring) {
	inverse, count := place.Inv(), uint32(sides)
	for i, ring := range outline {
		before, after := outline[max(i-1, 0)], outline[min(i+1, len(outline)-1)]
		along := vec.Vec3{ring.Radius - before.Radius, ring.Height - before.Height}.Normalize().
			Add(vec.Vec3{after.Radius - ring.Radius, after.Height - ring.Height}.Normalize())
		first := uint32(len(b.Mesh.Positions))
		for side := range sides {
			angle := f32.Turn * float32(side) / float32(sides)
			sin, cos := f32.Sin(angle), f32.Cos(angle)
			n := vec.Vec3{along[1] * sin, -along[0], along[1] * cos}
			n = vec.Vec3{inverse.Col(0).Dot(n), inverse.Col(1).Dot(n), inverse.Col(2).Dot(n)}
			b.Vertex(place.Point(vec.Vec3{ring.Radius * sin, ring.Height, ring.Radius * cos}), n.Normalize(), ring.Color)
		}
		for side := uint32(0); i > 0 && side < count; side++ {
			next := (side + 1) % count
			b.Triangle(first-count+side, first-count+next, first+next)
			b.Triangle(first-count+side, first+next, first+side)
		}
	}
}

// Ball adds an ellipsoid whose colour goes from below to above.
func (b *Builder) Ball(centre, radii vec.Vec3, sides int, below, above vec.Vec3) {
	outline := make([]Ring, sides/2+2)
	for i := range outline {
		angle := f32.Turn / 2 * float32(i) / float32(len(outline)-1)
		outline[i] = Ring{max(f32.Sin(angle), 0), -f32.Cos(angle), below.Lerp(above, (1-f32.Cos(angle))/2)}
	}
	b.Lathe(At(centre).Mul4(vec.Scale3D(radii[0], radii[1], radii[2])), sides, outline...)
}

// Rod adds an open tube between two points, with a radius at each.
func (b *Builder) Rod(from, to vec.Vec3, radius0, radius1 float32, sides int, color vec.Vec3) {
	b.Lathe(Along(from, to.Sub(from)), sides, Ring{radius0, 0, color}, Ring{radius1, to.Sub(from).Len(), color})
}

// Drum adds an upright cylinder with a rounded top edge.
func (b *Builder) Drum(base vec.Vec3, radius, height float32, sides int, side, top vec.Vec3) {
	edge := min(0.04, radius/4, height/2)
	b.Lathe(At(base), sides, Ring{radius, 0, side.Mul(0.7)}, Ring{radius, height - edge, side},
		Ring{radius - edge, height, top}, Ring{radius - edge, height, top}, Ring{0, height, top})
}

// Hoop adds a torus about the Y axis of place.
func (b *Builder) Hoop(place vec.Mat4, radius, thickness float32, sides int, color vec.Vec3) {
	outline := make([]Ring, 6)
	for i := range outline {
		angle := f32.Turn * float32(i) / 5
		outline[i] = Ring{radius + thickness*f32.Sin(angle), -thickness * f32.Cos(angle), color}
	}
	b.Lathe(place, sides, outline...)
}

// Box adds a box of the given half sizes about the origin of place.
func (b *Builder) Box(place vec.Mat4, half, color vec.Vec3) {
	for axis := range 3 {
		for _, sign := range []float32{-1, 1} {
			var corners [4]vec.Vec3
			for i, c := range [4][2]float32{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
				var p vec.Vec3
				u, v := (axis+1)%3, (axis+2)%3
				p[axis], p[u], p[v] = sign*half[axis], sign*c[0]*half[u], c[1]*half[v]
				corners[i] = place.Point(p)
			}
			b.Face(color, corners[:]...)
		}
	}
}

// At returns the translation to p.
func At(p vec.Vec3) vec.Mat4 { return vec.Translate3D(p[0], p[1], p[2]) }

// Along returns a place at p whose Y axis points in a direction.
func Along(p, direction vec.Vec3) vec.Mat4 {
	return vec.Rigid(p, vec.QuatBetween(vec.Vec3{0, 1, 0}, direction))
}

// Yaw returns the rotation by an angle about the vertical.
func Yaw(angle float32) vec.Quat { return vec.QuatRotate(angle, vec.Vec3{0, 1, 0}) }

// Polar returns the point at an angle from +Z towards +X, a distance from the vertical axis and a height.
func Polar(angle, radius, height float32) vec.Vec3 {
	return vec.Vec3{radius * f32.Sin(angle), height, radius * f32.Cos(angle)}
}
