package kernel

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

// Layers is the area of the fibres in a cell, over that of its face.
type Layers struct {
	Side  float32 // as seen at right angles to each
	ToKey float32 // as seen from the key light
}

// Voxel is what fills a cell of the grid that light is carried through.
type Voxel struct {
	Clear    float32 // the share of a ray that its hair lets through, straight or scattered forwards
	Free     float32 // the share of it that is outside the body
	Beam     float32 // the share of the key light that reaches it, through hair and past the body
	Unshaded float32 // that which hair alone lets through
}

// Source is the key light that a cell's hair scatters to all sides.
type Source struct {
	Radiance vec.Vec3
	Clear    float32 // as in Voxel, but the body counts too
}

// Cell is the light that reaches a point in a head of hair, as shares of that outside.
type Cell struct {
	Glow vec.Vec3 // the key light that comes from the hair around, as a mean over all directions
	Beam float32  // the key light that hair and meshes let through

	Escape float32 // the share of all directions in which no hair is met
	Sky    float32 // that in which the body is not met either
	Above  float32 // the part of Sky that sees the light from above and not that from below
	Rim    float32
}

// Slope is half of how much more of the outside a cell sees ahead than behind, along each axis of the grid.
type Slope struct {
	Along vec.Vec3
	_     float32
}

// Stop is what a sweep keeps of a cell, for its way back.
type Stop struct {
	Own      [4]simd.Wide
	Arriving Vec
}

// SweepArgs are the arguments of [Beam], [Open], [Emit] and [Gather]. A lane is a line of cells along one axis.
type SweepArgs struct {
	First             simd.Rows
	Column, Row       simd.Wide // for Beam: the line's place in the grid
	Entering, Leaving simd.Wide // and the shares of the key light that meshes let through, before and after
	Blocked           simd.Wide // this cell
	Stride, Count     int
	Later             int // 0 on the first axis, which starts the sums over all three; otherwise 1
	Stops             []Stop
	Layers            []Layers
	Voxels            []Voxel
	Sources           []Source
	Cells             []Cell
	Slopes            []Slope
	Sloped            int      // 1 if Slopes are wanted
	Axis              vec.Vec3 // of the lines
	Fill              float32  // the share of the soft light that comes back in a cell
	Up, ToRim         float32  // their parts along it
	Area, Crowding    float32  // Beam adds Layers.Side and its square to these
	Rounds            []Round  // in the grid's own space
	RoundCount        int
	Albedo, Forward   vec.Vec3 // see [Fibre]
}
