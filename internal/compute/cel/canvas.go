package cel

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/tousle/tousle/internal/compute/f32"
)

// Sample is what a [Canvas] holds at one place.
type Sample struct {
	Color color.RGBA // transparent where there is no hair
	Depth float32    // of the hair, or of whatever else hides hair here
	hair  uint16     // its index among those painted
	lock  uint8      // tells neighbouring locks apart
	Front bool       // it is in the layer before the sprite
}

// Canvas is a part of the screen to paint hair on. The zero Canvas is empty.
type Canvas struct {
	Rect    image.Rectangle
	Samples []Sample // row after row

	hair    []*Hair
	changes []change
}

// Reset clears the canvas and moves it.
func (c *Canvas) Reset(r image.Rectangle) {
	n := r.Dx() * r.Dy()
	c.Rect, c.Samples, c.hair = r, slices.Grow(c.Samples[:0], n)[:n], c.hair[:0]
	for i := range c.Samples {
		c.Samples[i] = Sample{Depth: math.MaxFloat32}
	}
}

// Row returns the samples of row y of the screen.
func (c *Canvas) Row(y int) []Sample {
	return c.Samples[(y-c.Rect.Min.Y)*c.Rect.Dx():][:c.Rect.Dx()]
}

// Side picks the hair before or behind [Hair.Split].
type Side uint8

// The sides.
const (
	Both Side = iota
	Behind
	Front
)

// Has reports whether the side has what is in front, or else what is behind.
func (s Side) Has(front bool) bool { return s == Both || (s == Front) == front }

// Paint paints one side of some hair, with its outline, wherever that is the nearest thing.
func (c *Canvas) Paint(h *Hair, side Side) { c.paint(brush{hair: h, side: side, outline: h.Outline}) }

// PaintWhole is Paint for pixel art: no lock is thinner than a pixel, and the outline is left to [Canvas.Tidy].
func (c *Canvas) PaintWhole(h *Hair) { c.paint(brush{hair: h, whole: true}) }

func (c *Canvas) paint(b brush) {
	h := b.hair
	if !h.Bounds.Overlaps(c.Rect) || len(c.hair) > math.MaxUint16 {
		return
	}
	b.canvas, b.number, c.hair = c, uint16(len(c.hair)), append(c.hair, h)
	for i := range h.Locks {
		if lock := &h.Locks[i]; lock.Bounds.Overlaps(c.Rect) {
			b.lock = uint8(i)
			b.stroke(h.Points[lock.First:lock.End])
		}
	}
}

// brush paints the locks of one head of hair.
type brush struct {
	canvas  *Canvas
	hair    *Hair
	side    Side
	whole   bool
	outline float32
	number  uint16
	lock    uint8
}

// Leg is the straight piece between two points of a lock.
type Leg struct{ X, Y, Length float32 } // its direction and its length

// NewLeg returns the leg from a to b. One of no length has some direction.
func NewLeg(a, b *Point) Leg {
	const shortest = 1e-3
	dx, dy := b.X-a.X, b.Y-a.Y
	length := f32.Sqrt(dx*dx + dy*dy)
	if length < shortest {
		return Leg{0, 1, shortest}
	}
	return Leg{dx / length, dy / length, length}
}

// Overhang returns how far each of two legs must be drawn past their joint to leave no gap outside it, in radii.
func Overhang(a, b Leg) float32 {
	if a.X*b.X+a.Y*b.Y <= 0 {
		return 1
	}
	return f32.Abs(a.X*b.Y - a.Y*b.X)
}

func (b *brush) stroke(points []Point) {
	leg, before := NewLeg(&points[0], &points[1]), float32(1)
	for i := 1; i < len(points); i++ {
		next, after := leg, float32(1)
		if i+1 < len(points) {
			next = NewLeg(&points[i], &points[i+1])
			after = Overhang(leg, next)
		}
		b.segment(&points[i-1], &points[i], leg, before, after)
		leg, before = next, after
	}
}

