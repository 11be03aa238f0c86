// Package components holds the data that Tousle's systems exchange. Units are SI.
//
// The entities, and what they carry:
//
//   - A character: [Anchor], [Body], [Air].
//   - A head of hair: [Hair], [Volume], [Look], [Followers], [Drawn]. It owns a table of strands and one of segments.
//   - A strand (a simulated guide): [Strand], [Root].
//   - A segment: [Pose], [Motion], [Material], [Groomed], [Rest], [Predicted], [Joint], [Load], [Contact], [Frame],
//     and sometimes [Corner] and [Pin].
//   - A wind source: [Wind]. A visible surface: [Mesh].
//
// A system that works strand by strand reaches all of these through [Heads].
//
// # Spaces
//
// World space is the game's, in its units. Head space is the groom's: metres, fixed to the head, with Y up and the
// face towards +Z. Each character is simulated in its own local space: metres, with the origin at the head and the
// axes of the world. So precision does not depend on where the character is. Unless a field says otherwise, it is
// in local space. [Anchor] converts.
package components
