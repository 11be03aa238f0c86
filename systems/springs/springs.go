// Package springs advances hair as Drury (2011) does: points joined by damped length springs, with an angle spring
// at each joint. It serves the heads whose model is [components.Springs].
//
// His explicit passes fail above about 15 links. Here one block-tridiagonal solve takes the length springs, loads
// and contacts implicitly, and each angle spring is damped by as much as it takes to be stable. So shapes at rest
// are right and any stiffness is safe, but strands stretch a little, and a stiff strand of many segments reaches
// its shape late. It is the cheap model for fur and crowds where the chain has no vector kernel, as in a browser.
package springs

import (
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const defaultGive = 0.001

// System is the spring model, for the Advance stage. The zero value is ready to use.
type System struct {
	// Give is the share of its length by which a hanging strand stretches under its own weight on Earth.
	// 0 means 0.001. Whatever the load, a segment stays within 20 times that of its length, and within half.
	Give float32

	advancer *components.Advancer[memory, strand]
}

// memory is what a segment keeps between steps.
type memory struct {
	Touch   components.Touch
	Turn    vec.Vec3 // rad, in the last step, relative to the root and in its frame
	Stretch float32  // m
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) error {
	if !(s.Give >= 0 && s.Give <= 1) {
		return fmt.Errorf("springs: Give is %v; it must be from 0 to 1", s.Give)
	}
	s.advancer = components.NewAdvancer(w, components.Springs, s.advance)
	return nil
}

// Update implements [engine.System].
func (s *System) Update(*engine.World) { s.advancer.Run() }

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) { s.advancer = nil }

// Provides implements [components.Provider].
func (s *System) Provides() components.Names {
	return components.Names{Models: []components.Model{components.Springs}}
}

// Access implements [engine.Declarer].
func (s *System) Access() engine.Access { return components.AdvanceAccess() }

func (s *System) advance(r *strand, step components.StrandStep[memory]) {
	give := float64(s.Give)
	if !(give > 0) {
		give = defaultGive
	}
	give = max(give, leastGive)
	links := r.links[:len(step.Memory)]
	guess(links, step)
	eliminate(links, step, give)
	substitute(links, step, give)
}
