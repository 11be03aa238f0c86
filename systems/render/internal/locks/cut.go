package locks

import (
	"unsafe"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// haircut is how much of each guide is left since its ribbons were bound.
type haircut struct {
	kept            []float32 // for each guide, a share of its length
	some            bool      // one of them is under 1
	length, longest float32   // m, the mean and the most that are left
	size            vec.Vec3  // m, of a box around that
}

// measure compares a head's guides with those of a binding, and reports whether they differ only by cuts.
// A fresh binding was just made from them.
func (c *haircut) measure(head *components.Head, b *binding, fresh bool) bool {
	const (
		moved = 1e-4 // m
		drift = 0.05 // of a guide's length: each cut resamples it, which rounds its curls off
	)
	c.kept, c.some, c.length, c.longest = frame.Resize(c.kept, len(b.all)), false, 0, 0
	lo, hi := b.roots[0], b.roots[0]
	for row := range b.all {
		g, strand, curve := &b.all[row], &head.Strands[row], b.curve(int32(row))
		kept, groomed := extentOf(strand)/g.extent, head.Groomed[row*b.pieces:][:b.pieces]
		if kept > 1 || strand.Guide != g.id || g.length > 0 && strand.Origin != curve[0] {
			return false
		}
		slack := float32(moved)
		if kept < 1 {
			c.some, slack = true, drift*g.length+g.spacing
		}
		for i := range groomed {
			was := &curve[i+1]
			if kept < 1 {
				at := kept * float32(i+1)
				between := curve[int(at)].Lerp(curve[min(int(at)+1, b.pieces)], at-f32.Floor(at))
				was = &between
			}
			if !fresh && !(distance2(was, &groomed[i].End) <= slack*slack) {
				return false
			}
		}
		for _, p := range [...]*vec.Vec3{&curve[0], &curve[int(kept*float32(b.pieces)/2)], &curve[int(kept*float32(b.pieces))]} {
			lo, hi = lo.Min(*p), hi.Max(*p)
		}
		c.kept[row], c.length, c.longest = kept, c.length+kept*g.length*g.share/b.shares, max(c.longest, kept*g.length)
	}
	c.size = hi.Sub(lo)
	return true
}

// resample fills a batch of ribbons at the given stations from the shape of their binding, as far along as they
// are left. That is far cheaper than shaping them again.
func (c *haircut) resample(to []kernel.Rest, at []kernel.Station, b *binding, batch int) {
	const numbers = unsafe.Sizeof(kernel.Rest{}) / unsafe.Sizeof(float32(0))
	flat := func(r *kernel.Rest) *[numbers]float32 { return (*[numbers]float32)(unsafe.Pointer(r)) }
	from := b.shape.batch(batch)
	for j, i := 0, 0; j < len(to); j++ {
		mix := b.shape.locate(&i, at[j].Along)
		out, before, after := flat(&to[j]), flat(&from[i]), flat(&from[i+1])
		for k := range out {
			out[k] = before[k] + mix*(after[k]-before[k])
		}
	}
	for lane := 0; c.some && lane < simd.Lanes; lane++ {
		r := b.ribbon(batch*simd.Lanes + lane)
		g, kept, widen := &b.all[r.guides[0]], c.kept[r.guides[0]], float32(1)
		// A guide that was cut to another length has its stations elsewhere, and loses its say.
		var say [2]float32
		for k := range say {
			apart := (c.kept[r.guides[k+1]] - kept) * g.length / g.spacing
			say[k] = 1 / (1 + apart*apart)
		}
		if kept == 1 && say == [2]float32{1, 1} {
			continue
		}
		if !r.stray && r.span == 0 {
			widen = b.radiusAt(kept) / b.radius
		}
		for j, i := 0, 0; j < len(to); j++ {
			mix := b.shape.locate(&i, kept*at[j].Along)
			out, before, after := &to[j], &from[i], &from[i+1]
			for k := range out.Point {
				out.Point[k][lane] = f32.Lerp(before.Point[k][lane], after.Point[k][lane], mix)
			}
			out.Weights[0][lane], out.Weights[1][lane] = say[0]*before.Weights[0][lane], say[1]*before.Weights[1][lane]
			out.Radius[lane] = widen * f32.Lerp(before.Radius[lane], after.Radius[lane], mix)
		}
	}
}

// locate moves i on to the last station before a place along the ribbons, and returns the share of the way to the next.
func (h *shape) locate(i *int, along float32) float32 {
	for *i+2 < len(h.stations) && h.stations[*i+1].Along < along {
		*i++
	}
	before, after := h.stations[*i].Along, h.stations[*i+1].Along
	return (along - before) / (after - before)
}
