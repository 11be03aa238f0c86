// Package shadows draws the key light's shadow maps.
package shadows

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/locks"
	"github.com/tousle/tousle/systems/render/internal/meshes"
	"github.com/tousle/tousle/systems/render/internal/raster"
	"github.com/tousle/tousle/systems/render/internal/view"
)

const (
	fineReach = 0.8 // heights of the picture, from its centre to the side of the fine map
	leastFine = 1   // m
	wideReach = 3   // times that of the fine map
	leastWide = 11  // m
	lift      = 1.3 // texels from a surface to where its shadow is looked up, which clears the filter
)

// Pass draws the shadow maps. Both back ends use them, so their shadows are the same.
type Pass struct {
	space            *view.Space
	meshes           *meshes.Pass
	maps             [2]shadowMap
	meshJob, hairJob func(worker, index int)
}

type shadowMap struct {
	size     int
	texels   []uint16
	fromView vec.Mat4
	points   []vec.Vec3
	spans    []raster.Span
}

// Initialize ties s to the passes whose shadows it draws.
func (s *Pass) Initialize(space *view.Space, solid *meshes.Pass, hair *locks.Pass) {
	*s = Pass{space: space, meshes: solid}
	s.meshJob = func(_, i int) {
		clear(s.maps[i].texels)
		for j := range solid.Surfaces() {
			s.maps[i].drawMesh(&solid.Surfaces()[j])
		}
	}
	s.hairJob = func(_, i int) {
		for _, head := range hair.Active() {
			s.maps[i].drawHair(head)
		}
	}
}

// Cast draws the meshes into maps of a size in texels, around a point in view space.
func (s *Pass) Cast(focus vec.Vec3, size int) {
	p := s.space.Picture
	shadows := &p.Shadows
	shadows.Size = 0
	for i := range s.meshes.Surfaces() {
		if !s.meshes.Surfaces()[i].Occluder {
			shadows.Size = size
		}
	}
	if shadows.Size > 0 {
		shadows.Texels = frame.Resize(shadows.Texels, 2*size*size)
		fine := max(fineReach*float32(p.Height)/p.Scale(max(focus[2], p.Near)), leastFine)
		for i, radius := range [2]float32{fine, max(wideReach*fine, leastWide)} {
			shadows.Maps[i] = s.place(focus, radius, size)
			s.maps[i].size, s.maps[i].texels, s.maps[i].fromView = size, shadows.Texels[i*size*size:][:size*size], shadows.Maps[i].FromView
		}
		p.Workers.Run(2, s.meshJob)
	}
}

// AddHair draws the hair into them, once it is lit.
func (s *Pass) AddHair() {
	if p := s.space.Picture; p.Shadows.Size > 0 {
		p.Workers.Run(2, s.hairJob)
	}
}

// place returns a map that reaches at least radius metres from the focus. Its size goes in steps and its texels keep
// their places in the world, so that the edges of shadows do not crawl as the camera moves.
func (s *Pass) place(focus vec.Vec3, radius float32, size int) frame.ShadowMap {
	space := s.space
	texel := 2 * math.Exp2(math.Ceil(3*math.Log2(float64(radius)))/3) / float64(size)
	depth := 2.5*texel*float64(size) + 2
	m := vec.Ident4()
	// Upright and level edges, which are the most common, would show long steps on an upright grid.
	x, y := space.LightAxes[0], space.LightAxes[1]
	for i, axis := range [3]vec.Vec3{x.Mul(0.8).Add(y.Mul(0.6)), y.Mul(0.8).Sub(x.Mul(0.6)), space.LightAxes[2]} {
		scale, offset := 1/texel, float64(size/2)
		if i == 2 {
			scale, offset = -frame.MaxHeight/depth, frame.MaxHeight/2
		}
		var camera float64
		for c := range 3 {
			m[4*c+i] = axis[c] * float32(scale)
			camera += float64(axis.Dot(space.Turn.Col(c))) * float64(space.Origin[c]) * scale
		}
		m[12+i] = float32(offset + camera - math.Round(camera+float64(axis.Dot(focus))*scale))
	}
	return frame.ShadowMap{FromView: m, Lift: float32(lift * texel)}
}

