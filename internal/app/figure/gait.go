package figure

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The speeds that the gaits are made for, in m/s. They blend at any other.
const (
	WalkSpeed = 1.4
	RunSpeed  = 4.0
)

// State is what the caller is doing with a figure. The zero State stands at ease.
type State struct {
	Speed         float32 // m/s along +Z
	Turn          float32 // rad/s about +Y
	Airborne      bool
	VerticalSpeed float32 // m/s, while airborne
	Crouch        bool
	Look          float32 // rad, the turn of the head about +Y
	Gaze          float32 // rad, that of the eyes from there; they also lead a turn by themselves
	Unblinking    bool    // keeps the eyes open, as for a photograph
}

// stride is the state of one foot. On the ground it moves with the ground, which is why it cannot slide.
type stride struct {
	ground   vec.Vec3 // where the foot is, or is over, if laid flat
	yaw      float32
	pitch    float32 // rad; positive lifts the heel
	lift     float32 // m
	swinging bool
	// These are as they were when the swing began.
	from                          vec.Vec3
	fromYaw, fromPitch, fromPhase float32
}

// spring follows a target with critical damping, so that the head's velocity never jumps.
type spring struct{ value, speed float32 }

func (s *spring) follow(target, rate, dt float32) {
	gap := s.value - target
	drift, decay := (s.speed+rate*gap)*dt, f32.Exp(-rate*dt)
	s.value, s.speed = target+(gap+drift)*decay, (s.speed-rate*drift)*decay
	if f32.Abs(s.value-target)+f32.Abs(s.speed) < 1e-7 {
		*s = spring{value: target}
	}
}

// motion is all that a figure remembers between updates.
type motion struct {
	clock       float64 // s
	phase       float32 // 0 to 1 through a pair of steps; the left foot lands at 0
	shake, toss float32 // s since each began
	feet        [2]stride
	airborne    bool
	unblinking  bool
	fall        float32 // m/s, the last vertical speed in the air

	speed, turn, crouch, air, rise, dip, look, gaze spring
}

func home(side int) (ground vec.Vec3, yaw float32) {
	sign := float32(1 - 2*side)
	return vec.Vec3{sign * (hipX + 0.004), 0, -0.01}, sign * 0.12
}

func newMotion() motion {
	m := motion{shake: ShakeSeconds, toss: TossSeconds, phase: 0.05}
	for side := range m.feet {
		m.feet[side].ground, m.feet[side].yaw = home(side)
	}
	return m
}

func flag(on bool) float32 {
	if on {
		return 1
	}
	return 0
}

func (m *motion) advance(dt float32, s State) {
	m.clock += float64(dt)
	m.shake, m.toss = min(m.shake+dt, ShakeSeconds), min(m.toss+dt, TossSeconds)
	s.Speed, s.Turn = f32.Clamp(s.Speed, -12, 12), f32.Clamp(s.Turn, -30, 30)
	if s.Airborne {
		m.fall = f32.Clamp(s.VerticalSpeed, -6, 6)
	} else if m.airborne {
		m.dip.speed += 0.8 * min(m.fall, 0) // the knees take up the fall
	}
	m.airborne, m.unblinking = s.Airborne, s.Unblinking
	// Short steps keep a foot from missing its landing at a low frame rate.
	steps := int(dt*120) + 1
	for range steps {
		h := dt / float32(steps)
		m.speed.follow(f32.Abs(s.Speed), 11, h)
		m.turn.follow(s.Turn, 8, h)
		m.crouch.follow(flag(s.Crouch), 11, h)
		m.air.follow(flag(s.Airborne), f32.Lerp(45, 16, flag(s.Airborne)), h)
		m.rise.follow(m.fall, 12, h)
		m.dip.follow(0, 12, h)
		m.look.follow(f32.Clamp(s.Look, -1.3, 1.3), 9, h)
		m.gaze.follow(f32.Clamp(s.Gaze+0.08*s.Turn+s.Look-m.look.value, -maxGaze, maxGaze), 25, h)
		m.step(h, s)
	}
}

