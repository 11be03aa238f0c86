package collision

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

const (
	// seamWidth is the widest gap between two solids that is taken to be closed, in metres.
	seamWidth = 0.002
	// The way out of a seam is looked for this many times, at distances that start at twice its width and double.
	seamSearches = 6
	flush        = 0.98 // the cosine above which a face is level with its neighbour, and not leaning over it
	facing       = -0.5 // the cosine below which two normals are opposed
)

// leaveSeam moves an end's surface from a face that lies against another solid to one that is in the open.
//
// Each solid alone would push the end out by its nearest face. Where a wall stands on a floor that is its underside,
// and between two tiles their sides, so that hair would be led into the joint or catch on it.
func (s *sampled) leaveSeam(e *end, others []sampled, eased float64) {
	firstOut, _, covered := s.cover(e.surface, others)
	if !covered {
		return
	}
	// The end may be heading deep into both solids, but it was in the open or near it.
	surface, step := s.sample(e.before), 2*seamWidth
	for range seamSearches {
		out, depth, covered := s.cover(surface, others)
		if !covered {
			e.surface = surface
			e.inside = e.depth(e.before) - eased
			return
		}
		next := s.sample(surface.foot().AddMul(out, depth+step))
		if next.normal.Dot(surface.normal) < facing { // the far side
			break
		}
		if out.Dot(surface.normal) < facing {
			step *= 2
		}
		surface = next
	}
	// With no open face near, the solids that cover this one keep the end out of it.
	e.near = e.surface.distance < seamWidth && firstOut.Dot(e.surface.normal) > facing
}

// cover looks for another solid against the surface under a sample, and returns the way out of it and how far that is.
func (s *sampled) cover(surface sample, others []sampled) (out vec64.Vec, depth float64, covered bool) {
	local := s.now.origin.Add(s.now.turn(surface.foot().AddMul(surface.normal, seamWidth)))
	for i := range others {
		other := &others[i]
		if own := other.now.toOwn(local); other != s && !other.beyond(own, seamWidth) {
			if at := other.sample(own); at.distance < flush*seamWidth && (!covered || -at.distance > depth) {
				out, depth, covered = s.now.turnBack(other.now.turn(at.normal)), -at.distance, true
			}
		}
	}
	return out, depth, covered
}

// A contact has two planes, and a corner of a room has three.
const (
	cornerHold  = 300   // the stiffness that holds an end in a corner, over its mass divided by the square of the step
	cornerSize  = 0.003 // m, the distance from the farthest of the planes at which that is halved
	leastVolume = 0.1   // of the box on three unit normals, below which two of the planes do the work of the third
)

// sparePlane is one that a segment's contact had no place for.
type sparePlane struct {
	row int
	components.Plane
}

// holdInCorners stands in for the third plane of an end in a corner. The end has no freedom left there, so a spring
// to the nearest point that is clear of all three does the same. Near the corner a weaker one keeps the end from
// being whipped through that plane.
func (t *strand) holdInCorners() {
	for _, spare := range t.spares {
		contact := &t.head.Contacts[spare.row]
		planes := [...]components.Plane{contact.Planes[0], contact.Planes[1], spare.Plane}
		if f32.Abs(planes[0].Normal.Cross(planes[1].Normal).Dot(planes[2].Normal)) < leastVolume {
			continue
		}
		at, motion := t.head.Poses[spare.row].End, &t.head.Motions[spare.row]
		target := at.Add(motion.Velocity.Mul(float32(t.step)))
		const sweeps = 6
		for i := range sweeps * len(planes) {
			p := &planes[i%len(planes)]
			target = target.Add(p.Normal.Mul(max(p.Offset-p.Normal.Dot(target), 0)))
		}
		gap := 0.0
		for i := range planes {
			gap = max(gap, min(gapTo(&planes[i], &at), gapTo(&planes[i], &target)))
		}
		if gap < kernel.Skid {
			rate := cornerHold / (1 + gap*gap/(cornerSize*cornerSize)) / (t.step * t.step)
			load, stiffness := &t.head.Loads[spare.row], float32(rate)*motion.Mass
			load.Force, load.Stiffness = load.Force.Add(target.Sub(at).Mul(stiffness)), load.Stiffness+stiffness
		}
	}
}
