// Package play is the game itself: everything that happens in the demo between its input and its picture.
// It needs no window.
package play

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/camera"
	"github.com/tousle/tousle/game/internal/cast"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/quality"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/app/figure"
)

const (
	// SlowMotion is the speed of time in slow motion.
	SlowMotion = 0.2
	// longestFrame is the most seconds that one frame plays. Below 8 frames a second the game slows down.
	longestFrame = 0.125
	// longestMove is the most seconds that characters move in one go, so that hair follows their true path.
	longestMove = 1.0 / 50
)

// Config says how to start a [Session].
type Config struct {
	Source  source.Source
	Quality string
	Figure  string // the build of the built-in figure; empty suits the hair
	Workers int    // goroutines that share the work; 0 is one for each core, up to 6
	SaveDir string // empty is the working directory
	Setup   func(*tousle.World) error
	Log     func(line string) // gets each notice; may be nil
}

// Session is a game in progress.
type Session struct {
	World   *tousle.World
	Player  *cast.Actor
	Camera  camera.Orbit
	Tools   *tools.Kit
	View    views.Kind
	Painter *views.Painter
	Quality quality.Governor
	Goals   Goals
	Notices []Notice

	Paused  bool
	Slow    bool
	Breeze  float32    // m/s, of the gusts
	Cursor  [2]float32 // pixels: the mouse's, or the one that a gamepad steers
	Elapsed float64    // s of the game's time

	config    Config
	garden    *garden
	troupe    *cast.Troupe
	extras    []extra
	lineUp    lineUp
	role      cast.Role // the player's, as it was loaded
	change    *change   // nil unless a new style is being grown
	build     figure.Build
	hat       bool
	watcher   source.Watcher
	gust      assets.SceneWind
	screen    camera.View
	mouse     [2]float32
	travelled bool // the player has moved, so the camera has drawn back from its first view
	stepping  bool
	jumping   bool

	// Scratch.
	actors []*cast.Actor
	hair   []tousle.Hair
	heads  []vec.Vec3
	points []vec.Vec3
}

// New starts a game. Close it when done.
func New(config Config) (*Session, error) {
	s := &Session{config: config, Goals: newGoals(), Camera: camera.Orbit{Yaw: -0.05, Pitch: -0.04}}
	if err := s.Quality.Set(config.Quality); err != nil {
		return nil, err
	}
	go func() { _, _ = costumes() }() // on another core, while the player's hair grows
	scene, err := config.Source.Load()
	if err != nil {
		return nil, err
	}
	if s.build, err = figure.ParseBuild(cmp.Or(config.Figure, suitedBuild(scene).String())); err != nil {
		return nil, err
	}
	if s.World, err = tousle.NewWorld(&tousle.Options{Workers: cmp.Or(config.Workers, min(runtime.GOMAXPROCS(0), 6))}); err != nil {
		return nil, err
	}
	if err := s.populate(scene); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) populate(scene *assets.Scene) (err error) {
	if s.config.Setup != nil {
		if err := s.config.Setup(s.World); err != nil {
			return fmt.Errorf("set up the mods: %w", err)
		}
	}
	if err := s.World.Schedule().Initialize(); err != nil {
		return err
	}
	if s.World.Renderer() == nil {
		return errors.New(`the demo draws with the system "render", which a mod has removed or replaced`)
	}
	if s.garden, err = newGarden(s.World); err != nil {
		return err
	}
	if s.Tools, err = tools.New(s.World); err != nil {
		return err
	}
	s.Painter, s.troupe = views.New(s.World), cast.NewTroupe(s.World)
	if err := s.dress(s.config.Source, scene); err != nil {
		return err
	}
	s.watcher.Watch(s.config.Source.Files(scene))
	s.follow(0, 1, 1)
	return nil
}

// Close ends the game.
func (s *Session) Close() { s.World.Close() }

// Frame is what a session is told in each frame.
type Frame struct {
	Input         input.State
	Seconds       float64 // of real time since the last frame
	Width, Height int     // of the window, in pixels
	OverHUD       bool    // the pointer belongs to the HUD
}

// Update plays one frame.
func (s *Session) Update(f Frame) error {
	wall := float32(min(f.Seconds, longestFrame))
	s.age(wall)
	if s.watcher.Changed(f.Seconds) {
		s.reload()
	}
	s.finishChange()
	s.command(&f.Input)
	s.look(&f, wall)

	dt := float64(wall)
	switch {
	case s.stepping:
		dt, s.stepping = 1/s.World.Options().Rate, false
	case s.Paused:
		dt = 0
	case s.Slow:
		dt *= SlowMotion
	}
	if err := s.configure(f.Width, f.Height); err != nil {
		return err
	}
	s.gather()
	focus, size := s.Player.Focus()
	hand := tools.Hand{
		View: s.screen, Cursor: s.Cursor, Away: f.OverHUD || f.Input.Down(input.Orbit),
		Using: f.Input.Down(input.Use), Alternate: f.Input.Down(input.Alternate),
	}
	s.Report(s.Tools.Update(hand, s.hair, focus, size, float32(dt)))

	moves := int(math.Ceil(dt / longestMove))
	for range moves {
		if err := s.move(s.intent(&f.Input), dt/float64(moves)); err != nil {
			return err
		}
	}
	s.garden.Drift(float32(dt), s.World.SampleAir)
	s.follow(wall, f.Width, f.Height)
	s.score(&f.Input)
	for _, line := range s.World.Warnings() {
		s.notify(Info, line)
	}
	return nil
}

// gather lists everyone, the player first, and their hair.
func (s *Session) gather() {
	s.actors, s.hair = append(append(s.actors[:0], s.Player), s.lineUp.twins...), s.hair[:0]
	for _, e := range s.extras {
		s.actors = append(s.actors, e.Actor)
	}
	for _, a := range s.actors {
		s.hair = append(s.hair, a.Hair...)
	}
}

// move lets dt seconds of the game's time pass.
func (s *Session) move(intent walker.Intent, dt float64) error {
	s.Elapsed, s.jumping = s.Elapsed+dt, false
	s.Player.Update(s.garden.Level, intent, float32(dt))
	s.moveExtras(float32(dt))
	s.moveTwins(float32(dt))
	s.heads = s.heads[:0]
	for _, a := range s.actors {
		if err := a.Pose(float32(dt)); err != nil {
			return err
		}
		head, _ := a.Focus()
		s.heads = append(s.heads, head)
	}
	if err := s.garden.update(float32(dt), s.heads, s.gusts()); err != nil {
		return err
	}
	return s.World.Update(dt)
}
