package collision

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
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

// leaveSeams has each near joint whose face of a solid lies against another solid touch one that is in the open.
//
// Each solid alone would push the joint out by its nearest face. Where a wall stands on a floor that is its underside,
// and between two tiles their sides, so that hair would be led into the seam or catch on it.
func (t *strands) leaveSeams(s *sampled, others []*sampled) {
	t.Above, t.Within = seamWidth, flush*seamWidth
	kernel.ProbeAbove(t.form, &t.StrandArgs, t.count)
	clear(t.Marks)
	for _, other := range others {
		if other == s {
			continue
		}
		for lane := range t.lanes(t.measure(other, t.Extra)) {
			for i := range t.Extra {
				if t.Extra[i].Distance[lane] < t.Within {
					t.Marks[i] |= 1 << lane
				}
			}
		}
	}
	for i, marks := range t.Marks {
		for lane := range t.lanes(marks) {
			t.leaveSeam(s, others, i, lane)
		}
	}
}

func (t *strands) leaveSeam(s *sampled, others []*sampled, i, lane int) {
	touched := sampleAt(&t.Joints[i].Touch, lane)
	firstOut, _, covered := s.cover(touched, others)
	if !covered {
		return
	}
	// The joint may be heading deep into both solids, but it was in the open or near it.
	before := vecAt(&t.Before[i].At, lane)
	surface, step := s.sample(before), 2*seamWidth
	for range seamSearches {
		out, depth, covered := s.cover(surface, others)
		if !covered {
			t.touch(i, lane, surface, surface.foot().Sub(before).Dot(surface.normal)-t.eased(i))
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
	// With no open face near, the solids that cover this one keep the joint out of it.
	if !(touched.distance < seamWidth && firstOut.Dot(touched.normal) > facing) {
		t.Joints[i].Near[lane] = 0
	}
}

// cover looks for another solid against the surface under a sample, and returns the way out of it and how far that is.
func (s *sampled) cover(surface sample, others []*sampled) (out vec64.Vec, depth float64, covered bool) {
	above := surface.foot().AddMul(surface.normal, seamWidth)
	for _, other := range others {
		if other != s && other.within(above, seamWidth) {
			if at := other.sample(above); at.distance < flush*seamWidth && (!covered || -at.distance > depth) {
				out, depth, covered = at.normal, -at.distance, true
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
func (t *strands) holdInCorners() {
	for _, spare := range t.spares {
		contact := &t.Contacts[spare.row]
		planes := [...]components.Plane{contact.Planes[0], contact.Planes[1], spare.Plane}
		if f32.Abs(planes[0].Normal.Cross(planes[1].Normal).Dot(planes[2].Normal)) < leastVolume {
			continue
		}
		at, motion := t.Poses[spare.row].End, &t.Motions[spare.row]
		target := at.Add(motion.Velocity.Mul(t.Step))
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
			rate := cornerHold / (1 + gap*gap/(cornerSize*cornerSize)) / float64(t.Step*t.Step)
			load, stiffness := &t.Loads[spare.row], float32(rate)*motion.Mass
			load.Force, load.Stiffness = load.Force.Add(target.Sub(at).Mul(stiffness)), load.Stiffness+stiffness
		}
	}
}

func gapTo(plane *components.Plane, p *vec.Vec3) float64 {
	return vec64.FromVec3(&plane.Normal).Dot(vec64.FromVec3(p)) - float64(plane.Offset)
}
