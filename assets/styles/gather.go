package styles

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Sizes in metres.
const (
	bandWidth  = 0.012
	bandHeight = 0.016 // of its near end over the skull
	bandReach  = 0.22  // of hair that the longest strands spend on the way to the band
	skullMean  = 0.09  // about the skull's radius
)

// Band is where a recipe gathers hair, for a game that draws a hair band there.
type Band struct {
	Centre vec.Vec3 // m, in head space on the standard head
	Axis   vec.Vec3 // the unit direction in which the hair goes through it
	Radius float32  // m, of the hair in it
}

// Bands returns the bands of a ponytail, of pigtails and the like. A bun hides its own, and has none.
func (r *Recipe) Bands() (bands []Band) {
	for i := range r.design.Layers {
		if l := &r.design.Layers[i]; l.gathered && l.Gather.Wrap == 0 {
			for _, t := range newTails(l, newBody(Bust())) {
				bands = append(bands, Band{t.knot.addMul(t.axis, bandWidth/2).vec3(), t.axis.vec3(), l.Gather.Radius})
			}
		}
	}
	return bands
}

// tail is the way of gathered hair through a band and on from there.
type tail struct {
	knot, axis point // the band's near end and its direction
	centre     curve // evenly spaced, from the band's far end
	ups        curve // at right angles to it; the first is up
	length     float32
}

// newTails returns a layer's one tail, or if that is off the middle, the one on the side of -X and the one of +X.
func newTails(l *layer, b *body) []tail {
	axis := pointOf(l.Gather.At.Normalize())
	if axis.x == 0 {
		return []tail{newTail(l, b, axis)}
	}
	x := f32.Abs(axis.x)
	return []tail{newTail(l, b, point{-x, axis.y, axis.z}), newTail(l, b, point{x, axis.y, axis.z})}
}

func newTail(l *layer, b *body, axis point) tail {
	const steps = 40
	t := tail{knot: b.clear(axis.mul(skullMean), bandHeight), axis: axis, length: l.Length}
	if !l.roped() {
		t.length = max(l.Length-bandReach, l.Length/4)
	}
	// The slight lean decides which way hair falls from the very top of the head.
	up := point{0, 1, 0.01}.across(axis).unit()
	if t.centre = (curve{t.knot.addMul(axis, bandWidth)}); l.Gather.Wrap > 0 {
		t.wrap(l, up, steps*int(1+l.Gather.Wrap))
	} else {
		t.fall(l, b, steps)
	}
	for i := range t.centre {
		up = up.across(t.centre.tangent(i)).unit()
		t.ups = append(t.ups, up)
	}
	return t
}

// fall arches the tail out of its band and lets it hang.
func (t *tail) fall(l *layer, b *body, steps int) {
	const inward = 0.22 // the slope at which the middle of a long tail comes back towards the neck
	p, heading, step := t.centre[0], t.axis, t.length/float32(steps)
	gap := l.Gather.Radius
	if l.roped() {
		gap = l.rope().Radius
	}
	for i := 1; i <= steps; i++ {
		run := step * float32(i)
		want := point{0, -1, -0.001}.addMul(point{t.axis.x, 0, t.axis.z}.unit(), -inward*f32.Smooth(0.08, 0.16, run)*f32.Smooth(0.34, 0.22, run))
		heading = heading.lerp(want.unit(), min(step/l.Gather.Arch, 1)).unit()
		// It feels the body early, and so does not kink on it.
		if d, n := b.nearest(p.addMul(heading, 3*gap), gap); d < gap {
			heading = heading.addMul(n, min((gap-d)/(3*gap), 1)).unit()
		}
		p = p.addMul(heading, step)
		t.centre = append(t.centre, p)
	}
}

