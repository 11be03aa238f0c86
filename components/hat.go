package components

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// hatWall is the thickness of a [Hat] over the least half size of its inside.
const hatWall = 0.04

// Hat is a hollow [Field]: a hat, a hood or a helmet. A strand whose root is in it is drawn inside and kept there as
// far as the rim, and hangs free beyond. To other hair, and to the air, it is a thin shell.
type Hat struct {
	Inside Shape   // the room in it, about its origin: a round shape, a box or a field
	Rim    float32 // it is open below this Y
}

// Distance implements [Field], for the shell.
func (h Hat) Distance(p vec.Vec3) (float32, vec.Vec3) {
	distance, normal := h.Inside.Distance(p)
	if wall := h.wall(); distance > wall/2 {
		distance -= wall
	} else {
		distance, normal = -distance, normal.Mul(-1)
	}
	below, down := h.Rim-p[1], vec.Vec3{0, -1, 0}
	switch {
	case below > 0 && distance > 0:
		return f32.Hypot(below, distance), normal.Mul(distance).Add(down.Mul(below)).Normalize()
	case below > distance:
		return below, down
	}
	return distance, normal
}

// Bounds implements [Field].
func (h Hat) Bounds() (lo, hi vec.Vec3) {
	lo, hi = h.Inside.Bounds()
	wall := vec.Vec3{1, 1, 1}.Mul(h.wall())
	lo, hi = lo.Sub(wall), hi.Add(wall)
	lo[1] = min(max(lo[1], h.Rim), hi[1])
	return lo, hi
}

func (h *Hat) wall() float32 {
	lo, hi := h.Inside.Bounds()
	return hatWall * min(hi[0]-lo[0], hi[1]-lo[1], hi[2]-lo[2]) / 2
}
