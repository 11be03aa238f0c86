package sim

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// frame is the strands of an OBJ file.
type frame [][]vec64.Vec

func write(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// read parses a frame as another program would.
func read(t *testing.T, path string) (f frame) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var points []vec64.Vec
	for line := range bytes.Lines(data) {
		kind, rest, _ := strings.Cut(string(line), " ")
		if kind != "v" && kind != "l" {
			continue
		}
		var numbers []float64
		for word := range strings.FieldsSeq(rest) {
			x, err := strconv.ParseFloat(word, 64)
			if numbers = append(numbers, x); err != nil || x*0 != 0 {
				t.Fatalf("%s has the line %q", path, line)
			}
		}
		if kind == "v" {
			points = append(points, vec64.Vec{X: numbers[0], Y: numbers[1], Z: numbers[2]})
			continue
		}
		var strand []vec64.Vec
		for _, index := range numbers {
			strand = append(strand, points[int(index)-1])
		}
		f = append(f, strand)
	}
	return f
}

// rods is six level strands of 0.2 m, rooted 5 cm apart along Z.
const rods = "[[hair]]\ngroom = \"rods.obj\"\nunit = 1\nup = \"y\"\nkeep_shape = 0\n"

func sceneFile(t *testing.T, scene string) string {
	dir, groom := t.TempDir(), ""
	for i := range 6 {
		groom += fmt.Sprintf("v 0 0 %g\nv 0.2 0 %[1]g\nl %d %d\n", 0.05*float64(i), 2*i+1, 2*i+2)
	}
	write(t, dir, "rods.obj", groom)
	return write(t, dir, "scene.toml", scene)
}

func record(t *testing.T, scene string, seconds, fps float64) []frame {
	t.Helper()
	out := filepath.Join(t.TempDir(), "new", "frames")
	n, err := Record(sceneFile(t, scene), out, seconds, fps, func(line string) { t.Log(line) })
	if files, _ := os.ReadDir(out); err != nil || len(files) != n {
		t.Fatalf("%d files for %d frames: %v", len(files), n, err)
	}
	frames := make([]frame, n)
	for i := range frames {
		frames[i] = read(t, filepath.Join(out, fmt.Sprintf("frame_%05d.obj", i)))
	}
	return frames
}

// apart returns the greatest distance between matching points, with those of a moved back by shift.
func apart(a, b frame, shift vec64.Vec) (most float64) {
	for s := range a {
		for i, p := range a[s] {
			most = max(most, p.Sub(shift).Sub(b[s][i]).Len())
		}
	}
	return most
}

func length(strand []vec64.Vec) (sum float64) {
	for i, p := range strand[1:] {
		sum += p.Sub(strand[i]).Len()
	}
	return sum
}

// swing returns a second of keys along a smooth path that starts at x, and is a further jump along after 0.5 s.
func swing(x, jump float64) string {
	keys := ""
	for i := range 61 {
		wave := (1 - math.Cos(2*math.Pi*float64(i)/60)) / 2
		if i == 31 {
			x += jump
		}
		keys += fmt.Sprintf("[[key]]\ntime = %.12f\nposition = [%.12f, 0, 0]\nrotation = [0, %.9f, 0]\nteleport = %v\n",
			float64(i)/60, x+0.2*wave, 50*wave, i == 31 && jump != 0)
	}
	return keys
}

func TestFramesStartWithTheGroomInItsOrderAndFollowTheKeys(t *testing.T) {
	frames := record(t, rods+"[[key]]\ntime = 0\nposition = [0, 2, 0]\n[[key]]\ntime = 0.5\nposition = [1, 2, 0]\nrotation = [0, 90, 0]\n", 1, 10)
	if len(frames) != 11 || len(frames[0]) != 6 || len(frames[0][0]) != 17 {
		t.Fatalf("%d frames of %d strands of %d points", len(frames), len(frames[0]), len(frames[0][0]))
	}
	for s := range 6 {
		z := 0.05 * float64(s)
		for what, c := range map[string][2]vec64.Vec{
			"first root": {frames[0][s][0], {Y: 2, Z: z}}, "first tip": {frames[0][s][16], {X: 0.2, Y: 2, Z: z}},
			"root at the last key": {frames[5][s][0], {X: 1 + z, Y: 2}}, "last root": {frames[10][s][0], {X: 1 + z, Y: 2}},
		} {
			if c[0].Sub(c[1]).Len() > 1e-6 {
				t.Errorf("strand %d: its %s is at %v, want %v", s, what, c[0], c[1])
			}
		}
		if last := frames[10][s]; last[16].Y > 1.9 || math.Abs(length(last)/0.2-1) > 1e-4 {
			t.Errorf("strand %d ends up %v m long, with its tip at %v", s, length(last), last[16])
		}
	}
}

func TestDistanceAndTeleportsLeaveTheMotionAlone(t *testing.T) {
	want := record(t, rods+swing(0, 0), 1, 60)
	for name, c := range map[string]struct {
		x, jump, fps, limit float64
	}{
		"10 km out": {10_000, 0, 60, 1e-4}, "a teleport": {0, 100, 60, 0.02},
	} {
		got, most := record(t, rods+swing(c.x, c.jump), 1, c.fps), 0.0
		for quarter := range 5 {
			shift := vec64.Vec{X: c.x + c.jump*float64(quarter/3)}
			most = max(most, apart(got[quarter*int(c.fps)/4], want[quarter*15], shift)/0.2)
		}
		if t.Logf("%s: %.2g of the length", name, most); most > c.limit {
			t.Errorf("%s: the difference is over %v", name, c.limit)
		}
	}
}

