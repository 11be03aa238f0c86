package styles

import (
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

func TestEveryEmbeddedRecipeIsListedAndAPrintedCopyGrowsTheSame(t *testing.T) {
	if files, _ := fs.Glob(builtIn, "recipes/*"); len(files) != len(Names()) {
		t.Errorf("%d files for %d names", len(files), len(Names()))
	}
	for _, name := range Names() {
		own, file := mustLoad(t, name), filepath.Join(t.TempDir(), "Mine.TOML")
		if err := os.WriteFile(file, []byte(own.String()), 0o666); err != nil {
			t.Fatal(err)
		}
		a, b := mustGrow(t, name, Options{Strands: 40}), mustGrow(t, file, Options{Strands: 40})
		if !slices.Equal(a.Points, b.Points) || a.Hints != b.Hints || own.About() == "" {
			t.Errorf("%s differs from its copy, or does not say what it is", name)
		}
	}
}

func TestARecipeComesFromAnyFileSystem(t *testing.T) {
	files := fstest.MapFS{"hair/Tuft.toml": {Data: []byte("\ufeff[layer]\r\nstrands = 7\r\n")}}
	r, err := LoadFS(files, "hair/Tuft.toml")
	if err != nil {
		t.Fatal(err)
	}
	if g, err := r.Grow(nil); err != nil || g.Len() != 7 || r.Name() != "Tuft.toml" {
		t.Errorf("%s: %v", r.Name(), err)
	}
	if _, err := LoadFS(files, "gone.toml"); err == nil || err.Error() != "styles: gone.toml: file does not exist" {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := new(Recipe).Grow(nil); err == nil {
		t.Error("the zero Recipe grew")
	}
}

var faults = map[string]string{
	"version = 2\nshiny = 1":                         "line 1: version is 2",
	"version = 1":                                    "at least one [[layer]]",
	"[[layer]]\n\nlenght = 1":                        `line 3: unknown key "lenght" in layer; did you mean "length"`,
	"[[layer]]\nlength = 0,3":                        "line 2: 0,3 has a decimal comma",
	"[[layer]]\n[[layer]]\ncoil = { radius = -1 }":   "line 3: layer.coil.radius is -1",
	"[[layer]]\nlength = nan":                        "line 2: layer.length is NaN",
	"[[layer]]\nbraid = {}":                          "line 2: layer.braid needs hair",
	"[[layer]]\ngather = {}\nbraid = {}\ntwist = {}": "line 4: layer.twist cannot go with a braid",
	"[[layer]]\nparting.rows = 5":                    "line 2: layer.parting has rows or boxes",
	"[[layer]]\ngather.at = [0, 0, 0]":               "line 2: layer.gather.at is no direction",
	"[[layer]]\ncomb.droop = 1":                      `line 2: layer.comb.droop is for way = "brush"`,
	"[[layer]]\n[layer.region]\ny = [1, 0]":          "line 3: layer.region.y must go from",
	"[[layer]]\nregion.outline = [[0, 0]]":           "line 2: layer.region.outline needs",
	"[[layer]]\ncut.taper = [{ by = 0.5 }]":          "line 2: layer.cut.taper needs two",
	"[[layer]]\nregion.y = [1, 2]":                   "layer.region leaves next to no skin",
	"[[layer]]\nstrands = 1000000\n[[layer]]":        "strands add up to 1008000",
	"[[layer]]\nregion.on = \"body\"\n[[layer]]":     "all be on the body",
	"[[layer]]\n[look]\nmelanin = 2":                 "line 3: look.melanin is 2",
}

func TestAFaultInARecipeIsGivenWithItsLineAndKey(t *testing.T) {
	for text, want := range faults {
		r, err := Read(strings.NewReader(text), "mine.toml")
		if err == nil {
			_, err = r.Grow(nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "mine.toml") {
			t.Errorf("%q: want an error with %q, got %v", text, want, err)
		}
	}
}

// extremes has, for each kind of layer, keys with the values at the ends of their ranges.
var extremes = [][]string{
	{"comb.flare -1 2", "comb.tuck -0.1 0.1", "comb.back 0 1", "parting.fringe true false", "cut.fringe -1 1", "cut.layers 0 0.9"},
	{"comb.way 'brush'", "comb.lean [-100,100] [0,0]", "comb.droop -100 100", "comb.scatter 0 10", "comb.towards [0,0,0] [10,0,0]", "region.on 'face' 'body'"},
	{"gather.at [0,1,0] [0,-1,0] [0,0,1] [1,0,0]", "gather.radius 0.001 0.1", "gather.fullness 0 0.3", "gather.arch 0.001 1", "gather.wrap 0.5 10"},
	{"gather.at [0,1,0] [0,-1,0] [1,0,0]", "braid.radius 0.001 0.1", "braid.pitch 0.003 10", "braid.tuft 0 1", "braid.taper 0 0.9", "gather.wrap 0.5 10"},
	{"parting.rows 1 40", "twist.radius 0.001 0.1", "twist.plies 1 4", "twist.lumps 0 0.9", "twist.tuft 0 1", "region.width 0.01 1"},
	{"parting.boxes 1 30", "twist.radius 0.001 0.1", "comb.way 'brush' 'drape'", "twist.pitch 0.003 10", "twist.tuft 0 1"},
}

func TestKeysAtTheEndsOfTheirRangesGiveFiniteHair(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	common := []string{
		"length 0.001 3", "strands 1 40", "comb.volume 0 0.2", "coil.radius 0 0.1", "coil.pitch 0.002 10", "clump.strands 1 1000000",
		"clump.stray 0 0.1", "cut.ragged 0 0.9", "region.soft 0 1", "region.fine 0 20", "parting.x -10 0",
	}
	for i := range 120 {
		text := fmt.Sprintf("points = %d\n[[layer]]\n", 2+random.IntN(2)*30)
		for k, key := range slices.Concat(extremes[i%len(extremes)], common) {
			if words := strings.Fields(key); k < 2 || words[0] == "strands" || random.IntN(3) > 0 {
				text += words[0] + " = " + words[1+random.IntN(len(words)-1)] + "\n"
			}
		}
		r, err := Read(strings.NewReader(text), "")
		if err != nil {
			t.Fatal(text, err)
		}
		g, err := r.Grow(nil)
		if err == nil {
			_, err = assets.Cluster(g, 0, 0)
		}
		if err != nil || slices.ContainsFunc(g.Points, func(p vec.Vec3) bool { return !(p.Len() < 10) }) {
			t.Fatalf("%sgives a bad groom: %v", text, err)
		}
	}
}

func FuzzRecipe(f *testing.F) {
	for _, name := range Names() {
		r, _ := Load(name)
		f.Add(r.String())
	}
	for text := range faults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := Read(strings.NewReader(text), "fuzz.toml")
		if err != nil {
			return
		}
		g, err := r.Grow(&Options{Strands: 30})
		if err != nil {
			return
		}
		if slices.ContainsFunc(g.Points, func(p vec.Vec3) bool { return !p.Finite() }) {
			t.Fatal("a point is not finite")
		}
		if _, err := assets.Cluster(g, 0, 0); err != nil {
			t.Fatal(err)
		}
	})
}

func TestAHairlineEndsInFineHairsThatAreNotSimulated(t *testing.T) {
	g := mustGrow(t, "ponytail", Options{})
	var outer, fineOuter, fine int
	for i := range g.Len() {
		short, depth := lengthOf(g.Strand(i)) < 0.05, pastHairline(pointOf(g.Strand(i)[0]))
		if short != (int(g.Follows[i]) != i) || short && depth > 0.02 {
			t.Fatalf("strand %d, %g m inside the hairline, is %g m long and follows %d", i, depth, lengthOf(g.Strand(i)), g.Follows[i])
		}
		if depth < 0.004 {
			outer++
		}
		if short {
			if fine++; depth < 0.004 {
				fineOuter++
			}
		}
	}
	if fine < 1000 || fineOuter < outer*9/10 {
		t.Errorf("%d fine hairs, which are %d of the %d strands in the outermost 4 mm", fine, fineOuter, outer)
	}
}

// hanging returns the guides of a style that are not tied all along, and how many followers each has to itself.
func hanging(t *testing.T, name string) (ropes [][]vec.Vec3, followers []int) {
	guides, err := assets.Cluster(mustGrow(t, name, Options{}), 0, 0)
	if err != nil || len(guides.Warnings) > 0 {
		t.Fatal(name, err, guides.Warnings)
	}
	for i := range guides.Len() {
		if len(guides.Tied) > 0 && guides.Tied[(i+1)*(guides.Segments+1)-1] {
			continue
		}
		own := 0
		for k, leaders := range guides.Followers.Guides {
			if int(leaders[0]) == i && guides.Followers.Weights[k][0] == 1 {
				own++
			}
		}
		ropes, followers = append(ropes, guides.Strand(i)), append(followers, own)
	}
	return ropes, followers
}

func TestARopeIsOneGuideThatItsFibresFollow(t *testing.T) {
	for name, want := range map[string]int{"braid": 1, "bun": 0, "cornrows": 11, "locs": 96} {
		if ropes, followers := hanging(t, name); len(ropes) != want || want > 0 && slices.Min(followers) < 15 {
			t.Errorf("%s has %d loose guides, not %d, with followers %v", name, len(ropes), want, followers)
		}
	}
}

func TestABraidKeepsItsGuideHoweverFewThereAre(t *testing.T) {
	guides, err := assets.Cluster(mustGrow(t, "braid", Options{Strands: 500}), 2, 0)
	if err != nil {
		t.Fatal(err)
	}
	if longest := max(lengthOf(guides.Strand(0)), lengthOf(guides.Strand(1))); longest < 0.4 {
		t.Errorf("the longer guide is %g m", longest)
	}
}

func TestABraidsPliesCrossFromSideToSideOnceInEachPitch(t *testing.T) {
	r, err := Read(strings.NewReader("points = 129\n[[layer]]\nlength = 0.6\ncut.ragged = 0\ngather = {}\nbraid = { radius = 0.01, pitch = 0.05 }"), "")
	if err != nil {
		t.Fatal(err)
	}
	g, err := r.Grow(&Options{Strands: 100, Colliders: Bust()[:1]})
	if err != nil {
		t.Fatal(err)
	}
	fibre := g.Strand(g.Len() - 1)[16:] // from below the arch
	var middle, crossings float32
	for _, p := range fibre {
		middle += p[0] / float32(len(fibre))
	}
	for i, p := range fibre[1:] {
		if p[0] > middle && fibre[i][0] <= middle {
			crossings++
		}
	}
	if want := (fibre[0][1] - fibre[len(fibre)-1][1]) / 0.05; f32.Abs(crossings-want) > 1 {
		t.Errorf("a fibre crosses %v times, not %v", crossings, want)
	}
}

func TestGatheredHairPassesThroughItsBands(t *testing.T) {
	for name, want := range map[string]int{"ponytail": 1, "pigtails": 2} {
		g, bands := mustGrow(t, name, Options{Strands: 200}), mustLoad(t, name).Bands()
		through := make([]int, want)
		for i := range g.Len() {
			for b, band := range bands {
				if slices.ContainsFunc(g.Strand(i), func(p vec.Vec3) bool { return p.Sub(band.Centre).Len() < band.Radius+0.004 }) {
					through[b]++
				}
			}
		}
		if len(bands) != want || slices.Min(through) < 200/want*9/10 {
			t.Errorf("%s: of 200 strands, %v pass through %d bands", name, through, len(bands))
		}
	}
}

func TestEachRegionIsWhereItsNameSays(t *testing.T) {
	for name, box := range map[string][2]vec.Vec3{
		"mohawk":    {{-0.025, -0.08, -0.1}, {0.025, 0.1, 0.1}},
		"beard":     {{-0.08, -0.13, 0}, {0.08, -0.015, 0.1}},
		"moustache": {{-0.03, -0.085, 0.08}, {0.03, -0.065, 0.1}},
		"eyebrows":  {{-0.06, -0.012, 0.06}, {0.06, 0.005, 0.1}},
	} {
		g, left := mustGrow(t, name, Options{Strands: 400}), 0
		for i := range g.Len() {
			p := g.Strand(i)[0]
			if p.Max(box[0]).Min(box[1]) != p {
				t.Fatalf("%s has a root at %v", name, p)
			}
			if p[0] > 0 {
				left++
			}
		}
		if left < 170 || left > 230 {
			t.Errorf("%s has %d of 400 roots on the left", name, left)
		}
	}
}

func TestAManeAndATailFindTheirPlacesOnABody(t *testing.T) {
	// A barrel 0.8 m long, along Z.
	var o Options
	const rings, sides = 40, 24
	for i := range uint32(rings + 1) {
		for j := range uint32(sides) {
			level, along := f32.Sincos(math.Pi * float32(i) / rings)
			sin, cos := f32.Sincos(f32.Turn * float32(j) / sides)
			o.Positions = append(o.Positions, vec.Vec3{0.12 * level * cos, 0.12 * level * sin, 0.4 * along})
			if a, b := i*sides+j, i*sides+(j+1)%sides; i < rings {
				o.Indices = append(o.Indices, a, a+sides, b+sides, a, b+sides, b)
			}
		}
	}
	o.Strands = 100
	for name, box := range map[string][2]vec.Vec3{
		"mane": {{-0.02, 0.05, 0.05}, {0.02, 0.13, 0.3}}, "tail": {{-0.03, -0.03, -0.41}, {0.03, 0.06, -0.35}},
	} {
		g := mustGrow(t, name, o)
		for i := range g.Len() {
			if s := g.Strand(i); s[0].Max(box[0]).Min(box[1]) != s[0] || s[len(s)-1][1] > s[0][1] {
				t.Fatalf("a strand of the %s runs from %v to %v", name, s[0], s[len(s)-1])
			}
		}
	}
}

func TestShortAndBoundStylesHaveAThirdOfTheSegmentsOfLongHair(t *testing.T) {
	segments := func(name string) int { d := mustLoad(t, name).design; return d.Guides * d.Segments }
	for _, name := range Names()[slices.Index(Names(), "ponytail"):] {
		if 3*segments(name) > segments("long") {
			t.Errorf("%s has %d segments", name, segments(name))
		}
	}
}
