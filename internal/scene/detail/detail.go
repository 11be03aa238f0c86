// Package detail carries out a level of detail. It makes idle strands follow the simulated ones, hands them back,
// and gives the shape of the whole hair at any moment between steps.
package detail

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/scene/detail/kernel"
	"github.com/tousle/tousle/internal/scene/state"
)

func init() {
	const former = "github.com/tousle/tousle/internal/state"
	engine.StoreAs[Follow]("tousle.scene.Follow", former+".Follow")
	engine.StoreAs[kernel.Trail]("tousle.scene.Trail", former+"/kernel.Trail")
}

// Follow names the strands that a strand moves with while it is idle. They come earlier in the table.
type Follow struct {
	Rows     [3]int32
	Weights  [3]float32
	Revision uint32 // of the hair, when they were chosen
}

// Shaper shapes the hair of one world. It holds only scratch, and each user makes its own.
type Shaper struct {
	*state.Maps
	follows engine.Map[Follow]
	trails  engine.Map[kernel.Trail]

	form      simd.Form
	carry     kernel.CarryArgs
	follow    kernel.FollowArgs
	points    []vec.Vec3
	frames    []vec.Quat
	obstacles []obstacle
}

// NewShaper returns a shaper for the world of m.
func NewShaper(m *state.Maps) (*Shaper, error) {
	form, err := simd.Choose()
	return &Shaper{Maps: m, follows: engine.NewMap[Follow](m.World), trails: engine.NewMap[kernel.Trail](m.World), form: form}, err
}
