package assets

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kyroy/kdtree"
	"github.com/kyroy/kdtree/points"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

func helix(radius, height, turns float64, n int) []vec.Vec3 {
	out := make([]vec.Vec3, n+1)
	for i := range out {
		t := float64(i) / float64(n)
		sin, cos := math.Sincos(2 * math.Pi * turns * t)
		out[i] = vec.Vec3{float32(radius * cos), float32(-height * t), float32(radius * sin)}
	}
	return out
}

// wig returns hair on the standard skull that is parted down the middle, with a hairline that is low at the nape.
func wig(strands int) *Groom {
	g, random := &Groom{}, rand.New(rand.NewPCG(7, 7))
	for g.Len() < strands {
		d := vec.Vec3{float32(random.NormFloat64()), float32(random.NormFloat64()), float32(random.NormFloat64())}.Normalize()
		if d[1]-0.6*d[2] < 0.1 {
			continue
		}
		root, side := vec.Vec3{d[0] * 0.08, d[1] * 0.095, d[2] * 0.095}, float32(math.Copysign(1, float64(d[0])))
		out := root.Add(vec.Vec3{0.06 * side, 0, 0})
		g.Add(root, out, out.Add(vec.Vec3{0.02 * side, -0.05, 0}), out.Add(vec.Vec3{0.02 * side, -0.12, 0}))
	}
	return g
}

func mustCluster(t testing.TB, g *Groom, guides, segments int) *Guides {
	t.Helper()
	out, err := Cluster(g, guides, segments)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestResamplingKeepsAnyStrandsLengthInEqualSegments(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		strand := make([]vec.Vec3, 2+random.IntN(60))
		for i := 1; i < len(strand); i++ {
			step := vec.Vec3{float32(random.NormFloat64()), float32(random.NormFloat64() - 1), float32(random.NormFloat64())}
			strand[i] = strand[i-1].Add(step.Mul(float32(random.IntN(3)+1/i) / 100))
		}
		dst, extent := make([]vec.Vec3, 3+random.IntN(300)), min(1, 0.1+2*random.Float32())
		Resample(dst, strand, extent)
		if each := arcLength(strand) * float64(extent) / float64(len(dst)-1); dst[0] != strand[0] || !even(dst, each, 1e-3) {
			t.Fatalf("%d points from %d: length %v, want %v", len(dst), len(strand), arcLength(dst), each*float64(len(dst)-1))
		}
	}
}

