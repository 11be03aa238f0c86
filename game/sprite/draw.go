package sprite

import (
	"image"
	"image/draw"
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
)

// DrawBehind draws the part of the hair that its sprite covers. Call it before drawing the sprite.
//
// The destination is an [ebiten.Image], or with no display an [image.RGBA] or any other image. Hair that is off it
// costs nothing to draw.
func (h *Hair) DrawBehind(dst draw.Image) { h.draw(dst, behind) }

// DrawFront draws the part of the hair that covers its sprite. Call it after drawing the sprite.
func (h *Hair) DrawFront(dst draw.Image) { h.draw(dst, front) }

// Draw draws all of the hair, as for a rope, which has no sprite.
func (h *Hair) Draw(dst draw.Image) {
	h.draw(dst, behind)
	h.draw(dst, front)
}

func (h *Hair) draw(dst draw.Image, layer int) {
	if h.check() != nil || dst == nil {
		return
	}
	screen, onGPU := dst.(*ebiten.Image)
	if plain, ok := dst.(*image.RGBA); ok && plain == nil || onGPU && screen == nil || !h.within(dst.Bounds()) {
		return
	}
	w := h.world
	w.painter.paint(h)
	if onGPU {
		w.atlas.draw(screen, h, layer)
	} else {
		blit(dst, &h.picture.images[layer], h.toScreen())
	}
}

// within reports whether the hair has been placed where it may be seen in a part of the screen.
func (h *Hair) within(r image.Rectangle) bool {
	camera := &h.world.camera
	x, y := camera.Apply(h.anchor())
	const room = 1.5 // for the outline, and a squashed sprite
	reach := room * (h.radius()*float64(h.design.reach) + 1)
	across, down := reach*math.Hypot(camera.Element(0, 0), camera.Element(0, 1)), reach*math.Hypot(camera.Element(1, 0), camera.Element(1, 1))
	return h.placed && x+across > float64(r.Min.X) && x-across < float64(r.Max.X) && y+down > float64(r.Min.Y) && y-down < float64(r.Max.Y)
}

// toScreen returns the matrix from the texels of the hair's picture to the screen.
func (h *Hair) toScreen() (m ebiten.GeoM) {
	l := &h.picture.look
	m.Translate(-float64(l.centre[0]), -float64(l.centre[1]))
	m.Scale(l.texel, l.texel)
	m.Translate(h.anchor())
	m.Concat(h.world.camera)
	return m
}

// blit lays src over dst. Each pixel takes the texel under its centre.
func blit(dst draw.Image, src *image.RGBA, toScreen ebiten.GeoM) {
	if !toScreen.IsInvertible() {
		return
	}
	var covered image.Rectangle
	for _, corner := range corners(src.Rect) {
		x, y := toScreen.Apply(float64(corner.X), float64(corner.Y))
		covered = covered.Union(image.Rect(int(x)-1, int(y)-1, int(x)+1, int(y)+1))
	}
	covered = covered.Intersect(dst.Bounds())
	toTexels := toScreen
	toTexels.Invert()
	// A centre that is on the edge between two texels takes the later, however the matrix has rounded.
	const nudge = 1e-6
	toTexels.Translate(nudge-float64(src.Rect.Min.X), nudge-float64(src.Rect.Min.Y))
	width, height, du, dv := float64(src.Rect.Dx()), float64(src.Rect.Dy()), toTexels.Element(0, 0), toTexels.Element(1, 0)
	plain, _ := dst.(*image.RGBA)
	for y := covered.Min.Y; y < covered.Max.Y; y++ {
		u, v := toTexels.Apply(float64(covered.Min.X)+0.5, float64(y)+0.5)
		for x := covered.Min.X; x < covered.Max.X; x, u, v = x+1, u+du, v+dv {
			if u < 0 || v < 0 || u >= width || v >= height {
				continue
			}
			switch texel := (*[4]uint8)(src.Pix[int(v)*src.Stride+4*int(u):]); {
			case texel[3] == 0:
			case texel[3] == 255 && plain != nil:
				*(*[4]uint8)(plain.Pix[plain.PixOffset(x, y):]) = *texel
			default:
				draw.Draw(dst, image.Rect(x, y, x+1, y+1), src, src.Rect.Min.Add(image.Pt(int(u), int(v))), draw.Over)
			}
		}
	}
}

func corners(r image.Rectangle) [4]image.Point {
	return [4]image.Point{r.Min, {r.Max.X, r.Min.Y}, {r.Min.X, r.Max.Y}, r.Max}
}

// atlas holds the pictures of all the hair on the screen in one texture, so that a frame makes one upload.
type atlas struct {
	texture  *ebiten.Image
	pixels   image.RGBA
	edition  uint64 // counts the uploads
	vertices [4]ebiten.Vertex
	indices  [6]uint16
	options  ebiten.DrawTrianglesOptions
}

// slot is where a picture's layers are in the atlas, one above the other.
type slot struct {
	edition uint64 // 0 is none
	corner  image.Point
}

func (a *atlas) draw(dst *ebiten.Image, h *Hair, layer int) {
	pic := &h.picture
	if pic.slot.edition == 0 || pic.slot.edition != a.edition {
		a.pack(h.world, dst.Bounds())
	}
	toScreen, bounds := h.toScreen(), pic.images[layer].Rect
	shift := pic.slot.corner.Add(image.Pt(0, layer*bounds.Dy())).Sub(bounds.Min)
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

// pack paints all the hair in a part of the screen, and uploads it in rows.
func (a *atlas) pack(w *World, view image.Rectangle) {
	a.edition++
	area, widest := 0, 0
	for _, h := range w.hair {
		if h.within(view) {
			w.painter.paint(h)
			size := h.picture.images[0].Rect.Size()
			h.picture.slot.edition, area, widest = a.edition, area+layers*size.X*size.Y, max(widest, size.X)
		}
	}
	// The texture only grows, and by doubling, so that it is seldom made again.
	size := image.Pt(max(a.pixels.Rect.Dx(), 64), max(a.pixels.Rect.Dy(), 64))
	for size.X < widest || size.X*size.X < area {
		size.X *= 2
	}
	var next image.Point
	bottom := 0
	for _, h := range w.hair {
		if pic := &h.picture; pic.slot.edition == a.edition {
			own := pic.images[0].Rect.Size()
			if next.X+own.X > size.X {
				next = image.Pt(0, bottom)
			}
			pic.slot.corner, next.X, bottom = next, next.X+own.X, max(bottom, next.Y+layers*own.Y)
		}
	}
	for size.Y < bottom {
		size.Y *= 2
	}
	if bounds := (image.Rectangle{Max: size}); bounds != a.pixels.Rect {
		if a.texture != nil {
			a.texture.Deallocate()
		}
		a.texture = ebiten.NewImageWithOptions(bounds, &ebiten.NewImageOptions{Unmanaged: true})
		a.pixels = image.RGBA{Pix: slices.Grow(a.pixels.Pix[:0], 4*size.X*size.Y)[:4*size.X*size.Y], Stride: 4 * size.X, Rect: bounds}
	}
	for _, h := range w.hair {
		if pic := &h.picture; pic.slot.edition == a.edition {
			for layer := range pic.images {
				src := &pic.images[layer]
				at := pic.slot.corner.Add(image.Pt(0, layer*src.Rect.Dy()))
				draw.Draw(&a.pixels, image.Rectangle{at, at.Add(src.Rect.Size())}, src, src.Rect.Min, draw.Src)
			}
		}
	}
	a.texture.WritePixels(a.pixels.Pix)
}
