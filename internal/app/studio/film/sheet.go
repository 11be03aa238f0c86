package film

import (
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/internal/formats/atomicfile"
)

// The limits of a sheet. Nearly every GPU takes a texture of this side.
const (
	maxSheetSide   = 4096
	maxSheetFrames = 512
)

// Sheet takes the frames of a loop, and writes them as one PNG with a JSON file of the same name beside it, in the
// layout that Aseprite exports with --format json-array.
type Sheet struct {
	picture, data *atomicfile.File
	pixels        *image.RGBA
	layout        sheetLayout
	count         int
}

type sheetLayout struct {
	Frames []sheetFrame `json:"frames"`
	Meta   sheetMeta    `json:"meta"`
}

type sheetFrame struct {
	Filename         string    `json:"filename"`
	Frame            sheetRect `json:"frame"`
	Rotated          bool      `json:"rotated"`
	Trimmed          bool      `json:"trimmed"`
	SpriteSourceSize sheetRect `json:"spriteSourceSize"`
	SourceSize       sheetSize `json:"sourceSize"`
	Duration         int       `json:"duration"` // ms
}

type sheetMeta struct {
	App       string     `json:"app"`
	Version   string     `json:"version"`
	Image     string     `json:"image"`
	Format    string     `json:"format"`
	Size      sheetSize  `json:"size"`
	Scale     string     `json:"scale"`
	FrameTags []sheetTag `json:"frameTags"`
	Layers    []struct{} `json:"layers"`
	Slices    []struct{} `json:"slices"`
}

type sheetTag struct {
	Name      string `json:"name"`
	From      int    `json:"from"`
	To        int    `json:"to"`
	Direction string `json:"direction"`
}

type sheetSize struct {
	W int `json:"w"`
	H int `json:"h"`
}

type sheetRect struct {
	X int `json:"x"`
	Y int `json:"y"`
	sheetSize
}

// CreateSheet starts a sheet whose one animation has the name tag. The frames fill rows from the left.
func CreateSheet(path string, f Format, tag string) (*Sheet, error) {
	if !strings.EqualFold(filepath.Ext(path), ".png") {
		return nil, fmt.Errorf("%s: a sprite sheet is a .png, with a .json beside it", path)
	}
	columns := max(min(f.Frames, maxSheetSide/f.Width), 1)
	size := sheetSize{columns * f.Width, (f.Frames + columns - 1) / columns * f.Height}
	if f.Frames > maxSheetFrames || max(size.W, size.H) > maxSheetSide {
		return nil, fmt.Errorf("%s: %d frames of %dx%d are over a sheet's limit of %d frames and %d pixels a side: lower --fps, --seconds or --size",
			path, f.Frames, f.Width, f.Height, maxSheetFrames, maxSheetSide)
	}
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	s := &Sheet{pixels: image.NewRGBA(image.Rect(0, 0, size.W, size.H))}
	s.layout.Meta = sheetMeta{
		App: "tousle", Version: "1", Image: filepath.Base(path), Format: "RGBA8888", Size: size, Scale: "1",
		FrameTags: []sheetTag{{tag, 0, f.Frames - 1, "forward"}}, Layers: []struct{}{}, Slices: []struct{}{},
	}
	// Durations are whole milliseconds: round the times, so that the error does not add up.
	start := func(i int) int { return int(math.Round(1000 * float64(i) / f.FPS)) }
	for i, cell := 0, (sheetSize{f.Width, f.Height}); i < f.Frames; i++ {
		s.layout.Frames = append(s.layout.Frames, sheetFrame{
			Filename: fmt.Sprintf("%s %d.png", filepath.Base(stem), i), Frame: sheetRect{i % columns * f.Width, i / columns * f.Height, cell},
			SpriteSourceSize: sheetRect{0, 0, cell}, SourceSize: cell, Duration: start(i+1) - start(i),
		})
	}
	var err error
	if s.picture, err = atomicfile.Create(path); err != nil {
		return nil, err
	}
	if s.data, err = atomicfile.Create(stem + ".json"); err != nil {
		s.picture.Discard()
		return nil, err
	}
	return s, nil
}

// Add takes the next frame. The caller may reuse the picture.
func (s *Sheet) Add(picture *image.RGBA) error {
	at := s.layout.Frames[s.count].Frame
	draw.Draw(s.pixels, image.Rect(at.X, at.Y, at.X+at.W, at.Y+at.H), picture, picture.Rect.Min, draw.Src)
	s.count++
	return nil
}

// Finish puts both files in place, once both are written.
func (s *Sheet) Finish() (warning string, err error) {
	encoder := json.NewEncoder(s.data)
	encoder.SetIndent("", " ")
	for _, step := range []func() error{
		func() error { return png.Encode(s.picture, s.pixels) }, func() error { return encoder.Encode(s.layout) },
		s.picture.Flush, s.data.Flush, s.picture.Commit, s.data.Commit,
	} {
		if err := step(); err != nil {
			return "", err
		}
	}
	return "", nil
}

// Discard gives up the sheet, and leaves what was at its paths. After Finish it does nothing.
func (s *Sheet) Discard() {
	s.picture.Discard()
	s.data.Discard()
}
