// Package kernel holds the vector kernels of the k-d tree.
package kernel

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/simd"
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

// NearArgs are the arguments of NearPoints and NearBoxes. For each of Count picked blocks, they set the bits of its
// mask for the lanes that are within the radius of a box.
type NearArgs struct {
	Lo, Hi        vec.Vec3
	RadiusSquared float32
	Count         int
	Picked        []int32
	Masks         []uint32
	Points        []Points
	Boxes         []Boxes
}
