package assets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

const (
	defaultGuides        = 1024
	defaultSegments      = 16
	maxAutomaticSegments = 64 // the most segments that a curly groom gets without asking

	// A few stray kinks in a large groom are worth neither more segments nor a warning: one guide in so many.
	kinksBeforeMore, kinksBeforeWarning = 10, 20
)

// Guides is a groom made ready to simulate: a few of its strands, resampled, and the rest bound to them.
// Every run of guides from the first covers the scalp evenly, so a distant head can simulate only those. The
// exception is a groom of under 64 strands that are all guides, which keeps its order.
type Guides struct {
	Segments int        // in each guide
	Points   []vec.Vec3 // m, Segments + 1 for each guide, root first
	Tied     []bool     // one for each point, or empty if none is tied
	Colors   []vec.Vec3 // linear RGB, one for each guide, if the groom has colours
	Source   []int32    // for each guide, its strand in the groom
	Share    []float32  // for each guide, the part of the groom that it stands for; they sum to one

	Followers components.Followers
	Warnings  []string // what was mended or cannot be kept, a line each
}

// Len returns the number of guides.
func (g *Guides) Len() int { return len(g.Source) }

// Strand returns the points of guide i, which are part of g.Points.
func (g *Guides) Strand(i int) []vec.Vec3 {
	n := g.Segments + 1
	return g.Points[i*n : (i+1)*n : (i+1)*n]
}

// Cluster picks guides from a groom by k-means on whole strands, resamples them, and makes the other strands
// followers, weighted by inverse distance (Wang 2008, section 4.1). The same input gives the same result.
//
// There are never more guides than strands that [Groom.Follows] allows, and each of [Groom.Groups] gets its share.
// A count of 0 takes the groom's [Hints], or else 1,024 guides of 16 segments, with up to 64 segments where curls
// need them. The groom is not changed.
func Cluster(groom *Groom, guides, segments int) (*Guides, error) {
	if err := groom.check(); err != nil {
		return nil, fmt.Errorf("assets: %w", err)
	}
	guides, segments = cmp.Or(guides, groom.Hints.Guides, defaultGuides), cmp.Or(segments, groom.Hints.Segments)
	if guides < 0 {
		return nil, fmt.Errorf("assets: guides is %d, but must be positive", guides)
	}
	if segments != 0 && (segments < components.MinSegments || segments > components.MaxSegments) {
		return nil, fmt.Errorf("assets: segments is %d, but must be from %d to %d", segments, components.MinSegments, components.MaxSegments)
	}
	groom, original, found := groom.mend()
	if groom.Len() == 0 {
		return nil, errors.New("assets: the groom has no strand with two distinct, finite points")
	}
	shapes := make([]shape, groom.Len())
	for i := range shapes {
		shapes[i] = shapeOf(groom.Strand(i))
	}
	chosen := chooseGuides(groom, shapes, guides)
	if segments == 0 {
		segments = min(segmentsNeeded(groom, chosen, defaultSegments, len(chosen)/kinksBeforeMore), maxAutomaticSegments)
	}
	out := &Guides{Segments: segments, Source: pick(original, chosen), Warnings: found.warnings()}
	out.resample(groom, chosen)
	out.bind(groom, shapes, chosen)
	out.Followers.GuideColors = slices.Clone(out.Colors)
	if n := unresolved(groom, chosen, segments); n > len(chosen)/kinksBeforeWarning {
		needed := segmentsNeeded(groom, chosen, segments, len(chosen)/kinksBeforeWarning)
		out.Warnings = append(out.Warnings, fmt.Sprintf("%d segments are too few for the curl of %d of %s: use %d or more",
			segments, n, counted(len(chosen), "guide"), needed))
		if needed > components.MaxSegments {
			out.Warnings[len(out.Warnings)-1] = fmt.Sprintf("%d segments are too few for the curl of %d of %s, and so are %d: "+
				"groom the centre lines and add the curl with the look's coil radius", segments, n, counted(len(chosen), "guide"), components.MaxSegments)
		}
	}
	return out, nil
}

// unresolved counts the strands whose curl is too fine for so many segments.
func unresolved(groom *Groom, strands []int32, segments int) (n int) {
	scratch := make([]vec.Vec3, segments+1)
	for _, s := range strands {
		if !resolves(groom.Strand(int(s)), segments, scratch) {
			n++
		}
	}
	return n
}

// segmentsNeeded returns a count, from least up, that leaves no more than spare of the strands unresolved.
// It is above [components.MaxSegments] if there is none.
func segmentsNeeded(groom *Groom, strands []int32, least, spare int) int {
	for _, segments := range []int{least, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256} {
		if segments >= least && unresolved(groom, strands, segments) <= spare {
			return segments
		}
	}
	return components.MaxSegments + 1
}

func (g *Guides) resample(groom *Groom, chosen []int32) {
	n := g.Segments + 1
	g.Points = make([]vec.Vec3, len(chosen)*n)
	if slices.Contains(groom.Tied, true) {
		g.Tied = make([]bool, len(g.Points))
	}
	for i, s := range chosen {
		strand := groom.Strand(int(s))
		Resample(g.Strand(i), strand, 1)
		if len(groom.Colors) > 0 {
			g.Colors = append(g.Colors, groom.meanColor(int(s)))
		}
		if g.Tied != nil {
			carryTies(g.Tied[i*n:(i+1)*n], strand, groom.Tied[groom.start(int(s)):])
		}
	}
}

// carryTies marks, among evenly spaced points, the nearest to each tied point of strand, and all within a tied run.
func carryTies(dst []bool, strand []vec.Vec3, tied []bool) {
	scale, along, before := float64(len(dst)-1)/arcLength(strand), 0.0, 0
	for i := 1; i < len(strand); i++ {
		along += float64(strand[i].Sub(strand[i-1]).Len())
		at := max(0, min(int(math.Round(along*scale)), len(dst)-1))
		if !tied[i-1] {
			before = at
		}
		for ; before <= at && tied[i]; before++ {
			dst[before] = before > 0
		}
		before = at
	}
}

func (g *Groom) meanColor(strand int) (sum vec.Vec3) {
	colors := g.Colors[g.start(strand):g.Ends[strand]]
	for _, c := range colors {
		sum = sum.Add(c)
	}
	if !sum.Finite() {
		return vec.Vec3{}
	}
	return sum.Mul(1 / float32(len(colors)))
}
