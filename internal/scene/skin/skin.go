// Package skin finds where bones or a deforming mesh carry the roots of hair, and the colliders that follow a mesh.
package skin

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/track"
)

// Root is where a deforming scalp has a strand's root, in head space.
type Root struct {
	Position vec.Vec3 // m
	Rotation vec.Quat // from the groomed directions
}

// Motion holds the [Root] of a bound strand at the last two steps.
type Motion struct{ Now, Before Root }

// AppendMatrices appends what [Locate] needs to take the bones or the mesh to head space, as last set.
func AppendMatrices(to []vec.Mat4, s *components.Skin, c *components.Character) []vec.Mat4 {
	if len(s.Positions) > 0 {
		return append(to, track.Relative(c.Head, s.Transform))
	}
	for i, offset := range s.Offsets[:min(len(s.Offsets), len(c.Bones))] {
		to = append(to, track.Relative(c.Head, c.Bones[i]).Mul4(offset))
	}
	return to
}

// Locate returns where the root that was groomed at origin is now.
func Locate(s *components.Skin, matrices []vec.Mat4, b *components.Binding, origin vec.Vec3) Root {
	rigid := Root{origin, vec.QuatIdent()}
	if b.Weight == [4]float32{} || len(matrices) == 0 {
		return rigid
	}
	if len(s.Positions) > 0 {
		var corners [3]vec.Vec3
		var at vec.Vec3
		for i := range corners {
			if uint(b.Index[i]) >= uint(len(s.Positions)) {
				return rigid
			}
			corners[i] = matrices[0].Point(s.Positions[b.Index[i]])
			at = at.Add(corners[i].Mul(b.Weight[i]))
		}
		turn := triangleFrame(corners).Mul(b.Frame.Conjugate())
		return Root{at.Add(turn.Rotate(b.Offset)), turn}
	}
	var blend vec.Mat4
	for i, weight := range b.Weight {
		if weight == 0 {
			continue
		}
		if uint(b.Index[i]) >= uint(len(matrices)) {
			return rigid
		}
		for k, v := range &matrices[b.Index[i]] {
			blend[k] += weight * v
		}
	}
	return Root{blend.Point(origin), blend.Rotation()}
}

// triangleFrame returns the rotation that takes Z to a triangle's normal and Y to one of its medians.
func triangleFrame(c [3]vec.Vec3) vec.Quat {
	u, v := c[1].Sub(c[0]), c[2].Sub(c[0])
	y, z := u.Add(v).Normalize(), u.Cross(v).Normalize()
	return vec.Mat4{4: y[0], y[1], y[2], 8: z[0], z[1], z[2]}.Rotation()
}
