// Package film writes pictures as a PNG, an animated GIF or a folder of numbered frames. No file is ever left
// half written.
package film

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tousle/tousle/internal/formats/atomicfile"
)

// Kind is a form of output.
type Kind int

// The forms of output.
const (
	Still  Kind = iota // one PNG
	GIF                // an animation that loops
	Frames             // frame_00000.png onward, in a folder
)

// KindOf tells from a path what is wanted there.
func KindOf(path string) (Kind, error) {
	if path == "" {
		return 0, errors.New("the output has no name: give a .png, a .gif or a folder")
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() || os.IsPathSeparator(path[len(path)-1]) {
		return Frames, nil
	}
	switch ext := strings.ToLower(filepath.Ext(path)); ext {
	case ".png":
		return Still, nil
	case ".gif":
		return GIF, nil
	case "":
		return Frames, nil
	default:
		return 0, fmt.Errorf("%s: cannot write %s files: give a .png, a .gif, or a folder (end its name with /) for numbered frames", path, ext)
	}
}

// Format describes the pictures to come.
type Format struct {
	Width, Height int
	Frames        int
	FPS           float64
}

// Writer takes the frames of one film.
type Writer struct {
	path   string
	kind   Kind
	format Format
	file   *atomicfile.File
	frames []*image.RGBA // of a GIF, whose palette needs them all
	count  int
}

// Create starts a film, so that a path that cannot be written fails before any work is done.
func Create(path string, format Format) (*Writer, error) {
	kind, err := KindOf(path)
	if err != nil {
		return nil, err
	}
	w := &Writer{path: path, kind: kind, format: format}
	if kind == GIF {
		if err := checkGIF(format); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	if kind == Frames {
		err = os.MkdirAll(path, 0o777)
	} else {
		w.file, err = atomicfile.Create(path)
	}
	if err != nil {
		return nil, err
	}
	return w, nil
}

// Add takes the next frame. The caller may reuse the picture.
func (w *Writer) Add(picture *image.RGBA) error {
	w.count++
	encode := func(to io.Writer) error { return png.Encode(to, picture) }
	switch w.kind {
	case GIF:
		kept := *picture
		kept.Pix = append([]uint8(nil), picture.Pix...)
		w.frames = append(w.frames, &kept)
		return nil
	case Frames:
		return atomicfile.Write(w.framePath(w.count-1), encode)
	}
	if err := encode(w.file); err != nil {
		return fmt.Errorf("%s: %w", w.path, err)
	}
	return nil
}

func (w *Writer) framePath(i int) string {
	return filepath.Join(w.path, fmt.Sprintf("frame_%05d.png", i))
}

// Finish puts the film in place. It returns a warning if the folder holds later frames from another run.
func (w *Writer) Finish() (warning string, err error) {
	switch w.kind {
	case Frames:
		if _, err := os.Stat(w.framePath(w.count)); !errors.Is(err, fs.ErrNotExist) {
			warning = w.framePath(w.count) + " and any later frames are from an earlier, longer run"
		}
		return warning, nil
	case GIF:
		if err := encodeGIF(w.file, w.frames, w.format.FPS); err != nil {
			return "", fmt.Errorf("%s: %w", w.path, err)
		}
	}
	return "", w.file.Commit()
}

// Discard gives up a PNG or a GIF, and leaves what was at its path. After Finish it does nothing.
func (w *Writer) Discard() {
	if w.file != nil {
		w.file.Discard()
	}
}
