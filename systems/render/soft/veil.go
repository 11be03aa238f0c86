package soft

import (
	"math"

	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// veil holds the sheets of a pass until all are drawn. See [frame.Veil]. Its depths are in kernel.BlockArgs.
type veil struct {
	of    *frame.Hair // some of its hair, or nil if it is empty
	color [area]uint32
}

// addToVeil lays the sheet that was just shaded over or under those before it.
func (t *tile) addToVeil(hair *frame.Hair) {
	v, h := &t.veil, &t.hair
	if v.of == nil {
		var empty kernel.Veiled
		fill(empty.Front[:], math.MaxFloat32/2)
		fill(empty.Clear[:], 1)
		fill(h.Veil[:], empty)
		clear(v.color[:])
	}
	v.of = hair
	eachRow(func(block, first, sample int) {
		own, was := &h.Blocks[block], &h.Veil[block]
		for lane := first; lane < first+blockSide; lane++ {
			color, sum := h.color(block, lane), &v.color[sample+lane-first]
			if color == 0 {
				continue
			}
			top := frame.Veil{Front: was.Front[lane], Clear: was.Clear[lane]}.Over(own.Front[lane], hair.Soft)
			under := (1 - top) / (1 - top*float32(color>>24)/256)
			*sum = over(over(dim(color, uint32(256*top)), *sum), dim(color, uint32(256*under)))
			was.Front[lane], was.Clear[lane] = min(was.Front[lane], own.Front[lane]), was.Clear[lane]*own.Clear[lane]
		}
	})
}

// lowerVeil lays the veil over the tile, and empties it.
func (t *tile) lowerVeil() {
	if t.veil.of == nil {
		return
	}
	opacity := uint32(256 * t.veil.of.Opacity)
	for i, color := range &t.veil.color {
		t.color[i] = over(dim(color, opacity), t.color[i])
	}
	t.veil.of = nil
}
