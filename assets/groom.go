package assets

import (
	"errors"
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// Groom is authored hair: polylines from root to tip, in metres with Y up.
type Groom struct {
	Points []vec.Vec3 // strand after strand
	Ends   []int32    // for each strand, the index in Points after its tip

	// These have one value for each point, or are empty.
	Colors       []vec.Vec3 // linear RGB
	Tied         []bool     // the point is held where it is, as by a hair band
	Widths       []float32  // m, as the file gave them; kept for conversion, not used in drawing
	Transparency []float32  // 0 opaque to 1 clear; likewise

	Bones []string // the names of the bones that Skin refers to

	// These have one value for each strand, or are empty.
	Skin    []Skin
	Groups  []int32      // a strand follows only guides of its own group, so that a fringe is not pulled by a ponytail
	RootUVs [][2]float32 // where the root is on the scalp's texture; kept for the game and for conversion
	// Follows says which strands may be simulated: those whose value is their own index. A strand with another index
	// moves as that strand does, as the fibres of a braid do, and one with -1 follows the guides nearest to it.
	Follows []int32

	Hints  Hints
	Source *Source // nil unless the groom was read from a file
}

// Skin binds a strand's root to bones.
type Skin struct {
	Bones   [4]int32   // indices into [Groom.Bones], the strongest first
	Weights [4]float32 // they sum to one, or are all zero if the strand is not bound
}

// Hints are the settings that suit a groom. They apply where a game or a scene gives none. Zero values say nothing.
type Hints struct {
	Guides   int
	Segments int
	Fibres   float32 // the number of real fibres that the whole groom stands for
	Material components.Material
	Look     components.Look

	Damping, Drag, Friction, Recover float32 // as in [components.Hair]
}

// Len returns the number of strands.
func (g *Groom) Len() int { return len(g.Ends) }

// Strand returns the points of strand i, which are part of g.Points.
func (g *Groom) Strand(i int) []vec.Vec3 { return g.Points[g.start(i):g.Ends[i]:g.Ends[i]] }

// start returns the index in Points of the root of strand i.
func (g *Groom) start(i int) int {
	if i == 0 {
		return 0
	}
	return int(g.Ends[i-1])
}

// Add appends a strand.
func (g *Groom) Add(points ...vec.Vec3) {
	g.Points = append(g.Points, points...)
	g.Ends = append(g.Ends, int32(len(g.Points)))
}

// check reports a groom whose slices do not agree with each other.
func (g *Groom) check() error {
	if g == nil || g.Len() == 0 {
		return errors.New("the groom has no strands")
	}
	for i, end := range g.Ends {
		if int(end) < g.start(i) || int(end) > len(g.Points) {
			return fmt.Errorf("the groom's Ends[%d] is %d, outside %d to %d", i, end, g.start(i), len(g.Points))
		}
	}
	for _, column := range []struct {
		name       string
		have, want int
	}{
		{"Points", len(g.Points), g.start(g.Len())},
		{"Colors", len(g.Colors), len(g.Points)},
		{"Tied", len(g.Tied), len(g.Points)},
		{"Widths", len(g.Widths), len(g.Points)},
		{"Transparency", len(g.Transparency), len(g.Points)},
		{"Skin", len(g.Skin), g.Len()},
		{"Groups", len(g.Groups), g.Len()},
		{"RootUVs", len(g.RootUVs), g.Len()},
		{"Follows", len(g.Follows), g.Len()},
	} {
		if column.have != 0 && column.have != column.want {
			return fmt.Errorf("the groom's %s has %d values, but needs %d", column.name, column.have, column.want)
		}
	}
	for s, leader := range g.Follows {
		if leader != nearestGuides && (leader < 0 || int(leader) >= g.Len() || g.Follows[leader] != leader) {
			return fmt.Errorf("the groom's Follows[%d] is %d, but must be -1 or a strand that follows itself", s, leader)
		}
	}
	return nil
}

// nearestGuides is the value in [Groom.Follows] of a strand that is never simulated and has no set leader.
const nearestGuides = -1

// leader returns the strand whose shape decides which guides move strand s.
func (g *Groom) leader(s int) int {
	if len(g.Follows) == 0 || g.Follows[s] == nearestGuides {
		return s
	}
	return int(g.Follows[s])
}

// byGroup splits places in a list of strands by the strands' groups, in the order in which those first appear.
func (g *Groom) byGroup(strands []int32) (groups [][]int32) {
	if len(g.Groups) == 0 {
		return [][]int32{upTo(len(strands))}
	}
	index := map[int32]int{}
	for place, s := range strands {
		i, seen := index[g.Groups[s]]
		if !seen {
			i, index[g.Groups[s]], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], int32(place))
	}
	return groups
}

// bounds returns the box of the finite points.
func bounds(points []vec.Vec3) (lo, hi vec.Vec3) {
	found := false
	for _, p := range points {
		if !p.Finite() {
			continue
		}
		if !found {
			lo, hi, found = p, p, true
		}
		lo, hi = lo.Min(p), hi.Max(p)
	}
	return lo, hi
}
