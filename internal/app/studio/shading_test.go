package studio_test

import (
	"encoding/json"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/internal/app/studio"
	"github.com/tousle/tousle/internal/lab"
)

func TestASheetHasThePalettesColoursAndAsepritesLayout(t *testing.T) {
	const side, frames = 40, 8
	folder := t.TempDir()
	colors := filepath.Join(folder, "flame.hex")
	lab.Check(os.WriteFile(colors, []byte("ffec27\nffa300\nab5236\n422136\n"), 0o666))
	lab.Check(studio.Shoot(t.Context(), studio.Options{
		Out: filepath.Join(folder, "hair.png"), Style: "bob", Motion: "still", Wind: 6, Seconds: new(0.4), FPS: 20, Size: studio.Size{Width: side, Height: side},
		Transparent: true, Sheet: true, Look: studio.Look{Shading: "pixel", Palette: colors, HairOnly: true},
	}))
	var layout struct {
		Frames []struct {
			Frame    struct{ X, Y, W, H int }
			Duration int
		}
		Meta struct {
			Image     string
			Size      struct{ W, H int }
			FrameTags []struct {
				Name     string
				From, To int
			}
		}
	}
	lab.Check(json.Unmarshal(lab.Must(os.ReadFile(filepath.Join(folder, "hair.json"))), &layout))
	sheet := lab.Must(png.Decode(strings.NewReader(string(lab.Must(os.ReadFile(filepath.Join(folder, layout.Meta.Image)))))))
	if tags := layout.Meta.FrameTags; len(layout.Frames) != frames || len(tags) != 1 || tags[0].Name != "still" || tags[0].To != frames-1 ||
		sheet.Bounds().Size() != image.Pt(layout.Meta.Size.W, layout.Meta.Size.H) {
		t.Fatalf("a sheet of %v has the layout %+v", sheet.Bounds(), layout)
	}
	changes, seen := make([]int, frames), map[color.Color]bool{}
	for i, frame := range layout.Frames {
		now, next := frame.Frame, layout.Frames[(i+1)%frames].Frame
		if frame.Duration != 50 || now.W != side || now.H != side {
			t.Errorf("frame %d is %+v", i, frame)
		}
		for k := range side * side {
			c := sheet.At(now.X+k%side, now.Y+k/side)
			if seen[c] = true; c != sheet.At(next.X+k%side, next.Y+k/side) {
				changes[i]++
			}
		}
	}
	if len(seen) != 5 || !seen[color.NRGBA{}] || !seen[color.NRGBA{0x42, 0x21, 0x36, 255}] {
		t.Errorf("the sheet has the colours %v", seen)
	}
	if slices.Min(changes) == 0 {
		t.Errorf("from frame to frame, and back to the first, %v pixels change", changes)
	}
}

func TestAWrongLookOrSheetIsNamedAndWritesNothing(t *testing.T) {
	folder := t.TempDir()
	for cause, o := range map[string]studio.Options{
		"lit, toon, pixel":   {Look: studio.Look{Shading: "flat"}},
		"--shading toon or":  {Look: studio.Look{Palette: "000000"}},
		`"ab523" is no`:      {Look: studio.Look{Shading: "pixel", Palette: "422136,ab523"}},
		"lost.gpl":           {Look: studio.Look{Shading: "toon", Palette: "lost.gpl"}},
		"--seconds of a":     {Sheet: true, Seconds: new(0.0)},
		"lower --fps":        {Sheet: true, Style: "fur", Size: studio.Size{Width: 900, Height: 900}},
		"a sprite sheet is ": {Sheet: true, Style: "fur", Out: "hair.gif"},
	} {
		if o.Out == "" {
			o.Out = "hair.png"
		}
		o.Out = filepath.Join(folder, o.Out)
		if err := studio.Shoot(t.Context(), o); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, not %q", err, cause)
		}
	}
	if left := lab.Must(os.ReadDir(folder)); len(left) > 0 {
		t.Errorf("%v were left", left)
	}
}
