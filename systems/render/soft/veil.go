package soft

import (
	"math"

	"github.com/tousle/tousle/systems/render/internal/frame"
)

// veil holds the sheets of a pass until all are drawn. See [frame.Veil].
type veil struct {
	of      *frame.Hair // some of its hair, or nil if it is empty
	samples [area]frame.Veil
	color   [area]uint32
}

// addToVeil lays the sheet that was just shaded over or under those before it.
func (t *tile) addToVeil(tables *tables, hair *frame.Hair, recess float32) {
	v, h := &t.veil, &t.hair
	if v.of == nil {
		fill(v.samples[:], frame.Veil{Front: math.MaxFloat32 / 2, Clear: 1})
		clear(v.color[:])
	}
	v.of = hair
	for i := range &h.sums {
		if h.sums[i][3] < faintest {
			continue
		}
		color, own, was := h.resolve(tables, i, 1, recess), &h.samples[i], &v.samples[i]
		top := was.Over(own.front, hair.Soft)
		under := (1 - top) / (1 - top*float32(color>>24)/256)
		v.color[i] = over(over(dim(color, uint32(256*top)), v.color[i]), dim(color, uint32(256*under)))
		was.Front, was.Clear = min(was.Front, own.front), was.Clear*own.clear
	}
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
