package tousle

import (
	"errors"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render"
)

// maxSide is the longest side of a picture, in pixels.
const maxSide = 8192

// Renderer returns the system behind [World.Render], whose fields set the light, the background and the quality.
// It is nil if a mod has taken it out of the schedule.
func (w *World) Renderer() *render.System {
	if !w.made() {
		return nil
	}
	r, _ := w.schedule.System("render").(*render.System)
	return r
}

// Render runs the Render stage and returns a picture of all the hair, for package render/gpu or render/soft to draw.
// The picture is good until the next call. Rendering does not change the simulation.
func (w *World) Render(camera render.Camera, width, height int) (*render.Frame, error) {
	if err := first(w.open(), within("width", width, 1, maxSide), within("height", height, 1, maxSide), checkView(&camera, width, height)); err != nil {
		return nil, fail("Render", err)
	}
	if err := w.initialize(); err != nil {
		return nil, fail("Render", err)
	}
	was, err := w.claimSchedule(false)
	if err != nil {
		return nil, fail("Render", err)
	}
	defer w.release(was)

	w.checkCameraUnits(&Viewer{camera, width, height})
	r := w.Renderer()
	if r == nil {
		return nil, fail("Render", errors.New(`the schedule has no render.System named "render"`))
	}
	r.Camera, r.Width, r.Height = camera, width, height
	if err := first(w.schedule.Frame(), r.Err()); err != nil {
		return nil, fail("Render", err)
	}
	return r.Frame(), nil
}

func checkView(c *render.Camera, width, height int) error {
	err := first(
		within("width", width, 1, 1<<15), within("height", height, 1, 1<<15),
		checkVector("camera.Position", c.Position, farthest), checkVector("camera.Target", c.Target, farthest),
	)
	switch {
	case err != nil:
		return err
	case c.Position == c.Target:
		return errors.New("camera.Target is at camera.Position")
	case c.FOV == 0:
		return within("camera.Height", c.Height, 1e-9, farthest)
	}
	return within("camera.FOV in radians", c.FOV, 1e-6, 3.14)
}

// SetHidden leaves the hair out of pictures, with its shadow, or shows it again. It is still simulated.
func (h Hair) SetHidden(hidden bool) error {
	_, err := h.state()
	return fail("Hair.SetHidden", h.h.setHidden(hidden, err))
}

// SetHidden hides all of the character's hair, and its occluders, or stops doing so. See [Hair.SetHidden].
func (c Character) SetHidden(hidden bool) error {
	_, err := c.state()
	return fail("Character.SetHidden", c.h.setHidden(hidden, err))
}

func (h handle) setHidden(hidden bool, stale error) error {
	if stale == nil {
		engine.NewMap[components.Visibility](h.world.maps.World).Unsaved().Set(h.entity, components.Visibility{Hidden: hidden})
	}
	return stale
}

// Look returns how the hair is drawn.
func (h Hair) Look() (components.Look, error) {
	if _, err := h.state(); err != nil {
		return components.Look{}, fail("Look", err)
	}
	return valueOf(engine.NewMap[components.Look](h.h.world.maps.World).Get(h.h.entity)), nil
}

// SetLook changes how the hair is drawn: start from [Hair.Look]. A change of colour, shine, glow or transparency is
// cheap enough for every frame, and does not wake the hair.
func (h Hair) SetLook(look components.Look) error {
	_, err := h.state()
	if err := first(err, checkLook(&look)); err != nil {
		return fail("SetLook", err)
	}
	engine.NewMap[components.Look](h.h.world.maps.World).Set(h.h.entity, look)
	return nil
}

func checkLook(look *components.Look) error {
	return first(
		within("Look.Melanin", look.Melanin, 0, 1), within("Look.Redness", look.Redness, 0, 1), checkVector("Look.Dye", look.Dye, 100),
		within("Look.TipFade", look.TipFade, 0, 1), within("Look.Variation", look.Variation, 0, 1),
		within("Look.Roughness", look.Roughness, 0, 1), within("Look.Shine", look.Shine, 0, 100), within("Look.Recolor", look.Recolor, 0, 1),
		checkVector("Look.Glow", look.Glow, 100), within("Look.Transparency", look.Transparency, 0, 1),
		within("Look.Fibres", look.Fibres, 1, 10_000_000), within("Look.Width", look.Width, 0, 10),
		within("Look.Clump", look.Clump, 0, 1), within("Look.Frizz", look.Frizz, 0, 10), within("Look.Flyaways", look.Flyaways, 0, 1),
		within("Look.CoilRadius", look.CoilRadius, 0, 10), within("Look.CoilPitch", look.CoilPitch, 0, 100),
	)
}
