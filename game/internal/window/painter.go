package window

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/game/internal/ui"
	"github.com/tousle/tousle/internal/atomicfile"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/gpu"
	"github.com/tousle/tousle/systems/render/soft"
)

// painter puts the picture and the HUD on the screen.
type painter struct {
	gpu     gpu.Drawer
	soft    soft.Drawer
	pixels  *image.RGBA
	picture *ebiten.Image

	atlas    *ebiten.Image
	revision int
	vertices []ebiten.Vertex
	indices  []uint32
}

// sized returns an image of a size: old, if it has that.
func sized(old *ebiten.Image, bounds image.Rectangle) *ebiten.Image {
	if old != nil && old.Bounds() == bounds {
		return old
	}
	if old != nil {
		old.Deallocate()
	}
	return ebiten.NewImageWithOptions(bounds, &ebiten.NewImageOptions{Unmanaged: true})
}

func (p *painter) prepare(frame *render.Frame, onCPU bool, focus image.Rectangle, options *gpu.Options, canvas *ui.Canvas) {
	width, height := frame.Size()
	bounds := image.Rect(0, 0, width, height)
	if p.picture = sized(p.picture, bounds); onCPU {
		if p.pixels == nil || p.pixels.Rect != bounds {
			p.pixels = image.NewRGBA(bounds)
		}
		p.soft.Draw(p.pixels, frame, &soft.Options{Focus: focus})
		p.picture.WritePixels(p.pixels.Pix)
	} else {
		p.gpu.Draw(p.picture, frame, options)
	}

	if atlas := canvas.Atlas; atlas.Revision != p.revision {
		p.atlas, p.revision = sized(p.atlas, atlas.Image.Rect), atlas.Revision
		p.atlas.WritePixels(atlas.Image.Pix)
	}
	p.vertices, p.indices = p.vertices[:0], p.indices[:0]
	for i := range canvas.Quads {
		n := uint32(len(p.vertices))
		p.indices = append(p.indices, n, n+1, n+2, n+1, n+3, n+2)
		for _, v := range &canvas.Quads[i] {
			p.vertices = append(p.vertices, ebiten.Vertex{
				DstX: v.X, DstY: v.Y, SrcX: v.U, SrcY: v.V, ColorR: v.Color[0], ColorG: v.Color[1], ColorB: v.Color[2], ColorA: v.Color[3],
			})
		}
	}
}

// touch draws one pixel.
func (p *painter) touch(dst *ebiten.Image) { dst.Set(0, 0, color.Black) }

// paint draws what was prepared over the whole of dst.
func (p *painter) paint(dst ebiten.FinalScreen) {
	if p.picture == nil {
		return
	}
	to, from := dst.Bounds().Size(), p.picture.Bounds().Size()
	stretch := ebiten.DrawImageOptions{Blend: ebiten.BlendCopy, DisableMipmaps: true}
	if to != from {
		// Filtering at the very edge would take in the transparency beyond it.
		stretch.Filter = ebiten.FilterLinear
		stretch.GeoM.Translate(-0.5, -0.5)
		stretch.GeoM.Scale(float64(to.X)/float64(max(from.X-1, 1)), float64(to.Y)/float64(max(from.Y-1, 1)))
	}
	dst.DrawImage(p.picture, &stretch)
	dst.DrawTriangles32(p.vertices, p.indices, p.atlas, &ebiten.DrawTrianglesOptions{Filter: ebiten.FilterLinear, DisableMipmaps: true})
}

func (p *painter) screenshot(path string, width, height int) error {
	shot := image.NewRGBA(image.Rect(0, 0, width, height))
	screen := sized(nil, shot.Rect)
	p.paint(screen)
	screen.ReadPixels(shot.Pix)
	for i := 3; i < len(shot.Pix); i += 4 {
		shot.Pix[i] = 255
	}
	return atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, shot) })
}

// slowDriver reports whether the graphics driver fills pixels as slowly as a CPU does. Ebitengine does not name
// the driver, so it is timed. The weakest GPUs blend about a billion pixels a second.
func slowDriver() bool {
	const side, layers, slow = 512, 16, 8 * time.Millisecond
	bounds := image.Rect(0, 0, side, side)
	dst, src, pixels := sized(nil, bounds), sized(nil, bounds), make([]byte, 4*side*side)
	defer dst.Deallocate()
	defer src.Deallocate()
	src.Fill(color.RGBA{1, 2, 3, 4})
	fill := func(times int) time.Duration {
		start := time.Now()
		for range times {
			dst.DrawImage(src, &ebiten.DrawImageOptions{Filter: ebiten.FilterLinear})
		}
		dst.ReadPixels(pixels)
		return time.Since(start)
	}
	fill(1) // compiles the shader
	wait := min(fill(1), fill(1))
	return fill(1+layers)-wait > slow && fill(1+layers)-wait > slow
}
