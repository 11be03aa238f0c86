// Package systems puts Tousle's built-in systems in their order. Each lives in a package of its own below this one.
package systems

import (
	"errors"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/anchors"
	"github.com/tousle/tousle/systems/chain"
	"github.com/tousle/tousle/systems/collision"
	"github.com/tousle/tousle/systems/continuum"
	"github.com/tousle/tousle/systems/frames"
	"github.com/tousle/tousle/systems/grid"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/rod"
	"github.com/tousle/tousle/systems/springs"
	"github.com/tousle/tousle/systems/transport"
	"github.com/tousle/tousle/systems/wisps"
)

// NewSchedule returns the default schedule for w. Every built-in model is in it, and acts on the heads of hair
// that name it.
func NewSchedule(w *engine.World) (*engine.Schedule, error) {
	s := engine.NewSchedule(w, []engine.Stage{
		components.Animate, components.Stiffness, components.Continuum,
		components.Collision, components.Advance, components.Frames,
	}, []engine.Stage{components.Render})

	return s, errors.Join(
		s.Add(components.Animate, "characters", &anchors.Characters{}),
		s.Add(components.Animate, "detail", &anchors.Detail{}),
		s.Add(components.Animate, "roots", &anchors.Roots{}),

		s.Add(components.Stiffness, "stiffness", &chain.Stiffness{}),

		s.Add(components.Continuum, "particles", &continuum.Particles{}),
		s.Add(components.Continuum, "sph", &continuum.SPH{}),
		s.Add(components.Continuum, "grid", &grid.System{}),
		s.Add(components.Continuum, "wisps", &wisps.System{}),
		s.Add(components.Continuum, "air", &continuum.Air{}),

		s.Add(components.Collision, "collision", &collision.System{}),
		s.Add(components.Collision, "boundary", &continuum.Boundary{}),

		s.Add(components.Advance, "chain", &chain.Advance{}),
		s.Add(components.Advance, "rod", &rod.System{}),
		s.Add(components.Advance, "transport", &transport.System{}),
		s.Add(components.Advance, "springs", &springs.System{}),

		s.Add(components.Frames, "frames", &frames.System{}),

		s.Add(components.Render, "drawn", &anchors.Drawn{}),
		s.Add(components.Render, "render", render.New()),
	)
}
