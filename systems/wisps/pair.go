package wisps

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	tiny = 1e-30
	core = 0.5 // softens the pole of the repulsion, as a share of the contact distance

	// What an explicit step can bear, as the step (or its square) times a coefficient, over the mass.
	explicitDamping   = 0.5
	explicitStiffness = 0.8
	// carry is the share of an end's velocity that its implicit stiffness follows. The rest damps.
	carry = 0.7
)

// A pair is two segments whose outer spheres overlap.
type pair struct {
	a, b           int32    // rows
	alongA, alongB float32  // the nearest points, from 0 at a segment's start to 1 at its end
	force          vec.Vec3 // N, the repulsion on a
	stiffness      float32  // N/m
	damping        float32  // N·s/m
}

// meet fills p and reports true if two capsules act on each other.
func (s *search) meet(a, b *capsule, p *pair) bool {
	if a.strand == b.strand && (!s.self || !s.strangers(a, b)) {
		return false
	}
	u, v, gap := nearest(a.middle.Sub(b.middle), a.half, b.half)
	outer, distance := a.outer+b.outer, gap.Dot(gap)
	if distance >= outer*outer {
		return false
	}
	distance = math.Sqrt(distance)
	massA, massB := float64(s.head.Motions[a.row].Mass), float64(s.head.Motions[b.row].Mass)
	mass := 2 * massA * massB / (massA + massB)
	*p = pair{
		a: a.row, b: b.row, alongA: float32(u+1) / 2, alongB: float32(v+1) / 2,
		damping: float32(s.damping * mass / 2 * (1 - distance/outer)),
	}
	if inner := a.inner + b.inner; distance < inner*s.swell && distance > 0 {
		inner = min(inner, s.groomedDistance(a, b)) * s.swell
		if depth := inner - distance; depth > 0 {
			squeeze, k := depth/(distance+core*inner), s.repulsion*mass
			p.force, p.stiffness = gap.Mul(k*depth*squeeze/distance).Vec3(), float32(k*squeeze*(2+squeeze))
		}
	}
	return true
}

// strangers reports whether two capsules of one strand are far enough apart along it to collide: nearer ones
// overlap in any bend.
func (s *search) strangers(a, b *capsule) bool {
	first, last := min(a.row, b.row), max(a.row, b.row)
	between := s.head.Predicted[last-1].Reach - s.head.Predicted[first].Reach
	return float64(between) > math.Pi/2*(a.inner+b.inner)*s.swell
}

func (s *search) groomedDistance(a, b *capsule) float64 {
	middleA, halfA := s.groomed(a)
	middleB, halfB := s.groomed(b)
	_, _, gap := nearest(middleA.Sub(middleB), halfA, halfB)
	return gap.Len()
}

func (s *search) groomed(c *capsule) (middle, half vec64.Vec) {
	start := &s.head.Strands[c.strand].Origin
	if int(c.row) > int(c.strand)*s.head.Hair.PerStrand {
		start = &s.head.Groomed[c.row-1].End
	}
	end := vec64.FromVec3(&s.head.Groomed[c.row].End)
	half = end.Sub(vec64.FromVec3(start)).Mul(0.5)
	return end.Sub(half), half
}

// nearest returns the u and v, each from −1 to 1, for which gap = offset + u·a − v·b is shortest. Of the equally
// near points of parallel segments it takes those about the middle, so that they do not jump from end to end.
func nearest(offset, a, b vec64.Vec) (u, v float64, gap vec64.Vec) {
	const bias = 1e-6
	aa, bb, ab, ao, bo := a.Dot(a)+tiny, b.Dot(b)+tiny, a.Dot(b), a.Dot(offset), b.Dot(offset)
	u = clamp((ab*bo - bb*ao*(1+bias/2)) / (aa*bb*(1+bias) - ab*ab))
	v = clamp((bo + u*ab) / bb)
	u = clamp((v*ab - ao) / aa)
	return u, v, offset.AddMul(a, u).AddMul(b, -v)
}

func clamp(x float64) float64 { return (math.Abs(x+1) - math.Abs(x-1)) / 2 }

// A total sums the coefficients of a segment's pairs.
type total struct{ stiffness, damping float32 }

// apply turns the pairs into loads, which are equal and opposite. Damping is scaled down to what an explicit step
// can bear. Stiffness beyond that goes to the strand model, to be taken implicitly.
func (s *System) apply(head *components.Head) {
	h, n := float32(s.clock.Step), int32(head.Hair.PerStrand)
	s.totals = slices.Grow(s.totals[:0], len(head.Poses))[:len(head.Poses)]
	totals := s.totals
	clear(totals)
	for _, pairs := range s.search.batches {
		for i := range pairs {
			p := &pairs[i]
			totals[p.a].damping += p.damping
			totals[p.b].damping += p.damping
		}
	}
	for row := range totals {
		bearable := explicitDamping * head.Motions[row].Mass / (2 * h)
		totals[row].damping = bearable / max(totals[row].damping, bearable)
	}
	for _, pairs := range s.search.batches {
		for i := range pairs {
			p := &pairs[i]
			a, b := p.a%n == 0, p.b%n == 0
			slip := velocity(head, p.a, a, p.alongA).Sub(velocity(head, p.b, b, p.alongB))
			force := vec64.FromVec3(&p.force).AddMul(slip, -float64(p.damping*min(totals[p.a].damping, totals[p.b].damping)))
			s.share(head, p.a, a, p.alongA, force, p.stiffness)
			s.share(head, p.b, b, p.alongB, force.Mul(-1), p.stiffness)
		}
	}
	for row := range totals {
		motion, load := &head.Motions[row], &head.Loads[row]
		if excess := 2*totals[row].stiffness - explicitStiffness*motion.Mass/(h*h); excess > 0 {
			load.Stiffness += excess
			load.Force = load.Force.Add(motion.Velocity.Mul(excess * h * carry))
		}
	}
}

// velocity returns that of a point along a segment. The first of a strand moves as its end does.
func velocity(head *components.Head, row int32, first bool, along float32) vec64.Vec {
	end := vec64.FromVec3(&head.Motions[row].Velocity)
	if first {
		return end
	}
	return end.AddMul(vec64.FromVec3(&head.Motions[row-1].Velocity).Sub(end), float64(1-along))
}

// share divides a force and its stiffness between the two ends of a segment. The root bears its own part.
func (s *System) share(head *components.Head, row int32, first bool, along float32, force vec64.Vec, stiffness float32) {
	x, y, z := float32(force.X), float32(force.Y), float32(force.Z)
	f := &head.Loads[row].Force
	f[0], f[1], f[2] = f[0]+x*along, f[1]+y*along, f[2]+z*along
	s.totals[row].stiffness += stiffness * along
	if !first {
		f, along = &head.Loads[row-1].Force, 1-along
		f[0], f[1], f[2] = f[0]+x*along, f[1]+y*along, f[2]+z*along
		s.totals[row-1].stiffness += stiffness * along
	}
}
