package locks

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// shadowReach is how far beyond its volume hair shades the vertices of meshes, in metres of head space.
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

// Touch darkens a mesh's vertex at p, in view space, by the hair's shadow. Among the roots it also gives the vertex
// their colour, which stands for the fine hair that hides a scalp. A painted mesh under a groom with
// colours of its own, such as a patterned pelt, is only darkened.
func (h *Head) Touch(v *frame.Vertex, p *vec.Vec3, painted bool) {
	m, last := &h.viewToVolume, h.volume.lastCell()
	x := m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12]
	y := m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13]
	z := m[2]*p[0] + m[6]*p[1] + m[10]*p[2] + m[14]
	beyond := (z - last[2]) * h.volume.side / shadowReach
	if !(x > 0 && y > 0 && z > 0 && x < last[0] && y < last[1] && beyond < 1) {
		return
	}
	sun, open := h.volume.at(vec.Vec3{x, y, z})
	v.Sun *= 1 - h.opacity()*(1-sun)*(1-f32.Smooth(0.5, 1, beyond))
	if z >= last[2] {
		return
	}
	inside := f32.Smooth(0, margin+1, min(x, y, z, last[0]-x, last[1]-y, last[2]-z))
	v.Open *= 1 - h.opacity()*inside*(1-open)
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
	sun, _ := h.volume.at(vec.Vec3{x, y, maxReach})
	return h.opacity()*(1-sun) > 0.4
}
