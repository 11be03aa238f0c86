// Package chain simulates a strand as an articulated chain: rigid links, which cannot stretch, with elastic joints.
//
//   - [Stiffness] derives masses, joints, the rest shape and the predicted pose, for every strand model.
//   - [Advance] is the default strand model. It takes one implicit step, which is stable at any stiffness.
package chain
