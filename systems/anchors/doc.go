// Package anchors carries what a game has set into the simulation, and the result back out to be drawn.
//
//   - Move each character's local space and colliders to the time of the step: [Characters].
//   - Choose what is simulated, by size on screen and by rest: [Detail].
//   - Put the roots on the scalp: [Roots].
//   - Give the renderer the hair as of the present moment: [Drawn].
//
// The first three run in the Animate stage in that order, and the last at the start of the Render stage.
// They act on what was added through package tousle.
package anchors

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/state"
)

// base is the part that the systems share.
type base struct{ maps *state.Maps }

// Initialize implements [engine.System].
func (b *base) Initialize(w *engine.World) (err error) {
	b.maps, err = state.NewMaps(w)
	return err
}

// Finalize implements [engine.System].
func (*base) Finalize(*engine.World) {}
