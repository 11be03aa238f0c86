package mods_test

import (
	"fmt"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// Rope is a strand model with no stiffness and no contact: each end follows the one before it.
type Rope struct {
	advancer *components.Advancer[ropeMemory, struct{}]
}

type ropeMemory struct{} // what a segment keeps from step to step

func (s *Rope) Initialize(w *engine.World) error {
	s.advancer = components.NewAdvancer(w, "rope", follow)
	return nil
}

func (s *Rope) Update(*engine.World)   { s.advancer.Run() }
func (s *Rope) Finalize(*engine.World) {}
func (s *Rope) Access() engine.Access  { return components.AdvanceAccess() }

func (s *Rope) Provides() components.Names {
	return components.Names{Models: []components.Model{"rope"}}
}

func follow(_ *struct{}, step components.StrandStep[ropeMemory]) {
	head := step.Head
	at := head.Roots[step.Strand].Position
	for i := step.First; i < step.First+head.Hair.PerStrand; i++ {
		pose := &head.Poses[i]
		force, stiffness := step.Pull(i)
		tangent := pose.End.Add(force.Mul(1 / stiffness).Vec3()).Sub(at).Normalize()
		at = at.Add(tangent.Mul(head.Joints[i].Length))

		head.Motions[i].Velocity = at.Sub(pose.End).Mul(float32(1 / step.Duration))
		turn := vec.QuatBetween(pose.Rotation.Rotate(vec.Vec3{0, 0, 1}), tangent)
		pose.End, pose.Rotation = at, turn.Mul(pose.Rotation).Normalize()
	}
}

func Example_strandModel() {
	world, hair := lock(&tousle.HairOptions{Stiffness: 1e4})
	defer world.Close()
	fmt.Println(direction(world, hair))

	check(world.Schedule().Add(components.Advance, "rope", &Rope{}))
	options := must(hair.Options())
	options.Model = "rope"
	check(hair.SetOptions(options))
	fmt.Println(direction(world, hair))
	// Output:
	// level
	// down
}
