// Package ui draws the HUD as textured quads and answers the pointer. It needs no window.
//
// Positions are in HUD units from the top left. A [Canvas] turns them into pixels; a [UI] adds the widgets.
package ui

import (
	"slices"
	"strings"

	"github.com/tousle/tousle/internal/compute/f32"
)

// Color is sRGB red, green and blue, and opacity, each from 0 to 1.
type Color [4]float32

// Fade returns c with its opacity multiplied by share.
func (c Color) Fade(share float32) Color { return Color{c[0], c[1], c[2], c[3] * share} }

// Rect is a rectangle by its top left corner and size.
type Rect struct{ X, Y, W, H float32 }

// Inset returns r with x taken from its left and right, and y from its top and bottom.
func (r Rect) Inset(x, y float32) Rect { return Rect{r.X + x, r.Y + y, r.W - 2*x, r.H - 2*y} }

// Has reports whether p is in r.
func (r Rect) Has(p [2]float32) bool {
	return p[0] >= r.X && p[0] < r.X+r.W && p[1] >= r.Y && p[1] < r.Y+r.H
}

// Centre returns the middle of r.
func (r Rect) Centre() (x, y float32) { return r.X + r.W/2, r.Y + r.H/2 }

// Row takes a strip of a height off the top of r.
func (r *Rect) Row(height float32) Rect {
	row := Rect{r.X, r.Y, r.W, height}
	r.Y, r.H = r.Y+height, r.H-height
	return row
}

// Cell returns the i-th of n equal columns of r, which are gap apart.
func (r Rect) Cell(i, n int, gap float32) Rect {
	width := (r.W + gap) / float32(n)
	return Rect{r.X + float32(i)*width, r.Y, width - gap, r.H}
}

// Vertex is a corner of a quad, in pixels of the screen and of the atlas.
type Vertex struct {
	X, Y, U, V float32
	Color      Color
}

// Align places text about its x.
type Align float32

// The alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

// Canvas collects the quads of a frame.
type Canvas struct {
	Atlas *Atlas
	Quads [][4]Vertex // each is top left, top right, bottom left, bottom right
	Scale float32     // pixels per HUD unit
}

func (c *Canvas) quad(x0, y0, x1, y1, u0, v0, u1, v1 float32, color Color) {
	if x1 > x0 && y1 > y0 {
		c.Quads = append(c.Quads, [4]Vertex{{x0, y0, u0, v0, color}, {x1, y0, u1, v0, color}, {x0, y1, u0, v1, color}, {x1, y1, u1, v1, color}})
	}
}

// Box fills a rectangle with round corners.
func (c *Canvas) Box(r Rect, radius float32, color Color) {
	x0, y0 := f32.Round(r.X*c.Scale), f32.Round(r.Y*c.Scale)
	x1, y1 := x0+f32.Round(r.W*c.Scale), y0+f32.Round(r.H*c.Scale)
	pixels := max(int(min(radius*c.Scale, (x1-x0)/2, (y1-y0)/2)), 0)
	disc, k := c.Atlas.disc(pixels), float32(pixels)
	xs, ys := [4]float32{x0, x0 + k, x1 - k, x1}, [4]float32{y0, y0 + k, y1 - k, y1}
	spans := [3][2]float32{{0, k}, {k + 1, k + 1}, {k + 2, 2*k + 2}}
	u, v := float32(disc.Min.X), float32(disc.Min.Y)
	for j, down := range spans {
		for i, across := range spans {
			c.quad(xs[i], ys[j], xs[i+1], ys[j+1], u+across[0], v+down[0], u+across[1], v+down[1], color)
		}
	}
}

// Disc fills a circle.
func (c *Canvas) Disc(x, y, radius float32, color Color) {
	c.Box(Rect{x - radius, y - radius, 2 * radius, 2 * radius}, radius, color)
}

