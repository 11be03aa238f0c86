package meshes

import (
	"errors"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/locks"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

// Surface is a mesh in this frame.
type Surface struct {
	components.Mesh
	entity   engine.Entity
	toView   vec.Mat4
	turn     vec.Mat4 // for normals
	Mirrored bool     // its transform turns its triangles inside out
	fault    error

	Points   []vec.Vec3 // in view space
	Lo, Hi   vec.Vec3   // the bounds of the points
	screen   []raster.Point
	sides    []side
	normals  []vec.Vec3 // made here if the mesh has none
	facing   []uint32   // the triangles to draw as they are
	backs    []uint32   // those to draw from behind
	crossing []uint32   // those to clip first
	hair     []*locks.Head
	base     int // its first vertex in the picture
}

var (
	errMeshTransform = errors.New("its Transform holds NaN or infinity")
	errMeshTriangles = errors.New("the number of its Indices is not a multiple of 3")
	errMeshIndex     = errors.New("one of its Indices is beyond its Positions")
	errMeshNormals   = errors.New("it must have one of Normals for each of Positions, or none")
	errMeshColors    = errors.New("it must have one of Colors for each of Positions, or none")
	errMeshPosition  = errors.New("one of its Positions holds NaN or infinity")
)

func (s *Surface) check() error {
	n := len(s.Positions)
	switch {
	case !s.toView.Finite():
		return errMeshTransform
	case len(s.Indices)%3 != 0:
		return errMeshTriangles
	case len(s.Normals) != 0 && len(s.Normals) != n:
		return errMeshNormals
	case len(s.Colors) != 0 && len(s.Colors) != n:
		return errMeshColors
	case uint64(slices.Max(s.Indices)) >= uint64(n):
		return errMeshIndex
	}
	return nil
}

func (s *Surface) place(view *frame.View) {
	s.facing, s.backs, s.crossing = s.facing[:0], s.backs[:0], s.crossing[:0]
	var shared side
	if s.fault = s.check(); s.fault == nil {
		shared, s.fault = s.project(view)
	}
	if s.fault != nil {
		s.Indices = nil
		return
	}
	x, y, z := s.toView.Col(0).Normalize(), s.toView.Col(1), s.toView.Col(2)
	s.Mirrored = x.Dot(y.Cross(z)) < 0
	if shared != 0 {
		return
	}
	s.cull()
	// The cofactors turn normals under any scale.
	size := 1 / max(s.toView.Col(0).Len(), y.Len(), z.Len(), 1e-20)
	x, y, z = s.toView.Col(0).Mul(size), y.Mul(size), z.Mul(size)
	for i, column := range [3]vec.Vec3{y.Cross(z), z.Cross(x), x.Cross(y)} {
		if s.Mirrored {
			column = column.Mul(-1)
		}
		copy(s.turn[4*i:], column[:])
	}
	if len(s.Normals) == 0 && !s.Occluder {
		s.smoothNormals()
	}
}

// project returns the sides of the view that all of the points are beyond.
func (s *Surface) project(view *frame.View) (side, error) {
	n, m, shared := len(s.Positions), &s.toView, ^guardBand
	s.Points, s.screen, s.sides = frame.Resize(s.Points, n), frame.Resize(s.screen, n), frame.Resize(s.sides, n)
	lo, hi, sum := m.Point(s.Positions[0]), m.Point(s.Positions[0]), float32(0)
	for i := range s.Positions {
		p, out := &s.Positions[i], &s.Points[i]
		for c := range out {
			x := m[c]*p[0] + m[4+c]*p[1] + m[8+c]*p[2] + m[12+c]
			out[c], sum = x, sum+x
			if x < lo[c] {
				lo[c] = x
			} else if x > hi[c] {
				hi[c] = x
			}
		}
		s.screen[i], s.sides[i] = classify(view, out)
		shared &= s.sides[i]
	}
	if s.Lo, s.Hi = lo, hi; !(vec.Vec3{sum}).Add(lo).Add(hi).Finite() {
		return 0, errMeshPosition
	}
	return shared, nil
}

// cull keeps the triangles that may be seen, turned so that they have a negative area on the screen.
func (s *Surface) cull() {
	for rest := s.Indices; len(rest) >= 3; rest = rest[3:] {
		a, b, c := rest[0], rest[1], rest[2]
		if s.Mirrored {
			b, c = c, b
		}
		if s.sides[a]&s.sides[b]&s.sides[c]&^guardBand != 0 {
			continue
		}
		if (s.sides[a]|s.sides[b]|s.sides[c])&(tooNear|guardBand) != 0 {
			s.crossing = append(s.crossing, a, b, c)
		} else if area := raster.Area(s.screen[a], s.screen[b], s.screen[c]); area < 0 {
			s.facing = append(s.facing, a, b, c)
		} else if area > 0 && s.TwoSided {
			s.backs = append(s.backs, a, c, b)
		}
	}
}

func (s *Surface) smoothNormals() {
	s.normals = frame.Resize(s.normals, len(s.Positions))
	clear(s.normals)
	for rest := s.Indices; len(rest) >= 3; rest = rest[3:] {
		a := s.Positions[rest[0]]
		area := s.Positions[rest[1]].Sub(a).Cross(s.Positions[rest[2]].Sub(a))
		for _, i := range rest[:3] {
			s.normals[i] = s.normals[i].Add(area)
		}
	}
	for i, n := range s.normals {
		s.normals[i] = n.Normalize()
	}
	s.Normals = s.normals
}

func (s *Surface) emit(p *frame.Picture, first int) {
	for i := first; i < min(first+verticesPerJob, len(s.Points)); i++ {
		if v := &p.Vertices[s.base+i]; s.sides[i]&(tooNear|guardBand) == 0 {
			s.describe(v, i)
			flatten(v, &p.View, s.screen[i], s.Points[i][2])
			if len(s.backs) > 0 {
				back := &p.Vertices[s.base+len(s.Points)+i]
				*back = *v
				back.Normal = v.Normal.Mul(-1)
			}
		}
	}
}

// describe sets the fields of v that do not depend on the projection.
func (s *Surface) describe(v *frame.Vertex, i int) {
	if s.Occluder {
		*v = frame.Vertex{Gloss: -1}
		return
	}
	n, m, color := &s.Normals[i], &s.turn, &s.Color
	if len(s.Colors) > 0 {
		color = &s.Colors[i]
	}
	for c := range 3 {
		v.Normal[c], v.Color[c] = m[c]*n[0]+m[4+c]*n[1]+m[8+c]*n[2], color[c]
	}
	v.Gloss, v.Sun, v.Open = 0, 1, 1
	if s.Gloss > 0 {
		v.Gloss = min(s.Gloss, 1)
	}
	for _, head := range s.hair {
		head.Touch(v, &s.Points[i], len(s.Colors) > 0)
	}
}

// flatten places v on the screen and makes its fields linear there.
func flatten(v *frame.Vertex, view *frame.View, at raster.Point, depth float32) {
	key := view.Nearness(depth)
	v.X, v.Y, v.Key = at.X, at.Y, key
	if view.Perspective {
		v.Gloss, v.Sun, v.Open = v.Gloss*key, v.Sun*key, v.Open*key
		for c := range 3 {
			v.Color[c] *= key
			v.Normal[c] *= key
		}
	}
}
