package film

import (
	"image"
	"math"
	"slices"
)

// rgb is an sRGB colour, from 0 to 255.
type rgb [3]int32

// dot weighs the channels about as the eye does.
func (a rgb) dot(b rgb) int32      { return 3*a[0]*b[0] + 5*a[1]*b[1] + 2*a[2]*b[2] }
func (a rgb) sub(b rgb) rgb        { return rgb{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func (a rgb) distance(b rgb) int32 { return a.sub(b).dot(a.sub(b)) }

// cell returns the number of a colour's cell in a grid with so many bits for each channel.
func (a rgb) cell(bits int) int32 {
	return a[0]>>(8-bits)<<(2*bits) | a[1]>>(8-bits)<<bits | a[2]>>(8-bits)
}

type palette struct {
	colors []rgb
	pairs  [][2]uint8 // for each 7-bit cell that has been met, 1 + the two entries to mix
}

// swatch is the mean of the pixels in one cell.
type swatch struct {
	color  rgb
	weight float64
}

func swatches(frames []*image.RGBA) []swatch {
	sums := make([][4]int64, 1<<18)
	for _, frame := range frames {
		for pixel := range slices.Chunk(frame.Pix, 4) {
			if c, shown := straight(pixel); shown {
				s := &sums[c.cell(6)]
				s[0], s[1], s[2], s[3] = s[0]+int64(c[0]), s[1]+int64(c[1]), s[2]+int64(c[2]), s[3]+1
			}
		}
	}
	var all []swatch
	for _, s := range sums {
		if n := s[3]; n > 0 {
			// Under a power of 1, the backdrop cannot take all of the palette from the eyes and the lips.
			all = append(all, swatch{rgb{int32((s[0] + n/2) / n), int32((s[1] + n/2) / n), int32((s[2] + n/2) / n)}, math.Pow(float64(n), 0.7)})
		}
	}
	return all
}

// box is a set of swatches that one entry stands for.
type box struct {
	swatches []swatch
	mean     rgb
	axis     int     // of the widest spread
	spread   float64 // the weighted squared error along it
}

func newBox(swatches []swatch) box {
	b := box{swatches: swatches}
	for k, emphasis := range [3]float64{3, 5, 2} {
		var weight, sum, squares float64
		for _, s := range swatches {
			v := float64(s.color[k])
			weight, sum, squares = weight+s.weight, sum+s.weight*v, squares+s.weight*v*v
		}
		b.mean[k] = int32(math.Round(sum / weight))
		if spread := emphasis * (squares - sum*sum/weight); spread > b.spread && len(swatches) > 1 {
			b.axis, b.spread = k, spread
		}
	}
	return b
}

// newPalette picks up to 255 colours: it splits the worst box in turn, then refines the means by k-means.
func newPalette(frames []*image.RGBA) *palette {
	p, all := &palette{pairs: make([][2]uint8, 1<<21)}, swatches(frames)
	if len(all) == 0 {
		p.colors = []rgb{{}}
		return p
	}
	boxes := []box{newBox(all)}
	for len(boxes) < 255 {
		worst := 0
		for i := range boxes {
			if boxes[i].spread > boxes[worst].spread {
				worst = i
			}
		}
		b := boxes[worst]
		if b.spread == 0 {
			break
		}
		slices.SortStableFunc(b.swatches, func(s, t swatch) int { return int(s.color[b.axis] - t.color[b.axis]) })
		cut := max(1, slices.IndexFunc(b.swatches, func(s swatch) bool { return s.color[b.axis] >= b.mean[b.axis] }))
		boxes[worst] = newBox(b.swatches[:cut])
		boxes = append(boxes, newBox(b.swatches[cut:]))
	}
	for _, b := range boxes {
		p.colors = append(p.colors, b.mean)
	}
	for range 3 {
		groups := make([][]swatch, len(p.colors))
		for _, s := range all {
			i := p.nearest(s.color)
			groups[i] = append(groups[i], s)
		}
		for i, group := range groups {
			if len(group) > 0 {
				p.colors[i] = newBox(group).mean
			}
		}
	}
	return p
}

func (p *palette) nearest(c rgb) (index uint8) {
	least := int32(math.MaxInt32)
	for i, entry := range p.colors {
		if d := c.distance(entry); d < least {
			index, least = uint8(i), d
		}
	}
	return index
}

// dither returns one of two entries on either side of c, in the proportion that averages to c.
func (p *palette) dither(c rgb, x, y int) uint8 {
	pair := &p.pairs[c.cell(7)]
	if pair[0] == 0 {
		first := p.nearest(c)
		miss := c.sub(p.colors[first])
		*pair = [2]uint8{1 + first, 1 + p.nearest(rgb{c[0] + 3*miss[0], c[1] + 3*miss[1], c[2] + 3*miss[2]})}
	}
	bayer := [4][4]int32{{1, 17, 5, 21}, {25, 9, 29, 13}, {7, 23, 3, 19}, {31, 15, 27, 11}}
	a := p.colors[pair[0]-1]
	if step := p.colors[pair[1]-1].sub(a); 32*c.sub(a).dot(step) > bayer[y&3][x&3]*step.dot(step) {
		return pair[1] - 1
	}
	return pair[0] - 1
}
