package level

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/systems/render"
)

// Light returns the garden's afternoon sun.
func Light() render.Light {
	light := render.DefaultLight()
	light.Direction = vec.Vec3{-0.55, 0.68, 0.62}.Normalize()
	return light
}

// Sky returns what is beyond the garden.
func Sky() render.Background {
	return render.Background{Opaque: true, Zenith: shapes.RGB(0x2f7df0), Horizon: shapes.RGB(0xdcefff), Nadir: shapes.RGB(0x9dbbe6), Haze: 110}
}
