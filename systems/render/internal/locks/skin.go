package locks

import (
	"image"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// shadowReach is how far beyond its volume hair shades meshes, in metres of head space.
// From there on, the shadow maps take over.
const shadowReach = 0.3

// Reaches reports whether the hair can change the look of anything in a box of view space. If so, Touch may be called.
func (h *Head) Reaches(lo, hi vec.Vec3) bool {
	reaches := h.visible && h.centre.Max(lo).Min(hi).Sub(h.centre).Len() < h.reach+shadowReach*h.scale
	if reaches && h.covered == nil {
		h.covered = h.findScalp()
	}
	return reaches
}

// castShade finds the hair's shadow on meshes, once its volume is lit.
func (h *Head) castShade(s *sweeper) {
	v := &h.volume
	h.shadow = frame.Shade{
		FromView: h.viewToVolume, Last: v.lastCell(), Fade: v.side / shadowReach, Row: v.size[0], Slab: v.size[0] * v.size[1],
		Cells: s.cast(h.shadow.Cells, h.opacity()),
	}
}

// chooseShades hands the back ends the shadows of the heads that are largest on the screen, of those that reach a
// mesh. Touch does the rest.
func (p *Pass) chooseShades() {
	picture := p.scene.Picture
	size := func(h *Head) float32 { return h.reach * picture.Scale(max(h.centre[2], picture.Near)) }
	clear(picture.Shades)
	picture.Shades = picture.Shades[:0]
	for range frame.MostShades {
		var best *Head
		for _, h := range p.active {
			if h.covered != nil && !h.sampledShade && (best == nil || size(h) > size(best)) {
				best = h
			}
		}
		if best == nil {
			return
		}
		best.shadow.Bounds = best.shadeBounds()
		best.sampledShade, picture.Shades = true, append(picture.Shades, best.shadow)
	}
}

// shadeBounds returns the samples that the hair's shade may fall on.
func (h *Head) shadeBounds() (bounds image.Rectangle) {
	p, back, last := h.scene.Picture, h.viewToVolume.Inv(), h.shadow.Last
	last[2] += 1 / h.shadow.Fade
	for i := range 8 {
		corner := back.Point(times(last, vec.Vec3{float32(i & 1), float32(i >> 1 & 1), float32(i >> 2)}))
		if p.Perspective && !(corner[2] > p.Near) {
			return image.Rect(0, 0, p.Width, p.Height)
		}
		at := view.OnScreen(&p.View, corner)
		bounds = bounds.Union(image.Rect(int(at.X)-2, int(at.Y)-2, int(at.X)+2, int(at.Y)+2))
	}
	return bounds
}

// Touch darkens a mesh's vertex at p, in view space, by the hair's shadow, unless the back ends do so at each sample.
// Among the roots it also gives the vertex their colour, which stands for the fine hair that hides a scalp. A painted
// mesh under a groom with colours of its own, such as a patterned pelt, is only darkened.
func (h *Head) Touch(v *frame.Vertex, p *vec.Vec3, painted bool) {
	if !h.sampledShade {
		light := h.shadow.At(p)
		v.Sun, v.Open = v.Sun*light.Sun, v.Open*light.Open
	}
	if cover := f32.Smooth(0.2, 0.6, h.covered.at(h.viewToHead.Point(*p))) * h.undercoat * h.opacity(); cover > 0 {
		under := h.color.Mul(0.6)
		if painted && h.colored() {
			under = v.Color.Mul(0.75).Lerp(under, h.palette.look.Recolor)
		}
		v.Color, v.Gloss = v.Color.Lerp(under, cover), v.Gloss*(1-cover)
	}
}

// Shadow returns the matrix from view space to the hair's volume, and the corners, in view space, of the rectangle
// across the key light from which the shadow maps show its shadow.
func (h *Head) Shadow() (toVolume *vec.Mat4, corners [4]vec.Vec3) {
	last, back := h.volume.lastCell(), h.viewToVolume.Inv()
	z := last[2] + 0.6*shadowReach/h.volume.side
	for i := range corners {
		corners[i] = back.Point(vec.Vec3{last[0] * float32(i&1), last[1] * float32(i>>1), z})
	}
	return &h.viewToVolume, corners
}

// Blocks reports whether the hair stops most of the key light on the line through column x and row y of its volume.
func (h *Head) Blocks(x, y float32) bool {
	last := &h.shadow.Last
	return x > 0 && y > 0 && x < last[0] && y < last[1] && h.shadow.InSlab(x, y, int(last[2])+1).Sun < 0.6
}
