package tousle

import (
	"cmp"
	"fmt"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/scene/state"
)

// HairOptions are the settings of a head of [Hair]. A zero value takes the groom's hint, or else the default.
type HairOptions struct {
	Guides   int // the most strands to simulate; by default 1,024
	Segments int // in each strand, from 2 to 256; by default 16, or more if curls need them

	Model       components.Model       // by default [components.Chain]
	Interaction components.Interaction // by default [components.SPH]
	Response    components.Response    // by default [components.Contacts]

	// Sag is 0 for hair that holds its groomed shape under gravity, and 1 for hair whose groomed shape is the one
	// that it would have without weight. It is 1 minus a scene's keep_shape.
	Sag       float32
	Stiffness float32 // multiplies the moduli; by default 1
	Curl      float32 // 1/m, a helical curvature added to the groomed shape
	Wetness   float32 // 0 dry to 1 soaked

	// Damping, from 0 to 1, calms hair. It is about the damping ratio that is added to a strand's slowest swing.
	// By default it is the groom's hint, and [components.Off] is none.
	Damping float32
	// Drag multiplies how much wind the hair catches, and Friction the dry friction between its strands. By default
	// they are the groom's hints, or else 1, and [components.Off] is none.
	Drag, Friction float32
	// Recover is the seconds in which hair that rough play has left out of place goes back to its style, once the
	// head is upright and calm. By default it is the groom's hint. With none, or with [components.Off], it stays.
	Recover float32

	// Material is that of the roots. Its zero fields are those of human hair, and zero Fibres shares the groom's
	// fibres among the guides.
	Material components.Material
	// Tip is the material at the tips, for hair that changes along its length. Its zero fields are as at the roots.
	Tip    components.Material
	Volume components.Volume // all zero means [components.DefaultVolume]
	// Look is the groom's, or [components.DefaultLook], if it is all zero. Otherwise only a zero Fibres, Width or
	// CoilPitch is filled in.
	Look components.Look
}

func (o *HairOptions) fill(hints assets.Hints) {
	o.Model, o.Interaction = cmp.Or(o.Model, components.Chain), cmp.Or(o.Interaction, components.SPH)
	o.Response, o.Stiffness = cmp.Or(o.Response, components.Contacts), cmp.Or(o.Stiffness, 1)
	o.Volume = cmp.Or(o.Volume, components.DefaultVolume())
	o.Damping, o.Recover = cmp.Or(o.Damping, hints.Damping), cmp.Or(o.Recover, hints.Recover)
	o.Drag, o.Friction = cmp.Or(o.Drag, hints.Drag, 1), cmp.Or(o.Friction, hints.Friction, 1)

	fibres := o.Material.Fibres
	o.Material = fillMaterial(fillMaterial(o.Material, hints.Material), components.DefaultMaterial())
	o.Material.Fibres = fibres

	look, usual := &o.Look, components.DefaultLook()
	*look = cmp.Or(*look, hints.Look, usual)
	look.Fibres, look.Width = cmp.Or(look.Fibres, hints.Look.Fibres, usual.Fibres), cmp.Or(look.Width, hints.Look.Width, usual.Width)
	look.CoilPitch = cmp.Or(look.CoilPitch, hints.Look.CoilPitch, usual.CoilPitch)
}

func fillMaterial(m, with components.Material) components.Material {
	return components.Material{
		Radius: cmp.Or(m.Radius, with.Radius), Aspect: cmp.Or(m.Aspect, with.Aspect), Density: cmp.Or(m.Density, with.Density),
		Young: cmp.Or(m.Young, with.Young), Shear: cmp.Or(m.Shear, with.Shear), Fibres: cmp.Or(m.Fibres, with.Fibres),
	}
}

func (w *World) checkHair(o *HairOptions) error {
	return first(w.checkHairNames(o), o.check())
}

func (o *HairOptions) check() error {
	return first(
		within("Sag", o.Sag, 0, 1), within("Stiffness", o.Stiffness, 1e-9, 1e9),
		within("Curl", o.Curl, -1e4, 1e4), within("Wetness", o.Wetness, 0, 1),
		within("Damping", o.Damping, components.Off, 1), within("Drag", o.Drag, components.Off, 100),
		within("Friction", o.Friction, components.Off, 100), within("Recover", o.Recover, components.Off, 1000),
		checkMaterial("Material", o.Material), checkMaterial("Tip", fillMaterial(o.Tip, o.Material)),
		within("Volume.Fullness", o.Volume.Fullness, 0, 1000), within("Volume.Pressure", o.Volume.Pressure, 0, 1e4),
		within("Volume.Viscosity", o.Volume.Viscosity, 0, 1e4), checkLook(&o.Look),
	)
}

