// Package kernel holds the generated kernels of contact. Their source is in gen.
package kernel

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

//go:generate go run -tags kernelgen ./gen

// What contact with every kind of solid has in common.
const (
	// Margin is how near a solid must be to get a plane, in metres, beyond half a segment and this step's motion.
	Margin = 0.012
	// Seniority is how much nearer, in metres, a later solid must be to take the first plane from an earlier one.
	// Without it, an end wedged between two would swap them, and its friction, at every step.
	Seniority = 0.0003
	// Skid is how far, in metres, an end is taken to slide on its first plane. The second plane is the one that it
	// would then have the least room from. The next nearest would not do: in the crease between a neck and two
	// overlapping shoulders, both planes would be shoulders.
	Skid = 0.02
	// EaseSpeed is how fast the tip of a strand that starts inside a solid is pushed out, in m/s.
	// Ends nearer the root go slower, since they lever the rest.
	EaseSpeed = 0.2
	// Climb is how steeply a strand whose root is inside a solid must rise out of it.
	Climb = 0.5
)

// Affine is the map x → Rows x + Shift.
type Affine struct {
	Rows  [3]vec.Vec3
	Shift vec.Vec3
}

// Round is a sphere, a capsule or an ellipsoid, as the maps that make it a capsule of radius one along Y.
type Round struct {
	Now, Before Affine
	Slide       Affine // from a point at the end of the step to how far it has come
	HalfLength  float32
	Thinnest    float32 // m, the least radius
	PerMetre    float32 // 1 / Thinnest
	Travel      float32 // m, the furthest that a point of it moves in this step
	Friction    float32
}

// TouchArgs are the arguments of Touch.
type TouchArgs struct {
	Strand, First simd.Rows
	PerStrand     int
	Ease          float32 // m, the first end's share of EaseSpeed in one step
	RoundCount    int
	Rounds        []Round
	Roots         []components.Root
	Poses         []components.Pose
	Predicted     []components.Predicted
	Contacts      []components.Contact
	Ends          []End
}

// End is a segment's end during Touch.
type End struct {
	Predicted [3]simd.Wide
	Range     simd.Wide // m, within which a solid matters
	Old       [3]simd.Wide
	Reach     simd.Wide
	Chord     simd.Wide // m², how much longer the squared distance to a solid's centre is here than mid-segment
	Gaps      [2]simd.Wide
	Planes    [2][4]simd.Wide
	Surface   [4]simd.Wide // slide and friction
}
