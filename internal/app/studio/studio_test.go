package studio

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/testenv"
)

const side = 96

// small makes a quick picture, with hair dyed a green that nothing else has.
func small(t *testing.T, o Options, name string) Options {
	t.Helper()
	o.Out, o.Size, o.Quality = filepath.Join(t.TempDir(), name), Size{side, side}, "low"
	if err := o.Color.UnmarshalText([]byte("#00FF00")); err != nil {
		t.Fatal(err)
	}
	return o
}

func open(t *testing.T, path string) *os.File {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	return f
}

func photograph(t *testing.T, o Options) image.Image {
	t.Helper()
	o = small(t, o, "a.png")
	if err := Shoot(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(open(t, o.Out))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// survey returns the boxes round the hair and round everything else that is solid.
func survey(picture image.Image) (hair, body image.Rectangle) {
	for i := range side * side {
		pixel := image.Rect(i%side, i/side, i%side+1, i/side+1)
		switch r, g, b, a := picture.At(i%side, i/side).RGBA(); {
		case a > 0x4000 && g > r*3/2 && g > b*3/2:
			hair = hair.Union(pixel)
		case a == 0xffff && r > g:
			body = body.Union(pixel)
		}
	}
	return hair, body
}

func sceneFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "scene.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

const tuft = `
interaction = "none"
[air]
model = "drag"
[[hair]]
style = "fur"
guides = 64
[[collider]]
shape = "sphere"
radius = 0.085
`

func inset() image.Rectangle { return image.Rect(1, 1, side-1, side-1) }

func TestAPortraitHasHairOverTheFaceAndNothingBehind(t *testing.T) {
	var progress []float64
	picture := photograph(t, Options{Style: "bob", Transparent: true, Progress: func(done float64) { progress = append(progress, done) }})
	hair, body := survey(picture)
	if _, _, _, alpha := picture.At(0, 0).RGBA(); alpha != 0 || !hair.In(inset()) || hair.Dy() < side/3 || body.Min.Y <= hair.Min.Y || body.Max.Y <= hair.Max.Y {
		t.Errorf("hair at %v, body at %v, and alpha %d in the corner", hair, body, alpha)
	}
	if !slices.IsSorted(progress) || math.Abs(progress[len(progress)-1]-1) > 1e-6 {
		t.Errorf("progress ran %v", progress)
	}
}

func TestSampleGroomsSitUprightOnTheFigure(t *testing.T) {
	for _, name := range []string{"straight.hair", "sintel_hair.tfx", "Ratboy_mohawk.tfx"} {
		hair, body := survey(photograph(t, Options{Groom: testenv.Sample(t, name), View: new(Bearing(40)), Transparent: true}))
		if !hair.In(inset()) || hair.Dx() < side/5 || hair.Min.Y > body.Min.Y || body.Dy() < side/4 {
			t.Errorf("%s: hair at %v, body at %v", name, hair, body)
		}
	}
}

func TestACharacterIsShownWholeInItsFur(t *testing.T) {
	if hair, _ := survey(photograph(t, Options{Character: testenv.Sample(t, "Fox.glb"), Transparent: true})); !hair.In(inset()) || hair.Dx() < side*2/3 {
		t.Errorf("fur at %v", hair)
	}
}

func TestAGIFOfATravellingSceneKeepsTheHairInView(t *testing.T) {
	scene := sceneFile(t, tuft+"[[key]]\ntime = 1\nposition = [3, 0, 0]\nrotation = [0, 0, 90]\n")
	o := small(t, Options{Scene: scene, Seconds: new(1.0), FPS: 5, Transparent: true}, "a.gif")
	if err := Shoot(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	film, err := gif.DecodeAll(open(t, o.Out))
	if err != nil || len(film.Image) != 5 {
		t.Fatalf("want 5 frames: %v", err)
	}
	for i, frame := range film.Image {
		if hair, body := survey(frame); !hair.In(inset()) || hair.Dx() < side/3 || body.Empty() {
			t.Errorf("frame %d: hair at %v, collider at %v", i, hair, body)
		}
	}
}

func TestNumberedFramesRunFromTheStartToTheEnd(t *testing.T) {
	o := small(t, Options{Scene: sceneFile(t, tuft), Seconds: new(0.2), FPS: 10}, "frames")
	if err := Shoot(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	entries, _ := os.ReadDir(o.Out)
	if len(entries) != 3 || entries[2].Name() != "frame_00002.png" {
		t.Fatalf("the folder holds %v", entries)
	}
	picture, err := png.Decode(open(t, filepath.Join(o.Out, entries[0].Name())))
	if err != nil {
		t.Fatal(err)
	}
	if _, _, _, alpha := picture.At(0, 0).RGBA(); alpha != 0xffff {
		t.Errorf("the background has alpha %d", alpha)
	}
}

func TestTheFrameRateOnlyPicksTheMoments(t *testing.T) {
	o := Options{Scene: sceneFile(t, strings.Replace(tuft, `"fur"`, `"bob"`, 1)+"[[key]]\ntime = 0.13\nrotation = [0, 70, 0]\n"), Seconds: new(0.2)}
	var last [2][]byte
	for i, fps := range []float64{5, 25} {
		o.FPS = fps
		o = small(t, o, "frames")
		err := Shoot(t.Context(), o)
		if last[i], _ = os.ReadFile(filepath.Join(o.Out, fmt.Sprintf("frame_%05d.png", int(fps)/5))); err != nil || len(last[i]) == 0 {
			t.Fatalf("no last frame at %v fps: %v", fps, err)
		}
	}
	if !slices.Equal(last[0], last[1]) {
		t.Error("the picture at 0.2 s differs between 5 and 25 fps")
	}
}

func TestAnInterruptedShootLeavesNoFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := small(t, Options{Scene: sceneFile(t, tuft), Progress: func(float64) { cancel() }}, "a.png")
	err := Shoot(ctx, o)
	if entries, _ := os.ReadDir(filepath.Dir(o.Out)); !errors.Is(err, context.Canceled) || len(entries) != 0 {
		t.Errorf("error %v, and the folder holds %v", err, entries)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for want, o := range map[string]Options{
		"mullet":       {Style: "mullet"},
		"not both":     {Style: "bob", Groom: "a.hair"},
		"gone.hair":    {Groom: "gone.hair"},
		"gone.toml":    {Scene: "gone.toml"},
		"gone.glb":     {Character: "gone.glb"},
		"--unit":       {Rigging: assets.Rigging{Unit: 1}},
		"--head-bone":  {Rigging: assets.Rigging{HeadBone: "head"}},
		"--length":     {Groom: "a.hair", Length: 1},
		"--seconds":    {Seconds: new(math.NaN())},
		"--fps":        {FPS: -1},
		"--zoom":       {Zoom: 100},
		"--outfit":     {Outfit: 9},
		"--wind":       {Wind: -1},
		"--motion":     {Scene: sceneFile(t, tuft), Motion: "run"},
		"toss, walk":   {Motion: "fly"},
		"medium, high": {Quality: "ultra"},
	} {
		dir := t.TempDir()
		o.Out = filepath.Join(dir, "frames")
		err := Shoot(t.Context(), o)
		if entries, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), want) || len(entries) != 0 {
			t.Errorf("want an error with %q and no output, got %v and %v", want, err, entries)
		}
	}
}

func TestFlagValuesAreReadAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]Size{"800x600": {800, 600}, "8X6": {8, 6}, "8 × 6": {8, 6}, "800": {}, "0x5": {}, "9999x1": {}, "": {}} {
		var got Size
		if err := got.UnmarshalText([]byte(text)); got != want || (err != nil) != (want == Size{}) {
			t.Errorf("size %q: %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]Bearing{"Back": 180, "-30.5": -30.5, "nan": 0, "up": 0} {
		var got Bearing
		if err := got.UnmarshalText([]byte(text)); got != want || (err != nil) != (want == 0) {
			t.Errorf("direction %q: %v, %v", text, got, err)
		}
	}
	for text, ok := range map[string]bool{"Blonde": true, "#000000": true, "3aa0d8": true, "fff": false, "puce": false} {
		if err := new(Color).UnmarshalText([]byte(text)); (err == nil) != ok {
			t.Errorf("colour %q: %v", text, err)
		}
	}
}

func TestDrawnCollidersLieOnTheirShapesAndFaceOut(t *testing.T) {
	radii := vec.Vec3{0.1, 0.2, 0.3}
	for _, shape := range []components.Shape{{Radii: radii, HalfLength: 0.4}, {Kind: components.BoxShape, Radii: radii}, {Kind: components.PlaneShape}} {
		m := shapeMesh(shape, 1)
		for corners := range slices.Chunk(m.Indices, 3) {
			a, b, c := m.Positions[corners[0]], m.Positions[corners[1]], m.Positions[corners[2]]
			d, normal := shape.Distance(a.Lerp(b.Lerp(c, 0.5), 2.0/3))
			if math.Abs(float64(d)) > 0.002 || b.Sub(a).Cross(c.Sub(a)).Dot(normal) < -1e-9 {
				t.Fatalf("%+v: the triangle at %v is %g m off, or faces in", shape, a, d)
			}
		}
	}
}
