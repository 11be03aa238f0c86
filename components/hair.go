package components

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// The range of [Hair.PerStrand].
const (
	MinSegments = 2
	MaxSegments = 256
)

// Off turns off a setting of [Hair] whose zero means the default.
const Off = -1

// Model names the system that advances a head of hair. A mod may use a name of its own.
type Model string

// The built-in strand models.
const (
	Chain     Model = "chain"     // implicit articulated chain
	Rod       Model = "rod"       // discrete elastic rod
	Transport Model = "transport" // force-transport Cosserat strand
	Springs   Model = "springs"   // damped springs and angle springs
)

// Interaction names the system that makes the strands of a head of hair feel each other.
// A mod may use a name of its own.
type Interaction string

// The built-in hair-hair models.
const (
	SPH           Interaction = "sph"   // smoothed particles
	Grid          Interaction = "grid"  // voxel grid
	Wisps         Interaction = "wisps" // swept spheres
	NoInteraction Interaction = "none"
)

// Response names the way that a head of hair answers the body.
type Response string

// The built-in body responses.
const (
	Contacts          Response = "contact"  // planes with Coulomb friction
	BoundaryParticles Response = "boundary" // Hadap's boundary particles, with slip friction
)

// Hair is one head of hair: a groom on a character.
type Hair struct {
	Character engine.Entity
	Strands   engine.Table
	Segments  engine.Table // segment i of strand s is row s*PerStrand + i, root first
	PerStrand int          // segments in each strand

	Model       Model
	Interaction Interaction
	Response    Response

	KeepShape float32 // 1 holds the groomed shape under gravity; at 0 that shape is stress-free and sags
	Stiffness float32 // multiplies the moduli; 0 means 1
	Curl      float32 // 1/m, a helical curvature added to the groomed shape
	Wetness   float32 // 0 dry to 1 soaked: heavier, limper, clinging and darker

	Damping  float32 // 0 to 1, about the damping ratio that is added to a strand's slowest swing; [Off] is 0
	Drag     float32 // multiplies the drag of the air; 0 means 1, and [Off] none
	Friction float32 // multiplies the dry friction between fibres and between locks; 0 means 1, and [Off] none
	Recover  float32 // s, in which hair that has been left out of place goes back to its style; 0 or [Off] means never

	// Revision must go up when strands are added or removed, or when [Groomed], KeepShape or Curl change.
	// Systems then derive [Rest], particles and followers again.
	Revision uint32

	Idle   int  // this many strands at the end of the table are not simulated, to save time at a distance
	Coarse bool // leave out the hair-hair model and the SPH air, to save time at a distance
	Asleep bool // nothing is simulated
	Fresh  bool // this step is its first since it was put at rest: a system forgets any motion that it remembers

	Resets int // the number of times that a strand held a value that was not finite and was put back
}

// Volume sets how the strands of a head of hair push and drag each other, whatever its [Interaction].
type Volume struct {
	Fullness  float32 // the room that the hair tries to fill, relative to its groomed volume
	Pressure  float32 // multiplies the resistance to crowding
	Viscosity float32 // multiplies the friction between strands
}

// DefaultVolume returns the settings of ordinary dry hair.
func DefaultVolume() Volume { return Volume{Fullness: 1, Pressure: 1, Viscosity: 1} }

// Strand is one simulated guide. It stands for a wisp of fibres: see [Material.Fibres].
type Strand struct {
	Guide  int32    // its number in the groom, by which [Followers] name it; -1 if it was planted later
	Extent float32  // its length relative to the groom's: under 1 once it is cut
	Origin vec.Vec3 // m, its root in head space, as groomed
}

// Root is where a strand is clamped at the end of this step. The Animate stage writes it.
type Root struct {
	Position vec.Vec3 // m
	Rotation vec.Quat // turns head-space directions at this root to local ones: [Anchor.Head] on a rigid head
	Turn     vec.Quat // the change of Rotation in this step: Rotation = Turn × the last Rotation
}
