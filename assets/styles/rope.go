package styles

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/internal/compute/f32"
)

// A braid or a twist is a rope. Only its spine is simulated, and all its fibres follow that one strand, so it
// swings as one and cannot come undone. The hair that lies on the scalp on its way into a rope is tied, and is made
// of strands of its own: they differ in length, and could not keep in step with the spine.

// rope is a spine with the plies that are plaited or twisted about it. Places along it are in metres from its start.
type rope struct {
	spine  curve
	plies  []ply
	length float32
	tied   float32 // how much of it is held
	start  float32 // where its hanging part starts
	roots  []root  // that part's
	guide  int32   // the strand that is that part's spine
}

// ply is a tube of hair. Its axes are at right angles to it, and as long as its radius.
type ply struct{ centre, x, y curve }

// Sizes relative to the radius of a rope. A plait's plies each go round a figure of eight, a third of a turn apart.
const (
	plaitPly, plaitWidth, plaitDepth = 0.44, 0.60, 0.30
	twistPly, twistOffset            = 0.56, 0.50
	pinched, tuftFlare               = 0.42, 0.85 // where it is tied off, and in the middle of the tuft below
)

// newRope plaits or twists hair about a line. The pattern begins at from, and girth multiplies its size.
func (s *salon) newRope(line curve, from, girth float32) rope {
	k, n := s.rope(), 4*s.points
	if s.Parting.Rows > 0 {
		n *= 4 // each strand takes only a short stretch of a row
	}
	r := rope{spine: line.appendEven(nil, n), length: line.length(), plies: make([]ply, k.Plies)}
	step, tie := r.length/float32(n-1), r.length-min(k.Tuft, r.length/3)
	angle, lumps := f32.Turn*s.random.Float32(), [2]float32{f32.Turn * s.random.Float32(), f32.Turn * s.random.Float32()}
	out, sizes, sides := pointOf(r.spine.tangent(0).vec3().Perpendicular()), make([]float32, n), make(curve, n)
	for i, p := range r.spine {
		run, tangent := step*float32(i), r.spine.tangent(i)
		thin := 1 - k.Taper*f32.Smooth(0.2*r.length, r.length+1e-6, run)
		radius := girth * k.Radius * thin * (1 + k.Lumps*(f32.Sin(lumps[0]+run*0.9/k.Radius)+f32.Sin(lumps[1]+run*0.37/k.Radius))/2)
		formed := f32.Smooth(from-k.Radius, from+2*k.Radius, run) // 0 where it is a plain bunch, 1 where it has its pattern
		bunch := radius * 0.75
		if tie < r.length && run > (from+tie)/2 {
			formed *= f32.Smooth(tie, tie-1.5*k.Radius, run)
			bunch = radius * f32.Lerp(pinched, tuftFlare, f32.Smooth(tie, (tie+r.length)/2, run))
		}
		angle += f32.Turn * step / (k.Pitch * thin)
		out = faceOutward(out, p, tangent)
		side := out.cross(tangent)
		for j := range r.plies {
			sin, cos := f32.Sincos(angle + f32.Turn*float32(j)/float32(k.Plies))
			offset, size := side.mul(plaitWidth*sin).addMul(out, plaitDepth*2*sin*cos), float32(plaitPly)
			if sides[i] = side; s.twisted {
				sides[i] = side.mul(cos).addMul(out, sin)
				if offset, size = sides[i].mul(twistOffset), twistPly; k.Plies == 1 {
					offset, size = point{}, 1
				}
			}
			r.plies[j].centre = append(r.plies[j].centre, p.addMul(offset, radius*formed))
			sizes[i] = f32.Lerp(bunch, radius*size, formed)
		}
	}
	for j := range r.plies {
		p := &r.plies[j]
		for i, size := range sizes {
			tangent := p.centre.tangent(i)
			x := sides[i].across(tangent).unit()
			p.x, p.y = append(p.x, x.mul(size)), append(p.y, tangent.cross(x).mul(size))
		}
	}
	return r
}

// addFibre adds a strand that leaves a root, joins a rope at from, and runs in it as far as to.
// With leadsItself it runs along the spine, and otherwise in a ply.
func (s *salon) addFibre(r *rope, at root, from, to float32, leader int32) {
	const hollow = 0.45 // no fibre is nearer to the middle of its ply than this share, since it would not show
	p, x, y := ply{r.spine, r.spine, r.spine}, float32(0), float32(0)
	if leader != leadsItself {
		p = r.plies[s.random.IntN(len(r.plies))]
		depth := f32.Sqrt(f32.Lerp(hollow*hollow, 1, s.random.Float32()))
		x, y = f32.Sincos(f32.Turn * s.random.Float32())
		x, y = x*depth, y*depth
	}
	place := func(run float32) point {
		t := run / r.length
		return p.centre.linear(t).addMul(p.x.linear(t), x).addMul(p.y.linear(t), y)
	}
	off := at.at.sub(place(from))
	join := min(1.2*off.length()+0.002, to-from) // m of rope in which it closes in
	sunk, _ := s.body.nearest(at.at, 0)
	s.addPoint(at.at, from < r.tied)
	for i := 1; i < s.points; i++ {
		run := f32.Lerp(from, to, float32(i)/float32(s.points-1))
		apart := max(1-(run-from)/join, 0)
		s.addPoint(s.body.clear(place(run).addMul(off, apart*apart), sunk), run <= r.tied)
	}
	s.endStrand(leader)
}

