package assets

import (
	"fmt"
	"image/color"

	"github.com/tousle/tousle/internal/formats/palette"
)

// ParsePalette reads a palette for the toon and the pixel shadings: sRGB colours in hexadecimal, such as
// "422136,ab5236,ffa300", or the content of a file as Lospec or Aseprite exports it: .hex, .gpl, .pal (JASC), .txt
// (Paint.NET), .json, .png, .act, .aseprite, or either kind of .ase. The colours keep their order. Repeated and clear
// ones are left out, and there may be up to 256.
func ParsePalette(data []byte) (color.Palette, error) {
	colors, err := palette.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("assets: palette: %w", err)
	}
	out := make(color.Palette, len(colors))
	for i, c := range colors {
		out[i] = c
	}
	return out, nil
}
