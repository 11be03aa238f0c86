package continuum_test

import (
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

func TestBoundaryParticlesKeepHairOutOfTheBody(t *testing.T) {
	s := wearing(lab.Bust(components.SPHAir, 0), 1, tousle.HairOptions{Guides: 64, Segments: 16, Sag: 1, Response: components.BoundaryParticles})
	s.Run(1)
	near(t, "depth at rest, mm", 1000*s.EndDepth(), 0, 0.3)
	var shaken float64
	s.Shake(4.0/3, func() { shaken = max(shaken, s.EndDepth()) })
	near(t, "depth in a shake, mm", 1000*shaken, 0, 1)
}

// onFloor returns a limp fibre that lies on a level floor, in a vacuum.
func onFloor(friction float32) *lab.Rig {
	s, floor := lab.Play(lab.Empty(components.NoAir)), tousle.Plane(vec.Vec3{}, vec.Vec3{0, 1, 0})
	floor.Friction = friction
	lab.Must(s.Character.AddCollider(floor))
	addFibre(s, vec.Vec3{}, vec.Vec3{0.5, 0, 0}, tousle.HairOptions{
		Sag: 1, Stiffness: 1e-3, Interaction: components.NoInteraction, Response: components.BoundaryParticles,
	})
	return s
}

// With a force m k v against the slip, a slope of acceleration a gives a creep of a / k, where k = 60/s × friction.
func TestSlipFrictionIsInProportionToTheSlip(t *testing.T) {
	for _, c := range []struct{ friction, slope float32 }{{0.5, 0.3}, {0.5, 0.6}, {2, 0.6}} {
		s := onFloor(c.friction)
		lab.Check(s.SetGravity(vec.Vec3{0, -9.81, c.slope}))
		s.Run(0.3)
		creep := s.Motions[12].Velocity[2]
		near(t, "creep over a / k", float64(creep/(c.slope/(60*c.friction))), 1, 0.05)
	}
}

func TestBoundaryParticlesEaseHairOut(t *testing.T) {
	s := lab.Play(lab.Empty(components.NoAir))
	lab.Must(s.Character.AddCollider(tousle.Sphere(vec.Vec3{0.02, -0.25, 0}, 0.06)))
	addFibre(s, vec.Vec3{}, vec.Vec3{0, -0.3, 0}, tousle.HairOptions{Response: components.BoundaryParticles})
	near(t, "fastest tip, m/s", s.FastestTip(1), 0, 1)
	near(t, "depth, mm", 1000*s.EndDepth(), 0, 0.3)
}
