package surface

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// domeSide is the number of cells along each edge of a dome's cube. A cell spans 5 to 10 degrees.
const domeSide = 12

// Dome holds a value for each direction from a point, as a cube map does.
type Dome[T float32 | vec.Vec3] [6 * domeSide * domeSide]T

// At returns the value for a direction, which need not be of unit length.
func (d *Dome[T]) At(direction vec.Vec3) *T {
	axis := 0
	for k := range direction {
		if f32.Abs(direction[k]) > f32.Abs(direction[axis]) {
			axis = k
		}
	}
	cell := 2 * axis
	if direction[axis] < 0 {
		cell++
	}
	for k := 1; k < 3; k++ {
		across := direction[(axis+k)%3] / f32.Abs(direction[axis])
		cell = cell*domeSide + int(f32.Clamp((across+1)*domeSide/2, 0, domeSide-1))
	}
	return &d[cell]
}
