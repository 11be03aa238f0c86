package studio

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/app/studio/film"
	"github.com/tousle/tousle/internal/compute/f32"
)

// motion is something that the figure does over and over.
type motion struct {
	name   string
	period float64 // s, and the length of its film
	moment float64 // s, when it makes the best still
	margin float32 // how much room it needs round the hair at rest

	speed   float32              // m/s
	gesture func(*figure.Figure) // started at cue
	look    float64              // rad, how far the head turns each way
	jump    float64              // m/s, of a jump at cue
}

// widestGaze is how far to the side of a standing figure a camera can be for it to look there, in radians.
const widestGaze = 0.85

// cue is how far into its period a motion's gesture or jump starts, in seconds.
const cue = 0.3

func motions() []motion {
	return []motion{
		{name: "still", period: 4, margin: 1.12},
		{name: "turn", period: 4, moment: 1, margin: 1.16, look: 0.7},
		{name: "shake", period: 4, moment: 1.12, margin: 1.25, gesture: (*figure.Figure).Shake},
		{name: "toss", period: 4, moment: 1.35, margin: 1.35, gesture: (*figure.Figure).Toss},
		{name: "walk", period: 3.7, moment: 1, margin: 1.3, speed: figure.WalkSpeed},
		{name: "run", period: 2.65, moment: 1, margin: 1.45, speed: figure.RunSpeed},
		{name: "jump", period: 2, moment: 0.65, margin: 1.45, jump: 2.4},
	}
}

// Motions returns the names of what the figure can do.
func Motions() []string {
	var names []string
	for _, m := range motions() {
		names = append(names, m.name)
	}
	return names
}

func (j *job) chooseMotion() error {
	name := "shake"
	if j.kind == film.Still {
		name = "still"
	}
	for _, m := range motions() {
		if strings.EqualFold(m.name, cmp.Or(j.Motion, name)) {
			if j.motion, j.seconds = m, m.period; j.kind == film.Still {
				j.seconds = m.moment
			}
			return nil
		}
	}
	return fmt.Errorf("no motion %q: choose from %s", j.Motion, strings.Join(Motions(), ", "))
}

// runUp is how long a figure takes to reach its speed at the start of the lead-in, in seconds.
const runUp = 0.8

// travel returns the figure's speed at a time, and how far along its way it is.
func (m *motion) travel(time float64) (speed, distance float32) {
	left := f32.Clamp(float32(runUp-leadIn-time), 0, runUp)
	return m.speed * (1 - left/runUp), m.speed * (float32(time) + left*left/(2*runUp))
}

// perform moves the figure to a time, and returns its height over the ground in metres.
func (m *motion) perform(f *figure.Figure, time, dt float64, camera Bearing, unblinking bool) (height float32) {
	speed, _ := m.travel(time)
	s := figure.State{Speed: speed, Look: float32(m.look * math.Sin(2*math.Pi*time/m.period)), Unblinking: unblinking}
	// A figure that stands looks into a camera that is before it.
	if to := float32(math.Remainder(float64(camera), 360) * math.Pi / 180); m.speed == 0 && f32.Abs(to) < widestGaze {
		s.Look += to / 4
		s.Gaze = to - s.Look
	}
	if time >= 0 {
		since := math.Mod(time, m.period) - cue
		if m.gesture != nil && since >= 0 && since < 0.1 {
			m.gesture(f)
		}
		const gravity = 9.81
		if y := since * (m.jump - gravity/2*since); y > 0 {
			height, s.Airborne, s.VerticalSpeed = float32(y), true, float32(m.jump-gravity*since)
		}
		s.Crouch = m.jump > 0 && since > -0.25 && since < -0.12
	}
	f.Update(float32(dt), s)
	return height
}
