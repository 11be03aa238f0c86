package track

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// Point is a position or a velocity with the precision that a large world needs.
type Point [3]float64

// PointOf widens v.
func PointOf(v vec.Vec3) Point { return Point{float64(v[0]), float64(v[1]), float64(v[2])} }

// Vec3 narrows p.
func (p Point) Vec3() vec.Vec3 { return vec.Vec3{float32(p[0]), float32(p[1]), float32(p[2])} }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p[0] + q[0], p[1] + q[1], p[2] + q[2]} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p[0] - q[0], p[1] - q[1], p[2] - q[2]} }

// Mul returns p scaled by s.
func (p Point) Mul(s float64) Point { return Point{p[0] * s, p[1] * s, p[2] * s} }

// Len returns the length of p.
func (p Point) Len() float64 { return math.Sqrt(p[0]*p[0] + p[1]*p[1] + p[2]*p[2]) }

func (p Point) turned(q vec.Quat) Point { return PointOf(q.Rotate(p.Vec3())) }

// Pose is where something is and which way it faces.
type Pose struct {
	Position Point
	Rotation vec.Quat
}

// Towards returns the pose a fraction t of the way from p to q, and exactly q at 1.
func (p Pose) Towards(q Pose, t float64) Pose {
	if t >= 1 || p == q {
		return q
	}
	return Pose{p.Position.Add(q.Position.Sub(p.Position).Mul(t)), p.Rotation.Slerp(q.Rotation, float32(t)).Normalize()}
}

type sample struct {
	Time float64
	Pose
	Angle Point // rad, the sum of the rotation vectors so far, which can be interpolated like a position
}

// at returns the pose at a time, from the cubic through the sample after it and three before that. Later samples
// play no part, so they never revise motion that the hair has already felt.
func (t *Track) at(time float64) Pose {
	s, first := &t.Samples, 0
	for first < len(s)-2 && time <= s[first+1].Time {
		first++
	}
	last := &s[first]
	if math.Abs(time-last.Time) < 1e-9 {
		return last.Pose
	}
	// Samples that are much closer together than the span to cover would only amplify their noise.
	apart := 0.4 * max(last.Time-s[first+1].Time, time-last.Time)
	times, positions, angles, n := [4]float64{last.Time}, [4]Point{last.Position}, [4]Point{last.Angle}, 1
	for i := first + 1; i < len(s) && n < len(times); i++ {
		if times[n-1]-s[i].Time > apart {
			times[n], positions[n], angles[n] = s[i].Time, s[i].Position, s[i].Angle
			n++
		}
	}
	pose := Pose{last.Position.Add(curve(&times, &positions, n, time)), last.Rotation}
	if turn := curve(&times, &angles, n, time).Vec3(); turn != (vec.Vec3{}) {
		pose.Rotation = vec.QuatRotate(turn.Len(), turn).Mul(last.Rotation).Normalize()
	}
	return pose
}

// curve returns how far the curve through n values, the newest first, is from that one at a time.
func curve(t *[4]float64, x *[4]Point, n int, time float64) Point {
	if n < 2 {
		return Point{}
	}
	slope := func(i int) Point { return x[i].Sub(x[i+1]).Mul(1 / (t[i] - t[i+1])) }
	v0 := slope(0)
	line := v0.Mul(time - t[0])
	if n < 4 {
		return line
	}
	v1, v2 := slope(1), slope(2)
	speed := max(v0.Len(), v1.Len(), v2.Len())
	if speed == 0 {
		return line
	}
	a0, a1 := v0.Sub(v1).Mul(1/(t[0]-t[2])), v1.Sub(v2).Mul(1/(t[1]-t[3]))
	jerk := a0.Sub(a1).Mul(1 / (t[0] - t[3]))

	// A cubic rings after a sudden start or stop. There the third difference is as large as the first, while on
	// a path that the frames resolve it is a fraction of it.
	spacing := (t[0] - t[3]) / 3
	roughness := 6 * jerk.Len() * spacing * spacing / speed
	trust := max(0, min((0.9-roughness)/0.4, 1))
	return line.Add(a0.Add(jerk.Mul(time - t[2])).Mul(trust * (time - t[0]) * (time - t[1])))
}
