package styles

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

func mustGrow(t *testing.T, name string, o Options) *assets.Groom {
	t.Helper()
	g, err := Grow(name, &o)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func mustLoad(t *testing.T, name string) *Recipe {
	t.Helper()
	r, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func lengthOf(strand []vec.Vec3) (sum float32) {
	for i, p := range strand[1:] {
		sum += p.Sub(strand[i]).Len()
	}
	return sum
}

func TestHairIsRootedOnTheSkullAndClearOfTheBodyAndTheFace(t *testing.T) {
	bust := Bust()
	for _, name := range Names() {
		g, facial := mustGrow(t, name, Options{Strands: 1000}), mustLoad(t, name).design.Layers[0].Region.On == onFace
		for i := range g.Len() {
			strand := g.Strand(i)
			skull, _ := bust[0].Distance(strand[0])
			face, _ := bust[1].Distance(strand[0])
			if facial && f32.Abs(min(skull, face)) > 2e-5 || !facial && (f32.Abs(skull) > 1e-5 || !OnScalp(strand[0])) {
				t.Fatalf("%s: root %v is off its skin", name, strand[0])
			}
			for _, p := range strand[1:] {
				for k := range bust {
					if d, _ := bust[k].Distance(p); !(d > -0.0003) {
						t.Fatalf("%s: %v is %g m inside collider %d", name, p, -d, k)
					}
				}
				if f32.Abs(p[0]) < 0.04 && p[1] < -0.018 && (p[1] > -0.11 && !facial || p[1] > -0.05) && p[2] > 0.05 {
					t.Fatalf("%s: %v hides the face", name, p)
				}
			}
		}
	}
}

func TestRootsKeepTheirDistanceInEveryPrefix(t *testing.T) {
	g := mustGrow(t, "fur", Options{Strands: 1200})
	for _, n := range []int{100, 400, 1200} {
		least := float32(1)
		for i := range n {
			for j := range i {
				least = min(least, g.Strand(i)[0].Sub(g.Strand(j)[0]).Len())
			}
		}
		// The scalp has about 0.05 m². Of n random points, the nearest two would be about 0.2/n m apart.
		if spacing := f32.Sqrt(0.05 / float32(n)); least < 0.5*spacing {
			t.Errorf("two of the first %d roots are %g m apart, with a mean spacing of %g", n, least, spacing)
		}
	}
}

func TestTheSeedAloneDecidesTheGroom(t *testing.T) {
	a, b := mustGrow(t, "wavy", Options{Strands: 100, Seed: 7}), mustGrow(t, "WAVY", Options{Strands: 100, Seed: 7})
	if c := mustGrow(t, "wavy", Options{Strands: 100, Seed: 8}); !slices.Equal(a.Points, b.Points) || slices.Equal(a.Points, c.Points) {
		t.Error("equal seeds must give equal grooms, and others must not")
	}
}

// turning returns the mean angle through which a strand bends, in turns.
func turning(g *assets.Groom) (turns float64) {
	for i := range g.Len() {
		s := g.Strand(i)
		for k := 2; k < len(s); k++ {
			turns += math.Acos(float64(min(s[k].Sub(s[k-1]).Normalize().Dot(s[k-1].Sub(s[k-2]).Normalize()), 1)))
		}
	}
	return turns / (2 * math.Pi) / float64(g.Len())
}

func TestCurlRisesFromLongToRingletsAndWithItsOption(t *testing.T) {
	bends := func(name string, curl float32) float64 {
		return turning(mustGrow(t, name, Options{Strands: 300, Curl: curl}))
	}
	long, wavy, ringlets := bends("long", 0), bends("wavy", 0), bends("ringlets", 0)
	if long > 0.8 || wavy < 1.8*long || ringlets < 1.8*wavy {
		t.Errorf("turns: long %.2f, wavy %.2f, ringlets %.2f", long, wavy, ringlets)
	}
	if ironed, curled := bends("ringlets", -1), bends("long", 1); ironed > 0.8 || curled < 2*long {
		t.Errorf("turns: ironed ringlets %.2f, curled long hair %.2f", ironed, curled)
	}
}

func TestLengthIsAboutThatOfTheLongestStrand(t *testing.T) {
	for _, name := range Names() {
		for _, want := range []float32{0.02, 0.3, 1} {
			g, longest := mustGrow(t, name, Options{Strands: 200, Length: want, Curl: -1}), float32(0)
			for i := range g.Len() {
				if g.Follows == nil || int(g.Follows[i]) == i { // a rope is as long as its spine, and its fibres are longer
					longest = max(longest, lengthOf(g.Strand(i)))
				}
			}
			if l := &mustLoad(t, name).design.Layers[0]; (l.gathered || l.roped()) && want < 0.25 {
				continue // it has to reach the band, or be longer than it is thick
			}
			if longest < 0.75*want || longest > 1.25*want {
				t.Errorf("%s of %g m: the longest strand is %g m", name, want, longest)
			}
		}
	}
}

func TestAPonytailIsTiedFromTheRootToOneBand(t *testing.T) {
	g := mustGrow(t, "ponytail", Options{Strands: 500})
	if len(g.Tied) != len(g.Points) {
		t.Fatalf("%d ties for %d points", len(g.Tied), len(g.Points))
	}
	lo, hi := vec.Vec3{1, 1, 1}, vec.Vec3{-1, -1, -1}
	for i, end := range g.Ends {
		strand := g.Strand(i)
		tied := g.Tied[int(end)-len(strand) : end]
		free := slices.Index(tied, false)
		if free < 1 || slices.Contains(tied[free:], true) {
			t.Fatalf("strand %d is tied %v", i, tied)
		}
		lo, hi = lo.Min(strand[free-1]), hi.Max(strand[free-1])
	}
	if size := hi.Sub(lo); max(size[0], size[1], size[2]) > 0.04 {
		t.Errorf("the band spans %v", size)
	}
}

func TestFurCoversAMeshByArea(t *testing.T) {
	g := mustGrow(t, "fur", Options{
		Strands:   1000,
		Positions: []vec.Vec3{{0, 0, 0}, {0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {3, 1, 0}, {0, 1, 1}},
		Indices:   []uint32{0, 1, 2, 3, 4, 5},
	})
	floor := 0
	for i := range g.Len() {
		s := g.Strand(i)
		if s[0][1] == 0 {
			floor++
		}
		if tip := s[len(s)-1][1]; tip <= 0 || tip >= 1 {
			t.Fatalf("strand %d grows into its triangle", i)
		}
	}
	if floor < 220 || floor > 290 {
		t.Errorf("a quarter of the area has %d of 1,000 roots", floor)
	}
}

func TestAnyValidOptionsGiveFiniteHair(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		name := Names()[random.IntN(len(Names()))]
		o := Options{
			Length: minLength * float32(math.Pow(maxLength/minLength, random.Float64())), Curl: 2*random.Float32() - 1,
			Strands: 1 + random.IntN(30), Seed: random.Uint64(), Colliders: Bust()[:random.IntN(9)],
		}
		g := mustGrow(t, name, o)
		if g.Len() != o.Strands || g.Hints.Segments > components.MaxSegments ||
			slices.ContainsFunc(g.Points, func(p vec.Vec3) bool { return !(p.Len() < 2*o.Length+0.5) }) {
			t.Fatalf("%s with %+v gives a bad groom", name, o)
		}
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	nan, triangle := float32(math.NaN()), []uint32{0, 1, 2}
	for want, o := range map[string]Options{
		"length NaN":   {Length: nan},
		"length -1":    {Length: -1},
		"curl 2":       {Curl: 2},
		"strand count": {Strands: -1},
		"collider 0":   {Colliders: []components.Solid{{}}},
		"no field":     {Colliders: []components.Solid{{Shape: components.Shape{Kind: components.FieldShape}}}},
		"2 indices":    {Indices: triangle[:2]},
		"index 0":      {Indices: triangle},
		"position 1":   {Positions: []vec.Vec3{{}, {nan}, {}}, Indices: triangle},
		"no area":      {Positions: make([]vec.Vec3, 3), Indices: triangle},
		"hairline":     {Positions: []vec.Vec3{{5, 0, 0}, {6, 0, 0}, {5, 1, 0}}, Indices: triangle},
	} {
		if _, err := Grow("long", &o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
	if _, err := Grow("mullet", nil); err == nil || !strings.Contains(err.Error(), "ponytail") {
		t.Errorf("an unknown style must list the known ones, got %v", err)
	}
}

func BenchmarkGrow(b *testing.B) {
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Grow(name, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
