package tousle

import (
	"cmp"
	"math"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/systems/render"
)

// light gives the renderer what a scene says of its light. The scene's lamps, if it has any, take the place of others.
func (w *World) light(scene *assets.Scene) {
	r, units := w.Renderer(), w.maps.Environment.UnitsPerMetre
	if r == nil {
		return
	}
	from, to := &scene.Light, &r.Light
	*to = render.Light{
		Direction: *cmp.Or(from.Direction, &to.Direction), Key: *cmp.Or(from.Key, &to.Key), Sky: *cmp.Or(from.Sky, &to.Sky),
		Ground: *cmp.Or(from.Ground, &to.Ground), Rim: *cmp.Or(from.Rim, &to.Rim), Gleam: *cmp.Or(from.Gleam, &to.Gleam),
	}
	if len(scene.Lamps) > 0 {
		r.Lamps = make([]render.Lamp, len(scene.Lamps))
	}
	for i, l := range scene.Lamps {
		switch position, reach := l.Position.Mul(units), l.Reach*units; l.Kind {
		case "directional":
			r.Lamps[i] = render.DirectionalLamp(l.Direction, l.Color)
		case "spot":
			r.Lamps[i] = render.SpotLamp(position, l.Target.Mul(units), l.Color, reach, l.Angle/180*math.Pi)
		default:
			r.Lamps[i] = render.PointLamp(position, l.Color, reach)
		}
	}
}
