package anchors

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/internal/scene/track"
)

// guest is a character's collider that is in some group, as it moves through the world in this step.
type guest struct {
	collider components.Collider
	travel   state.Travel
}

// gatherGroups gives a [components.Body] of its own to each head of hair that meets or ignores any group.
// Every character has been moved by now.
func (s *Characters) gatherGroups() {
	m, listed := s.maps, false
	for character, c := range m.EachCharacter {
		for _, e := range c.Hair {
			worn, memory := m.Worn.Get(e), m.Memories.Get(e)
			if worn == nil || memory == nil || worn.Meets|worn.Ignores == 0 {
				continue
			}
			if !listed {
				s.listGuests()
				listed = true
			}
			body := m.Bodies.Get(e)
			if body == nil {
				body = m.Bodies.Set(e, components.Body{})
			}
			s.gatherFor(character, c, worn, body)
			memory.SolidsMoved = farthestMove(body.Solids, c.Reach)
		}
	}
	clear(*s.guests)
}

// eachOwn yields a character's colliders with the solids that they are in this step.
func (s *Characters) eachOwn(e engine.Entity, c state.Character, yield func(*components.Collider, *components.Solid)) {
	solids := s.maps.Bodies.Get(e).Solids
	for _, e := range c.Colliders {
		if collider, ok := s.maps.Collider(e); ok && len(solids) > 0 {
			yield(collider.Collider, &solids[0])
			solids = solids[1:]
		}
	}
}

func (s *Characters) listGuests() {
	*s.guests = (*s.guests)[:0]
	for _, e := range s.maps.Roster.Characters {
		c, ok := s.maps.Character(e)
		if !ok {
			continue
		}
		a := s.maps.Anchors.Get(e)
		toWorld := func(local track.Pose, origin track.Point) track.Pose {
			local.Position = local.Position.Mul(float64(a.Scale)).Add(origin)
			return track.Reflect(local, a.Mirrored)
		}
		s.eachOwn(e, c, func(collider *components.Collider, solid *components.Solid) {
			if collider.Groups == 0 {
				return
			}
			travel := state.Travel{
				Now:    toWorld(track.Pose{Position: track.PointOf(solid.Position), Rotation: solid.Rotation}, c.Track.Last.Position),
				Before: toWorld(track.Pose{Position: track.PointOf(solid.PositionBefore), Rotation: solid.RotationBefore}, c.Before.Position),
				Shape:  state.Resize(solid.Shape, a.Scale, a.Mirrored),
			}
			if c.Suspended {
				travel.Before = travel.Now
			}
			*s.guests = append(*s.guests, guest{*collider, travel})
		})
	}
}

// gatherFor lists the solids of one head of hair: its character's first, as in that character's own list.
func (s *Characters) gatherFor(character engine.Entity, c state.Character, worn *components.Worn, body *components.Body) {
	clear(body.Solids)
	body.Solids = body.Solids[:0]
	s.eachOwn(character, c, func(collider *components.Collider, solid *components.Solid) {
		if worn.Touches(collider, character) {
			body.Solids = append(body.Solids, *solid)
		}
	})
	st := step{character: c, anchor: s.maps.Anchors.Get(character)}
	add := func(collider state.Collider) {
		if collider.Character != character && worn.Touches(collider.Collider, character) {
			if solid, near := st.fromWorld(collider); near {
				body.Solids = append(body.Solids, solid)
			}
		}
	}
	for _, e := range s.maps.Roster.Colliders {
		if collider, ok := s.maps.Collider(e); ok {
			add(collider)
		}
	}
	for i := range *s.guests {
		guest := &(*s.guests)[i]
		add(state.Collider{Collider: &guest.collider, Travel: &guest.travel})
	}
}
