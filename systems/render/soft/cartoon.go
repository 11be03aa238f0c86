package soft

import (
	"image"
	"image/color"

	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// drawCartoon lays hair in the toon or the pixel shading over the tile.
func (t *tile) drawCartoon(d *Drawer) {
	p, window := d.picture, image.Rect(t.window.X0, t.window.Y0, t.window.X1, t.window.Y1)
	canvas := &d.pixelArt.Canvas
	if !p.Cartoon.Whole {
		canvas = &t.toon
		t.paintToon(p, d.part, window)
	}
	shared := window.Intersect(canvas.Rect)
	for y := shared.Min.Y; y < shared.Max.Y; y++ {
		colors := t.color[(y-window.Min.Y)*side+shared.Min.X-window.Min.X:][:shared.Dx()]
		for x, s := range canvas.Row(y)[shared.Min.X-canvas.Rect.Min.X:][:len(colors)] {
			if s.Color.A != 0 {
				colors[x] = over(pack(s.Color), colors[x])
			}
		}
	}
}

func (t *tile) paintToon(p *frame.Picture, part frame.Part, window image.Rectangle) {
	c := &t.toon
	c.Reset(window.Intersect(p.Cartoon.Bounds(part)))
	for y := c.Rect.Min.Y; y < c.Rect.Max.Y; y++ {
		row := c.Row(y)
		for x, nearness := range t.nearness[(y-window.Min.Y)*side+c.Rect.Min.X-window.Min.X:][:len(row)] {
			if nearness != farthest {
				row[x].Depth = p.Nearness(nearness)
			}
		}
	}
	for i := range p.Cartoon.Hair {
		if h := &p.Cartoon.Hair[i]; part.Has(h.Owner) {
			c.Paint(&h.Hair, part.Layer.Side())
		}
	}
}

// keepToPalette makes each sample of the tile the nearest colour of a palette, or clear.
func (t *tile) keepToPalette(palette []color.RGBA) {
	var last, nearest uint32
	for i := 0; len(palette) > 0 && i < len(t.color); i++ {
		if own := t.color[i]; own != last {
			last, nearest = own, 0
			if alpha := own >> 24; alpha >= 128 {
				straight := func(shift int) uint8 { return uint8(min(own>>shift&0xff*255/alpha, 255)) }
				nearest = pack(cel.Nearest(color.RGBA{straight(0), straight(8), straight(16), 255}, palette))
			}
		}
		t.color[i] = nearest
	}
}

func pack(c color.RGBA) uint32 {
	return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | uint32(c.A)<<24
}
