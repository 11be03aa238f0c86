package collision

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// sampled is a solid that is known by its signed distance: a box, a plane or a field. It is tested in its own space.
type sampled struct {
	*components.Solid
	now, before frame
	lo, hi      vec64.Vec // its bounds
}

// frame is a solid's pose.
type frame struct{ origin, x, y, z vec64.Vec }

func frameOf(position vec.Vec3, rotation vec.Quat) frame {
	q := vec64.FromQuat(&rotation)
	return frame{vec64.FromVec3(&position), q.Rotate(vec64.Vec{X: 1}), q.Rotate(vec64.Vec{Y: 1}), q.Rotate(vec64.Vec{Z: 1})}
}

func (f *frame) toOwn(p vec64.Vec) vec64.Vec {
	p = p.Sub(f.origin)
	return vec64.Vec{X: p.Dot(f.x), Y: p.Dot(f.y), Z: p.Dot(f.z)}
}

func (f *frame) turn(d vec64.Vec) vec64.Vec { return f.x.Mul(d.X).AddMul(f.y, d.Y).AddMul(f.z, d.Z) }

func sampledOf(s *components.Solid) sampled {
	r := s.Shape.Radii
	lo, hi := r.Mul(-1), r
	switch s.Shape.Kind {
	case components.PlaneShape:
		const far = math.MaxFloat32
		lo, hi = vec.Vec3{-far, -far, -far}, vec.Vec3{far, 0, far}
	case components.FieldShape:
		a, b := s.Shape.Field.Bounds()
		for i, scale := range r {
			lo[i], hi[i] = min(a[i]*scale, b[i]*scale), max(a[i]*scale, b[i]*scale)
		}
	}
	return sampled{s, frameOf(s.Position, s.Rotation), frameOf(s.PositionBefore, s.RotationBefore), vec64.FromVec3(&lo), vec64.FromVec3(&hi)}
}

// sample is the solid as seen from a point of its own space.
type sample struct {
	at, normal vec64.Vec
	distance   float64
}

func (s *sampled) sample(at vec64.Vec) sample {
	distance, normal := s.Shape.Distance(at.Vec3())
	return sample{at, vec64.FromVec3(&normal), float64(distance)}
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