// wrap winds the tail round its own band: out along the axis, and back down in a widening spiral, as a bun.
func (t *tail) wrap(l *layer, up point, steps int) {
	widest := t.length / (math.Pi * l.Gather.Wrap) * 0.66 // the mean radius is about three quarters of this
	line, side := t.centre, t.axis.cross(up)
	for i := 1; i <= steps; i++ {
		u := float32(i) / float32(steps)
		sin, cos := f32.Sincos(f32.Turn * l.Gather.Wrap * u)
		radius := widest * f32.Sqrt(u*(2-u)) * f32.Lerp(1, 0.55, f32.Smooth(0.85, 1, u)) // the end is tucked under
		height := widest*0.4*f32.Smooth(0, 0.08, u)*(1-u*u) - (bandWidth+bandHeight)*u*u
		line = append(line, t.centre[0].addMul(t.axis, height).addMul(up, -radius*cos).addMul(side, radius*sin))
	}
	t.centre = line.appendEven(nil, steps+1)
}

// tailOf returns the index of the tail that a root's hair goes to.
func (s *salon) tailOf(r root) int {
	if len(s.tails) > 1 && s.side(r.at) > 0 {
		return 1
	}
	return 0
}

// drawBack appends the way of a strand over the skull and through the band of a tail. It also returns the strand's
// place in the band, within the unit circle about the axis.
func (s *salon) drawBack(r root, t *tail, line curve) (_ curve, place point) {
	const (
		steps    = 16
		farthest = 2.1  // rad, from the band to the hairline
		overEars = 0.05 // m, how far the way to a low band arches up
	)
	// A strand keeps its bearing about the band's axis, and the farther it comes the farther out it lies.
	far := min(float32(math.Acos(float64(f32.Clamp(r.at.unit().dot(t.axis), -1, 1))))/farthest, 1)
	arch := overEars * f32.Smooth(0.5, -0.3, t.axis.y) * f32.Smooth(-0.03, 0.04, r.at.z)
	place = r.at.add(point{0, arch, 0}).across(t.axis).unit().mul(f32.Sqrt(far))
	entry, standOff := t.knot.addMul(place, s.Gather.Radius), s.body.standOff(r.at)
	depth := s.Comb.Volume * far * (1 + 0.8*f32.Smooth(0.02, 0.09, r.at.z)) // with more lift over the forehead
	line = append(line, r.at)
	for i := 1; i < steps; i++ {
		u := float32(i) / steps
		chord := r.at.lerp(entry, u)
		p, gap := chord.add(point{0, 4 * u * (1 - u) * arch, 0}).unit().mul(skullMean), skinGap+f32.Lerp(standOff, depth, f32.Smooth(0, 0.4, u))
		for range 2 {
			d, n := s.body.nearest(p, 0.03+gap)
			p = p.addMul(n, gap-d)
		}
		// Near the band it leaves the skull.
		line = append(line, p.lerp(chord, f32.Smooth(0.035, 0.008, p.sub(t.knot).length()-s.Gather.Radius)*u))
	}
	return append(line, entry, entry.addMul(t.axis, bandWidth)), place
}

// bunch lays hair that is drawn tight into a band and is loose from there.
func (s *salon) bunch(r root, path curve) (_ curve, tied float32) {
	const swell, tip, flatness = 0.10, 0.2, 0.1 // m in which it fills out; its share of the fullness at the end
	t := &s.tails[s.tailOf(r)]
	var place point
	s.scratch, place = s.drawBack(r, t, s.scratch[:0])
	held := s.scratch.length()
	rise, aside := place.dot(t.ups[0]), place.dot(t.axis.cross(t.ups[0]))
	for i := 1; i < len(t.centre); i++ {
		u := float32(i) / float32(len(t.centre)-1)
		radius := s.Gather.Radius + s.Gather.Fullness*f32.Smooth(0, swell, u*t.length)*f32.Lerp(1, tip, f32.Smooth(0.4, 1, u))
		side := t.centre.tangent(i).cross(t.ups[i])
		s.scratch = append(s.scratch, t.centre[i].addMul(side, aside*radius*(1+flatness)).addMul(t.ups[i], rise*radius*(1-flatness)))
	}
	if tied = held / s.scratch.length(); s.Gather.Wrap > 0 {
		tied = 1
	}
	return s.scratch.appendEven(path, max(64, len(t.centre))), tied
}
