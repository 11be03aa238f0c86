// Package components holds the data that Tousle's systems exchange. Units are SI.
//
// The entities, and what they carry:
//
//   - A character: [Character], [Anchor], [Body], [Air], [AirParticles].
//   - A head of hair: [Hair], [Worn], [Volume], [Wisp], [Look], [Followers], [Drawn], [Particles]. It owns a table
//     each of strands, segments and hair particles.
//   - A strand (a simulated guide): [Strand], [Root], and on a deforming scalp [Binding].
//   - A segment: [Pose], [Motion], [Material], [Groomed], [Rest], [Predicted], [Joint], [Load], [Contact], [Frame],
//     and sometimes [Corner] and [Pin].
//   - A hair particle: [Particle], [Crowding], [Drag]. An air particle: [AirParticle].
//   - A collider: [Collider]. A wind source: [Wind]. A visible surface: [Mesh].
//
// The resources are [Environment], [Timeline] and [Detail].
//
// # By task
//
//   - Work strand by strand: [NewHeads], [Heads.Awake], [Head].
//   - Push hair: add to each [Load] in the [Continuum] stage.
//   - Read what the game has set: [Character], [Collider.Matrix], [Timeline.StepEnd], [Detail.Size].
//   - Change a groom: [Heads.Whole], [Head.Groom], [Head.Reset], [Head.Regroomed].
//   - Supply a collider's shape or a wind: [Field], [Hat], [WindField].
//   - Write a strand model: [Provider], [NewAdvancer], [StrandStep], [Joint.Torque], [Touch].
//
// # Spaces
//
// World space is the game's, in its units. Head space is the groom's: metres, fixed to the head, with Y up and the
// face towards +Z. Each character is simulated in its own local space: metres, with the origin at the head and the
// axes of the world. So precision does not depend on where the character is. Unless a field says otherwise, it is
// in local space. [Anchor] converts.
package components
