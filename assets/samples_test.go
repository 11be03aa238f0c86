package assets

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab/testenv"
)

func stored(t testing.TB, path string) *Groom {
	t.Helper()
	g, err := loadStored(nil, path, nil)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// multiplied returns a file with so many copies of each strand of straight.hair, each moved by about a millimetre.
func multiplied(t testing.TB, copies int) string {
	path := testenv.Sample(t, "straight.hair")
	if copies == 1 {
		return path
	}
	g, many, random := stored(t, path), &Groom{}, rand.New(rand.NewPCG(1, 1))
	for range copies {
		for s := range g.Len() {
			shift := vec.Vec3{random.Float32() - 0.5, random.Float32() - 0.5, random.Float32() - 0.5}
			many.Add(g.Strand(s)...)
			for i, p := range g.Strand(s) {
				many.Strand(many.Len() - 1)[i] = p.Add(shift.Mul(0.5))
			}
		}
		many.Colors = append(many.Colors, g.Colors...)
	}
	path = filepath.Join(t.TempDir(), "many.hair")
	if err := saveGroom(path, many, space{}); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSamplesHaveTheCountsAndBoxesOfTheManifest(t *testing.T) {
	manifest, err := os.ReadFile(testenv.Sample(t, "MANIFEST.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	grooms := 0
	for _, row := range strings.Split(strings.TrimSpace(string(manifest)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		path := testenv.Sample(t, cells[0])
		if cells[3] == "-" {
			if _, err := LoadGroom(path, nil); !errors.Is(err, ErrMesh) && !slices.Contains([]string{".tfxbone", ".png"}, filepath.Ext(path)) {
				t.Errorf("%s: %v, want ErrMesh", cells[0], err)
			}
			continue
		}
		g := stored(t, path)
		if s := g.Source; cells[5] == "-" {
			if fmt.Sprint(s.Strands) != cells[3] || fmt.Sprint(s.Points) != cells[4] || len(s.Warnings) > 0 {
				t.Errorf("%s: %#v, want %s", cells[0], *s, cells[3:5])
			}
			continue
		}
		var want Source
		var length float64
		if _, err := fmt.Sscanf(strings.Join(cells[3:8], " "), "%d %d (%g,%g,%g) (%g,%g,%g) %g", &want.Strands, &want.Points,
			&want.Min[0], &want.Min[1], &want.Min[2], &want.Max[0], &want.Max[1], &want.Max[2], &length); err != nil {
			t.Fatal(err)
		}
		s, tolerance := g.Source, 1e-5*want.Max.Len()
		if s.Strands != want.Strands || g.Len() != want.Strands || s.Points != want.Points ||
			s.Min.Sub(want.Min).Len() > tolerance || s.Max.Sub(want.Max).Len() > tolerance {
			t.Errorf("%s: %#v, want %s", cells[0], *s, cells[3:7])
		}
		sum := 0.0
		for i := range g.Len() {
			sum += arcLength(g.Strand(i))
		}
		// A spline is shorter than its control polygon.
		if ratio := sum / float64(g.Len()) / length; ratio > 1.0001 || ratio < 0.75 || ratio < 0.9999 && s.Format != "usda" {
			t.Errorf("%s: strands have %v of their length", cells[0], ratio)
		}
		grooms++
	}
	if grooms < 8 {
		t.Errorf("only %d grooms were checked", grooms)
	}
}

func TestSamplesSitUprightOnTheStandardHead(t *testing.T) {
	skull := components.Shape{Radii: skullRadii()}
	for name, want := range map[string]struct {
		unit Unit
		up   Axis
	}{
		"straight.hair": {0.0044, "z"}, "sintel_hair.tfx": {0.01, "y"}, "Ratboy_mohawk.tfx": {1, "y"},
		"v3_ponytail_tail.tfx": {0.01, "y"}, "harolongo.data": {0.01, "y"}, "arnold_0179_hair.usda": {0.074, "y"},
	} {
		g, err := LoadGroom(testenv.Sample(t, name), &Placement{Fit: true})
		if err != nil {
			t.Fatal(err)
		}
		if s := g.Source; math.Abs(float64(s.Unit/want.unit-1)) > 0.05 || s.Up != want.up || s.Transform.Det() <= 0 {
			t.Errorf("%v", s)
		}
		var gaps []float64
		var mean vec.Vec3
		for s := range g.Len() {
			root := g.Strand(s)[0]
			if d, _ := skull.Distance(root); root[1] > 0 {
				gaps = append(gaps, float64(d))
			}
			mean = mean.Add(g.Strand(s)[len(g.Strand(s))-1])
		}
		if low, middle := quantile(gaps, 0.05), quantile(gaps, 0.5); low < -0.008 || middle > 0.015 || mean[2] > 0 {
			t.Errorf("%s: roots lie from %v to a median %v m off the skull, and tips sum to %v", name, low, middle, mean)
		}
	}
}

func TestConversionKeepsTheSamplesPoints(t *testing.T) {
	for _, name := range []string{"sintel_hair.tfx", "v3_ponytail_tail.tfx", "Cube_Hair.obj", "arnold_0179_hair.usda"} {
		from := testenv.Sample(t, name)
		want := stored(t, from)
		for _, ext := range []string{".hair", ".OBJ", ".usda", ".tfx"} {
			to := filepath.Join(t.TempDir(), "out"+ext)
			if _, err := ConvertGroom(from, to, nil); err != nil {
				t.Fatal(err)
			}
			got := stored(t, to)
			if fewest, most := want.pointRange(); ext == ".tfx" && fewest != most {
				continue
			}
			if !slices.Equal(got.Points, want.Points) || !slices.Equal(got.Ends, want.Ends) || got.Source.Transform != want.Source.Transform {
				t.Errorf("%s changed by way of %s: %v", name, ext, got.Source)
			}
			from = to
		}
	}
}

func TestRatboysBonesAreReadAndNormalised(t *testing.T) {
	g := stored(t, testenv.Sample(t, "Ratboy_mohawk.tfx"))
	if len(g.Bones) != 105 || len(g.Skin) != 2228 || !slices.Equal(g.Source.Warnings, []string{"normalised the bone weights of 117 strands"}) {
		t.Fatalf("%d bones, %d skins, %q", len(g.Bones), len(g.Skin), g.Source.Warnings)
	}
	for _, skin := range g.Skin {
		if w := skin.Weights; f32.Abs(w[0]+w[1]+w[2]+w[3]-1) > 1e-6 || w[0] < w[1] {
			t.Fatalf("weights %v", w)
		}
	}
}

func TestCutOffSamplesAreRefused(t *testing.T) {
	for _, name := range []string{
		"straight.hair", "Ratboy_mohawk.tfx", "v3_ponytail_tail.tfx", "harolongo.data", "Cube_Hair.obj", "hair-blender-3.0.1.usda",
		"maya2022_xforms.abc", "blender283_hair.usdc",
	} {
		data, err := os.ReadFile(testenv.Sample(t, name))
		if err != nil {
			t.Fatal(err)
		}
		for _, size := range []int{0, 3, 100, len(data) / 2, len(data) - 1000} {
			_, err := ReadGroom(bytes.NewReader(data[:size]), name, nil)
			wantError(t, err, name+": ")
		}
	}
}
