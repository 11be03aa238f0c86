package styles

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// crownArc is the length of hair from the top of the head to the level of the skull's centre, in metres.
const crownArc = 0.15

// section says which way a root is combed: -1 or 1 for a side of the parting, 0 for the fringe.
// Roots near a border cross it at random, which closes the gap.
func (s *salon) section(p vec.Vec3) float32 {
	cross, _ := f32.Sincos(7919*p[0] + 104729*p[2])
	switch {
	case s.fringe && p[2] > 0.012+0.70*f32.Abs(p[0])+0.003*cross && p[1] > 0.02:
		return 0
	case p[0] < s.parting*f32.Smooth(-0.09, 0.03, p[2])+0.005*cross:
		return -1
	}
	return 1
}

// drape lays loose hair: away from the parting, round the face, and down before or behind the shoulders.
func (s *salon) drape(r root, path curve) (curve, float32) {
	side := s.section(r.at)
	// Hair from higher up lies over hair from lower down.
	layer := f32.Smooth(-0.085, 0.10, r.at[1])
	face := f32.Smooth(-0.03, 0.07, r.at[2])
	depth, hem := s.volume*(0.2+0.8*layer), crownArc-s.length*(1-s.layers*(0.7*face+0.3*layer))
	if side == 0 {
		depth, hem = s.volume*(0.25+0.9*f32.Smooth(0.09, 0.03, r.at[2])), 0.003-4*r.at[0]*r.at[0]
	}
	step, least := min(0.008+s.length/150, s.length/8), min(0.9*s.length, 0.045)
	sunk, _ := s.body.nearest(r.at, 0.05)
	p, heading, normal, forward := r.at, vec.Vec3{}, r.normal, float32(0)
	path = append(path, p)
	for run := step; run < s.length*1.15; run += step {
		want := s.flow(p, side)
		if p[1] < -0.05 {
			if forward == 0 {
				forward = float32(math.Copysign(1, float64(p[2]-0.004)))
			}
			want = want.Add(s.hang(p, forward, layer, face, hem))
		}
		if want.Dot(normal) < 0 {
			want = across(want, normal)
		}
		heading = heading.Lerp(want.Normalize(), 0.6).Normalize()
		gap := 0.001 + depth*run/(run+0.016)*f32.Lerp(1.15, 0.75, f32.Smooth(-0.05, -0.22, p[1])) + sunk*f32.Smooth(0.05, 0, run)
		next := p.Add(heading.Mul(step))
		var d float32
		if d, normal = s.body.nearest(next, gap+0.01); d < gap || p[1] > 0.01 {
			next = next.Add(normal.Mul(gap - d))
		}
		next = p.Add(next.Sub(p).Normalize().Mul(step))
		if next[1] < hem && run > least {
			path = trim(append(path, next), max(0, (p[1]-hem)/max(p[1]-next[1], 1e-6)))
			break
		}
		p = next
		path = append(path, p)
	}
	path[1:].relax()
	return path, 0
}

// trim leaves only a share of the last edge of a curve, and spaces its points evenly again.
func trim(c curve, share float32) curve {
	scale := (float32(len(c)-2) + share) / float32(len(c)-1)
	for i := len(c) - 1; i > 0; i-- {
		x := float32(i) * scale
		k := min(int(x), i-1)
		c[i] = c[k].Lerp(c[k+1], x-float32(k))
	}
	return c
}

// flow returns the way that the comb runs at a point by the head.
func (s *salon) flow(p vec.Vec3, side float32) vec.Vec3 {
	if side == 0 {
		return vec.Vec3{p[0] * 6 * f32.Smooth(0, 0.07, p[1]), -1, f32.Smooth(0.03, 0.09, p[1])}
	}
	top := f32.Smooth(0.02, 0.085, p[1]) * f32.Smooth(-0.075, -0.01, p[2])
	if s.fringe {
		return vec.Vec3{side * top, -1, 9 * min(p[2], 0.045) * f32.Smooth(0.01, 0.07, p[1])}
	}
	// A curtain: across the corner of the forehead, and down by the end of the brow.
	brow := f32.Smooth(0.015, 0.060, p[2]) * f32.Smooth(0.095, 0.035, side*p[0]) * f32.Smooth(-0.10, -0.02, p[1])
	back := f32.Smooth(0.025, 0.075, p[2]) * f32.Smooth(0.055, 0.02, p[1]) * f32.Smooth(-0.11, -0.03, p[1])
	return vec.Vec3{side * max(top, 1.1*brow), -1 + f32.Lerp(0.30, 0.62, f32.Smooth(0.05, 0.01, p[1]))*brow, -0.15*top - 0.15*brow - 0.7*back}
}