// addRopes makes n strands of braids or twists. There may be more roots than that.
func (s *salon) addRopes(roots []root, n int) {
	var ropes []rope
	var feed func(r root, leader int32) // adds a strand that lies on the scalp
	var lying float32                   // the share of such strands
	switch {
	case s.gathered:
		ropes, lying = s.tailRopes(roots), 0.6
		feed = s.feedTail
	case s.Parting.Rows > 0:
		ropes, lying = s.rowRopes(roots), 0.78
		feed = func(r root, leader int32) { s.feedRow(ropes, r, leader) }
	default:
		ropes = s.boxRopes(roots[:min(s.Parting.Boxes, n)])
	}
	ropes = ropes[:min(len(ropes), n)]
	for i := range ropes {
		r := &ropes[i]
		r.guide = int32(s.groom.Len())
		s.addFibre(r, r.roots[0], r.start, r.length, leadsItself)
		if feed != nil { // in a group of its own it is sure of a guide, however few there are
			s.group++
		}
	}
	fed := int(lying * float32(n-len(ropes)))
	s.addLying(roots[:fed], s.leaders-len(ropes), feed)
	for i := len(ropes) + fed; i < n; i++ {
		r, at := &ropes[i%len(ropes)], roots[i]
		if feed == nil {
			r = &ropes[nearestOf(roots[:len(ropes)], at.at)]
		} else {
			at = r.roots[s.random.IntN(len(r.roots))]
		}
		cut := s.random.Float32()
		s.addFibre(r, at, r.start, r.length-s.Cut.Ragged*cut*cut*min(r.length-r.start, 0.1), r.guide)
	}
}

// addLying adds tied strands. Only the first few are simulated, which is enough to carry the rest with the skin.
func (s *salon) addLying(roots []root, guides int, feed func(r root, leader int32)) {
	first, leaders := s.groom.Len(), min(max(guides, 1), len(roots))
	// A strand and its leader go to the same band. The far side is kept out of reach by moving it away.
	const away = 10 // m
	moved := slices.Clone(roots)
	for i := range moved {
		moved[i].at.x += away * float32(s.tailOf(roots[i]))
	}
	for i, r := range roots {
		if i < leaders {
			feed(r, leadsItself)
		} else {
			feed(r, int32(first+nearestOf(moved[:leaders], moved[i].at)))
		}
	}
}

// rootsNear returns the few roots that are nearest to a point, in that order.
func rootsNear(roots []root, p point) []root {
	const few = 12
	near := slices.Clone(roots[:min(len(roots), probeRoots)])
	slices.SortStableFunc(near, func(a, b root) int { return cmp.Compare(a.at.sub(p).length(), b.at.sub(p).length()) })
	return near[:min(len(near), few)]
}

// tailRopes returns a rope from the skull under each band.
func (s *salon) tailRopes(roots []root) (ropes []rope) {
	for _, t := range s.tails {
		const held = bandHeight + bandWidth
		base := t.knot.addMul(t.axis, -bandHeight)
		r := s.newRope(append(curve{base}, t.centre...), held, 1)
		if r.tied, r.roots = held, rootsNear(roots, base); s.Gather.Wrap > 0 {
			r.tied = 2 * r.length
		}
		ropes = append(ropes, r)
	}
	return ropes
}

// feedTail adds a strand that ends in a band.
func (s *salon) feedTail(r root, leader int32) {
	s.scratch, _ = s.drawBack(r, &s.tails[s.tailOf(r)], s.scratch[:0])
	s.scratch.relax()
	dense := len(s.scratch)
	s.scratch = s.scratch.appendEven(s.scratch, s.points)
	for _, p := range s.scratch[dense:] {
		s.addPoint(p, true)
	}
	s.endStrand(leader)
}

// boxRopes returns a rope from each root, combed as a loose strand would be.
func (s *salon) boxRopes(roots []root) []rope {
	const girthSpread = 0.15
	lines := make([]curve, len(roots))
	for i, r := range roots {
		l := s.newLock(r)
		for k := range l.spine {
			t := l.extent * float32(k) / float32(len(l.spine)-1)
			lines[i] = append(lines[i], l.spine.linear(t).add(l.shift.linear(t)))
		}
	}
	s.separate(lines, s.rope().Radius)
	ropes := make([]rope, len(roots))
	for i, line := range lines {
		ropes[i] = s.newRope(line, 0, 1+girthSpread*s.signed())
		ropes[i].roots = roots[i : i+1]
	}
	return ropes
}

// separate pushes apart the lines of ropes of a radius where they run through each other, and out of the body.
func (s *salon) separate(lines []curve, radius float32) {
	const passes = 6
	for i, line := range lines {
		lines[i] = line.appendEven(nil, max(4, min(int(line.length()/(1.5*radius)), 100)))
	}
	for range passes {
		grid, owners := gridOf(nil, 2*radius, 100*len(lines)), []int(nil)
		for i, line := range lines {
			for _, p := range line {
				grid.add(p)
				owners = append(owners, i)
			}
		}
		for i, line := range lines {
			standOff := s.body.standOff(line[0])
			for k := 1; k < len(line); k++ {
				if other := grid.nearest(line[k], 2*radius, func(j int) bool { return owners[j] != i }); other >= 0 {
					away := line[k].sub(grid.points[other]).across(line.tangent(k))
					line[k] = line[k].addMul(away.unit(), (2*radius-away.length())*0.7)
				}
				line[k] = s.body.clear(line[k], f32.Lerp(standOff, radius, f32.Smooth(0, 3, float32(k))))
			}
			line.relax()
		}
	}
}
