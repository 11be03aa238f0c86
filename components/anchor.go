package components

import "github.com/tousle/tousle/engine/vec"

// Environment is the resource that describes the game's world.
type Environment struct {
	Gravity       vec.Vec3 // m/s², along the world's axes
	UnitsPerMetre float32  // the size of a metre in world units
}

// Anchor is a character's local space and its motion in this step. The Animate stage writes it.
type Anchor struct {
	Origin   [3]float64 // world position of the head at the end of this step
	Scale    float32    // world units per local metre
	Mirrored bool       // local X points against the world's
	// Size is how many real metres a local metre behaves as. At 1, a scaled character's hair moves like
	// the original's. Moduli are divided by its square.
	Size float32

	Head       vec.Quat // head space to local space, at the end of this step
	HeadBefore vec.Quat // the same at its start
	// Jump is the turn of a teleport since the last step, and otherwise zero. Poses, velocities and frames have been
	// turned by it. A system that keeps directions of its own from step to step should turn them too.
	Jump vec.Quat

	Velocity     vec.Vec3 // m/s, the share of the head's velocity that the hair feels as a headwind
	Acceleration vec.Vec3 // m/s², the share of the head's acceleration that the hair feels
	Gravity      vec.Vec3 // m/s²
	RestGravity  vec.Vec3 // m/s² in head space: the gravity that [Hair.KeepShape] holds the groom against

	Shown vec.Mat4 // head space to world space as the game last set it, for drawing
}

// Fall returns the acceleration of a free particle in local space, in m/s².
func (a *Anchor) Fall() vec.Vec3 { return a.Gravity.Sub(a.Acceleration) }

// ToWorld converts a local position to world space.
func (a *Anchor) ToWorld(p vec.Vec3) vec.Vec3 {
	p = a.Reflect(p).Mul(a.Scale)
	return vec.Vec3{float32(a.Origin[0] + float64(p[0])), float32(a.Origin[1] + float64(p[1])), float32(a.Origin[2] + float64(p[2]))}
}

// ToLocal converts a world position to local space.
func (a *Anchor) ToLocal(p vec.Vec3) vec.Vec3 {
	p = vec.Vec3{float32(float64(p[0]) - a.Origin[0]), float32(float64(p[1]) - a.Origin[1]), float32(float64(p[2]) - a.Origin[2])}
	return a.Reflect(p).Mul(1 / a.Scale)
}

// Reflect converts a direction from world to local space or back, keeping its length.
func (a *Anchor) Reflect(d vec.Vec3) vec.Vec3 {
	if a.Mirrored {
		d[0] = -d[0]
	}
	return d
}
