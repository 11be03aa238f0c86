// Package bricks lays a baked distance field out for kernels. Package mesh makes the layout, and package collision
// reads it, with no exported name between them.
package bricks

import "github.com/tousle/tousle/engine/vec"

// MostSamples is as far as a kernel can index, since it counts in float32.
const MostSamples = 1 << 24

// Grid is a coarse grid in which each cell is a brick of finer cells. It never changes.
type Grid struct {
	Origin  vec.Vec3
	Margin  vec.Vec3 // between the solid's box and the edge of the grid
	Cells   vec.Vec3
	PerUnit float32 // coarse cells in a unit of length
	Bricks  []Brick
	Samples []float32
}

// Brick is a coarse cell. One of a single fine cell has the coarse grid's own corners for its samples.
type Brick struct {
	First float32 // its first sample
	Side  float32 // fine cells
}

// Holder gives the struct that embeds it a Grid.
type Holder struct{ grid *Grid }

// Hold returns a Holder of g.
func Hold(g *Grid) Holder { return Holder{g} }

func (h Holder) heldGrid() *Grid { return h.grid }

// Of returns the Grid of a struct that embeds a Holder, or nil if it has none.
func Of(field interface{ heldGrid() *Grid }) *Grid { return field.heldGrid() }
