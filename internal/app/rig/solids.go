package rig

import (
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

const (
	limbs         = 20     // the most colliders that are fitted to bones
	restTolerance = 0.0003 // m in head space, of a baked field
)

// fitSolids gives the coat what is within reach of its centre, in metres: the exact shape of all that moves with
// the head, and round shapes on the other bones.
func (r *Rig) fitSolids(reach float32) error {
	centre := r.coat.space.Col(3)
	onHead := r.coat.bone == r.head.bone || !r.animated()
	if onHead {
		if err := r.bakeHead(centre, reach); err != nil {
			return err
		}
	}
	if !r.animated() {
		return nil
	}
	fitted := slices.DeleteFunc(r.model.FitColliders(limbs), func(c mesh.Collider) bool { return onHead && r.head.moves[c.Bone] })
	near, pose, inBone := make([]bool, len(fitted)), r.model.NewPose(), r.rest(r.coat.bone).Inv().Point(centre)
	const moments = 16
	for clip, animation := range r.model.Animations {
		for moment := range moments {
			pose.Play(clip, float64(animation.Duration)*float64(moment)/moments)
			for i, c := range fitted {
				solid := carried(c.Solid, pose.Bones[c.Bone])
				distance, _ := solid.Distance(pose.Bones[r.coat.bone].Point(inBone))
				near[i] = near[i] || distance < reach
			}
		}
	}
	for i, c := range fitted {
		if near[i] && regular(r.rest(c.Bone)) {
			r.solids = append(r.solids, c)
		}
	}
	return nil
}

func (r *Rig) bakeHead(centre vec.Vec3, reach float32) error {
	var indices []uint32
	var corners []vec.Vec3
	positions := transformed(r.model.Positions, r.coat.space.Inv())
	for t := range slices.Chunk(r.headTriangles(), 3) {
		a, b, c := r.model.Positions[t[0]], r.model.Positions[t[1]], r.model.Positions[t[2]]
		if a.Sub(centre).Len() < reach+max(b.Sub(a).Len(), c.Sub(a).Len()) {
			indices, corners = append(indices, t...), append(corners, positions[t[0]])
		}
	}
	if len(indices) == 0 {
		return nil
	}
	lo, hi := surface.Box(corners, 0)
	size := hi.Sub(lo)
	field, err := mesh.NewField(positions, indices, max(restTolerance, max(size[0], size[1], size[2])/1500))
	if err != nil {
		return err
	}
	r.solids = append(r.solids, mesh.Collider{Bone: -1, Solid: tousle.Field(field)})
	return nil
}

// carried returns a round solid as a matrix places it.
func carried(s components.Solid, by vec.Mat4) components.Solid {
	m := by.Mul4(vec.Rigid(s.Position, s.Rotation))
	for axis := range 3 {
		s.Shape.Radii[axis] *= m.Col(axis).Len()
	}
	s.Shape.HalfLength *= m.Col(1).Len()
	s.Position, s.Rotation = m.Col(3), m.Rotation()
	s.PositionBefore, s.RotationBefore = s.Position, s.Rotation
	return s
}

// regular reports whether a matrix keeps some volume. An animation may hide a part by scaling it to nothing.
func regular(m vec.Mat4) bool {
	x, y, z := m.Col(0).Len(), m.Col(1).Len(), m.Col(2).Len()
	longest := max(x, y, z)
	return m.Finite() && longest > 1e-6 && f32.Abs(m.Det()) > 1e-3*longest*longest*longest
}
