package anchors

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/state"
)

// Hair falls asleep when nothing of it has moved faster than calmSpeed for calmTime, in surroundings that stayed
// within the other limits. Leaving those wakes it.
const (
	calmSpeed = 3e-4 // m/s
	calmTime  = 0.75 // s, longer than a long strand lingers at the end of a swing
	stillFall = 0.02 // m/s²
	stillWind = 0.02 // m/s
	stillBody = 2e-4 // m
)

// rest puts a head of hair to sleep or wakes it.
func (s *Detail) rest(e engine.Entity, c state.Character, a *components.Anchor, hair *components.Hair, memory *state.Memory) {
	around := &memory.RestsIn
	slept := memory.Calm >= calmTime
	if !s.maps.Detail.Sleep {
		if slept {
			hair.Asleep = false
		}
		memory.Calm, around.Steady = 0, false
		return
	}
	if hair.Asleep && !slept { // a mod's doing
		return
	}

	body, moved := s.maps.Bodies.Get(e), memory.SolidsMoved
	if body == nil {
		body, moved = s.maps.Bodies.Get(hair.Character), c.SolidsMoved
	}
	around.SolidsMoved += moved
	if a.Head != a.HeadBefore {
		around.SolidsMoved += 2 * a.Head.Mul(a.HeadBefore.Conjugate()).V.Len() * memory.Reach
	}
	var now state.Surroundings
	disturbed := around.SolidsMoved > stillBody
	if !disturbed {
		now = s.surroundings(c, a, hair, memory)
		now.Solids = len(body.Solids)
		disturbed = !around.Steady || !now.Steady || around.Hair != now.Hair || around.Solids != now.Solids ||
			apart(around.Fall, now.Fall, stillFall) || apart(around.Wind, now.Wind, stillWind) || apart(around.Jets, now.Jets, stillBody)
	}

	memory.Revealed = memory.Revealed && !disturbed
	switch {
	case disturbed || !hair.Asleep && !s.calm(e):
		hair.Asleep, now.Hair.Asleep = false, false
		memory.Calm, *around = 0, now
	case !hair.Asleep:
		if calm := memory.Calm + float32(s.maps.Clock.Step); calm < calmTime || s.readyToSleep(e, memory) {
			memory.Calm, hair.Asleep, around.Hair.Asleep = calm, calm >= calmTime, calm >= calmTime
		}
	}
}

// readyToSleep takes a head of hair's idle strands out of the body, so that they do not sleep there. It reports false
// if another head has had that done in this step, since a crowd may come to rest all at once.
func (s *Detail) readyToSleep(e engine.Entity, memory *state.Memory) bool {
	if memory.Following == 0 {
		return true
	}
	if s.cleared {
		return false
	}
	if h, ok := s.maps.Head(e); ok {
		s.maps.ClearIdle(&h)
	}
	s.cleared = true
	return true
}

// surroundings returns what a head of hair is in, in head space. It is not Steady if that is never at rest.
func (s *Detail) surroundings(c state.Character, a *components.Anchor, hair *components.Hair, memory *state.Memory) state.Surroundings {
	around, origin := state.Surroundings{Steady: true, Hair: *hair}, c.Head.Col(3)
	for _, wind := range s.blowing {
		switch wind.Kind {
		case components.FieldWind:
			for _, at := range [...]vec.Vec3{origin, c.Head.Point(memory.Center.Add(c.Down.Mul(memory.Radius / 2)))} {
				around.Wind = around.Wind.Add(wind.Field.Velocity(at, s.maps.Clock.Now()))
			}
			continue
		case components.ConeWind, components.VortexWind:
			if !reaches(wind, origin, memory.Reach*a.Scale, s.maps.Environment.UnitsPerMetre) {
				continue
			}
			shape := vec.Vec3{wind.Radius / a.Scale, wind.Range / a.Scale, wind.Spread}
			around.Jets = around.Jets.Add(wind.Position.Sub(origin).Mul(1 / a.Scale)).Add(shape)
		}
		around.Wind, around.Steady = around.Wind.Add(wind.Velocity), around.Steady && wind.Turbulence == 0
	}
	toHead := a.Head.Conjugate()
	around.Fall, around.Wind = toHead.Rotate(a.Fall()), toHead.Rotate(a.Reflect(around.Wind).Sub(a.Velocity))
	return around
}

// reaches reports whether a cone or a vortex may blow on a ball in the world.
func reaches(wind *components.Wind, center vec.Vec3, radius, metre float32) bool {
	to := center.Sub(wind.Position)
	if wind.Range > 0 && to.Len() > wind.Range+radius {
		return false
	}
	if wind.Kind == components.VortexWind {
		return true
	}
	// Twice the width takes in the soft edge of the jet.
	axis, mouth := wind.Velocity.Normalize(), max(wind.Radius, 0.1*metre)
	along := to.Dot(axis) + radius
	width := 2 * (mouth + max(along, 0)*float32(math.Tan(float64(min(wind.Spread, 1.5)))))
	return along > -2*mouth && to.Cross(axis).Len() < width+radius
}

func apart(a, b vec.Vec3, distance float32) bool {
	d := a.Sub(b)
	return d.Dot(d) > distance*distance
}

func (s *Detail) calm(e engine.Entity) bool {
	h, ok := s.maps.Head(e)
	if !ok {
		return false
	}
	for i := range h.Motions[:h.Simulated()*h.Hair.PerStrand] {
		if v := &h.Motions[i].Velocity; !(v[0]*v[0]+v[1]*v[1]+v[2]*v[2] < calmSpeed*calmSpeed) {
			return false
		}
	}
	return true
}
