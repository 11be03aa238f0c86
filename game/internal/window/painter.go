package window

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/internal/formats/atomicfile"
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
	hud     overlay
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

func (p *painter) prepare(frame *render.Frame, onCPU bool, focus image.Rectangle, options *gpu.Options) {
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
	p.hud.paint(dst)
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
	for range 2 { // once may be the operating system's doing
		if fill(1+layers)-wait <= slow {
			return false
		}
	}
	return true
}
