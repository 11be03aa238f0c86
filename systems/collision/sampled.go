package collision

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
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

// found is a plane for an end, which waits for the next segment's share of its clearance.
type found struct {
	row             int // -1 if there is none
	surface         sample
	pad             float64
	inside, allowed float64
}

// touch adds the solid's planes to the contacts of one strand.
func (s *sampled) touch(head *components.Head, strand int, ease float32) {
	n := head.Hair.PerStrand
	root, length := vec64.FromVec3(&head.Roots[strand].Position), float64(head.Predicted[strand*n+n-1].Reach)
	start := s.now.toOwn(root)
	if s.beyond(start, length+kernel.Margin+start.Sub(s.before.toOwn(root)).Len()) {
		return
	}
	previous, waiting := s.sample(start), found{row: -1}
	buried, reached := max(0, -previous.distance), 0.0
	for index := range n {
		i := strand*n + index
		reach := float64(head.Predicted[i].Reach)
		now, before := s.now.toOwn(vec64.FromVec3(&head.Predicted[i].End)), s.before.toOwn(vec64.FromVec3(&head.Poses[i].End))
		path := now.Sub(before).Len()
		within := kernel.Margin + (reach-reached)/2 + path
		reached = reach

		here, next := sample{at: now, distance: math.Inf(1)}, found{row: -1}
		if !s.beyond(now, within) {
			here = s.sample(now)
		}
		if here.distance < within {
			next = found{row: i, surface: here, pad: s.sag(previous, here), inside: math.Inf(-1), allowed: buried - kernel.Climb*reach}
			waiting.pad = max(waiting.pad, next.pad)
			if here.distance < path+next.pad {
				from := s.sample(before)
				next.surface, next.inside = s.entry(from, here), -from.distance-float64(ease)*float64(index+1)
			}
		}
		s.add(head, root, &waiting)
		previous, waiting = here, next
	}
	s.add(head, root, &waiting)
}

// sag returns how much nearer the solid comes between two ends than at them: the clearance that they need.
func (s *sampled) sag(a, b sample) float64 {
	edge := b.at.Sub(a.at)
	falling, rising := a.normal.Dot(edge), b.normal.Dot(edge)
	if !(rising-falling > 1e-4 && min(a.distance, b.distance) < edge.Len()) || a.normal == (vec64.Vec{}) {
		return 0
	}
	// The distance is furthest below its chord about where its tangents cross: at a corner, exactly there.
	t := min(max((a.distance-b.distance+rising)/(rising-falling), 0.1), 0.9)
	sag := a.distance + (b.distance-a.distance)*t - s.sample(a.at.AddMul(edge, t)).distance
	if !(sag > 0) {
		return 0
	}
	return sag
}

// entry marches along an end's path, and returns the sample where it is first well inside, or else its last.
// A path that only skims the surface is hair that slides over it.
func (s *sampled) entry(from, to sample) sample {
	const skim, mostSteps = 0.001, 16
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
		// A normal that has flipped means a wall too thin to be sampled inside.
		if here.distance < -skim || here.normal.Dot(outside.normal) < -0.5 {
			return outside
		}
		outside = here
	}
	if to.distance < -skim || to.normal.Dot(outside.normal) < -0.5 {
		return outside
	}
	return to
}

// add sorts a plane in among an end's two nearest.
func (s *sampled) add(head *components.Head, root vec64.Vec, f *found) {
	if f.row < 0 {
		return
	}
	foot := f.surface.at.AddMul(f.surface.normal, -f.surface.distance)
	normal, point := s.now.turn(f.surface.normal), s.now.turn(foot).Add(s.now.origin)
	predicted, contact := &head.Predicted[f.row], &head.Contacts[f.row]
	offset := normal.Dot(point) + f.pad - max(0, f.inside+f.pad, f.allowed)
	plane := components.Plane{Normal: normal.Vec3(), Offset: float32(min(offset, normal.Dot(root)+float64(predicted.Reach)))}
	gap := gapTo(&plane, &predicted.End)
	switch {
	case !(math.Abs(normal.Dot(normal)-1) < 0.01):
	case gap+kernel.Seniority < gapTo(&contact.Planes[0], &predicted.End):
		slide := point.Sub(s.before.turn(foot).Add(s.before.origin))
		*contact = components.Contact{Planes: [2]components.Plane{plane, contact.Planes[0]}, Slide: slide.Vec3(), Friction: s.Friction}
	case gap < gapTo(&contact.Planes[1], &predicted.End):
		contact.Planes[1] = plane
	}
}

func gapTo(plane *components.Plane, p *vec.Vec3) float64 {
	normal := vec64.FromVec3(&plane.Normal)
	if normal == (vec64.Vec{}) {
		return math.Inf(1)
	}
	return normal.Dot(vec64.FromVec3(p)) - float64(plane.Offset)
}
