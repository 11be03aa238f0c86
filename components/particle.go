package components

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// Particles says where the smoothed particles of a head of hair are. The Continuum stage gives it to the hair's
// entity. Each particle is an entity with a [Particle], a [Crowding] and a [Drag].
type Particles struct {
	Table     engine.Table // particle i of strand s is row s*PerStrand + i, root first
	PerStrand int
	Support   float32 // m, the distance within which particles feel each other; 0 until SPH has run
}

// Particle is a stretch of a strand as the continuum sees it. It is fixed to its segments: the Continuum stage
// first sets it from them, and then shares the forces on it among them.
type Particle struct {
	Position vec.Vec3 // m
	Mass     float32  // kg; a particle with none takes no part
	Velocity vec.Vec3 // m/s
	Radius   float32  // m, of one fibre
	Span     vec.Vec3 // m, along the stretch, and as long as it
	Fibres   float32  // how many fibres it stands for
}

// Crowding is the state of the hair fluid at a [Particle], for hair whose [Interaction] is [SPH].
type Crowding struct {
	Density     float32  // kg/m³
	RestDensity float32  // kg/m³, above which there is pressure; it follows from Room in each step
	Pressure    float32  // Pa
	Force       vec.Vec3 // N, of pressure and viscosity
	Rate        float32  // kg/m³/s, the change of Density by the continuity equation
	// Room is the volume that the particle takes as groomed, in m³. It is derived at each [Hair.Revision];
	// in between, a change takes effect in the next step.
	Room float32
}

// Drag is what the air does to a [Particle] in this step:
//
//	force = Force − Damping × (new velocity − Velocity)
type Drag struct {
	Air      vec.Vec3 // m/s, the velocity of the air at the particle
	Force    vec.Vec3 // N
	Velocity vec.Vec3 // m/s, of the particle
	Damping  float32  // N·s/m
}

// AirParticles says where the particles of a character's [SPHAir] are. The Continuum stage gives it to the
// character's entity. Each particle is an entity with an [AirParticle].
type AirParticles struct {
	Table  engine.Table
	Center vec.Vec3 // m, of the cube that they fill
	Size   vec.Vec3 // m, of that cube
	// Mass is that of each particle, in kg. It rises in a wind too fast to follow, where a particle stands for
	// all the air that passes while it does.
	Mass   float32
	Active bool // false while the air is not simulated, as when all the hair is asleep or coarse
}

// AirParticle is a parcel of air. Each step shares it among the nodes of a lattice, and sends out new parcels
// from those in the same entities.
type AirParticle struct {
	Position    vec.Vec3 // m
	Density     float32  // kg/m³
	Wind        vec.Vec3 // m/s, what its velocity would be with no character in the way
	Disturbance vec.Vec3 // m/s, what the body and the hair have added to that
}

// Velocity returns the velocity of the parcel in m/s.
func (p *AirParticle) Velocity() vec.Vec3 { return p.Wind.Add(p.Disturbance) }
