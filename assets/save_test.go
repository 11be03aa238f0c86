package assets

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec"
)

func TestSavedGroomsLoadBackInPlace(t *testing.T) {
	g := wig(41)
	g.Add(helix(0.01, 0.1, 1, 10)...)
	for i := range g.Points {
		x := float32(i) / float32(len(g.Points))
		g.Colors, g.Widths, g.Tied = append(g.Colors, vec.Vec3{x, 1 - x, 0.5}), append(g.Widths, x), append(g.Tied, i == 3)
	}
	for _, name := range []string{"a.hair", "a.obj", "a.usda", "a.tfx"} {
		var file bytes.Buffer
		if err := WriteGroom(&file, name, g); err != nil {
			t.Fatal(err)
		}
		got, err := ReadGroom(&file, "", nil)
		if err != nil || got.Source.Fitted || got.Len() != g.Len() {
			t.Fatalf("%s: %v", name, err)
		}
		for s := range g.Len() {
			if a, b := arcLength(got.Strand(s)), arcLength(g.Strand(s)); math.Abs(a/b-1) > 1e-6 {
				t.Fatalf("%s: strand %d is %v long, want %v", name, s, a, b)
			}
			for i, p := range g.Strand(s) {
				at := slices.Index(got.Strand(s), p)
				if at < 0 || at != i && name != "a.tfx" || got.Colors[got.start(s)+at].Sub(g.Colors[g.start(s)+i]).Len() > 1e-6 {
					t.Fatalf("%s: point %d of strand %d, or its colour, is lost", name, i, s)
				}
			}
		}
		if (name == "a.usda" || name == "a.tfx") && slices.Index(got.Tied, true) != int(got.Ends[0])-1 {
			t.Errorf("%s: ties %v", name, got.Tied)
		}
		if (name == "a.usda" || name == "a.hair") && !slices.Equal(got.Widths, g.Widths) {
			t.Errorf("%s: widths %v", name, got.Widths)
		}
	}
}

func TestAFailedSaveLeavesTheOldFileAndNoOther(t *testing.T) {
	dir := t.TempDir()
	path, g := filepath.Join(dir, "a.obj"), wig(3)
	if err := SaveGroom(path, g); err != nil {
		t.Fatal(err)
	}
	g.Points[5][1] = float32(math.Inf(1))
	wantError(t, SaveGroom(path, g), "a.obj", "point 5")
	wantError(t, SaveGroom(filepath.Join(dir, "a.abc"), wig(3)), "a.abc", ".usda")
	wantError(t, SaveGroom(filepath.Join(dir, "no", "a.obj"), wig(3)), "a.obj")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || !slices.Equal(stored(t, path).Points, wig(3).Points) {
		t.Errorf("the folder holds %v", entries)
	}
}

func record(t *testing.T, path string, frames ...*Groom) {
	t.Helper()
	r, err := NewRecorder(path, 24)
	if err != nil {
		t.Fatal(err)
	}
	for _, frame := range frames {
		if err := r.Add(frame, [3]float64{}); err != nil {
			t.Fatal(err)
		}
	}
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	wantError(t, r.Add(wig(1), [3]float64{}), "closed")
}

func TestRecordingReplacesAnEarlierAndLongerOne(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "frames")
	record(t, dir, wig(1), nil, wig(1), wig(1))
	if err := os.WriteFile(filepath.Join(dir, "frame_00004.obj"), []byte(sixVertices), 0o600); err != nil {
		t.Fatal(err)
	}
	record(t, dir, wig(2), wig(3))
	entries, _ := os.ReadDir(dir)
	if len(entries) != 3 || entries[2].Name() != "frame_00004.obj" || !slices.Equal(stored(t, filepath.Join(dir, "frame_00001.obj")).Points, wig(3).Points) {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestUSDRecordingHasASampleForEachFrame(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sim.usda")
	record(t, path, wig(2), wig(2), wig(3))
	text, _ := os.ReadFile(path)
	for _, want := range []string{"timeCodesPerSecond = 24\n", "endTimeCode = 2 ", "  1: [(", "  2: [(", "0: [4, 4],\n            2: [4, 4, 4],"} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	r, err := NewRecorder(path, 60)
	if err != nil || r.Add(wig(9), [3]float64{}) != nil {
		t.Fatal(err)
	}
	r.Discard()
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 || !slices.Equal(stored(t, path).Points, wig(2).Points) {
		t.Errorf("after a discarded recording, the folder holds %v", entries)
	}
}

func TestFramesFarFromTheOriginKeepTheirPrecision(t *testing.T) {
	dir := t.TempDir()
	var g Groom
	g.Add(vec.Vec3{1e-6, 0.5, 0}, vec.Vec3{0, 1, 0})
	r, err := NewRecorder(dir, 60)
	if err != nil || r.Add(&g, [3]float64{10000, 0, 0}) != nil || r.Close() != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile(filepath.Join(dir, "frame_00000.obj")); !strings.Contains(string(text), "v 10000.000001000 0.5 0\n") {
		t.Errorf("got\n%s", text)
	}
}
