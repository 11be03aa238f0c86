package sprite

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/internal/compute/cel"
)

// DrawBehind draws the part of the hair that its sprite covers. Call it before drawing the sprite.
//
// The destination is an [ebiten.Image], or with no display an [image.RGBA] or any other image. Hair that is off it
// costs nothing to draw, and while it also stands still, nothing to simulate.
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
	if plain, ok := dst.(*image.RGBA); ok && plain == nil || onGPU && screen == nil {
		return
	}
	w := h.world
	if !h.within(dst.Bounds()) {
		h.missed = w.time
		return
	}
	h.seen = w.time
	w.painter.paint(h)
	if h.picture.layers[layer].Bounds.Empty() {
		return
	}
	if onGPU {
		w.atlas.draw(screen, h, layer)
	} else {
		blit(dst, &h.picture.layers[layer], h.toScreen())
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

// nudge gives a pixel whose centre is between two texels the later, however the matrix has rounded.
const nudge = 1e-6

// blit lays src over dst. Each pixel takes the texel under its centre.
func blit(dst draw.Image, src *cel.Layer, toScreen ebiten.GeoM) {
	plain, _ := dst.(*image.RGBA)
	if m := &toScreen; plain != nil && m.Element(0, 0) == 1 && m.Element(1, 1) == 1 && m.Element(0, 1) == 0 && m.Element(1, 0) == 0 {
		blitShifted(plain, src, image.Pt(int(math.Ceil(m.Element(0, 2)-0.5-nudge)), int(math.Ceil(m.Element(1, 2)-0.5-nudge))))
		return
	}
	var covered image.Rectangle
	for _, corner := range corners(src.Bounds) {
		x, y := toScreen.Apply(float64(corner.X), float64(corner.Y))
		at := image.Pt(int(math.Floor(x)), int(math.Floor(y)))
		covered = covered.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
	}
	covered = covered.Intersect(dst.Bounds())
	toTexels := toScreen
	toTexels.Invert()
	toTexels.Translate(nudge-float64(src.Bounds.Min.X), nudge-float64(src.Bounds.Min.Y))
	width, height, du, dv := float64(src.Bounds.Dx()), float64(src.Bounds.Dy()), toTexels.Element(0, 0), toTexels.Element(1, 0)
	for y := covered.Min.Y; y < covered.Max.Y; y++ {
		u, v := toTexels.Apply(float64(covered.Min.X)+0.5, float64(y)+0.5)
		for x := covered.Min.X; x < covered.Max.X; x, u, v = x+1, u+du, v+dv {
			if u < 0 || v < 0 || u >= width || v >= height {
				continue
			}
			switch texel := src.Row(src.Bounds.Min.Y + int(v))[int(u)]; {
			case texel.A == 0:
			case plain == nil:
				dst.Set(x, y, over(texel, color.RGBAModel.Convert(dst.At(x, y)).(color.RGBA)))
			default:
				plain.SetRGBA(x, y, over(texel, plain.RGBAAt(x, y)))
			}
		}
	}
}

// blitShifted is blit for a picture that is neither zoomed nor turned.
func blitShifted(dst *image.RGBA, src *cel.Layer, shift image.Point) {
	r := src.Bounds.Add(shift).Intersect(dst.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		out := dst.Pix[dst.PixOffset(r.Min.X, y):]
		for x, c := range src.Row(y - shift.Y)[r.Min.X-shift.X-src.Bounds.Min.X:][:r.Dx()] {
			if pixel := (*[4]uint8)(out[4*x:]); c.A != 0 {
				if c.A != 255 {
					c = over(c, color.RGBA{pixel[0], pixel[1], pixel[2], pixel[3]})
				}
				*pixel = [4]uint8{c.R, c.G, c.B, c.A}
			}
		}
	}
}

func over(top, under color.RGBA) color.RGBA {
	left := func(x uint8) uint8 { return uint8(int(x) * int(255-top.A) / 255) }
	return color.RGBA{top.R + left(under.R), top.G + left(under.G), top.B + left(under.B), top.A + left(under.A)}
}

func corners(r image.Rectangle) [4]image.Point {
	return [4]image.Point{r.Min, {r.Max.X, r.Min.Y}, {r.Min.X, r.Max.Y}, r.Max}
}
