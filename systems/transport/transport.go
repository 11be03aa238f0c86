// Package transport advances hair as Wang's force-transport Cosserat strand (2008). It serves the heads whose model
// is [components.Transport].
//
// The state is a rotation and an angular velocity for each segment, so a strand cannot stretch. From the tip to the
// root, each segment passes on the force along it and the part of the force across it that its joints' torque
// neutralises. The rest turns it, together with the segments beyond. No system of equations is solved. Shapes at
// rest are exact, and motion is approximate.
//
// The step is explicit, so each strand takes as many substeps as its stiffness needs.
package transport

import (
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const (
	defaultMaxSubsteps = 4
	defaultDamping     = 2
)

// System is the force-transport model, for the Advance stage. The zero value is ready to use.
type System struct {
	// MaxSubsteps bounds the work of a step. A strand that needs more is damped until these are enough: it keeps
	// its shape at rest, but reaches it later. 0 means 4.
	MaxSubsteps int
	// Damping is the rate, in 1/s, at which the strand's own friction slows its turning relative to the root.
	// 0 means 2.
	Damping float32
	// Published takes one step of the method as Wang gives it, to study it: with his moments of inertia, and
	// without substeps or any guard. Real hair is not stable that way at 60 Hz.
	Published bool

	advancer *components.Advancer[memory, strand]
}

// memory is what a segment keeps between steps. The vectors are in the frame of the root, so they survive a
// teleport.
type memory struct {
	// Lead is the angular velocity at the end of the last step, less the mean one that the stored velocities imply.
	Lead vec.Vec3
	// RootVelocity is kept by the first segment, and is set if Started is.
	RootVelocity vec.Vec3
	Started      bool
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) error {
	if s.MaxSubsteps < 0 {
		return fmt.Errorf("transport: MaxSubsteps is %d; it must not be negative", s.MaxSubsteps)
	}
	if !(s.Damping >= 0 && s.Damping*0 == 0) {
		return fmt.Errorf("transport: Damping is %v; it must be finite and not negative", s.Damping)
	}
	s.advancer = components.NewAdvancer(w, components.Transport, s.advance)
	return nil
}

// Update implements [engine.System].
func (s *System) Update(*engine.World) { s.advancer.Run() }

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) { s.advancer = nil }

// Provides implements [components.Provider].
func (s *System) Provides() components.Names {
	return components.Names{Models: []components.Model{components.Transport}}
}

// Access implements [engine.Declarer].
func (s *System) Access() engine.Access { return components.AdvanceAccess() }

func (s *System) advance(r *strand, step components.StrandStep[memory]) {
	most, damping := s.MaxSubsteps, float64(s.Damping)
	if most <= 0 {
		most = defaultMaxSubsteps
	}
	if !(damping > 0) {
		damping = defaultDamping
	}
	r.load(step)
	substeps := 1
	if s.Published {
		r.weighAsPublished(step, damping)
	} else {
		substeps = r.weigh(step.Duration, damping, most)
	}
	h := step.Duration / float64(substeps)
	for i := range substeps {
		r.transport(h, float64(i)/float64(substeps))
		r.move(h, float64(i+1)/float64(substeps))
	}
	r.store(step)
}
