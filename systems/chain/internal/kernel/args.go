// Package kernel holds the chain's generated kernels. Their source is in gen.
package kernel

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

//go:generate go run -tags kernelgen ./gen

// Skin is how far a contact's spring may give before the segment is put back by force, in metres.
const Skin = 0.0002

// Strands is what both kernels know of their batch.
type Strands struct {
	Strand, First simd.Rows
	Check         simd.Wide // out: a sum of squares that is huge or NaN for a broken strand
	PerStrand     int
	Step          float32 // s

	Roots   []components.Root
	Poses   []components.Pose
	Motions []components.Motion
	Rests   []components.Rest
	Joints  []components.Joint
}

// PrepareArgs are the arguments of Prepare.
type PrepareArgs struct {
	Strands
	Materials []components.Material
	Predicted []components.Predicted
	Loads     []components.Load
	Preloads  []Preload
	Held      int     // 1 if there are Preloads
	Burden    float32 // multiplies their Support

	Drift                                vec.Vec3 // m, how far the character's acceleration leaves a free node behind in a step
	DensityScale, YoungScale, ShearScale float32  // multiply those of each material
}

// Preload is what holds a segment's groomed pose against gravity.
type Preload struct {
	Turn    vec.Vec3 // the part of its [components.Rest] that does: the axis times tan(angle/2), in the frame of the segment before
	Relief  float32  // the share of Turn that has been let go
	Support vec.Vec3 // N in head space, with which the hair beneath carries its end
	_       float32
}

// History is what a segment's end went through in the last step.
type History struct {
	Acceleration vec.Vec3 // m/s², that of local space included
	Push         float32  // N, of the first plane: it starts the next step's iteration
	Given        vec.Vec3 // rad, by which the dry friction of its joint has given without slipping
	_            float32
}

// AdvanceArgs are the arguments of Advance.
type AdvanceArgs struct {
	Strands
	Loads          []components.Load
	Contacts       []components.Contact
	Corners        []components.Corner
	CornerCount    int
	Histories      []History
	Links          []Link
	Gravity, Carry vec.Vec3 // m/s²: gravity, and the acceleration of local space
	Damping        float32  // the damping ratio to add to the slowest swing
	Friction       float32  // multiplies that between the fibres of a wisp
	Materials      []components.Material
}

type (
	wideVec  = [3]simd.Wide
	wideQuat = [4]simd.Wide
	wideMat  = [9]simd.Wide
)

// Link is a segment during Advance. Forces are scaled so that the strand's first joint has a stiffness near one.
type Link struct {
	Rest            wideQuat
	Stiffness       wideVec
	Length          simd.Wide
	Bent            wideQuat  // its rotation relative to the link before, at the start of the step
	Viscosity       simd.Wide // the stiffness that stands for the joint's viscous resistance to leaving Bent
	Given, Strained wideVec   // rad: that of its History, and the same plus its turn from Bent
	Creep           simd.Wide // rad², the square of the turn from Bent under which its dry friction is viscous
	Target          wideVec   // where inertia and loads alone would take the end
	Mass            simd.Wide // the stiffness of the pull towards Target

	// The present iterate.
	Rotation     wideQuat
	Tangent, End wideVec
	// Aimed is where the linear model put the end. A stiff load's force is taken there, for the tension:
	// at End, the model's error times that stiffness would swamp it.
	Aimed wideVec

	// The sweep's result: this link's turn is Free − ByShift × its start's shift + ByParent × its parent's turn.
	Free              wideVec
	ByShift, ByParent wideMat

	Old, Coasting wideVec   // the end at the start of the step, and its velocity then
	Touches       simd.Wide // positive if there is a plane
	Touch         Touch
	Cornered      simd.Wide // positive if there is a corner
	Corner        Corner
}

// Touch is the state of a link's contact.
type Touch struct {
	Planes   [2]TouchPlane
	Spring   simd.Wide
	Carried  wideVec // where the end would be if it stuck to the first plane
	Friction simd.Wide
	Slip     simd.Wide // the distance from Carried along that plane
	Grip     simd.Wide // the stiffness that stands for friction in this iteration
	Rub      wideVec   // its force
}

// Corner is the state of a link's contact with an edge.
type Corner struct {
	Start, End   Plane
	Spring, Push simd.Wide
	// In this iteration, the depth falls by Normal · the end's shift + Lever · the link's turn.
	Normal, Lever wideVec
	Depth, Active simd.Wide
}

// Plane is a [components.Plane] in each lane.
type Plane struct {
	Normal wideVec
	Offset simd.Wide
}

// TouchPlane is one plane of a contact.
type TouchPlane struct {
	Plane
	Push, Active simd.Wide // its force, and its stiffness in this iteration
}
