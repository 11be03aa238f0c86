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

// strand is the one that is being tested.
type strand struct {
	head         *components.Head
	first, count int // its rows of segments
	root         vec64.Vec
	step         float64   // s
	ease         float64   // m, the first end's share of [kernel.EaseSpeed] in one step
	solids       []sampled // that may meet in seams
	spares       []sparePlane
}

// pushed returns how far its load alone would move the end of segment i in this step. A gust can throw an end from
// rest into a wall that its predicted place is far from.
func (t *strand) pushed(i int) vec64.Vec {
	load := &t.head.Loads[i]
	stiffness := (float64(t.head.Motions[i].Mass)/t.step+float64(load.Damping))/t.step + float64(load.Stiffness)
	if move := vec64.FromVec3(&load.Force).Mul(1 / stiffness); move.Dot(move) < math.MaxFloat32 {
		return move
	}
	return vec64.Vec{}
}

// touch adds the solid's planes and corners to those of a strand, from one of its segments on.
func (s *sampled) touch(t *strand, from int) {
	head, last := t.head, t.first+t.count-1
	start, reached := t.root, 0.0
	if from > 0 {
		start, reached = vec64.FromVec3(&head.Predicted[t.first+from-1].End), float64(head.Predicted[t.first+from-1].Reach)
	}
	own, ownBefore := s.now.toOwn(start), s.before.toOwn(start)
	if s.beyond(own, float64(head.Predicted[last].Reach)-reached+kernel.Margin+own.Sub(ownBefore).Len()) {
		return
	}
	atStart := s.sample(own)
	previous := end{near: true, here: atStart, before: own, surface: atStart, buried: -atStart.distance}
	for index, startReach := from, reached; index < t.count; index++ {
		i, eased := t.first+index, t.ease*float64(index+1)
		reach := float64(head.Predicted[i].Reach)
		next := s.find(t, i, reach-reached, eased)
		if next.near && len(t.solids) > 1 {
			s.leaveSeam(&next, t.solids, eased)
		}
		next.buried, reached = -atStart.distance-kernel.Climb*(reach-startReach), reach
		if previous.near && next.near {
			s.between(head, i, &previous, &next, eased)
		}
		if previous.near && index > from {
			s.add(t, i-1, &previous)
		}
		previous = next
	}
	if previous.near && from < t.count {
		s.add(t, last, &previous)
	}
}

// find looks for the surface that the end of segment i, of the given length, meets on its way.
func (s *sampled) find(t *strand, i int, length, eased float64) end {
	now, before := s.now.toOwn(vec64.FromVec3(&t.head.Predicted[i].End)), s.before.toOwn(vec64.FromVec3(&t.head.Poses[i].End))
	path, pushed := now.Sub(before).Len(), s.now.turnBack(t.pushed(i))
	within := kernel.Margin + length + path
	if s.beyond(now, within+pushed.Len()) {
		return end{}
	}
	here := s.sample(now)
	e := end{near: here.distance < within-min(pushed.Dot(here.normal), 0), here: here, before: before, surface: here}
	if here.distance < path {
		from := s.sample(before)
		e.surface, e.inside = s.entry(from, here), -from.distance-eased
	}
	return e
}

// between keeps segment i itself outside: by clearance at its ends on a smooth surface, and else by a corner.
func (s *sampled) between(head *components.Head, i int, a, b *end, eased float64) {
	cosine := a.surface.normal.Dot(b.surface.normal)
	if cosine > flat || cosine > smooth && s.shape.Kind != components.BoxShape {
		b.pad = s.sag(a.here, b.here)
		a.pad = max(a.pad, b.pad)
		return
	}
	if !(cosine > opposed) || max(a.inside, a.buried, b.inside, b.buried) > 0 {
		return
	}
	// In a hollow, each end is in front of the other's face too.
	edge := b.surface.foot().Sub(a.surface.foot())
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
func (s *sampled) add(t *strand, i int, e *end) {
	predicted, contact := &t.head.Predicted[i], &t.head.Contacts[i]
	plane := s.plane(&e.surface, e.pad-max(0, e.inside+min(e.inside, e.pad), e.buried))
	normal := vec64.FromVec3(&plane.Normal)
	plane.Offset = min(plane.Offset, float32(normal.Dot(t.root))+predicted.Reach)
	if !(math.Abs(normal.Dot(normal)-1) < 0.01) {
		return
	}
	if gapTo(&plane, &predicted.End)+kernel.Seniority < gapTo(&contact.Planes[0], &predicted.End) {
		contact.Slide, contact.Friction = s.slide(e.surface.foot()).Vec3(), s.friction
		contact.Planes[0], plane = plane, contact.Planes[0]
	}
	// Tiles give the same plane twice, and it must not take the place of another.
	if plane.Normal.Sub(contact.Planes[0].Normal).Len()*kernel.Skid < kernel.Seniority {
		return
	}
	if room(&plane, &contact.Planes[0], &predicted.End) < room(&contact.Planes[1], &contact.Planes[0], &predicted.End) {
		contact.Planes[1], plane = plane, contact.Planes[1]
	}
	if gapTo(&plane, &predicted.End) < kernel.Skid {
		t.spares = append(t.spares, sparePlane{i, plane})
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
