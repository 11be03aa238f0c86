package collision

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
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
	up       vec64.Vec
	rim      float64 // m along up
}

func hatOf(s *components.Solid, field components.Hat) hat {
	r, room := s.Shape.Radii, *s
	room.Shape = field.Inside
	for axis, scale := range r { // the inside, at the solid's scale
		if field.Inside.Kind != components.FieldShape {
			scale = f32.Abs(scale)
		}
		room.Shape.Radii[axis] *= scale
	}
	room.Shape.HalfLength *= f32.Abs(r[1])
	h := hat{shell: sampledOf(s), interior: sampledOf(&room)}

	_, outer := field.Bounds()
	_, inner := field.Inside.Bounds()
	in, shell := &h.interior.measured, h.interior.measured
	shell.Lo, shell.Hi, shell.IsShell = h.shell.measured.Lo, h.shell.measured.Hi, 1
	shell.Wall, shell.Rim, shell.Up = (outer[0]-inner[0])*f32.Abs(r[0]), field.Rim*r[1], r[1]/f32.Abs(r[1])
	h.shell.measured, h.shell.inGo = shell, h.interior.inGo

	const far = math.MaxFloat32
	in.Lo, in.Hi, in.Sign = vec.Vec3{-far, -far, -far}, vec.Vec3{far, far, far}, -1
	h.up = h.shell.pose.y.Mul(float64(shell.Up))
	h.rim = h.up.Dot(h.shell.pose.origin) + float64(shell.Rim*shell.Up)
	return h
}

// aboveRim returns the height of a point over the rim.
func (h *hat) aboveRim(p vec64.Vec) float64 { return h.up.Dot(p) - h.rim }

// wear keeps each strand inside from its root to where it first passes the rim, and the rest of it off the shell.
// Which side an end belongs on follows from the strand, not from where the end is, so a hat gathers the hair that it
// is put on.
func (h *hat) wear(t *strands) {
	in, n := &h.interior, t.PerStrand
	t.Surface, t.From, t.Until = &in.surface, simd.Wide{}, simd.Wide{}
	kernel.Aim(t.form, &t.StrandArgs, t.count)
	everywhere := filled(kernel.Far)
	for i := range t.Joints {
		t.Before[i].Within, t.Joints[i].Near = everywhere, simd.Wide{}
	}
	t.measure(in, t.Before)
	var worn uint32
	for lane := range t.count {
		if root := sampleAt(&t.Before[0].Sample, lane); h.aboveRim(root.at) > 0 && root.distance >= -hatFit {
			worn |= 1 << lane
			t.Until[lane] = float32(h.holdUnderRim(t, lane))
		}
	}
	var from simd.Wide
	if worn != 0 {
		t.add()
		t.find(in)
		clear(t.atRim)
		for lane := range t.lanes(worn) {
			from[lane] = float32(min(h.holdInside(t, lane)+1, n))
		}
		t.add()
		if in.shape.Kind != components.RoundShape {
			h.meetNextWalls(t)
		}
	}
	t.From, t.Until = from, filled(float32(n))
	t.keepOutside(&h.shell, nil)
}

// holdUnderRim finds the segment by which a strand leaves the room under the rim, and keeps it from rising through
// the wall there, after which the strand would count as inside and be drawn in. It returns the number of segments
// before that one.
func (h *hat) holdUnderRim(t *strands, lane int) int {
	for i := 1; i <= t.PerStrand; i++ {
		if t.Before[i].Distance[lane] > -rimPlay/2 {
			continue
		}
		start, finish := sampleAt(&t.Before[i-1].Sample, lane), sampleAt(&t.Before[i].Sample, lane)
		share := max(start.distance, 0) / (max(start.distance, 0) - finish.distance)
		height := h.aboveRim(start.at.AddMul(finish.at.Sub(start.at), share))
		if height > rimPlay {
			break
		}
		rise := max(-height-rimPlay/2, -t.eased(i))
		t.touch(i-1, lane, sample{start.at, h.up.Mul(-1), rise}, 0)
		t.touch(i, lane, sample{finish.at, h.up.Mul(-1), rise}, 0)
		return i - 1
	}
	return t.PerStrand
}

// holdInside damps the ends of a strand that are above the rim, and leaves only those near the walls. It returns the
// number of segments before the first that hangs free.
func (h *hat) holdInside(t *strands, lane int) (held int) {
	held, wasAbove := int(t.Until[lane]), true
	for i := 1; i <= int(t.Until[lane]); i++ {
		at, distance := vecAt(&t.Here[i].At, lane), t.Here[i].Distance[lane]
		above := h.aboveRim(at) > 0
		if above && i <= held {
			if distance > -hatFit {
				h.grip(t, t.row(i, lane), at)
			}
		} else {
			t.Joints[i].Near[lane] = 0
			if wasAbove && i <= held {
				h.holdAtRim(t, i, lane)
			}
			if distance < 0 {
				held = min(held, i-1)
			}
		}
		wasAbove = above
	}
	return held
}

// grip damps the motion of a segment's end relative to the hat.
func (h *hat) grip(t *strands, row int, at vec64.Vec) {
	motion, load := &t.Motions[row], &t.Loads[row]
	damping := hatGrip * motion.Mass
	slip := vec64.FromVec3(&motion.Velocity).AddMul(mapped(&h.interior.surface.Slide, at), -1/float64(t.Step))
	load.Force, load.Damping = vec64.FromVec3(&load.Force).AddMul(slip, -float64(damping)).Vec3(), load.Damping+damping
}

// holdAtRim keeps in the point where a segment passes the rim. The segment is a lever about its start, held by its end.
func (h *hat) holdAtRim(t *strands, i, lane int) {
	start, end := vecAt(&t.Here[i-1].At, lane), vecAt(&t.Here[i].At, lane)
	height := h.aboveRim(start)
	lever := height / (height - min(h.aboveRim(end), 0))
	if lever < leastLever {
		return
	}
	before := vecAt(&t.Before[i-1].At, lane)
	at := h.interior.sample(start.AddMul(end.Sub(start), lever))
	was := h.interior.sample(before.AddMul(vecAt(&t.Before[i].At, lane).Sub(before), lever))
	t.touch(i, lane, sample{end, at.normal, at.distance / lever}, -was.distance/lever-t.eased(i))
	t.atRim[i] |= 1 << lane
}

// meetNextWalls gives the ends inside the two walls beyond their nearest too, where walls meet at an angle.
func (h *hat) meetNextWalls(t *strands) {
	for i, marks := range t.atRim {
		for lane := range t.lanes(marks) {
			t.Joints[i].Near[lane] = 0
		}
	}
	t.Above, t.Within = kernel.Skid, kernel.Far
	for range 2 {
		kernel.ProbeAbove(t.form, &t.StrandArgs, t.count)
		if t.measure(&h.interior, t.Extra); !t.busyAfter(kernel.NextWall) {
			return
		}
		t.add()
	}
}
