package studio

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// hatMesh returns the cap of a scene's hat, whose room is an ellipsoid. It is drawn a little larger than the room,
// to cover the width of the fibres.
func hatMesh(hat components.Hat) components.Mesh {
	_, r := hat.Bounds()
	lowest := float32(math.Asin(float64(f32.Clamp(hat.Rim/r[1], -1, 1))) * 180 / math.Pi)
	m := components.Mesh{TwoSided: true}
	addSheet(&m, 64, 24, func(u, v float32) (vec.Vec3, vec.Vec3) {
		d := bearing(Bearing(360*u), f32.Lerp(lowest, 90, v))
		return vec.Vec3{d[0] * r[0], d[1] * r[1], d[2] * r[2]}, vec.Vec3{d[0] / r[0], d[1] / r[1], d[2] / r[2]}.Normalize()
	})
	return m
}