// running returns how much of a gait at some speed is a run.
func running(speed float32) float32 { return f32.Smooth(1.7, 3.2, speed) }

func (m *motion) step(dt float32, s State) {
	speed := f32.Abs(s.Speed)
	cadence := (0.85 + 0.165*speed) * (1 + 0.15*m.crouch.value) // pairs of steps a second
	stance := min(f32.Lerp(0.60, 0.31, running(speed)), 0.82*cadence/max(speed, 0.1))
	busy := speed > 0.01
	back := euler(0, -s.Turn*dt, 0)
	for side := range m.feet {
		f := &m.feet[side]
		f.ground, f.from = back.Rotate(f.ground), back.Rotate(f.from)
		f.ground[2], f.from[2] = f.ground[2]-s.Speed*dt, f.from[2]-s.Speed*dt
		f.yaw, f.fromYaw = f.yaw-s.Turn*dt, f.fromYaw-s.Turn*dt
		ground, yaw := home(side)
		busy = busy || f.swinging || f.ground.Sub(ground).Len() > 0.04 || f32.Abs(f.yaw-yaw) > 0.25
	}
	if busy {
		m.phase += dt * cadence
		m.phase -= float32(int(m.phase))
	}
	for side := range m.feet {
		f := &m.feet[side]
		phase := m.phase + 0.5*float32(side)
		phase -= float32(int(phase))
		target, yaw := home(side)
		behind := target[2] - f.ground[2]
		target[0] *= 1 - 0.3*f32.Smooth(0, 1.4, speed)
		target[2] += f32.Lerp(0.42, 0.38, running(speed)) * s.Speed * stance / cadence
		strained := f.ground.Sub(vec.Vec3{target[0], 0, 0}).Len() > 0.56 || f32.Abs(f.yaw-yaw) > 0.9
		switch {
		case f.swinging && phase < f.fromPhase:
			f.swinging, f.lift = false, 0
		case !f.swinging && busy && (phase >= stance && phase < 0.85 || strained):
			f.swinging, f.from, f.fromYaw, f.fromPitch, f.fromPhase = true, f.ground, f.yaw, f.pitch, phase
		}
		landing := -0.28 * f32.Smooth(0.2, 1.4, s.Speed) * (1 - 0.7*running(speed))
		if !f.swinging {
			want := landing*f32.Smooth(0.12, 0, phase) + 0.95*f32.Smooth(0.10, 0.56, behind)
			f.pitch += f32.Clamp(want-f.pitch, -12*dt, 12*dt)
			continue
		}
		t := (phase - f.fromPhase) / (1 - f.fromPhase)
		run := running(m.speed.value)
		// Aim at the place on the ground that will be under the target at the landing.
		aim := target.Add(vec.Vec3{0, 0, s.Speed * (1 - phase) / cadence})
		f.ground = f.ground.Lerp(f.from.Lerp(aim, f32.Lerp(f32.Smooth(0, 1, t), t, 0.55*run)), min(dt*90, 1))
		f.yaw = f32.Lerp(f.fromYaw, yaw, f32.Smooth(0, 1, t))
		f.pitch = f32.Lerp(f.fromPitch, landing, f32.Smooth(0.1, 0.95, t)) + 0.7*run*bump((t-0.3)/0.3, 0)
		f.lift = f32.Lerp(0.035, 0.24, run) * f32.Sin(math.Pi*t) * f32.Lerp(1.3, 0.6, t)
	}
}

// ankle returns where a foot holds its ankle, as it rolls over its heel or its ball.
func (f *stride) ankle() vec.Vec3 {
	pivot := vec.Vec3{0, 0, f32.Lerp(heelZ, ballZ, flag(f.pitch > 0))}
	own := pivot.Add(euler(f.pitch, 0, 0).Rotate(vec.Vec3{0, ankleY, 0}.Sub(pivot)))
	return f.ground.Add(euler(0, f.yaw, 0).Rotate(own)).Add(vec.Vec3{0, f.lift, 0})
}
