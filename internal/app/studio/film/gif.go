package film

import (
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
)

const (
	maxGIFPixels = 250_000_000 // in all frames, which are held in memory
	maxGIFRate   = 50          // frames a second; browsers slow a faster GIF down
	clearIndex   = 0           // the palette's transparent entry
	// unnoticed is the squared change of colour below which a pixel is left as the frame before showed it.
	unnoticed = 250
)

func checkGIF(f Format) error {
	if f.FPS > maxGIFRate {
		return fmt.Errorf("a GIF cannot play at %g frames a second, only up to %d: write numbered frames instead", f.FPS, maxGIFRate)
	}
	if int64(f.Width)*int64(f.Height)*int64(f.Frames) > maxGIFPixels {
		return fmt.Errorf("%d frames of %dx%d are over a GIF's limit of %d million pixels: write numbered frames instead",
			f.Frames, f.Width, f.Height, maxGIFPixels/1_000_000)
	}
	return nil
}

// straight returns the colour of a premultiplied pixel, and whether a GIF shows it.
func straight(pixel []uint8) (c rgb, shown bool) {
	a := int32(pixel[3])
	if a < 128 {
		return rgb{}, false
	}
	for k := range c {
		c[k] = min(int32(pixel[k])*255/a, 255)
	}
	return c, true
}

// encodeGIF gives all frames one palette and a dither that stands still, so nothing flickers, and stores only
// what changes.
func encodeGIF(w io.Writer, frames []*image.RGBA, fps float64) error {
	p := newPalette(frames)
	colors := color.Palette{clearIndex: color.RGBA{}}
	for _, c := range p.colors {
		colors = append(colors, color.RGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255})
	}
	bounds := frames[0].Bounds()
	width := bounds.Dx()
	disposal := byte(gif.DisposalNone)
	for _, frame := range frames {
		if !frame.Opaque() {
			disposal = gif.DisposalBackground // only clearing the whole frame can make a pixel transparent again
		}
	}
	out := &gif.GIF{Config: image.Config{ColorModel: colors, Width: width, Height: bounds.Dy()}}
	shown := make([]rgb, width*bounds.Dy())
	for n, frame := range frames {
		indexed := image.NewPaletted(bounds, colors)
		for i := range indexed.Pix {
			c, visible := straight(frame.Pix[4*i:])
			if !visible || n > 0 && disposal == gif.DisposalNone && c.distance(shown[i]) < unnoticed {
				continue
			}
			indexed.Pix[i], shown[i] = 1+p.dither(c, i%width, i/width), c
		}
		// Delays are whole hundredths of a second: round the times, so that the error does not add up.
		delay := math.Round(100*float64(n+1)/fps) - math.Round(100*float64(n)/fps)
		out.Image, out.Delay, out.Disposal = append(out.Image, indexed), append(out.Delay, int(delay)), append(out.Disposal, disposal)
	}
	return gif.EncodeAll(w, out)
}
