package kernel

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

// WispPacking is the share of a wisp's section that its fibres fill at the most, as far as the air is concerned.
const WispPacking = 0.1

// Station is a lock at one place along it: the particles of its strands that have the same number.
type Station struct {
	Position vec.Vec3 // m, of their centre of mass
	Radius   float32  // m, the root mean square of their distances from its axis
	Velocity vec.Vec3 // m/s
	Mass     float32  // kg
	Span     vec.Vec3 // m, along the lock, as long as it stands for
	Area     float32  // m², of its fibres, seen from the side
}

// Shove is what each particle of a station gets from the others and from other locks, for each kg.
type Shove struct {
	Acceleration vec.Vec3 // m/s²
	Inertia      float32  // the share of its mass that is added to keep that stable
}

// Tally is a sum over the particles of a station, each times its mass.
type Tally struct {
	Mass               float32
	Position, Velocity vec.Vec3
	Moments            [6]float32 // of the position: the upper triangle, by rows
}

// Grip is the friction between a particle and the rest of its lock.
type Grip struct {
	Force vec.Vec3 // N
	Held  float32  // m/s², the static part, away from the station
}

// LockArgs are the arguments of the kernels that work on some strands of one lock, one in each lane.
type LockArgs struct {
	Firsts    simd.Rows // the first particle of each
	Present   simd.Wide // 1, or 0 in a lane that repeats another
	PerStrand int
	Origin    vec.Vec3 // m, near the lock: tallies are taken from here, for precision
	Tallies   [MostPerStrand]Tally
	Rubbed    [MostPerStrand]vec.Vec3 // N, the sum of the grips' forces

	Particles []components.Particle
	Grips     []Grip
	Stations  []Station // of this lock
	Step      float32   // s
	Friction  float32   // multiplies the dry friction
	Viscosity float32   // and this the rest
}

// ShadeArgs are the arguments of Shade, which works on a batch of stations.
type ShadeArgs struct {
	Batch
	Wind     Vectors   // m/s, at each
	Depth    simd.Wide // out: the optical depth of the hair in line with the flow
	Stations []Station
	Count    int // of Stations
}

// How near two sections of locks must be to have a contact.
const (
	LeastSpacing = 0.003 // m: locks that were groomed closer than this are one mass, and do not touch
	Margin       = 0.002 // m, beyond a step's travel, within which a contact is kept
	Mingled      = 1     // locks that were groomed together cling until they have parted by this times their spacing

	// Centring draws the nearest points of two sections towards their middles, or they would jump about on parallel ones.
	Centring = 0.02
)

// Sections are a batch of those that run from a station to the next.
type Sections struct {
	Lo, Hi             Vectors // m, the box that each sweeps; it is empty if the section takes no part
	From, Span, Travel Vectors // m
	Girth              simd.Wide
	Wholeness          simd.Wide
	Along              simd.Wide // its number in its lock
	Lock, Spacings     simd.Rows // its lock, and the first of its spacings
}

// SiftArgs are the arguments of Sift, which tests one section against those of some batches.
type SiftArgs struct {
	Own        *Sections
	Lane       int
	First, End int
	Sections   []Sections
	Spacings   []float32 // m, between each section and each lock as groomed, or negative if that is not known
	Marks      []uint32  // for each batch, gains the lanes that may touch
}
