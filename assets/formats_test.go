package assets

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// pack lays out strings as they are, ints as u32, float64s as f32, and the rest by their own size.
func pack(values ...any) string {
	var out []byte
	for _, value := range values {
		switch v := value.(type) {
		case string:
			value = []byte(v)
		case int:
			value = uint32(v)
		case float64:
			value = float32(v)
		}
		out, _ = binary.Append(out, binary.LittleEndian, value)
	}
	return string(out)
}

func zeros(n int) string { return strings.Repeat("\x00", n) }

func asIs() *Placement { return &Placement{Unit: 1, Up: "y"} }

func mustGroom(t *testing.T, name, data string) *Groom {
	t.Helper()
	g, err := ReadGroom(strings.NewReader(data), name, asIs())
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// six returns the points of the small files below: two strands of three.
func six() []vec.Vec3 {
	return []vec.Vec3{{0, 0, 0}, {0, 1, 0}, {0, 2, 0}, {1, 0, 0}, {1, 1, 0}, {1, 2, 0.5}}
}

func smallFiles() map[string]string {
	p := six()
	return map[string]string{
		"plain.hair": pack("hair", 2, 6, 2, 2, zeros(108), p),
		"full.hair": pack("HAIR", 2, 6, 31, 0, zeros(108), []uint16{2, 2}, p, []float32{1, 2, 3, 4, 5, 6}, []float32{0, 0, 0, 0, 0, 0.5},
			slices.Repeat([]vec.Vec3{{1, 0.5, 0}}, 6)),
		"v4.tfx": pack(4.0, 2, 3, 168, 0, 0, 160, 264, zeros(128), 7.0, 8.0,
			p[0], 0.0, p[1], 0.0, p[2], 1.0, p[3], 0.0, p[4], 1.0, p[5], 0.0, slices.Repeat([]float32{1, 0.5, 0, 1}, 6)),
		"v3.tfx": pack(3.0, 2, 3, 0, 1, zeros(124), 296, zeros(148), p),
		"v2.tfx": "version 2.0\nscale 1.0\nrotation 0 0 0\ntranslation 0 0 0\nbothEndsImmovable 0\nmaxNumVerticesInStrand 16\n" +
			"numFollowHairsPerGuideHair 4\nmaxRadiusAroundGuideHair 0.5\nnumStrands 2\nis sorted 1\n" +
			"strand 0 numVerts 3 texcoord 0.5 000000\n0 0 0\n0 1 0\n0 2 0\nstrand 1 numVerts 3 texcoord 0.1 000000\n1 0 0\n1 1 0\n1 2 0.5\n",
		"plain.abc":     abcFile("", abcCurves(sixGroom(), abcLinearCode)),
		"plain.usdc":    plainCrate().file(),
		"crate.usd":     plainCrate().file(),
		"composed.usdc": composedCrate(),
		"layered.usdz":  layeredPackage(),
		"deflated.usdz": zipped(zip.Deflate, "a.usd", composedCrate()),
		"usc.data":      pack(2, 3, p[:3], 3, p[3:]),
		"lines.obj":     sixVertices + "l 1 2 3\nl 4 5 6\n",
		"lines.usda": `#usda 1.0
def BasisCurves "a" { token type = "linear"
  int[] curveVertexCounts = [3, 3]
  point3f[] points = [(0, 0, 0), (0, 1, 0), (0, 2, 0), (1, 0, 0), (1, 1, 0), (1, 2, 0.5)]
}
`,
	}
}

const sixVertices = "# é\nv 0 0 0\nv 0 1 0\nv 0 2 0\nv 1 0 0\nv 1 1 0\nv 1 2 0.5\n"

func wantSix(t *testing.T, what string, g *Groom) {
	t.Helper()
	if !slices.Equal(g.Points, six()) || !slices.Equal(g.Ends, []int32{3, 6}) {
		t.Errorf("%s: %v ending at %v", what, g.Points, g.Ends)
	}
}

func TestEveryFormatGivesTheSameStrandsWithOrWithoutItsName(t *testing.T) {
	for name, data := range smallFiles() {
		for _, as := range []string{name, strings.ToUpper(name), ""} {
			g := mustGroom(t, as, data)
			if wantSix(t, name, g); len(g.Source.Warnings) > 0 || g.Source.Strands != 2 || g.Source.Points != 6 {
				t.Errorf("%s: %#v", name, *g.Source)
			}
		}
	}
}

func TestTextFormatsAreTheSameHoweverTheyAreSaved(t *testing.T) {
	for _, name := range []string{"v2.tfx", "lines.obj", "lines.usda"} {
		for how, text := range savedDifferently(smallFiles()[name]) {
			wantSix(t, name+" with "+how, mustGroom(t, name, text))
		}
	}
}

func TestOptionalArraysAreRead(t *testing.T) {
	files := smallFiles()
	orange := vec.Vec3{1, 0.21404114, 0}
	if g := mustGroom(t, "", files["full.hair"]); g.Widths[4] != 5 || g.Transparency[5] != 0.5 || g.Colors[5].Sub(orange).Len() > 1e-6 {
		t.Errorf(".hair: %+v", g)
	}
	if g := mustGroom(t, "", files["v4.tfx"]); g.Widths[2] != 7 || g.Widths[3] != 8 || g.Colors[5].Sub(orange).Len() > 1e-6 ||
		!slices.Equal(g.Tied, []bool{false, false, false, false, false, true}) {
		t.Errorf("v4: %+v", g)
	}
	if g := mustGroom(t, "", files["v3.tfx"]); !slices.Equal(g.Tied, []bool{false, false, true, false, false, true}) {
		t.Errorf("v3: %+v", g)
	}
	odd := mustGroom(t, "", pack("HAIR", 1, 3, 3, 0, zeros(108), []uint16{2}, six()[3:]))
	if !slices.Equal(odd.Points, six()[3:]) {
		t.Errorf("unaligned floats: %v", odd.Points)
	}
}

func TestAHairFilesDefaultColourIsUsedUnlessItIsAPlaceholder(t *testing.T) {
	orange := vec.Vec3{1, 0.21404114, 0}
	for color, want := range map[vec.Vec3][]vec.Vec3{
		{1, 0.5, 0}: {orange}, {255, 127.5, 0}: {orange}, {0.5, 0.5, 0.5}: {{orange[1], orange[1], orange[1]}},
		{}: nil, {1, 1, 1}: nil, {255, 255, 255}: nil, {-1, 0, 0}: nil, {1e9, 0, 0}: nil, {unknown, 0, 0}: nil,
	} {
		g := mustGroom(t, "", pack("HAIR", 2, 6, 2, 2, 0, 0, color, zeros(88), six()))
		if !slices.EqualFunc(g.Colors, slices.Repeat(want, 6), func(a, b vec.Vec3) bool { return a.Sub(b).Len() < 1e-6 }) {
			t.Errorf("%v gives %v", color, g.Colors)
		}
	}
	var saved strings.Builder
	if err := WriteGroom(&saved, "a.hair", sixGroom()); err != nil || len(mustGroom(t, "", saved.String()).Colors) > 0 {
		t.Errorf("a groom gains colours by being saved: %v", err)
	}
}

func TestOBJColoursAreKeptIfSomeVerticesHaveNone(t *testing.T) {
	g := mustGroom(t, "", sixVertices+"v 0 0 1 1 0 0\nv 0 1 1 1 0 0\nv 0 2 2 1 0 0\nl 1 2\nl 7 8\ncstype bezier\ndeg 2\ncurv 0 1 7 8 9\n")
	if red := (vec.Vec3{1, 0, 0}); g.check() != nil || g.Colors[1] != components.DefaultLook().Color() || g.Colors[2] != red || g.Colors[len(g.Points)-1] != red {
		t.Errorf("%v", g.Colors)
	}
}

func TestOBJLinesInEveryStyle(t *testing.T) {
	for how, text := range map[string]string{
		"edges":            sixVertices + "l 1 2\nl 2 3\nl 4 5\nl 5 6\n",
		"shuffled edges":   sixVertices + "l 2 3\nl 5 6\nl 4 5\nl 1 2\n",
		"flipped edges":    sixVertices + "l 3 2\nl 1 2\nl 4 5\nl 6 5\n",
		"negative":         sixVertices + "l -6 -5 -4\nl -3 -2 -1\n",
		"texture indices":  sixVertices + "vt 0 0\ng a\nusemtl b\nl 1/1 2/1 3/1 # one\nL 4/1 5/1 6.0\n",
		"continued":        sixVertices + "l 1 2 \\\n 3\nl 4\\\n5 6",
		"lines first":      "l 1 2 3\nl 4 5 6\n" + sixVertices,
		"beside a mesh":    sixVertices + "v 9 9 9\nf 1 2 7\nl 1 2 3\nl 4 5 6\n",
		"linear free form": sixVertices + "cstype bspline\ndeg 1\ncurv 0 1 1 2 3\nparm u 0 0 0.5 1 1\nend\ncurv 0 1 -3 -2 -1\nend\n",
	} {
		wantSix(t, how, mustGroom(t, "a.obj", text))
	}
	if g := mustGroom(t, "a.obj", sixVertices+"l 1 2\nl 2 3\nl 1 4\nl 4 5\n"); g.Len() != 2 || g.Strand(1)[0] != g.Strand(0)[0] {
		t.Errorf("two strands from one root: %v", g.Points)
	}
	if g := mustGroom(t, "a.obj", sixVertices+"l 1 2\nl 2 4\nl 4 1\n"); g.Len() != 1 || len(g.Points) != 4 {
		t.Errorf("a ring: %v", g.Points)
	}
	for _, curve := range []string{"cstype bezier\ndeg 3\ncurv 0 1 1 2 3 4\nparm u 0 1\n", "cstype rat bspline\ndeg 3\ncurv 0 1 1 2 3 4\nparm u 0 0 0 0 1 1 1 1\n"} {
		wantCubic(t, curve, mustGroom(t, "a.obj", "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 3 27 0\n"+curve), 0, 3, func(x float32) float32 { return x * x * x })
	}
}

// wantCubic checks that a groom's one strand is the graph of a function between two values of x.
func wantCubic(t *testing.T, what string, g *Groom, from, to float32, y func(x float32) float32) {
	t.Helper()
	if n := len(g.Points); n < 16 || f32.Abs(g.Points[0][0]-from) > 1e-6 || f32.Abs(g.Points[n-1][0]-to) > 1e-6 || len(g.Source.Warnings) > 0 {
		t.Errorf("%s: %v, %q", what, g.Points, g.Source.Warnings)
	}
	for _, p := range g.Points {
		if f32.Abs(p[1]-y(p[0])) > 1e-4 {
			t.Errorf("%s: %v is off the curve", what, p)
		}
	}
}

func TestBadPointsNeverCostTheRestOfTheGroom(t *testing.T) {
	p, nan := six(), vec.Vec3{float32(math.NaN())}
	want := []string{"dropped 2 non-finite points", "merged 2 repeated points", "dropped 2 strands with fewer than two distinct points"}
	for name, data := range map[string]string{
		"a.data": pack(4, 1, p[0], 5, p[0], p[0], p[1], nan, p[2], 2, p[1], p[1], 4, nan, p[3:]),
		"a.obj":  sixVertices + "v -nan(ind) 1.#QNAN 0\nv 1e999 0 0\nl 1\nl 1 1 2 7 3\nl 2 2\nl 8 4 5 6\n",
	} {
		g := mustGroom(t, name, data)
		if wantSix(t, name, g); !slices.Equal(g.Source.Warnings, want) || g.Source.Strands != 4 || g.Source.Max != (vec.Vec3{1, 2, 0.5}) {
			t.Errorf("%s: %#v", name, *g.Source)
		}
	}
}

func TestBadFilesAreNamedWithTheirCauseAndCostNoMemory(t *testing.T) {
	const huge = 1<<31 - 1
	files := smallFiles()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, c := range [][3]string{
		{"a.hair", pack("HAIR", 1_000_000, 16_000_000, 2, 15, zeros(200)), "that its header claims"},
		{"a.hair", pack("HAIR", 9_000_000, 6, 2, 0, zeros(200)), "claims 6 points"},
		{"a.hair", pack("HAIR", huge, huge, 31, huge, zeros(200)), "cut off"},
		{"a.hair", pack("HAIR", 0, 0, 2, 0, zeros(108)), "no strands"},
		{"a.hair", "<!DOCTYPE html>", "does not start with HAIR"},
		{"a.hair", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
		{"a.tfx", pack(4.0, 1_000_000, 32, 160, zeros(200)), "that its header claims"},
		{"a.tfx", pack(4.0, -1, -1, 160, zeros(200)), "cut off"},
		{"a.tfx", pack(4.0, huge, 0, 160, zeros(200)), "no strands"},
		{"a.tfx", pack(7.0, zeros(200)), "version 2, 3 or 4"},
		{"a.tfx", strings.TrimSuffix(files["v2.tfx"], "1 2 0.5\n"), "cut off: strand 2 lacks 1 point"},
		{"a.tfx", strings.Replace(files["v2.tfx"], "numStrands 2", "numStrands 2000000000", 1), "cut off"},
		{"a.data", pack(huge, 0), "cut off"},
		{"a.data", pack(1, huge), "cut off"},
		{"a.data", files["usc.data"] + "xx", "2 bytes follow"},
		{"a.obj", "v 0 0 0\nv 0,5 1 0\n", "line 2: 0,5 has a decimal comma"},
		{"a.obj", sixVertices + "l 1 2000000000\n", "line 8: it names vertex 2000000000"},
		{"a.obj", sixVertices + "l 0 1\n", "line 8: there is no vertex 0"},
		{"a.obj", sixVertices + "l 1 2", "cut off"},
		{"a.obj", "curv 0,5 1 1 2", "line 1: 0,5 has a decimal comma"},
		{"a.obj", "v 0 0", "line 1: a point needs 3 numbers"},
		{"a.obj", sixVertices + "f 1 2 3\n", "a mesh, not a groom"},
		{"a.obj", sixVertices + "l 1 1\n", "no strand with two distinct"},
		{"a.usda", "PXR-USDC\x00", "cut off"},
		{"a.usdz", "PK", "not a USD file"},
		{"a.abc", "Ogawa\xff", "cut off"},
		{"a.png", "\x89PNG\r\n", "known format"},
		{"a.obj", "", "empty"},
	} {
		_, err := ReadGroom(strings.NewReader(c[1]), c[0], nil)
		wantError(t, err, c[0]+": ", c[2])
	}
	for _, data := range []string{pack(huge, 0, 0), pack(1, 0, huge, 0, 0), pack(0, huge)} {
		wantError(t, new(Groom).ReadBones(strings.NewReader(data), "a.tfxbone"), "a.tfxbone: cut off")
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("refusing them took %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
	if _, err := LoadGroom("missing.hair", nil); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "missing.hair: ") {
		t.Errorf("a missing file gives %v", err)
	}
	_, err := LoadGroom(t.TempDir(), nil)
	wantError(t, err, "folder")
}

func smallBones() string {
	return pack(2, 0, 5, "head\x00", 1, 4, "jaw\x00", 2, 0, 0, 1.0, zeros(24), 1, 0, 0.1, 1, 0.3, -1, 0.0, 0, 0.0)
}

func TestBonesFollowTheirStrandsPastDroppedOnes(t *testing.T) {
	p := six()
	files := fstest.MapFS{
		"a.tfx":     {Data: []byte(pack(3.0, 2, 3, 0, 0, zeros(124), 296, zeros(148), p[0], p[0], p[0], p[3:]))},
		"A.TFXBONE": {Data: []byte(smallBones())},
	}
	g, err := LoadGroomFS(files, "a.tfx", nil)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(g.Bones, []string{"head", "jaw"}) || !slices.Equal(g.Skin, []Skin{{[4]int32{1, 0}, [4]float32{0.75, 0.25}}}) {
		t.Errorf("%q, %v", g.Bones, g.Skin)
	}
	wantError(t, wig(5).ReadBones(bytes.NewReader(files["A.TFXBONE"].Data), "b"), "for 2 strands, but the groom has 5")
	files["A.TFXBONE"].Data = files["A.TFXBONE"].Data[:50]
	if g, err = LoadGroomFS(files, "a.tfx", nil); err != nil || !strings.Contains(strings.Join(g.Source.Warnings, ""), "a.tfxbone: cut off") {
		t.Errorf("with damaged bones: %v", err)
	}
}
