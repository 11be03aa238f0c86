package anchors

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/internal/scene/track"
)

// Drawn is the system that writes each [components.Drawn].
type Drawn struct {
	base
	drawn  engine.Map[components.Drawn]
	stamps engine.Map[stamp]
}

// stamp says what a head of hair's drawn shape was made from. It need not be made again while that is the same.
// The zero stamp matches nothing.
type stamp struct {
	hair        components.Hair
	first, last components.Pose // tell one sleep from another, across a rollback too
	every, turn uint64          // of hair so small on the screen that its shape is taken only every few steps
}

// Initialize implements [engine.System].
func (s *Drawn) Initialize(w *engine.World) error {
	s.drawn, s.stamps = engine.NewMap[components.Drawn](w).Unsaved(), engine.NewMap[stamp](w).Unsaved()
	return s.base.Initialize(w)
}

// Access implements [engine.Declarer].
func (*Drawn) Access() engine.Access {
	return engine.Access{Writes: []engine.Type{engine.TypeOf[components.Drawn]()}}
}

// Update implements [engine.System].
func (s *Drawn) Update(*engine.World) {
	m := s.maps
	for i, character := range m.Roster.Characters {
		c, ok := m.Character(character)
		if !ok {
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
			pixels, seen := screenSize(m.Detail, c, h.Memory)
			if d.Transform, d.Detail = c.Head, min(pixels/fullyDrawn, 1); !seen {
				pixels = 0
			}
			if !s.unchanged(&h, pixels, i) || len(d.Frames) != len(h.Poses) {
				d.Points, d.Frames = m.Shown(&h, d.Points, d.Frames)
			}
			d.Solids = s.appendSolids(d.Solids[:0], &h)
		}
	}
}

// unchanged reports whether the shape that a head of hair was last drawn in will still do. Characters take turns
// by their numbers, so that each frame has its share of the work.
func (s *Drawn) unchanged(h *state.Head, pixels float32, number int) bool {
	var now stamp
	switch segments := h.Simulated() * h.Hair.PerStrand; {
	case segments == 0 || h.Worn.Skin.Bound(): // its roots move in head space
	case h.Hair.Asleep:
		now = stamp{hair: *h.Hair, first: h.Poses[h.Hair.PerStrand-1], last: h.Poses[segments-1]}
	case pixels <= smoothlyDrawn/2:
		every := uint64(min(smoothlyDrawn/max(pixels, 1), rarest)/60/float32(s.maps.Clock.Step) + 0.01)
		if every > 1 {
			now = stamp{hair: *h.Hair, every: every, turn: (s.maps.Clock.Tick + uint64(number)) / every}
		}
	}
	if was := s.stamps.Get(h.Entity); was != nil && *was == now {
		return now != stamp{}
	}
	s.stamps.Set(h.Entity, now)
	return false
}

// appendSolids appends the character's own colliders as the game last set them, then the world's that are near,
// all in head space.
func (s *Drawn) appendSolids(to []components.Solid, h *state.Head) []components.Solid {
	c := h.Character
	for _, e := range c.Colliders {
		switch collider, ok := s.maps.Collider(e); {
		case !ok || !h.Worn.Touches(collider.Collider, h.Hair.Character):
		case collider.Mount == components.OnHead:
			to = append(to, collider.Solid)
		default:
			pose, shape := collider.Place(track.Relative(c.Head, collider.Matrix(c.Character)))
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
