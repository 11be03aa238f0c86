// Package kernel holds the vector kernels of the continuum systems. Their source is in gen.
package kernel

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

//go:generate go run -tags kernelgen ./gen

// Air at 20 °C.
const (
	DensityOfAir   = 1.2    // kg/m³
	ViscosityOfAir = 1.5e-5 // m²/s
)

// Packing is the density at which hair is packed tight, over its rest density.
const Packing = 4

// Vectors holds a vector in each lane.
type Vectors struct{ X, Y, Z simd.Wide }

// At returns the vector in a lane.
func (v *Vectors) At(lane int) vec.Vec3 { return vec.Vec3{v.X[lane], v.Y[lane], v.Z[lane]} }

// Set changes the vector in a lane.
func (v *Vectors) Set(lane int, to vec.Vec3) { v.X[lane], v.Y[lane], v.Z[lane] = to[0], to[1], to[2] }

// Batch names the rows that a kernel works on.
type Batch struct {
	Rows  simd.Rows // counted from First
	First int
}

// Point is a hair particle as its neighbours read it. Densities are sums of mass × kernel, with the
// kernel scaled to 1 at its centre.
type Point struct {
	Position vec.Vec3 // in smoothing lengths
	Mass     float32
	Velocity vec.Vec3 // m/s
	Tag      float32  // of its strand; tags differ by more than any mass
	Density  float32
	Push     float32    // pressure / density²
	_        [2]float32 // Go indexes a size of 40 bytes with two more instructions for each field
}

// Total is what a point gets from its neighbours, before it is scaled.
type Total struct {
	Weight, Rate float32
	Force        vec.Vec3
}

// FluidArgs are the arguments of the SPH kernels, which work on a leaf of the tree or on half of one.
type FluidArgs struct {
	Batch               // the leaf's particles in their table
	Slots     simd.Rows // and in Points, counted from FirstSlot
	FirstSlot int
	Leaf      *Vectors  // m, set by loading
	Ahead     simd.Rows // particles that are loaded soon
	Points    []Point
	Near      []int32 // the slots that may be neighbours
	Count     int     // of Near
	// Totals serve the portable form, which takes a pair once for both of its points. It starts from the slot's own,
	// and adds to those of Near.
	Totals []Total

	PerLength float32 // 1 / smoothing length, in 1/m
	Step      float32 // s
	Sound     float32 // m²/s², the square of the speed that sets the pressure
	Viscosity float32 // m/s, c of equation 16

	Particles []components.Particle
	Crowding  []components.Crowding
	PerStrand float32
	Sparse    int // 1 if a strand is to feel nothing of itself; in dense hair that is too little to be worth a test
	Fullness  float32
}

// MostPerStrand is the most particles that a strand has.
const MostPerStrand = 16

// FollowArgs are the arguments of Follow, which works on one strand in each lane.
type FollowArgs struct {
	Strands, Segments, Firsts simd.Rows // the rows of each strand, and of its first segment and particle
	PerStrand, Count          int       // segments and particles in a strand
	Starts                    [MostPerStrand + 1]int

	Roots     []components.Root
	Poses     []components.Pose
	Motions   []components.Motion
	Materials []components.Material
	Particles []components.Particle
}

// Push is the load on each of a batch of particles.
type Push struct {
	Force   Vectors
	Damping simd.Wide
}

// SteadyArgs are the arguments of Steady.
type SteadyArgs struct {
	Batch
	Out       Push
	Travel    simd.Wide // m/s, a running sum of the speeds relative to the head
	Particles []components.Particle
	Crowding  []components.Crowding
	Loads     []components.Load // only to be prefetched

	Homes  *simd.Rows // the station of each particle
	Shoves []Shove
	Grips  []Grip

	Spin vec.Vec3 // rad/s, of the head
	// As in FluidArgs.
	PerLength, Step, Sound, Viscosity float32
}

// Wave is one shear wave of a field of eddies.
type Wave struct {
	Number vec.Vec3 // cycles per metre
	Phase  float32  // cycles
	Sway   vec.Vec3 // relative to the speed of the wind
}

