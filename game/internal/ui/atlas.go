package ui

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/tousle/tousle/internal/compute/f32"
)

// Face is a size and weight of text.
type Face uint8

// The faces.
const (
	Small Face = iota
	Body
	Strong
	Title
	faceCount
)

// size returns the height of the face's em in HUD units.
func (f Face) size() float32 { return [faceCount]float32{11.5, 13, 14, 26}[f] }

type glyphKey struct {
	face Face
	char rune
}

type glyph struct {
	source  image.Rectangle // in the atlas
	offset  image.Point     // from the pen to its top left
	advance float32         // pixels
}

// Atlas is the one texture that a [Canvas] draws with: glyphs and discs, painted when they are first used.
type Atlas struct {
	Image    *image.RGBA
	Revision int // goes up when Image changes

	medium, bold *opentype.Font
	faces        [faceCount]font.Face
	glyphs       map[glyphKey]glyph
	discs        map[int]image.Rectangle
	pen          image.Point
	shelf        int // the height of the row being filled
	scale        float32
	full         bool
}

func newAtlas() (*Atlas, error) {
	medium, err := opentype.Parse(gomedium.TTF)
	if err != nil {
		return nil, fmt.Errorf("read the HUD's font: %w", err)
	}
	bold, err := opentype.Parse(gobold.TTF)
	if err != nil {
		return nil, fmt.Errorf("read the HUD's bold font: %w", err)
	}
	return &Atlas{medium: medium, bold: bold}, nil
}

// prepare empties the atlas if it is full or was painted at another scale.
func (a *Atlas) prepare(scale float32) {
	if scale == a.scale && !a.full {
		return
	}
	side := 512 * int(scale+0.99)
	*a = Atlas{
		Image: image.NewRGBA(image.Rect(0, 0, side, side)), Revision: a.Revision + 1, medium: a.medium, bold: a.bold,
		glyphs: map[glyphKey]glyph{}, discs: map[int]image.Rectangle{}, scale: scale,
	}
	for face := range faceCount {
		typeface := a.medium
		if face >= Strong {
			typeface = a.bold
		}
		// NewFace documents no failure, and has none.
		a.faces[face], _ = opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(face.size() * scale), DPI: 72})
	}
}

// claim returns a free place of a size, with a clear border. It is empty if there is no room until the next frame.
func (a *Atlas) claim(size image.Point) image.Rectangle {
	if a.pen.X+size.X+2 > a.Image.Rect.Dx() {
		a.pen, a.shelf = image.Pt(0, a.pen.Y+a.shelf), 0
	}
	place := image.Rectangle{Max: size}.Add(a.pen).Add(image.Pt(1, 1))
	if !place.In(a.Image.Rect) {
		a.full = true
		return image.Rectangle{}
	}
	a.pen.X, a.shelf = a.pen.X+size.X+2, max(a.shelf, size.Y+2)
	a.Revision++
	return place
}

func (a *Atlas) glyph(face Face, char rune) glyph {
	g, known := a.glyphs[glyphKey{face, char}]
	if known {
		return g
	}
	bounds, mask, from, advance, _ := a.faces[face].Glyph(fixed.Point26_6{}, char)
	g = glyph{offset: bounds.Min, advance: float32(advance) / 64}
	if !bounds.Empty() {
		g.source = a.claim(bounds.Size())
		draw.DrawMask(a.Image, g.source, image.White, image.Point{}, mask, from, draw.Src)
	}
	a.glyphs[glyphKey{face, char}] = g
	return g
}

// disc returns a smooth disc of a radius in pixels, with a solid cross two pixels wide through it to stretch.
func (a *Atlas) disc(radius int) image.Rectangle {
	place, known := a.discs[radius]
	if known {
		return place
	}
	place = a.claim(image.Pt(2*radius+2, 2*radius+2))
	fromMiddle := func(i int) float32 { return max(f32.Abs(float32(i-radius)-0.5)-1, 0) }
	for y := range place.Dy() {
		for x := range place.Dx() {
			cover := uint8(255 * f32.Clamp(max(float32(radius)+0.5, 1)-f32.Hypot(fromMiddle(x), fromMiddle(y)), 0, 1))
			a.Image.SetRGBA(place.Min.X+x, place.Min.Y+y, color.RGBA{cover, cover, cover, cover})
		}
	}
	a.discs[radius] = place
	return place
}
