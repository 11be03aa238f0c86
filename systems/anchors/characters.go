package anchors

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/internal/scene/track"
)

// Limits on what hair is made to feel, however a head is thrown about.
const (
	strongestHeadwind = 150  // m/s
	hardestJolt       = 25.0 // m/s in one step
)

// Characters is the system that writes each character's [components.Anchor] and [components.Body].
type Characters struct {
	base
	guests *[]guest // behind a pointer, as the released type is comparable
}

// Initialize implements [engine.System].
func (s *Characters) Initialize(w *engine.World) error {
	s.guests = new([]guest)
	return s.base.Initialize(w)
}

// Access implements [engine.Declarer].
func (*Characters) Access() engine.Access {
	return engine.Access{Writes: []engine.Type{engine.TypeOf[components.Anchor](), engine.TypeOf[components.Body]()}}
}

// Update implements [engine.System].
func (s *Characters) Update(*engine.World) {
	m := s.maps
	time, span := m.Timeline.StepEnd(m.Clock)
	worldSettled := s.moveWorldColliders(moment{time, span, m.Timeline.Now})
	unchanged := worldSettled && m.Roster.Environment == *m.Environment
	m.Roster.Environment = *m.Environment
	for e, c := range m.EachCharacter {
		if s.measure(c); c.Settled && unchanged && c.WorldColliders == len(m.Roster.Colliders) {
			continue
		}
		anchor, body := m.Anchors.Get(e), m.Bodies.Get(e)
		c.CatchUp()
		s.setGravity(c, anchor)
		c.Before = c.Track.Last
		s.move(c, anchor, time, span)
		step := step{moment{time, span, c.Track.Newest()}, c, anchor}
		still := s.gather(&step, body)
		c.WorldColliders = len(m.Roster.Colliders)
		c.Settled = still && c.Track.Still() && c.Before == c.Track.Last && anchor.Acceleration == vec.Vec3{} && anchor.Jump == vec.Quat{}
	}
	s.gatherGroups()
}

// measure keeps the reach of a character's hair up to date.
func (s *Characters) measure(c state.Character) {
	var reach float32
	for _, e := range c.Hair {
		hair, memory := s.maps.Hairs.Get(e), s.maps.Memories.Get(e)
		if hair == nil || memory == nil {
			continue
		}
		// A snapshot of the first release has no count.
		recounted := memory.Strands != 0 && memory.Strands != s.maps.World.Len(hair.Strands)
		if recounted || memory.Measured != hair.Revision {
			if h, ok := s.maps.Head(e); ok {
				if recounted {
					recount(&h)
				}
				h.Measure()
				s.maps.RefitTrails(&h)
			}
		}
		reach = max(reach, memory.Reach)
	}
	if reach != c.Reach {
		c.Reach, c.Settled = reach, false
	}
}

// recount takes in strands that have come or gone, which a mod may have done through the engine alone.
func recount(h *state.Head) {
	if h.Memory.Measured == h.Hair.Revision {
		h.Hair.Revision++
	}
	if h.Memory.Following > 0 { // the rows of idle strands have moved among the others, with poses that are out of date
		h.Memory.Following = 0
		for s, strand := range h.Strands {
			h.Restart(s, skin.Root{Position: strand.Origin, Rotation: vec.QuatIdent()})
		}
	}
	h.Wake()
}

// setGravity sets the size of a character and the gravity on it.
func (s *Characters) setGravity(c state.Character, a *components.Anchor) {
	environment := s.maps.Environment
	a.Scale, a.Mirrored, a.Size = c.Placement.Scale, c.Placement.Mirrored, 1
	if c.TrueSize && environment.UnitsPerMetre > 0 {
		a.Size = max(1e-3, min(a.Scale/environment.UnitsPerMetre, 1e3))
	}
	a.Gravity = a.Reflect(environment.Gravity).Mul(1 / a.Size)

	// Deriving the rest shape is expensive, so a size that changes gradually is followed in stages.
	const stage = 0.005
	rest := c.Down.Mul(a.Gravity.Len())
	if rest.Sub(a.RestGravity).Len() <= stage*rest.Len() {
		return
	}
	first := a.RestGravity == vec.Vec3{}
	a.RestGravity = rest
	for _, e := range c.Hair {
		// Prepared hair on a new character keeps what has been derived for it.
		if hair, memory := s.maps.Hairs.Get(e), s.maps.Memories.Get(e); hair != nil && (!first || memory == nil || memory.Moving) {
			hair.Revision++
		}
	}
}

// move takes the anchor to the end of the step.
func (s *Characters) move(c state.Character, a *components.Anchor, time, span float64) {
	if a.HeadBefore, a.Jump = c.Track.Last.Rotation, (vec.Quat{}); a.HeadBefore != a.Head {
		a.Jump = turnBetween(a.Head, a.HeadBefore)
	}
	change := c.Track.Step(time, span)
	a.Head, a.Origin = c.Track.Last.Rotation, track.Reflect(c.Track.Last, a.Mirrored).Position

	perUnit := 1 / float64(a.Scale)
	a.Velocity = limit(c.Track.Motion.Velocity.Mul(perUnit*float64(1-c.IgnoreHeadwind)), strongestHeadwind).Vec3()
	a.Acceleration = limit(change.Mul(perUnit*float64(1-c.IgnoreMotion)), hardestJolt).Mul(1 / s.maps.Clock.Step).Vec3()
}

func limit(v track.Point, most float64) track.Point {
	if size := v.Len(); size > most {
		return v.Mul(most / size)
	}
	return v
}

// rounding returns how far the rounding of a game's float32 positions can move something against the head, in metres.
func rounding(a *components.Anchor) float64 {
	return 2 * track.Resolution(max(math.Abs(a.Origin[0]), math.Abs(a.Origin[1]), math.Abs(a.Origin[2]))) / float64(a.Scale)
}

// deadBand returns target, drawn towards at by up to play, so that a target that only trembles moves nothing.
func deadBand(at, target track.Point, play float64) track.Point {
	if way := target.Sub(at); way.Len() > play {
		return target.Sub(limit(way, play))
	}
	return at
}