// Waves is the number of waves in a field of eddies.
const Waves = 6

// Source is a wind that varies from place to place.
type Source struct {
	Jet, Swirl, Turbulent int // 1 or 0; with neither Jet nor Swirl, there are only the eddies
	Position, Axis        vec.Vec3
	Speed                 float32 // m/s
	Radius                float32 // m
	Fade                  float32 // 1/m, the inverse of the range
	Spread                float32 // tangent of half the opening angle
	Waves                 [Waves]Wave
}

// BlowArgs are the arguments of Blow.
type BlowArgs struct {
	Source         *Source
	Position, Wind *Vectors
}

// Node is a site of the lattice on which hair and air meet.
type Node struct {
	Value  vec.Vec3
	Weight float32
}

// Lattice is a cube of nodes, Side along each edge, inside a skin of nodes that stay zero.
// Node (i, j, k) has the index (i+1) + (j+1) Row + (k+1) Layer.
type Lattice struct {
	Origin           vec.Vec3    // m, of node (0, 0, 0)
	Axes             [3]vec.Vec3 // the directions of i, j and k
	PerLength        float32     // 1 / spacing, in 1/m
	Side, Row, Layer int
}

// Corners is the number of nodes that a particle is shared among.
const Corners = 4

// Sample is the drag on a batch of hair particles, as a function of the disturbance d that they meet:
//
//	force = Force + Coefficient × d
type Sample struct {
	Wind, Force Vectors
	Coefficient simd.Wide
	Damping     simd.Wide          // N·s/m, that keeps it stable
	Nodes       [Corners]simd.Rows // where they are in a lattice
	Shares      [Corners]simd.Wide // of each of those nodes; zero outside the box
}

// MixArgs are the arguments of the kernels that couple hair and air, which work on a batch of rows.
type MixArgs struct {
	Batch
	Position Vectors
	Out      Push // also what the batch deposits on the lattice: a value in Force and a weight in Damping
	Sample   *Sample
	Later    []Sample          // from Sample on, only to be prefetched
	Loads    []components.Load // likewise

	Particles []components.Particle
	Drags     []components.Drag
	Air       []components.AirParticle

	Homes    *simd.Rows // the station of each particle
	Stations []Station
	Depths   []float32

	Coupled int // 1 if there is a lattice
	Lattice Lattice
	Nodes   []Node

	Wind     vec.Vec3 // m/s, the part that is the same everywhere
	Exposure float32  // multiplies the drag
	Step     float32  // s
}

// Wall is a boundary particle of the air. Each node near the body has one, at the nearest point of its surface.
// The zero Wall is none.
type Wall struct {
	Normal   vec.Vec3
	Hold     float32  // the share of the air's motion across it that it stops
	Velocity vec.Vec3 // m/s
	Slip     float32  // the share of that along it
}

// Sites are where a batch of air particles start a step.
type Sites struct{ Position, Wind Vectors }

// AirArgs are the arguments of the kernels of SPH air, which work on a batch of its particles.
// The Value of a node of air is its disturbance.
type AirArgs struct {
	Batch
	Homes   *simd.Rows // the nodes that they start from
	Sites   *Sites
	Lattice Lattice
	Air     []components.AirParticle

	Arrived []Node // the air before its forces; Weight is the density over that of still air, less 1
	Nodes   []Node // and after them; Weight is that ratio itself, or 0 where there is no particle
	Hair    []Node // the drag law that the hair has deposited
	Walls   []Wall

	Wind      vec.Vec3  // m/s, the part that is the same everywhere
	Fastest   simd.Wide // m²/s², a running maximum of the square of the wind
	Step      float32   // s, of the air's own time
	Sound     float32   // the square of the spacings that sound crosses in a step
	Viscosity float32   // spacings² a step
	Keep      float32   // the share of a disturbance that outlasts a step
	Gain      float32   // by which the disturbance changes with the pace
	PerMass   float32   // s/kg, the real step over the mass of a particle
}

// BlendArgs are the arguments of Blur and Sum, which treat runs of nodes as plain numbers.
type BlendArgs struct {
	To, From, Before, After []simd.Wide
	Count                   int
}
