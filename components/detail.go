package components

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// Detail is the resource that says how much work hair is worth.
type Detail struct {
	Sleep   bool     // hair may fall asleep
	Saving  float32  `stored:"Thrift"` // 0 to 1, the share of detail given up to keep within the time budget
	Viewers []Viewer `stored:"Viewer"` // with none, all hair is simulated in full detail
}

// Size returns the greatest diameter in pixels of a ball in the world, among the viewers that see it or nearly do.
// If none does, it returns false and the greatest among all. With no viewers, it is seen and as large as can be.
func (d *Detail) Size(center vec.Vec3, radius float32) (pixels float32, seen bool) {
	if len(d.Viewers) == 0 {
		return math.MaxFloat32, true
	}
	for i := range d.Viewers {
		if size, sees := d.Viewers[i].size(center, radius); sees && !seen || sees == seen && size > pixels {
			pixels, seen = size, sees
		}
	}
	return pixels, seen
}

// Viewer is a camera that levels of detail are chosen for, in world space.
type Viewer struct {
	Position, Forward vec.Vec3
	Pixels            float32 // across one world unit; with perspective, at a depth of one unit
	Corner            float32 // pixels from the centre of the screen to its corner
	Perspective       bool
}

func (v *Viewer) size(center vec.Vec3, radius float32) (pixels float32, seen bool) {
	const margin = 1.2 // the view is widened by this, so that hair is ready when the camera turns to it
	to := center.Sub(v.Position)
	depth := to.Dot(v.Forward)
	aside, half, scale := to.Sub(v.Forward.Mul(depth)).Len(), v.Corner/v.Pixels, v.Pixels
	if v.Perspective {
		half, scale = half*(depth+2*radius), scale/max(to.Len(), radius)
	}
	return 2 * radius * scale, aside-2*radius < margin*half
}
