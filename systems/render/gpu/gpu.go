// Package gpu draws a [render.Frame] with Ebitengine.
package gpu

import (
	"image"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

// Options are the settings of one [Drawer.Draw]. The zero value draws everything.
type Options struct {
	Layer render.Layer
}

// Drawer draws frames and keeps its images between them. The zero Drawer is ready to use.
type Drawer struct {
	soft  soft.Drawer
	image *ebiten.Image
}

// Draw draws f over dst, from its top left corner. The options may be nil.
func (d *Drawer) Draw(dst *ebiten.Image, f *render.Frame, _ *Options) {
	w, h := f.Size()
	if w == 0 || h == 0 {
		return
	}
	pixels := image.NewRGBA(image.Rect(0, 0, w, h))
	d.soft.Draw(pixels, f, nil)
	if d.image == nil || d.image.Bounds() != pixels.Rect {
		d.image = ebiten.NewImage(w, h)
	}
	d.image.WritePixels(pixels.Pix)
	dst.DrawImage(d.image, nil)
}
