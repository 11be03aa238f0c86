package collision

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/f32"
)

const (
	// seamWidth is the widest gap between two solids that is taken to be closed, in metres.
	seamWidth = 0.002
	// The way out of a seam is looked for at distances that double from twice its width, this many times.
	seamSearches = 5
	parallel     = 0.999 // the cosine between two normals of one face
	facing       = -0.5  // the cosine between the normals of two surfaces that close on each other
)

// leaveSeam moves an end's surface from a face that lies against another solid to one that is in the open.
//
// Each solid alone would push the end out by its nearest face. Where a wall stands on a floor that is its underside,
// and between two tiles their sides, so that hair would be led into the joint or catch on it.
func (s *sampled) leaveSeam(e *end, others []sampled, eased float64) {
	if _, _, covered := s.cover(e.surface, others); !covered {
		return
	}
	// The end may be heading deep into both solids, but it was in the open or near it.
	surface, step := s.sample(e.before), 2*seamWidth
	for range seamSearches {
		out, depth, covered := s.cover(surface, others)
		if !covered {
			break
		}
		next := s.sample(surface.foot().AddMul(out, depth+step))
		cosine := next.normal.Dot(surface.normal)
		if cosine < facing || cosine > parallel && out.Dot(surface.normal) > facing {
			break // that is the far side, or the same face, which runs on out from under the other solid
		}
		surface, step = next, 2*step
	}
	e.surface = surface
	e.inside = e.depth(e.before) - eased
}

// cover looks for another solid against the surface under a sample, and returns the way out of it and how far that is.
func (s *sampled) cover(surface sample, others []sampled) (out vec64.Vec, depth float64, covered bool) {
	local := s.now.origin.Add(s.now.turn(surface.foot().AddMul(surface.normal, seamWidth)))
	for i := range others {
		other := &others[i]
		if own := other.now.toOwn(local); other != s && !other.beyond(own, seamWidth) {
			if at := other.sample(own); at.distance < seamWidth/2 && (!covered || -at.distance > depth) {
				out, depth, covered = s.now.turnBack(other.now.turn(at.normal)), -at.distance, true
			}
		}
	}
	return out, depth, covered
}

// A contact has two planes, and a corner of a room has three.
const (
	cornerReach = 0.003 // m; an end that is heading for this near to three planes is in their corner
	cornerHold  = 300   // the stiffness that holds it there, over its mass divided by the square of the step
	leastVolume = 0.1   // of the box on three unit normals, below which two of the planes do the work of the third
)

// sparePlane is one that a segment's contact had no place for.
type sparePlane struct {
	row int
	components.Plane
}

// holdInCorners stands in for the third plane of an end in a corner. The end has no freedom left there, so a spring
// to the nearest point that is clear of all three does the same.
func (t *strand) holdInCorners() {
	for _, spare := range t.spares {
		contact := &t.head.Contacts[spare.row]
		planes := [...]components.Plane{contact.Planes[0], contact.Planes[1], spare.Plane}
		if f32.Abs(planes[0].Normal.Cross(planes[1].Normal).Dot(planes[2].Normal)) < leastVolume {
			continue
		}
		target := t.head.Predicted[spare.row].End
		const sweeps = 6
		for i := range sweeps * len(planes) {
			p := &planes[i%len(planes)]
			target = target.Add(p.Normal.Mul(max(p.Offset-p.Normal.Dot(target), 0)))
		}
		if max(gapTo(&planes[0], &target), gapTo(&planes[1], &target), gapTo(&planes[2], &target)) < cornerReach {
			load, stiffness := &t.head.Loads[spare.row], cornerHold*t.head.Motions[spare.row].Mass/float32(t.step*t.step)
			load.Force, load.Stiffness = load.Force.Add(target.Sub(t.head.Poses[spare.row].End).Mul(stiffness)), load.Stiffness+stiffness
		}
	}
}
