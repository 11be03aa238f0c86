package anchors

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/state"
)

// Drawn is the system that writes each [components.Drawn].
type Drawn struct {
	base
	drawn engine.Map[components.Drawn]
	naps  engine.Map[nap]
}

// nap tells one sleep of a head of hair from another, across a rollback too.
type nap struct {
	hair        components.Hair
	first, last components.Pose
}

// Initialize implements [engine.System].
func (s *Drawn) Initialize(w *engine.World) error {
	s.drawn, s.naps = engine.NewMap[components.Drawn](w).Unsaved(), engine.NewMap[nap](w).Unsaved()
	return s.base.Initialize(w)
}

// Access implements [engine.Declarer].
func (*Drawn) Access() engine.Access {
	return engine.Access{Writes: []engine.Type{engine.TypeOf[components.Drawn]()}}
}

// Update implements [engine.System].
func (s *Drawn) Update(*engine.World) {
	m := s.maps
	for _, character := range m.Roster.Characters {
		c := m.Characters.Get(character)
		if c == nil {
			continue
		}
		for _, e := range c.Hair {
			h, ok := m.Head(e)
			if !ok {
				continue
			}
			d := s.drawn.Get(e)
			if d == nil {
				d = s.drawn.Set(e, components.Drawn{})
			}
			d.Transform, d.Detail = c.Head, drawnDetail(m.Detail, &h)
			if !s.unchanged(&h) || len(d.Frames) != len(h.Poses) {
				d.Points, d.Frames = m.Shown(&h, d.Points, d.Frames)
			}
			d.Solids = s.appendSolids(d.Solids[:0], &h)
		}
	}
}

// unchanged reports whether a head of hair has slept, as it does now, since it was last drawn.
func (s *Drawn) unchanged(h *state.Head) bool {
	var now nap
	if segments := h.Simulated() * h.Hair.PerStrand; h.Hair.Asleep && segments > 0 && !h.Memory.Skin.Bound() {
		now = nap{*h.Hair, h.Poses[h.Hair.PerStrand-1], h.Poses[segments-1]}
	}
	if was := s.naps.Get(h.Entity); was != nil && *was == now {
		return now.hair.Asleep
	}
	s.naps.Set(h.Entity, now)
	return false
}

// appendSolids appends the character's own colliders as the game last set them, then the world's that are near,
// all in head space.
func (s *Drawn) appendSolids(to []components.Solid, h *state.Head) []components.Solid {
	c := h.Character
	for _, e := range c.Colliders {
		collider := s.maps.Colliders.Get(e)
		switch {
		case collider == nil:
		case collider.Mount == state.OnHead:
			to = append(to, collider.Solid)
		default:
			pose, shape := collider.Place(state.Relative(c.Head, collider.Mounting(c)))
			to = append(to, solidOf(shape, pose, pose, collider.Solid.Friction))
		}
	}
	toHead := h.Anchor.Head.Conjugate()
	for _, solid := range h.Body.Solids[min(len(to), len(h.Body.Solids)):] {
		solid.Position, solid.Rotation = toHead.Rotate(solid.Position), toHead.Mul(solid.Rotation)
		solid.PositionBefore, solid.RotationBefore = solid.Position, solid.Rotation
		to = append(to, solid)
	}
	return to
}
