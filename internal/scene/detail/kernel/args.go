// Package kernel holds the generated kernels that put hair into head space to be shown. Their source is in gen.
package kernel

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

//go:generate go run -tags kernelgen ./gen

// Shape is what both kernels write. Each strand's root must be in Points already.
type Shape struct {
	Strand, First, FirstPoint simd.Rows
	PerStrand                 int
	Points                    []vec.Vec3
	Frames                    []vec.Quat
	Sound                     uint32 // gains a bit for each strand that is finite
}

// CarryArgs are the arguments of Carry.
type CarryArgs struct {
	Shape    Shape
	Roots    []components.Root
	Poses    []components.Pose
	Motions  []components.Motion
	Contacts []components.Contact
	Frames   []components.Frame

	ToHead            vec.Quat
	OfEnd, OfVelocity [9]float32 // by rows: their products with End and Velocity add up to the shown end
	Step, Lead        float32    // s, and the part of that to go on by
	Ahead             int        // 1 if Lead is above 0
}

// FollowArgs are the arguments of Follow.
type FollowArgs struct {
	Shape   Shape
	Leaders [3]simd.Rows // their first points
	Weights [3]simd.Wide
	Trails  []Trail
}

// Trail is a segment of an idle strand, in head space.
type Trail struct {
	Offset   vec.Vec3 // m, from the blend of the followed strands to its end, each taken from its own root
	Length   float32  // m
	Rotation vec.Quat // as it was when it went idle
}
