package figure

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The lengths of the gestures, in seconds.
const (
	ShakeSeconds = 1.9
	TossSeconds  = 1.9
)

// gesture returns the pitch, yaw and roll that a shake and a toss add to the head, in radians.
func (m *motion) gesture() (pitch, yaw, roll float32) {
	t := m.shake
	swing := f32.Smooth(0, 0.35, t) * f32.Smooth(ShakeSeconds, ShakeSeconds-0.7, t)
	yaw = 0.85 * swing * f32.Sin(2*math.Pi*1.7*t)
	roll = -0.10 * swing * f32.Cos(2*math.Pi*1.7*t)
	pitch = 0.08 * swing

	// The head sinks to one side, whips up and over to the other, and comes back.
	t = m.toss
	down, whip, back := f32.Smooth(0, 0.55, t), f32.Smooth(0.55, 1.02, t), f32.Smooth(1.05, TossSeconds, t)
	pitch += 0.75*down - 1.20*whip + 0.45*back
	yaw += 0.35*down - 0.65*f32.Smooth(0.50, 1.10, t) + 0.30*back
	roll += -0.25*down + 0.45*whip - 0.20*back
	return pitch, yaw, roll
}

// blink returns how far the eyes are shut: now and then, and while hair flies past them in a toss.
func (m *motion) blink() float32 {
	if m.unblinking {
		return 0
	}
	t := float32(math.Mod(m.clock, 4))
	return max(f32.Smooth(3.70, 3.78, t)*f32.Smooth(3.95, 3.82, t), f32.Smooth(0.25, 0.40, m.toss)*f32.Smooth(1.35, 1.15, m.toss))
}

// wave returns a sine of the figure's clock.
func (m *motion) wave(period float64) float32 {
	return float32(math.Sin(2 * math.Pi * m.clock / period))
}

// pose blends the gaits and the gestures into a pose.
func (m *motion) pose(p *pose) {
	air, crouch := m.air.value, m.crouch.value
	moving, run := f32.Smooth(0, 1.3, m.speed.value)*(1-air), running(m.speed.value)
	idle := 1 - f32.Smooth(0, 0.6, m.speed.value)
	angle := 2 * math.Pi * m.phase
	swing, sway := f32.Cos(angle)*moving, f32.Sin(angle)*moving // the left leg is forward, and bears the weight
	pitch, yaw, roll := m.gesture()
	// A head tilts a little as it turns to look.
	yaw, roll = yaw+m.look.value, roll-f32.Clamp(0.6*m.look.value, -0.07, 0.07)
	breath, shift := m.wave(4), idle*m.wave(8)
	squat := crouch - 2*m.dip.value
	lean := 0.03*moving + 0.15*run + 0.55*squat + f32.Clamp(0.012*m.speed.speed, -0.08, 0.1)
	bank := f32.Clamp(-0.022*m.turn.value*m.speed.value, -0.22, 0.22)

	// A walk is highest over the planted foot, and a run is lowest there.
	bob := f32.Lerp(-0.017-0.017*f32.Cos(2*angle-0.5), -0.055-0.032*f32.Cos(2*angle-1.9), run) * moving
	p.joints[pelvis] = pelvis.joint().Add(vec.Vec3{
		0.016*sway*(1-0.6*run) + 0.010*shift - 0.3*bank,
		-0.002 + bob - 0.33*crouch + m.dip.value*(1-0.6*crouch) - 0.02*f32.Abs(pitch)*pitch*pitch,
		-0.13*squat - 0.05*pitch,
	})
	p.rotations[pelvis] = euler(0.55*lean+0.08*pitch, -0.11*swing+0.04*yaw, 0.04*sway+0.015*shift+bank)
	p.attach(spine, pelvis, euler(0.3*lean+0.12*pitch, (0.09+0.08*run)*swing+0.06*yaw, -0.035*sway-0.018*shift+0.1*roll))
	p.attach(chest, spine, euler(0.15*lean+0.14*pitch-0.007*breath, (0.09+0.10*run)*swing+0.10*yaw, -0.015*sway+0.15*roll))
	// The eyes stay near level whatever the trunk does.
	gaze := euler(0.22*lean+pitch+0.010*breath-0.02*air*m.rise.value, yaw+0.025*swing, roll+0.4*bank+0.025*shift)
	turn := p.rotations[chest].Conjugate().Mul(gaze)
	p.attach(neck, chest, vec.QuatIdent().Slerp(turn, 0.45))
	p.attach(head, neck, p.rotations[neck].Conjugate().Mul(gaze))

	for side := range 2 {
		sign := float32(1 - 2*side)
		back := sign * swing // an arm swings against the leg on its side
		falling := air * f32.Smooth(2, -3, m.rise.value)
		spread := restingArm + 0.06*run + 0.30*air + 0.35*falling + 0.10*squat + 0.008*breath
		forward := back*f32.Lerp(0.36, 0.72, run) + 0.18*run - 0.75*squat - 0.35*air - 0.25*pitch
		elbow := 0.16 + 0.12*moving + 1.15*run*(1-0.5*air) - 0.2*back + 0.7*squat + 0.5*air
		p.attach(upperArm.of(side), chest, euler(forward, -sign*0.25*run, sign*(spread-armAngle)))
		hinge := vec.Vec3{armCos, sign * armSin, 0}
		p.attach(forearm.of(side), upperArm.of(side), vec.QuatRotate(-min(elbow, 2), hinge))
		p.attach(hand.of(side), forearm.of(side), euler(0, 0, -sign*0.10))
		m.poseLeg(p, side)
	}
	p.placeColliders()
}

func (m *motion) poseLeg(p *pose, side int) {
	f, air := &m.feet[side], m.air.value
	// In the air one knee leads, and both legs reach for the ground on the way down.
	tuck, leap := f32.Smooth(-4, 1.5, m.rise.value), 0.4+0.6*f32.Smooth(0, 3, m.speed.value)
	tucked, _ := home(side)
	tucked = tucked.Add(vec.Vec3{0, ankleY + 0.04 + tuck*f32.Lerp(0.24, 0.17, float32(side)), leap * f32.Lerp(0.16, -0.30, float32(side))})
	pitch, yaw := f32.Lerp(f.pitch, 0.55, air), f.yaw*(1-air)
	p.reach(side, f.ankle().Lerp(tucked, air), euler(0, 0.7*yaw, 0).Rotate(vec.Vec3{0, 0.1, 1}))
	p.rotations[foot.of(side)] = euler(pitch, yaw, 0)
	p.attach(toes.of(side), foot.of(side), euler(-max(pitch, 0)*(1-air)*f32.Smooth(0.06, 0, f.lift), 0, 0))
}
