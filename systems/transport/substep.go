package transport

import (
	"math"

	"github.com/tousle/tousle/engine/vec/vec64"
)

const largestTurn = 0.5 // rad in a substep

// transport passes the forces from the tip to the root, and accelerates each segment by the torque that is left on
// it. The substep is h long, and starts at the given share of the step.
func (r *strand) transport(h, share float64) {
	a, b := r.frameFrom, r.frameTo
	frame := vec64.Quat{W: a.W + share*(b.W-a.W), X: a.X + share*(b.X-a.X), Y: a.Y + share*(b.Y-a.Y), Z: a.Z + share*(b.Z-a.Z)}.Normalize()
	var passed, nextTorque vec64.Vec
	for i := len(r.segments) - 1; i >= 0; i-- {
		s, parent := &r.segments[i], frame
		if i > 0 {
			parent = r.segments[i-1].rotation
		}
		t := s.tangent
		own := s.rotation.Rotate(r.joints[i].Torque(parent.Mul(s.rest).Conjugate().Mul(s.rotation)))
		torque := nextTorque.Sub(own)
		nextTorque = own
		elastic := torque.Cross(t).Mul(1 / s.length) // the force at the end that has this torque (3.12)

		// The force that comes in (3.15), with the centrifugal one (7.1).
		in := passed.Add(s.force).AddMul(s.whirl, -s.mass).AddMul(s.end.Sub(s.start), -s.spring).AddMul(s.velocity, -s.drag)
		if s.touchable {
			in = in.Add(s.support(&r.contacts[i], h, r.duration))
		}
		tension := in.Dot(t)
		normal := in.AddMul(t, -tension)
		passed = t.Mul(tension)
		if against := -elastic.Dot(normal); against > 0 { // 3.13
			if size := normal.Dot(normal); against < size {
				passed = passed.AddMul(normal, against/size)
			} else {
				passed = in
			}
		}
		passed = passed.AddMul(in.Sub(passed), s.beyond)
		torque = torque.AddMul(t.Cross(normal), s.length)

		// 3.20, with the damping taken implicitly.
		relative := s.spin.Sub(r.rootSpin)
		if !r.guarded {
			twist := (relative.Dot(t) + h*torque.Dot(t)/s.twistInertia) * s.inertia / (s.inertia + s.brake)
			relative = relative.Mul(s.inertia).AddMul(torque, h).Mul(1 / (s.inertia + s.brake))
			s.spin = relative.AddMul(t, twist-relative.Dot(t)).Add(r.rootSpin)
			continue
		}
		brake := s.brake + h*h*s.length*math.Abs(tension)
		relative = relative.Mul(s.inertia).AddMul(torque, h).Mul(1 / (s.inertia + brake))
		if size := relative.Dot(relative) * h * h; size > largestTurn*largestTurn {
			relative = relative.Mul(largestTurn / math.Sqrt(size))
		}
		s.spin = relative.Add(r.rootSpin)
	}
}

// move turns each segment (3.22), and finds the positions and velocities from the root on (3.3, 3.6). The substep
// ends at the given share of the step.
func (r *strand) move(h, share float64) {
	at, velocity := r.rootFrom.AddMul(r.rootMove, share), r.rootVelocity
	var whirl vec64.Vec
	for i := range r.segments {
		s := &r.segments[i]
		s.rotation = s.rotation.Turn(s.spin.Mul(h))
		s.tangent = s.rotation.Tangent()
		if s.touchable {
			s.keepOut(&r.contacts[i], at, velocity, r.duration)
		}
		swing := s.spin.Cross(s.tangent).Mul(s.length)
		at, velocity, whirl = at.AddMul(s.tangent, s.length), velocity.Add(swing), whirl.Add(s.spin.Cross(swing))
		s.end, s.velocity, s.whirl = at, velocity, whirl
	}
}
