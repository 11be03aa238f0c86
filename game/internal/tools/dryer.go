package tools

import (
	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The speeds of the air at the dryer's mouth, in m/s.
const (
	gentleBlast = 13
	fullBlast   = 26
)

// dryerScale keeps the dryer, which is nearer than the head, from filling the view.
const dryerScale = 0.65

type dryer struct {
	wind   tousle.Wind
	meshes engine.Map[components.Mesh]
	mesh   engine.Entity
}

// add makes the dryer, with its mouth at the origin and blowing along Y, and its handle towards −Z.
func (d *dryer) add(world *tousle.World) (err error) {
	b, shell, trim, dark := shapes.New(), shapes.RGB(0xf0785a), shapes.RGB(0xfff4e2), shapes.RGB(0x35304a)
	b.Mesh.Gloss, b.Mesh.Hidden = 0.7, true
	ring := func(radius, height float32, color vec.Vec3) shapes.Ring {
		return shapes.Ring{Radius: radius, Height: height, Color: color}
	}
	b.Lathe(vec.Ident4(), 18, ring(0, -0.152, dark), ring(0.024, -0.149, dark), ring(0.025, -0.149, trim), ring(0.031, -0.143, trim),
		ring(0.031, -0.143, shell), ring(0.038, -0.125, shell), ring(0.039, -0.1, shell), ring(0.031, -0.06, shell), ring(0.025, -0.025, shell),
		ring(0.025, -0.025, trim), ring(0.024, 0, trim), ring(0.02, 0, dark), ring(0, -0.01, dark))
	b.Rod(vec.Vec3{0, -0.1, -0.02}, vec.Vec3{0, -0.12, -0.125}, 0.018, 0.015, 12, trim)
	b.Ball(vec.Vec3{0, -0.12, -0.125}, vec.Vec3{0.015, 0.015, 0.015}, 12, trim, trim)
	d.meshes, d.mesh = engine.NewMap[components.Mesh](world.Engine()), world.Engine().NewEntity()
	d.meshes.Set(d.mesh, b.Mesh)
	d.wind, err = world.AddWind(components.Wind{Kind: components.ConeWind})
	return err
}

// update holds the dryer under the cursor, on a ball around the focus, pointing inwards.
func (d *dryer) update(inHand bool, hand *Hand, focus vec.Vec3, size float32) error {
	jet := components.Wind{Kind: components.ConeWind, Radius: 0.07, Range: 1.5, Spread: 0.3, Turbulence: 0.35}
	mesh := d.meshes.Get(d.mesh)
	if mesh.Hidden = !inHand || hand.Away; !mesh.Hidden {
		focus = focus.Sub(vec.Vec3{0, 0.05, 0})
		toFocus, ray := focus.Sub(hand.View.Position), hand.View.Through(hand.Cursor)
		radius, along := min(size+0.16, 0.5*toFocus.Len()), toFocus.Dot(ray)
		jet.Position = hand.point(along - f32.Sqrt(max(radius*radius-toFocus.Dot(toFocus)+along*along, 0.1*radius*radius)))
		aim := focus.Sub(jet.Position).Normalize()
		side := aim.Cross(vec.Vec3{0, 1, 0}.Add(ray.Mul(0.3))).Normalize()
		if side.Len() == 0 {
			side = aim.Perpendicular()
		}
		top, at := side.Cross(aim), jet.Position
		mesh.Transform = vec.Mat4{side[0], side[1], side[2], 0, aim[0], aim[1], aim[2], 0, top[0], top[1], top[2], 0, at[0], at[1], at[2], 1}
		mesh.Transform = mesh.Transform.Mul4(vec.Mat4{0: dryerScale, 5: dryerScale, 10: dryerScale, 15: 1})
		if hand.Using && hand.Alternate {
			jet.Velocity = aim.Mul(fullBlast)
		} else if hand.Using {
			jet.Velocity = aim.Mul(gentleBlast)
		}
	}
	return d.wind.Set(jet)
}
