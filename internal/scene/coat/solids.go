package coat

import (
	"slices"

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
func (c *Coat) fitSolids(reach float32) error {
	centre := c.Space.Col(3)
	onHead := c.Bone == c.body.Head.Bone || !c.Jointed()
	if onHead {
		if err := c.bakeHead(centre, reach); err != nil {
			return err
		}
	}
	if !c.Jointed() {
		return nil
	}
	bare := *c.body.Model
	bare.Indices = c.Skin()
	fitted := slices.DeleteFunc(bare.FitColliders(limbs), func(limb mesh.Collider) bool { return onHead && c.body.Head.Moves[limb.Bone] })
	near, pose, inBone := make([]bool, len(fitted)), c.body.Model.NewPose(), c.rest(c.Bone).Inv().Point(centre)
	const moments = 16
	for clip, animation := range c.body.Model.Animations {
		for moment := range moments {
			pose.Play(clip, float64(animation.Duration)*float64(moment)/moments)
			for i, limb := range fitted {
				solid := carried(limb.Solid, pose.Bones[limb.Bone])
				distance, _ := solid.Distance(pose.Bones[c.Bone].Point(inBone))
				near[i] = near[i] || distance < reach
			}
		}
	}
	for i, limb := range fitted {
		if (near[i] || len(bare.Animations) == 0) && Regular(c.rest(limb.Bone)) {
			c.Solids = append(c.Solids, limb)
		}
	}
	return nil
}

func (c *Coat) bakeHead(centre vec.Vec3, reach float32) error {
	var indices []uint32
	var corners []vec.Vec3
	positions := Transformed(c.body.Model.Positions, c.Space.Inv())
	for i, w := 0, c.warp(); i < len(positions) && c.hat != nil; i++ { // make room for the hair
		positions[i] = positions[i].Mul(c.hat.squeeze(w.toStandard(positions[i]), overHead))
	}
	for t := range slices.Chunk(c.headTriangles(), 3) {
		p, q, r := c.body.Model.Positions[t[0]], c.body.Model.Positions[t[1]], c.body.Model.Positions[t[2]]
		if p.Sub(centre).Len() < reach+max(q.Sub(p).Len(), r.Sub(p).Len()) && (!c.noCrown || max(p[1], q[1], r[1]) < centre[1]) {
			indices, corners = append(indices, t...), append(corners, positions[t[0]])
		}
	}
	if len(indices) == 0 {
		return nil
	}
	lo, hi := surface.Box(corners, 0)
	size := hi.Sub(lo)
	baked, err := mesh.NewField(positions, indices, max(restTolerance, max(size[0], size[1], size[2])/1500))
	if err != nil {
		return err
	}
	c.Solids = append(c.Solids, mesh.Collider{Bone: -1, Solid: field(baked)})
	return nil
}

// headTriangles returns the skin that moves with the head: all of it, if nothing moves.
func (c *Coat) headTriangles() []uint32 {
	b := c.body
	indices := b.Triangles(func(v uint32) bool { return !b.IsProp(v) && b.Share(v, b.Head.Moves) > 0.5 })
	if !c.Jointed() || len(indices) == 0 {
		return c.Skin()
	}
	return indices
}

// solidsAtRest returns the colliders in the coat's space.
func (c *Coat) solidsAtRest() (solids []components.Solid) {
	for _, s := range c.Solids {
		if s.Bone >= 0 {
			s.Solid = carried(s.Solid, c.Space.Inv().Mul4(c.rest(s.Bone)))
		}
		solids = append(solids, s.Solid)
	}
	return solids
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

// Regular reports whether a matrix keeps some volume. An animation may hide a part by scaling it to nothing.
func Regular(m vec.Mat4) bool {
	x, y, z := m.Col(0).Len(), m.Col(1).Len(), m.Col(2).Len()
	longest := max(x, y, z)
	return m.Finite() && longest > 1e-6 && f32.Abs(m.Det()) > 1e-3*longest*longest*longest
}
