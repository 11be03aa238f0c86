package soft

import (
	"math"

	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

const (
	side     = 48 // samples: a whole number of kernel runs, and of pixels at any quality
	area     = side * side
	runBatch = 24 // runs that are shaded together, few enough to stay in the nearest cache
	nothing  = -1
	farthest = -math.MaxFloat32 // as a nearness
)

// tile is one worker's part of the picture. Colours are RGBA with red in the lowest byte, times their opacity.
type tile struct {
	surface kernel.SurfaceArgs
	window  raster.Window
	spans   []raster.Span

	nearness [area]float32 // the depth buffer
	triangle [area]int32
	color    [area]uint32
	hair     hairBuffers
	veil     veil
	toon     cel.Canvas
}

func newTile() *tile {
	t := &tile{spans: make([]raster.Span, 0, side)}
	t.surface.Runs = make([]kernel.Run, runBatch)
	for i := range simd.Lanes {
		t.surface.Column[i], t.surface.Dither[i] = float32(i), float32(i*7%simd.Lanes)/simd.Lanes
	}
	return t
}

// index returns the place of the first sample of s in the tile's buffers.
func (t *tile) index(s raster.Span) int {
	return (int(s.Y)-t.window.Y0)*side + int(s.X0) - t.window.X0
}

func (t *tile) draw(d *Drawer, index int) {
	p, triangles := d.picture, d.bins.triangles[index]
	x, y := index%d.bins.columns*side, index/d.bins.columns*side
	t.window = raster.Window{X0: x, Y0: y, X1: min(x+side, p.Width), Y1: min(y+side, p.Height)}
	if !d.bins.region.touches(box{x, y, t.window.X1, t.window.Y1}) {
		return
	}
	t.drawTriangles(p, triangles)
	if d.part.HasScenery() && (p.Opaque || p.Shadows.Size > 0 && len(triangles) > 0) {
		t.shade(p)
	} else {
		clear(t.color[:])
	}
	t.drawHair(d, d.bins.hair[1][index], d.bins.hair[0][index])
	t.lowerVeil()
	t.drawCartoon(d)
	for _, mark := range d.bins.marks[index] {
		t.drawMark(&p.Marks[mark])
	}
	t.keepToPalette(p.Cartoon.Palette)
	d.canvas.store(t, p.Samples)
}

func fill[T any](s []T, value T) {
	s[0] = value
	for n := 1; n < len(s); n *= 2 {
		copy(s[n:], s[:n])
	}
}

func (t *tile) drawTriangles(p *frame.Picture, list []int32) {
	fill(t.nearness[:], farthest)
	fill(t.triangle[:], nothing)
	for _, first := range list {
		corners := p.Indices[first:][:3]
		u, v, w := &p.Vertices[corners[0]], &p.Vertices[corners[1]], &p.Vertices[corners[2]]
		a, b, c := raster.Point{X: u.X, Y: u.Y}, raster.Point{X: v.X, Y: v.Y}, raster.Point{X: w.X, Y: w.Y}
		spans := raster.Spans(t.spans, a, b, c, &t.window)
		if len(spans) == 0 {
			continue
		}
		if u.Gloss < 0 {
			first = nothing
		}
		basis := raster.NewBasis(a, b, c)
		dx, dy := basis.Slope(v.Key-u.Key, w.Key-u.Key)
		for _, span := range spans {
			x, y := basis.Offset(span)
			key, at := u.Key+x*dx+y*dy, t.index(span)
			nearness := t.nearness[at:][:span.X1-span.X0]
			triangle := t.triangle[at:][:len(nearness)]
			for i := range nearness {
				if key > nearness[i] {
					nearness[i], triangle[i] = key, first
				}
				key += dx
			}
		}
	}
}

// shade colours each sample once, from the triangle that was left in it.
func (t *tile) shade(p *frame.Picture) {
	args := &t.surface
	args.Show(p)
	runs := (t.window.Y1 - t.window.Y0) * side / simd.Lanes
	for first := 0; first < runs; first += runBatch {
		args.Count = min(runBatch, runs-first)
		for i := range args.Count {
			t.startRun(&args.Runs[i], (first+i)*simd.Lanes, p.Indices)
		}
		kernel.ShadeRuns(p, args)
		for i := range args.Count {
			run, color := &args.Runs[i], (*[simd.Lanes]uint32)(t.color[(first+i)*simd.Lanes:])
			for lane := range color {
				color[lane] = uint32(run.RGB[lane]) | 0xff<<24
			}
			for lane := 0; !p.Opaque && lane < simd.Lanes; lane++ {
				if run.Cover == kernel.NoTriangle || run.Solid[lane] == 0 {
					color[lane] = 0
				}
			}
		}
	}
}

func (t *tile) startRun(run *kernel.Run, at int, indices []uint32) {
	run.X, run.Y = float32(t.window.X0+at%side)+0.5, float32(t.window.Y0+at/side)+0.5
	triangles := (*[simd.Lanes]int32)(t.triangle[at:])
	var differ int32
	some := int32(nothing)
	for _, first := range triangles {
		differ, some = differ|(first^triangles[0]), max(some, first)
	}
	switch {
	case some == nothing:
		run.Cover = kernel.NoTriangle
	case differ == 0:
		run.Cover, run.Solid = kernel.OneTriangle, simd.Wide{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}
		run.Corners[0][0], run.Corners[1][0], run.Corners[2][0] = int32(indices[some]), int32(indices[some+1]), int32(indices[some+2])
	default:
		run.Cover = kernel.ManyTriangles
		for lane, first := range triangles {
			if run.Solid[lane] = 1; first == nothing {
				first, run.Solid[lane] = some, 0
			}
			corners := indices[first:][:3]
			run.Corners[0][lane], run.Corners[1][lane], run.Corners[2][lane] = int32(corners[0]), int32(corners[1]), int32(corners[2])
		}
	}
}

func markWindow(m *frame.Mark) box {
	b, reach := around(m.X0, m.Y0).with(m.X1, m.Y1), int(m.Radius)+2
	return box{b.x0 - reach, b.y0 - reach, b.x1 + reach, b.y1 + reach}
}

func (t *tile) drawMark(m *frame.Mark) {
	b, dx, dy := markWindow(m), m.X1-m.X0, m.Y1-m.Y0
	inverse, reach := 1/(dx*dx+dy*dy+1e-6), m.Radius+0.5
	for y := max(b.y0, t.window.Y0); y < min(b.y1, t.window.Y1); y++ {
		for x := max(b.x0, t.window.X0); x < min(b.x1, t.window.X1); x++ {
			px, py := float32(x)+0.5-m.X0, float32(y)+0.5-m.Y0
			along := unit((px*dx + py*dy) * inverse)
			px, py = px-along*dx, py-along*dy
			if px*px+py*py >= reach*reach {
				continue
			}
			at := (y-t.window.Y0)*side + x - t.window.X0
			cover := 255 * unit(reach-f32.Hypot(px, py))
			if m.Key0+along*(m.Key1-m.Key0) < t.nearness[at] {
				cover *= frame.MarkBehind
			}
			var color uint32
			for c, value := range m.Color {
				color |= uint32(value*cover+0.5) << (8 * c)
			}
			t.color[at] = over(color, t.color[at])
		}
	}
}

func unit(x float32) float32 { return f32.Clamp(x, 0, 1) }
