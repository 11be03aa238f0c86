package collision

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

// The surface under a segment is smooth if the normals at its ends have a cosine above smooth, or above flat for a box,
// which bends only at its edges. Below opposed, the segment runs through a wall, and no way round is nearer than another.
const (
	smooth  = 0.94
	flat    = 0.995
	opposed = -0.7
)

// end is a segment's end, or the root, in a solid's own space.
type end struct {
	near    bool
	here    sample    // where it is heading
	before  vec64.Vec // where it was
	surface sample    // what its plane touches
	pad     float64   // m, the clearance that its segments need
	inside  float64   // m, how deep it may still be, as it eases out
	buried  float64   // m, how deep it may be, for a root that is inside
}

// depth returns how far p is behind the end's plane.
func (e *end) depth(p vec64.Vec) float64 {
	return e.surface.at.Sub(p).Dot(e.surface.normal) - e.surface.distance
}

// touch adds the solid's planes and corners to those of one strand.
func (s *sampled) touch(head *components.Head, strand int, ease float32) {
	n := head.Hair.PerStrand
	root, length := vec64.FromVec3(&head.Roots[strand].Position), float64(head.Predicted[strand*n+n-1].Reach)
	start, startBefore := s.now.toOwn(root), s.before.toOwn(root)
	if s.beyond(start, length+kernel.Margin+start.Sub(startBefore).Len()) {
		return
	}
	atRoot := s.sample(start)
	previous, reached := end{near: true, here: atRoot, before: start, surface: atRoot, buried: -atRoot.distance}, 0.0
	for index := range n {
		i, eased := strand*n+index, float64(ease)*float64(index+1)
		reach := float64(head.Predicted[i].Reach)
		next := s.find(&head.Poses[i].End, &head.Predicted[i].End, reach-reached, eased)
		next.buried, reached = -atRoot.distance-kernel.Climb*reach, reach
		if previous.near && next.near {
			s.between(head, i, &previous, &next, eased)
		}
		if previous.near && index > 0 {
			s.add(head, i-1, root, &previous)
		}
		previous = next
	}
	if previous.near {
		s.add(head, strand*n+n-1, root, &previous)
	}
}

// find looks for the surface that the end of a segment of the given length meets on its way.
func (s *sampled) find(old, predicted *vec.Vec3, length, eased float64) end {
	now, before := s.now.toOwn(vec64.FromVec3(predicted)), s.before.toOwn(vec64.FromVec3(old))
	path := now.Sub(before).Len()
	within := kernel.Margin + length + path
	if s.beyond(now, within) {
		return end{}
	}
	here := s.sample(now)
	e := end{near: here.distance < within, here: here, before: before, surface: here}
	if here.distance < path {
		from := s.sample(before)
		e.surface, e.inside = s.entry(from, here), -from.distance-eased
	}
	return e
}

// between keeps segment i itself outside: by clearance at its ends on a smooth surface, and else by a corner.
func (s *sampled) between(head *components.Head, i int, a, b *end, eased float64) {
	cosine := a.surface.normal.Dot(b.surface.normal)
	if cosine > flat || cosine > smooth && s.Shape.Kind != components.BoxShape {
		b.pad = s.sag(a.here, b.here)
		a.pad = max(a.pad, b.pad)
		return
	}
	if !(cosine > opposed) || max(a.inside, a.buried, b.inside, b.buried) > 0 {
		return
	}
	// In a hollow, each end is in front of the other's face too.
	edge := b.surface.at.AddMul(b.surface.normal, -b.surface.distance).Sub(a.surface.at).AddMul(a.surface.normal, a.surface.distance)
	if edge.Dot(b.surface.normal)-edge.Dot(a.surface.normal) < -1e-6 {
		return
	}
	lower := max(0, wedged(a, b)-eased-kernel.Seniority)
	head.Corners[i] = components.Corner{Start: s.plane(&a.surface, -lower), End: s.plane(&b.surface, -lower)}
}

// wedged returns how far behind both planes the segment was at the start of the step, where it is equally far.
func wedged(a, b *end) float64 {
	start, finish := a.depth(a.before)-b.depth(a.before), a.depth(b.before)-b.depth(b.before)
	if !(start < 0 && finish > 0) {
		return 0
	}
	return a.depth(a.before.AddMul(b.before.Sub(a.before), start/(start-finish)))
}

// plane returns the tangent plane under a sample, raised by lift, in local space.
func (s *sampled) plane(at *sample, lift float64) components.Plane {
	normal := s.now.turn(at.normal)
	return components.Plane{Normal: normal.Vec3(), Offset: float32(at.at.Dot(at.normal) - at.distance + normal.Dot(s.now.origin) + lift)}
}

// add makes the plane of segment i's end its first if it is the nearest, or its second if it is the most needed.
func (s *sampled) add(head *components.Head, i int, root vec64.Vec, e *end) {
	predicted, contact := &head.Predicted[i], &head.Contacts[i]
	plane := s.plane(&e.surface, e.pad-max(0, e.inside+min(e.inside, e.pad), e.buried))
	normal := vec64.FromVec3(&plane.Normal)
	plane.Offset = min(plane.Offset, float32(normal.Dot(root))+predicted.Reach)
	if !(math.Abs(normal.Dot(normal)-1) < 0.01) {
		return
	}
	if gapTo(&plane, &predicted.End)+kernel.Seniority < gapTo(&contact.Planes[0], &predicted.End) {
		foot := e.surface.at.AddMul(e.surface.normal, -e.surface.distance)
		slide := s.now.turn(foot).Sub(s.before.turn(foot)).Add(s.now.origin.Sub(s.before.origin))
		contact.Slide, contact.Friction = slide.Vec3(), s.Friction
		contact.Planes[0], plane = plane, contact.Planes[0]
	}
	if room(&plane, &contact.Planes[0], &predicted.End) < room(&contact.Planes[1], &contact.Planes[0], &predicted.End) {
		contact.Planes[1] = plane
	}
}

// room returns the gap to a plane that is left once p is out of the first plane and has skidded towards it.
func room(plane, first *components.Plane, p *vec.Vec3) float64 {
	cos := min(1, max(0, float64(plane.Normal.Dot(first.Normal))))
	return gapTo(plane, p) - cos*min(0, gapTo(first, p)) - kernel.Skid*math.Sqrt(1-cos*cos)
}

func gapTo(plane *components.Plane, p *vec.Vec3) float64 {
	normal := vec64.FromVec3(&plane.Normal)
	if normal == (vec64.Vec{}) {
		return math.Inf(1)
	}
	return normal.Dot(vec64.FromVec3(p)) - float64(plane.Offset)
}
