package cel

import (
	"image"
	"image/color"
	"slices"
)

// Pixels returns the pixels of n × n samples that hold a rectangle of samples.
func Pixels(r image.Rectangle, n int) image.Rectangle {
	down := func(x int) int { return (x - (x%n+n)%n) / n }
	return image.Rect(down(r.Min.X), down(r.Min.Y), down(r.Max.X+n-1), down(r.Max.Y+n-1))
}

// Split averages blocks of n × n samples into the pixels of two layers, which make the whole picture when the front
// one is laid over the other. The canvas must be made of such blocks. Each layer gets just the bounds that it needs.
func (c *Canvas) Split(behind, front *Layer, n int) {
	pixels, width := Pixels(c.Rect, n), c.Rect.Dx()
	behind.reset(pixels)
	front.reset(pixels)
	for y := range pixels.Dy() {
		used := span{width, 0}
		for _, s := range c.spans[y*n:][:n] {
			used.add(s)
		}
		in, far, near := c.Samples[y*n*width:], behind.pixels[y*pixels.Dx():][:pixels.Dx()], front.pixels[y*pixels.Dx():][:pixels.Dx()]
		from, to := used.from/n, (used.to+n-1)/n
		for x := from; x < to; x++ {
			switch s := &in[x]; {
			case n > 1:
				far[x], near[x] = average(in[x*n:], n, width)
			case s.Front:
				near[x] = s.Color
			default:
				far[x] = s.Color
			}
		}
		behind.include(far, from, to, y)
		front.include(near, from, to, y)
	}
}

// Layer is a picture of the hair on one side of a sprite. Its colours are multiplied by their opacity.
type Layer struct {
	Bounds image.Rectangle // of the pixels that are not clear
	all    image.Rectangle
	pixels []color.RGBA
}

func (l *Layer) reset(r image.Rectangle) {
	*l = Layer{all: r, pixels: slices.Grow(l.pixels[:0], r.Dx()*r.Dy())[:r.Dx()*r.Dy()]}
	clear(l.pixels)
}

// include widens the bounds to hold what a part of the y-th row has.
func (l *Layer) include(row []color.RGBA, from, to, y int) {
	for from < to && row[from].A == 0 {
		from++
	}
	for from < to && row[to-1].A == 0 {
		to--
	}
	if from < to {
		l.Bounds = l.Bounds.Union(image.Rectangle{image.Pt(from, y), image.Pt(to, y+1)}.Add(l.all.Min))
	}
}

// Row returns the pixels of row y that are within the bounds.
func (l *Layer) Row(y int) []color.RGBA {
	return l.pixels[(y-l.all.Min.Y)*l.all.Dx()+l.Bounds.Min.X-l.all.Min.X:][:l.Bounds.Dx()]
}

func average(block []Sample, n, stride int) (far, near color.RGBA) {
	var sums [2][4]int
	for j := range n {
		for _, s := range block[j*stride:][:n] {
			sum := &sums[0]
			if s.Front {
				sum = &sums[1]
			}
			sum[0], sum[1], sum[2], sum[3] = sum[0]+int(s.Color.R), sum[1]+int(s.Color.G), sum[2]+int(s.Color.B), sum[3]+int(s.Color.A)
		}
	}
	mean := func(sum *[4]int, count int) color.RGBA {
		if sum[3] == 0 {
			return color.RGBA{}
		}
		return color.RGBA{uint8(sum[0] / count), uint8(sum[1] / count), uint8(sum[2] / count), uint8(sum[3] / count)}
	}
	// The far layer is seen only through what the near one leaves, so it is the mean of just those samples.
	return mean(&sums[0], n*n-sums[1][3]/255), mean(&sums[1], n*n)
}
