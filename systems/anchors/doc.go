// Package anchors carries what a game has set into the simulation, and the result back out to be drawn.
//
//   - Move each character's local space and colliders to the time of the step: [Characters].
//   - Choose what is simulated, by size on screen and by rest: [Detail].
//   - Put the roots on the scalp: [Roots].
//   - Give the renderer the hair as of the present moment: [Drawn].
//
// The first three run in the Animate stage in that order, and the last at the start of the Render stage.
//
// They read what the game has set from [components.Character], [components.Collider], [components.Worn],
// [components.Timeline] and [components.Detail], so a mod can take the place of any of them.
package anchors

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/scene/detail"
	"github.com/tousle/tousle/internal/scene/state"
)

// base is the part that the systems share.
type base struct{ maps *detail.Shaper }

// Initialize implements [engine.System].
func (b *base) Initialize(w *engine.World) (err error) {
	b.maps, err = detail.NewShaper(state.NewMaps(w))
	return err
}

// Finalize implements [engine.System].
func (*base) Finalize(*engine.World) {}
