package hud

import (
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/play"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/game/internal/tint"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/internal/compute/f32"
)

type screen struct {
	*HUD
	t             *testing.T
	width, height int
	cursor        [2]float32
}

func open(t *testing.T, sliders ...Slider) *screen {
	t.Helper()
	session, err := play.New(play.Config{Source: source.Source{Style: "fur"}, Quality: "lowest", Workers: 1, SaveDir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	session.Paused = true
	h, err := New(session, sliders)
	if err != nil {
		t.Fatal(err)
	}
	s := &screen{HUD: h, t: t, width: 1280, height: 720}
	s.frame(input.State{})
	return s
}

func (s *screen) frame(in input.State) {
	s.t.Helper()
	in.Cursor = s.cursor
	f := play.Frame{Input: in, Seconds: 1.0 / 60, Width: s.width, Height: s.height}
	s.Update(&f, 1)
	if err := s.session.Update(f); err != nil {
		s.t.Fatal(err)
	}
}

// click clicks a share of the way across a widget, scrolling to it if need be.
func (s *screen) click(label string, across float32) {
	s.t.Helper()
	r, shown := s.Find(label)
	for tries := 0; !shown; tries++ {
		if tries > 40 {
			s.t.Fatalf("the HUD has no %q", label)
		}
		s.cursor = [2]float32{float32(s.width) - 100, 100}
		s.frame(input.State{Wheel: -1})
		s.frame(input.State{})
		r, shown = s.Find(label)
	}
	s.cursor = [2]float32{r.X + r.W*across, r.Y + r.H/2}
	s.frame(input.State{Pressed: input.Of(input.Use)})
	s.frame(input.State{})
}

func TestEachWidgetSetsWhatItNames(t *testing.T) {
	var charge float32
	s := open(t, Slider{"Charge", &charge, -2, 6})
	g := s.session
	s.click("Scissors", 0.5)
	for _, label := range []string{"Charge", "Stiffness", "Curl", "Volume", "Wetness", "Wind", "Colour", "Redness"} {
		s.click(label, 0.999)
	}
	o := g.Settings()
	got := [...]float32{charge, o.Stiffness, o.Curl, o.Volume.Fullness, o.Wetness, g.Breeze, o.Look.Melanin, o.Look.Redness}
	if want := [...]float32{6, 20, 80, 4, 1, 15, 1, 1}; got != want {
		t.Errorf("with each slider at its end: %v, want %v", got, want)
	}
	if s.click("Dye", 0.5); f32.Abs(tint.DyePlace(g.Settings().Look.Dye)-0.5) > 0.01 {
		t.Errorf("the middle of the dyes is %v", g.Settings().Look.Dye)
	}
	if g.Tools.Kind != tools.Scissors || g.Tools.Tally.Cut != 0 {
		t.Errorf("clicks on the HUD leave %v in hand, with %d strands cut", g.Tools.Kind, g.Tools.Tally.Cut)
	}

	s.click("Physics", 0.5)
	if s.click("none", 0.5); g.Settings().Interaction != "none" {
		t.Errorf("the hair-hair model is %s", g.Settings().Interaction)
	}
	for _, system := range g.World.Schedule().AppendSystems(nil) {
		if system.Name == "collision" || system.Name == "render" {
			s.click(system.Name, 0.5)
		}
	}
	off := 0
	for _, system := range g.World.Schedule().AppendSystems(nil) {
		if !system.Enabled {
			off++
		}
	}
	if off != 2 {
		t.Errorf("%d systems are off, not 2", off)
	}
}

func TestNoInputOnAnyScreenBreaksTheGame(t *testing.T) {
	s, random := open(t), rand.New(rand.NewPCG(3, 4))
	slow := input.Of(input.NextStyle, input.NextFigure, input.Regrow, input.Save, input.Compare)
	for frame := range 150 {
		if frame%15 == 0 {
			s.width, s.height = 1+random.IntN(3000), 1+random.IntN(2000)
		}
		s.cursor = [2]float32{float32(s.width) * (0.3 + 0.4*random.Float32()), float32(s.height) * (1.4*random.Float32() - 0.2)}
		s.frame(input.State{
			Held: input.Set(random.Uint64()), Pressed: input.Set(random.Uint64()&random.Uint64()&random.Uint64()) &^ slow,
			Wheel: 6*random.Float32() - 3, Aim: input.Deadzone(random.Float32()-0.5, random.Float32()-0.5), Gamepad: frame%4 == 0,
		})
		s.session.View = views.Kind(frame / 5 % int(views.Count))
		if frame%5 != 0 {
			continue
		}
		if _, err := s.session.Render(s.width, s.height); err != nil {
			t.Fatal(err)
		}
		for _, n := range s.session.Notices {
			if n.Tone == play.Problem {
				t.Fatal(n.Text)
			}
		}
	}
}
