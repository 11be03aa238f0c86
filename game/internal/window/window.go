// Package window shows a session with Ebitengine and feeds it input.
package window

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"runtime"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/game/internal/hud"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/play"
	"github.com/tousle/tousle/systems/render/gpu"
)

// Config says how to run a window.
type Config struct {
	Frames     int          // after which it closes; 0 is never
	Screenshot string       // a PNG file to write the last frame to
	GPU        *gpu.Options // may be nil
	Stats      func(line string)
	StatsEvery time.Duration      // 0 reports only when the window closes
	Pace       float64            // s that each frame plays, whatever it takes; 0 follows the clock
	AfterFrame func() (more bool) // closes the window by returning false; may be nil
}

type window struct {
	Config
	session       *play.Session
	hud           *hud.HUD
	devices       *devices
	painter       painter
	width, height int
	density       float64

	frames       int
	last         time.Time
	second, span meter
	whole        meter
	elapsed      float64 // s of the game's time at the last frame
	started      bool
}

// Run opens a window and plays until it closes. It can be called once in a process, on the main goroutine.
func Run(session *play.Session, h *hud.HUD, config Config) error {
	devices, err := newDevices()
	if err != nil {
		return err
	}
	w := &window{Config: config, session: session, hud: h, devices: devices}
	ebiten.SetWindowTitle("Tousle")
	ebiten.SetWindowSize(1280, 720)
	ebiten.SetWindowSizeLimits(480, 300, -1, -1)
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetWindowClosingHandled(true)
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetScreenClearedEveryFrame(false)
	if err = ebiten.RunGame(w); err != nil && !w.started {
		return noDisplay(err)
	}
	if err == nil && w.whole.frames > 0 {
		w.Stats(w.describe(&w.whole))
	}
	return err
}

// ErrNoDisplay is the error when a window cannot be opened.
var ErrNoDisplay = errors.New("no display to open a window on")

func noDisplay(cause error) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return fmt.Errorf("%w (DISPLAY is not set)", ErrNoDisplay)
	}
	return fmt.Errorf("%w (%w)", ErrNoDisplay, cause)
}

// Layout implements [ebiten.Game]: the game draws every pixel of the display.
func (w *window) Layout(width, height int) (int, int) {
	w.density = 1
	if monitor := ebiten.Monitor(); monitor != nil {
		w.density = monitor.DeviceScaleFactor()
	}
	w.width, w.height = max(int(float64(width)*w.density), 1), max(int(float64(height)*w.density), 1)
	return w.width, w.height
}

// Update implements [ebiten.Game].
func (w *window) Update() error {
	s := w.session
	if !w.started {
		if w.started = true; slowDriver() {
			s.Quality.NoGPU()
			ebiten.SetVsyncEnabled(false) // the driver then shows a frame while the next is played
		}
	}
	if ebiten.IsWindowBeingClosed() || w.Frames > 0 && w.frames >= w.Frames {
		if w.Screenshot != "" && w.frames > 0 {
			if err := w.painter.screenshot(w.Screenshot, w.width, w.height); err != nil {
				return err
			}
		}
		return ebiten.Termination
	}

	now := time.Now()
	f := play.Frame{Input: w.devices.read(), Seconds: cmp.Or(w.Pace, 1.0/60), Width: w.width, Height: w.height}
	if w.frames > 0 && w.Pace == 0 {
		f.Seconds = now.Sub(w.last).Seconds()
	}
	w.frames, w.last = w.frames+1, now
	if f.Input.Pressed.Has(input.Fullscreen) {
		ebiten.SetFullscreen(!ebiten.IsFullscreen())
	}
	if files := ebiten.DroppedFiles(); files != nil {
		s.Drop(files)
	}
	w.hud.Update(&f, float32(w.density))
	if err := s.Update(f); err != nil {
		return err
	}
	w.showCursor()
	w.measure(f.Seconds)

	picture, err := s.Render(w.width, w.height)
	if err != nil {
		return err
	}
	w.painter.prepare(picture, s.Quality.Tier().OnCPU(), s.Focus(picture.Size()), w.GPU)
	w.painter.hud.update(&w.hud.Canvas, image.Rect(0, 0, w.width, w.height))
	if w.AfterFrame != nil && !w.AfterFrame() {
		w.Frames = w.frames
	}
	return nil
}

func (w *window) showCursor() {
	mode := ebiten.CursorModeVisible
	if w.hud.OwnCursor() {
		mode = ebiten.CursorModeHidden
	}
	if mode != ebiten.CursorMode() {
		ebiten.SetCursorMode(mode)
	}
}

// Draw implements [ebiten.Game]. The picture goes straight to the final screen, which saves a driver with no GPU
// a pass over every pixel. Ebitengine only asks for that if something was drawn here.
func (w *window) Draw(offscreen *ebiten.Image) { w.painter.touch(offscreen) }

// DrawFinalScreen implements [ebiten.FinalScreenDrawer].
func (w *window) DrawFinalScreen(screen ebiten.FinalScreen, _ *ebiten.Image, _ ebiten.GeoM) {
	w.painter.paint(screen)
}
