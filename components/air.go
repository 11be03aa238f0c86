package components

import "github.com/tousle/tousle/engine/vec"

// AirModel names the way that the air around a character is simulated. A mod may use a name of its own.
type AirModel string

// The built-in air models.
const (
	SPHAir  AirModel = "sph"  // particles that the body and the hair disturb
	DragAir AirModel = "drag" // the plain wind, which hair does not change
	NoAir   AirModel = "none" // a vacuum
)

// Air is the air around a character.
type Air struct {
	Model     AirModel
	Particles int // of SPH air; 0 means 2,048
}

// WindKind says how to read a [Wind].
type WindKind uint8

// The kinds of wind source.
const (
	DirectionalWind WindKind = iota // Velocity everywhere
	GustWind                        // Velocity everywhere, with eddies that it carries along
	ConeWind                        // a jet from Position along Velocity, as from a fan
	VortexWind                      // a swirl about the line through Position along Velocity
	FieldWind                       // Field
)

// WindField is a mod's own wind. Its method is called from several goroutines at once.
type WindField interface {
	// Velocity returns the wind in m/s at a world position and a time in seconds.
	Velocity(position vec.Vec3, time float64) vec.Vec3
}

// Wind is a source of wind, in world space. The sources of a world add up.
type Wind struct {
	Kind       WindKind
	Velocity   vec.Vec3 // m/s; for a vortex, its axis times its highest speed
	Position   vec.Vec3 // world units
	Radius     float32  // world units: a cone's mouth, a vortex's core, or the size of a gust's eddies
	Range      float32  // world units: how far a cone or a vortex reaches; 0 is without end
	Spread     float32  // rad, half the opening angle of a cone
	Turbulence float32  // the speed of eddies relative to that of the wind
	Field      WindField
}