// misses reports whether a box of view space is outside the map.
func (m *shadowMap) misses(lo, hi vec.Vec3) bool {
	centre, half := m.fromView.Point(lo.Lerp(hi, 0.5)), float32(m.size)/2
	reach := half + hi.Sub(lo).Len()/2*vec.Vec3{m.fromView[0], m.fromView[4], m.fromView[8]}.Len()
	return !(centre[0] > half-reach && centre[0] < half+reach && centre[1] > half-reach && centre[1] < half+reach)
}

func (m *shadowMap) drawMesh(s *meshes.Surface) {
	if s.Occluder || len(s.Indices) == 0 || m.misses(s.Lo, s.Hi) {
		return
	}
	t := &m.fromView
	m.points = frame.Resize(m.points, len(s.Points))
	for i := range s.Points {
		p, out := &s.Points[i], &m.points[i]
		out[0] = limit(t[0]*p[0] + t[4]*p[1] + t[8]*p[2] + t[12])
		out[1] = limit(t[1]*p[0] + t[5]*p[1] + t[9]*p[2] + t[13])
		out[2] = t[2]*p[0] + t[6]*p[1] + t[10]*p[2] + t[14]
	}
	window := raster.Window{X1: m.size, Y1: m.size}
	for rest := s.Indices; len(rest) >= 3; rest = rest[3:] {
		p, q, r := &m.points[rest[0]], &m.points[rest[1]], &m.points[rest[2]]
		a, b, c := raster.Point{X: p[0], Y: p[1]}, raster.Point{X: q[0], Y: q[1]}, raster.Point{X: r[0], Y: r[1]}
		// Most triangles of a figure lie between two rows or columns of the wide map.
		if x, y := raster.First(a.X), raster.First(a.Y); y == raster.First(b.Y) && y == raster.First(c.Y) || x == raster.First(b.X) && x == raster.First(c.X) {
			continue
		}
		if area := raster.Area(a, b, c); area == 0 || area > 0 == s.Mirrored || p[2] < 0 && q[2] < 0 && r[2] < 0 {
			continue
		}
		if m.spans = raster.Spans(m.spans[:0], a, b, c, &window); len(m.spans) == 0 {
			continue
		}
		basis := raster.NewBasis(a, b, c)
		dx, dy := basis.Slope(q[2]-p[2], r[2]-p[2])
		for _, span := range m.spans {
			x, y := basis.Offset(span)
			m.raise(span, p[2]+x*dx+y*dy, dx)
		}
	}
}

// limit keeps a coordinate within the range of package raster.
func limit(x float32) float32 { return f32.Clamp(x, -raster.Limit/2, raster.Limit/2) }

func (m *shadowMap) raise(span raster.Span, height, step float32) {
	row := m.texels[int(span.Y)*m.size:][span.X0:span.X1]
	for i := range row {
		row[i] = uint16(max(min(int(height), frame.MaxHeight), int(row[i])))
		height += step
	}
}

func (m *shadowMap) drawHair(head *locks.Head) {
	toVolume, corners := head.Shadow()
	lo := m.fromView.Point(corners[0])
	hi := lo
	for _, corner := range corners[1:] {
		lo, hi = lo.Min(m.fromView.Point(corner)), hi.Max(m.fromView.Point(corner))
	}
	// The map's axes are at right angles, so their inverse is their transpose, scaled.
	var across [2]vec.Vec3
	for i := range across {
		axis := vec.Vec3{m.fromView[i], m.fromView[4+i], m.fromView[8+i]}
		across[i] = toVolume.Direction(axis.Mul(1 / axis.Dot(axis)))
	}
	first, start := m.fromView.Point(corners[0]), toVolume.Point(corners[0])
	for y := max(raster.First(limit(lo[1])), 0); y < min(raster.First(limit(hi[1])), m.size); y++ {
		for x := max(raster.First(limit(lo[0])), 0); x < min(raster.First(limit(hi[0])), m.size); x++ {
			dx, dy := float32(x)+0.5-first[0], float32(y)+0.5-first[1]
			if head.Blocks(start[0]+dx*across[0][0]+dy*across[1][0], start[1]+dx*across[0][1]+dy*across[1][1]) {
				m.raise(raster.Span{Y: int32(y), X0: int32(x), X1: int32(x + 1)}, lo[2], 0)
			}
		}
	}
}
