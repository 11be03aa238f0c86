package state

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
)

// Memory is what a world remembers of a head of hair beyond [components.Hair].
type Memory struct {
	// Head is the rotation of the head that the stored poses belong to. It falls behind the anchor's in a
	// teleport and while the hair sleeps, and the poses are then turned to catch up.
	Head, HeadBefore vec.Quat
	Moving           bool // the last step moved it, so that there is a step before to blend with

	Root, Tip components.Material // as the game gave them
	Sources   []int32             // for each [components.Strand.Guide], its strand in the groom
	Reported  int                 // of [components.Hair.Resets]

	Broken bool // its tables disagree, and that has been reported

	Measured uint32 // the revision that the next four are for
	Strands  int
	Reach    float32  // m, the farthest that it can get from the head's origin
	Center   vec.Vec3 // m in head space, of a ball around the groom
	Radius   float32  // m

	Following   int          `stored:"Trailing"` // idle strands that have been set to follow the others
	Managed     bool         // Idle and Coarse are chosen for it
	TooSmall    bool         `stored:"Frozen"` // it is asleep because it is too small to see
	SolidsMoved float32      // m, in the last step, at most, if it has a body of its own
	Revealed    bool         // it slept with idle strands and was then seen close, so all are simulated until it moves or sleeps
	Calm        float32      // s for which it has hardly moved
	RestsIn     Surroundings `stored:"Bed"` // what it fell asleep in
}

// Surroundings is what acts on a head of hair at rest, in head space. A change wakes it.
type Surroundings struct {
	Steady      bool     `stored:"Taken"` // the rest is set, and holds nothing that changes by itself
	Fall, Wind  vec.Vec3 // m/s², m/s
	Jets        vec.Vec3 // m, the sum of the places and sizes of the cones and vortices that reach it
	SolidsMoved float32  `stored:"Stirred"` // m, since the hair came to rest
	Solids      int
	Hair        components.Hair
}

// Head is a whole head of hair with what is known of it and of its character.
type Head struct {
	components.Head
	Worn      *components.Worn
	Memory    *Memory
	Character Character
}

// Simulated returns the number of strands whose poses are current. The rest follow them.
func (h *Head) Simulated() int {
	return len(h.Strands) - max(0, min(h.Memory.Following, len(h.Strands)))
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
	m.Measured, m.Strands, m.Reach, m.Center, m.Radius = h.Hair.Revision, len(h.Strands), 0, vec.Vec3{}, 0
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

// Restart puts a strand in its groomed shape, at rest on a scalp that has its root at the given place.
func (h *Head) Restart(strand int, at skin.Root) {
	h.Seat(strand, at)
	h.Reset(strand)
}

// Seat puts a strand's root at rest in a place on the head, and leaves its segments where they are.
func (h *Head) Seat(strand int, at skin.Root) {
	facing := h.Memory.Head
	h.Roots[strand] = components.Root{Position: facing.Rotate(at.Position), Rotation: facing.Mul(at.Rotation), Turn: vec.QuatIdent()}
}

// Paused reports whether the game has paused the hair or its character.
func (h *Head) Paused() bool { return h.Worn.Paused || h.Character.Paused }

// Wake makes a head of hair run in the next step, unless it is paused.
func (h *Head) Wake() {
	h.Hair.Asleep, h.Character.Settled = h.Paused(), false
	h.Memory.Calm, h.Memory.RestsIn, h.Memory.TooSmall = 0, Surroundings{}, false
}
