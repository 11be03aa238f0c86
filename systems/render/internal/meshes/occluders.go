package meshes

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// occluderSize keeps an occluder a little inside its collider, so that the hair that lies on that is seen.
const occluderSize = 0.98

// occluders are the meshes that stand in for colliders.
type occluders struct{ ball, tube, box components.Mesh }

func newOccluders() occluders {
	const rings, sides = 16, 32
	return occluders{
		ball: lathe(rings, sides, 0, func(i int) (radius, y float64) {
			return math.Sin(math.Pi * float64(i) / rings), math.Cos(math.Pi * float64(i) / rings)
		}),
		tube: lathe(1, sides, 0, func(i int) (radius, y float64) { return 1, float64(1 - 2*i) }),
		box: lathe(3, 4, math.Pi/4, func(i int) (radius, y float64) {
			return [...]float64{0, math.Sqrt2, math.Sqrt2, 0}[i], float64(1 - i/2*2)
		}),
	}
}

// lathe turns a profile, given from the top down, about Y.
func lathe(rings, sides int, phase float64, profile func(ring int) (radius, y float64)) components.Mesh {
	mesh := components.Mesh{Occluder: true}
	for ring := range rings + 1 {
		radius, y := profile(ring)
		for i := range sides {
			sin, cos := math.Sincos(phase + 2*math.Pi*float64(i)/float64(sides))
			mesh.Positions = append(mesh.Positions, vec.Vec3{float32(radius * sin), float32(y), float32(radius * cos)})
			if a, b, n := uint32(ring*sides+i), uint32(ring*sides+(i+1)%sides), uint32(sides); ring < rings {
				mesh.Indices = append(mesh.Indices, a, a+n, b, b, a+n, b+n)
			}
		}
	}
	return mesh
}

func (o *occluders) add(to *Pass, solids []components.Solid, toView vec.Mat4) {
	for i := range solids {
		solid := &solids[i]
		r, half := solid.Shape.Radii.Mul(occluderSize), solid.Shape.HalfLength
		if !to.space.Picture.Sees(toView.Point(solid.Position), (r.Len()+half)*toView.Scale()) {
			continue
		}
		place := func(mesh *components.Mesh, y, height float32) {
			own := vec.Translate3D(0, y, 0).Mul4(vec.Scale3D(r[0], height, r[2]))
			to.add(engine.Entity{}, mesh, toView.Mul4(vec.Rigid(solid.Position, solid.Rotation)).Mul4(own))
		}
		switch solid.Shape.Kind {
		case components.BoxShape:
			place(&o.box, 0, r[1])
		case components.RoundShape:
			place(&o.ball, half, r[1])
			if half > 0 {
				place(&o.ball, -half, r[1])
				place(&o.tube, 0, half)
			}
		}
	}
}
