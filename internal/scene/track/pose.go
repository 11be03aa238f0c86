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

// Turned returns the pose rotated about the origin.
func (p Pose) Turned(by vec.Quat) Pose {
	return Pose{p.Position.turned(by), by.Mul(p.Rotation).Normalize()}
}

// Towards returns the pose a fraction t of the way from p to q, and exactly q at 1.
func (p Pose) Towards(q Pose, t float64) Pose {
	if t >= 1 || p == q {
		return q
	}
	return Pose{p.Position.Add(q.Position.Sub(p.Position).Mul(t)), p.Rotation.Slerp(q.Rotation, float32(t)).Normalize()}
}
