package soft

import (
	"math"

	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

const (
	blockSide   = 4
	blocks      = side / blockSide
	depthSlices = 64
	// Finding the limits of the blocks again costs about as much as this many samples of hair.
	refreshAfter = 2 * area
)

// piece is the quadrilateral between two stations of a ribbon, and the range of its fragments.
type piece struct {
	item
	start, end int32
}

// cover finds the fragments of pieces of ribbons, and the opacity and the front of the hair. It takes the nearest
// pieces first, so that most of the rest are hidden and can be passed over whole.
func (t *tile) cover(d *Drawer, hair *frame.Hair, top, bottom []item) {
	h, first := &t.hair, len(t.hair.pieces)
	var starts [depthSlices + 1]int32
	scale := depthSlices / (hair.Far - hair.Near + 1e-6)
	slice := func(z float32) int { return max(0, min(int((z-hair.Near)*scale), depthSlices-1)) }
	for _, list := range [2][]item{top, bottom} {
		for _, it := range list {
			h.pieces = append(h.pieces, piece{item: it})
			starts[slice(it.near)+1]++
		}
	}
	for i := range depthSlices {
		starts[i+1] += starts[i]
	}
	h.nearFirst = frame.Resize(h.nearFirst, len(h.pieces)-first)
	for i := first; i < len(h.pieces); i++ {
		at := &starts[slice(h.pieces[i].near)]
		h.nearFirst[*at] = int32(i)
		*at++
	}

	r := ribbon{tile: t, fibres: hair.Fibres, yield: &d.tables.yield, soft: hair.Soft, work: refreshAfter}
	r.near, r.far = hair.Span(d.part.Layer)
	if len(h.nearFirst) < 32 {
		fill(h.blocks[:], math.MaxFloat32)
		r.work = 0
	}
	for _, i := range h.nearFirst {
		if r.work >= refreshAfter {
			h.refresh()
			r.work = 0
		}
		if p := &h.pieces[i]; !h.hides(&p.item) {
			p.start = int32(len(h.fragments))
			r.quadrilateral((*[4]frame.Edge)(hair.Edges[p.edge:]))
			p.end = int32(len(h.fragments))
		}
	}
}

func (h *hairBuffers) refresh() {
	// Positive floats are in the order of their bits, and integers are quicker to compare.
	highest := func(row []float32) int32 {
		l := (*[blockSide]float32)(row)
		return max(int32(math.Float32bits(l[0])), int32(math.Float32bits(l[1])), int32(math.Float32bits(l[2])), int32(math.Float32bits(l[3])))
	}
	for i := range h.blocks {
		limits := h.limit[i/blocks*blockSide*side+i%blocks*blockSide:]
		h.blocks[i] = math.Float32frombits(uint32(max(highest(limits), highest(limits[side:]), highest(limits[2*side:]), highest(limits[3*side:]))))
	}
}

func (h *hairBuffers) hides(it *item) bool {
	for y := int(it.y0); y <= int(it.y1); y++ {
		for _, limit := range h.blocks[y*blocks+int(it.x0) : y*blocks+int(it.x1)+1] {
			if it.near < limit {
				return false
			}
		}
	}
	return true
}

// ribbon covers the pieces of one head of hair.
type ribbon struct {
	tile            *tile
	fibres          *frame.Fibres
	yield           *[256]float32
	soft, near, far float32
	work            int32 // samples visited
}

// mapping takes the samples of a piece to the way along it and the way across it.
type mapping struct {
	raster.Basis
	along, across  float32 // at the basis's first corner
	tx, ty, ux, uy float32
}

// quadrilateral covers a piece: at once if it is nearly a parallelogram, and otherwise as the two triangles that
// a GPU would draw.
func (r *ribbon) quadrilateral(e *[4]frame.Edge) {
	t := r.tile
	a, b := raster.Point{X: e[0].X, Y: e[0].Y}, raster.Point{X: e[1].X, Y: e[1].Y}
	c, d := raster.Point{X: e[2].X, Y: e[2].Y}, raster.Point{X: e[3].X, Y: e[3].Y}
	first, second, flip := raster.Area(a, b, c), raster.Area(d, c, b), e[1].U-e[0].U
	if skewX, skewY := (a.X+d.X-b.X-c.X)/4, (a.Y+d.Y-b.Y-c.Y)/4; skewX*skewX+skewY*skewY < 0.3 && first*second > 0 {
		m := mapping{Basis: raster.NewBasis(
			raster.Point{X: a.X - skewX, Y: a.Y - skewY}, raster.Point{X: b.X + skewX, Y: b.Y + skewY}, raster.Point{X: c.X + skewX, Y: c.Y + skewY},
		), across: e[0].U}
		m.tx, m.ty = m.Slope(0, 1)
		m.ux, m.uy = m.Slope(flip, 0)
		r.spans(raster.QuadSpans(t.spans, &[4]raster.Point{a, b, d, c}, &t.window), &m, e)
		return
	}
	m := mapping{Basis: raster.NewBasis(a, b, c), across: e[0].U}
	m.tx, m.ty = m.Slope(0, 1)
	m.ux, m.uy = m.Slope(flip, 0)
	r.spans(raster.Spans(t.spans, a, b, c, &t.window), &m, e)
	m = mapping{Basis: raster.NewBasis(d, c, b), along: 1, across: e[1].U}
	m.tx, m.ty = m.Slope(0, -1)
	m.ux, m.uy = m.Slope(-flip, 0)
	r.spans(raster.Spans(t.spans, d, c, b, &t.window), &m, e)
}

func (r *ribbon) spans(spans []raster.Span, m *mapping, e *[4]frame.Edge) {
	t, h, from, to := r.tile, &r.tile.hair, &e[0], &e[2]
	level := frame.FibreLevel(m.ux*m.ux + m.uy*m.uy)
	texels, width := r.fibres.Level(level)
	firstRow, lastRow, columns := int(from.V), int(to.V), float32(width)
	z0, dz, dv, dAlpha := from.Z, to.Z-from.Z, to.V-from.V, to.Alpha-from.Alpha
	tx, ux := m.tx, m.ux*columns
	for _, span := range spans {
		x, y := m.Offset(span)
		along, across, at := m.along+(x-1)*tx+y*m.ty, (m.across+(x-1)*m.ux+y*m.uy)*columns, t.index(span)
		r.work += span.X1 - span.X0 + 4
		for i, limit := range h.limit[at:][:span.X1-span.X0] {
			along, across = along+tx, across+ux
			z := z0 + along*dz
			if !(z < limit) {
				continue
			}
			texel := &texels[max(firstRow, min(int(from.V+along*dv), lastRow))*frame.FibreWidth+max(0, min(int(across), width-1))]
			cover := float32(texel[3]) * (from.Alpha + along*dAlpha)
			if t.veil.of != nil {
				cover *= t.veil.samples[at+i].Shows(z, r.soft)
			}
			opacity := min(int(cover+0.5), 255)
			if opacity <= 0 || z <= r.near || z > r.far {
				continue
			}
			alpha, s := float32(opacity)*(1.0/255), &h.samples[at+i]
			s.clear -= s.clear * alpha
			if front := z + r.soft*r.yield[opacity]; front < s.front {
				s.front = front
			}
			hidden := s.front + r.soft
			if s.clear < 1-opaque && hidden < limit {
				h.limit[at+i] = hidden
			}
			if z < hidden {
				h.fragments = append(h.fragments, fragment{uint16(at + i), *texel, along, z, alpha})
			}
		}
	}
}