func checkMaterial(name string, m components.Material) error {
	if err := first(
		within("Radius", m.Radius, 1e-7, 10), within("Aspect", m.Aspect, 1e-3, 1e3), within("Density", m.Density, 1e-3, 1e6),
		within("Young", m.Young, 1e-3, 1e15), within("Shear", m.Shear, 1e-3, 1e15), within("Fibres", m.Fibres, 0, 1e9),
	); err != nil {
		return fmt.Errorf("%s.%w", name, err)
	}
	return nil
}

func (w *World) configureHair(h *state.Head, o HairOptions) {
	hair, memory := h.Hair, h.Memory
	if 1-hair.KeepShape != o.Sag || hair.Curl != o.Curl {
		hair.KeepShape, hair.Curl, hair.Revision = 1-o.Sag, o.Curl, hair.Revision+1
	}
	hair.Model, hair.Interaction, hair.Response, hair.Stiffness, hair.Wetness = o.Model, o.Interaction, o.Response, o.Stiffness, o.Wetness
	hair.Damping, hair.Drag, hair.Friction, hair.Recover = o.Damping, o.Drag, o.Friction, o.Recover
	engine.NewMap[components.Volume](w.maps.World).Set(h.Entity, o.Volume)
	engine.NewMap[components.Look](w.maps.World).Set(h.Entity, o.Look)

	if memory.Root == o.Material && memory.Tip == o.Tip { // keep what a mod has written
		return
	}
	memory.Root, memory.Tip, hair.Revision = o.Material, o.Tip, hair.Revision+1
	n := hair.PerStrand
	for s, strand := range h.Strands {
		root := o.Material
		root.Fibres = cmp.Or(root.Fibres, h.Materials[s*n].Fibres)
		tip := fillMaterial(o.Tip, root)
		for i := range n {
			h.Materials[s*n+i] = blend(root, tip, strand.Extent*float32(i)/float32(n-1))
		}
	}
}

func blend(a, b components.Material, t float32) components.Material {
	mix := func(x, y float32) float32 {
		if x == y {
			return x
		}
		return x*(1-t) + y*t
	}
	return components.Material{
		Radius: mix(a.Radius, b.Radius), Aspect: mix(a.Aspect, b.Aspect), Density: mix(a.Density, b.Density),
		Young: mix(a.Young, b.Young), Shear: mix(a.Shear, b.Shear), Fibres: mix(a.Fibres, b.Fibres),
	}
}

// Options returns the hair's settings, with the defaults filled in.
func (h Hair) Options() (HairOptions, error) {
	head, err := h.state()
	if err != nil {
		return HairOptions{}, fail("Hair.Options", err)
	}
	hair, ecs := head.Hair, h.h.world.maps.World
	return HairOptions{
		Guides: len(head.Strands), Segments: hair.PerStrand, Model: hair.Model, Interaction: hair.Interaction, Response: hair.Response,
		Sag: 1 - hair.KeepShape, Stiffness: hair.Stiffness, Curl: hair.Curl, Wetness: hair.Wetness,
		Damping: hair.Damping, Drag: cmp.Or(hair.Drag, 1), Friction: cmp.Or(hair.Friction, 1), Recover: hair.Recover,
		Material: head.Memory.Root, Tip: head.Memory.Tip,
		Volume: valueOf(engine.NewMap[components.Volume](ecs).Get(h.h.entity)),
		Look:   valueOf(engine.NewMap[components.Look](ecs).Get(h.h.entity)),
	}, nil
}

// SetOptions changes the hair's settings: start from [Hair.Options]. Guides and Segments are fixed when the hair
// is added, and are ignored here.
func (h Hair) SetOptions(options HairOptions) error {
	head, err := h.state()
	if err != nil {
		return fail("Hair.SetOptions", err)
	}
	was, _ := h.Options()
	options.fill(assets.Hints{Material: was.Material, Look: was.Look, Recover: was.Recover})
	if err := h.h.world.checkHair(&options); err != nil {
		return fail("Hair.SetOptions", err)
	}
	was.Guides, was.Segments, was.Look = options.Guides, options.Segments, options.Look
	if was != options {
		head.Wake()
	}
	h.h.world.configureHair(&head, options)
	return nil
}
