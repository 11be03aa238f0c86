package window

import (
	"bufio"
	"encoding/json"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/hud"
	"github.com/tousle/tousle/game/internal/play"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/ui"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// gameDir is the variable that makes the test binary the game, playing in that folder.
const gameDir = "TOUSLE_TEST_GAME_DIR"

// The game plays one frame of pace seconds each time that the test asks, so the speed of the machine changes nothing.
const (
	pace     = 0.1
	patience = 60 // frames in which an effect must show
)

func TestMain(m *testing.M) {
	dir := os.Getenv(gameDir)
	if dir == "" {
		os.Exit(m.Run())
	}
	if err := playAndReport(dir); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// state is what the game reports after each frame.
type state struct {
	Frame, Jumps, Columns    int
	Stale                    int
	Tick                     uint64
	Position                 vec.Vec3
	Speed, Breeze, Length    float32
	Yaw, Far, Near, Distance float32
	Crouched, Paused         bool
	Cursor, Head             [2]float32
	Wind                     ui.Rect
	Tool                     tools.Kind
	View                     views.Kind
	Model                    components.Model
	Wearing, Notice          string
}

// playAndReport plays a frame for each byte of its standard input.
func playAndReport(dir string) error {
	s, err := play.New(play.Config{Source: source.Source{Scene: filepath.Join(dir, "scene.toml")}, Quality: "lowest", Workers: 1, SaveDir: dir})
	if err != nil {
		return err
	}
	defer s.Close()
	h, err := hud.New(s, nil)
	if err != nil {
		return err
	}
	var now state
	var airborne bool
	var kept overlay
	return Run(s, h, Config{Screenshot: filepath.Join(dir, "last.png"), Stats: func(string) {}, Pace: pace, AfterFrame: func() (more bool) {
		if s.Player.Airborne && !airborne {
			now.Jumps++
		}
		airborne = s.Player.Airborne
		now = observe(s, h, state{Frame: now.Frame + 1, Jumps: now.Jumps})
		now.Stale = stalePixels(&kept, &h.Canvas, image.Rect(0, 0, s.Screen().Columns, s.Screen().Rows), now.Frame%8 == 0)
		if json.NewEncoder(os.Stdout).Encode(now) != nil {
			return false
		}
		_, err := os.Stdin.Read(make([]byte, 1))
		return err == nil
	}})
}

// stalePixels updates an overlay and, if asked, counts the bytes in which it differs from one that is drawn afresh.
func stalePixels(kept *overlay, canvas *ui.Canvas, screen image.Rectangle, count bool) (stale int) {
	if kept.update(canvas, screen); !count {
		return 0
	}
	var fresh overlay
	fresh.update(canvas, screen)
	a, b := image.NewRGBA(screen).Pix, image.NewRGBA(screen).Pix
	kept.image.ReadPixels(a)
	fresh.image.ReadPixels(b)
	for i := range a {
		if max(a[i], b[i])-min(a[i], b[i]) > 2 {
			stale++
		}
	}
	return stale
}

func observe(s *play.Session, h *hud.HUD, o state) state {
	view := s.Screen()
	project := view.Projector()
	head, _ := s.Player.Focus()
	o.Head, _ = project.Pixel(head)
	o.Columns = view.Columns
	o.Tick, o.Cursor = engine.NewResource[engine.Clock](s.World.Engine()).Get().Tick, s.Cursor
	o.Position, o.Speed, o.Crouched = s.Player.Position, s.Player.Speed(), s.Player.Crouched
	o.Yaw, o.Far, o.Near, o.Distance = s.Camera.Yaw, s.Camera.Far, s.Camera.Near, view.Position.Sub(view.Target).Len()
	o.Breeze, o.Paused, o.Tool, o.View, o.Model, o.Wearing = s.Breeze, s.Paused, s.Tools.Kind, s.View, s.Settings().Model, s.Wearing()
	o.Wind, _ = h.Find("Wind")
	if n := len(s.Notices); n > 0 {
		o.Notice = s.Notices[n-1].Text
	}
	hair, _ := components.NewHeads(s.World.Engine()).Whole(s.Player.Hair[0].Entity())
	for _, strand := range hair.Strands {
		o.Length += strand.Extent
	}
	return o
}

// player sits at a game on an X server of its own, so that no event reaches anything else.
type player struct {
	t      *testing.T
	env    []string
	window string
	game   *exec.Cmd
	next   io.WriteCloser
	states *json.Decoder
	now    state
}

func startPlayer(t *testing.T, dir string) *player {
	t.Helper()
	for _, program := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(program); err != nil {
			testenv.Missing(t, program)
		}
	}
	p := &player{t: t}
	number, err := p.start(exec.Command("Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x720x24")).ReadString('\n')
	p.check(err)
	p.env = append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(number), gameDir+"="+dir)

	p.game = exec.Command(os.Args[0])
	p.game.Env, p.game.Stderr = p.env, os.Stderr
	p.next, err = p.game.StdinPipe()
	p.check(err)
	p.states = json.NewDecoder(p.start(p.game))
	p.check(p.states.Decode(&p.now))
	p.await("the window opens", func(s state) bool { return s.Frame > 2 })
	p.window = p.xdotool("search", "--sync", "--onlyvisible", "--name", "^Tousle$")
	p.xdotool("windowfocus", "--sync", p.window)
	p.xdotool("windowsize", p.window, "640", "400")
	p.await("the window shrinks", func(s state) bool { return s.Columns == 640 })
	p.moveTo([2]float32{200, 150})
	return p
}

