// Package kernel holds the vector kernels of the k-d tree.
package kernel

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

//go:generate go run -tags kernelgen ./gen

// Points holds a point in each lane.
type Points struct{ X, Y, Z simd.Wide }

// At returns the point in a lane.
func (p *Points) At(lane int) vec.Vec3 { return vec.Vec3{p.X[lane], p.Y[lane], p.Z[lane]} }

// Set changes the point in a lane.
func (p *Points) Set(lane int, x, y, z float32) { p.X[lane], p.Y[lane], p.Z[lane] = x, y, z }

// Boxes holds a box in each lane.
type Boxes struct{ Lo, Hi Points }

// Box is an axis-aligned box.
type Box struct{ Lo, Hi vec.Vec3 }

// NearArgs are the arguments of NearPoints and NearBoxes. For each of Count picked blocks, they set the bits of its
// mask for the lanes that are within the radius of a box. NearPoints does so for two boxes, NearBoxes for the first.
type NearArgs struct {
	Of            [2]Box
	RadiusSquared float32
	Count         int
	Picked        []int32
	Masks         [2][]uint32
	Points        []Points
	Boxes         []Boxes
}

// Plain is [Points] as plain numbers, so that a lane can read all of them.
type Plain [3][simd.Lanes]float32

// Fitted holds the boxes of a leaf in each lane.
type Fitted struct {
	Halves [2]Boxes
	Padded Boxes // around both, with a margin
}

// FitArgs are the arguments of Fit, which works on one leaf in each lane.
type FitArgs struct {
	Rows    simd.Rows
	Leaves  []Plain
	Out     *Fitted
	Margins *Boxes // as they were when the near leaves were listed

	Pad, Reach float32

	All    Box     // grows to hold every Padded
	Room   float32 // adds up the volumes of the halves, with Reach added to each side
	Escape float32 // rises to the furthest that a leaf has left its margin
}
