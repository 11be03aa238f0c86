package locks

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// Shared is the component of a head of hair whose ribbons were made ahead of time. Any number of heads, in any
// worlds, may have the same.
type Shared struct{ bindings []*binding }

// NewShared binds and shapes all the ribbons of a head of hair, for each detail.
func NewShared(in *view.Head, details []Detail) Shared {
	var shared Shared
	var s scratch
	look := settle(in.Look, in.Hair.Wetness)
	for i := range details {
		b, stamp := new(binding), newStamp(in, &look, &details[i])
		b.bind(in, &stamp, &s)
		b.shape.reserve(len(b.batches))
		for batch := range b.batches {
			b.shape.fill(b, batch, &s)
		}
		b.shape.batches.done, b.shape.guides = len(b.batches), nil
		b.scalp.fill(b, b.roots, 1)
		b.fibres()
		shared.bindings = append(shared.bindings, b)
	}
	return shared
}

// edition tells one state of a head's guides from another.
type edition struct{ revision, sum uint32 }

func editionOf(head *components.Head) edition {
	e := edition{revision: head.Hair.Revision}
	// After a rollback, one revision can stand for two different haircuts.
	for i := range head.Strands {
		e.sum = 31*e.sum + math.Float32bits(head.Strands[i].Extent) + uint32(head.Strands[i].Guide)
	}
	return e
}

// update follows any change to the head's guides or look, at the least cost: it keeps its binding if that fits,
// or takes a shared one that does, or else makes its own.
func (h *Head) update(shared *Shared, s *scratch) {
	look := settle(h.in.Look, h.in.Hair.Wetness)
	stamp, edition := newStamp(&h.in, &look, &h.scene.Detail), editionOf(&h.in.Head)
	was := h.palette.look
	was.Glow, was.Transparency, was.Roughness = look.Glow, look.Transparency, look.Roughness
	if h.palette.set(&look); was != look {
		h.painted = progress{}
	}
	if h.binding != nil && h.stamp == stamp && h.edition == edition {
		return
	}
	h.edition, h.stations = edition, h.stations[:0]
	fits := func(b *binding) bool { return b != nil && b.stamp == stamp && h.cut.measure(&h.in.Head, b, false) }
	if fits(h.binding) {
		return
	}
	h.painted, h.moved.side = progress{}, 0
	if i := slices.IndexFunc(shared.bindings, fits); i >= 0 {
		h.binding = shared.bindings[i]
		return
	}
	h.binding = &h.own
	h.bind(&h.in, &stamp, s)
	h.cut.measure(&h.in.Head, h.binding, true)
}
