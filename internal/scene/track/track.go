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

// After a teleport.
const (
	sameLeap    = 0.2 // the relative difference within which the next leap repeats it
	speedNoise  = 0.5 // m/s, a change of speed that is felt however short the frame
	hardestPush = 30  // m/s²; a greater change of speed came with the teleport, and is not felt
)

// Track is the recent path of a head. Positions are in the game's units.
type Track struct {
	Samples Path
	Pace    pace
	Metre   float64 // of the newest [Frame]

	Last    Pose     // at the last step, moved along by any teleport since
	Time    float64  // s, of the last step
	Span    float64  // s of the game's time that it covered
	Motion  estimate // at the last step
	Precise bool     // the newest position was not rounded to float32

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
	Precise      bool // the position was not rounded to float32
}

// Start begins the track at rest.
func (t *Track) Start(now, step float64, pose Pose) {
	*t = Track{Last: pose, Time: now, Span: step, Motion: estimate{Position: pose.Position, Memory: Point{longestMemory, longestMemory, longestMemory}}}
	t.Samples.Start(now, step, pose)
}

// Newest returns the time of the newest sample, in seconds.
func (t *Track) Newest() float64 { return t.Samples[0].Time }

func (t *Track) at(time float64) Pose { return t.Samples.At(time, t.Metre) }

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
		again := t.Jumped && surprise.Sub(t.Jump).Len() < sameLeap*surprise.Len()
		if again || f.Position.Sub(previous.Position).Len() < limit*elapsed {
			t.boost(surprise)
		} else {
			jumped = true
		}
	case t.Jumped && surprise.Len() > (speedNoise+hardestPush*elapsed)*f.Metre:
		// The speed before a teleport says nothing of the speed after it.
		t.boost(surprise)
	}
	if jumped {
		t.shift(expected, f.Pose)
	}
	t.Jumped, t.Jump, f.Teleport = jumped, surprise, false
	t.Samples.Push(time, f.Pose)
}

func turnedBy(a, b vec.Quat, angle float32) bool {
	return math.Abs(float64(a.Dot(b))) < math.Cos(float64(angle)/2)
}

// shift moves the whole past rigidly, so that what was at from is at to.
func (t *Track) shift(from, to Pose) {
	turn := to.Rotation.Mul(from.Rotation.Conjugate()).Normalize()
	move := func(p Point) Point { return to.Position.Add(p.Sub(from.Position).turned(turn)) }
	carry := func(p Pose) Pose { return Pose{move(p.Position), turn.Mul(p.Rotation).Normalize()} }
	for i := range t.Samples {
		t.Samples[i].Pose = carry(t.Samples[i].Pose)
	}
	m := &t.Motion
	t.Last, m.Position, m.Velocity, m.Acceleration = carry(t.Last), move(m.Position), m.Velocity.turned(turn), m.Acceleration.turned(turn)
}

// boost adds a velocity to the whole past, so that the head has it without having been accelerated.
func (t *Track) boost(velocity Point) {
	newest := t.Newest()
	for i := range t.Samples {
		s := &t.Samples[i]
		s.Position = s.Position.Add(velocity.Mul(s.Time - newest))
	}
	t.revise(velocity.Mul(t.Time-newest), velocity)
}

// revise corrects where the head was at the last step and how fast it went, without that being felt.
func (t *Track) revise(position, velocity Point) {
	m := &t.Motion
	t.Last.Position, m.Position, m.Velocity = t.Last.Position.Add(position), m.Position.Add(position), m.Velocity.Add(velocity)
}

// Step moves on to a time, span seconds after the last step, and returns the change of velocity.
func (t *Track) Step(time, span float64) (change Point) {
	t.Last, t.Time, t.Span = t.at(min(time, t.Newest())), time, span
	return t.Motion.step(t.Last.Position, span, !t.Precise)
}

// Still reports whether the head has been at rest for as long as the track remembers.
func (t *Track) Still() bool {
	if t.Motion.Velocity != (Point{}) {
		return false
	}
	for i := range t.Samples {
		if t.Samples[i].Pose != t.Last {
			return false
		}
	}
	return true
}
