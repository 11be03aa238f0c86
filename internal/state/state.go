// Package state holds what a game has told a world, as components and resources. The root package writes it and
// package anchors reads it.
//
// Snapshots store these types and their fields by name: add to them freely, but do not rename them.
package state

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/track"
)

// Timeline is the resource that relates steps to the game's time.
type Timeline struct {
	Now      float64 // s of the game's time, at the end of the last update
	Tick     uint64  // the clock's, once the steps of that update have run
	Dilation float64 // seconds of the game's time per simulated second: above 1 when the steps cannot keep up

	Lag  float32 // steps by which hair is shown late, from 0 to 1
	Lead float32 // steps from the last one to the moment that is shown, from -1 to 1
}

// StepEnd returns the game's time at the end of the running step, and how much of it the step covers.
func (t *Timeline) StepEnd(clock *engine.Clock) (time, span float64) {
	dilation := max(t.Dilation, 1)
	left := max(float64(t.Tick)-float64(clock.Tick+1), 0)
	return t.Now - (left*clock.Step+clock.Pending)*dilation, clock.Step * dilation
}

// Roster is the resource that lists what belongs to no character, in the order that it was added.
type Roster struct {
	Characters []engine.Entity
	Colliders  []engine.Entity
	Winds      []engine.Entity
	Breeze     engine.Entity // the source of the even wind

	Weighed components.Environment // that the characters' anchors were last set for
}

// Detail is the resource that says how much work hair is worth.
type Detail struct {
	Sleep  bool    // hair may fall asleep
	Thrift float32 // 0 to 1, the share of detail given up to keep within the time budget
	Viewer Viewer
}

// Viewer is the point of view that levels of detail are chosen for. The zero Viewer asks for full detail.
type Viewer struct {
	Position, Forward vec.Vec3
	Pixels            float32 // across one world unit; with perspective, at a depth of one unit
	Corner            float32 // pixels from the centre of the screen to its corner
	Perspective       bool
}

// Size returns the diameter in pixels of a ball in the world, and whether it is on the screen or close to it.
func (v *Viewer) Size(center vec.Vec3, radius float32) (pixels float32, seen bool) {
	to := center.Sub(v.Position)
	depth := to.Dot(v.Forward)
	aside, half, scale := to.Sub(v.Forward.Mul(depth)).Len(), v.Corner/v.Pixels, v.Pixels
	if v.Perspective {
		half, scale = half*(depth+2*radius), scale/max(to.Len(), radius)
	}
	return 2 * radius * scale, aside-2*radius < 1.2*half
}

// Character is a character as the game has set it.
type Character struct {
	Head       vec.Mat4    // as last set
	Sampled    vec.Mat4    // as of the last update
	Fine       track.Point // what the rounding of Head has taken from its position, if that is Precise
	Precise    bool
	Placement  Placement
	Placed     bool // the game has set the head
	Teleported bool // since the last update
	Track      track.Track
	Bones      []vec.Mat4

	Hair      []engine.Entity
	Colliders []engine.Entity
	Owned     []engine.Entity // winds and colliders of the world that go when it does
	Teleports int             // that its scene's keys have made

	IgnoreMotion, IgnoreHeadwind float32
	TrueSize                     bool
	Down                         vec.Vec3 // the direction of gravity in head space, as groomed

	Scenery int     // the number of the world's colliders at the last step
	Reach   float32 // m, the farthest that its hair can get from the head's origin
	Settled bool    // nothing of it has moved since the last step, nor did in that step
	Rested  float64 // s by which Track has fallen behind since then
	Stirred float32 // m, how far its colliders moved in the last step, at most
}

// Rouse brings the track of a character that has been settled up to the present.
func (c *Character) Rouse() {
	if c.Rested > 0 {
		c.Track.Skip(c.Rested)
		c.Rested = 0
	}
}

// Observe records the head at the end of an update.
func (c *Character) Observe(now, elapsed float64) {
	position := track.PointOf(c.Head.Col(3)).Add(c.Fine)
	changed, teleport := c.Head != c.Sampled || position != c.Placement.Position, c.Teleported
	if changed {
		placement := Decompose(c.Head)
		placement.Position = position
		teleport = teleport || placement.Mirrored != c.Placement.Mirrored
		c.Sampled, c.Placement, c.Settled = c.Head, placement, false
	}
	c.Teleported = false
	if c.Settled {
		c.Rested += elapsed
		return
	}
	c.Rouse()
	c.Track.Observe(track.Frame{
		Pose: c.Placement.Local(), Now: now, Elapsed: elapsed,
		Metre: float64(c.Placement.Scale), Changed: changed, Teleport: teleport, Precise: c.Precise,
	})
}
