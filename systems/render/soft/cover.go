package soft

import (
	"math"

	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

const (
	blockSide   = kernel.BlockSide
	blocks      = kernel.TileSide
	depthSlices = 64
	// batch is how many pieces are covered before the limits of the blocks are found again.
	batch = 32
)

// cover finds the opacity and the front of a head's hair, and adds the pieces of it that may be seen to the tile's,
// topmost first. It takes the nearest first, so that most of the rest are hidden and can be passed over whole.
func (t *tile) cover(d *Drawer, hair *frame.Hair, top, bottom []item) {
	h := &t.hair
	h.items = append(append(h.items[:0], top...), bottom...)
	h.sortByDepth(hair)
	h.slots = frame.Resize(h.slots, len(h.items))
	fill(h.slots, nothing)
	h.show(hair, d)
	h.covered = h.covered[:0]
	for next := 0; next < len(h.nearFirst); {
		first := len(h.covered)
		for ; next < len(h.nearFirst) && len(h.covered) < first+batch; next++ {
			if i := h.nearFirst[next]; !h.hides(&h.items[i]) {
				h.slots[i], h.covered = int32(len(h.covered)), frame.Resize(h.covered, len(h.covered)+1)
				t.place(&h.covered[h.slots[i]], &h.items[i], hair)
			}
		}
		h.Pieces, h.Count = h.covered[first:], len(h.covered)-first
		kernel.CoverBlocks(d.picture.Form, &h.BlockArgs, simd.Lanes)
		if len(h.nearFirst)-next > batch/2 {
			clear(h.Farthest[:])
			kernel.LimitBlocks(d.picture.Form, &h.BlockArgs, simd.Lanes)
		}
	}
	for _, slot := range h.slots {
		if slot != nothing && h.covered[slot].Seen != 0 {
			h.seen = append(h.seen, h.covered[slot])
		}
	}
}

func (h *hairBuffers) sortByDepth(hair *frame.Hair) {
	var starts [depthSlices + 1]int32
	scale := depthSlices / (hair.Far - hair.Near + 1e-6)
	slice := func(it *item) int { return max(0, min(int((it.near-hair.Near)*scale), depthSlices-1)) }
	for i := range h.items {
		starts[slice(&h.items[i])+1]++
	}
	for i := range depthSlices {
		starts[i+1] += starts[i]
	}
	h.nearFirst = frame.Resize(h.nearFirst, len(h.items))
	for i := range h.items {
		at := &starts[slice(&h.items[i])]
		h.nearFirst[*at] = int32(i)
		*at++
	}
}

func (h *hairBuffers) hides(it *item) bool {
	for y := int(it.y0); y <= int(it.y1); y++ {
		for _, limit := range h.Farthest[y*blocks+int(it.x0) : y*blocks+int(it.x1)+1] {
			if it.near < limit {
				return false
			}
		}
	}
	return true
}

// place sets a piece up for the tile.
func (t *tile) place(p *kernel.Piece, it *item, hair *frame.Hair) {
	// Samples are a little off their centres, so that none lies just on the edge between two pieces of upright hair.
	const offX, offY = 0.5007, 0.5011
	e, left, top := (*[4]frame.Edge)(hair.Edges[it.edge:]), float32(t.window.X0), float32(t.window.Y0)
	p.X0, p.Y0, p.X1, p.Y1, p.Edge, p.Seen = int32(it.x0), int32(it.y0), int32(it.x1)+1, int32(it.y1)+1, it.edge, 0
	slope2 := float32(math.MaxFloat32)
	for i := range 2 {
		corner, beside, ahead := &e[3*i], &e[1+i], &e[2-i]
		x, y := left-corner.X+offX, top-corner.Y+offY
		bx, by, cx, cy := beside.X-corner.X, beside.Y-corner.Y, ahead.X-corner.X, ahead.Y-corner.Y
		area := bx*cy - by*cx
		if !(area*area > 1e-10) {
			p.Across[i], p.Along[i] = kernel.Plane{At: -1}, kernel.Plane{At: -1}
			continue
		}
		k := 1 / area
		bx, by, cx, cy = bx*k, by*k, cx*k, cy*k
		p.Across[i], p.Along[i] = kernel.Plane{X: cy, Y: -cx, At: x*cy - y*cx}, kernel.Plane{X: -by, Y: bx, At: y*bx - x*by}
		if own := cx*cx + cy*cy; own < slope2 {
			slope2 = own
		}
	}
	first, width := frame.LevelStart(frame.FibreLevel(slope2))
	p.Texel, p.Columns = float32(first), float32(width)
}