// segment paints everything within a radius of the line from p to q, up to the given overhangs past its ends.
func (b *brush) segment(p, q *Point, leg Leg, before, after float32) {
	const seam = 0.02 // samples by which legs overlap, against rounding
	c, h := b.canvas, b.hair
	thinnest := float32(seam)
	if b.whole {
		// This is one pixel in each row or column, as a pixel artist draws a line.
		thinnest, before, after = 0.5*higher(f32.Abs(leg.X), f32.Abs(leg.Y))+seam, 1, 1
	}
	r0, r1 := higher(p.Radius, thinnest), higher(q.Radius, thinnest)
	reach := higher(r0, r1) + b.outline
	top, bottom := max(floor(lower(p.Y, q.Y)-reach+0.5), c.Rect.Min.Y), min(floor(higher(p.Y, q.Y)+reach+0.5), c.Rect.Max.Y)
	left, right := max(floor(lower(p.X, q.X)-reach+0.5), c.Rect.Min.X), min(floor(higher(p.X, q.X)+reach+0.5), c.Rect.Max.X)
	if left >= right || top >= bottom {
		return
	}
	start, end, perLength := -before*reach-seam, leg.Length+after*reach+seam, 1/leg.Length
	for y := top; y < bottom; y++ {
		dx, dy := float32(left)+0.5-p.X, float32(y)+0.5-p.Y
		along, across := dx*leg.X+dy*leg.Y, dy*leg.X-dx*leg.Y
		from, to := 0, right-left
		if to > narrow {
			from, to = within(from, to, along, leg.X, start, end)
			from, to = within(from, to, across, -leg.Y, -reach, reach)
		}
		row := c.Row(y)[left-c.Rect.Min.X:]
		for x := from; x < to; x++ {
			s, v := along+float32(x)*leg.X, across-float32(x)*leg.Y
			t := f32.Clamp(s*perLength, 0, 1)
			beyond, r := s-t*leg.Length, r0+t*(r1-r0)
			distance2 := beyond*beyond + v*v
			if distance2 > (r+b.outline)*(r+b.outline) || s < start || s > end {
				continue
			}
			z, rim := p.Z+t*(q.Z-p.Z), distance2 > r*r
			front := z < h.Split
			if rim {
				// The outline lies behind its lock, so it shows only against what is well behind that.
				z += h.Gap
			} else {
				z -= Bulge * (r - distance2/r)
			}
			depth := h.Depth + z*h.Unit
			if depth >= row[x].Depth || !b.side.Has(front) {
				continue
			}
			ink := Line
			if !rim {
				ink = shade(p, q, t, v/r)
			}
			row[x] = Sample{h.Ramp[ink], depth, b.number, b.lock, front}
		}
	}
}

// narrow is the width of a row below which it is quicker to test every sample than to find the ends.
const narrow = 8

// within narrows a range of x to about where value + x × slope is from lo to hi.
func within(from, to int, value, slope, lo, hi float32) (int, int) {
	if f32.Abs(slope) < 1e-3 {
		return from, to
	}
	a, b := (lo-value)/slope, (hi-value)/slope
	return int(f32.Clamp(lower(a, b), float32(from), float32(to))), int(f32.Clamp(higher(a, b)+1, float32(from), float32(to)))
}

// shade returns the ink a share t of the way from p to q, and u radii to the right of the centre line.
func shade(p, q *Point, t, u float32) Ink {
	side := p.Side + t*(q.Side-p.Side)
	tone, off := p.Tone+t*(q.Tone-p.Tone)+side*u, u-GleamShift*side
	// The highlight is a lens with a point at each end.
	if gleam := p.Gleam + t*(q.Gleam-p.Gleam); tone >= BaseTone && gleam*gleam+GleamTaper*f32.Abs(off) < p.Gloss+t*(q.Gloss-p.Gloss) {
		return Highlight
	}
	return inkOf(tone)
}

// Pixels returns the pixels of n × n samples that hold a rectangle of samples.
func Pixels(r image.Rectangle, n int) image.Rectangle {
	down := func(x int) int { return (x - (x%n+n)%n) / n }
	return image.Rect(down(r.Min.X), down(r.Min.Y), down(r.Max.X+n-1), down(r.Max.Y+n-1))
}

// Split averages blocks of n × n samples into the pixels of two layers, which make the whole picture when the front
// one is laid over the other. The canvas must be made of such blocks, and the images must hold them and be clear.
func (c *Canvas) Split(behind, front *image.RGBA, n int) {
	pixels, width := Pixels(c.Rect, n), c.Rect.Dx()
	for y := pixels.Min.Y; y < pixels.Max.Y; y++ {
		in := c.Samples[(y*n-c.Rect.Min.Y)*width:]
		far, near := behind.Pix[behind.PixOffset(pixels.Min.X, y):], front.Pix[front.PixOffset(pixels.Min.X, y):]
		for x := range pixels.Dx() {
			if n > 1 {
				average(far[4*x:][:4], near[4*x:][:4], in[x*n:], n, width)
			} else if s := &in[x]; s.Front {
				*(*[4]uint8)(near[4*x:]) = [4]uint8{s.Color.R, s.Color.G, s.Color.B, s.Color.A}
			} else if s.Color.A != 0 {
				*(*[4]uint8)(far[4*x:]) = [4]uint8{s.Color.R, s.Color.G, s.Color.B, s.Color.A}
			}
		}
	}
}

func average(far, near []uint8, block []Sample, n, stride int) {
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
	// The far layer is seen only through what the near one leaves, so it is the mean of just those samples.
	for layer, count := range [2]int{n*n - sums[1][3]/255, n * n} {
		if sum, out := &sums[layer], [2][]uint8{far, near}[layer]; sum[3] > 0 {
			out[0], out[1], out[2], out[3] = uint8(sum[0]/count), uint8(sum[1]/count), uint8(sum[2]/count), uint8(sum[3]/count)
		}
	}
}
