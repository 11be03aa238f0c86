package window

import (
	"image"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/game/internal/ui"
)

// cellsAcross is the number of cells along each side of the overlay.
const cellsAcross = 16

// overlay keeps the HUD in an image, and draws a cell of it again only when its quads change. A driver with no GPU
// takes longer over the HUD's many small quads than over the whole picture.
type overlay struct {
	image, atlas *ebiten.Image
	revision     int // of the atlas
	cells, drawn [cellsAcross * cellsAcross]cell
	vertices     []ebiten.Vertex
	indices      []uint32
}

// cell sums up the quads that touch a part of the overlay.
type cell struct {
	hash uint64
	used image.Rectangle
}

// mix adds a number to a hash, as FNV-1a does.
func mix(hash, number uint64) uint64 { return (hash ^ number) * 0x100000001b3 }

// measure returns a hash of a quad, and the pixels that it may touch.
func measure(quad *[4]ui.Vertex) (hash uint64, bounds image.Rectangle) {
	for _, v := range quad {
		for _, x := range [...]float32{v.X, v.Y, v.U, v.V, v.Color[0], v.Color[1], v.Color[2], v.Color[3]} {
			hash = mix(hash^hash>>29, uint64(math.Float32bits(x)))
		}
		bounds = bounds.Union(image.Rect(int(v.X), int(v.Y), int(v.X)+1, int(v.Y)+1))
	}
	return hash, bounds
}

// update brings the image up to date with a canvas, on a screen of a size in pixels.
func (o *overlay) update(canvas *ui.Canvas, screen image.Rectangle) {
	old, atlas := o.image, canvas.Atlas
	o.image = sized(old, screen)
	stale := o.image != old || atlas.Revision != o.revision
	if atlas.Revision != o.revision {
		o.atlas, o.revision = sized(o.atlas, atlas.Image.Rect), atlas.Revision
		o.atlas.WritePixels(atlas.Image.Pix)
	}
	size := screen.Size().Add(image.Pt(cellsAcross-1, cellsAcross-1)).Div(cellsAcross)
	place := func(x, y int) image.Rectangle {
		return image.Rect(x*size.X, y*size.Y, (x+1)*size.X, (y+1)*size.Y).Intersect(screen)
	}
	o.drawn, o.cells = o.cells, [len(o.cells)]cell{}
	for i := range canvas.Quads {
		hash, bounds := measure(&canvas.Quads[i])
		bounds = bounds.Intersect(screen)
		for y := bounds.Min.Y / size.Y; y*size.Y < bounds.Max.Y; y++ {
			for x := bounds.Min.X / size.X; x*size.X < bounds.Max.X; x++ {
				c := &o.cells[y*cellsAcross+x]
				*c = cell{mix(c.hash, hash), c.used.Union(bounds.Intersect(place(x, y)))}
			}
		}
	}
	// The changed cells of each quarter of the columns are drawn together.
	var changed [4]image.Rectangle
	for i := range o.cells {
		if x := i % cellsAcross; stale || o.cells[i] != o.drawn[i] {
			part := &changed[x*len(changed)/cellsAcross]
			*part = part.Union(place(x, i/cellsAcross))
		}
	}
	for _, part := range changed {
		if !part.Empty() {
			o.redraw(canvas, part)
		}
	}
}

func (o *overlay) redraw(canvas *ui.Canvas, part image.Rectangle) {
	o.vertices, o.indices = o.vertices[:0], o.indices[:0]
	for i := range canvas.Quads {
		if _, bounds := measure(&canvas.Quads[i]); bounds.Overlaps(part) {
			o.add(&canvas.Quads[i])
		}
	}
	dst := o.image.SubImage(part).(*ebiten.Image)
	dst.Clear()
	dst.DrawTriangles32(o.vertices, o.indices, o.atlas, &ebiten.DrawTrianglesOptions{Filter: ebiten.FilterLinear, DisableMipmaps: true})
}

func (o *overlay) add(quad *[4]ui.Vertex) {
	n := uint32(len(o.vertices))
	o.indices = append(o.indices, n, n+1, n+2, n+1, n+3, n+2)
	for _, v := range quad {
		o.vertices = append(o.vertices, ebiten.Vertex{
			DstX: v.X, DstY: v.Y, SrcX: v.U, SrcY: v.V, ColorR: v.Color[0], ColorG: v.Color[1], ColorB: v.Color[2], ColorA: v.Color[3],
		})
	}
}

// paint lays the parts of the image that are in use over dst.
func (o *overlay) paint(dst ebiten.FinalScreen) {
	o.vertices, o.indices = o.vertices[:0], o.indices[:0]
	corner := func(x, y int) ui.Vertex {
		return ui.Vertex{X: float32(x), Y: float32(y), U: float32(x), V: float32(y), Color: ui.Color{1, 1, 1, 1}}
	}
	for i := 0; i < len(o.cells); i++ {
		r := o.cells[i].used
		for ; (i+1)%cellsAcross > 0 && o.cells[i+1].used.Min == image.Pt(r.Max.X, r.Min.Y) && o.cells[i+1].used.Max.Y == r.Max.Y; i++ {
			r.Max.X = o.cells[i+1].used.Max.X
		}
		if !r.Empty() {
			o.add(&[4]ui.Vertex{corner(r.Min.X, r.Min.Y), corner(r.Max.X, r.Min.Y), corner(r.Min.X, r.Max.Y), corner(r.Max.X, r.Max.Y)})
		}
	}
	dst.DrawTriangles32(o.vertices, o.indices, o.image, nil)
}
