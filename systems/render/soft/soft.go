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

	binJob, tileJob, bandJob func(worker, index int)
}

// Draw draws f over dst, from its top left corner. The options may be nil.
// Like an update of the world that f came from, it must not run while anything else uses that world.
func (d *Drawer) Draw(dst *image.RGBA, f *render.Frame, options *Options) {
	width, height := f.Size()
	if width == 0 || height == 0 || dst == nil {
		return
	}
	if d.tables == nil {
		d.tables = newTables()
		d.binJob = func(_, part int) { d.bins.fill(d.picture, d.layer, part) }
		d.tileJob = func(worker, index int) { d.tiles[worker].draw(d, index) }
		d.bandJob = func(_, band int) { d.canvas.show(d.dst, band, d.picture.Samples == 1) }
	}
	d.picture, d.layer, d.dst = frame.Open(f), frame.Whole, dst
	if options != nil {
		d.layer = options.Layer
	}
	workers := d.picture.Workers
	for len(d.tiles) < workers.Count() {
		d.tiles = append(d.tiles, newTile())
	}
	d.canvas.resize(width, height)
	workers.Run(d.bins.resize(d.picture), d.binJob)
	workers.Run(d.bins.columns*d.bins.rows, d.tileJob)
	workers.Run((height+bandHeight-1)/bandHeight, d.bandJob)
	d.picture, d.dst = nil, nil
}
