package studio

import (
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// colliderMesh returns the surface of a scene's collider, about its own origin, for hair of some reach in metres.
func colliderMesh(c *assets.SceneCollider, reach float32) (components.Mesh, error) {
	shape := c.Solid().Shape
	if hat, ok := shape.Field.(components.Hat); ok {
		return hatMesh(hat), nil
	}
	if shape.Kind != components.FieldShape {
		return shapeMesh(shape, reach), nil
	}
	model, err := mesh.Load(c.Mesh, nil)
	if err != nil {
		return components.Mesh{}, err
	}
	model.Transform(vec.Scale3D(shape.Radii[0], shape.Radii[1], shape.Radii[2]))
	return components.Mesh{Positions: model.Positions, Normals: model.Normals, Colors: model.Colors, Indices: model.Indices}, nil
}

func shapeMesh(s components.Shape, reach float32) components.Mesh {
	var m components.Mesh
	switch s.Kind {
	case components.PlaneShape:
		addSheet(&m, 96, 96, func(u, v float32) (vec.Vec3, vec.Vec3) {
			// Vertices carry the hair's shadow, so they crowd towards the middle.
			spread := func(t float32) float32 { t = 2*t - 1; return reach * t * (1.5 + 20*t*t*t*t) }
			return vec.Vec3{spread(u), 0, -spread(v)}, vec.Vec3{0, 1, 0}
		})
	case components.BoxShape:
		for face := range 6 {
			axis, sign := face/2, float32(1-face%2*2)
			addSheet(&m, 32, 32, func(u, v float32) (p, normal vec.Vec3) {
				p[axis], p[(axis+1)%3], p[(axis+2)%3], normal[axis] = sign, sign*(2*u-1), 2*v-1, sign
				return vec.Vec3{p[0] * s.Radii[0], p[1] * s.Radii[1], p[2] * s.Radii[2]}, normal
			})
		}
	default:
		// A third of the rows each for the lower cap, the shaft and the upper cap.
		addSheet(&m, 64, 48, func(u, v float32) (vec.Vec3, vec.Vec3) {
			shaft := f32.Clamp(6*v-3, -1, 1)
			d, r := bearing(Bearing(360*u), 45*(6*v-3-shaft)), s.Radii
			return vec.Vec3{d[0] * r[0], d[1]*r[1] + shaft*s.HalfLength, d[2] * r[2]}, vec.Vec3{d[0] / r[0], d[1] / r[1], d[2] / r[2]}.Normalize()
		})
	}
	return m
}

// addSheet adds a grid of quads. Seen from outside, u runs to the right and v up, each from 0 to 1.
func addSheet(m *components.Mesh, columns, rows uint32, at func(u, v float32) (position, normal vec.Vec3)) {
	for row := range rows + 1 {
		for column := range columns + 1 {
			i := uint32(len(m.Positions))
			p, n := at(float32(column)/float32(columns), float32(row)/float32(rows))
			m.Positions, m.Normals = append(m.Positions, p), append(m.Normals, n)
			if above := i + columns + 1; row < rows && column < columns {
				m.Indices = append(m.Indices, i, i+1, above+1, i, above+1, above)
			}
		}
	}
}
