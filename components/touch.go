package components

import "github.com/tousle/tousle/engine/vec/vec64"

// gripFactor is how much stiffer a sticking contact is along its surface than across it, so that it does not creep.
const gripFactor = 10

// Touch turns a [Contact] into springs for an implicit strand model: one-sided across each plane, and along the
// first as weak as Coulomb's law asks. Keep one for each segment from step to step. The zero Touch touches nothing.
type Touch struct {
	Push [2]float32 // N, the force of each plane in the last solve
	Slip float32    // m, how far the end slid over the first plane in the last solve
}

// Springs linearises c about the position at, for an end that began the step at start. It adds the springs'
// stiffness to block, and returns their force and a bit for each plane that acts. A plane acts while the end is
// inside it or it still pushes. The stiffness across a plane is in N/m.
func (t *Touch) Springs(c *Contact, start, at vec64.Vec, stiffness float64, block *vec64.Sym) (force vec64.Vec, acting uint8) {
	for p := range c.Planes {
		normal := vec64.FromVec3(&c.Planes[p].Normal)
		depth := float64(c.Planes[p].Offset) - normal.Dot(at)
		if depth <= 0 && (t.Push[p] == 0 || normal == vec64.Vec{}) {
			continue
		}
		acting |= 1 << p
		force = force.AddMul(normal, stiffness*depth)
		grip := 0.0
		if limit := float64(c.Friction * t.Push[0]); p == 0 && limit > 0 {
			grip = gripFactor * stiffness
			if grip*float64(t.Slip) > limit {
				grip = limit / float64(t.Slip)
			}
			force = force.AddMul(c.slip(start, at), -grip)
		}
		block.AddAxial(grip, stiffness-grip, normal)
	}
	return force, acting
}

// Record notes where the solve put the end. It reports whether the planes that acted were the right ones.
func (t *Touch) Record(c *Contact, start, at vec64.Vec, stiffness float64, acting uint8) (right bool) {
	right = true
	for p := range c.Planes {
		depth := float64(c.Planes[p].Offset) - vec64.FromVec3(&c.Planes[p].Normal).Dot(at)
		acted := acting>>p&1 == 1
		t.Push[p] = 0
		if acted && depth > 0 {
			t.Push[p] = float32(stiffness * depth)
		} else if acted || depth > 0 {
			right = false
		}
	}
	t.Slip = 0
	if t.Push[0] > 0 {
		t.Slip = float32(c.slip(start, at).Len())
	}
	return right
}

// Force returns the force of the planes in the last solve, without friction.
func (t *Touch) Force(c *Contact) vec64.Vec {
	first := vec64.FromVec3(&c.Planes[0].Normal).Mul(float64(t.Push[0]))
	return first.AddMul(vec64.FromVec3(&c.Planes[1].Normal), float64(t.Push[1]))
}

// slip returns how far a move from start to at is along the surface of the first plane, relative to that surface.
func (c *Contact) slip(start, at vec64.Vec) vec64.Vec {
	normal, moved := vec64.FromVec3(&c.Planes[0].Normal), at.Sub(start).Sub(vec64.FromVec3(&c.Slide))
	return moved.AddMul(normal, -moved.Dot(normal))
}
