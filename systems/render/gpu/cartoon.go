package gpu

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/internal/compute/cel"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// cartoonDrawer is what a [Drawer] keeps for the toon and the pixel shadings. It is made when one is first drawn.
type cartoonDrawer struct {
	coarse, fine, paint, palette, copy *ebiten.Shader

	uniforms map[string]any // those of the Drawer, and these
	ramp     [cel.Inks * 4]float32
	lock     [4]float32
	span     [4]float32
	colors   [cel.MostColors * 3]float32
	count    [1]float32

	strips   []lockStrips
	pixelArt frame.PixelArt
	pixels   []color.RGBA
}

// toonConstants are the numbers that the toon shaders share with package cel.
var toonConstants = fmt.Sprintf(
	"const celBulge = %v; const celGleamTaper = %v; const celGleamShift = %v; const celMostColors = %v; "+
		"const celShadeTone = %v; const celBaseTone = %v; const celLitTone = %v; const celHighlightTone = %v; ",
	cel.Bulge, cel.GleamTaper, cel.GleamShift, cel.MostColors, cel.ShadeTone, cel.BaseTone, cel.LitTone, cel.HighlightTone)

func (d *Drawer) cartoonDrawer() *cartoonDrawer {
	if d.cartoon != nil {
		return d.cartoon
	}
	c := &cartoonDrawer{
		coarse: must(toonConstants, "lock", "lockcoarse"), fine: must(toonConstants, "lock", "lockfine"),
		paint: must(toonConstants, "lock", "lockpaint"), palette: must(toonConstants, "palette"), copy: must("", "copy"),
	}
	c.uniforms = map[string]any{
		prefix + "Ramp": c.ramp[:], prefix + "Lock": c.lock[:], prefix + "LockSpan": c.span[:],
		prefix + "Palette": c.colors[:], prefix + "PaletteSize": c.count[:],
	}
	for _, name := range [...]string{"Lens", "Depth", "Samples"} {
		c.uniforms[prefix+name] = d.uniforms.byName[prefix+name]
	}
	d.cartoon = c
	return c
}

// drawCartoon lays hair in the toon or the pixel shading over the scene.
func (d *Drawer) drawCartoon(p *frame.Picture, part frame.Part) {
	bounds := p.Cartoon.Bounds(part).Intersect(d.scene.Bounds())
	switch {
	case bounds.Empty():
	case p.Cartoon.Whole:
		d.drawPixelArt(p, part, bounds)
	default:
		d.drawToon(p, part, bounds)
	}
}

// drawPixelArt uploads what the CPU has painted: there are few pixels, and each depends on those around it.
func (d *Drawer) drawPixelArt(p *frame.Picture, part frame.Part, bounds image.Rectangle) {
	c := d.cartoonDrawer()
	c.pixelArt.Paint(p, part)
	c.pixels = frame.Resize(c.pixels, p.Width*p.Height)
	clear(c.pixels)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x, s := range c.pixelArt.Row(y)[bounds.Min.X-c.pixelArt.Rect.Min.X:][:bounds.Dx()] {
			c.pixels[y*p.Width+bounds.Min.X+x] = s.Color
		}
	}
	d.sum.WritePixels(recast[byte](c.pixels))
	d.use(ebiten.BlendSourceOver, d.sum, nil, nil)
	d.fill(d.scene, bounds, c.copy)
}

// keepToPalette makes each pixel of the scene the nearest colour of the picture's palette, if it has one, or clear.
func (d *Drawer) keepToPalette(palette []color.RGBA, pixels image.Rectangle) {
	if len(palette) == 0 {
		return
	}
	c := d.cartoonDrawer()
	for i, entry := range palette {
		c.colors[3*i], c.colors[3*i+1], c.colors[3*i+2] = float32(entry.R), float32(entry.G), float32(entry.B)
	}
	c.count[0] = float32(len(palette))
	d.use(ebiten.BlendCopy, d.scene, nil, nil)
	d.options.Uniforms = c.uniforms
	d.fill(d.sum, pixels, c.palette)
	d.scene, d.sum = d.sum, d.scene
}

