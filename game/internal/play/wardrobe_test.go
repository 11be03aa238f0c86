package play

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/internal/app/figure"
)

// changed plays frames in which no time passes, until the new style is on.
func (g *game) changed() {
	g.t.Helper()
	for g.Changing() {
		time.Sleep(time.Millisecond)
		g.frame(input.State{}, 0)
	}
}

func TestAStyleIsGrownAsideAndTheLastOneAskedForIsWorn(t *testing.T) {
	g := start(t, smallScene)
	before, census := g.Player, g.census()
	g.Wear("mohawk")
	g.Toggle("beard")
	if g.Wear("buzz"); g.Player != before || !g.Changing() || g.Wearing() != "buzz" {
		t.Fatalf("asking must change nothing yet, but it wears %s", g.Wearing())
	}
	g.changed()
	if len(g.Player.Hair) != 2 || !g.Has("buzz") || !g.Has("beard") || g.census() != census || g.problem() != "" {
		t.Fatalf("it wears %d heads of hair in a world of %v; %s", len(g.Player.Hair), g.census(), g.problem())
	}
	if beard, err := g.Player.Hair[1].Options(); err != nil || beard.Look.Melanin != g.Settings().Look.Melanin {
		t.Errorf("the beard has melanin %v: %v", beard.Look.Melanin, err)
	}
	g.Toggle("beard")
	g.changed()
	g.press(input.NextFigure)
	if g.changed(); len(g.Player.Hair) != 1 || g.Build() != figure.Broad || g.census() != census {
		t.Errorf("a %v figure with %d heads of hair", g.Build(), len(g.Player.Hair))
	}
}

func TestAHatKeepsHairInAndOutlastsAChangeOfStyle(t *testing.T) {
	g := start(t, smallScene)
	census := g.census()
	top := func() (height float32) {
		g.wait(input.State{}, 1)
		points, err := g.Player.Hair[0].AppendPoints(nil)
		g.check(err)
		head, _ := g.Player.Focus()
		for _, p := range points {
			height = max(height, p[1]-head[1])
		}
		return height
	}
	g.press(input.Hat)
	g.Wear("coils")
	g.changed()
	under := top()
	g.press(input.Hat)
	if free := top(); under > 0.115 || free < 0.14 {
		t.Errorf("coils reach %v m above the centre of the skull under the hat, and %v without", under, free)
	}
	g.Wear("buzz")
	if g.changed(); g.census() != census || g.problem() != "" {
		t.Errorf("the world has %v, not %v; %s", g.census(), census, g.problem())
	}
}

func TestARecipeIsPlayedAgainWhenItIsSavedAndAWrongOneIsNot(t *testing.T) {
	const recipe = "guides = 20\n[[layer]]\nstrands = 100\nlength = 0.05\n"
	g := &game{t: t, dir: t.TempDir(), rows: 720}
	var err error
	from := source.Source{}.Opening(g.write("Mine.toml", recipe))
	from.Style += ", Beard"
	g.Session, err = New(Config{Source: from, Quality: "lowest", Workers: 1})
	g.check(err)
	defer g.Close()
	g.press(input.Pause)
	if g.Wearing() != "Mine.toml" || !g.Has("beard") || g.Build() != figure.Broad || len(g.head().Strands) != 20 {
		t.Fatalf("a %v figure wears %s", g.Build(), g.Wearing())
	}
	g.write("Mine.toml", recipe+"lenght = 1\n")
	if g.wait(input.State{}, 1); !strings.Contains(g.problem(), `line 5: unknown key "lenght"`) || len(g.head().Strands) != 20 {
		t.Errorf("a wrong recipe is reported as %q", g.problem())
	}
	g.write("Mine.toml", strings.Replace(recipe, "20", "7", 1))
	if g.wait(input.State{}, 1); len(g.head().Strands) != 7 || g.problem() != "" {
		t.Errorf("the mended one has %d guides; %s", len(g.head().Strands), g.problem())
	}
}

// BenchmarkAChangeOfStyle times the frame in which a new style is put on, and the frame after it, without the drawing.
func BenchmarkAChangeOfStyle(b *testing.B) {
	s, err := New(Config{Quality: "medium", Workers: 1})
	if err != nil {
		b.Fatal(err)
	}
	defer s.Close()
	frame := func() time.Duration {
		start := time.Now()
		err := s.Update(Frame{Seconds: 1.0 / 60, Width: 1280, Height: 720})
		if _, drawn := s.Render(1280, 720); err != nil || drawn != nil {
			b.Fatal(err, drawn)
		}
		return time.Since(start)
	}
	var first, second []time.Duration
	for b.Loop() {
		for s.Wear("wavy"); len(s.change.ready) == 0; {
			time.Sleep(time.Millisecond)
		}
		first = append(first, frame())
		second = append(second, frame())
	}
	b.ReportMetric(slices.Min(first).Seconds()*1e3, "ms/change")
	b.ReportMetric(slices.Min(second).Seconds()*1e3, "ms/next")
}
