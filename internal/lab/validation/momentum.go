package validation

import (
	"math"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

// manyParticles make air so fine that nothing leaves its box in a few steps.
const manyParticles = 36 * 36 * 36

// balance sums the forces on hair that is shaken and squeezed, and follows the momentum of a puff of air.
func balance(n *lab.Notebook) {
	scene := lab.Long(128, 0)
	scene.Hair[0].Volume.Fullness = 2
	s := n.Play(scene)
	var hair float64
	s.Shake(0.5, func() {
		var sum vec.Vec3
		var size float32
		for _, c := range lab.Particles[components.Crowding](s) {
			sum, size = sum.Add(c.Force), size+c.Force.Len()
		}
		hair = max(hair, float64(sum.Len()/size))
	})
	n.AtMost("hair at fullness 2: the sum of the forces over the sum of their sizes", hair, 1e-5, "")

	// The air needs hair or a body, but a body outside its box does nothing to it.
	scene, far := lab.Empty(components.SPHAir), assets.DefaultSceneCollider()
	far.Center = vec.Vec3{0, -5, 0}
	scene.Air.Particles, scene.Colliders = manyParticles, []assets.SceneCollider{far}
	s = n.Play(scene)
	s.Run(lab.Step)
	set, air := s.Air()
	for i := range air {
		if off := air[i].Position.Sub(set.Center).Sub(vec.Vec3{0.01, 0, 0.02}); off.Len() < 0.06 {
			air[i].Disturbance, air[i].Density = vec.Vec3{0.3, 0.1, -0.2}.Add(off.Mul(3)), 1.3
		}
	}
	want := airMomentum(s).Mul(float32(math.Pow(kept(), 4)))
	s.Run(4 * lab.Step)
	n.AtMost("air: change of a puff's momentum in 4 steps, besides its decay", 100*float64(airMomentum(s).Sub(want).Len()/want.Len()), 0.1, "%")
}

// kept returns the share of a disturbance that has not mixed into the wind after a step.
func kept() float64 { return math.Exp(-2 * lab.Step) }

func airMomentum(s *lab.Rig) (sum vec.Vec3) {
	set, air := s.Air()
	for i := range air {
		sum = sum.Add(air[i].Disturbance.Mul(set.Mass))
	}
	return sum
}

// exchange throws hair through still air. It compares the impulse of the loads on the segments with what the air gains.
// The air is given the implicit part of that impulse in the next step, once it is known.
func exchange(n *lab.Notebook) {
	scene := lab.Long(64, 0)
	scene.Head.Bust, scene.Interaction, scene.Air.Particles, scene.Hair[0].Length = false, components.NoInteraction, manyParticles, 0.15
	scene.Hair[0].Material.Radius = 12e-6 // so light that much of the drag is implicit
	scene.Hair[0].KeepShape = 0           // so that the loads are all drag
	s := n.Play(scene)
	head := s.Head
	for i := range head.Motions {
		head.Motions[i].Velocity = vec.Vec3{2, 0, 1}.Mul(float32(i%16+1) / 16)
	}
	var loads []components.Load
	var before []components.Motion
	s.After(components.Continuum, func() {
		loads, before = slices.Clone(head.Loads), slices.Clone(head.Motions)
	})
	var given, owed vec.Vec3
	var worst float64
	s.Run(4*lab.Step, func() {
		given, owed = given.Mul(float32(kept())).Add(owed), vec.Vec3{}
		for i, load := range loads {
			given = given.Add(load.Force.Mul(lab.Step))
			owed = owed.Sub(head.Motions[i].Velocity.Sub(before[i].Velocity).Mul(load.Damping * lab.Step))
		}
		worst = max(worst, float64(given.Add(airMomentum(s)).Len()/given.Len()))
	})
	n.AtMost("the sum of the two impulses over that on fibres of 12 µm radius", 100*worst, 0.1, "%")
}
