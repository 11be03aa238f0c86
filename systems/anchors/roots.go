package anchors

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/internal/scene/track"
)

// Roots is the system that writes each [components.Root]. It also turns the hair with a head that has teleported,
// and hands strands over when [components.Hair.Idle] changes.
type Roots struct {
	base
	rigid    rigid
	rigidJob func(worker, job int)
}

// rigid is the roots of a head of hair that only turn with the head.
type rigid struct {
	root    components.Root
	head    vec.Mat4
	strands []components.Strand
	roots   []components.Root
}

const rootsPerJob = 256

// Initialize implements [engine.System].
func (s *Roots) Initialize(w *engine.World) error {
	s.rigidJob = s.rigid.place
	return s.base.Initialize(w)
}

// Access implements [engine.Declarer].
func (*Roots) Access() engine.Access {
	return engine.Access{
		Reads:  []engine.Type{engine.TypeOf[components.Anchor]()},
		Writes: []engine.Type{engine.TypeOf[components.Root]()},
	}
}

// Update implements [engine.System].
func (s *Roots) Update(*engine.World) {
	m := s.maps
	for _, c := range m.EachCharacter {
		for _, e := range c.Hair {
			if hair := m.Hairs.Get(e); hair == nil || hair.Asleep {
				continue
			}
			if h, ok := m.Head(e); ok {
				s.place(&h)
			}
		}
	}
}

func (s *Roots) place(h *state.Head) {
	a, memory := h.Anchor, h.Memory
	s.maps.SetIdle(h, h.Hair.Idle)
	if memory.Head != a.HeadBefore {
		turn(h, a.HeadBefore.Mul(memory.Head.Conjugate()).Normalize())
	}
	h.Hair.Fresh = !memory.Moving
	memory.Head, memory.HeadBefore, memory.Moving = a.Head, a.HeadBefore, true
	if h.Worn.Skin.Bound() {
		s.deform(h)
		return
	}
	n := h.Simulated()
	s.rigid = rigid{components.Root{Rotation: a.Head, Turn: turnBetween(a.HeadBefore, a.Head)}, a.Head.Mat4(), h.Strands, h.Roots[:n]}
	s.maps.World.Workers().Run((n+rootsPerJob-1)/rootsPerJob, s.rigidJob)
	s.rigid = rigid{}
}

func (r *rigid) place(_, job int) {
	root := r.root
	for i := job * rootsPerJob; i < min((job+1)*rootsPerJob, len(r.roots)); i++ {
		root.Position = r.head.Point(r.strands[i].Origin)
		r.roots[i] = root
	}
}

func turnBetween(from, to vec.Quat) vec.Quat {
	if from == to {
		return vec.QuatIdent()
	}
	return to.Mul(from.Conjugate()).Normalize()
}

// deform moves the roots of a bound scalp towards where the game has them.
func (s *Roots) deform(h *state.Head) {
	a, t := h.Anchor, &h.Character.Track
	motions, bindings := s.maps.RootMotions.Attach(h.Hair.Strands), s.maps.Bindings.Attach(h.Hair.Strands)
	matrices, play := s.maps.Matrices(h), rounding(a)
	share := t.Span / (t.Span + max(t.Newest()-t.Time, 0))
	for i := range h.Strands {
		motion := &motions[i]
		if i >= h.Simulated() { // it is put on the scalp when it is drawn
			motion.Before = motion.Now
			continue
		}
		target := skin.Locate(&h.Worn.Skin, matrices, &bindings[i], h.Strands[i].Origin)
		at := track.Pose{Position: track.PointOf(motion.Now.Position), Rotation: motion.Now.Rotation}
		at = at.Towards(track.Pose{Position: deadBand(at.Position, track.PointOf(target.Position), play), Rotation: target.Rotation}, share)
		motion.Before, motion.Now = motion.Now, skin.Root{Position: at.Position.Vec3(), Rotation: at.Rotation}

		rotation := a.Head.Mul(motion.Now.Rotation)
		h.Roots[i] = components.Root{
			Position: a.Head.Rotate(motion.Now.Position), Rotation: rotation,
			Turn: turnBetween(a.HeadBefore.Mul(motion.Before.Rotation), rotation),
		}
	}
}

// turn rotates the stored state of the simulated strands about the head.
func turn(h *state.Head, by vec.Quat) {
	m := by.Mat4()
	for i := range h.Simulated() * h.Hair.PerStrand {
		pose, frame := &h.Poses[i], &h.Frames[i]
		pose.End, pose.Rotation = m.Point(pose.End), by.Mul(pose.Rotation)
		frame.Bishop, frame.Material, frame.Curvature = by.Mul(frame.Bishop), by.Mul(frame.Material), m.Point(frame.Curvature)
		h.Motions[i].Velocity = m.Point(h.Motions[i].Velocity)
	}
}
