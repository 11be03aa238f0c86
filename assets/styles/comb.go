package styles

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The ways to comb.
const (
	drape = "drape"
	brush = "brush"
)

// Landmarks of the standard bust: heights in head space, in metres.
const (
	crownLevel    = 0.04 // above this the skull is its top
	templeLevel   = 0.01 // down to here, draped hair lies on the skull
	earLobeLevel  = -0.05
	shoulderLevel = -0.15
)

const (
	crownArc = 0.15  // m of hair from the top of the head to the level of the skull's centre
	skinGap  = 0.001 // m, the least between hair and the body
)

// The sides of a parting are -1 and 1, by the sign of X, and this is neither.
const inFringe = 0

// parted reports whether the layer's hair goes two ways from a line over the top of the head.
func (s *salon) parted() bool {
	if s.gathered {
		return s.Gather.At[0] != 0
	}
	return s.Comb.Way == drape && s.Parting.Rows == 0 && s.Parting.Boxes == 0
}

// partingAt returns the X of the parting, which runs back to the middle of the crown.
func (s *salon) partingAt(z float32) float32 {
	const crown, brow = -0.09, 0.03
	return s.Parting.X * f32.Smooth(crown, brow, z)
}

// side says which way a root is combed. Roots near a border cross it at random, which closes the gap.
func (s *salon) side(p point) float32 {
	// A fringe is a triangle with its apex on top of the head.
	const apexZ, slope, lowest, overlap = 0.012, 0.70, 0.02, 0.007
	cross := overlap * f32.Sin(7919*p.x+104729*p.z) // as good as random, but the same for the same root
	switch {
	case s.Parting.Fringe && p.z > apexZ+slope*f32.Abs(p.x)+0.43*cross && p.y > lowest:
		return inFringe
	case s.Comb.Way == brush && p.x < s.Parting.X, s.Comb.Way != brush && p.x < s.partingAt(p.z)+cross:
		return -1
	}
	return 1
}

// lengthAt returns the length of the hair at a root, in metres, after the cut's tapers.
func (s *salon) lengthAt(r root) float32 {
	length, p := s.Length, point{f32.Abs(r.at.x), r.at.y, r.at.z}
	for _, taper := range s.Cut.Tapers {
		way := pointOf(taper.To.Sub(taper.From))
		length *= 1 - taper.By*f32.Smooth(0, way.dot(way), p.sub(pointOf(taper.From)).dot(way))
	}
	return max(length, minLength/10)
}

// lay appends the line of one strand to path, evenly spaced, and returns the share of it that is tied.
func (s *salon) lay(r root, path curve) (_ curve, tied float32) {
	switch {
	case s.gathered:
		return s.bunch(r, path)
	case s.Comb.Way == brush:
		return s.brush(r, path), 0
	}
	return s.drape(r, path), 0
}

// brush lays hair that rises from the skin and bends the way that it is brushed.
func (s *salon) brush(r root, path curve) curve {
	const shortest, stride = 0.4, 0.012 // of the length, at the region's border; m
	c, length := &s.Comb, s.lengthAt(r)*f32.Lerp(shortest, 1, s.fullness(r))
	way := pointOf(c.Towards)
	way.x *= s.side(r.at)
	if c.Whorl != (vec.Vec3{}) {
		way = way.add(r.at.sub(pointOf(c.Whorl)).across(r.normal).unit())
	}
	way = way.unit().across(r.normal)
	// Strands cross near the skin, and so hide it even from a view that runs along them.
	own := s.randomPoint().across(r.normal).mul(c.Scatter * (1 - way.length()/2))
	var gap, standOff float32
	if c.Volume > 0 {
		gap, standOff = skinGap+c.Volume*s.random.Float32(), s.body.standOff(r.at)
	}
	steps, p := max(4, min(int(length/stride), 48)), r.at
	path = append(path, p)
	for i := range steps {
		t := float32(i) / float32(steps)
		heading := r.normal.addMul(way, f32.Lerp(c.Lean[0], c.Lean[1], t)).addMul(own, 1/(1+16*t*t))
		heading.y -= c.Droop * t
		step := length / float32(steps)
		if c.Volume > 0 {
			heading = s.body.clear(p.addMul(heading.unit(), step), f32.Lerp(standOff, gap, f32.Smooth(0, 0.4, t))).sub(p)
		}
		p = p.addMul(heading.unit(), step)
		path = append(path, p)
	}
	return path
}

// draping is what decides the way of one draped strand.
type draping struct {
	side    float32
	outer   float32 // 0 at the nape to 1 on top: hair from higher up lies over hair from lower down
	front   float32 // 0 behind the ears to 1 at the brow
	hem     float32 // m, the height at which it is cut
	forward float32 // 1 if it falls before the shoulder and -1 if behind; 0 until it is below the ear
}

