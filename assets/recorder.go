package assets

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/atomicfile"
)

// Recorder writes a simulation frame by frame, for Blender or Houdini. It keeps no frame in memory.
type Recorder struct {
	path   string
	frames int
	closed bool

	// These are for USD.
	file    *atomicfile.File
	endAt   int64   // where the header's endTimeCode goes
	ends    []int32 // of the last frame
	changes []recordedCounts
}

// recordedCounts are the strands from a frame on.
type recordedCounts struct {
	frame int
	ends  []int32
}

const endTimeDigits = 10

// NewRecorder starts a recording at fps frames a second. A path that ends in .usda is one time-sampled file, which
// appears when the recorder is closed. Any other is a folder, made if need be, for frame_00000.obj onward.
func NewRecorder(path string, fps float64) (*Recorder, error) {
	if !(fps > 0) || math.IsInf(fps, 0) {
		return nil, named(path, fmt.Errorf("fps is %v, but must be above 0", fps))
	}
	r, dir := &Recorder{path: path}, path
	switch strings.ToLower(filepath.Ext(path)) {
	case ".usda":
		dir = filepath.Dir(path)
	case ".usd", ".usdc", ".usdz", ".abc", ".obj":
		return nil, named(path, errors.New("cannot record to this format: give a .usda file, or a folder for OBJ frames"))
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, named(path, err)
	}
	if dir == path {
		return r, nil
	}
	var err error
	if r.file, err = atomicfile.Create(path); err != nil {
		return nil, err
	}
	w := r.file.Writer
	putUSDSpace(w, headSpace())
	putf(w, "    framesPerSecond = %v\n    timeCodesPerSecond = %[1]v\n    startTimeCode = 0\n    endTimeCode = ", fps)
	r.endAt = int64(w.Buffered())
	putf(w, "%-*d\n)\n%s", endTimeDigits, 0, usdCurves)
	putf(w, "        float[] widths = [0.001] (interpolation = \"constant\")\n        point3f[] points.timeSamples = {\n")
	return r, nil
}

func (r *Recorder) framePath(frame int) string {
	return filepath.Join(r.path, fmt.Sprintf("frame_%05d.obj", frame))
}

// Add writes the next frame: the points of g added to origin, in metres with Y up. An origin near the hair keeps
// OBJ frames precise far from the world's own. Strands may come and go between frames.
func (r *Recorder) Add(g *Groom, origin [3]float64) error {
	if r.closed {
		return named(r.path, fs.ErrClosed)
	}
	if !usable(vec.Vec3{float32(origin[0]), float32(origin[1]), float32(origin[2])}) {
		return named(r.path, fmt.Errorf("frame %d: the origin is %v", r.frames, origin))
	}
	frame := &Groom{}
	if g != nil && (g.Len() > 0 || len(g.Points) > 0) {
		frame.Points, frame.Ends = g.Points, g.Ends
		if err := frame.checkFinite(); err != nil {
			return named(r.path, fmt.Errorf("frame %d: %w", r.frames, err))
		}
	}
	var err error
	if r.file != nil {
		err = r.addSample(frame, origin)
	} else {
		err = atomicfile.Write(r.framePath(r.frames), func(w io.Writer) error {
			buffered := bufio.NewWriter(w)
			putOBJ(buffered, frame, headSpace(), origin)
			return buffered.Flush()
		})
	}
	if err == nil {
		r.frames++
	}
	return err
}

func (r *Recorder) addSample(g *Groom, origin [3]float64) error {
	if r.frames == 0 || !slices.Equal(g.Ends, r.ends) {
		r.ends = slices.Clone(g.Ends)
		r.changes = append(r.changes, recordedCounts{r.frames, r.ends})
	}
	putf(r.file.Writer, "            %d: ", r.frames)
	putPoints(r.file.Writer, g.Points, origin)
	if _, err := r.file.WriteString(",\n"); err != nil {
		return named(r.path, err)
	}
	return nil
}

// Close finishes the recording. In a folder, it removes the later frames of an earlier and longer recording,
// which an importer would take for part of this one. With no frame, or after Discard or Close, it changes nothing.
func (r *Recorder) Close() error {
	if r.closed {
		return nil
	}
	defer r.Discard()
	switch {
	case r.frames == 0:
		return nil
	case r.file != nil:
		return r.finishUSD()
	}
	for frame := r.frames; isRecorded(r.framePath(frame)); frame++ {
		if err := os.Remove(r.framePath(frame)); err != nil {
			return named(r.framePath(frame), err)
		}
	}
	return nil
}

// isRecorded reports whether a file starts as the frames of a Recorder do.
func isRecorded(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	want := "# " + headSpace().note() + "\n"
	head := make([]byte, len(want))
	_, err = io.ReadFull(f, head)
	return err == nil && string(head) == want
}

func (r *Recorder) finishUSD() error {
	w := r.file.Writer
	putf(w, "        }\n        int[] curveVertexCounts")
	if len(r.changes) == 1 {
		putf(w, " = ")
		putCounts(w, r.ends)
	} else {
		putf(w, ".timeSamples = {\n")
		for _, change := range r.changes {
			putf(w, "            %d: ", change.frame)
			putCounts(w, change.ends)
			putf(w, ",\n")
		}
		putf(w, "        }")
	}
	putf(w, "\n    }\n}\n")
	if err := r.file.Patch(r.endAt, fmt.Sprintf("%-*d", endTimeDigits, r.frames-1)); err != nil {
		return err
	}
	return r.file.Commit()
}

// Discard abandons the recording: a .usda file stays as it was, and OBJ frames that were written stay.
// After Close it does nothing, so it can be deferred.
func (r *Recorder) Discard() {
	if r.closed = true; r.file != nil {
		r.file.Discard()
	}
}
