package rod

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	contactFactor = 300 // the stiffness of a contact relative to that of the end's inertia and loads
	contactBend   = 10  // and, added to that, relative to the bending of its segment
	clampFactor   = 1e4 // the stiffness of a full-strength clamp relative to that of the segment
)

// A segment is an edge of the rod, with the joint at its start and the vertex at its end.
type segment struct {
	joint    joint
	rotation vec64.Quat
	length   float64

	start, end vec64.Vec // of the vertex: at the start of the step, and as the solve has it
	tangent    vec64.Vec
	pull       vec64.Vec // see [components.StrandStep.Pull]
	inertia    float64

	touchable bool
	hardness  float64 // N/m, of a contact
	acting    uint8

	clamp     vec64.Quat
	clampHold float64 // N·m/rad; 0 if the segment is free

	// The segment's turn is free − Σ byShift[axis]·(shift of its start) + Σ byParent[axis]·(turn of its parent).
	free              vec64.Vec
	byShift, byParent [3]vec64.Vec

	twistFree, twistByParent float64 // the same for the solve of twist alone
}

// A strand is a worker's copy of the rod that it is advancing.
type strand struct {
	segments []segment
	root     vec64.Vec
	ghost    vec64.Quat // the clamped segment under the skin, which the first is joined to
	contacts []components.Contact
	memory   []memory
	room     [components.MaxSegments]segment

	ownContacts [components.MaxSegments]components.Contact // for contacts to lie in once one is changed
}

// load reads a strand, and turns it with its root as the first guess at where it goes.
func (r *strand) load(step components.StrandStep[memory]) {
	head, n := step.Head, len(step.Memory)
	root := &head.Roots[step.Strand]
	r.segments, r.contacts, r.memory = r.room[:n], head.Contacts[step.First:step.First+n], step.Memory
	r.root = vec64.FromVec3(&root.Position)
	turn, groomedBefore, at := vec64.FromQuat(&root.Turn), vec64.Quat{W: 1}, r.root
	for i := range r.segments {
		s, row := &r.segments[i], step.First+i
		stiffness := vec64.FromVec3(&head.Joints[row].Stiffness)
		s.length = float64(head.Joints[row].Length)

		// A preload in Rest is meant for the chain's torque law. The rod's law differs at large angles, so it is
		// matched where it matters: in the groomed shape.
		reference, torque := vec64.FromQuat(&head.Rests[row].Rotation), vec64.Vec{}
		if head.Hair.KeepShape != 0 {
			groomed := vec64.FromQuat(&head.Groomed[row].Rotation)
			bend := groomedBefore.Conjugate().Mul(groomed)
			torque = head.Joints[row].Torque(reference.Conjugate().Mul(bend))
			reference, groomedBefore = bend, groomed
		}
		if i == 0 {
			r.ghost, reference = vec64.FromQuat(&root.Rotation).Mul(reference).Normalize(), vec64.Quat{W: 1}
		}
		s.joint.calibrate(stiffness, reference, torque)

		s.rotation = turn.Mul(vec64.FromQuat(&head.Poses[row].Rotation)).Normalize()
		s.tangent = s.rotation.Tangent()
		at = at.AddMul(s.tangent, s.length)
		s.start, s.end = vec64.FromVec3(&head.Poses[row].End), at
		s.pull, s.inertia = step.Pull(row)

		planes := &r.contacts[i].Planes
		s.touchable = planes[0].Normal != vec.Vec3{} || planes[1].Normal != vec.Vec3{}
		if s.touchable {
			mass := float64(head.Motions[row].Mass) / (step.Duration * step.Duration)
			s.hardness = contactFactor*mass + s.inertia + contactBend*stiffness.X/(s.length*s.length)
		} else {
			r.memory[i] = memory{}
		}
		s.clampHold = 0
		if len(head.Pins) > 0 {
			s.loadClamp(&head.Pins[row], head.Anchor)
		}
	}
}

func (s *segment) loadClamp(pin *components.Pin, anchor *components.Anchor) {
	if pin.Rotation == (vec.Quat{}) || !(pin.Strength > 0) {
		return
	}
	clamp := vec64.FromQuat(&pin.Rotation)
	switch {
	case !pin.InWorld:
		clamp = vec64.FromQuat(&anchor.Head).Mul(clamp)
	case anchor.Mirrored:
		clamp.Y, clamp.Z = -clamp.Y, -clamp.Z
	}
	s.clamp = clamp.Normalize()
	strength := float64(min(pin.Strength, 1))
	own := s.joint.stiffness.X + s.joint.stiffness.Y + s.inertia*s.length*s.length
	s.clampHold = own * strength / (1 - strength + 1.0/clampFactor)
}

func (r *strand) store(step components.StrandStep[memory]) {
	rate := 1 / step.Duration
	for i := range r.segments {
		s, pose := &r.segments[i], &step.Head.Poses[step.First+i]
		pose.End, pose.Rotation = s.end.Vec3(), s.rotation.Quat()
		step.Head.Motions[step.First+i].Velocity = s.end.Sub(s.start).Mul(rate).Vec3()
	}
}
