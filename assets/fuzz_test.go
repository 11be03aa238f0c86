package assets

import (
	"bytes"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// fuzzGroom checks that a file is refused by name, or gives a groom that clusters and can be written.
func fuzzGroom(f *testing.F, ext string, seeds ...string) {
	for name, data := range smallFiles() {
		if filepath.Ext(name) == ext {
			seeds = append(seeds, data)
		}
	}
	var scalp bytes.Buffer
	if format, err := formatFor(ext); err == nil && format.encode(&scalp, wig(minScalpRoots), space{}) == nil {
		seeds = append(seeds, scalp.String())
	}
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) { refusedOrUsable(t, data, ext) })
}

func refusedOrUsable(t *testing.T, data []byte, ext string) {
	g, err := ReadGroom(bytes.NewReader(data), "fuzz"+ext, nil)
	if err != nil {
		wantError(t, err, "fuzz"+ext+": ")
		return
	}
	if s := g.Source; !s.Transform.Finite() || !s.Min.Finite() || !s.Max.Finite() || !s.Unit.valid() {
		t.Fatalf("%#v", *s)
	}
	guides := mustCluster(t, g, 3, 5)
	for _, points := range [][]vec.Vec3{guides.Points, guides.Followers.Points, guides.Colors, g.Colors} {
		for _, p := range points {
			if !p.Finite() {
				t.Fatalf("%v is not finite", p)
			}
		}
	}
	if err := WriteGroom(io.Discard, "out.tfx", g); err != nil {
		t.Fatal(err)
	}
}

func twinCrate(t testing.TB) string {
	data, err := os.ReadFile("testdata/twin.usdc")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestBinaryFilesSurviveAnyCutAndAnyChangedByte(t *testing.T) {
	for _, file := range []string{twinCrate(t), composedCrate(), unrealGroom(), instancedAlembic()} {
		for at := range len(file) {
			if _, err := ReadGroom(strings.NewReader(file[:at]), "", nil); err == nil && at > 0 {
				t.Fatalf("%.8q is read when cut at byte %d of %d", file, at, len(file))
			}
			data := []byte(file)
			data[at] ^= 1 << (at % 7)
			refusedOrUsable(t, data, "")
		}
	}
}

func FuzzAlembic(f *testing.F) {
	knots, orders := abcArray(".knots", abcFloat, 1, []float32{0, 0, 0, 1, 1, 1}), abcArray(".orders", abcUint8, 1, "\x03\x03")
	varying, one := abcArray("width", abcFloat, 1, 1.0, 2.0, 3.0, 4.0).with("geoScope=var"), &Groom{Points: six(), Ends: []int32{6}}
	fuzzGroom(f, ".abc", append(slices.Sorted(maps.Keys(badAlembic())), unrealGroom(), instancedAlembic(), abcFile("Blender",
		abcCurves(sixGroom(), "\x02\x00\x02", knots, orders, varying, abcArray("w", abcFloat, 1, []float32{1, 2, 1, 1, 3, 1})),
		abcCurves(one, "\x00\x00\x02", varying), abcCurves(one, "\x00\x01\x01", varying), abcCurves(one, "\x00\x00\x04")))...)
}

func FuzzUSDC(f *testing.F) {
	fuzzGroom(f, ".usdc", append(slices.Sorted(maps.Keys(badBinaryUSD())), twinCrate(f))...)
}

func FuzzUSDZ(f *testing.F) { fuzzGroom(f, ".usdz") }

func FuzzHair(f *testing.F) { fuzzGroom(f, ".hair") }
func FuzzTFX(f *testing.F)  { fuzzGroom(f, ".tfx") }
func FuzzUSC(f *testing.F)  { fuzzGroom(f, ".data") }

func FuzzOBJ(f *testing.F) {
	fuzzGroom(f, ".obj", sixVertices+"l 1 2\nl 3 2\nl -1/1 \\\n4\nf 1 2 3\n", "v 0 0 0 1 1 1\nv 1 0 0 9 99 0\nl 1 2\n",
		sixVertices+"cstype bspline\ndeg 2\ncurv 0 2 1 2 3 4\nparm u 0 0 0 1 2 2 2\ncstype bezier\ncurv 0 1 4 5 6\ncstype cardinal\ncurv 0 1 1 2 3 4\n")
}

func FuzzUSD(f *testing.F) {
	const points = "(0, 0, 0), (1, 1, 0), (2, 4, 0), (3, 9, 1)"
	for _, c := range compositions {
		f.Add([]byte(stageOf(c.stage)))
	}
	f.Add([]byte(usdCurveFile(`token basis = "catmullRom"; float[] widths = [1, 2]; int[] primvars:groom_guide = [1]; int[] primvars:follows = [0]`, points)))
	fuzzGroom(f, ".usda", busyStage, flattenedStage, houdiniStage, usdCurveFile(`token basis = "bspline"; token wrap = "pinned"; int[] primvars:tied = [0, 1, 0, 0]`, points),
		usdCurveFile(`token wrap = "periodic"; float3 xformOp:rotateXYZ = (1, 2, 3); token[] xformOpOrder = ["!invert!xformOp:rotateXYZ"]`, points),
		strings.Replace(usdCurveFile("int[] order = [3]; double[] knots = [0, 0, 0, 1, 2, 2, 2]", points), "Basis", "Nurbs", 1))
}

func FuzzBones(f *testing.F) {
	f.Add([]byte(smallBones()))
	f.Fuzz(func(t *testing.T, data []byte) {
		var g Groom
		if err := g.ReadBones(bytes.NewReader(data), "fuzz"); err != nil {
			return
		}
		for _, skin := range g.Skin {
			w := skin.Weights
			if sum := w[0] + w[1] + w[2] + w[3]; sum != 0 && !(f32.Abs(sum-1) < 1e-5 && int(skin.Bones[0]) < len(g.Bones)) {
				t.Fatalf("%+v with %d bones", skin, len(g.Bones))
			}
		}
	})
}

// FuzzScene checks that a scene is refused by name, or can be saved and gives finite poses.
func FuzzScene(f *testing.F) {
	f.Add(fullScene)
	f.Add("gravity = [.5, -1., 0] # \"\nhead.bust = TRUE")
	f.Add("hair = [{groom = 'a', unit = \"cm\", offset = [1, 2, 3]}]\n[mod.a.b]\nc = [{d = 1979-05-27}]\n[collider]\nshape = 'plane'\nnormal = [1, 0, 0]")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := decodeScene([]byte(text), nil)
		if err != nil {
			return
		}
		written(t, s)
		if _, rotation, _ := s.Pose(0.5); !rotation.Finite() {
			t.Fatal(rotation)
		}
		for _, c := range s.Colliders {
			if solid := c.Solid(); !solid.Rotation.Finite() || !solid.Position.Finite() {
				t.Fatalf("%+v", solid)
			}
		}
	})
}
