package soft

import (
	"encoding/binary"
	"image"

	"github.com/tousle/tousle/systems/render/internal/frame"
)

// feather is the width in pixels of the border over which the focus fades in.
const feather = 16

// region is the samples that a drawer must get right: those that are wanted and not covered.
type region struct{ wanted, covered image.Rectangle }

func (r *region) touches(b box) bool {
	w, c := &r.wanted, &r.covered
	return b.x1 > w.Min.X && b.x0 < w.Max.X && b.y1 > w.Min.Y && b.y0 < w.Max.Y &&
		(b.x0 < c.Min.X || b.x1 > c.Max.X || b.y0 < c.Min.Y || b.y1 > c.Max.Y)
}

// surround draws what is around [Options.Focus], at half the resolution.
type surround struct {
	drawer  Drawer
	picture frame.Picture
	edges   []frame.Edge
	image   image.RGBA
	rows    []stretched // one for each worker
}

// stretched is a row of the surround, before and after it is stretched across.
type stretched struct {
	wide   []uint64
	colors []uint32
}

// draw draws a part of p at half its size, but for what the focus will cover.
func (s *surround) draw(p *frame.Picture, part frame.Part, focus image.Rectangle) {
	width, height := (p.Width/p.Samples+1)/2, (p.Height/p.Samples+1)/2
	s.image = image.RGBA{Pix: frame.Resize(s.image.Pix, 4*width*height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	if !p.Opaque || !part.HasScenery() {
		clear(s.image.Pix)
	}
	s.rows = frame.Resize(s.rows, p.Workers.Count())
	for i := range s.rows {
		s.rows[i] = stretched{frame.Resize(s.rows[i].wide, width+2), frame.Resize(s.rows[i].colors, 2*width)}
	}
	// Stretching and softening each read one pixel further.
	covered := focus.Inset(feather + 6)
	covered = image.Rectangle{covered.Min.Div(2).Mul(p.Samples), covered.Max.Div(2).Mul(p.Samples)}
	s.halve(p, width, height, covered)
	s.drawer.pixels = s.image.Rect
	s.drawer.draw(&s.image, &s.picture, part, region{image.Rect(0, 0, s.picture.Width, s.picture.Height), covered})
}

// halve makes s.picture a copy of p for a size in pixels, without the hair that is all within covered.
func (s *surround) halve(p *frame.Picture, width, height int, covered image.Rectangle) {
	half := &s.picture
	vertices, marks, hair := half.Vertices[:0], half.Marks[:0], half.Hair[:0]
	vertices, marks = append(vertices, p.Vertices...), append(marks, p.Marks...)
	for i := range vertices {
		vertices[i].X, vertices[i].Y = vertices[i].X/2, vertices[i].Y/2
	}
	for i := range marks {
		m := &marks[i]
		m.X0, m.Y0, m.X1, m.Y1, m.Radius = m.X0/2, m.Y0/2, m.X1/2, m.Y1/2, m.Radius/2
	}
	s.edges = s.edges[:0]
	for _, h := range p.Hair {
		h.Bounds = image.Rectangle{h.Bounds.Min.Div(2), h.Bounds.Max.Add(image.Pt(1, 1)).Div(2)}
		if h.Bounds.In(covered) {
			continue
		}
		s.edges = append(s.edges, h.Edges...)
		h.Edges = s.edges[len(s.edges)-len(h.Edges):]
		for i := range h.Edges {
			h.Edges[i].X, h.Edges[i].Y = h.Edges[i].X/2, h.Edges[i].Y/2
		}
		hair = append(hair, h)
	}
	shades := half.Shades[:0]
	shades = append(shades, p.Shades...)
	for i := range shades {
		b := &shades[i].Bounds
		b.Min, b.Max = b.Min.Div(2), b.Max.Div(2)
	}
	*half = *p
	half.Shades = shades
	half.Vertices, half.Marks, half.Hair = vertices, marks, hair
	half.Width, half.Height, half.Focal = width*p.Samples, height*p.Samples, p.Focal/2
}

// show lays a band of rows over dst: the canvas within the focus, and the surround, stretched, elsewhere.
func (s *surround) show(dst *image.RGBA, c *canvas, focus image.Rectangle, worker, band int) {
	wide, row, last := s.rows[worker].wide, s.rows[worker].colors[:min(c.width, dst.Rect.Dx())], s.image.Rect.Dy()-1
	for y := band * bandHeight; y < min((band+1)*bandHeight, c.height, dst.Rect.Dy()); y++ {
		near, far := s.image.Pix[y/2*s.image.Stride:], s.image.Pix[max(0, min(y/2+y%2*2-1, last))*s.image.Stride:]
		for x := range len(wide) - 2 {
			wide[x+1] = 3*widen(binary.LittleEndian.Uint32(near[4*x:])) + widen(binary.LittleEndian.Uint32(far[4*x:]))
		}
		wide[0], wide[len(wide)-1] = wide[1], wide[len(wide)-2]
		stretch(s.rows[worker].colors, wide)
		depth := min(y-focus.Min.Y, focus.Max.Y-1-y, feather)
		for x := max(focus.Min.X, 0); depth > 0 && x < min(focus.Max.X, len(row)); x++ {
			share, color := uint64(min(x-focus.Min.X, focus.Max.X-1-x, depth)), c.pixels[y*c.width+x]
			if s.picture.Samples == 1 && c.onEdge(x, y) {
				color = c.soften(x, y)
			}
			if share < feather {
				color = narrow((share*widen(color) + (feather-share)*widen(row[x])) / feather)
			}
			row[x] = color
		}
		out := dst.Pix[y*dst.Stride:][:4*len(row)]
		for x, color := range row {
			lay(out[4*x:][:4], color)
		}
	}
}

// stretch fills a row with two pixels for each of wide but its ends. Those hold four times their colours.
func stretch(row []uint32, wide []uint64) {
	const half = 8 * 0x0001_0001_0001_0001
	left, middle := wide[0], wide[1]
	for x, right := range wide[2:] {
		pair, most := row[2*x:][:2], 3*middle+half
		pair[0], pair[1] = narrow((most+left)>>4), narrow((most+right)>>4)
		left, middle = middle, right
	}
}