func TestResamplingKeepsACurlsTurnsRadiusAndReach(t *testing.T) {
	strand, dst := helix(0.015, 0.15, 4, 800), make([]vec.Vec3, 25)
	Resample(dst, strand, 1)
	turns := 0.0
	for i, p := range dst[1:] {
		q := dst[i]
		turns += math.Atan2(float64(q[0]*p[2]-q[2]*p[0]), float64(q[0]*p[0]+q[2]*p[2])) / (2 * math.Pi)
		if r := math.Hypot(float64(p[0]), float64(p[2])); math.Abs(r/0.015-1) > 0.08 {
			t.Errorf("point %d is %v from the axis", i+1, r)
		}
	}
	if reach := -dst[24][1]; math.Abs(turns-4) > 0.02 || f32.Abs(reach/0.15-1) > 0.01 {
		t.Errorf("%v turns reach %v m, want 4 and 0.15", turns, reach)
	}
	if n := testing.AllocsPerRun(3, func() { Resample(dst, strand, 0.7) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestEvenAndStraightStrandsAreKeptExactly(t *testing.T) {
	strand, dst := helix(0.02, 0.2, 2, 16), make([]vec.Vec3, 17)
	if Resample(dst, strand, 1); !slices.Equal(dst, strand) {
		t.Errorf("even segments moved: %v", dst)
	}
	root, tip := vec.Vec3{0.1, 0.9, -0.3}, vec.Vec3{0.13, 0.7, -0.1}
	for _, n := range []int{2, 7, 16, 256} {
		dst = make([]vec.Vec3, n+1)
		if Resample(dst, []vec.Vec3{root, root.Lerp(tip, 0.1), tip}, 1); dst[0] != root || dst[n] != tip {
			t.Errorf("%d segments run from %v to %v", n, dst[0], dst[n])
		}
	}
}

func TestTooFewSegmentsForACurlAreWarnedOfWithANumberThatWorks(t *testing.T) {
	var g Groom
	g.Add(helix(0.01, 0.1, 8, 400)...)
	few := mustCluster(t, &g, 1, 8)
	if len(few.Warnings) != 1 || !strings.Contains(few.Warnings[0], "8 segments are too few") || !strings.Contains(few.Warnings[0], "use 48") {
		t.Errorf("warnings: %q", few.Warnings)
	}
	if enough := mustCluster(t, &g, 1, 0); enough.Segments != 48 || len(enough.Warnings) > 0 {
		t.Errorf("unasked, %d segments and %q", enough.Segments, enough.Warnings)
	}
	if plain := mustCluster(t, wig(50), 0, 0); plain.Segments != 16 || len(plain.Warnings) > 0 || !slices.Equal(plain.Source, upTo(50)) {
		t.Errorf("a small plain groom has %d segments, %q and the order %v", plain.Segments, plain.Warnings, plain.Source)
	}
}

func TestFollowersStayOnTheirSideOfAParting(t *testing.T) {
	g := wig(3000)
	for _, count := range []int{2, 5, 200} {
		c := mustCluster(t, g, count, 4)
		f := &c.Followers
		if len(f.Guides) != 3000-count || len(f.Points) != len(f.Guides)*f.PerStrand {
			t.Fatalf("%d followers with %d points", len(f.Guides), len(f.Points))
		}
		for i, guides := range f.Guides {
			w, tip := f.Weights[i], f.Points[(i+1)*f.PerStrand-1]
			if f32.Abs(w[0]+w[1]+w[2]-1) > 1e-6 || w[0] < w[1] || w[1] < w[2] || w[2] < 0 {
				t.Fatalf("weights %v", w)
			}
			for _, guide := range guides {
				if c.Strand(int(guide))[4][0]*tip[0] < 0 {
					t.Fatalf("with %d guides, follower %d crosses the parting", count, i)
				}
			}
		}
		var sum float32
		for _, share := range c.Share {
			sum += share
		}
		if f32.Abs(sum-1) > 1e-5 || !reflect.DeepEqual(c, mustCluster(t, g, count, 4)) {
			t.Errorf("shares sum to %v, or a second run differs", sum)
		}
	}
}

func TestGuidesAreTheMiddlesOfLocksAndWeighByInverseDistance(t *testing.T) {
	var g Groom
	for _, x := range []float32{-1, 0, 1, 9, 10, 11} {
		g.Add(vec.Vec3{x / 100, 0, 0}, vec.Vec3{x / 100, -0.3, 0})
	}
	c := mustCluster(t, &g, 2, 2)
	if got := slices.Sorted(slices.Values(c.Source)); !slices.Equal(got, []int32{1, 4}) {
		t.Fatalf("the guides are strands %v", got)
	}
	if w := c.Followers.Weights[1]; f32.Abs(w[0]-0.9) > 1e-6 || f32.Abs(w[1]-0.1) > 1e-6 || c.Source[c.Followers.Guides[1][0]] != 1 {
		t.Errorf("a follower 1 cm and 9 cm from its guides has weights %v", w)
	}
}

func TestEveryPrefixOfGuidesCoversTheScalp(t *testing.T) {
	g := wig(2000)
	for _, count := range []int{400, 2000} {
		c := mustCluster(t, g, count, 2)
		for _, prefix := range []int{10, 40, 160} {
			var gap float32
			for s := range g.Len() {
				nearest := float32(1)
				for i := range prefix {
					nearest = min(nearest, c.Strand(i)[0].Sub(g.Strand(s)[0]).Len())
				}
				gap = max(gap, nearest)
			}
			// A square grid on the scalp's 0.046 m² has this spacing, and gaps of 0.7 of it.
			if spacing := float32(math.Sqrt(0.046 / float64(prefix))); gap > 1.1*spacing {
				t.Errorf("the first %d of %d guides leave a gap of %v m at a spacing of %v", prefix, count, gap, spacing)
			}
		}
	}
}

func TestClusterCarriesTiesAndSkipsBadStrands(t *testing.T) {
	var g Groom
	g.Add(vec.Vec3{1, 1, 1})
	g.Add(vec.Vec3{}, vec.Vec3{0, -1, 0}, vec.Vec3{float32(math.NaN())}, vec.Vec3{0, -3, 0}, vec.Vec3{0, -4, 0}, vec.Vec3{0, -8, 0})
	g.Tied = []bool{false, false, true, false, true, false, true}
	c := mustCluster(t, &g, 10, 8)
	want := []bool{false, true, true, true, false, false, false, false, true}
	if !slices.Equal(c.Source, []int32{1}) || !slices.Equal(c.Tied, want) || len(c.Warnings) != 2 || len(g.Points) != 7 {
		t.Errorf("got %+v", c)
	}
	var same Groom
	for range 300 {
		same.Add(vec.Vec3{}, vec.Vec3{0, 1, 0})
	}
	if c := mustCluster(t, &same, 100, 2); len(slices.Compact(slices.Sorted(slices.Values(c.Source)))) != 100 {
		t.Errorf("identical strands gave the guides %v", c.Source)
	}
	for want, g := range map[string]*Groom{
		"no strands": nil, "Ends[0]": {Ends: []int32{3}}, "two distinct": {Points: make([]vec.Vec3, 2), Ends: []int32{2}},
		"Colors": {Points: make([]vec.Vec3, 2), Ends: []int32{2}, Colors: make([]vec.Vec3, 1)},
	} {
		_, err := Cluster(g, 0, 0)
		wantError(t, err, want)
	}
	_, err := Cluster(&same, 1, 257)
	wantError(t, err, "segments is 257")
}

func shapesOf(g *Groom) (shapes []shape) {
	for s := range g.Len() {
		shapes = append(shapes, shapeOf(g.Strand(s)))
	}
	return shapes
}

func TestShapeTreeAgreesWithBruteForce(t *testing.T) {
	shapes := shapesOf(wig(600))
	tree := newShapeTree(shapes[:300])
	for i := range shapes {
		var found [3]neighbour
		tree.nearest(&shapes[i], found[:])
		want := upTo(300)
		slices.SortFunc(want, func(a, b int32) int {
			return cmp.Compare(shapes[i].distance2(&shapes[a]), shapes[i].distance2(&shapes[b]))
		})
		if got := []int32{found[0].index, found[1].index, found[2].index}; !slices.Equal(got, want[:3]) {
			t.Fatalf("nearest to %d: %v, want %v", i, got, want[:3])
		}
	}
}

// BenchmarkNearestGuides compares the search that binds followers with a general k-d tree.
func BenchmarkNearestGuides(b *testing.B) {
	shapes := shapesOf(wig(11024))
	b.Run("own", func(b *testing.B) {
		tree := newShapeTree(shapes[:1024])
		for i := 0; b.Loop(); i++ {
			tree.nearest(&shapes[1024+i%10000], make([]neighbour, 3))
		}
	})
	b.Run("kyroy", func(b *testing.B) {
		var all []kdtree.Point
		for _, s := range shapes {
			p := &points.Point{}
			for _, x := range s {
				p.Coordinates = append(p.Coordinates, float64(x))
			}
			all = append(all, p)
		}
		tree := kdtree.New(all[:1024])
		for i := 0; b.Loop(); i++ {
			tree.KNN(all[1024+i%10000], 3)
		}
	})
}

// BenchmarkLoadClusterBind takes straight.hair, and jittered copies of it, from a file to 1,024 guides with followers.
func BenchmarkLoadClusterBind(b *testing.B) {
	for _, copies := range []int{1, 10, 100} {
		b.Run(fmt.Sprint(10000*copies, "strands"), func(b *testing.B) {
			path := multiplied(b, copies)
			for b.Loop() {
				g, err := LoadGroom(path, nil)
				if err != nil {
					b.Fatal(err)
				}
				mustCluster(b, g, 1024, 16)
			}
		})
	}
}

// row returns n straight strands, side by side along X.
func row(n int) *Groom {
	g := &Groom{}
	for s := range n {
		g.Add(vec.Vec3{float32(s), 0, 0}, vec.Vec3{float32(s), -100, 0})
	}
	return g
}

// followed returns, for each strand that is no guide, the strands that move it.
func followed(g *Groom, guides *Guides) map[int][]int32 {
	out := map[int][]int32{}
	for s := range g.Len() {
		if i := len(out); !slices.Contains(guides.Source, int32(s)) {
			out[s] = slices.Compact(pick(guides.Source, guides.Followers.Guides[i][:]))
		}
	}
	return out
}

func TestEachGroupGetsGuidesAndFollowsOnlyThose(t *testing.T) {
	g := row(200)
	for s := range int32(200) {
		g.Groups = append(g.Groups, 7+s%2)
	}
	g.Groups[50], g.Groups[51] = -3, -3
	for _, count := range []int{1, 2, 3, 10, 199} {
		guides := mustCluster(t, g, count, 4)
		if guides.Len() != count {
			t.Errorf("%d guides, want %d", guides.Len(), count)
		}
		for s, leaders := range followed(g, guides) {
			if count >= 3 && slices.ContainsFunc(leaders, func(l int32) bool { return g.Groups[l] != g.Groups[s] }) {
				t.Errorf("of %d guides, strand %d follows %v", count, s, leaders)
			}
		}
	}
}

func TestFollowsDecidesWhatIsSimulatedAndWhatMovesWithIt(t *testing.T) {
	g := row(7)
	g.Points[1] = g.Points[0] // strand 0 is dropped, so 3 leads itself
	g.Points[5][1] = -50      // strand 2 is half as long as its leader
	g.Follows = []int32{0, 1, 6, 0, -1, 1, 6}
	guides := mustCluster(t, g, 0, 4)
	if !slices.Equal(guides.Source, []int32{1, 3, 6}) || !slices.Equal(guides.Followers.Guides, [][3]int32{{2, 2, 2}, {1, 2, 0}, {0, 0, 0}}) {
		t.Errorf("guides %v move the rest by %v", guides.Source, guides.Followers.Guides)
	}
	if want := (1 + 0.5 + guides.Followers.Weights[1][1]) / 5.5; f32.Abs(guides.Share[2]-want) > 1e-6 {
		t.Errorf("shares %v, want %v last", guides.Share, want)
	}
	g.Follows[5] = 2
	_, err := Cluster(g, 0, 0)
	wantError(t, err, "Follows[5] is 2")
}

func TestAGroomOfOnlyGuidesHasItsColoursDrawn(t *testing.T) {
	g := row(2)
	g.Colors = []vec.Vec3{{1, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	if got := mustCluster(t, g, 0, 4).Followers.GuideColors; !slices.Equal(got, []vec.Vec3{{1, 0, 0}, {0, 0.5, 0.5}}) {
		t.Errorf("%v", got)
	}
}
