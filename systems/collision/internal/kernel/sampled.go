package kernel

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/bricks"
	"github.com/tousle/tousle/internal/compute/simd"
)

// A solid that is known by its signed distance is met in stages. Each kernel sets probes, and reads them in the next
// once they have been measured: by Measure, or in Go for a field that only Go can call. All places are in local space,
// with the solid where it ends the step.

const (
	// Far is the distance that a probe gets if it is not measured, and as its Within has it measured anywhere.
	Far = 1e9
	// Smooth is the cosine between two normals above which they are of one smooth surface.
	Smooth = 0.94
)

// Sample is a solid as seen from a point.
type Sample struct {
	At, Normal [3]simd.Wide
	Distance   simd.Wide // m
}

// Probe is a sample to be taken.
type Probe struct {
	Sample
	Within simd.Wide // m from the solid's bounds, beyond which it is not taken; at 0 it never is
}

// Shape is a solid as Measure sees it. It is a plane unless it is one of the others.
type Shape struct {
	ToOwn      Affine
	Lo, Hi     vec.Vec3 // its bounds
	Radii      vec.Vec3
	HalfLength float32
	Sign       float32 // −1 if the solid is everything but the shape, and else 1
	Grid       *bricks.Grid

	IsBox, IsRound, IsGrid int // 1 or 0
	IsShell                int // the solid is the shell of a hat with that shape inside

	Wall float32 // m, the shell's thickness
	Rim  float32 // m along its own Y
	Up   float32 // −1 if it is mirrored along Y, and else 1
}

// MeasureArgs are the arguments of Measure.
type MeasureArgs struct {
	Rows   [4]simd.Rows // scratch
	Shape  *Shape
	Count  int
	Probes []Probe
	Close  uint32 // gains the lanes in which some probe is nearer than its Within
}

// Surface is what the stages need of a solid besides its distance.
type Surface struct {
	Slide    Affine  // from a point at the end of the step to how far it has come
	Rewind   Affine  // the same with time reversed
	Even     float32 // the cosine between the normals at a segment's ends above which it has no edge under it
	Friction float32
}

// Joint is a root, or the end of a segment.
type Joint struct {
	Predicted, Old [3]simd.Wide
	Pushed         [3]simd.Wide // m, how far its load alone would move it in this step
	Reach          simd.Wide

	// These are about one solid.
	Path    simd.Wide // m, how far it moves relative to the solid
	Range   simd.Wide // m, within which the solid matters
	Near    simd.Wide // 1 if it is to get a plane, and else 0
	Touch   Sample    // what that plane touches
	Marched simd.Wide // m along the path
	Pad     simd.Wide // m, the clearance that its segments need
	Inside  simd.Wide // m, how deep it may still be, as it eases out
	Buried  simd.Wide // m, how deep it may be, for a root that is inside

	Contact [12]simd.Wide // two planes, the slide and the friction
	Marked  [8]simd.Wide  // the two planes of a corner, or one that the contact has no room for
}

// StrandArgs are the arguments of the stages. The joints and each list of probes start with the root.
type StrandArgs struct {
	Strand, First simd.Rows
	From, Until   simd.Wide // the joint that stands for the root, and the last that is tested
	PerStrand     int
	Step          float32 // s
	Ease          float32 // m, the first end's share of EaseSpeed in one step
	Above, Within float32 // m, for ProbeAbove
	Surface       *Surface

	Roots     []components.Root
	Poses     []components.Pose
	Predicted []components.Predicted
	Motions   []components.Motion
	Loads     []components.Load
	Contacts  []components.Contact

	Joints              []Joint
	Here, Before, Extra []Probe  // where each joint is heading, where it was, and whatever a stage needs
	Marks               []uint32 // for each joint, gains the lanes in which Marked is set
	Busy                uint32   // gains the lanes that have more to do
}
