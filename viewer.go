package tousle

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/systems/render"
)

// Viewer is a camera with the size of its picture in pixels.
type Viewer struct {
	Camera        render.Camera
	Width, Height int
}

// SetViewer turns on level of detail: hair is simulated in as much detail as its size on this screen calls for.
// Call it when the camera moves. The zero camera turns it off again.
func (w *World) SetViewer(camera render.Camera, width, height int) error {
	if camera == (render.Camera{}) && w.open() == nil {
		w.setViewers()
		return nil
	}
	if err := first(w.open(), checkView(&camera, width, height)); err != nil {
		return fail("SetViewer", err)
	}
	w.setViewers(Viewer{camera, width, height})
	return nil
}

// SetViewers is [World.SetViewer] for a split screen, a mirror or a portrait. Each head of hair is simulated for the
// viewer that shows it largest. With no viewers, level of detail is off.
func (w *World) SetViewers(viewers ...Viewer) error {
	if err := w.open(); err != nil {
		return fail("SetViewers", err)
	}
	for i := range viewers {
		if err := checkView(&viewers[i].Camera, viewers[i].Width, viewers[i].Height); err != nil {
			return fail("SetViewers", fmt.Errorf("viewers[%d]: %w", i, err))
		}
	}
	w.setViewers(viewers...)
	return nil
}

func (w *World) setViewers(viewers ...Viewer) {
	detail := w.maps.Detail
	detail.Viewers = detail.Viewers[:0]
	for i := range viewers {
		detail.Viewers = append(detail.Viewers, viewers[i].component())
		w.checkCameraUnits(&viewers[i])
	}
}

// span returns the height of the view in world units; with perspective, at a depth of one unit.
func (v *Viewer) span() float64 {
	if v.Camera.FOV > 0 {
		return 2 * math.Tan(float64(v.Camera.FOV)/2)
	}
	return float64(v.Camera.Height)
}

func (v *Viewer) component() components.Viewer {
	c := &v.Camera
	return components.Viewer{
		Position: c.Position, Forward: c.Target.Sub(c.Position).Normalize(), Perspective: c.FOV > 0,
		Pixels: float32(float64(v.Height) / v.span()), Corner: float32(math.Hypot(float64(v.Width), float64(v.Height)) / 2),
	}
}
