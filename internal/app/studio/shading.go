package studio

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/internal/formats/palette"
	"github.com/tousle/tousle/systems/render"
)

// Look says how the hair is drawn. Its zero value is the lit shading, with the body.
type Look struct {
	Shading   string // the name of a render.Shading
	Palette   string // colours in hexadecimal, or the path of a palette file
	NoOutline bool
	HairOnly  bool // the body hides hair, but is not drawn

	shading render.Shading
	palette color.Palette
}

// pixelSize is the usual size of a picture in the pixel shading, and of a frame of a sprite sheet.
var pixelSize = Size{64, 64}

// read checks the settings and loads the palette.
func (l *Look) read() (err error) {
	names := []string{render.Lit.String(), render.Toon.String(), render.Pixel.String()}
	at := slices.Index(names, strings.ToLower(cmp.Or(l.Shading, names[0])))
	if at < 0 {
		return fmt.Errorf("no shading %q: choose from %s", l.Shading, strings.Join(names, ", "))
	}
	if l.shading = render.Shading(at); l.shading == render.Lit && (l.Palette != "" || l.NoOutline) {
		return errors.New("--palette and --no-outline are for --shading toon or pixel")
	}
	if l.Palette == "" {
		return nil
	}
	colors, err := loadPalette(l.Palette)
	if err != nil {
		return fmt.Errorf("--palette: %w", err)
	}
	for _, c := range colors {
		l.palette = append(l.palette, c)
	}
	return nil
}

// loadPalette reads a file if there is one of that name, and else takes the text for colours.
func loadPalette(text string) ([]color.RGBA, error) {
	const largest = 16 << 20
	file, err := os.Open(text)
	if err != nil && strings.ContainsAny(text, `./\`) || errors.Is(err, fs.ErrPermission) {
		return nil, err
	}
	if err != nil {
		colors, err := palette.Parse([]byte(text))
		return colors, cmp.Or(errors.Unwrap(err), err) // with no line number
	}
	defer func() { _ = file.Close() }() // it is only read
	data, err := io.ReadAll(io.LimitReader(file, largest+1))
	if err != nil {
		return nil, err
	}
	if len(data) > largest {
		return nil, fmt.Errorf("%s: it is over %d MB, which no palette is", text, largest>>20)
	}
	colors, err := palette.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text, err)
	}
	// A file's colours are in its maker's order, which is as often from light to dark.
	slices.SortStableFunc(colors, func(a, b color.RGBA) int { return cel.Lightness(a) - cel.Lightness(b) })
	return colors, nil
}

// apply sets the look for the next picture.
func (l *Look) apply(world *tousle.World) {
	r := world.Renderer()
	r.Shading, r.Palette, r.NoOutline = l.shading, l.palette, l.NoOutline
	meshes := engine.NewMap[components.Mesh](world.Engine())
	for q := engine.NewFilter(world.Engine()).With(meshes).Query(); q.Next(); {
		if l.HairOnly {
			meshes.At(&q).Occluder = true
		}
	}
}

// room returns how much more margin the picture needs: broad locks and their outline reach a few pixels past the guides.
func (j *job) room() float32 {
	const pixels = 3
	if j.shading == render.Lit {
		return 1
	}
	return 1 + pixels/float32(max(min(j.Size.Width, j.Size.Height), pixels))
}
