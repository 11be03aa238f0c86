package components

import "github.com/tousle/tousle/engine"

// The stages, in running order.
const (
	Animate   engine.Stage = "Animate"   // writes anchors, roots and bodies
	Stiffness engine.Stage = "Stiffness" // writes masses, joints and the predicted pose, and clears loads
	Continuum engine.Stage = "Continuum" // adds the loads of other hair and of the air
	Collision engine.Stage = "Collision" // writes contacts
	Advance   engine.Stage = "Advance"   // writes poses and velocities
	Frames    engine.Stage = "Frames"    // writes frames
	Render    engine.Stage = "Render"    // writes geometry; once per drawn frame, not per step
)