// hang returns what is added to the flow below the ears. Forward is 1 for hair that falls before the shoulder.
func (s *salon) hang(p vec.Vec3, forward, layer, face, hem float32) vec.Vec3 {
	out := vec.Vec3{p[0], 0, p[2] + 0.01}.Normalize()
	want := out.Mul(s.flare*(0.2+layer) - s.tuck*45*f32.Smooth(hem+0.055, hem, p[1])*(0.3+0.7*layer))
	if hem < -0.15 {
		ridge := f32.Smooth(0.085, 0.02, f32.Abs(p[2]+0.02)) * f32.Smooth(0.02, 0.06, f32.Abs(p[0])) * f32.Smooth(-0.04, -0.11, p[1]) * f32.Smooth(-0.27, -0.20, p[1])
		want[2] += forward * ridge * f32.Lerp(0.7, 0.95, max(forward, 0))
		want[0] -= p[0] * (2*ridge + 0.8*f32.Smooth(-0.15, -0.25, p[1]))
		if forward > 0 { // it fans out over the chest, with the hair from the brow nearest the throat
			want[0] += p[0] * f32.Lerp(3, -3.6, face) * f32.Smooth(-0.07, -0.12, p[1]) * f32.Smooth(-0.30, -0.18, p[1])
		}
	}
	return want
}

// tie lays hair that is drawn tight over the skull into a band high at the back, and falls from there.
func (s *salon) tie(r root, path curve) (curve, float32) {
	const band = 0.013 // m, its radius
	axis := vec.Vec3{0, 0.56, -0.83}.Normalize()
	up := vec.Vec3{0, -axis[2], axis[1]}
	knot := s.body.clear(axis.Mul(0.09), 0.016)
	// A strand keeps its bearing about the band's axis, and the farther it comes the farther out it lies.
	far := float32(math.Acos(float64(max(-1, min(r.at.Normalize().Dot(axis), 1))))) / 2.1
	bearing := across(r.at, axis).Normalize().Mul(f32.Sqrt(min(far, 1)))
	entry := knot.Add(bearing.Mul(band))

	var dense [64]vec.Vec3
	line := append(curve(dense[:0]), r.at)
	sunk, _ := s.body.nearest(r.at, 0.05)
	for i := 1; i < 16; i++ {
		t := float32(i) / 16
		gap := 0.001 + s.volume*far*f32.Smooth(0, 0.4, t)*(1+0.8*f32.Smooth(0.02, 0.09, r.at[2])) + sunk*f32.Smooth(0.4, 0, t)
		p := r.at.Lerp(entry, t).Normalize().Mul(0.09)
		for range 2 {
			d, n := s.body.nearest(p, 0.1)
			p = p.Add(n.Mul(gap - d))
		}
		line = append(line, p.Lerp(r.at.Lerp(entry, t), f32.Smooth(0.035, 0.008, p.Sub(knot).Len()-band)*t))
	}
	line = append(line, entry, entry.Add(axis.Mul(0.012)))
	held := line.length()

	tail := max(s.length-0.22, s.length/4)
	centre, heading := knot.Add(axis.Mul(0.012)), axis
	for i := 1; i <= 40; i++ {
		t := float32(i) / 40
		want := vec.Vec3{0, -1, 0.22 * f32.Smooth(0.08, 0.16, t*tail) * f32.Smooth(0.34, 0.22, t*tail)}.Normalize()
		heading = heading.Lerp(want, min(tail/40/0.034, 1)).Normalize()
		centre = centre.Add(heading.Mul(tail / 40))
		up = across(up, heading).Normalize()
		radius := band + 0.025*f32.Smooth(0, 0.10, t*tail)*f32.Lerp(1, 0.2, f32.Smooth(0.4, 1, t))
		rise := bearing[1]*-axis[2] + bearing[2]*axis[1]
		line = append(line, centre.Add(vec.Vec3{bearing[0] * radius * 1.1, 0, 0}).Add(up.Mul(rise*radius*0.9)))
	}
	return line.appendEven(path, 64), held / line.length()
}

// puff lays hair that stands out from the skull to a round outline.
func (s *salon) puff(r root, path curve) (curve, float32) {
	low, front := f32.Smooth(0.03, -0.075, r.at[1]), f32.Smooth(0.03, 0.08, r.at[2])
	reach := s.length * (1 - 0.42*low) * (1 - 0.2*front)
	droop := vec.Vec3{0, -0.25 * (1 - front) * f32.Smooth(0.09, 0.02, r.at[1]), 0}
	// Each strand leans its own way near the root, so that no view runs down between them to the scalp.
	lean := across(vec.Vec3{s.spread(), s.spread(), s.spread()}, r.normal).Mul(0.010 * min(s.length/0.07, 1))
	for i := range 6 {
		t := float32(i) / 5
		path = append(path, r.at.Add(r.normal.Add(droop.Mul(t)).Mul(reach*t)).Add(lean.Mul(f32.Smooth(0, 0.4, t))))
	}
	return path, 0
}

// brush lays fur, which leans back and down.
func (s *salon) brush(r root, path curve) (curve, float32) {
	lean := across(vec.Vec3{0, -0.5, -0.85}, r.normal)
	// Strands cross near the skin, and so hide it even from a view that runs along them.
	own := across(vec.Vec3{s.spread(), s.spread(), s.spread()}, r.normal).Mul(1.9 - lean.Len())
	p := r.at
	for i := range 5 {
		path = append(path, p)
		p = p.Add(r.normal.Add(lean.Mul(0.7 + 0.4*float32(i))).Add(own.Mul(1 / float32(1+i*i))).Normalize().Mul(s.length / 4))
	}
	return path, 0
}
