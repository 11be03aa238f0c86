// Package window lets the tests of the examples run a game in a real window and look at it.
package window

import (
	"image"
	"os"

	"github.com/hajimehoshi/ebiten/v2"
)

// Run plays a game for some frames and returns the last, or nothing if there is no display. Call it from TestMain,
// since Ebitengine needs the main thread.
func Run(game ebiten.Game, frames int) (*image.RGBA, error) {
	if os.Getenv("DISPLAY") == "" {
		return nil, nil
	}
	w := &watcher{Game: game, left: frames}
	err := ebiten.RunGame(w)
	return w.last, err
}

type watcher struct {
	ebiten.Game
	left int
	last *image.RGBA
}

func (w *watcher) Update() error {
	if w.last != nil {
		return ebiten.Termination
	}
	if w.left == 0 {
		return nil
	}
	w.left--
	return w.Game.Update()
}

// Draw draws only at the end, as a machine with no GPU is slow at it.
func (w *watcher) Draw(screen *ebiten.Image) {
	if w.left == 0 && w.last == nil {
		w.Game.Draw(screen)
		w.last = image.NewRGBA(screen.Bounds())
		screen.ReadPixels(w.last.Pix)
	}
}

// Hair counts the pixels of a part of a picture that are dark brown.
func Hair(picture *image.RGBA, part image.Rectangle) (pixels int) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			if c := picture.RGBAAt(x, y); c.R < 200 && c.R > c.G && c.G >= c.B {
				pixels++
			}
		}
	}
	return pixels
}
