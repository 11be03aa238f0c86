package kernel

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// A tile of the software back end is a square of blocks, each a square of samples with a lane for each.
const (
	BlockSide = 4
	TileSide  = 12 // blocks
)

// Block is one sheet of hair at some samples. See [frame.Hair] for the method.
type Block struct {
	Limit simd.Wide // m: a fragment beyond this changes nothing
	Front simd.Wide // m, the depth at which the hair is opaque
	Clear simd.Wide // the share of the background that is left
	Light Vec       // the sum over the fragments that are shaded, topmost first
	Share simd.Wide // and that of their opacity
}

// Resolved is the colours of a block.
type Resolved struct {
	RGB, Alpha simd.Rows // red is in the lowest byte, and all three are multiplied by the opacity
}

// Veiled is a [frame.Veil] in each lane.
type Veiled struct{ Front, Clear simd.Wide }

// Plane is a function of a sample's column and row in its tile.
type Plane struct{ X, Y, At float32 }

// Piece is the quadrilateral between two stations of a ribbon, as the two triangles that a GPU would draw.
type Piece struct {
	X0, Y0, X1, Y1 int32 // the blocks that it may touch, up to but not including the second pair
	Edge           int32 // its first
	Seen           uint32
	// Each triangle's share of the way along and across the ribbon. The second's are from its far corner.
	Along, Across  [2]Plane
	Texel, Columns float32 // the first of its level in the texture, and the width of that
}

// BlockArgs are the arguments of [StartBlocks], [CoverBlocks], [ShadeBlocks], [LimitBlocks] and [ResolveBlocks].
type BlockArgs struct {
	Column, Row simd.Wide // of each lane in its block
	Texel       simd.Rows // scratch

	Blocks   [TileSide * TileSide]Block
	Resolved [TileSide * TileSide]Resolved
	Veil     [TileSide * TileSide]Veiled
	Farthest [TileSide * TileSide]float32 // LimitBlocks raises each to the greatest Limit of its block

	Pieces                               []Piece
	Count                                int
	Edges                                []frame.Edge
	Texels                               []frame.Packed
	Veiled                               int // 1 if there is a veil
	Lens                                 Lens
	Key                                  vec.Vec3
	Glint                                vec.Vec3
	Near                                 float32 // m, see [frame.Hair.Span]
	Far                                  float32
	Soft                                 float32
	Sharpness, Contrast, Opacity, Recess float32
}
