package window

import (
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/internal/compute/f32"
)

func TestEveryBindingNamesARealControl(t *testing.T) {
	d, err := newDevices()
	if err != nil {
		t.Fatal(err)
	}
	var bound input.Set
	for _, k := range d.keys {
		bound |= input.Of(k.action)
	}
	for _, b := range d.mouse {
		bound |= input.Of(b.action)
	}
	for _, b := range d.buttons {
		bound |= input.Of(b.action)
	}
	if all := input.Of(input.Fullscreen)<<1 - 1; bound != all {
		t.Errorf("the actions %b have no control", all&^bound)
	}
}

// TestRealKeysAndClicksPlayTheGame drives a real window. It counts frames and never time.
func TestRealKeysAndClicksPlayTheGame(t *testing.T) {
	dir := t.TempDir()
	scene := filepath.Join(dir, "scene.toml")
	write := func(text string) {
		if err := os.WriteFile(scene, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("[air]\nmodel = 'drag'\n[[hair]]\nstyle = 'long'\nguides = 200\nlook = { fibres = 4000 }\n")
	p := startPlayer(t, dir)

	start := p.now
	p.hold("w", "W walks away from the camera", func(s state) bool { return s.Position[2] < start.Position[2]-0.2 })
	p.hold("c", "C crouches", func(s state) bool { return s.Crouched })
	p.await("the walk ends", func(s state) bool { return !s.Crouched && s.Speed == 0 })
	p.tap("space", "Space jumps", func(s state) bool { return s.Jumps == 1 && s.Position[1] < 0.01 })

	p.drag([2]float32{200, 150}, [2]float32{225, 150}, "3", "a right drag orbits", func(s state) bool { return s.Yaw < start.Yaw-0.1 })
	far := p.now.Far
	p.xdotool("click", "4")
	p.await("the wheel zooms", func(s state) bool { return s.Far < far })

	wind := p.now.Wind
	p.drag([2]float32{wind.X + 5, wind.Y + wind.H - 4}, [2]float32{wind.X + wind.W + 5, wind.Y}, "1", "the slider sets the wind",
		func(s state) bool { return s.Breeze == 15 })
	p.drag([2]float32{wind.X + 1, wind.Y + wind.H - 4}, [2]float32{wind.X - 5, wind.Y}, "1", "the slider stills the wind",
		func(s state) bool { return s.Breeze == 0 })

	p.tap("p", "P pauses", func(s state) bool { return s.Paused })
	tick := p.now.Tick
	p.tap("period", "the full stop steps once", func(s state) bool { return s.Tick == tick+1 })
	p.tap("v", "V changes the view", func(s state) bool { return s.View == views.Guides })
	p.tap("m", "M changes the model", func(s state) bool { return s.Model != start.Model })
	if p.now.Tick != tick+1 {
		t.Errorf("%d steps were taken while paused, not 1", p.now.Tick-tick)
	}

	p.tap("4", "4 takes the scissors, close up", func(s state) bool { return s.Tool == tools.Scissors && s.Distance < s.Near+0.05 })
	head, length := p.now.Head, p.now.Length
	p.drag([2]float32{head[0] - 110, head[1] + 55}, [2]float32{head[0] + 110, head[1] + 55}, "1", "a drag cuts the hair",
		func(s state) bool { return s.Length < 0.95*length })
	p.tap("k", "K saves", func(s state) bool { return strings.HasPrefix(s.Notice, "Saved") })
	if _, err := os.Stat(filepath.Join(dir, "tousle-1-hair1.usda")); err != nil {
		t.Error(err)
	}

	write("[[hair]]\nstile = 'bob'\n")
	p.await("a wrong scene is reported", func(s state) bool { return strings.Contains(s.Notice, "stile") })
	write("[[hair]]\nstyle = 'bob'\nguides = 100\n")
	p.await("a mended scene is played", func(s state) bool { return s.Wearing == "bob" })

	p.finish()
	checkScreenshot(t, filepath.Join(dir, "last.png"))
}

// checkScreenshot looks for the sky above the garden, and for the lit button of the HUD.
func checkScreenshot(t *testing.T, path string) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	shot, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	var sky, accent int
	for y := range shot.Bounds().Dy() {
		for x := range shot.Bounds().Dx() {
			r, g, b, _ := shot.At(x, y).RGBA()
			if b > 0xc000 && b > r {
				sky++
			}
			if r>>8 == 255 && f32.Abs(float32(g>>8)-194) < 2 && f32.Abs(float32(b>>8)-102) < 2 {
				accent++
			}
		}
	}
	if sky < 5000 || accent < 500 {
		t.Errorf("the screenshot has %d pixels of sky and %d of the HUD's accent", sky, accent)
	}
}
