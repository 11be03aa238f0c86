package tousle

import (
	"errors"

	"github.com/tousle/tousle/systems/render"
)

// Renderer returns the system behind [World.Render], whose fields set the light, the background and the quality.
// It is nil if a mod has taken it out of the schedule.
func (w *World) Renderer() *render.System {
	r, _ := w.schedule.System("render").(*render.System)
	return r
}

// Render runs the Render stage and returns a picture of all the hair, for package render/gpu or render/soft to draw.
// The picture is good until the next call. Rendering does not change the simulation.
func (w *World) Render(camera render.Camera, width, height int) (*render.Frame, error) {
	if err := first(w.open(), checkView(&camera, width, height)); err != nil {
		return nil, fail("Render", err)
	}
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
