package play

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/internal/compute/f32"
)

const smallScene = "[air]\nmodel = 'drag'\n[[hair]]\nstyle = 'long'\nguides = 96\nsegments = 8\n"

// game is a session on a scene file, with the steps of a test.
type game struct {
	*Session
	t     *testing.T
	dir   string
	scene string
	rows  int // of the window
}

func start(t *testing.T, scene string) *game {
	t.Helper()
	g := &game{t: t, dir: t.TempDir(), rows: 720}
	g.scene = g.write("scene.toml", scene)
	var err error
	// A chosen quality has no time budget, so the result does not depend on the machine.
	if g.Session, err = New(Config{Source: source.Source{Scene: g.scene}, Quality: "lowest", Workers: 1, SaveDir: g.dir}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(g.Close)
	return g
}

func (g *game) check(err error) {
	g.t.Helper()
	if err != nil {
		g.t.Fatal(err)
	}
}

func (g *game) write(name, text string) string {
	g.t.Helper()
	path := filepath.Join(g.dir, name)
	g.check(os.WriteFile(path, []byte(text), 0o600))
	return path
}

func (g *game) frame(in input.State, seconds float64) {
	g.t.Helper()
	f := Frame{Input: in, Seconds: seconds, Width: g.rows * 16 / 9, Height: g.rows}
	g.Point(&f)
	g.check(g.Update(f))
}

func (g *game) press(actions ...input.Action) {
	g.t.Helper()
	g.frame(input.State{Pressed: input.Of(actions...)}, 1.0/60)
}

// wait plays some seconds at 15 frames a second.
func (g *game) wait(in input.State, seconds float64) {
	g.t.Helper()
	for range int(seconds*15 + 0.5) {
		g.frame(in, 1.0/15)
	}
}

func (g *game) tick() uint64 { return engine.NewResource[engine.Clock](g.World.Engine()).Get().Tick }

func (g *game) head() components.Head {
	head, _ := components.NewHeads(g.World.Engine()).Whole(g.Player.Hair[0].Entity())
	return head
}

func (g *game) problem() string {
	for _, n := range g.Notices {
		if n.Tone == Problem {
			return n.Text
		}
	}
	return ""
}

func TestTimeRunsAtRealSpeedPausesStepsAndSlows(t *testing.T) {
	g := start(t, smallScene)
	for _, c := range []struct {
		press input.Action
		steps uint64
	}{{input.Forward, 60}, {input.Pause, 0}, {input.Step, 0}, {input.Pause, 60}, {input.Slow, 12}} {
		before := g.tick()
		if g.press(c.press); c.press == input.Step && g.tick() != before+1 {
			t.Errorf("a single step took %d", g.tick()-before)
		}
		before = g.tick()
		if g.wait(input.State{}, 1); g.tick()-before != c.steps {
			t.Errorf("after action %d a second has %d steps, want %d", c.press, g.tick()-before, c.steps)
		}
	}
	g.press(input.Slow)
	before := g.tick()
	if g.frame(input.State{}, 30); g.tick()-before > 8 {
		t.Errorf("a hitch took %d steps", g.tick()-before)
	}
}

func TestKeysAndSticksMoveThePlayerAsTheCameraSees(t *testing.T) {
	g := start(t, smallScene)
	home := g.Player.Walker
	for name, c := range map[string]struct {
		in           input.State
		right, ahead float32 // m/s
	}{
		"W":          {input.State{Held: input.Of(input.Forward)}, 0, 1.4},
		"Shift, D":   {input.State{Held: input.Of(input.Right, input.Run)}, 4, 0},
		"C, S":       {input.State{Held: input.Of(input.Back, input.Crouch)}, 0, -0.9},
		"light tilt": {input.State{Stick: [2]float32{-0.3, 0}, Gamepad: true}, -0.7, 0},
		"full tilt":  {input.State{Stick: [2]float32{0, 1}, Gamepad: true}, 0, 4},
	} {
		g.Player.Walker = home
		g.wait(c.in, 0.4)
		view := g.Screen()
		ahead := view.Target.Sub(view.Position)
		ahead[1] = 0
		ahead = ahead.Normalize()
		right := ahead.Cross([3]float32{0, 1, 0})
		if want := right.Mul(c.right).Add(ahead.Mul(c.ahead)); g.Player.Velocity.Sub(want).Len() > 0.02 {
			t.Errorf("%s: velocity %v, want %v", name, g.Player.Velocity, want)
		}
	}

	yaw, aim := g.Camera.Yaw, input.State{Aim: [2]float32{1, 0}, Gamepad: true}
	if g.wait(aim, 0.2); g.Camera.Yaw > yaw-0.3 {
		t.Errorf("the right stick turned the camera from %v to %v", yaw, g.Camera.Yaw)
	}
	g.frame(input.State{Pressed: input.Of(input.NextTool), Gamepad: true}, 0.01)
	yaw = g.Camera.Yaw
	if g.wait(aim, 0.2); g.Camera.Yaw != yaw || g.Cursor[0] < 700 {
		t.Errorf("with a tool, the right stick turned the camera by %v and put the cursor at %v", g.Camera.Yaw-yaw, g.Cursor)
	}
}

func TestRunningBlowsTheHairBack(t *testing.T) {
	g := start(t, smallScene)
	behind := func() (sum float32) {
		head, back := g.head(), g.Player.Transform().Direction([3]float32{0, 0, -1})
		for tip := head.Hair.PerStrand - 1; tip < len(head.Poses); tip += head.Hair.PerStrand {
			sum += head.Poses[tip].End.Dot(back)
		}
		return sum / float32(len(head.Strands))
	}
	g.press()
	rest := behind()
	if g.wait(input.State{Held: input.Of(input.Left, input.Run)}, 0.8); behind() < rest+0.05 {
		t.Errorf("tips are %v m behind the head at a run, and %v at rest", behind(), rest)
	}
}

func TestTheLineUpHasEachModelOnceAndLeavesNothingBehind(t *testing.T) {
	g := start(t, smallScene)
	characters := len(g.World.Characters())
	for _, want := range []int{len(g.Models()), len(g.Interactions())} {
		g.press(input.Compare)
		g.press(input.NextModel, input.NextInteraction, input.Left)
		names := map[string]bool{}
		for i, actor := range g.LineUp() {
			o, err := actor.Hair[0].Options()
			g.check(err)
			if g.Comparing() == OfModels {
				names[string(o.Model)] = true
			} else {
				names[string(o.Interaction)] = true
			}
			if apart := actor.Position.Sub(g.Player.Position).Len(); f32.Abs(apart-0.576*float32(i)) > 1e-3 || actor.Heading != g.Player.Heading {
				t.Errorf("twin %d is %v m away, heading %v", i, apart, actor.Heading)
			}
		}
		if len(names) != want || len(g.LineUp()) != want || want < 4 {
			t.Errorf("%v: the line-up has %v, want %d", g.Comparing(), names, want)
		}
	}
	if g.press(input.Compare); len(g.World.Characters()) != characters || g.problem() != "" {
		t.Errorf("%d characters are left of %d; %s", len(g.World.Characters()), characters, g.problem())
	}
}

func TestBadFilesAndOptionsAreNamedBeforeAnyWindow(t *testing.T) {
	g := &game{t: t, dir: t.TempDir()}
	for want, from := range map[string]source.Source{
		"missing.toml": {Scene: filepath.Join(g.dir, "missing.toml")},
		"typo.toml":    {Scene: g.write("typo.toml", "gravty = [0, 0, 0]")},
		"cut.hair":     {Groom: g.write("cut.hair", "HAIR\x10\x00")},
		"broken.glb":   {Character: g.write("broken.glb", "glTF")},
		"mullet":       {Style: "mullet"},
		"choose one":   {Style: "bob", Groom: "hair.obj"},
		"no groom":     {Rigging: assets.Rigging{Up: "z"}},
	} {
		if _, err := New(Config{Source: from}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", from, err, want)
		}
	}
}
