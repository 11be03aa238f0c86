package rig

import (
	"cmp"
	"math"
	"strings"

	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

const (
	furStrands = 40_000
	furFibres  = 120_000
	furGuides  = 3072
	furLength  = 0.04 // m in body space, on the trunk
)

// bodySpace returns a head space for hair all over: centred on the body, and scaled to give it a square metre of skin.
func (r *Rig) bodySpace() vec.Mat4 {
	return moving(r.Min.Lerp(r.Max, 0.5)).Mul4(scaling(float32(math.Sqrt(surface.Area(r.model.Positions, r.model.Indices)))))
}

// growFur covers the whole body, in the colours of its skin.
func (r *Rig) growFur(o Options) error {
	m := r.model
	r.coat = coat{space: r.bodySpace(), bone: r.trunk(), pelt: true, onMesh: r.animated()}
	positions := transformed(m.Positions, r.coat.space.Inv())
	groom, err := styles.Grow("fur", &styles.Options{
		Length: cmp.Or(o.Length/r.coat.space.Col(0).Len(), furLength), Seed: o.Seed, Strands: cmp.Or(o.Strands, furStrands),
		Positions: positions, Indices: m.Indices,
	})
	if err != nil {
		return err
	}
	finder, lengths := surface.NewFinder(surface.Spread(positions, m.Indices, 2*groom.Len()+shapeSamples), 0.01), r.furLengths()
	if len(m.Colors) > 0 {
		groom.Colors = make([]vec.Vec3, 0, len(groom.Points))
	}
	for i := range groom.Len() {
		strand, share, color := groom.Strand(i), float32(1), vec.Vec3{0.5, 0.5, 0.5}
		if s := finder.Nearest(strand[0]); s != nil {
			share = s.Shares[0]*lengths[s.Corners[0]] + s.Shares[1]*lengths[s.Corners[1]] + s.Shares[2]*lengths[s.Corners[2]]
			if len(m.Colors) > 0 {
				color = s.Mix(m.Colors)
			}
		}
		for k := range strand {
			if strand[k] = strand[0].Lerp(strand[k], share); len(m.Colors) > 0 {
				groom.Colors = append(groom.Colors, color)
			}
		}
	}
	groom.Hints.Guides, groom.Hints.Fibres = min(furGuides, groom.Len()), 600_000
	groom.Hints.Material.Radius = 40e-6 // stiff guard hairs: fur has no colliders, and must not swing into the skin
	look := &groom.Hints.Look
	look.Fibres, look.Width, look.Shine, look.Clump, look.Frizz, look.TipFade = furFibres, 0.0005, 0.4, 0.05, 0.0002, 0.3
	r.coat.groom = groom
	r.note("fur all over")
	return nil
}

// furLengths returns, for each vertex, the length of fur over that on the trunk. As on an animal, it is short on the
// face and the feet, and long on the tail.
func (r *Rig) furLengths() []float32 {
	m := r.model
	tail := make([]bool, len(m.Bones))
	for i, bone := range m.Bones {
		tail[i] = strings.Contains(strings.ToLower(bone.Name), "tail")
	}
	lengths, radius := make([]float32, len(m.Positions)), r.head.radius()
	for i, p := range m.Positions {
		lengths[i] = 0.4 + 0.6*ramp(0.1, 0.5, p[1]/r.Max[1])
		if len(m.Influences) > 0 {
			lengths[i] += (1.7 - lengths[i]) * r.share(uint32(i), tail)
		}
		if from := p.Sub(r.head.centre); len(m.Influences) > 0 || from.Len() < 2.5*radius {
			lengths[i] *= 1 - r.share(uint32(i), r.head.moves)*0.68*ramp(-1.5, 0.5, from[2]/radius)
		}
	}
	return lengths
}

// ramp goes from 0 to 1 as x goes from one value to another.
func ramp(from, to, x float32) float32 { return f32.Clamp((x-from)/(to-from), 0, 1) }
