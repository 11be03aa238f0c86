package detail

import (
	"math"
	"math/bits"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/detail/kernel"
	"github.com/tousle/tousle/internal/scene/state"
)

// mostLeaders bounds the search for the strands that an idle one follows.
const mostLeaders = 256

// SetIdle makes the last idle strands of h follow the others. A strand starts to follow in the shape that it
// has, and comes back in the shape that it is shown in, so neither is seen.
func (m *Shaper) SetIdle(h *state.Head, idle int) {
	total, n := len(h.Strands), h.Hair.PerStrand
	was, simulated := h.Simulated(), total-max(0, min(idle, total))
	if was == simulated {
		return
	}
	follows := m.follows.Attach(h.Hair.Strands)
	m.trails.Attach(h.Hair.Segments)
	m.points, m.frames = m.shape(h, 0, max(was, simulated), m.points, m.frames)

	m.setTrails(h, simulated, was)
	motions := m.RootMotions.Column(h.Hair.Strands)
	for s := was; s < simulated; s++ {
		root := components.Root{Position: h.Memory.Head.Rotate(m.points[s*(n+1)]), Rotation: h.Memory.Head, Turn: vec.QuatIdent()}
		if len(motions) > 0 {
			root.Rotation = root.Rotation.Mul(motions[s].Now.Rotation)
		}
		h.Roots[s] = root
		seed(h, s, &follows[s], m.points[s*(n+1)+1:], m.frames[s*n:])
	}
	h.Memory.Following = total - simulated
}

// setTrails makes some strands follow their leaders in the shape that the shaper holds.
func (m *Shaper) setTrails(h *state.Head, first, end int) {
	follows, trails, n := m.follows.Attach(h.Hair.Strands), m.trails.Attach(h.Hair.Segments), h.Hair.PerStrand
	for s := first; s < end; s++ {
		if follows[s].Revision != h.Hair.Revision {
			follows[s] = leaders(h, s)
		}
		strand := m.points[s*(n+1):]
		for i := range n {
			offset := strand[i+1].Sub(strand[0])
			for k, row := range follows[s].Rows {
				leader := m.points[max(0, min(int(row), s))*(n+1):]
				offset = offset.Sub(leader[i+1].Sub(leader[0]).Mul(follows[s].Weights[k]))
			}
			trails[s*n+i] = kernel.Trail{Offset: offset, Length: strand[i+1].Sub(strand[i]).Len(), Rotation: m.frames[s*n+i]}
		}
	}
}

// ClearIdle bends the idle strands of h round its solids, which they do not feel, and leaves them so.
// It costs about as much as a step of them would.
func (m *Shaper) ClearIdle(h *state.Head) {
	m.points, m.frames = m.shape(h, 0, len(h.Strands), m.points, m.frames)
	m.keepClear(h)
	m.setTrails(h, h.Simulated(), len(h.Strands))
}

// RefitTrails gives the idle strands of h the lengths of a groom that has changed.
func (m *Shaper) RefitTrails(h *state.Head) {
	trails, n := m.trails.Column(h.Hair.Segments), h.Hair.PerStrand
	for i := h.Simulated() * n; i < len(trails); i++ {
		from := h.Strands[i/n].Origin
		if i%n > 0 {
			from = h.Groomed[i-1].End
		}
		trails[i].Length = h.Groomed[i].End.Sub(from).Len()
	}
}

// seed sets the state of a strand from its ends and frames in head space, moving as the strands that it follows.
func seed(h *state.Head, s int, f *Follow, ends []vec.Vec3, frames []vec.Quat) {
	n, head := h.Hair.PerStrand, h.Memory.Head
	h.Reset(s)
	for i := range n {
		at := s*n + i
		pose := components.Pose{End: head.Rotate(ends[i]), Rotation: head.Mul(frames[i]).Normalize()}
		h.Poses[at], h.Predicted[at].End = pose, pose.End
		h.Frames[at] = components.Frame{Bishop: pose.Rotation, Material: pose.Rotation}
		for k, row := range f.Rows {
			if uint(row) < uint(s) {
				h.Motions[at].Velocity = h.Motions[at].Velocity.Add(h.Motions[int(row)*n+i].Velocity.Mul(f.Weights[k]))
			}
		}
	}
}

// leaders picks the strands most like s among those of the coarser level: the rows below the power of two
// before it. Those may be idle too, and follow yet earlier ones, so the choice holds at every level of detail.
func leaders(h *state.Head, s int) Follow {
	f, n := Follow{Revision: h.Hair.Revision}, h.Hair.PerStrand
	if s == 0 {
		return f
	}
	apart := func(a, b *vec.Vec3) float32 {
		x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
		return x*x + y*y + z*z
	}
	far := float32(math.Inf(1))
	nearest := [3]float32{far, far, far}
	for row := range min(1<<(bits.Len(uint(s))-1), mostLeaders) {
		d := apart(&h.Strands[s].Origin, &h.Strands[row].Origin) + apart(&h.Groomed[s*n+n-1].End, &h.Groomed[row*n+n-1].End)
		for k := 2; k >= 0 && d < nearest[k]; k-- {
			if k < 2 {
				nearest[k+1], f.Rows[k+1] = nearest[k], f.Rows[k]
			}
			nearest[k], f.Rows[k] = d, int32(row)
		}
	}
	var sum float32
	for k, d := range nearest {
		f.Weights[k] = 1 / (d + 1e-8)
		sum += f.Weights[k]
	}
	length := h.Length(s)
	for k, row := range f.Rows {
		// A short strand does not swing as far as a long one beside it.
		if f.Weights[k] *= min(length/h.Length(int(row)), 1) / sum; f.Weights[k]*0 != 0 {
			f.Weights[k] = 0
		}
	}
	return f
}
