// Package track turns the poses that a game gives for a head, at whatever moments it draws, into motion that hair
// can feel at even steps.
package track

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// A head that leaves its course by more than both limits of a pair has been moved by the game, not by a force.
const (
	jumpDistance = 0.25 // m
	jumpSpeed    = 25.0 // m/s
	jumpAngle    = 0.6  // rad
	jumpSpin     = 35.0 // rad/s
	halfTurn     = 2.4  // rad; this is a jump however long the frame
)

// Track is the recent path of a head. Positions are in the game's units.
type Track struct {
	Samples [12]sample // the newest first
	Pace    pace

	Last     Pose    // at the last step, moved along by any teleport since
	Time     float64 // s, of the last step
	Span     float64 // s of the game's time that it covered
	Position Point   // of the last step, with rounding noise filtered out
	Velocity Point   // per second, over the last step

	Jumped bool  // the newest sample was a teleport
	Jump   Point // the change of velocity that it would otherwise have meant
}

// Frame is what a game says of a head in one update.
type Frame struct {
	Pose
	Now, Elapsed float64 // s, at the end of the update and since its start
	Metre        float64 // the size of one of the character's metres
	Changed      bool    // the head is not as it was in the last update
	Teleport     bool
}

// Start begins the track at rest.
func (t *Track) Start(now, step float64, pose Pose) {
	*t = Track{Last: pose, Time: now, Span: step, Position: pose.Position}
	for i := range t.Samples {
		t.Samples[i] = sample{Time: now - float64(i)*step, Pose: pose}
	}
}

// Newest returns the time of the newest sample, in seconds.
func (t *Track) Newest() float64 { return t.Samples[0].Time }

// Skip moves the track later by some seconds, as if they had not passed.
func (t *Track) Skip(seconds float64) {
	for i := range t.Samples {
		t.Samples[i].Time += seconds
	}
	t.Time += seconds
	t.Pace.Tick += seconds
}

// add appends a sample, first shifting the past so that it leads there if the head could not have moved so.
func (t *Track) add(time float64, f *Frame) {
	previous := &t.Samples[0]
	elapsed := time - previous.Time
	if elapsed < 1e-6 {
		return
	}
	expected := t.at(time)
	surprise := f.Position.Sub(expected.Position).Mul(1 / elapsed)
	limit := max(jumpDistance/elapsed, jumpSpeed) * f.Metre
	leapt := surprise.Len() > limit
	turnLimit := float32(min(max(jumpAngle, jumpSpin*elapsed), halfTurn))
	snapped := turnedBy(previous.Rotation, f.Rotation, turnLimit) && turnedBy(expected.Rotation, f.Rotation, turnLimit)

	jumped := f.Teleport || snapped
	switch {
	case jumped:
	case leapt:
		// The same leap twice is a vehicle, and one that ends near the last position is a vehicle's sudden stop.
		again := t.Jumped && surprise.Sub(t.Jump).Len() < 0.2*surprise.Len()
		if again || f.Position.Sub(previous.Position).Len() < limit*elapsed {
			t.boost(surprise)
		} else {
			jumped = true
		}
	case t.Jumped && surprise.Len() > (0.5+30*elapsed)*f.Metre:
		// The speed before a teleport says nothing of the speed after it.
		t.boost(surprise)
	}
	if jumped {
		t.shift(expected, f.Pose)
	}
	t.Jumped, t.Jump, f.Teleport = jumped, surprise, false
	t.push(time, f.Pose)
}

func turnedBy(a, b vec.Quat, angle float32) bool {
	return math.Abs(float64(a.Dot(b))) < math.Cos(float64(angle)/2)
}

func (t *Track) push(time float64, pose Pose) {
	s := &t.Samples
	angle := s[0].Angle
	if pose.Rotation != s[0].Rotation {
		angle = angle.Add(PointOf(pose.Rotation.Mul(s[0].Rotation.Conjugate()).Log()))
	}
	copy(s[1:], s[:])
	s[0] = sample{time, pose, angle}
}

// shift moves the whole past rigidly, so that what was at from is at to.
func (t *Track) shift(from, to Pose) {
	turn := to.Rotation.Mul(from.Rotation.Conjugate()).Normalize()
	move := func(p Point) Point { return to.Position.Add(p.Sub(from.Position).turned(turn)) }
	carry := func(p Pose) Pose { return Pose{move(p.Position), turn.Mul(p.Rotation).Normalize()} }
	angle := t.Samples[0].Angle
	for i := range t.Samples {
		s := &t.Samples[i]
		s.Pose, s.Angle = carry(s.Pose), s.Angle.Sub(angle).turned(turn)
	}
	t.Last, t.Position, t.Velocity = carry(t.Last), move(t.Position), t.Velocity.turned(turn)
}

// boost adds a velocity to the whole past, so that the head has it without having been accelerated.
func (t *Track) boost(velocity Point) {
	newest := t.Newest()
	for i := range t.Samples {
		s := &t.Samples[i]
		s.Position = s.Position.Add(velocity.Mul(s.Time - newest))
	}
	back := velocity.Mul(t.Time - newest)
	t.Last.Position, t.Position, t.Velocity = t.Last.Position.Add(back), t.Position.Add(back), t.Velocity.Add(velocity)
}

// Step moves on to a time, span seconds after the last step, and returns the change of Velocity.
func (t *Track) Step(time, span float64) (change Point) {
	t.Last, t.Time, t.Span = t.at(min(time, t.Newest())), time, span
	for axis, x := range t.Last.Position {
		// A game's positions are float32. Differences of their rounding errors would shake hair at most of a g
		// 10 km out, so a surprise that rounding can explain only nudges the estimate, as in an alpha-beta filter.
		const alpha, beta = 0.3, 0.04
		expected, band := t.Position[axis]+t.Velocity[axis]*span, Resolution(x)*2
		doubt := max(-band, min(x-expected, band))
		sure := x - expected - doubt
		t.Position[axis], change[axis] = expected+sure+alpha*doubt, (sure+beta*doubt)/span
		if t.Velocity[axis] += change[axis]; math.Abs(t.Velocity[axis])*span+math.Abs(doubt) < 1e-4*band+1e-15 {
			t.Position[axis], t.Velocity[axis] = x, 0
		}
	}
	return change
}

// Resolution returns a bound on the distance between neighbouring float32 values near x.
func Resolution(x float64) float64 { return math.Abs(x) / (1 << 23) }

// Still reports whether the head has been at rest for as long as the track remembers.
func (t *Track) Still() bool {
	if t.Velocity != (Point{}) {
		return false
	}
	for i := range t.Samples {
		if t.Samples[i].Pose != t.Last {
			return false
		}
	}
	return true
}
