package components

import "github.com/tousle/tousle/engine/vec"

// Pose places a segment. It starts where the one before it ends, or at the strand's [Root].
type Pose struct {
	End      vec.Vec3 // m
	Rotation vec.Quat // takes Z to the tangent, and X and Y to the axes of the cross-section
}

// Motion is the state of the mass at a segment's end.
type Motion struct {
	Velocity vec.Vec3 // m/s
	Mass     float32  // kg, of the whole wisp; the Stiffness stage derives it from [Material]
}

// Material says what a segment is made of. A change takes effect in the next step.
type Material struct {
	Radius  float32 // m, of a round fibre with the same cross-section area
	Aspect  float32 // the cross-section's width along X over that along Y; 1 is round
	Density float32 // kg/m³
	Young   float32 // Pa
	Shear   float32 // Pa
	Fibres  float32 // how many fibres the strand stands for; mass and stiffness scale with it
}

// DefaultMaterial returns one fibre of human hair.
func DefaultMaterial() Material {
	return Material{Radius: 40e-6, Aspect: 1, Density: 1300, Young: 4e9, Shear: 1.5e9, Fibres: 1}
}

// Groomed is a segment's [Pose] as it was authored, in head space. Raise [Hair.Revision] after changing it.
type Groomed struct {
	End      vec.Vec3 // m
	Rotation vec.Quat
}

// Rest is a segment's stress-free shape. The Stiffness stage derives it from [Groomed] at each [Hair.Revision];
// in between, a change takes effect in the next step.
type Rest struct {
	Rotation vec.Quat // relative to the segment before, or for the first to [Root.Rotation]
	Length   float32  // m
	Brace    float32  // multiplies the joint's stiffness, as styling does, so that it can hold the groomed shape
}

// Predicted is where a segment's end is heading in this step, if nothing pushes it.
type Predicted struct {
	End   vec.Vec3 // m
	Reach float32  // m, the length of strand from the root to this end
}

// Joint is the elastic joint at the start of a segment. For small rotations from [Rest], its torque is
// Stiffness times the rotation. At any rotation (w, v), in the segment's frame, it stores the energy 4 vᵀ Stiffness v / (1+w).
type Joint struct {
	Stiffness vec.Vec3 // N·m/rad, about the segment's X and Y (bending) and Z (twist)
	Length    float32  // m, of the segment
}

// Load pushes a segment's end during one step. The Stiffness stage starts it, other systems add to it, and the
// Advance stage takes it implicitly:
//
//	force = Force − Stiffness × (new End − End) − Damping × (new Velocity − Velocity)
//
// So a spring or a drag of any strength is stable if it adds its coefficient as well as its present force.
// Gravity and the character's acceleration are not loads: see [Anchor.Fall].
type Load struct {
	Force     vec.Vec3 // N
	Stiffness float32  // N/m
	Damping   float32  // N·s/m
}

// Plane is a half-space: the points x with Normal·x ≥ Offset. The zero Plane holds every point.
type Plane struct {
	Normal vec.Vec3
	Offset float32 // m
}

// Contact says where a segment's end may be at the end of this step. The Collision stage writes it.
type Contact struct {
	Planes   [2]Plane // the nearer obstacle first
	Slide    vec.Vec3 // m, how far the surface of the first moves in this step
	Friction float32  // Coulomb coefficient against the first
}

// Corner is a sharp edge of an obstacle that lies between the two ends of a segment. No part of the segment may be
// behind both planes. The Collision stage writes it, for hair near a box or a field, and only the chain heeds it.
// The zero Corner is none.
type Corner struct {
	Start, End Plane // the faces that the segment's start and its end are outside
}

// Frame holds the discrete-elastic-rod frames of a segment. Each rotation takes Z to the tangent.
type Frame struct {
	Bishop    vec.Quat // the twist-free frame, by parallel transport in time at the root and from there along the strand
	Curvature vec.Vec3 // the curvature binormal at the segment's start: the axis of the bend × 2 tan(angle/2)
	Twist     float32  // rad, about the tangent from Bishop to Material, summed from the root without wrapping
	Material  vec.Quat // the frame of the cross-section
}

// Pin holds a segment's end at a point, as a tie or a hand does. The zero Pin holds nothing.
type Pin struct {
	Target   vec.Vec3 // in head space, or in world space if InWorld is set
	Strength float32  // 1 holds fast; less gives way
	InWorld  bool
	// Rotation, unless it is zero, also clamps the segment's orientation, in the same space as Target.
	// Only the [Rod] model does this.
	Rotation vec.Quat
}
