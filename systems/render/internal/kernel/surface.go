package kernel

import (
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Cover says what a [Run] shows.
type Cover = int32

// The kinds of run.
const (
	NoTriangle    Cover = iota
	OneTriangle         // that of the first lane, in all lanes
	ManyTriangles       // or the background, where Solid is 0
)

// Run is a row of samples on their way from triangles to colours.
type Run struct {
	Corners [3]simd.Rows
	Solid   simd.Wide // 1 on a mesh, 0 on the background

	Place, Color, Normal Vec
	Gloss, Sun, Open     simd.Wide
	Shadow               [2]Vec // its place in each shadow map

	RGB simd.Rows // red in the lowest byte

	Cover Cover
	X, Y  float32 // the centre of its first sample
	_     [13]float32
}

// SurfaceArgs are the arguments of [Interpolate] and [Illuminate]. A lane is a sample.
type SurfaceArgs struct {
	Column simd.Wide // 0, 1, 2 and so on
	Dither simd.Wide // from 0 to 1

	Cell simd.Rows // scratch

	Shades     []frame.Shade
	ShadeCount int
	Runs       []Run
	Count      int
	Vertices   []frame.Vertex
	Maps       [2]frame.ShadowMap
	Lens       Lens
	Light      frame.Lighting
}

// Show sets the arguments that are the same all over a picture.
func (a *SurfaceArgs) Show(p *frame.Picture) {
	a.Vertices, a.Maps, a.Lens, a.Light = p.Vertices, p.Shadows.Maps, NewLens(&p.View), p.Lighting
	a.Shades, a.ShadeCount = p.Shades, len(p.Shades)
}
