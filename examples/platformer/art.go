package main

import (
	"image"
	"image/color"
	"math"
	"strings"

	"github.com/hajimehoshi/ebiten/v2"
)

const dust, glow, petal = 'w', 'y', 'p'

var colors = map[rune]color.RGBA{
	'o': rgb(0x2a1b35), 'w': rgb(0xfff6d6), 'y': rgb(0xffd166), 'a': rgb(0xf58c28), 'p': rgb(0xffd3e0), // line, white, yellow, amber, pink
	's': rgb(0xffd0a8), 'S': rgb(0xe09a82), 'r': rgb(0xf59a8f), // skin
	't': rgb(0x3f86c7), 'T': rgb(0x2f559c), 'l': rgb(0x5a4a78), 'L': rgb(0x40335c), 'b': rgb(0xa8623f), 'B': rgb(0x6b3a35), // clothes
	'h': rgb(0xb6e06a), 'g': rgb(0x62b552), 'G': rgb(0x2f7a55), // grass
	'e': rgb(0x96604f), 'E': rgb(0x6e4450), 'k': rgb(0x4a3049), // earth
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

func ramp(hex ...uint32) (palette color.Palette) {
	for _, h := range hex {
		palette = append(palette, rgb(h))
	}
	return palette
}

// noise returns a number from 0 to 1 that is always the same for two whole numbers.
func noise(a, b int) float64 {
	x := uint32(a)*0x9e3779b1 ^ uint32(b)*0x85ebca77
	x = (x ^ x>>15) * 0x2c1b3c6d
	return float64((x^x>>13)&0xffff) / 0x10000
}

// art is the game's images, which are all drawn when it starts.
type art struct {
	poses          [len(headOffsets)]*ebiten.Image
	land, sky, dot *ebiten.Image
	hills          [3]*ebiten.Image // from the farthest
	letters        map[rune]*ebiten.Image
}

func newArt() art {
	a := art{
		land: paint(levelWidth, levelHeight, landAt), sky: paint(width, height, skyAt),
		dot: paint(1, 1, func(int, int) color.RGBA { return rgb(0xffffff) }), letters: map[rune]*ebiten.Image{},
	}
	for i := range a.poses {
		a.poses[i] = ebiten.NewImageFromImage(drawPose(i))
	}
	for i := range a.hills {
		a.hills[i] = paint(2*width, levelHeight, func(x, y int) color.RGBA { return hillAt(i, x, y) })
	}
	for i, letter := range alphabet {
		img := image.NewRGBA(image.Rect(0, 0, 5, 7))
		for y, line := range strings.Split(font, "\n")[1:] {
			stamp(img, image.Pt(1, 1+y), strings.Fields(line)[i])
		}
		a.letters[letter] = ebiten.NewImageFromImage(outlined(img))
	}
	return a
}

const (
	alphabet = "ACDEHIJLMNOPRSUWXZ"
	font     = `
.w. .ww ww. www w.w www ..w w.. w.w ww. .w. ww. ww. .ww w.w w.w w.w www
w.w w.. w.w w.. w.w .w. ..w w.. www w.w w.w w.w w.w w.. w.w w.w w.w ..w
www w.. w.w ww. www .w. ..w w.. www w.w w.w ww. ww. .w. w.w www .w. .w.
w.w w.. w.w w.. w.w .w. w.w w.. w.w w.w w.w w.. w.w ..w w.w www w.w w..
w.w .ww ww. www w.w www .w. www w.w w.w .w. w.. w.w ww. www w.w w.w www`
)

func paint(across, down int, colorAt func(x, y int) color.RGBA) *ebiten.Image {
	img := image.NewRGBA(image.Rect(0, 0, across, down))
	for i := range across * down {
		img.SetRGBA(i%across, i/across, colorAt(i%across, i/across))
	}
	return ebiten.NewImageFromImage(img)
}

// stamp draws one row of a picture that is written in letters.
func stamp(img *image.RGBA, at image.Point, row string) {
	for x, letter := range row {
		if letter != '.' {
			img.SetRGBA(at.X+x, at.Y, colors[letter])
		}
	}
}

func outlined(img *image.RGBA) *image.RGBA {
	out := image.NewRGBA(img.Rect)
	for i := range len(img.Pix) / 4 {
		x, y := i%img.Rect.Dx(), i/img.Rect.Dx()
		c := img.RGBAAt(x, y)
		if c.A == 0 && img.RGBAAt(x-1, y).A|img.RGBAAt(x+1, y).A|img.RGBAAt(x, y-1).A|img.RGBAAt(x, y+1).A != 0 {
			c = colors['o']
		}
		out.SetRGBA(x, y, c)
	}
	return out
}

// landAt gives the land a lip of turf, and stones that darken with depth.
func landAt(x, y int) color.RGBA {
	// depth returns how many pixels of land lie in a direction, up to 24.
	depth := func(dx, dy int) (n int) {
		for n < 24 && solidAt(float64(x+n*dx), float64(y+n*dy)) {
			n++
		}
		return n
	}
	top, side, bottom := depth(0, -1), min(depth(-1, 0), depth(1, 0)), depth(0, 1)
	turf := 4 + [...]int{0, 1, 2, 1, 0, 0, 1}[x%7]
	course := y / 6
	stone, within := (x+5*course)/9, image.Pt((x+5*course)%9, y%6)
	mortar := within.X == 0 || within.Y == 0 || (within.X == 1 || within.X == 8) && (within.Y == 1 || within.Y == 5)
	buried := float64(top)+14*noise(stone, course)-float64(within.Y) > 23
	var ink rune
	switch {
	case top == 0 || top+side < 3 || bottom+side < 5:
		return color.RGBA{}
	case top == 1:
		ink = 'h'
	case top < turf:
		ink = 'g'
	case top == turf:
		ink = 'G'
	case side == 1 || bottom == 1 || bottom+side == 5:
		ink = 'o'
	case mortar || top == turf+1:
		ink = 'k'
	case buried && noise(course, stone) < 0.45:
		ink = 'k'
	case buried || within.Y == 5:
		ink = 'E'
	default:
		ink = 'e'
	}
	return colors[ink]
}

// skyAt is an evening sky in bands, with a low sun.
func skyAt(x, y int) color.RGBA {
	if math.Hypot(float64(x-176), float64(y-50)) < 15.3 {
		return colors['w']
	}
	bands := [...]uint32{0x7fa3d9, 0x9db4e0, 0xbfc0e0, 0xe3c8d6, 0xf7d4c4, 0xffe3b8}
	// Two rows of stripes ease each band into the next.
	return rgb(bands[min((y+3*(y%2))/15, len(bands)-1)])
}

// hillAt is a range of hills that repeats. The nearest is wooded.
func hillAt(layer, x, y int) color.RGBA {
	wave := func(count int) float64 { return math.Sin(math.Pi*float64(count*x)/width + float64(count*(layer+2))) }
	crest := float64(66+20*layer) + 9*wave(2+layer) + 5*wave(5+layer)
	switch layer {
	case 0:
		crest += 12*math.Abs(wave(4)) - 8
	case 2:
		crest += 1.6*math.Abs(float64(x%10-5)) - 9*noise(x/10, 1)
	}
	if float64(y) < crest {
		return color.RGBA{}
	}
	return rgb([...]uint32{0xc4b5c9, 0x9598bd, 0x6a7ba3}[layer])
}

func (a *art) drawBackdrop(screen *ebiten.Image, camera ebiten.GeoM) {
	screen.DrawImage(a.sky, nil)
	x, y := camera.Apply(0, 0)
	for i, hill := range a.hills {
		parallax := 0.1 * float64(int(1)<<i)
		for _, repeat := range [...]float64{0, 2 * width} {
			var at ebiten.DrawImageOptions
			at.GeoM.Translate(math.Round(parallax*x)+repeat, math.Round(parallax*y))
			screen.DrawImage(hill, &at)
		}
	}
}

func (a *art) box(screen *ebiten.Image, x, y, across, down float64, c color.RGBA) {
	var at ebiten.DrawImageOptions
	at.GeoM.Scale(across, down)
	at.GeoM.Translate(x, y)
	at.ColorScale.ScaleWithColor(c)
	screen.DrawImage(a.dot, &at)
}

// write writes a line in the middle of the screen.
func (a *art) write(screen *ebiten.Image, text string, y float64) {
	for i, letter := range text {
		if img := a.letters[letter]; img != nil {
			var at ebiten.DrawImageOptions
			at.GeoM.Translate(float64(width/2-2*len(text)+4*i), y)
			screen.DrawImage(img, &at)
		}
	}
}
