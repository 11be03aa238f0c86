package assets

import (
	"fmt"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

// maxCoordinate bounds a usable coordinate, so that squares of distances stay finite.
const maxCoordinate = 1e15

func usable(p vec.Vec3) bool {
	return p[0] > -maxCoordinate && p[0] < maxCoordinate && p[1] > -maxCoordinate && p[1] < maxCoordinate && p[2] > -maxCoordinate && p[2] < maxCoordinate
}

// damage counts what mend left out.
type damage struct{ notFinite, repeated, strands int }

func (d damage) warnings() []string {
	var out []string
	if d.notFinite > 0 {
		out = append(out, "dropped "+counted(d.notFinite, "non-finite point"))
	}
	if d.repeated > 0 {
		out = append(out, "merged "+counted(d.repeated, "repeated point"))
	}
	if d.strands > 0 {
		out = append(out, "dropped "+counted(d.strands, "strand")+" with fewer than two distinct points")
	}
	return out
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// mend returns g without non-finite and repeated points, and without the strands that are then no line. It also
// returns the index in g of each strand that is left. If nothing is wrong the result is g, and otherwise a copy.
func (g *Groom) mend() (mended *Groom, strands []int32, found damage) {
	points, ends := make([]int32, 0, len(g.Points)), make([]int32, 0, g.Len())
	strands = make([]int32, 0, g.Len())
	tied := slices.Clone(g.Tied)
	for s, end := range g.Ends {
		first := len(points)
		for i := int32(g.start(s)); i < end; i++ {
			switch last := len(points) - 1; {
			case !usable(g.Points[i]):
				found.notFinite++
			case last >= first && g.Points[i] == g.Points[points[last]]:
				found.repeated++
				if len(tied) > 0 && tied[i] {
					tied[points[last]] = true
				}
			default:
				points = append(points, i)
			}
		}
		if len(points)-first < 2 {
			found.strands++
			points = points[:first]
			continue
		}
		ends, strands = append(ends, int32(len(points))), append(strands, int32(s))
	}
	if found == (damage{}) {
		return g, strands, found
	}
	out := *g
	out.Points, out.Ends, out.Skin = pick(g.Points, points), ends, pick(g.Skin, strands)
	out.Colors, out.Tied = pick(g.Colors, points), pick(tied, points)
	out.Widths, out.Transparency = pick(g.Widths, points), pick(g.Transparency, points)
	out.Groups, out.RootUVs, out.Follows = pick(g.Groups, strands), pick(g.RootUVs, strands), pick(g.Follows, strands)
	for s, leader := range out.Follows {
		if place, kept := slices.BinarySearch(strands, leader); kept {
			out.Follows[s] = int32(place)
		} else if leader != nearestGuides {
			out.Follows[s] = int32(s)
		}
	}
	return &out, strands, found
}

// mendControl moves each non-finite control point of a spline onto its neighbour, and returns how many it moved.
// Dropping them would shift the spans of the rest.
func mendControl(control []vec.Vec3) (moved int) {
	good := slices.IndexFunc(control, usable)
	for i := 0; i < len(control) && good >= 0; i++ {
		if usable(control[i]) {
			good = i
		} else {
			control[i], moved = control[good], moved+1
		}
	}
	return moved
}

func (s *Source) warnOfControl(moved int) {
	if moved > 0 {
		s.warn("mended %s", counted(moved, "non-finite control point"))
	}
}

// pick returns the values at the indices, or nil if there are no values.
func pick[T any](values []T, indices []int32) []T {
	if len(values) == 0 {
		return nil
	}
	out := make([]T, len(indices))
	for i, index := range indices {
		out[i] = values[index]
	}
	return out
}
