package main

import "github.com/tousle/tousle/internal/compute/lanes"

const (
	// Time is stepped by implicit Euler (β = 0) blended with Houbolt's second-order method (β = 1):
	// (1+β) a − β a(last step) = force/m. That damps a swing of ω by a ratio of about (1−β) ω step/2.
	// Long hair, which whips and lands on the body, gets leastHoubolt: up to ½, every step loses energy. β rises as
	// ω step goes from slowSwing to fastSwing for the strand's slowest swing, so that short hair quivers.
	leastHoubolt, mostHoubolt = 0.3, 0.97
	slowSwing, fastSwing      = 0.2, 0.5

	// The fibres of a wisp slide on each other when it bends. Their dry friction is a torque of the strand's weight on
	// an arm of rubbingArm times its length. It is what brings a swing to an end in a finite time.
	rubbingArm = 0.0009
	// A joint that turns more slowly than sticking has up to stiction times that friction, so hair at rest stays so.
	stiction = 4
	sticking = 0.01 // rad/s
	// It gives elastically by about play, and at the most by twice that. So it does not creep.
	play      = 1e-5 // rad
	looseness = 0.3  // in hair that moves, all joints together may turn by this share of its speed over its length

	// The squares of the first frequencies of a cantilever, over EI/λL⁴, and of a hanging chain, over g/L.
	cantileverMode = 12.36
	chainMode      = 1.446
)

// losses are the ways in which a strand loses energy by itself. None drags it towards the head's frame.
type losses struct {
	houbolt   f // β
	friction  f // the torque of dry friction in each joint
	viscosity f // of the first joint, as a stiffness over one step
}

func (c chain) findLosses() losses {
	first, n := lanes.Index(0), c.n.F()
	joint, gravity := c.segment("Joints", first), c.args.Vec("Gravity").Len()
	length, mass := joint.F("Length").Mul(n), c.segment("Motions", first).F("Mass").Mul(n)
	inertia := mass.Mul(length.Square())
	// The first joint spans half a segment, so EI/L is its stiffness over 2n.
	bending := joint.F("Stiffness.0").Div(n.Mul(inertia)).Scale(cantileverMode / 2)
	frequency := bending.Add(gravity.Div(length).Scale(chainMode)).Sqrt()
	rubbing := lanes.Const(1).Sub(c.segment("Materials", first).F("Fibres").Inv()).Positive() // none in a lone fibre
	quick := frequency.Mul(c.args.F("Step")).Plus(-slowSwing).Scale(1/(fastSwing-slowSwing)).Clamp(0, 1)
	return losses{
		houbolt:   quick.Scale(mostHoubolt - leastHoubolt).Plus(leastHoubolt),
		friction:  mass.Mul(gravity).Mul(length).Mul(rubbing).Mul(c.args.F("Friction")).Mul(c.scale).Scale(rubbingArm),
		viscosity: c.args.F("Damping").Mul(frequency).Mul(inertia).Mul(n).Mul(c.rate).Mul(c.scale).Scale(4 / cantileverMode),
	}
}

// viscosityAt falls towards the tip as the weight's stiffness does, or a bend there would take seconds to hang out.
func (c chain) viscosityAt(i lanes.Int) f {
	beyond := c.n.Sub(i).F().Div(c.n.F())
	return c.viscosity.Mul(beyond.Square().Mul(beyond))
}

// rub returns the stiffness that stands for a joint's friction and viscosity in this iteration, and their torque.
// Friction is a spring that is as stiff as gives its torque at the present estimate of the joint's turn in this step.
func (c chain) rub(link ref, parent quat) (f, vec) {
	moved := link.Quat("Rotation").Mul(parent.Mul(link.Quat("Bent")).Conjugate())
	turn := moved.V.Mul(moved.W.Scale(2))
	strained := turn.Add(link.Vec("Given"))
	link.Set("Strained", strained)
	slip := link.F("Creep").AddDot(strained, strained)
	stuck := slip.Mul(c.rate.Scale(1 / sticking).Square()).Plus(1).RoughInvSqrt().Square()
	dry, viscous := c.friction.Mul(stuck.Scale(stiction-1).Plus(1)).Mul(slip.RoughInvSqrt()).Mul(c.driven), link.F("Viscosity").Mul(c.driven)
	return dry.Add(viscous), strained.Mul(dry).Add(turn.Mul(viscous))
}

// given returns how far a joint's friction has given elastically at the end of the step.
func given(link ref) vec {
	strained := link.Vec("Strained")
	return strained.Mul(lanes.Const(1e-20).AddDot(strained, strained).RoughInvSqrt().Scale(2 * play).Min(lanes.Const(1)))
}

// creepAt returns the square of the turn in a step under which a joint's friction is viscous. It is greater in hair that
// moves, where a bend must run through joints that were stuck faster than two iterations could free them.
func (c chain) creepAt(velocity vec, length f) f {
	loose := c.args.F("Step").Div(length.Mul(c.n.F().Square())).Scale(looseness)
	return velocity.Dot(velocity).Mul(loose.Square()).Plus(play * play)
}
