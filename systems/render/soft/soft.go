// Package soft draws a [render.Frame] into an image, with no display or GPU.
//
// It cuts the picture into tiles and spreads them over the workers of the world that the frame came from.
// The pixels are the same for any number of workers.
package soft

import (
	"image"

	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Options are the settings of one [Drawer.Draw]. The zero value draws everything.
type Options struct {
	Layer render.Layer
	// Focus, unless it is empty, is the part of the frame that is drawn in full, in pixels from its top left corner.
	// The rest is drawn at half the resolution and stretched, which takes less time. The two blend within its border.
	Focus image.Rectangle
}

// Drawer draws frames and keeps its buffers between them. The zero Drawer is ready to use. It must not be copied
// after that.
type Drawer struct {
	picture *frame.Picture
	layer   frame.Layer
	dst     *image.RGBA
	tables  *tables
	bins    bins
	tiles   []*tile // one for each worker
	canvas  canvas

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
	p, all := frame.Open(f), image.Rect(0, 0, width, height)
	if d.focus = o.Focus.Intersect(all.Inset(-feather)); !o.Focus.Empty() {
		if d.surround == nil {
			d.surround = new(surround)
		}
		if d.focus.Empty() { // it is outside the frame
			d.focus = image.Rect(-2, -2, -1, -1)
		}
		d.surround.draw(p, o.Layer, d.focus)
		all = d.focus
	}
	d.draw(dst, p, o.Layer, region{wanted: image.Rectangle{all.Min.Mul(p.Samples), all.Max.Mul(p.Samples)}})
}

func (d *Drawer) draw(dst *image.RGBA, p *frame.Picture, layer frame.Layer, r region) {
	if d.tables == nil {
		d.tables = newTables()
		d.binJob = func(_, part int) { d.bins.fill(d.picture, d.layer, part) }
		d.tileJob = func(worker, index int) { d.tiles[worker].draw(d, index) }
		d.bandJob = d.show
	}
	d.picture, d.layer, d.dst, d.bins.region = p, layer, dst, r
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
		d.canvas.show(d.dst, band, d.picture.Samples == 1)
	} else {
		d.surround.show(d.dst, &d.canvas, d.focus, worker, band)
	}
}
