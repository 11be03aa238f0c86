package film

import (
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// shot is a square that moves over a gradient, or over nothing.
func shot(n int, opaque bool) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, 96, 64))
	for i := range 96 * 64 {
		if x, y := i%96, i/96; opaque {
			picture.SetRGBA(x, y, color.RGBA{uint8(40 + 2*x), uint8(30 + 2*y), 90, 255})
		}
	}
	draw.Draw(picture, image.Rect(10*n, 20, 10*n+8, 28), image.NewUniform(color.RGBA{0, 255, 255, 255}), image.Point{}, draw.Src)
	return picture
}

func write(t *testing.T, path string, frames int, opaque bool) (warning string) {
	t.Helper()
	w, err := Create(path, Format{96, 64, frames, 30})
	if err != nil {
		t.Fatal(err)
	}
	defer w.Discard()
	for n := range frames {
		if err := w.Add(shot(n, opaque)); err != nil {
			t.Fatal(err)
		}
	}
	if warning, err = w.Finish(); err != nil {
		t.Fatal(err)
	}
	return warning
}

func TestAGIFPlaysBackItsFramesAtTheirSpeed(t *testing.T) {
	for _, opaque := range []bool{true, false} {
		path := filepath.Join(t.TempDir(), "a.GIF")
		write(t, path, 6, opaque)
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		film, err := gif.DecodeAll(strings.NewReader(string(data)))
		if err != nil {
			t.Fatal(err)
		}
		screen, time := image.NewRGBA(film.Image[0].Rect), 0
		for n, frame := range film.Image {
			draw.Draw(screen, frame.Rect, frame, image.Point{}, draw.Over)
			// A dither moves single pixels by about the palette's spacing, and keeps the means of blocks.
			var blocks [24 * 16 * 4]float64
			var squares, worst float64
			for i, want := range shot(n, opaque).Pix {
				miss := float64(want) - float64(screen.Pix[i])
				blocks[(i/(96*16)*24+i/16%24)*4+i%4] += miss / 16
				worst = max(worst, math.Abs(miss))
			}
			for _, miss := range blocks {
				squares += miss * miss
			}
			if rms := math.Sqrt(squares / float64(len(blocks))); rms > 1.5 || worst > 24 {
				t.Errorf("opaque %v, frame %d: blocks are off by %.1f levels rms, and one pixel by %g", opaque, n, rms, worst)
			}
			if time += film.Delay[n]; film.Disposal[n] == gif.DisposalBackground {
				clear(screen.Pix)
			}
		}
		if time != 20 {
			t.Errorf("6 frames at 30 a second last %d hundredths", time)
		}
	}
}

func TestADiscardedFilmLeavesTheOldFileAndNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.png")
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	w, err := Create(path, Format{96, 64, 1, 25})
	if err != nil {
		t.Fatal(err)
	}
	if err := w.Add(shot(0, true)); err != nil {
		t.Fatal(err)
	}
	w.Discard()
	data, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); string(data) != "old" || len(entries) != 1 {
		t.Errorf("the folder holds %v, and the file %d bytes", entries, len(data))
	}
}

func TestFramesOfALongerRunAreKeptAndReported(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "frames")
	if warning := write(t, dir, 3, true); warning != "" {
		t.Error(warning)
	}
	warning := write(t, dir, 2, true)
	if entries, _ := os.ReadDir(dir); len(entries) != 3 || !strings.Contains(warning, "frame_00002.png") {
		t.Errorf("the folder holds %v, with the warning %q", entries, warning)
	}
}

func TestWhatCannotBeWrittenFailsAtTheStart(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct {
		name   string
		format Format
		want   string
	}{
		{"a.mp4", Format{9, 9, 1, 25}, ".mp4"},
		{"a.gif", Format{9, 9, 1, 60}, "60 frames a second"},
		{"a.gif", Format{4000, 4000, 100, 25}, "limit"},
		{"missing/a.png", Format{9, 9, 1, 25}, "a.png"},
	} {
		if _, err := Create(filepath.Join(dir, c.name), c.format); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: want an error with %q, got %v", c.name, c.want, err)
		}
	}
}
