package detail

import (
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/scene/detail/kernel"
	"github.com/tousle/tousle/internal/scene/skin"
	"github.com/tousle/tousle/internal/scene/state"
)

// Shown returns a head of hair in head space as it is to be shown now: the root and the ends of each strand, and
// the material frame of each segment. It reuses the memory of its arguments.
func (m *Shaper) Shown(h *state.Head, points []vec.Vec3, frames []vec.Quat) ([]vec.Vec3, []vec.Quat) {
	lead := m.Timeline.Lead
	if h.Hair.Asleep || !h.Memory.Moving {
		lead = 0
	}
	points, frames = m.shape(h, lead, len(h.Strands), points, frames)

	if bindings := m.Bindings.Column(h.Hair.Strands); h.Worn.Skin.Bound() && len(bindings) > 0 {
		matrices, n := m.Matrices(h), h.Hair.PerStrand
		for s := range h.Strands {
			strand := points[s*(n+1) : (s+1)*(n+1)]
			shift := skin.Locate(&h.Worn.Skin, matrices, &bindings[s], h.Strands[s].Origin).Position.Sub(strand[0])
			x, y, z := shift[0], shift[1], shift[2]
			for i := range strand {
				p := &strand[i]
				p[0], p[1], p[2] = p[0]+x, p[1]+y, p[2]+z
			}
		}
	}
	return points, frames
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// shape returns the first strands of h in head space, some part of a step from the last.
func (m *Shaper) shape(h *state.Head, lead float32, strands int, points []vec.Vec3, frames []vec.Quat) ([]vec.Vec3, []vec.Quat) {
	n := h.Hair.PerStrand
	out := kernel.Shape{PerStrand: n, Points: resize(points, strands*(n+1)), Frames: resize(frames, strands*n)}
	motions, follows, trails := m.RootMotions.Column(h.Hair.Strands), m.follows.Column(h.Hair.Strands), m.trails.Column(h.Hair.Segments)
	for s := range strands {
		if out.Points[s*(n+1)] = h.Strands[s].Origin; len(motions) > 0 {
			out.Points[s*(n+1)] = motions[s].Before.Position.Lerp(motions[s].Now.Position, 1+lead)
		}
	}
	simulated := min(h.Simulated(), strands)
	if len(follows) == 0 || len(trails) == 0 {
		simulated = strands
	}

	m.carry = kernel.CarryArgs{
		Shape: out, Roots: h.Roots, Poses: h.Poses, Motions: h.Motions, Contacts: h.Contacts, Frames: h.Frames,
		ToHead: h.Memory.Head.Conjugate(), Step: float32(m.Clock.Step), Lead: lead,
	}
	if lead > 0 {
		m.carry.Ahead = 1
	}
	// The end before the step is End − h·Velocity, under the head's rotation of then.
	now, before := m.carry.ToHead.Mat4(), h.Memory.HeadBefore.Conjugate().Mat4()
	for i := range m.carry.OfEnd {
		at := i%3*4 + i/3
		m.carry.OfEnd[i], m.carry.OfVelocity[i] = now[at]+lead*(now[at]-before[at]), lead*m.carry.Step*before[at]
	}
	for first := 0; first < simulated; first += simd.Lanes {
		count := min(simd.Lanes, simulated-first)
		selectStrands(&m.carry.Shape, first, count)
		kernel.Carry(m.form, &m.carry, count)
		replaceBroken(h, &m.carry.Shape, first, count)
	}

	m.follow.Shape, m.follow.Trails = out, trails
	for first, count := simulated, 0; first < strands; first += count {
		// No strand of a batch may follow another in it.
		if count = min(simd.Lanes-first%simd.Lanes, strands-first); first < simd.Lanes {
			count = 1
		}
		selectStrands(&m.follow.Shape, first, count)
		for lane := range simd.Lanes {
			f := &follows[first+min(lane, count-1)]
			for k, row := range f.Rows {
				m.follow.Leaders[k][lane], m.follow.Weights[k][lane] = max(0, min(row, int32(first-1)))*int32(n+1), f.Weights[k]
			}
		}
		kernel.Follow(m.form, &m.follow, count)
		replaceBroken(h, &m.follow.Shape, first, count)
	}
	m.carry, m.follow = kernel.CarryArgs{}, kernel.FollowArgs{}
	return out.Points, out.Frames
}

func selectStrands(s *kernel.Shape, first, count int) {
	s.Strand.Spread(first, 1, count)
	s.First.Spread(first*s.PerStrand, s.PerStrand, count)
	s.FirstPoint.Spread(first*(s.PerStrand+1), s.PerStrand+1, count)
	s.Sound = 0
}

// replaceBroken shows the groom in place of a strand that has been given NaN, until the next step resets it.
func replaceBroken(h *state.Head, out *kernel.Shape, first, count int) {
	n := h.Hair.PerStrand
	for s := first; s < first+count; s++ {
		if out.Sound>>(s-first)&1 == 1 {
			continue
		}
		out.Points[s*(n+1)] = h.Strands[s].Origin
		for i, g := range h.Groomed[s*n : (s+1)*n] {
			out.Points[s*(n+1)+i+1], out.Frames[s*n+i] = g.End, g.Rotation
		}
	}
}
