package soft

import (
	"encoding/binary"
	"image"

	"github.com/tousle/tousle/systems/render/internal/frame"
)

const (
	bandHeight = 16
	evenBytes  = 0x00ff00ff
)

// canvas is the picture in pixels, before it is laid over the destination.
type canvas struct {
	width, height int
	pixels        []uint32
}

func (c *canvas) resize(width, height int) {
	c.width, c.height, c.pixels = width, height, frame.Resize(c.pixels, width*height)
}

// dim returns a colour times share/256.
func dim(color, share uint32) uint32 {
	return (color&evenBytes*share)>>8&evenBytes | (color>>8&evenBytes*share)&^evenBytes
}

// over lays one colour over another.
func over(top, bottom uint32) uint32 { return top + dim(bottom, 256-top>>24) }

// widen gives each channel 16 bits, in an order that narrow undoes.
func widen(color uint32) uint64 { return uint64(color&evenBytes) | uint64(color&^evenBytes)<<24 }

func narrow(wide uint64) uint32 { return uint32(wide)&evenBytes | uint32(wide>>24)&^evenBytes }

// store averages a tile's samples into pixels.
func (c *canvas) store(t *tile, samples int) {
	width, count := (t.window.X1-t.window.X0)/samples, uint64(samples*samples)
	inverse := (1<<16 + count - 1) / count
	for y := range (t.window.Y1 - t.window.Y0) / samples {
		row := c.pixels[(t.window.Y0/samples+y)*c.width+t.window.X0/samples:][:width]
		if samples == 1 {
			copy(row, t.color[y*side:])
			continue
		}
		if samples == 2 {
			upper, lower := t.color[2*y*side:][:side], t.color[(2*y+1)*side:][:side]
			for x := range row {
				const half = 2 * 0x0001_0001_0001_0001
				row[x] = narrow((widen(upper[2*x]) + widen(upper[2*x+1]) + widen(lower[2*x]) + widen(lower[2*x+1]) + half) >> 2)
			}
			continue
		}
		for x := range row {
			const halves = 0x0000ffff_0000ffff
			sum := count / 2 * 0x0001_0001_0001_0001
			for i := range samples {
				for _, color := range t.color[(y*samples+i)*side+x*samples:][:samples] {
					sum += widen(color)
				}
			}
			row[x] = narrow((sum&halves*inverse)>>16&halves | (sum>>16&halves*inverse)&^halves)
		}
	}
}

// show lays a band of the rows of r over dst.
func (c *canvas) show(dst *image.RGBA, r image.Rectangle, band int, smooth bool) {
	width := min(c.width, dst.Rect.Dx())
	for y := max(band*bandHeight, r.Min.Y); y < min((band+1)*bandHeight, r.Max.Y, c.height, dst.Rect.Dy()); y++ {
		out, row := dst.Pix[y*dst.Stride:][:4*width], c.pixels[y*c.width:][:width]
		below, above := c.pixels[min(y+1, c.height-1)*c.width:][:width], c.pixels[max(y-1, 0)*c.width:][:width]
		for x, end := max(r.Min.X, 0), min(r.Max.X, len(row)); x < end; x++ {
			// Most pixels are opaque and on no edge, and are copied two at a time.
			for ; x > 0 && x+2 < end; x += 2 {
				both := pair(row, x)
				if both&opaquePair != opaquePair || smooth && eitherDiffers(pair(above, x), pair(below, x))|eitherDiffers(pair(row, x-1), pair(row, x+1)) != 0 {
					break
				}
				binary.LittleEndian.PutUint64(out[4*x:], both)
			}
			color := row[x]
			if smooth && x > 0 && x+1 < len(row) && (differs(above[x], below[x]) || differs(row[x-1], row[x+1])) {
				color = c.soften(x, y)
			}
			lay(out[4*x:][:4], color)
		}
	}
}

// lay lays a colour over a pixel of an image.
func lay(pixel []byte, color uint32) {
	if color < 0xff<<24 {
		color = over(color, binary.LittleEndian.Uint32(pixel))
	}
	binary.LittleEndian.PutUint32(pixel, color)
}

// onEdge reports whether show softens a pixel.
func (c *canvas) onEdge(x, y int) bool {
	row, above, below := c.pixels[y*c.width:][:c.width], max(y-1, 0)*c.width, min(y+1, c.height-1)*c.width
	return x > 0 && x+1 < len(row) && (differs(c.pixels[above+x], c.pixels[below+x]) || differs(row[x-1], row[x+1]))
}

// tone is a colour's brightness, with its opacity counted in.
func tone(color uint32) int { return int(color>>8&255 + color>>24) }

// contrast is the difference in tone that makes an edge.
const contrast = 18

func differs(a, b uint32) bool { return uint(tone(a)-tone(b)+contrast) > 2*contrast }

const opaquePair = 0xff000000_ff000000

func pair(row []uint32, x int) uint64 {
	two := row[x : x+2 : x+2]
	return uint64(two[0]) | uint64(two[1])<<32
}

// eitherDiffers is differs for two pairs of pixels. It is zero if neither does.
func eitherDiffers(a, b uint64) uint64 {
	const each, carry = 1<<32 | 1, 1 << 10 // a carry is more than any two tones differ by
	a, b = a>>8&(255*each)+a>>24&(255*each), b>>8&(255*each)+b>>24&(255*each)
	return ((a + (carry-contrast-1)*each - b) | (b + (carry-contrast-1)*each - a)) & (carry * each)
}

// soften stands in for more samples: it blurs a pixel along the edge that runs through it.
func (c *canvas) soften(x, y int) uint32 {
	var near [3][3]uint32
	for i, row := range [3]int{max(y-1, 0), y, min(y+1, c.height-1)} {
		near[i] = [3]uint32(c.pixels[row*c.width+x-1:])
	}
	at := func(dx, dy int) int { return tone(near[1+dy][1+dx]) }
	rising, falling := at(1, 1)-at(-1, -1), at(1, -1)-at(-1, 1)
	gx, gy := rising+falling+2*(at(1, 0)-at(-1, 0)), rising-falling+2*(at(0, 1)-at(0, -1))
	steepest := max(gx, -gx, gy, -gy)
	if steepest == 0 {
		return c.pixels[y*c.width+x]
	}
	// One pixel each way along the edge, which is a blend of two neighbours.
	stepX, stepY, sideX, sideY, lean := 1, 0, 0, 1, -gx*64/steepest*sign(gy)
	if max(gx, -gx) == steepest {
		stepX, stepY, sideX, sideY, lean = 0, 1, 1, 0, -gy*64/steepest*sign(gx)
	}
	sideX, sideY, share := sideX*sign(lean), sideY*sign(lean), uint64(max(lean, -lean))
	color := func(dx, dy int) uint64 { return widen(near[1+dy][1+dx]) }
	sum := 80*color(0, 0) + 12*(color(sideX, sideY)+color(-sideX, -sideY)) +
		(76-share)*(color(stepX, stepY)+color(-stepX, -stepY)) + share*(color(stepX+sideX, stepY+sideY)+color(-stepX-sideX, -stepY-sideY))
	return narrow(sum >> 8)
}

func sign(x int) int { return min(max(x, -1), 0) | 1 }
