// Package walker moves a character over the ground: walking, running, jumping and crouching.
package walker

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The speeds of the gaits, in m/s.
const (
	CrouchSpeed = 0.9
	WalkSpeed   = 1.4
	RunSpeed    = 4.0
)

const (
	gravity      = 9.81
	jumpSpeed    = 3.7  // m/s, for a jump 0.7 m high
	acceleration = 12.0 // m/s² on the ground
	turnRate     = 9.0  // rad/s at most
	stepHeight   = 0.2  // m that can be walked up or down
	crouchHeight = 0.72 // of the standing height
	jumpBuffer   = 0.15 // s for which a jump that is asked for in the air is remembered
)

// Floor is what there is to stand on at a place.
type Floor struct {
	Height float32  // m
	Bounce float32  // m/s with which it throws up whoever lands on it
	Lift   float32  // m/s² upwards on whoever is in the air here
	Spin   float32  // rad/s about the vertical through Axis
	Axis   vec.Vec3 // m
}

// Ground is a place to walk about in.
type Ground interface {
	// Floor returns the highest floor under a point.
	Floor(at vec.Vec3) Floor
	// Clear returns the nearest place to feet at which a body that reaches from low to high above them touches nothing.
	Clear(feet vec.Vec3, low, high float32) vec.Vec3
}

// Intent is what a character is told to do.
type Intent struct {
	Velocity vec.Vec3 // m/s, level
	Jump     bool
	Crouch   bool
}

// Walker is a character's place and motion.
type Walker struct {
	Height   float32  // m, standing
	Position vec.Vec3 // m, between the feet
	Velocity vec.Vec3 // m/s, relative to the floor
	Heading  float32  // rad about Y; at 0 it faces +Z
	Turning  float32  // rad/s
	Airborne bool
	Crouched bool

	jumpWithin float32 // s
}

// Speed returns the speed over the ground in m/s.
func (w *Walker) Speed() float32 { return f32.Hypot(w.Velocity[0], w.Velocity[2]) }

// Transform returns the matrix from the character's space to the world's.
func (w *Walker) Transform() vec.Mat4 {
	return vec.Rigid(w.Position, vec.QuatRotate(w.Heading, vec.Vec3{0, 1, 0}))
}

// Update moves the character for dt seconds, which should be a thirtieth or less.
func (w *Walker) Update(ground Ground, intent Intent, dt float32) {
	if !(dt > 0) {
		return
	}
	cramped := w.Crouched && ground.Clear(w.Position, stepHeight, w.Height).Sub(w.Position).Len() > 0.02
	w.Crouched = intent.Crouch && !w.Airborne || cramped
	if w.jumpWithin -= dt; intent.Jump && !cramped {
		w.jumpWithin = jumpBuffer
	}
	w.steer(intent.Velocity, dt)

	height := w.Height
	if w.Crouched {
		height *= crouchHeight
	}
	free := w.Position.Add(vec.Vec3{w.Velocity[0] * dt, 0, w.Velocity[2] * dt})
	w.Position = ground.Clear(free, stepHeight, height)
	if away := w.Position.Sub(free).Normalize(); away.Dot(w.Velocity) < 0 {
		w.Velocity = w.Velocity.Sub(away.Mul(away.Dot(w.Velocity)))
	}
	w.settle(ground.Floor(w.Position.Add(vec.Vec3{0, stepHeight, 0})), dt)
}

func (w *Walker) steer(wanted vec.Vec3, dt float32) {
	if w.Crouched && wanted.Len() > CrouchSpeed {
		wanted = wanted.Normalize().Mul(CrouchSpeed)
	}
	change, most := wanted.Sub(vec.Vec3{w.Velocity[0], 0, w.Velocity[2]}), acceleration*dt
	if w.Airborne {
		most /= 2
	}
	w.Velocity = w.Velocity.Add(change.Normalize().Mul(min(change.Len(), most)))

	var turning float32
	if wanted.Len() > 0.01 {
		turning = f32.Clamp(9*f32.Wrap(f32.Atan2(wanted[0], wanted[2])-w.Heading), -turnRate, turnRate)
	}
	w.Turning += (turning - w.Turning) * f32.Ease(30, dt)
	w.Heading = f32.Wrap(w.Heading + w.Turning*dt)
}

// settle moves the character up or down, and with a floor that turns.
func (w *Walker) settle(floor Floor, dt float32) {
	above := w.Position[1] - floor.Height
	if !w.Airborne {
		switch {
		case w.jumpWithin > 0 || floor.Bounce > 0 && above > -0.03:
			w.Velocity[1] = floor.Bounce
			if w.jumpWithin > 0 {
				w.Velocity[1] = max(jumpSpeed, 1.3*floor.Bounce)
			}
			w.Airborne, w.Crouched, w.jumpWithin = true, false, 0
		case above > stepHeight:
			w.Airborne = true
		default:
			w.Position[1] -= above * f32.Ease(18, dt)
			if floor.Spin != 0 {
				w.Position = floor.Axis.Add(vec.QuatRotate(floor.Spin*dt, vec.Vec3{0, 1, 0}).Rotate(w.Position.Sub(floor.Axis)))
				w.Heading = f32.Wrap(w.Heading + floor.Spin*dt)
			}
			return
		}
	}
	pull := floor.Lift - gravity
	if floor.Lift > 0 {
		pull -= 1.2 * w.Velocity[1] // the rising air also damps, so that one hovers in it
	}
	w.Position[1] += (w.Velocity[1] + pull*dt/2) * dt
	w.Velocity[1] += pull * dt
	if w.Position[1] <= floor.Height && w.Velocity[1] <= 0 {
		// A ledge is climbed smoothly from where it was reached.
		w.Position[1], w.Velocity[1], w.Airborne = min(floor.Height, floor.Height+above), 0, false
		if floor.Bounce > 0 && above >= 0 {
			w.settle(floor, dt/2)
		}
	}
}
