package state

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/track"
)

// Tracking is what a world has worked out of a character's motion.
type Tracking struct {
	Sampled    vec.Mat4    // the head as of the last update
	Fine       track.Point // what the rounding of the head's matrix has taken from its position, if that is Precise
	Precise    bool
	Placement  track.Placement
	HeadSize   float32 // of a dressed model's head over the standard one, which its matrix scales by too; 0 means 1
	Placed     bool    // the game has set the head
	Teleported bool    // since the last update
	HairReset  bool    // since the last update
	Suspended  bool    // it sits out the steps that settle another character
	Track      track.Track
	Before     track.Pose // of the head at the start of the last step, as [track.Track.Last]

	Owned          []engine.Entity // winds and colliders of the world that go when it does
	SceneTeleports int             `stored:"Teleports"` // that its scene's keys have made

	WorldColliders int     `stored:"Scenery"` // their number at the last step
	Reach          float32 // m, the farthest that its hair can get from the head's origin
	Settled        bool    // nothing of it has moved since the last step, nor did in that step
	Behind         float64 `stored:"Rested"`  // s by which Track has fallen behind since then
	SolidsMoved    float32 `stored:"Stirred"` // m, in the last step, at most
}

// Character is a character as the game has set it, with its tracking.
type Character struct {
	*components.Character
	*Tracking
}

// Teleport marks the head's next move as one that the hair does not feel.
func (c Character) Teleport() { c.Teleported, c.Jumps = true, c.Jumps+1 }

// CatchUp brings the track of a character that has been settled up to the present.
func (c Character) CatchUp() {
	if c.Behind > 0 {
		c.Track.Skip(c.Behind)
		c.Behind = 0
	}
}

// sample takes in the head as the game has set it, and reports whether it has changed and whether it has teleported.
func (c Character) sample() (changed, teleport bool) {
	position := track.PointOf(c.Head.Col(3)).Add(c.Fine)
	changed, teleport = c.Head != c.Sampled || position != c.Placement.Position, c.Teleported
	if changed {
		placement := track.Decompose(c.Head)
		placement.Position = position
		teleport = teleport || placement.Mirrored != c.Placement.Mirrored
		c.Sampled, c.Placement, c.Settled = c.Head, placement, false
	}
	c.Teleported = false
	return changed, teleport
}

// Halt puts a character at rest as the game has set it, colliders and all. A speed that it has in the next update
// is not felt as a jolt.
func (m *Maps) Halt(c Character) {
	c.sample()
	c.Settled, c.Behind = false, 0
	c.Track.Start(m.Timeline.Now, m.Clock.Step, c.Placement.Local())
	c.Track.Metre, c.Track.Precise, c.Track.Jumped = float64(c.Placement.Scale), c.Precise, true
	for _, e := range c.Colliders {
		if travel := m.Travels.Get(e); travel != nil {
			travel.Stepped = false
		}
	}
}

// Observe records a head at the end of an update.
func (m *Maps) Observe(c Character, elapsed float64) {
	changed, teleport := c.sample()
	reset := c.HairReset
	if c.HairReset = false; c.Settled {
		c.Behind += elapsed
		return
	}
	c.CatchUp()
	c.Track.Observe(track.Frame{
		Pose: c.Placement.Local(), Now: m.Timeline.Now, Elapsed: elapsed,
		Metre: float64(c.Placement.Scale), Changed: changed, Teleport: teleport, Precise: c.Precise,
	})
	if reset && (teleport || changed && c.Track.Jumped) { // a respawn
		m.Halt(c)
	}
}
