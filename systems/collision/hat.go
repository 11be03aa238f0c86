package collision

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

const (
	// hatFit is how far outside a hat a root may be and still count as in it, in metres. Hats are often drawn a
	// little into the scalp.
	hatFit = 0.01
	// leastLever is the least share of a segment that must be above the rim for its end to hold that part in.
	leastLever = 0.1
	// hatGrip is the rate, per second, at which hair in a hat loses its motion relative to the hat. It stands for
	// being packed, and out of the wind. Loose in there, tips would whip along the wall and through it.
	hatGrip = 600
	// rimPlay is how far above the rim a strand may pass through the wall and still count as under it, in metres.
	rimPlay = 0.004
)

// hat is a solid whose field is a [components.Hat].
type hat struct {
	shell    sampled
	interior sampled // everything but the room inside
	rim      float64 // m along its own Y
	up       float64 // −1 if it is mirrored along Y, and else 1
}

func hatOf(s *components.Solid, field components.Hat) hat {
	h := hat{shell: sampledOf(s), rim: float64(field.Rim * s.Shape.Radii[1]), up: math.Copysign(1, float64(s.Shape.Radii[1]))}
	h.interior = h.shell
	h.interior.shape, h.interior.insideOut = field.Inside, true
	r := s.Shape.Radii
	for axis := range r { // the inside, at the solid's scale
		scale := r[axis]
		if field.Inside.Kind != components.FieldShape {
			scale = f32.Abs(scale)
		}
		h.interior.shape.Radii[axis] *= scale
	}
	h.interior.shape.HalfLength *= f32.Abs(r[1])
	const far = math.MaxFloat32
	h.interior.lo, h.interior.hi = vec64.Vec{X: -far, Y: -far, Z: -far}, vec64.Vec{X: far, Y: far, Z: far}
	return h
}

// aboveRim returns the height over the rim of a point in the hat's own space.
func (h *hat) aboveRim(p vec64.Vec) float64 { return (p.Y - h.rim) * h.up }

// touch keeps a strand inside from its root to where it first passes the rim, and the rest of it off the shell.
// Which side an end belongs on follows from the strand, not from where the end is, so a hat gathers the hair that it
// is put on.
func (h *hat) touch(t *strand) {
	in := &h.interior
	root := in.now.toOwn(t.root)
	if h.aboveRim(root) <= 0 || in.sample(root).distance < -hatFit {
		h.shell.touch(t, 0)
		return
	}
	previous, reached := end{here: sample{at: root}, before: root}, 0.0
	free := h.holdUnderRim(t, root)
	for index := range free {
		i, eased := t.first+index, t.ease*float64(index+1)
		reach := float64(t.head.Predicted[i].Reach)
		e := in.find(t, i, reach-reached, eased)
		if h.aboveRim(e.here.at) > 0 {
			h.holdInside(t, i, e, eased)
		} else {
			if h.aboveRim(previous.here.at) > 0 {
				h.holdAtRim(t, i, &previous, e, eased)
			}
			if e.here.distance < 0 {
				free = index
				break
			}
		}
		previous, reached = e, reach
	}
	h.shell.touch(t, min(free+1, t.count))
}

// holdInside damps an end, and gives it the wall that it is nearest to and, where walls meet at an angle, the next ones too.
func (h *hat) holdInside(t *strand, i int, e end, eased float64) {
	in := &h.interior
	if e.here.distance > -hatFit {
		motion, load := &t.head.Motions[i], &t.head.Loads[i]
		damping, slip := hatGrip*motion.Mass, motion.Velocity.Sub(in.slide(e.here.at).Mul(1/t.step).Vec3())
		load.Force, load.Damping = load.Force.Sub(slip.Mul(damping)), load.Damping+damping
	}
	if !e.near {
		return
	}
	in.add(t, i, &e)
	if in.shape.Kind == components.RoundShape {
		return
	}
	for range 2 {
		last := e.surface
		if e.surface = in.sample(last.at.AddMul(last.normal, kernel.Skid-last.distance)); e.surface.normal.Dot(last.normal) > smooth {
			return
		}
		e.inside = e.depth(e.before) - eased
		in.add(t, i, &e)
	}
}

// holdAtRim keeps in the point where a segment passes the rim. The segment is a lever about its start, held by its end.
func (h *hat) holdAtRim(t *strand, i int, start *end, e end, eased float64) {
	in, height := &h.interior, h.aboveRim(start.here.at)
	lever := height / (height - min(h.aboveRim(e.here.at), 0))
	if lever < leastLever {
		return
	}
	at := in.sample(start.here.at.AddMul(e.here.at.Sub(start.here.at), lever))
	was := in.sample(start.before.AddMul(e.before.Sub(start.before), lever))
	e.surface, e.inside = sample{e.here.at, at.normal, at.distance / lever}, -was.distance/lever-eased
	in.add(t, i, &e)
}

// holdUnderRim finds the segment by which a strand leaves the room under the rim, and keeps it from rising through
// the wall there, after which the strand would count as inside and be drawn in. It returns the segment's number, or
// the count of them if there is none.
func (h *hat) holdUnderRim(t *strand, root vec64.Vec) int {
	in := &h.interior
	start := in.sample(root)
	for index := range t.count {
		i := t.first + index
		finish := in.sample(in.before.toOwn(vec64.FromVec3(&t.head.Poses[i].End)))
		if finish.distance > -rimPlay/2 {
			start = finish
			continue
		}
		share := max(start.distance, 0) / (max(start.distance, 0) - finish.distance)
		height := h.aboveRim(start.at.AddMul(finish.at.Sub(start.at), share))
		if height > rimPlay {
			break
		}
		rise := max(-height-rimPlay/2, -t.ease*float64(index+1))
		for row, at := range [...]vec64.Vec{start.at, finish.at} {
			if row += i - 1; row >= t.first {
				in.add(t, row, &end{surface: sample{at, vec64.Vec{Y: -h.up}, rise}})
			}
		}
		return index
	}
	return t.count
}