// drape lays loose hair: away from the parting, round the face, and down before or behind the shoulders.
func (s *salon) drape(r root, path curve) curve {
	const (
		innermost = 0.2   // of the volume: how far off the skin the lowest hair lies
		rootRise  = 0.016 // m of strand in which hair rises half-way to its place
		steering  = 0.6   // the share of the way to the comb's direction that a strand turns in a step
		fringeArc = 4     // 1/m: a fringe is longer towards the temples
	)
	length := s.lengthAt(r)
	d := draping{side: s.side(r.at), outer: f32.Smooth(-0.085, 0.10, r.at.y), front: f32.Smooth(-0.03, 0.07, r.at.z)}
	d.hem = crownArc - length*(1-s.Cut.Layers*f32.Lerp(d.outer, d.front, 0.7))
	depth := s.Comb.Volume * f32.Lerp(innermost, 1, d.outer)
	if d.side == inFringe {
		depth, d.hem = s.Comb.Volume*f32.Lerp(0.25, 1.15, f32.Smooth(0.09, 0.03, r.at.z)), s.Cut.Fringe-fringeArc*r.at.x*r.at.x
	}
	step, shortest, longest := min(0.008+length/150, length/8), min(0.9*length, 0.045), 1.15*length
	standOff := s.body.standOff(r.at)
	p, heading, normal := r.at, point{}, r.normal
	path = append(path, p)
	for run := step; run < longest; run += step {
		want := point{0, -1, 0}
		if p.y > -0.11 { // below the jaw the comb only goes down
			want = s.flow(p, d.side)
		}
		if p.y < earLobeLevel {
			want = want.add(s.hang(p, &d))
		}
		if want.dot(normal) < 0 {
			want = want.across(normal)
		}
		heading = heading.lerp(want.unit(), steering).unit()
		// Hair lies flatter on the shoulders than on the head.
		gap := skinGap + depth*run/(run+rootRise)*f32.Lerp(1.15, 0.75, f32.Smooth(earLobeLevel, -0.22, p.y)) + standOff*f32.Smooth(0.05, 0, run)
		next := p.addMul(heading, step)
		var distance float32
		if distance, normal = s.body.nearest(next, gap+0.01); distance < gap || p.y > templeLevel {
			next = p.addMul(next.addMul(normal, gap-distance).sub(p).unit(), step)
		}
		if path = append(path, next); next.y < d.hem && run > shortest {
			path.trim(max(0, (p.y-d.hem)/max(p.y-next.y, 1e-6)))
			break
		}
		p = next
	}
	path[1:].relax()
	return path
}

// flow returns the way that the comb runs at a point by the head. Each weight marks out a zone of the standard
// head, in metres.
func (s *salon) flow(p point, side float32) point {
	if side == inFringe {
		const fan = 6 // 1/m
		return point{p.x * fan * f32.Smooth(0, 0.07, p.y), -1, f32.Smooth(0.03, 0.09, p.y)}
	}
	top := f32.Smooth(0.02, 0.085, p.y) * f32.Smooth(-0.075, -0.01, p.z)
	if s.Parting.Fringe {
		const fan = 9 // 1/m: hair spreads forward to meet the fringe
		return point{side * top, -1, fan * min(p.z, 0.045) * f32.Smooth(templeLevel, 0.07, p.y)}
	}
	// A curtain: across the corner of the forehead, and down by the end of the brow.
	const sweep, offTheCheek = 0.15, 0.7 // backwards
	brow := f32.Smooth(0.015, 0.060, p.z) * f32.Smooth(0.095, 0.035, side*p.x) * f32.Smooth(-0.10, -0.02, p.y)
	cheek := f32.Smooth(0.025, 0.075, p.z) * f32.Smooth(0.055, 0.02, p.y) * f32.Smooth(-0.11, -0.03, p.y)
	lift := f32.Lerp(0.30, 0.62, f32.Smooth(0.05, templeLevel, p.y)) * brow
	way := point{side * max(top, 1.1*brow), lift - 1, -sweep*(top+brow) - offTheCheek*cheek}
	if s.Comb.Back > 0 {
		// Straight back is along the circles about the ears.
		way = way.lerp(point{0, p.z, -p.y - 0.03}.unit(), s.Comb.Back*f32.Smooth(-0.04, 0.02, p.y))
	}
	return way
}

// hang returns what is added to the flow below the ears.
func (s *salon) hang(p point, d *draping) point {
	const tuckLength, tuckGain = 0.055, 45 // m above the hem; 1/m
	if d.forward == 0 {
		if d.forward = -1; p.z >= 0.004 {
			d.forward = 1
		}
	}
	var tuck float32
	if s.Comb.Tuck != 0 {
		tuck = s.Comb.Tuck * tuckGain * f32.Smooth(d.hem+tuckLength, d.hem, p.y) * f32.Lerp(0.3, 1, d.outer)
	}
	want := point{p.x, 0, p.z + 0.01}.unit().mul(s.Comb.Flare*(0.2+d.outer) - tuck)
	if d.hem >= shoulderLevel {
		return want
	}
	// Hair over the ridge of a shoulder slides off it, and closes in on the neck.
	ridge := f32.Smooth(0.085, 0.02, f32.Abs(p.z+0.02)) * f32.Smooth(0.02, 0.06, f32.Abs(p.x)) *
		f32.Smooth(-0.04, -0.11, p.y) * f32.Smooth(-0.27, -0.20, p.y)
	want.x -= p.x * (2*ridge + 0.8*f32.Smooth(shoulderLevel, -0.25, p.y))
	if d.forward < 0 {
		want.z -= 0.7 * ridge
		return want
	}
	// It fans out over the chest, with the hair from the brow nearest the throat.
	chest := f32.Smooth(-0.07, -0.12, p.y) * f32.Smooth(-0.30, -0.18, p.y)
	return want.add(point{p.x * f32.Lerp(3, -3.6, d.front) * chest, 0, 0.95 * ridge})
}
