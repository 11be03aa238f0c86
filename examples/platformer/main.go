// Command platformer is a small pixel-art game with hair, a scarf, grass, ropes and wind, all from package sprite.
// Gather the fireflies: the arrow keys run, Z or the space bar jumps twice, X dashes and C changes the hair.
//
// Everything that it asks of Tousle is in hair.go.
package main

import (
	"errors"
	"log"
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"
)

const (
	width, height = 240, 135 // pixels
	tick          = 1.0 / 60 // s
)

type point struct{ x, y float64 }

type game struct {
	art       art
	hair      *hair
	hero      hero
	camera    point // the top left corner of the screen, in the level
	fireflies []point
	gathered  int
	motes     []mote
	frame     int
}

func newGame() (*game, error) {
	g := &game{art: newArt(), hero: newHero(), fireflies: find('*')}
	g.camera = g.view()
	var err error
	g.hair, err = newHair(&g.hero)
	const settling = 60 // updates, in which hair takes up the wind before it is first seen
	for i := 0; i < settling && err == nil; i++ {
		err = g.hair.update(&g.hero, g.scroll())
	}
	return g, err
}

// controls are what the player asks for in one frame.
type controls struct {
	run                 float64 // -1 to 1
	jump, dash, restyle bool    // just pressed
	rise                bool    // jump is held
}

func readControls() controls {
	pads := ebiten.AppendGamepadIDs(nil)
	held := func(button ebiten.StandardGamepadButton, keys ...ebiten.Key) (frames int) {
		for _, key := range keys {
			frames = max(frames, inpututil.KeyPressDuration(key))
		}
		for _, pad := range pads {
			frames = max(frames, inpututil.StandardGamepadButtonPressDuration(pad, button))
		}
		return frames
	}
	left, right := held(ebiten.StandardGamepadButtonLeftLeft, ebiten.KeyLeft, ebiten.KeyA), held(ebiten.StandardGamepadButtonLeftRight, ebiten.KeyRight, ebiten.KeyD)
	jump := held(ebiten.StandardGamepadButtonRightBottom, ebiten.KeyZ, ebiten.KeySpace, ebiten.KeyUp, ebiten.KeyW)
	return controls{
		run: float64(min(right, 1) - min(left, 1)), jump: jump == 1, rise: jump > 0,
		dash:    held(ebiten.StandardGamepadButtonRightLeft, ebiten.KeyX, ebiten.KeyShiftLeft) == 1,
		restyle: held(ebiten.StandardGamepadButtonRightTop, ebiten.KeyC) == 1,
	}
}

func (g *game) Update() error { return g.play(readControls()) }

func (g *game) play(c controls) (err error) {
	g.frame++
	h := &g.hero
	if h.update(c) {
		g.puff(h.at, 6, dust)
	}
	if c.restyle {
		err = g.hair.restyle(h)
	}
	if h.at.y > levelHeight+2*heroHeight {
		h.respawn()
		err = errors.Join(err, g.hair.reset(h))
	}
	g.fireflies = slices.DeleteFunc(g.fireflies, func(at point) bool {
		caught := h.touches(at)
		if caught {
			g.gathered++
			g.puff(at, 14, glow)
		}
		return caught
	})
	const ease = 0.09 // the share of its way that the camera goes in a frame
	view := g.view()
	g.camera = point{g.camera.x + ease*(view.x-g.camera.x), g.camera.y + ease*(view.y-g.camera.y)}
	g.drift()
	return errors.Join(err, g.hair.update(h, g.scroll()))
}

// view returns where the camera would like to be: a little ahead of the hero.
func (g *game) view() point {
	h := &g.hero
	return point{max(0, min(h.at.x+0.3*h.speed.x-width/2, levelWidth-width)), max(0, min(h.at.y-0.72*height, levelHeight-height))}
}

// scroll returns the matrix from the level to the screen. It moves by whole pixels.
func (g *game) scroll() (m ebiten.GeoM) {
	// Rounding the hero's distance from the camera, and not each apart, keeps a runner from jittering on the screen.
	at := g.hero.pixel()
	x, y := math.Round(g.hero.at.x-g.camera.x)-at.x, -math.Round(g.camera.y)
	if g.hero.speed.x == 0 || g.camera.x < 1 || g.camera.x > levelWidth-width-1 {
		x = -math.Round(g.camera.x)
	}
	m.Translate(x, y)
	return m
}

func (g *game) Draw(screen *ebiten.Image) {
	camera := g.scroll()
	g.art.drawBackdrop(screen, camera)
	g.hair.drawSceneryBehind(screen)
	screen.DrawImage(g.art.land, &ebiten.DrawImageOptions{GeoM: camera})
	g.hair.drawHero(screen, func() {
		at := g.hero.geoM()
		at.Concat(camera)
		screen.DrawImage(g.art.poses[g.hero.pose], &ebiten.DrawImageOptions{GeoM: at})
	})
	g.hair.drawSceneryInFront(screen)
	g.drawMotes(screen, camera)

	for i := range g.gathered + len(g.fireflies) {
		ink := colors['o']
		if i < g.gathered {
			ink = colors[glow]
		}
		g.art.box(screen, float64(5+6*i), 5, 3, 3, ink)
	}
	if len(g.fireflies) == 0 {
		g.art.write(screen, "WELL DONE", 5)
	} else if g.hero.at.x < width/2 {
		g.art.write(screen, "ARROWS RUN   Z JUMP   X DASH   C HAIR", height-9)
	}
}

func (*game) Layout(int, int) (int, int) { return width, height }

func main() {
	g, err := newGame()
	if err == nil {
		ebiten.SetWindowTitle("Tousle")
		ebiten.SetWindowSize(4*width, 4*height)
		ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
		err = ebiten.RunGame(g)
	}
	if err != nil {
		log.Fatal(err)
	}
}
