package tousle

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/systems/render"
)

// SetViewer turns on level of detail: hair is simulated and drawn in as much detail as its size on this screen
// calls for. Call it when the camera moves. The zero camera turns it off again.
func (w *World) SetViewer(camera render.Camera, width, height int) error {
	if camera == (render.Camera{}) && w.open() == nil {
		w.maps.Detail.Viewers = nil
		return nil
	}
	if err := first(w.open(), checkView(&camera, width, height)); err != nil {
		return fail("SetViewer", err)
	}
	span := float64(camera.Height)
	if camera.FOV > 0 {
		span = 2 * math.Tan(float64(camera.FOV)/2)
	}
	w.maps.Detail.Viewers = append(w.maps.Detail.Viewers[:0], components.Viewer{
		Position: camera.Position, Forward: camera.Target.Sub(camera.Position).Normalize(), Perspective: camera.FOV > 0,
		Pixels: float32(float64(height) / span), Corner: float32(math.Hypot(float64(width), float64(height)) / 2),
	})
	return nil
}
