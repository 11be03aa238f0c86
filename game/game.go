// Package game is Tousle's playable demo, for a program that wants to run it with mods of its own.
//
//   - Play it: [Run], with [Options] that say what to load.
//   - Add systems, winds and colliders: [Options.Setup]. A system that is a [components.Provider] joins the keys that
//     switch models and the side-by-side view, and one that is a [tousle.SceneReader] is given each scene.
//   - Add settings to the HUD: [Slider].
//   - Shade the hair: [Options.GPU].
package game

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/game/internal/hud"
	"github.com/tousle/tousle/game/internal/play"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/game/internal/window"
	"github.com/tousle/tousle/internal/app/rig"
	"github.com/tousle/tousle/systems/render/gpu"
)

// Options say what [Run] plays. The zero value is the demo as it comes.
type Options struct {
	// Scene is a scene file, which is played again whenever it or a file that it names changes.
	// A recipe, a groom or a character file is taken here too.
	Scene     string
	Groom     string         // a groom file to wear in place of the scene's first hair
	Style     string         // or a style or a recipe file, or several with commas between; by default "wavy"
	Figure    string         // the build of the built-in figure: "slim" or "broad"; empty suits the hair
	Character string         // a glTF, GLB or OBJ file to play in place of the built-in figure
	Unit      assets.Unit    // of the character, or without one, of the groom; 0 is as declared or inferred
	Up        assets.Axis    // likewise
	Turn      float32        // degrees about the up axis, for such a file that faces the wrong way
	Animation string         // the character's, by name or number; if empty, its speed chooses
	Rigging   assets.Rigging // what else is known of the character, such as its head's bone

	// Quality is "lowest" or "low", which draw on the CPU; "medium", "high" or "best"; or "auto" or empty,
	// which follow the frame rate.
	Quality string

	Frames     int    // after which the window closes; 0 is never, or 60 if there is a Screenshot
	Screenshot string // a PNG file to write the last frame to

	// Log gets a line for each thing that the HUD reports, and if Frames is set, the frame rate. It may be nil.
	Log   io.Writer
	Stats bool // also log the frame rate every two seconds

	// Setup is called once, before any hair is added. The world lasts until Run returns.
	Setup   func(world *tousle.World) error
	Sliders []Slider // shown first in the Hair tab
	// GPU is passed to [gpu.Drawer.Draw] in each frame, so its uniforms may change. It may be nil.
	// It has no effect while the demo draws on the CPU.
	GPU *gpu.Options
}

// Slider puts a mod's setting on the HUD. The value is read and written between steps.
type Slider struct {
	Name     string
	Value    *float32
	Min, Max float32 // at its left and right ends, in the unit of Value
}

// ErrNoDisplay is what [Run] wraps when it cannot open a window. By then the files have been read without fault.
var ErrNoDisplay = window.ErrNoDisplay

// Run opens the demo's window and returns when it closes. Call it once, from the main goroutine.
func Run(options Options) error {
	sliders, err := checkSliders(options.Sliders)
	if err := errors.Join(err, checkShot(&options)); err != nil {
		return err
	}
	log := func(line string) {
		if options.Log != nil {
			_, _ = fmt.Fprintln(options.Log, line) // a broken log is no reason to stop playing
		}
	}
	from := source.Source{
		Groom: options.Groom, Style: options.Style, Character: options.Character,
		Rigging: rig.Over(assets.Rigging{Unit: options.Unit, Up: options.Up, Turn: options.Turn}, options.Rigging), Animation: options.Animation,
	}
	if options.Scene != "" {
		from = from.Opening(options.Scene)
	}
	session, err := play.New(play.Config{Source: from, Quality: options.Quality, Figure: options.Figure, Setup: options.Setup, Log: log})
	if err != nil {
		return err
	}
	defer session.Close()
	h, err := hud.New(session, sliders)
	if err != nil {
		return err
	}
	config := window.Config{Frames: options.Frames, Screenshot: options.Screenshot, GPU: options.GPU, Stats: func(string) {}}
	if options.Screenshot != "" {
		config.Frames = cmp.Or(config.Frames, 60)
	}
	if options.Stats {
		config.StatsEvery = 2 * time.Second
	}
	if options.Stats || config.Frames > 0 {
		config.Stats = log
	}
	return window.Run(session, h, config)
}

func checkSliders(sliders []Slider) (checked []hud.Slider, err error) {
	for i, s := range sliders {
		switch {
		case s.Name == "":
			return nil, fmt.Errorf("slider %d has no Name", i)
		case s.Value == nil:
			return nil, fmt.Errorf("slider %q has no Value", s.Name)
		case !(s.Min < s.Max) || (s.Max-s.Min)*0 != 0:
			return nil, fmt.Errorf("slider %q runs from %v to %v; Min must be below Max, and both finite", s.Name, s.Min, s.Max)
		}
		checked = append(checked, hud.Slider(s))
	}
	return checked, nil
}

// checkShot finds what would stop the screenshot before the game is played for it.
func checkShot(o *Options) error {
	switch {
	case o.Frames < 0:
		return fmt.Errorf("the number of frames is %d; it cannot be negative", o.Frames)
	case o.Screenshot == "":
		return nil
	case !strings.EqualFold(filepath.Ext(o.Screenshot), ".png"):
		return fmt.Errorf("%s: a screenshot is a PNG, so its name must end in .png", o.Screenshot)
	}
	if folder, err := os.Stat(filepath.Dir(o.Screenshot)); err != nil || !folder.IsDir() {
		return fmt.Errorf("%s: there is no folder %s", o.Screenshot, filepath.Dir(o.Screenshot))
	}
	return nil
}