func TestTheOutputRateOnlyPicksTheMoments(t *testing.T) {
	for _, rate := range []string{"", "rate = 45\n", "rate = 1\n"} {
		scene := rate + rods + swing(0, 100)
		want := record(t, scene, 1, 200)
		for _, fps := range []int{1, 5, 8, 25} {
			for i, got := range record(t, scene, 1, float64(fps)) {
				if off := apart(got, want[i*200/fps], vec64.Vec{}); off > 0 {
					t.Fatalf("%sframe %d at %d fps is %v m from that moment at 200 fps", rate, i, fps, off)
				}
			}
		}
	}
}

func TestFramesBetweenStepsMoveOnAndKeepTheirLength(t *testing.T) {
	frames := record(t, rods, 0.1, 240)
	for i, f := range frames[1:] {
		if tip, was := f[0][16], frames[i][0][16]; tip.Y >= was.Y || math.Abs(length(f[0])/0.2-1) > 1e-4 {
			t.Fatalf("in frame %d a falling strand is %v m long, and its tip goes from %v to %v", i+1, length(f[0]), was, tip)
		}
	}
}

func TestSampleGroomsStandUprightAndSwing(t *testing.T) {
	for _, name := range []string{"straight.hair", "sintel_hair.tfx", "Ratboy_mohawk.tfx"} {
		scene := fmt.Sprintf("[[hair]]\ngroom = %q\nguides = 64\n[[key]]\ntime = 0.25\nrotation = [0, 90, 0]\n[[key]]\ntime = 0.5\n", testenv.Sample(t, name))
		frames := record(t, scene, 0.5, 8)
		var mean, crown float64
		for s, strand := range frames[0] {
			mean, crown = mean+length(strand)/64, max(crown, strand[0].Y)
			if stretch := length(frames[4][s])/length(strand) - 1; math.Abs(stretch) > 1e-4 {
				t.Fatalf("%s: strand %d is stretched by %v", name, s, stretch)
			}
		}
		moved := apart(frames[4], frames[0], vec64.Vec{}) // with the head back where it was
		if t.Logf("%s: %.3f m long, rooted up to %.3f m, moved by %.2g m", name, mean, crown, moved); len(frames[0]) != 64 ||
			mean < 0.02 || mean > 0.6 || crown < 0.07 || crown > 0.15 || moved < 0.002 {
			t.Errorf("%s is not sensible hair", name)
		}
	}
}

func TestBadInputIsOneLineThatNamesItAndNothingIsWritten(t *testing.T) {
	good := sceneFile(t, rods)
	dir := filepath.Dir(good)
	write(t, dir, "cut.hair", "HAIR\x01\x00")
	scene := func(name, text string) string { return write(t, dir, name, text) }
	for _, c := range []struct {
		scene        string
		seconds, fps float64
		want         string
	}{
		{good, -1, 60, "--seconds is -1"}, {good, math.NaN(), 60, "--seconds is NaN"}, {good, 1e9, 60, "--seconds"},
		{good, 1, 0, "--fps is 0"}, {good, 1, math.Inf(1), "--fps is +Inf"},
		{filepath.Join(dir, "absent.toml"), 1, 60, "absent.toml"}, {dir, 1, 60, dir},
		{filepath.Join(dir, "rods.obj"), 1, 60, "rods.obj: line 1"}, {filepath.Join(dir, "rods.obj"), 1, 60, "takes a scene file"},
		{scene("key.toml", rods+"segmnets = 4\n"), 1, 60, "key.toml: line 6"},
		{scene("range.toml", rods+"segments = 1\n"), 1, 60, "range.toml: line 6"},
		{scene("model.toml", rods+"model = \"rope\"\n"), 1, 60, `"rope"`},
		{scene("lost.toml", "[[hair]]\ngroom = \"lost.tfx\"\n"), 1, 60, "lost.tfx"},
		{scene("cut.toml", "[[hair]]\ngroom = \"cut.hair\"\n"), 1, 60, "cut.hair"},
		{scene("far.toml", rods+"[[key]]\ntime = 0.1\nposition = [1e30, 0, 0]\n"), 1, 60, "far.toml"},
	} {
		out := filepath.Join(dir, "out")
		_, err := Record(c.scene, out, c.seconds, c.fps, func(string) {})
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %q", err, c.want)
		}
		if os.Remove(out) == nil {
			t.Errorf("%v: the folder was made", err)
		}
	}
	if _, err := Record(good, good, 1, 60, func(string) {}); err == nil || !strings.Contains(err.Error(), good) {
		t.Errorf("with a file for a folder: %v", err)
	}
}

func TestWhatIsLeftOutIsSaid(t *testing.T) {
	for scene, want := range map[string]string{
		"": "no [[hair]]", "character = \"rods.obj\"\n" + rods: "character is left out", rods + "[mod.typo]\nx = 1\n": "[mod.typo]",
	} {
		var said []string
		frames, err := Record(sceneFile(t, scene), t.TempDir(), 0, 60, func(line string) { said = append(said, line) })
		if err != nil || frames != 1 || len(said) != 1 || !strings.Contains(said[0], want) {
			t.Errorf("%d frames, %v, and the warnings %q; want one with %q", frames, err, said, want)
		}
	}
}