// drawToon finds the nearest lock in two passes, as is done for meshes, and paints it in a third.
func (d *Drawer) drawToon(p *frame.Picture, part frame.Part, bounds image.Rectangle) {
	c := d.cartoonDrawer()
	c.strips = frame.Resize(c.strips, len(p.Cartoon.Hair))
	near, far := float32(math.MaxFloat32), float32(-math.MaxFloat32)
	for i := range p.Cartoon.Hair {
		if h := &p.Cartoon.Hair[i]; part.Has(h.Owner) {
			lo, hi := c.strips[i].build(&h.Hair)
			near, far = min(near, lo), max(far, hi)
		}
	}
	pass := func(dst, last *ebiten.Image, shader *ebiten.Shader, blend ebiten.Blend) {
		d.use(blend, d.ranks, last, nil)
		d.options.Uniforms = c.uniforms
		for i := range p.Cartoon.Hair {
			if h := &p.Cartoon.Hair[i]; part.Has(h.Owner) {
				c.setHair(&h.Hair, near, far, part.Layer.Side())
				dst.DrawTrianglesShader32(c.strips[i].vertices, c.strips[i].indices, shader, &d.options)
			}
		}
	}
	d.clear(d.front, bounds)
	d.clear(d.sum, bounds)
	pass(d.front, nil, c.coarse, keepHighest(ebiten.BlendOperationMax))
	pass(d.sum, d.front, c.fine, keepHighest(ebiten.BlendOperationMax))
	// Where two legs of a lock overlap, fading hair must not be laid on twice.
	d.clear(d.front, bounds)
	pass(d.front, d.sum, c.paint, ebiten.BlendCopy)
	d.use(ebiten.BlendSourceOver, d.front, nil, nil)
	d.fill(d.scene, bounds, c.copy)
}

func (c *cartoonDrawer) setHair(h *cel.Hair, near, far float32, side cel.Side) {
	const unlimited = 1e30
	for ink, own := range h.Ramp {
		for k, value := range [4]uint8{own.R, own.G, own.B, own.A} {
			c.ramp[4*ink+k] = float32(value) / 255
		}
	}
	c.lock, c.span = [4]float32{h.Depth, h.Unit, h.Outline, h.Gap}, [4]float32{near, far, -unlimited, unlimited}
	if !side.Has(true) {
		c.span[2] = h.Split
	}
	if !side.Has(false) {
		c.span[3] = h.Split
	}
}

// lockStrips are the triangles of one head's locks. A vertex's source position is its offset from the centre line,
// along and across that. Its colour and its custom values are the rest of a [cel.Point].
type lockStrips struct {
	vertices []ebiten.Vertex
	indices  []uint32
}

// build makes the triangles, and returns the least and the greatest depth that they can have.
func (s *lockStrips) build(h *cel.Hair) (near, far float32) {
	s.vertices, s.indices = s.vertices[:0], s.indices[:0]
	near, far = math.MaxFloat32, -math.MaxFloat32
	for i := range h.Locks {
		points := h.Points[h.Locks[i].First:h.Locks[i].End]
		leg := cel.NewLeg(&points[0], &points[1])
		s.pair(&points[0], h.Outline, leg, -1, false)
		s.pair(&points[0], h.Outline, leg, 0, true)
		for j := 1; j < len(points); j++ {
			next := leg
			if j+1 < len(points) {
				next = cel.NewLeg(&points[j], &points[j+1])
			}
			s.joint(&points[j], h.Outline, leg, next)
			leg = next
		}
		s.pair(&points[len(points)-1], h.Outline, leg, 1, true)
		for _, p := range points {
			near, far = min(near, p.Z-cel.Bulge*p.Radius), max(far, p.Z+h.Gap)
		}
	}
	return h.Depth + (near-1)*h.Unit, h.Depth + (far+1)*h.Unit
}

// joint carries a strip on from one leg to the next: round a gentle bend in one piece, and else with a round end each.
func (s *lockStrips) joint(p *cel.Point, outline float32, before, after cel.Leg) {
	const gentle = 0.1 // the sine of the bend
	overhang := cel.Overhang(before, after)
	if overhang < gentle && overhang*p.Radius < min(before.Length, after.Length) {
		s.pair(p, outline, cel.Leg{X: (before.X + after.X) / 2, Y: (before.Y + after.Y) / 2}, 0, true)
		return
	}
	s.pair(p, outline, before, 0, true)
	s.pair(p, outline, before, overhang, true)
	s.pair(p, outline, after, -overhang, false)
	s.pair(p, outline, after, 0, true)
}

// pair adds a vertex on each side of a point, some of its radii further along a leg, and may join them to the last two.
func (s *lockStrips) pair(p *cel.Point, outline float32, leg cel.Leg, further float32, joined bool) {
	reach := p.Radius + outline + 0.5
	if v := uint32(len(s.vertices)); joined {
		s.indices = append(s.indices, v-2, v-1, v, v-1, v+1, v)
	}
	along := further * reach
	for _, across := range [2]float32{-reach, reach} {
		s.vertices = append(s.vertices, ebiten.Vertex{
			DstX: p.X + along*leg.X - across*leg.Y, DstY: p.Y + along*leg.Y + across*leg.X, SrcX: along, SrcY: across,
			ColorR: p.Tone, ColorG: p.Side, ColorB: p.Gleam, ColorA: p.Gloss, Custom0: p.Z, Custom1: p.Radius,
		})
	}
}
