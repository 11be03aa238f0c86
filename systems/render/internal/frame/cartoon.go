package frame

import (
	"image"
	"image/color"

	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

// Cartoon is the hair of a picture in the toon or the pixel shading. Its depths are those of view space.
type Cartoon struct {
	Hair    []CartoonHair
	Whole   bool         // it is pixel art
	Palette []color.RGBA // unless it is empty, every pixel of the picture takes the nearest of these
}

// CartoonHair is one head of hair in a [Cartoon].
type CartoonHair struct {
	cel.Hair
	Owner
}

// Bounds returns the samples that the hair of a part may cover.
func (c *Cartoon) Bounds(part Part) (bounds image.Rectangle) {
	for i := range c.Hair {
		if part.Has(c.Hair[i].Owner) {
			bounds = bounds.Union(c.Hair[i].Bounds)
		}
	}
	return bounds
}

// Side returns the side of each head's centre that a layer has the hair of.
func (l Layer) Side() cel.Side {
	switch l {
	case Behind:
		return cel.Behind
	case Front:
		return cel.Front
	}
	return cel.Both
}

// PixelArt paints the pixel shading, which is the same code for every back end.
type PixelArt struct {
	cel.Canvas
	spans []raster.Span
}

// Paint paints the hair of a part. Only the samples of the part's layer are left.
func (a *PixelArt) Paint(p *Picture, part Part) {
	// Tidy looks this far past the picture's edge, so that hair which leaves it has no outline there.
	const margin = 3
	a.Reset(p.Cartoon.Bounds(part).Intersect(image.Rect(0, 0, p.Width, p.Height).Inset(-margin)))
	a.occlude(p)
	for i := range p.Cartoon.Hair {
		if h := &p.Cartoon.Hair[i]; part.Has(h.Owner) {
			a.PaintWhole(&h.Hair)
		}
	}
	a.Tidy()
	for i := range a.Samples {
		if s := &a.Samples[i]; !part.Layer.Side().Has(s.Front) {
			s.Color = color.RGBA{}
		}
	}
}

// occlude gives the canvas the depths of the meshes.
func (a *PixelArt) occlude(p *Picture) {
	window := raster.Window{X0: max(a.Rect.Min.X, 0), Y0: max(a.Rect.Min.Y, 0), X1: a.Rect.Max.X, Y1: a.Rect.Max.Y}
	for rest := p.Indices; len(rest) >= 3 && !a.Rect.Empty(); rest = rest[3:] {
		u, v, w := &p.Vertices[rest[0]], &p.Vertices[rest[1]], &p.Vertices[rest[2]]
		corners := [3]raster.Point{{X: u.X, Y: u.Y}, {X: v.X, Y: v.Y}, {X: w.X, Y: w.Y}}
		if a.spans = raster.Spans(a.spans[:0], corners[0], corners[1], corners[2], &window); len(a.spans) == 0 {
			continue
		}
		basis := raster.NewBasis(corners[0], corners[1], corners[2])
		dx, dy := basis.Slope(v.Key-u.Key, w.Key-u.Key)
		for _, span := range a.spans {
			x, y := basis.Offset(span)
			row := a.Row(int(span.Y))[int(span.X0)-a.Rect.Min.X:][:span.X1-span.X0]
			for i := range row {
				if depth := p.Nearness(u.Key + (x+float32(i))*dx + y*dy); depth < row[i].Depth {
					row[i].Depth = depth
				}
			}
		}
	}
}
