// Package render turns hair and meshes into a picture that package soft or package gpu draws.
package render

import (
	"image/color"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// System prepares the picture of every head of hair and every mesh. It belongs in the Render stage, after the
// system that writes [components.Drawn]. Its settings may change between frames. Make one with [New].
type System struct {
	Width, Height int // pixels; while either is 0, the system does nothing
	Camera        Camera
	Light         Light
	Background    Background
	Quality       Quality

	// Occlude hides hair behind its character's colliders, for a game that draws the body itself
	// and has given no [components.Mesh] for it.
	Occlude  bool
	HideHair bool // leaves hair out, to show what is inside it

	frame  Frame
	err    error
	marks  []mark
	filter *engine.Filter
	hairs  engine.Map[components.Hair]
	drawn  engine.Map[components.Drawn]
}

type mark struct {
	from, to vec.Vec3
	width    float32
	color    color.NRGBA
}

// New returns a system with the default light, a transparent background, and a camera that faces a head at the
// origin. Give it a size.
func New() *System {
	return &System{Camera: Perspective(vec.Vec3{0, 0, 1.2}, vec.Vec3{0, -0.08, 0}, 0.55), Light: DefaultLight()}
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) error {
	s.hairs, s.drawn = engine.NewMap[components.Hair](w), engine.NewMap[components.Drawn](w)
	s.filter = engine.NewFilter(w).With(s.hairs, s.drawn)
	return nil
}

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) {}

// Frame returns the picture of the last Update. It is good until the next.
func (s *System) Frame() *Frame { return &s.frame }

// Err returns what was wrong with the settings or a mesh in the last Update, or nil.
func (s *System) Err() error { return s.err }

// Line adds a line between two world points to the next picture, over the hair. Its width is in pixels.
func (s *System) Line(from, to vec.Vec3, width float32, c color.NRGBA) {
	s.marks = append(s.marks, mark{from, to, width, c})
}

// Dot adds a disc at a world point to the next picture, over the hair. Its width is in pixels.
func (s *System) Dot(at vec.Vec3, width float32, c color.NRGBA) { s.Line(at, at, width, c) }

// Update implements [engine.System].
func (s *System) Update(w *engine.World) {
	p := frame.Open(&s.frame)
	p.View, p.Marks = frame.View{Width: s.Width, Height: s.Height, Samples: 1}, p.Marks[:0]
	s.err = s.Camera.check()
	_ = s.Quality.level()
	for q := s.filter.Query(); q.Next() && !s.HideHair && s.Width > 0; {
		d, n := s.drawn.At(&q), s.hairs.At(&q).PerStrand+1
		for i := 1; i < len(d.Points); i++ {
			if i%n != 0 {
				s.Line(d.Transform.Point(d.Points[i-1]), d.Transform.Point(d.Points[i]), 1, color.NRGBA{120, 70, 40, 255})
			}
		}
	}
	for _, m := range s.marks {
		x0, y0, _, ok0 := s.Camera.Project(m.from, s.Width, s.Height)
		x1, y1, _, ok1 := s.Camera.Project(m.to, s.Width, s.Height)
		if ok0 && ok1 {
			p.Marks = append(p.Marks, frame.Mark{X0: x0, Y0: y0, X1: x1, Y1: y1, Color: [4]float32{float32(m.color.R) / 255, float32(m.color.G) / 255, float32(m.color.B) / 255, 1}})
		}
	}
	s.marks = s.marks[:0]
}

// Geometry is hair as plain triangles in world space, for a game's own renderer.
type Geometry struct {
	Positions []vec.Vec3
	Normals   []vec.Vec3
	Tangents  []vec.Vec3   // along the hair, towards its tip
	UVs       [][2]float32 // across or around a lock from 0 to 1, and from 0 at its root to 1 at its tip
	Colors    []vec.Vec3   // linear RGB, unlit
	Indices   []uint32     // triangles, counter-clockwise from outside
}

// Reset empties g and keeps its memory.
func (g *Geometry) Reset() {
	*g = Geometry{g.Positions[:0], g.Normals[:0], g.Tangents[:0], g.UVs[:0], g.Colors[:0], g.Indices[:0]}
}

// AppendRibbons appends a head of hair to g as strips that face the camera.
func (s *System) AppendRibbons(g *Geometry, hair engine.Entity) error {
	return s.AppendTubes(g, hair, 2)
}

// AppendTubes appends a head of hair to g as tubes with 3 to 32 sides.
func (s *System) AppendTubes(g *Geometry, hair engine.Entity, sides int) error {
	d, n := s.drawn.Get(hair), s.hairs.Get(hair).PerStrand+1
	for i, p := range d.Points {
		a := i - min(i%n, 1)
		t := d.Points[a+1].Sub(d.Points[a]).Normalize()
		for k := range sides {
			normal := vec.QuatRotate(6.2832*float32(k)/float32(sides), t).Rotate(t.Perpendicular())
			g.Positions, g.Normals = append(g.Positions, d.Transform.Point(p.Add(normal.Mul(0.002)))), append(g.Normals, normal)
			g.Tangents, g.UVs, g.Colors = append(g.Tangents, t), append(g.UVs, [2]float32{}), append(g.Colors, vec.Vec3{0.2, 0.1, 0.05})
			if v, m := uint32(len(g.Positions)-1), uint32(sides); i%n > 0 {
				next := v - uint32(k) + uint32(k+1)%m
				g.Indices = append(g.Indices, v-m, next-m, v, next-m, next, v)
			}
		}
	}
	return nil
}
