package components

import (
	"math"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// Look says how a head of hair is drawn. It does not affect the simulation. Start from [DefaultLook].
// The fields up to Transparency are cheap to change in every frame; the rest shape every ribbon again.
type Look struct {
	Melanin   float32  // 0 white, 0.25 blond, 0.6 brown, 1 black
	Redness   float32  // 0 to 1, the share of the melanin that is red
	Dye       vec.Vec3 // linear RGB that multiplies the colour, so it shows best on little melanin; zero is no dye
	TipFade   float32  // 0 to 1, how much lighter the tips are than the roots
	Variation float32  // 0 to 1, how much colour differs between strands
	Roughness float32  // 0 to 1, the width of the highlights
	Shine     float32  // multiplies the highlights
	Recolor   float32  // 0 keeps the colours of a groom that has its own; 1 takes those of Melanin and Redness instead

	Glow         vec.Vec3 // linear RGB that the hair gives off, for a flash or a spell
	Transparency float32  // 0 solid to 1 unseen, for fading in and out; its shadow fades too

	Fibres   int     // the number of visible fibres; with no more than there are guides, each is a solid rope
	Width    float32 // m, of a drawn fibre at its root
	Clump    float32 // 0 to 1, how far fibres gather into locks towards the tips
	Frizz    float32 // m, how far fibres wander from their lock
	Flyaways float32 // 0 to 1, the share of fibres that stray

	CoilRadius float32 // m, of a curl too fine to simulate, which is added when drawing
	CoilPitch  float32 // m of strand per turn of that curl
}

// DefaultLook returns glossy brown hair.
func DefaultLook() Look {
	return Look{
		Melanin: 0.55, Redness: 0.3, TipFade: 0.25, Variation: 0.3, Roughness: 0.35, Shine: 1,
		Fibres: 24000, Width: 0.0004, Clump: 0.35, Frizz: 0.0008, Flyaways: 0.01, CoilPitch: 0.01,
	}
}

// Color returns the typical diffuse colour of dry hair with this look, in linear RGB.
func (l Look) Color() vec.Vec3 {
	// Absorption is a × melanin^b in each channel. Both kinds take blue soonest, and the red kind lets far more red through.
	brown := [3][2]float64{{4.5, 1.6}, {4.75, 1.25}, {4.85, 0.85}}
	red := [3][2]float64{{3.7, 1.9}, {4.9, 1.05}, {5.3, 0.62}}
	melanin, redness := float64(max(0, min(l.Melanin, 1))), float64(max(0, min(l.Redness, 1)))
	var color vec.Vec3
	for c := range color {
		b, r := brown[c][0]*math.Pow(melanin, brown[c][1]), red[c][0]*math.Pow(melanin, red[c][1])
		color[c] = 0.85 * float32(math.Exp(-b-redness*(r-b)))
		if l.Dye != (vec.Vec3{}) {
			color[c] *= l.Dye[c]
		}
	}
	return color
}

// Visibility says whether a head of hair, or all the hair of a character, is drawn. Hair without one is.
// It does not affect the simulation, and snapshots leave it out.
type Visibility struct{ Hidden bool }

// Followers are the strands of a dense groom that are drawn but not simulated. A head of hair may have none.
type Followers struct {
	PerStrand int          // points in each
	Points    []vec.Vec3   // m, in head space as groomed, evenly spaced from root to tip, follower after follower
	Guides    [][3]int32   // for each follower, the [Strand.Guide] of the guides that move it, the nearest first
	Weights   [][3]float32 // their shares, which sum to one
	Colors    []vec.Vec3   // linear RGB for each follower, if the groom has colours

	GuideColors []vec.Vec3 // likewise for each guide, by [Strand.Guide]; a groom with no followers may have these too
}

// Drawn is a head of hair as it is to be shown in this frame: between two steps, and fixed to the head as the game
// last placed it. The first system of the Render stage writes it. Strands are in the order of their table.
type Drawn struct {
	Transform vec.Mat4   // head space to world space
	Points    []vec.Vec3 // m, in head space: the root and each segment's end, for every strand
	Frames    []vec.Quat // the material frame of every segment, in head space
	Solids    []Solid    // the character's [Body], in head space
	Detail    float32    // 0 to 1, the share of full detail that the nearest viewer calls for; a closer camera draws more
}

// Mesh is a visible surface, such as a body or a prop. The renderer draws it, hides hair behind it and casts
// shadows on it. The game may rewrite its slices between frames.
type Mesh struct {
	Transform vec.Mat4   // mesh space to world space; zero is the identity
	Positions []vec.Vec3 // mesh space
	Normals   []vec.Vec3 // one for each position; if empty, the surface is smoothed
	Colors    []vec.Vec3 // linear RGB, one for each position; if empty, Color is used
	Color     vec.Vec3
	Indices   []uint32 // triangles, counter-clockwise from outside
	Gloss     float32  // 0 matt to 1 polished
	TwoSided  bool     // also draw triangles from behind, for an open mesh or a single sheet
	Occluder  bool     // only hide hair behind it: the game draws the surface itself
	Hidden    bool

	// With a Character, the mesh rides on it and is hidden with it, and Transform leads to the space of its mount
	// instead of the world.
	Character engine.Entity
	Mount     Mount // OnHead, OnBone or OnBody; with OnTransform it is only hidden with the character
	Bone      int
}