func (p *player) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// start runs a program until the test ends, and returns its output.
func (p *player) start(program *exec.Cmd) *bufio.Reader {
	p.t.Helper()
	out, err := program.StdoutPipe()
	p.check(err)
	p.check(program.Start())
	p.t.Cleanup(func() {
		_ = program.Process.Signal(os.Interrupt) // it may have ended already
		_ = program.Wait()
	})
	return bufio.NewReader(out)
}

func (p *player) xdotool(args ...string) string {
	p.t.Helper()
	command := exec.Command("xdotool", args...)
	command.Env = p.env
	out, err := command.CombinedOutput()
	if err != nil {
		p.t.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
	return strings.TrimSpace(string(out))
}

func (p *player) await(effect string, holds func(state) bool) {
	p.t.Helper()
	for range patience {
		if p.frame(); holds(p.now) {
			return
		}
	}
	p.t.Fatalf("never saw that %s; the game is at %+v", effect, p.now)
}

func (p *player) frame() {
	p.t.Helper()
	_, err := p.next.Write([]byte{0})
	p.check(err)
	if p.check(p.states.Decode(&p.now)); p.now.Stale > 0 {
		p.t.Errorf("in frame %d, %d bytes of the HUD's image are out of date", p.now.Frame, p.now.Stale)
	}
}

// settle lets the game read what has been sent.
func (p *player) settle() {
	p.t.Helper()
	p.frame()
	p.frame()
}

func (p *player) tap(key, effect string, holds func(state) bool) {
	p.t.Helper()
	p.xdotool("key", key)
	p.await(effect, holds)
}

func (p *player) hold(key, effect string, holds func(state) bool) {
	p.t.Helper()
	p.xdotool("keydown", key)
	p.await(effect, holds)
	p.xdotool("keyup", key)
}

func (p *player) moveTo(at [2]float32) {
	p.t.Helper()
	p.xdotool("mousemove", "--window", p.window, fmt.Sprint(int(at[0])), fmt.Sprint(int(at[1])))
	p.await("the cursor moves", func(s state) bool { return f32.Hypot(s.Cursor[0]-at[0], s.Cursor[1]-at[1]) < 2 })
}

func (p *player) drag(from, to [2]float32, button, effect string, holds func(state) bool) {
	p.t.Helper()
	p.moveTo(from)
	p.xdotool("mousedown", button)
	p.settle()
	p.moveTo(to)
	p.await(effect, holds)
	p.xdotool("mouseup", button)
	p.settle()
}

// finish closes the game, which must end without an error.
func (p *player) finish() {
	p.t.Helper()
	p.check(p.next.Close())
	p.check(p.game.Wait())
}
