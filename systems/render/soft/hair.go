package soft

import (
	"math"

	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// hairBuffers hold one sheet of hair.
type hairBuffers struct {
	kernel.BlockArgs
	items     []item         // of one head, topmost first
	nearFirst []int32        // their indices
	covered   []kernel.Piece // those that were not hidden whole
	slots     []int32        // for each item, its index in covered, or nothing
	seen      []kernel.Piece // of all heads, topmost first
	parts     []part
}

// part is a range of the pieces that are seen, from one hair.
type part struct {
	hair *frame.Hair
	end  int
}

// next splits the first hair's pieces from a hair list.
func next(list []item) (hair int32, pieces, rest []item) {
	end := 1
	for end < len(list) && list[end].edge >= 0 {
		end++
	}
	return ^list[0].edge, list[1:end], list[end:]
}

// drawHair draws the sheets of every pass, the farthest first. Both lists name the same hair, the nearest first.
func (t *tile) drawHair(d *Drawer, upper, lower []item) {
	if len(upper) == 0 {
		return
	}
	p, h := d.picture, &t.hair
	first, farUpper, farLower := &p.Hair[^upper[0].edge], upper, lower
	for len(farUpper) > 0 && p.Hair[^farUpper[0].edge].Pass == first.Pass && p.Hair[^farUpper[0].edge].Sheet == first.Sheet {
		_, _, farUpper = next(farUpper)
		_, _, farLower = next(farLower)
	}
	t.drawHair(d, farUpper, farLower)
	if t.veil.of != nil && t.veil.of.Pass != first.Pass {
		t.lowerVeil()
	}

	h.seen, h.parts = h.seen[:0], h.parts[:0]
	for started := false; len(upper) > len(farUpper); {
		var index int32
		var top, bottom []item
		index, top, upper = next(upper)
		_, bottom, lower = next(lower)
		if len(top)+len(bottom) == 0 {
			continue
		}
		if !started {
			t.startHair(p)
			started = true
		}
		t.cover(d, &p.Hair[index], top, bottom)
		h.parts = append(h.parts, part{&p.Hair[index], len(h.seen)})
	}
	if len(h.seen) > 0 {
		t.shadeHair(d, first)
	}
	h.Edges = nil
}

// eachRow calls visit for each row of each block, with the row's first lane and its first sample in the tile.
func eachRow(visit func(block, lane, sample int)) {
	for y := range side {
		for x := range blocks {
			visit(y/blockSide*blocks+x, y%blockSide*blockSide, y*side+x*blockSide)
		}
	}
}

func (t *tile) startHair(p *frame.Picture) {
	h := &t.hair
	eachRow(func(block, lane, sample int) {
		*(*[blockSide]float32)(h.Blocks[block].Limit[lane:]) = [blockSide]float32(t.nearness[sample:])
	})
	if h.Lens, h.Key, h.Recess, h.Veiled = kernel.NewLens(&p.View), p.Key, p.Recess(), 0; t.veil.of != nil {
		h.Veiled = 1
	}
	kernel.StartBlocks(p.Form, &h.BlockArgs, simd.Lanes)
	fill(h.Farthest[:], math.MaxFloat32)
}

// show sets the arguments that belong to a head of hair.
func (h *hairBuffers) show(hair *frame.Hair, d *Drawer) {
	h.Edges, h.Texels, h.Glint = hair.Edges, hair.Fibres.Packed, hair.Glint
	h.Soft, h.Sharpness, h.Contrast = hair.Soft, hair.Sharpness, hair.Contrast
	h.Near, h.Far = hair.Span(d.part.Layer)
}

// shadeHair lights the sheet that was covered, of which some is given, and lays it over the tile or adds it to the veil.
func (t *tile) shadeHair(d *Drawer, some *frame.Hair) {
	h, start := &t.hair, 0
	for _, part := range h.parts {
		h.show(part.hair, d)
		h.Pieces, h.Count, start = h.seen[start:], part.end-start, part.end
		kernel.ShadeBlocks(d.picture.Form, &h.BlockArgs, simd.Lanes)
	}
	if h.Opacity = some.Opacity; some.Sheets {
		h.Opacity = 1
	}
	kernel.ResolveBlocks(d.picture.Form, &h.BlockArgs, simd.Lanes)
	if t.hairy = true; some.Sheets {
		t.addToVeil(some)
		return
	}
	eachRow(func(block, lane, sample int) {
		colors := (*[blockSide]uint32)(t.color[sample:])
		for i := range colors {
			colors[i] = over(h.color(block, lane+i), colors[i])
		}
	})
}

func (h *hairBuffers) color(block, lane int) uint32 {
	resolved := &h.Resolved[block]
	return uint32(resolved.RGB[lane%simd.Lanes]) | uint32(resolved.Alpha[lane%simd.Lanes])<<24
}
