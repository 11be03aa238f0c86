package render

import (
	"errors"
	"fmt"

	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/systems/render/internal/cartoon"
)

// Shading is a way of drawing hair.
type Shading int

// The shadings. Toon and Pixel draw a few broad locks in place of the fibres, and cast no shadows.
const (
	Lit   Shading = iota // fibres, scattering light as real ones do
	Toon                 // flat bands, a shaped highlight and an outline, with smooth edges
	Pixel                // the same as pixel art: whole pixels, opaque or clear, with no stray ones and no shimmer
)

// String returns the shading's name in lower case.
func (s Shading) String() string {
	if s < Lit || s > Pixel {
		return fmt.Sprintf("Shading(%d)", int(s))
	}
	return [...]string{"lit", "toon", "pixel"}[s]
}

var (
	errShading = errors.New("render: Shading must be Lit, Toon or Pixel")
	errPalette = fmt.Errorf("render: Palette has more than %d colours", cel.MostColors)
)

func (s *System) checkShading() error {
	switch {
	case s.Shading < Lit || s.Shading > Pixel:
		return errShading
	case len(s.Palette) > cel.MostColors:
		return errPalette
	}
	return nil
}

// samples returns how many the shading takes along a side of a pixel, given the quality's.
func (s Shading) samples(usual int) int {
	return [...]int{Lit: usual, Toon: max(usual, 2), Pixel: 1}[s]
}

func (s *System) cartoonStyle() cartoon.Style {
	return cartoon.Style{On: s.Shading != Lit, Whole: s.Shading == Pixel, Outline: !s.NoOutline, Palette: s.Palette}
}
