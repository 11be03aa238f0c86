package state

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/state/kernel"
)

// Maps reaches the state of a world, with the components that go with it. Each user makes its own.
type Maps struct {
	World       *engine.World
	Clock       *engine.Clock
	Environment *components.Environment
	Timeline    *Timeline
	Roster      *Roster
	Detail      *Detail

	Heads      *components.Heads
	Characters engine.Map[Character]
	Anchors    engine.Map[components.Anchor]
	Bodies     engine.Map[components.Body]
	Colliders  engine.Map[Collider]
	Hairs      engine.Map[components.Hair]
	Memories   engine.Map[Hair]
	Follows    engine.Map[Follow]
	Trails     engine.Map[kernel.Trail]
	Seats      engine.Map[Seat]
	Bindings   engine.Map[Binding]

	form     simd.Form
	carry    kernel.CarryArgs
	follow   kernel.FollowArgs
	matrices []vec.Mat4
	points   []vec.Vec3
	frames   []vec.Quat
}

// NewMaps returns the maps of w.
func NewMaps(w *engine.World) (*Maps, error) {
	form, err := simd.Choose()
	return &Maps{
		form:        form,
		World:       w,
		Clock:       engine.NewResource[engine.Clock](w).Get(),
		Environment: engine.NewResource[components.Environment](w).Get(),
		Timeline:    engine.NewResource[Timeline](w).Get(),
		Roster:      engine.NewResource[Roster](w).Get(),
		Detail:      engine.NewResource[Detail](w).Get(),
		Heads:       components.NewHeads(w),
		Characters:  engine.NewMap[Character](w), Anchors: engine.NewMap[components.Anchor](w),
		Bodies: engine.NewMap[components.Body](w), Colliders: engine.NewMap[Collider](w),
		Hairs: engine.NewMap[components.Hair](w), Memories: engine.NewMap[Hair](w),
		Follows: engine.NewMap[Follow](w), Trails: engine.NewMap[kernel.Trail](w),
		Seats: engine.NewMap[Seat](w), Bindings: engine.NewMap[Binding](w),
	}, err
}

// Head is a whole head of hair with what is remembered of it and of its character.
type Head struct {
	components.Head
	Memory    *Hair
	Character *Character
}

// Head returns the head of hair e, and whether it is one.
func (m *Maps) Head(e engine.Entity) (Head, bool) {
	whole, ok := m.Heads.Whole(e)
	if !ok {
		return Head{}, false
	}
	h := Head{whole, m.Memories.Get(e), m.Characters.Get(whole.Hair.Character)}
	return h, h.Memory != nil && h.Character != nil
}

// Simulated returns the number of strands whose poses are current. The rest are trailing.
func (h *Head) Simulated() int {
	return len(h.Strands) - max(0, min(h.Memory.Trailing, len(h.Strands)))
}

// Length returns the groomed length of a strand in metres.
func (h *Head) Length(strand int) (length float32) {
	n, at := h.Hair.PerStrand, h.Strands[strand].Origin
	for _, g := range h.Groomed[strand*n : (strand+1)*n] {
		length, at = length+g.End.Sub(at).Len(), g.End
	}
	return length
}

// Measure brings the reach and the bounding ball of a head of hair up to date.
func (h *Head) Measure() {
	m := h.Memory
	m.Measured, m.Reach, m.Center, m.Radius = h.Hair.Revision, 0, vec.Vec3{}, 0
	if len(h.Strands) == 0 {
		return
	}
	lo, hi := h.Strands[0].Origin, h.Strands[0].Origin
	for i, s := range h.Strands {
		tip := h.Groomed[(i+1)*h.Hair.PerStrand-1].End
		if reach := s.Origin.Len() + h.Length(i); reach*0 == 0 {
			m.Reach, lo, hi = max(m.Reach, reach), lo.Min(s.Origin).Min(tip), hi.Max(s.Origin).Max(tip)
		}
	}
	m.Center, m.Radius = lo.Lerp(hi, 0.5), hi.Sub(lo).Len()/2
}

// Wake makes a head of hair run in the next step.
func (h *Head) Wake() {
	h.Hair.Asleep, h.Character.Settled = false, false
	h.Memory.Calm, h.Memory.Bed, h.Memory.Frozen = 0, Bed{}, false
}

// Matrices returns those of the hair's [Skin]. They are good until the next call.
func (m *Maps) Matrices(h *Head) []vec.Mat4 {
	m.matrices = h.Memory.Skin.AppendMatrices(m.matrices[:0], h.Character)
	return m.matrices
}
