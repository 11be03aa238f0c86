package anchors

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/state"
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
func (s *Detail) rest(e engine.Entity, c *state.Character, a *components.Anchor, hair *components.Hair, memory *state.Hair) {
	bed := &memory.Bed
	slept := memory.Calm >= calmTime
	if !s.maps.Detail.Sleep {
		if slept {
			hair.Asleep = false
		}
		memory.Calm, bed.Taken = 0, false
		return
	}
	if hair.Asleep && !slept { // a mod's doing
		return
	}

	now := state.Bed{Taken: true, Fall: a.Fall(), Wind: a.Velocity.Mul(-1), Hair: *hair}
	if body := s.maps.Bodies.Get(hair.Character); body != nil {
		now.Solids = len(body.Solids)
	}
	if s.Wind != nil {
		// A jet can miss the head and still catch the ends.
		ends := c.Head.Point(memory.Center.Add(c.Down.Mul(memory.Radius / 2)))
		now.Wind = now.Wind.Add(a.Reflect(s.Wind(c.Head.Col(3)).Add(s.Wind(ends)).Mul(0.5)))
	}
	bed.Stirred += c.Stirred
	if a.Head != a.HeadBefore {
		bed.Stirred += 2 * a.Head.Mul(a.HeadBefore.Conjugate()).V.Len() * memory.Reach
	}
	disturbed := !bed.Taken || bed.Stirred > stillBody || bed.Hair != now.Hair || bed.Solids != now.Solids ||
		apart(bed.Fall, now.Fall, stillFall) || apart(bed.Wind, now.Wind, stillWind)

	switch {
	case disturbed || !hair.Asleep && !s.calm(e):
		hair.Asleep, now.Hair.Asleep = false, false
		memory.Calm, *bed = 0, now
	case !hair.Asleep:
		if memory.Calm += float32(s.maps.Clock.Step); memory.Calm >= calmTime {
			hair.Asleep, bed.Hair.Asleep = true, true
		}
	}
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
