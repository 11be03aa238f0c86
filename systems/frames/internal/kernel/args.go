// Package kernel holds the generated kernel of the frames. Its source is in gen.
package kernel

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/compute/simd"
)

//go:generate go run -tags kernelgen ./gen

// TransportArgs are the arguments of Transport.
type TransportArgs struct {
	Strand, First simd.Rows
	PerStrand     int
	Poses         []components.Pose
	Frames        []components.Frame
}
