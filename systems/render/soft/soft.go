// Package soft draws a [render.Frame] into an image, with no display or GPU.
//
// It cuts the picture into tiles and spreads them over the workers of the world that the frame came from.
// The pixels are the same for any number of workers.
package soft

import (
	"image"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Options are the settings of one [Drawer.Draw]. The zero value draws everything.
type Options struct {
	Layer render.Layer
	// Only, unless it is zero, is the Entity of the one head of hair, or the one character, whose hair is drawn.
	// Meshes still hide it, but they, the background and the marks are left out.
	Only engine.Entity
	// Focus, unless it is empty, is the part of the frame that is drawn in full, in pixels from its top left corner.
	// The rest is drawn at half the resolution and stretched, which takes less time. The two blend within its border.
	Focus image.Rectangle
}

// Drawer draws frames and keeps its buffers between them. The zero Drawer is ready to use. It must not be copied
// after that.
type Drawer struct {
	picture *frame.Picture
	part    frame.Part
	pixels  image.Rectangle // those that may change
	dst     *image.RGBA
	bins    bins
	tiles   []*tile // one for each worker
	canvas  canvas

	pixelArt frame.PixelArt

	focus    image.Rectangle
	surround *surround

	binJob, tileJob, bandJob func(worker, index int)
}

// Draw draws f over dst, from its top left corner. The options may be nil.
// Like an update of the world that f came from, it must not run while anything else uses that world.
func (d *Drawer) Draw(dst *image.RGBA, f *render.Frame, options *Options) {
	width, height := f.Size()
	if width == 0 || height == 0 || dst == nil {
		return
	}
	var o Options
	if options != nil {
		o = *options
	}
	p, part := frame.Open(f), frame.Part{Layer: o.Layer, Only: o.Only}
	all := p.Bounds(part)
	if all.Empty() {
		return
	}
	// Softening changes the pixels beside an edge, and reads those beside them.
	d.pixels, all, d.focus = all.Inset(-1), all.Inset(-2), image.Rectangle{}
	if p.Cartoon.Whole {
		d.pixelArt.Paint(p, part)
	} else if !o.Focus.Empty() && o.Only.IsZero() && len(p.Cartoon.Hair) == 0 {
		d.focus = o.Focus.Intersect(image.Rect(0, 0, width, height).Inset(-feather))
		if d.surround == nil {
			d.surround = new(surround)
		}
		if d.focus.Empty() { // it is outside the frame
			d.focus = image.Rect(-2, -2, -1, -1)
		}
		d.surround.draw(p, part, d.focus)
		all = d.focus
	}
	d.draw(dst, p, part, region{wanted: image.Rectangle{all.Min.Mul(p.Samples), all.Max.Mul(p.Samples)}})
}

func (d *Drawer) draw(dst *image.RGBA, p *frame.Picture, part frame.Part, r region) {
	if d.binJob == nil {
		d.binJob = func(_, job int) { d.bins.fill(d.picture, d.part, job) }
		d.tileJob = func(worker, index int) { d.tiles[worker].draw(d, index) }
		d.bandJob = d.show
	}
	d.picture, d.part, d.dst, d.bins.region = p, part, dst, r
	for len(d.tiles) < p.Workers.Count() {
		d.tiles = append(d.tiles, newTile())
	}
	d.canvas.resize(p.Width/p.Samples, p.Height/p.Samples)
	p.Workers.Run(d.bins.resize(p), d.binJob)
	p.Workers.Run(d.bins.columns*d.bins.rows, d.tileJob)
	p.Workers.Run((d.canvas.height+bandHeight-1)/bandHeight, d.bandJob)
	d.picture, d.dst = nil, nil
}

func (d *Drawer) show(worker, band int) {
	if d.focus.Empty() {
		d.canvas.show(d.dst, d.pixels, band, d.picture.Samples == 1 && !d.picture.Cartoon.Whole)
	} else {
		d.surround.show(d.dst, &d.canvas, d.focus, worker, band)
	}
}
