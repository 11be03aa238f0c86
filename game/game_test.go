package game_test

import (
	"errors"
	"log"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game"
)

// lift is a mod that pulls all hair upwards.
type lift struct {
	Pull  float32 // m/s²
	heads *components.Heads
}

func (l *lift) Initialize(w *engine.World) error { l.heads = components.NewHeads(w); return nil }
func (l *lift) Finalize(*engine.World)           {}

func (l *lift) Update(*engine.World) {
	for _, head := range l.heads.Awake() {
		for i := range head.Loads {
			head.Loads[i].Force = head.Loads[i].Force.Add(vec.Vec3{0, l.Pull * head.Motions[i].Mass, 0})
		}
	}
}

// A mod's own main runs the demo with its system, and a slider for it.
func ExampleRun() {
	mod := &lift{Pull: 12}
	err := game.Run(game.Options{
		Setup:   func(w *tousle.World) error { return w.Schedule().Add(components.Continuum, "lift", mod) },
		Sliders: []game.Slider{{Name: "Lift", Value: &mod.Pull, Min: 0, Max: 30}},
	})
	if err != nil {
		log.Fatal(err)
	}
}

func TestWrongOptionsAreNamedBeforeAWindowOpens(t *testing.T) {
	var value float32
	for want, options := range map[string]game.Options{
		"no Name":      {Sliders: []game.Slider{{Value: &value, Max: 1}}},
		"no Value":     {Sliders: []game.Slider{{Name: "a", Max: 1}}},
		"below Max":    {Sliders: []game.Slider{{Name: "a", Value: &value}}},
		"finite":       {Sliders: []game.Slider{{Name: "a", Value: &value, Max: float32(math.Inf(1))}}},
		"negative":     {Frames: -1},
		".png":         {Screenshot: "shot.jpg"},
		"no folder":    {Screenshot: filepath.Join(t.TempDir(), "gone", "shot.png")},
		"ultra":        {Quality: "ultra"},
		"gone.toml":    {Scene: "gone.toml"},
		"out of ideas": {Setup: func(*tousle.World) error { return errors.New("out of ideas") }},
		`"render"`:     {Setup: func(w *tousle.World) error { return w.Schedule().Remove("render") }},
	} {
		if err := game.Run(options); err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, game.ErrNoDisplay) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
}
