package gpu

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// uniforms holds the values of the shaders' variables. The map points into the fields, so that setting one
// allocates nothing.
type uniforms struct {
	byName map[string]any

	light            frame.Lighting
	maps             [2]vec.Mat4
	lens, span       [4]float32
	depth            [2]float32
	sizes, glint     vec.Vec3
	samples, haze    [1]float32
	opacity          [1]float32
	soft, sharpness  [1]float32
	recess, contrast [1]float32
	veiled, part     [1]float32
	counts           [2]float32 // of lamps and of shades
	toShades         [frame.MostShades]vec.Mat4
	shades           [frame.MostShades][8]float32
}

func newUniforms() *uniforms {
	u := &uniforms{byName: map[string]any{}}
	l := &u.light
	for name, values := range map[string][]float32{
		"Lens": u.lens[:], "Depth": u.depth[:], "Samples": u.samples[:],
		"Up": l.Up[:], "Zenith": l.Zenith[:], "Horizon": l.Horizon[:], "Nadir": l.Nadir[:], "Haze": u.haze[:],
		"ToKey": l.ToKey[:], "ToRim": l.ToRim[:], "Key": l.Key[:], "Sky": l.Sky[:], "Ground": l.Ground[:], "Rim": l.Rim[:],
		"FineMap": u.maps[0][:], "WideMap": u.maps[1][:], "Maps": u.sizes[:],
		"Span": u.span[:], "Soft": u.soft[:], "Glint": u.glint[:], "Opacity": u.opacity[:], "Sharpness": u.sharpness[:],
		"Recess": u.recess[:], "Contrast": u.contrast[:], "Counts": u.counts[:], "Lamps": recast[float32](l.Lamps[:]),
		"Veiled": u.veiled[:], "Part": u.part[:], "ToShades": recast[float32](u.toShades[:]), "Shades": recast[float32](u.shades[:]),
	} {
		u.byName[prefix+name] = values
	}
	return u
}

func (u *uniforms) setPicture(p *frame.Picture) {
	u.light, u.lens = p.Lighting, [4]float32{float32(p.Width) / 2, float32(p.Height) / 2, p.Focal}
	if p.Perspective {
		u.lens[3] = 1
	}
	// Beyond the meshes, so that what is behind them all has a lower rank.
	u.depth, u.samples[0], u.haze[0] = [2]float32{p.Near, 1.05 * p.Far}, float32(p.Samples), p.Haze
	fine, wide := &p.Shadows.Maps[0], &p.Shadows.Maps[1]
	u.maps, u.sizes = [2]vec.Mat4{fine.FromView, wide.FromView}, vec.Vec3{fine.Lift, wide.Lift, float32(p.Shadows.Size)}
	u.recess[0], u.counts = p.Recess(), [2]float32{float32(p.LampCount), float32(len(p.Shades))}
	first := 0
	for i := range p.Shades {
		s := &p.Shades[i]
		u.toShades[i], u.shades[i] = s.FromView, [8]float32{s.Last[0], s.Last[1], s.Last[2], s.Fade, float32(first), float32(s.Row), float32(s.Slab)}
		first += len(s.Cells)
	}
}

func (u *uniforms) setHair(hair *frame.Hair, layer frame.Layer, veiled bool) {
	const depthSteps = 3 * 255
	u.soft[0] = max(hair.Soft, 3*(hair.Far-hair.Near)/depthSteps)
	u.span[0], u.span[1] = hair.Near, hair.Far+0.01*(hair.Far-hair.Near)+1e-4
	u.span[2], u.span[3] = hair.Span(layer)
	u.glint, u.sharpness[0], u.contrast[0], u.veiled[0] = hair.Glint, hair.Sharpness, hair.Contrast, 0
	if veiled {
		u.veiled[0] = 1
	}
}
