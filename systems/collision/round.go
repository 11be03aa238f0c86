package collision

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

func roundOf(s *components.Solid) kernel.Round {
	r := s.Shape.Radii
	round := kernel.Round{
		Now: toUnit(s.Position, s.Rotation, r), Before: toUnit(s.PositionBefore, s.RotationBefore, r),
		HalfLength: s.Shape.HalfLength / r[1], Thinnest: min(r[0], r[1], r[2]),
		Travel: travel(s, max(r[0], r[1], r[2])+s.Shape.HalfLength), Friction: s.Friction,
	}
	round.PerMetre = 1 / round.Thinnest
	round.Slide = slideOf(s.PositionBefore, s.Position, s.RotationBefore, s.Rotation)
	return round
}

// slideOf returns the map from a point of a solid that has moved between two poses to how far it has come.
// A solid at rest must have no slide at all, or hair would creep over it.
func slideOf(from, to vec.Vec3, before, now vec.Quat) kernel.Affine {
	slide := kernel.Affine{Shift: to.Sub(from)}
	if now != before {
		back := before.Mul(now.Conjugate()).Mat4()
		for i := range slide.Rows {
			row := vec.Vec3{-back[i], -back[4+i], -back[8+i]}
			row[i]++
			slide.Rows[i] = row
			slide.Shift[i] -= row.Dot(to)
		}
	}
	return slide
}

func toUnit(position vec.Vec3, rotation vec.Quat, radii vec.Vec3) (a kernel.Affine) {
	axes := rotation.Mat4()
	for i, radius := range radii {
		a.Rows[i] = axes.Col(i).Mul(1 / radius)
		a.Shift[i] = -a.Rows[i].Dot(position)
	}
	return a
}

// travel returns the furthest that a point within radius of a solid's origin moves in this step.
func travel(s *components.Solid, radius float32) float32 {
	return s.Position.Sub(s.PositionBefore).Len() + 2*radius*s.Rotation.Mul(s.RotationBefore.Conjugate()).V.Len()
}
