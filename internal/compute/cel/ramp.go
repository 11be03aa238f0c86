package cel

import (
	"image/color"
	"slices"

	"github.com/tousle/tousle/internal/compute/f32"
)

// Ink is a part that a colour plays in a picture of hair.
type Ink uint8

// The inks, from dark to light.
const (
	Line Ink = iota
	Deep
	Shade
	Base
	Lit
	Highlight
	Inks // their number
)

// The tones at which the flat bands start.
const (
	ShadeTone     = 0.16
	BaseTone      = 0.55
	LitTone       = 0.92
	HighlightTone = 1.3 // more than light alone gives
)

func inkOf(tone float32) Ink {
	switch {
	case tone < ShadeTone:
		return Deep
	case tone < BaseTone:
		return Shade
	case tone < LitTone:
		return Base
	case tone < HighlightTone:
		return Lit
	}
	return Highlight
}

// Ramp is the opaque sRGB colour of each [Ink].
type Ramp [Inks]color.RGBA

// LongestRamp is the most colours that a palette can have and still be the ramp of one head of hair. A longer one is
// that of a whole game.
const LongestRamp = 8

// NewRamp returns the ramp of hair of a given colour. A palette of up to [LongestRamp] colours, from dark to light,
// takes its place. Of a longer one it has the nearest colours.
func NewRamp(base color.RGBA, palette []color.RGBA) (ramp Ramp) {
	if n := len(palette); n > 0 && n <= LongestRamp {
		// Where colours are few, a lit and a dark side come first, then the line, then the highlight.
		places := [LongestRamp][Inks]int{
			{0, 0, 0, 0, 0, 0}, {0, 0, 0, 1, 1, 1}, {0, 1, 1, 2, 2, 2}, {0, 1, 1, 2, 2, 3},
			{0, 1, 2, 3, 3, 4}, {0, 1, 2, 3, 4, 5}, {0, 1, 3, 4, 5, 6}, {0, 2, 3, 4, 6, 7},
		}[n-1]
		for ink, place := range places {
			ramp[ink] = palette[place]
		}
		return ramp
	}
	ramp = Ramp{
		Line: darken(base, 1.7), Deep: darken(base, 0.85), Shade: darken(base, 0.42),
		Base: base, Lit: lighten(base, 0.2), Highlight: lighten(base, 0.75),
	}
	if len(palette) > 0 {
		ramp.snap(palette)
	}
	return ramp
}

// darken returns a colour in a shadow of some depth. Painters shift hue with the light: a shadow is richer than its
// colour, and leans to violet.
func darken(c color.RGBA, depth float32) color.RGBA {
	brightest := float32(max(c.R, c.G, c.B, 1))
	channel := func(value uint8, loss, floor float32) uint8 {
		own := float32(value) * f32.Pow(float32(value)/brightest, 0.3*depth)
		return uint8(f32.Lerp(min(floor, own), own, f32.Exp(-loss*depth*(1+0.3*depth))) + 0.5)
	}
	return color.RGBA{channel(c.R, 0.6, 14), channel(c.G, 0.8, 10), channel(c.B, 0.45, 40), 255}
}

// lighten returns a colour in some strength of light, which leans to yellow.
func lighten(c color.RGBA, strength float32) color.RGBA {
	channel := func(value uint8, gain float32) uint8 {
		x := float32(value) / 255
		return uint8(255*(1-(1-x)*f32.Exp(-gain*strength*(0.25+1.7*x))) + 0.5)
	}
	return color.RGBA{channel(c.R, 1), channel(c.G, 1.05), channel(c.B, 0.7), 255}
}

// snap replaces the colours by a palette's. The dark side, the line and the highlight each get the nearest that sets
// them apart, or the hair would be one flat shape.
func (r *Ramp) snap(palette []color.RGBA) {
	beyond := func(ink, other Ink, sign int) {
		wanted, least := r[ink], 1<<30
		r[ink] = r[other]
		for _, c := range palette {
			if d := distance(c, wanted); d < least && sign*(Lightness(c)-Lightness(r[other])) > 0 {
				r[ink], least = c, d
			}
		}
	}
	r[Base] = Nearest(r[Base], palette)
	beyond(Shade, Base, -1)
	beyond(Line, Shade, -1)
	beyond(Highlight, Base, 1)
	r[Deep], r[Lit] = r[Shade], r[Base]
}

// Lightness returns a number that is greater for a colour that looks lighter.
func Lightness(c color.RGBA) int { return 299*int(c.R) + 587*int(c.G) + 114*int(c.B) }

// distance weighs the channels about as the eye does.
func distance(a, b color.RGBA) int {
	red, green, blue := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)
	return 3*red*red + 4*green*green + 2*blue*blue
}

// Nearest returns the first colour of a palette, which must not be empty, that is nearest to c.
func Nearest(c color.RGBA, palette []color.RGBA) color.RGBA {
	return slices.MinFunc(palette, func(a, b color.RGBA) int { return distance(a, c) - distance(b, c) })
}

// MostColors is the size of the longest palette.
const MostColors = 256

// AppendOpaque appends the colours of a palette, leaving out any that is nil or wholly transparent.
func AppendOpaque(to []color.RGBA, palette color.Palette) []color.RGBA {
	for _, c := range palette {
		if c == nil {
			continue
		}
		if r, g, b, a := c.RGBA(); a > 0 {
			straight := func(x uint32) uint8 { return uint8(min(x*0xffff/a>>8, 255)) }
			to = append(to, color.RGBA{straight(r), straight(g), straight(b), 255})
		}
	}
	return to
}
