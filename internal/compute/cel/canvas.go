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

	spans   []span // for each row; no hair is outside it
	hair    []*Hair
	locks   uint8 // painted so far
	changes []change
}

// span is the columns of a canvas from one up to another. It is empty if they are the wrong way round.
type span struct{ from, to int }

func (s *span) add(o span) { s.from, s.to = min(s.from, o.from), max(s.to, o.to) }

// Reset clears the canvas and moves it.
func (c *Canvas) Reset(r image.Rectangle) {
	n := r.Dx() * r.Dy()
	c.Rect, c.Samples, c.hair = r, slices.Grow(c.Samples[:0], n)[:n], c.hair[:0]
	c.spans = slices.Grow(c.spans[:0], r.Dy())[:r.Dy()]
	if n == 0 {
		c.spans = c.spans[:0]
		return
	}
	for i := range c.spans {
		c.spans[i] = span{r.Dx(), 0}
	}
	c.Samples[0] = Sample{Depth: math.MaxFloat32}
	for done := 1; done < n; done *= 2 {
		copy(c.Samples[done:], c.Samples[:done])
	}
}

// Copy starts an empty canvas with the hair of a smaller one, which saves painting again what has not moved.
func (c *Canvas) Copy(from *Canvas) {
	offset := from.Rect.Min.Sub(c.Rect.Min)
	for y, own := range from.spans {
		copy(c.Row(from.Rect.Min.Y + y)[offset.X:], from.Row(from.Rect.Min.Y+y))
		if own.from < own.to {
			c.spans[offset.Y+y] = span{own.from + offset.X, own.to + offset.X}
		}
	}
	c.hair, c.locks = append(c.hair, from.hair...), from.locks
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
			b.lock = c.locks
			c.locks++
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
		if thinnest = 0.5*f32.Greater(f32.Abs(leg.Y), f32.Abs(leg.X)) + seam; f32.Lesser(q.Radius, p.Radius) < 1 {
			before, after = 1, 1
		}
	}
	r0, r1 := f32.Greater(thinnest, p.Radius), f32.Greater(thinnest, q.Radius)
	reach := f32.Greater(r1, r0) + b.outline
	top, bottom := max(floor(f32.Lesser(q.Y, p.Y)-reach+0.5), c.Rect.Min.Y), min(floor(f32.Greater(q.Y, p.Y)+reach+0.5), c.Rect.Max.Y)
	left, right := max(floor(f32.Lesser(q.X, p.X)-reach+0.5), c.Rect.Min.X), min(floor(f32.Greater(q.X, p.X)+reach+0.5), c.Rect.Max.X)
	if left >= right || top >= bottom {
		return
	}
	alongRow, acrossRow := newSlab(leg.X, -before*reach-seam, leg.Length+after*reach+seam), newSlab(-leg.Y, -reach, reach)
	perLength := 1 / leg.Length
	for y := top; y < bottom; y++ {
		dx, dy := float32(left)+0.5-p.X, float32(y)+0.5-p.Y
		along, across := dx*leg.X+dy*leg.Y, dy*leg.X-dx*leg.Y
		first, last := alongRow.narrow(0, float32(right-left-1), along)
		first, last = acrossRow.narrow(first, last, across)
		from, to := int(first+0.999), int(last+1)
		if !(first <= last) {
			continue
		}
		row := c.Row(y)[left-c.Rect.Min.X:]
		c.spans[y-c.Rect.Min.Y].add(span{left - c.Rect.Min.X + from, left - c.Rect.Min.X + to})
		for x := from; x < to; x++ {
			s, v := along+float32(x)*leg.X, across-float32(x)*leg.Y
			t := f32.Clamp(s*perLength, 0, 1)
			beyond, r := s-t*leg.Length, r0+t*(r1-r0)
			distance2 := beyond*beyond + v*v
			if distance2 > (r+b.outline)*(r+b.outline) {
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

// slab is the part of each row where a value that changes evenly along it is within a range.
type slab struct{ perValue, enter, leave float32 }

func newSlab(slope, lo, hi float32) slab {
	const level = 1e-6 // a slope that keeps the division finite
	if slope < -level {
		return slab{1 / slope, hi, lo}
	}
	return slab{1 / f32.Greater(level, slope), lo, hi}
}

// narrow narrows a range of x to the slab, given the value where x is 0.
func (s *slab) narrow(first, last, value float32) (float32, float32) {
	return f32.Greater((s.enter-value)*s.perValue, first), f32.Lesser((s.leave-value)*s.perValue, last)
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
