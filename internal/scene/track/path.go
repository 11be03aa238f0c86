package track

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// highestDegree is that of the polynomial through a path's samples. Two more samples are needed to judge it.
const highestDegree = 6

// The first sample after a rest cannot tell a smooth start from a sudden one. It is taken for smooth if that needs
// less than these.
const (
	gentlePush = 8  // m/s²
	gentleTurn = 30 // rad/s²
)

type sample struct {
	Time float64
	Pose
}

// Path is the last poses of something with their times, the newest first.
type Path [12]sample

// Start begins the path at rest, with samples some seconds apart.
func (p *Path) Start(now, spacing float64, pose Pose) {
	for i := range p {
		p[i] = sample{now - float64(i)*spacing, pose}
	}
}

// Push adds a sample. One that is no later than the newest replaces its pose.
func (p *Path) Push(time float64, pose Pose) {
	if time > p[0].Time+1e-7 {
		copy(p[1:], p[:])
		p[0].Time = time
	}
	p[0].Pose = pose
}

// Turn rotates the whole path about the origin.
func (p *Path) Turn(by vec.Quat) {
	for i := range p {
		p[i].Pose = p[i].Turned(by)
	}
}

// At returns the pose at a time, from a polynomial through the sample after it and some before that. Later samples
// play no part, so they never revise motion that the hair has already felt. A metre is in the path's units.
func (p *Path) At(time, metre float64) Pose {
	first := 0
	for first < len(p)-2 && time <= p[first+1].Time {
		first++
	}
	last := &p[first]
	if math.Abs(time-last.Time) < 1e-9 {
		return last.Pose
	}
	// Samples that are much closer together than the span to cover would only amplify their noise.
	apart := 0.4 * max(last.Time-p[first+1].Time, time-last.Time)
	moves, turns, back := series{n: 1}, series{n: 1}, last.Rotation.Conjugate()
	for _, s := range p[first+1:] {
		age := last.Time - s.Time
		if moves.n == len(moves.ages) || age-moves.ages[moves.n-1] <= apart {
			continue
		}
		var turn Point
		if s.Rotation != last.Rotation {
			turn = PointOf(s.Rotation.Mul(back).Log())
		}
		// A rotation vector wraps round at half a turn, and what lies beyond is of no use.
		if turns.n == moves.n && turn.Sub(turns.values[turns.n-1]).Len() < math.Pi+0.01 {
			turns.add(age, turn)
		}
		moves.add(age, s.Position.Sub(last.Position))
	}
	pose := Pose{last.Position.Add(moves.at(last.Time-time, gentlePush*metre)), last.Rotation}
	if turn := turns.at(last.Time-time, gentleTurn).Vec3(); turn != (vec.Vec3{}) {
		pose.Rotation = vec.QuatRotate(turn.Len(), turn).Mul(last.Rotation).Normalize()
	}
	return pose
}

// series is a quantity at rising ages, in seconds. The first age and the first value are zero.
type series struct {
	ages   [highestDegree + 3]float64
	values [highestDegree + 3]Point
	n      int
}

func (s *series) add(age float64, value Point) {
	s.ages[s.n], s.values[s.n] = age, value
	s.n++
}

// at evaluates Newton's polynomial, of the degree that would best have foretold the two newest values from those
// before them. That is high on a smooth path, and low where a higher one would ring or amplify noise: after a sudden
// start or stop, or on positions that are coarsely rounded.
func (s *series) at(age, gentle float64) (best Point) {
	const penalty = 1.2 // how much better each further degree must do

	t, differences := &s.ages, s.values
	if rest := s.values[1]; s.n > 3 && age > 0 && rest == s.values[2] && rest == s.values[3] && rest.Len() < gentle*t[1]*t[1]/2 {
		left := 1 - age/t[1]
		return rest.Mul(1 - left*left)
	}
	var sum Point
	least, handicap, basis, reach := math.Inf(1), 1.0, 1.0, [2]float64{1, 1}
	for k := 1; k < s.n; k++ {
		for i := range s.n - k {
			differences[i] = differences[i+1].Sub(differences[i]).Mul(1 / (t[i+k] - t[i]))
		}
		if k+1 < s.n {
			reach[0], reach[1], handicap = reach[0]*t[k], reach[1]*(t[k+1]-t[1]), handicap*penalty
			if miss := handicap * max(differences[0].Len()*reach[0], differences[1].Len()*reach[1]); k > 1 && miss < least {
				least, best = miss, sum
			}
		}
		basis *= age - t[k-1]
		if sum = sum.Add(differences[0].Mul(basis)); k == 1 {
			best = sum
		}
	}
	return best
}
