package soft

import (
	"image"
	"math"

	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

const (
	side     = blocks * blockSide // samples: a whole number of kernel runs, and of pixels at any quality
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
	shades  [frame.MostShades]frame.Shade // those that reach the tile
	started [runBatch]strip               // of the runs in surface

	nearness [area]float32 // the depth buffer
	triangle [area]int32
	color    [area]uint32
	hairy    bool // it has some hair, which the scenery goes under
	hair     hairBuffers
	veil     veil
	toon     cel.Canvas
}

func newTile() *tile {
	t := &tile{spans: make([]raster.Span, 0, side)}
	t.surface.Runs = make([]kernel.Run, runBatch)
	for i := range simd.Lanes {
		t.surface.Column[i], t.surface.Dither[i] = float32(i), float32(i*7%simd.Lanes)/simd.Lanes
		t.hair.Column[i], t.hair.Row[i] = float32(i%blockSide), float32(i/blockSide)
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
	clear(t.color[:])
	t.hairy = false
	t.drawHair(d, d.bins.hair[1][index], d.bins.hair[0][index])
	t.lowerVeil()
	if d.part.HasScenery() && (p.Opaque || p.Shadows.Size > 0 && len(triangles) > 0) {
		t.shade(p)
	}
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
			for i, was := range nearness {
				// Summing the steps would make each sample wait for the one before.
				if own := key + float32(i)*dx; own > was {
					nearness[i], triangle[i] = own, first
				}
			}
		}
	}
}

// strip is a run of samples, and the runs under it in the same pixels that show the same triangles.
type strip struct{ at, rows int }

// shade puts the scenery under the hair. It colours each sample at most once, from the triangle that was left in it.
func (t *tile) shade(p *frame.Picture) {
	args := &t.surface
	args.Show(p)
	args.Shades = t.shades[:0]
	for i := range p.Shades {
		if p.Shades[i].Bounds.Overlaps(image.Rect(t.window.X0, t.window.Y0, t.window.X1, t.window.Y1)) {
			args.Shades = append(args.Shades, p.Shades[i])
		}
	}
	args.Count, args.ShadeCount = 0, len(args.Shades)
	for y := 0; y < t.window.Y1-t.window.Y0; y += p.Samples {
		for x := 0; x < t.window.X1-t.window.X0; x += simd.Lanes {
			for at, end := y*side+x, (y+p.Samples)*side; at < end; {
				s := strip{at, 1}
				for at += side; at < end && *lanesAt(&t.triangle, at) == *lanesAt(&t.triangle, s.at); at += side {
					s.rows++
				}
				if t.hairy && t.hidden(s) {
					continue
				}
				t.startRun(&args.Runs[args.Count], s, p.Indices)
				if t.started[args.Count], args.Count = s, args.Count+1; args.Count == runBatch {
					t.finishRuns(p)
				}
			}
		}
	}
	t.finishRuns(p)
}

func lanesAt[T int32 | uint32](samples *[area]T, at int) *[simd.Lanes]T {
	return (*[simd.Lanes]T)(samples[at:])
}

// hidden reports whether hair is opaque all over a strip.
func (t *tile) hidden(s strip) bool {
	all := ^uint32(0)
	for row := range s.rows {
		for _, color := range lanesAt(&t.color, s.at+row*side) {
			all &= color
		}
	}
	return all>>24 == 0xff
}

func (t *tile) finishRuns(p *frame.Picture) {
	args := &t.surface
	kernel.ShadeRuns(p, args)
	for i, s := range t.started[:args.Count] {
		var colors [simd.Lanes]uint32
		shaded := &args.Runs[i]
		for lane := range colors {
			colors[lane] = uint32(shaded.RGB[lane]) | 0xff<<24
		}
		for lane := 0; !p.Opaque && lane < simd.Lanes; lane++ {
			if shaded.Cover == kernel.NoTriangle || shaded.Solid[lane] == 0 {
				colors[lane] = 0
			}
		}
		for row := range s.rows {
			to := lanesAt(&t.color, s.at+row*side)
			if !t.hairy {
				*to = colors
				continue
			}
			for lane := range to {
				to[lane] = over(to[lane], colors[lane])
			}
		}
	}
	args.Count = 0
}

func (t *tile) startRun(run *kernel.Run, s strip, indices []uint32) {
	at := s.at
	run.X, run.Y = float32(t.window.X0+at%side)+0.5, float32(t.window.Y0+at/side)+0.5*float32(s.rows)
	triangles := (*[simd.Lanes]int32)(t.triangle[at:])
	some, same := triangles[0], [simd.Lanes - 1]int32(triangles[:]) == [simd.Lanes - 1]int32(triangles[1:])
	for lane := 1; !same && some == nothing; lane++ {
		some = triangles[lane]
	}
	switch {
	case some == nothing:
		run.Cover = kernel.NoTriangle
	case same:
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
