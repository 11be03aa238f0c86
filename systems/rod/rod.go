// Package rod advances hair as discrete elastic rods (Bergou and others, 2008), as Grigorova (2014) and Wang and
// Chou describe them. It serves the heads whose model is [components.Rod].
//
// The energy is theirs: bending from the curvature binormal in the material frames of both segments at a joint,
// with an elliptical cross-section and a curved rest shape, and twist. Twist has no inertia: a tridiagonal Newton
// solve keeps it at its minimum, and holonomy carries its torque to the centreline. The root is clamped, and so is
// any segment with a [components.Pin] rotation; the tip is otherwise free.
//
// Their explicit step cannot hold real hair at 60 Hz, so this one is implicit, and it enforces length by letting
// each segment only turn.
package rod

import (
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

const (
	defaultIterations = 4
	extraIterations   = 6 // for a strand that is still inside an obstacle
)

// System is the rod model, for the Advance stage. The zero value is ready to use.
type System struct {
	// Iterations is the most Newton iterations in a step; a strand that is at ease takes one. 0 means 4.
	// One that is still inside an obstacle after them takes up to 6 more.
	Iterations int

	advancer *components.Advancer[memory, strand]
}

// memory is what a segment keeps between steps.
type memory struct{ Touch components.Touch }

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) error {
	if s.Iterations < 0 {
		return fmt.Errorf("rod: Iterations is %d; it must not be negative", s.Iterations)
	}
	s.advancer = components.NewAdvancer(w, components.Rod, s.advance)
	return nil
}

// Update implements [engine.System].
func (s *System) Update(*engine.World) { s.advancer.Run() }

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) { s.advancer = nil }

// Provides implements [components.Provider].
func (s *System) Provides() components.Names {
	return components.Names{Models: []components.Model{components.Rod}}
}

// Access implements [engine.Declarer].
func (s *System) Access() engine.Access { return components.AdvanceAccess() }

func (s *System) advance(r *strand, step components.StrandStep[memory]) {
	iterations := s.Iterations
	if iterations <= 0 {
		iterations = defaultIterations
	}
	r.load(step)
	r.solve(iterations)
	if r.meetThirdSolids(step.Head.Body) {
		r.solve(iterations)
	}
	r.relaxTwist()
	r.store(step)
}

func (r *strand) solve(iterations int) {
	for i := 0; i < iterations || i < iterations+extraIterations && r.sunk(); i++ {
		r.eliminate()
		turned, touching := r.substitute()
		// The first iteration starts from the old pose, so it is trusted less than a correction of the same size.
		if touching && (turned < calmTurn || i > 0 && turned < convergedTurn) {
			break
		}
	}
}
