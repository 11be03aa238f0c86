package assets

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Groom is authored hair: polylines from root to tip, in metres with Y up.
type Groom struct {
	Points []vec.Vec3 // strand after strand
	Ends   []int32    // for each strand, the index in Points after its tip

	// These have one value for each point, or are empty.
	Colors []vec.Vec3 // linear RGB
	Tied   []bool     // the point is held where it is, as by a hair band

	Hints Hints
}

// Hints are the settings that suit a groom. They apply where a game or a scene gives none. Zero values say nothing.
type Hints struct {
	Guides   int
	Segments int
	Fibres   float32 // the number of real fibres that the whole groom stands for
	Material components.Material
	Look     components.Look
}

// Len returns the number of strands.
func (g *Groom) Len() int { return len(g.Ends) }

// Strand returns the points of strand i, which are part of g.Points.
func (g *Groom) Strand(i int) []vec.Vec3 {
	if i == 0 {
		return g.Points[:g.Ends[0]]
	}
	return g.Points[g.Ends[i-1]:g.Ends[i]]
}

// Add appends a strand.
func (g *Groom) Add(points ...vec.Vec3) {
	g.Points = append(g.Points, points...)
	g.Ends = append(g.Ends, int32(len(g.Points)))
}
