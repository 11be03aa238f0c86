// Package kernel holds the renderer's vector kernels and their arguments. The program in gen is their source.
package kernel

//go:generate go run -tags kernelgen ./gen

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Vec is a vector in each lane.
type Vec [3]simd.Wide

// Get returns one lane's vector.
func (v *Vec) Get(lane int) vec.Vec3 { return vec.Vec3{v[0][lane], v[1][lane], v[2][lane]} }

// Set sets one lane's vector.
func (v *Vec) Set(lane int, to vec.Vec3) { v[0][lane], v[1][lane], v[2][lane] = to[0], to[1], to[2] }

// Station is one of the places along every ribbon of a head of hair.
type Station struct {
	Along   float32    // 0 at the root to 1 at the tip
	Row     float32    // of the fibre texture
	Emerged float32    // from 0 to 1, as hair leaves the shade of the scalp
	Nodes   [4]int32   // the guide's nodes around it
	Weights [4]float32 // their Catmull-Rom weights
	Turns   [2]int32   // the guide's turns on each side: 0 is the root's, and i that of segment i-1
	Blend   float32    // the share of the second
}

// Bone takes groomed points near one station of a guide to where they are now.
type Bone struct {
	Turn  vec.Quat
	Shift vec.Vec3
	_     float32
}

// Node is a guide's node, and the turn of the segment that ends there.
type Node struct {
	Drawn, Groomed Vec
	Turn           [4]simd.Wide
}

// BonesArgs are the arguments of [Bones]. A lane is a guide.
type BonesArgs struct {
	FirstPoint, FirstSegment, FirstBone simd.Rows

	Nodes    []Node // scratch; the caller sets Groomed and Turn of the first
	Points   []vec.Vec3
	Frames   []vec.Quat
	Groomed  []components.Groomed
	Stations []Station
	Bones    []Bone

	Segments, Count int // per guide: segments and stations
}

// Ribbons is what is the same all along each ribbon of a batch.
type Ribbons struct {
	FirstBone [3]simd.Rows // of each of its guides, the nearest first
	Root, Tip Vec          // colours
	Rank      simd.Wide    // it is drawn while the share of ribbons on show is above this
	Row       simd.Wide    // its first in the fibre texture
	Side      simd.Wide    // Edge.U of its first edge: 0 or 1
	Shift     simd.Wide    // of its highlights
	Shine     simd.Wide
}

// Rest is a station of a batch of ribbons as groomed.
type Rest struct {
	Point   Vec          // m, in head space
	Weights [2]simd.Wide // of the second and third guides, relative to that of the first
	Radius  simd.Wide    // m, half the ribbon's width
}

// Posed is a station of a batch of ribbons in this frame.
type Posed struct {
	Point Vec       // m, in head space
	Sun   simd.Wide // the share of the key light that the body lets through
}

// Round is an ellipsoid swept along its Y axis.
type Round struct {
	Centre     vec.Vec3
	ToUnit     [3]vec.Vec3 // rows: from head space to where its radii are 1
	Axis       vec.Vec3    // its Y axis, as long as its radius that way
	HalfLength float32     // in those radii
	ToKey      vec.Vec3    // a unit vector in that space
	Reach      float32     // in radii: how far out hair is kept
}

// PoseArgs are the arguments of [Pose]. A lane is a ribbon.
type PoseArgs struct {
	Ribbons  *Ribbons
	Rest     []Rest
	Posed    []Posed
	Bones    []Bone
	Stations []Station
	Rounds   []Round

	Count, RoundCount int
	Parting           float32     // 1/m², the inverse square of the distance at which two guides have parted
	LightAxes         [3]vec.Vec3 // in head space
	Lo, Hi            vec.Vec3    // the bounds of the points along them, which the kernel widens
}

// Lit is the key light at a station of a batch of ribbons.
type Lit struct {
	Key      [4]simd.Wide // Cell.Glow and Cell.Beam
	Rootward Vec          // the glow that runs towards the root
	Share    simd.Wide    // of the glow runs towards the tip
	Keep     simd.Wide    // the share of that which comes from the station before
}

// ShadeArgs are the arguments of [Shade]. A lane is a ribbon.
type ShadeArgs struct {
	FirstPair simd.Rows
	Corners   [3]simd.Rows // scratch

	Ribbons  *Ribbons
	Rest     []Rest
	Posed    []Posed
	Stations []Station
	Cells    []Cell
	Lit      []Lit // scratch
	Layers   []Layers
	Slopes   []Slope
	Pairs    [][2]frame.Edge

	Count            int
	Row, Slab        int // the strides of Cells
	ToView, ToVolume vec.Mat4
	LastCell         vec.Vec3
	SlopeToView      [3]vec.Vec3 // rows

	Lens  Lens
	Light frame.Lighting

	Share, Fade float32 // ribbons fade out from the rank Share − 1/Fade to Share
	Widen       float32 // metres of view space per metre of Rest.Radius
	Padding     float32 // the square of the least half-width of a ribbon, in samples
	Distant     int     // 1 if Thinning is not 0
	Thinning    float32 // ribbons are narrower by 1 plus this for each spare layer of fibres in a cell
	Sharpness   float32
	Narrowing   float32 // how many times narrower highlights are than real ones
	Boost       float32 // and how many times more light R holds
	Richness    float32 // 0 to 1, how much is done for show
	Broad       Broad

	Path     float32  // m, how far light travels in the hair
	WithKey  vec.Vec3 // the way that the key light runs, in head space
	PerColor vec.Vec3 // the inverse of the mean colour
	Clear    float32  // the share of the colour that haze leaves
	Haze     vec.Vec3 // and what it adds

	Lo, Hi vec.Vec3 // the bounds of the edges' X, Y and Z, which the kernel widens
}

// Lens is a [frame.View] for kernels.
type Lens struct {
	CentreX, CentreY float32
	Focal, Near      float32
	Perspective      float32 // 1 or 0
}

// NewLens returns the lens of v.
func NewLens(v *frame.View) Lens {
	lens := Lens{CentreX: float32(v.Width) / 2, CentreY: float32(v.Height) / 2, Focal: v.Focal, Near: v.Near}
	if v.Perspective {
		lens.Perspective = 1
	}
	return lens
}
