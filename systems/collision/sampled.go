package collision

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// sampled is a solid that is known by its signed distance: a box, a plane or a field. It is tested in its own space.
type sampled struct {
	shape       components.Shape
	insideOut   bool // the solid is everything but the shape
	friction    float32
	now, before frame
	lo, hi      vec64.Vec // its bounds
}

// frame is a solid's pose.
type frame struct{ origin, x, y, z vec64.Vec }

func frameOf(position vec.Vec3, rotation vec.Quat) frame {
	q := vec64.FromQuat(&rotation)
	return frame{vec64.FromVec3(&position), q.Rotate(vec64.Vec{X: 1}), q.Rotate(vec64.Vec{Y: 1}), q.Rotate(vec64.Vec{Z: 1})}
}

func (f *frame) toOwn(p vec64.Vec) vec64.Vec { return f.turnBack(p.Sub(f.origin)) }

func (f *frame) turn(d vec64.Vec) vec64.Vec { return f.x.Mul(d.X).AddMul(f.y, d.Y).AddMul(f.z, d.Z) }

func (f *frame) turnBack(d vec64.Vec) vec64.Vec {
	return vec64.Vec{X: d.Dot(f.x), Y: d.Dot(f.y), Z: d.Dot(f.z)}
}

func sampledOf(s *components.Solid) sampled {
	lo, hi := s.Shape.Bounds()
	return sampled{
		shape: s.Shape, friction: s.Friction, now: frameOf(s.Position, s.Rotation), before: frameOf(s.PositionBefore, s.RotationBefore),
		lo: vec64.FromVec3(&lo), hi: vec64.FromVec3(&hi),
	}
}

// sample is the solid as seen from a point of its own space.
type sample struct {
	at, normal vec64.Vec
	distance   float64
}

// foot returns the point of the surface under the sample.
func (s *sample) foot() vec64.Vec { return s.at.AddMul(s.normal, -s.distance) }

func (s *sampled) sample(at vec64.Vec) sample {
	distance, normal := s.shape.Distance(at.Vec3())
	if s.insideOut {
		distance, normal = -distance, normal.Mul(-1)
	}
	return sample{at, vec64.FromVec3(&normal), float64(distance)}
}

// slide returns how far a point of the solid's own space moves in this step, in local space.
func (s *sampled) slide(p vec64.Vec) vec64.Vec {
	return s.now.turn(p).Sub(s.before.turn(p)).Add(s.now.origin.Sub(s.before.origin))
}

// beyond reports whether p is more than margin outside the bounds along some axis.
func (s *sampled) beyond(p vec64.Vec, margin float64) bool {
	return p.X > s.hi.X+margin || p.Y > s.hi.Y+margin || p.Z > s.hi.Z+margin ||
		p.X < s.lo.X-margin || p.Y < s.lo.Y-margin || p.Z < s.lo.Z-margin
}

// entry marches along an end's path, and returns the sample where it is first well inside, or else its last.
// A path that only skims the surface is hair that slides over it.
func (s *sampled) entry(from, to sample) sample {
	const (
		skim      = 0.001 // m
		mostSteps = 16
		flipped   = -0.5 // the cosine between the normals on the two sides of a wall too thin to be sampled inside
	)
	path := to.at.Sub(from.at)
	length := path.Len()
	if from.distance < -skim {
		return from
	}
	outside, gone := from, 0.0
	for range mostSteps {
		if gone += max(outside.distance+2*skim, length/mostSteps); gone >= length {
			break
		}
		here := s.sample(from.at.AddMul(path, gone/length))
		if here.distance < -skim || here.normal.Dot(outside.normal) < flipped {
			return outside
		}
		outside = here
	}
	if to.distance < -skim || to.normal.Dot(outside.normal) < flipped {
		return outside
	}
	return to
}

// sag returns how much nearer a smooth solid comes between two ends than at them: the clearance that they need.
func (s *sampled) sag(a, b sample) float64 {
	edge := b.at.Sub(a.at)
	if !(b.normal.Dot(edge)-a.normal.Dot(edge) > 1e-4 && min(a.distance, b.distance) < edge.Len()/2) {
		return 0
	}
	if sag := (a.distance+b.distance)/2 - s.sample(a.at.AddMul(edge, 0.5)).distance; sag > 0 {
		return sag
	}
	return 0
}
