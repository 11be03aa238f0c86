package locks

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
)

// maxFibres bounds the memory that a wrong Look.Fibres can take.
const maxFibres = 400_000

const mostDye, mostGlow = 4, 100

// What soaking does to a look, as shares.
const (
	wetDarkening = 0.55
	wetGloss     = 0.6
	wetClumping  = 0.85
	wetSmoothing = 0.8 // of the frizz
)

// settle returns the look of hair with some wetness, with every value in its range.
func settle(l components.Look, wetness float32) components.Look {
	for _, share := range [...]*float32{&l.Melanin, &l.Redness, &l.TipFade, &l.Variation, &l.Roughness, &l.Clump, &l.Flyaways, &l.Recolor, &l.Transparency} {
		*share = f32.Clamp(*share, 0, 1)
	}
	if l.Dye == (vec.Vec3{}) {
		l.Dye = vec.Vec3{1, 1, 1}
	}
	// Wetness moves in steps too small to see, so that drying hair is not shaped again in each frame.
	wet := float32(int(f32.Clamp(wetness, 0, 1)*64)) / 64
	for c := range l.Dye {
		l.Dye[c], l.Glow[c] = f32.Clamp(l.Dye[c], 0, mostDye)*(1-wetDarkening*wet), f32.Clamp(l.Glow[c], 0, mostGlow)
	}
	l.Fibres, l.Width = max(0, min(l.Fibres, maxFibres)), f32.Clamp(l.Width, 1e-6, 0.1)
	l.Shine, l.Roughness = f32.Clamp(l.Shine, 0, 10)*(1+wetGloss*wet), l.Roughness*(1-wetGloss*wet)
	l.Clump, l.Frizz = l.Clump+wetClumping*wet*(1-l.Clump), f32.Clamp(l.Frizz, 0, 0.1)*(1-wetSmoothing*wet)
	l.Flyaways *= 1 - wet
	l.CoilRadius, l.CoilPitch = f32.Clamp(l.CoilRadius, 0, 0.1), f32.Clamp(l.CoilPitch, 0, 10)
	if l.CoilPitch == 0 {
		l.CoilRadius = 0
	}
	return l
}

const shades = 64

// palette holds the colours of a look by melanin.
type palette struct {
	look   components.Look
	colors [shades + 2]vec.Vec3
	filled float32 // one more than the redness that colors are for
}

func (p *palette) set(look *components.Look) {
	p.look = *look
	if p.filled != 1+look.Redness {
		p.filled = 1 + look.Redness
		for i := range p.colors {
			p.colors[i] = components.Look{Melanin: float32(i) / shades, Redness: look.Redness}.Color()
		}
	}
}

// shade returns the colour of hair with the given share of the look's melanin, dyed.
func (p *palette) shade(share float32) vec.Vec3 {
	at := f32.Clamp(p.look.Melanin*share, 0, 1) * shades
	return times(p.colors[int(at)].Lerp(p.colors[int(at)+1], at-float32(int(at))), p.look.Dye)
}

// ends returns the colours of the root and the tip of a ribbon whose tone, from about -1 to 1, sets it apart.
// A groom's own colour, if there is one, takes the place of the melanin.
func (p *palette) ends(tone float32, own *vec.Vec3) (root, tip vec.Vec3) {
	const (
		toneMelanin, toneGain = 0.3, 0.3  // what a tone of 1 takes from the melanin, and adds to the colour
		darkRoots, paleTips   = 0.15, 0.6 // what a TipFade of 1 adds to the melanin at the root, and takes at the tip
		ownGain, ownPaleTips  = 0.6, 0.5  // what they add to a groom's own colour
	)
	tone *= p.look.Variation
	share, gain := 1-toneMelanin*tone, 1+toneGain*tone
	root, tip = p.shade(share*(1+darkRoots*p.look.TipFade)).Mul(gain), p.shade(share*(1-paleTips*p.look.TipFade)).Mul(gain)
	if own == nil {
		return root, tip
	}
	color := times(vec.Vec3{f32.Clamp(own[0], 0, mostDye), f32.Clamp(own[1], 0, mostDye), f32.Clamp(own[2], 0, mostDye)}, p.look.Dye).Mul(1 + ownGain*tone)
	return color.Lerp(root, p.look.Recolor), color.Mul(1+ownPaleTips*p.look.TipFade).Lerp(tip, p.look.Recolor)
}

// meanColor returns that of the roots.
func (h *Head) meanColor() vec.Vec3 {
	own := &h.ownColor
	if !h.colored() {
		own = nil
	}
	root, _ := h.palette.ends(0, own)
	return root
}

// paint gives a batch of ribbons the colours and the shine of the present look.
func (h *Head) paint(batch int) {
	to := &h.lanes[batch]
	bones := to.FirstBone
	*to = h.batches[batch]
	to.FirstBone = bones
	for lane := range simd.Lanes {
		r := h.ribbon(batch*simd.Lanes + lane)
		root, tip := h.palette.ends(r.tone, r.own)
		to.Root.Set(lane, root)
		to.Tip.Set(lane, tip)
		to.Shine[lane] *= h.palette.look.Shine
	}
}

func times(a, b vec.Vec3) vec.Vec3 { return vec.Vec3{a[0] * b[0], a[1] * b[1], a[2] * b[2]} }