// Line draws a smooth line with round ends.
func (c *Canvas) Line(x0, y0, x1, y1, width float32, color Color) {
	pixels := max(int(f32.Round(width*c.Scale/2)), 1)
	disc, k := c.Atlas.disc(pixels), float32(pixels)
	// The quads take in the clear border of the disc, which smooths their edges.
	half := width * c.Scale / 2 * (k + 2) / (k + 1)
	x0, y0, x1, y1 = x0*c.Scale, y0*c.Scale, x1*c.Scale, y1*c.Scale
	dx, dy := half, float32(0)
	if length := f32.Hypot(x1-x0, y1-y0); length > 0 {
		dx, dy = (x1-x0)*half/length, (y1-y0)*half/length
	}
	u, v0, v1 := float32(disc.Min.X-1), float32(disc.Min.Y-1), float32(disc.Max.Y+1)
	stops := [4][3]float32{{x0 - dx, y0 - dy, u}, {x0, y0, u + k + 2}, {x1, y1, u + k + 2}, {x1 + dx, y1 + dy, u + 2*k + 4}}
	for i, a := range stops[:3] {
		b := stops[i+1]
		c.Quads = append(c.Quads, [4]Vertex{
			{a[0] + dy, a[1] - dx, a[2], v0, color}, {b[0] + dy, b[1] - dx, b[2], v0, color},
			{a[0] - dy, a[1] + dx, a[2], v1, color}, {b[0] - dy, b[1] + dx, b[2], v1, color},
		})
	}
}

// Ring draws the outline of a circle.
func (c *Canvas) Ring(x, y, radius, width float32, color Color) {
	sides := int(f32.Clamp(radius*2, 12, 40))
	for i := range sides {
		a, b := f32.Turn*float32(i)/float32(sides), f32.Turn*float32(i+1)/float32(sides)
		c.Line(x+radius*f32.Cos(a), y+radius*f32.Sin(a), x+radius*f32.Cos(b), y+radius*f32.Sin(b), width, color)
	}
}

// Gradient fills a rectangle with colours that blend from left to right.
func (c *Canvas) Gradient(r Rect, colors []Color) {
	for i := range len(colors) - 1 {
		before := len(c.Quads)
		cell := r.Cell(i, len(colors)-1, 0)
		cell.W += 1 / c.Scale
		c.Box(cell, 0, colors[i])
		if len(c.Quads) > before {
			c.Quads[before][1].Color, c.Quads[before][3].Color = colors[i+1], colors[i+1]
		}
	}
}

// Width returns the width of a line of text.
func (c *Canvas) Width(face Face, text string) float32 {
	var pixels float32
	for _, char := range text {
		pixels += c.Atlas.glyph(face, char).advance
	}
	return pixels / c.Scale
}

// Text draws a line of text whose middle is at the height y.
func (c *Canvas) Text(x, y float32, face Face, align Align, color Color, text string) {
	pen := f32.Round((x - float32(align)*c.Width(face, text)) * c.Scale)
	base := f32.Round((y + 0.36*face.size()) * c.Scale)
	for _, char := range text {
		g := c.Atlas.glyph(face, char)
		left, top, s := f32.Round(pen)+float32(g.offset.X), base+float32(g.offset.Y), g.source
		c.quad(left, top, left+float32(s.Dx()), top+float32(s.Dy()), float32(s.Min.X), float32(s.Min.Y), float32(s.Max.X), float32(s.Max.Y), color)
		pen += g.advance
	}
}

// Wrap breaks text into lines no wider than width: at spaces, or within a word that is too long.
func (c *Canvas) Wrap(face Face, width float32, text string) []string {
	var lines []string
	for text != "" {
		end, used := len(text), float32(0)
		for i, char := range text {
			if used += c.Atlas.glyph(face, char).advance / c.Scale; used > width && i > 0 {
				end = i
				if space := strings.LastIndexByte(text[:i+1], ' '); space > 0 {
					end = space
				}
				break
			}
		}
		lines, text = append(lines, text[:end]), strings.TrimLeft(text[end:], " ")
	}
	return lines
}

// Fit returns text, cut short with an ellipsis if it is wider than width.
func (c *Canvas) Fit(face Face, width float32, text string) string {
	if c.Width(face, text) <= width {
		return text
	}
	chars := []rune(text)
	for len(chars) > 0 && c.Width(face, string(chars)+"…") > width {
		chars = chars[:len(chars)-1]
	}
	return string(chars) + "…"
}

// Under calls draw, and puts what that draws under the quads from first on.
func (c *Canvas) Under(first int, draw func()) {
	over := len(c.Quads) - first
	draw()
	both := c.Quads[first:]
	slices.Reverse(both[:over])
	slices.Reverse(both[over:])
	slices.Reverse(both)
}
