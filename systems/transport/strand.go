package transport

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// A segment is a rigid link, with the joint at its start and the mass at its end.
type segment struct {
	rotation, rest vec64.Quat
	tangent        vec64.Vec
	spin           vec64.Vec // rad/s
	stiffness      vec64.Vec
	length, mass   float64

	start, end vec64.Vec // of the mass: at the start of the step, and now
	velocity   vec64.Vec
	whirl      vec64.Vec // m/s², the centripetal acceleration of the mass

	// The force on the mass, its centrifugal force aside, is force − spring × (end − start) − drag × velocity.
	force        vec64.Vec
	spring, drag float64

	inertia, twistInertia float64 // kg·m²
	brake                 float64 // kg·m², the substep times the damping of its turning relative to the root
	beyond                float64 // the share of that inertia that is not its own mass's

	bound, loadSpring, loadDrag float64 // upper bounds on what its joints and the loads beyond do to its turning

	touchable bool
}

// A strand is a worker's copy of the strand that it is advancing. The root moves evenly through the step.
type strand struct {
	segments           []segment
	joints             []components.Joint
	contacts           []components.Contact
	rootFrom, rootMove vec64.Vec
	rootVelocity       vec64.Vec
	rootSpin           vec64.Vec
	frameFrom, frameTo vec64.Quat
	duration           float64
	guarded            bool
	room               [components.MaxSegments]segment
}

func (r *strand) load(step components.StrandStep[memory]) {
	head, n := step.Head, len(step.Memory)
	root, rate := &head.Roots[step.Strand], 1/step.Duration
	r.segments, r.contacts, r.duration = r.room[:n], head.Contacts[step.First:step.First+n], step.Duration
	r.joints = head.Joints[step.First : step.First+n]

	turn := vec64.FromQuat(&root.Turn)
	if turn.W < 0 {
		turn = vec64.Quat{W: -turn.W, X: -turn.X, Y: -turn.Y, Z: -turn.Z}
	}
	r.frameTo = vec64.FromQuat(&root.Rotation)
	r.frameFrom, r.rootSpin = turn.Conjugate().Mul(r.frameTo), turn.Strain().Mul(rate)
	first, kept := &head.Poses[step.First], &step.Memory[0]
	r.rootFrom = vec64.FromVec3(&first.End).AddMul(vec64.FromQuat(&first.Rotation).Tangent(), -float64(head.Joints[step.First].Length))
	r.rootMove = vec64.FromVec3(&root.Position).Sub(r.rootFrom)
	r.rootVelocity = r.rootMove.Mul(rate)
	before := r.rootVelocity
	if kept.Started {
		before = r.frameFrom.Rotate(vec64.FromVec3(&kept.RootVelocity))
	}
	// The strand is stepped relative to its root, whose acceleration acts as more gravity.
	worldFall := head.Anchor.Fall()
	fall := vec64.FromVec3(&worldFall).AddMul(r.rootVelocity.Sub(before), -rate)

	at, velocity := r.rootFrom, r.rootVelocity
	var whirl vec64.Vec
	for i := range r.segments {
		s, row := &r.segments[i], step.First+i
		load, stored := &head.Loads[row], vec64.FromVec3(&head.Motions[row].Velocity)
		s.rotation, s.rest = vec64.FromQuat(&head.Poses[row].Rotation), vec64.FromQuat(&head.Rests[row].Rotation)
		s.tangent, s.start = s.rotation.Tangent(), vec64.FromVec3(&head.Poses[row].End)
		s.stiffness, s.length = vec64.FromVec3(&head.Joints[row].Stiffness), float64(head.Joints[row].Length)
		s.mass, s.spring, s.drag = float64(head.Motions[row].Mass), float64(load.Stiffness), float64(load.Damping)
		s.force = vec64.FromVec3(&load.Force).AddMul(fall, s.mass).AddMul(stored, s.drag)
		s.spin = r.frameFrom.Rotate(vec64.FromVec3(&step.Memory[i].Lead)).AddMul(s.tangent.Cross(stored.Sub(before)), 1/s.length)
		before = stored

		swing := s.spin.Cross(s.tangent).Mul(s.length)
		at, velocity, whirl = at.AddMul(s.tangent, s.length), velocity.Add(swing), whirl.Add(s.spin.Cross(swing))
		s.end, s.velocity, s.whirl = at, velocity, whirl
		planes := &r.contacts[i].Planes
		s.touchable = planes[0].Normal != vec.Vec3{} || planes[1].Normal != vec.Vec3{}
	}
}

func (r *strand) store(step components.StrandStep[memory]) {
	rate, unframe, before := 1/step.Duration, r.frameTo.Conjugate(), r.rootVelocity
	for i := range r.segments {
		s, pose := &r.segments[i], &step.Head.Poses[step.First+i]
		velocity := s.end.Sub(s.start).Mul(rate)
		pose.End, pose.Rotation = s.end.Vec3(), s.rotation.Quat()
		step.Head.Motions[step.First+i].Velocity = velocity.Vec3()
		lead := s.spin.AddMul(s.tangent.Cross(velocity.Sub(before)), -1/s.length)
		step.Memory[i] = memory{Lead: unframe.Rotate(lead).Vec3()}
		before = velocity
	}
	step.Memory[0].RootVelocity, step.Memory[0].Started = unframe.Rotate(r.rootVelocity).Vec3(), true
}
