package sprite

import (
	"image"
	"image/color"
	"unsafe"

	"github.com/hajimehoshi/ebiten/v2"
)

// atlas holds the pictures of all the hair on the screen in one texture, so that a frame makes one upload.
type atlas struct {
	texture *ebiten.Image
	size    image.Point
	pixels  []color.RGBA
	edition uint64 // counts the uploads

	vertices [4]ebiten.Vertex
	indices  [6]uint16
	options  ebiten.DrawTrianglesOptions
}

// slot is where a picture's layers are in the atlas.
type slot struct {
	edition uint64 // 0 is none
	corners [layers]image.Point
}

// border is the clear texels round each layer, which a filter may read.
const border = 1

func (a *atlas) draw(dst *ebiten.Image, h *Hair, layer int) {
	pic := &h.picture
	if pic.slot.edition == 0 || pic.slot.edition != a.edition {
		a.upload(h, dst.Bounds())
	}
	toScreen, bounds := h.toScreen(), pic.layers[layer].Bounds
	shift := pic.slot.corners[layer].Sub(bounds.Min)
	for i, corner := range corners(bounds) {
		x, y := toScreen.Apply(float64(corner.X), float64(corner.Y))
		a.vertices[i] = ebiten.Vertex{
			DstX: float32(x), DstY: float32(y), SrcX: float32(corner.X + shift.X), SrcY: float32(corner.Y + shift.Y),
			ColorR: 1, ColorG: 1, ColorB: 1, ColorA: 1,
		}
	}
	a.indices, a.options.Filter = [6]uint16{0, 1, 2, 1, 3, 2}, ebiten.FilterNearest
	if h.options.Shading == Toon {
		a.options.Filter = ebiten.FilterLinear
	}
	dst.DrawTriangles(a.vertices[:], a.indices[:], a.texture, &a.options)
}

// mostTexels bounds the hair that shares an upload, so that the texture stays of a size that any GPU takes.
const mostTexels = 1 << 20

// upload sends the texture the hair that is wanted now, and as much as fits of the rest in a part of the screen.
func (a *atlas) upload(wanted *Hair, view image.Rectangle) {
	w, texels := wanted.world, 0
	a.edition++
	wanted.picture.slot.edition = a.edition
	for _, h := range w.hair {
		if h == wanted || !h.within(view) {
			continue
		}
		w.painter.paint(h)
		for i := range h.picture.layers {
			size := h.picture.layers[i].Bounds.Size()
			texels += size.X * size.Y
		}
		if texels < mostTexels {
			h.picture.slot.edition = a.edition
		}
	}
	// The texture only grows, and by doubling, so that it is seldom made again.
	size := image.Pt(max(a.size.X, 64), max(a.size.Y, 64))
	for !a.arrange(w.hair, size) {
		if size.X > size.Y {
			size.Y *= 2
		} else {
			size.X *= 2
		}
	}
	if size != a.size {
		if a.texture != nil {
			a.texture.Deallocate()
		}
		a.texture = ebiten.NewImageWithOptions(image.Rectangle{Max: size}, &ebiten.NewImageOptions{Unmanaged: true})
		a.size, a.pixels = size, make([]color.RGBA, size.X*size.Y)
	}
	clear(a.pixels)
	for _, h := range w.hair {
		for i := 0; i < layers && h.picture.slot.edition == a.edition; i++ {
			layer, at := &h.picture.layers[i], h.picture.slot.corners[i]
			for y := range layer.Bounds.Dy() {
				copy(a.pixels[(at.Y+y)*size.X+at.X:], layer.Row(layer.Bounds.Min.Y+y))
			}
		}
	}
	a.texture.WritePixels(unsafe.Slice(&a.pixels[0].R, 4*len(a.pixels)))
}

// arrange gives the layers of this edition their places, in rows, and reports whether they fit a size.
func (a *atlas) arrange(hair []*Hair, size image.Point) bool {
	next, bottom := image.Pt(border, border), 0
	for layer := range layers {
		for _, h := range hair {
			if h.picture.slot.edition != a.edition {
				continue
			}
			own := h.picture.layers[layer].Bounds.Size().Add(image.Pt(border, border))
			if next.X+own.X > size.X {
				next = image.Pt(border, max(bottom, border))
			}
			h.picture.slot.corners[layer], next.X, bottom = next, next.X+own.X, max(bottom, next.Y+own.Y)
			if next.X > size.X || bottom > size.Y {
				return false
			}
		}
	}
	return true
}
