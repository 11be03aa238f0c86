// Package raster finds the samples that a triangle covers.
package raster

// Point is a position in samples. The centre of the first sample is at (0.5, 0.5). Both coordinates must be finite
// and within [Limit] of zero.
type Point struct{ X, Y float32 }

// Limit bounds the coordinates of a Point.
const Limit = 1 << 17

// Window is the samples from (X0, Y0) up to but not including (X1, Y1).
type Window struct{ X0, Y0, X1, Y1 int }

// Span is the samples of row Y from X0 up to but not including X1.
type Span struct{ Y, X0, X1 int32 }

// First returns the first sample whose centre is beyond x. Left of the first sample of all, it is only at most 0.
func First(x float32) int { return int(x+1.5) - 1 }

// Spans appends the samples of w that triangle abc covers. Triangles that share a side share no sample and leave no gap.
func Spans(spans []Span, a, b, c Point, w *Window) []Span {
	if b.Y < a.Y {
		a, b = b, a
	}
	if c.Y < b.Y {
		b, c = c, b
		if b.Y < a.Y {
			a, b = b, a
		}
	}
	y, end := max(First(a.Y), w.Y0), min(First(c.Y), w.Y1)
	if y >= end {
		return spans
	}
	long, stop := (c.X-a.X)/(c.Y-a.Y), min(First(b.Y), end)
	for from, to := a, b; ; from, to, stop = b, c, end {
		short := (to.X - from.X) / (to.Y - from.Y)
		for ; y < stop; y++ {
			centre := float32(y) + 0.5
			// The conversions stop fused multiply-adds, which could round a shared side in two ways.
			spans = w.add(spans, y, First(a.X+float32((centre-a.Y)*long)), First(from.X+float32((centre-from.Y)*short)))
		}
		if y >= end {
			return spans
		}
	}
}

func (w *Window) add(spans []Span, y, p, q int) []Span {
	if x0, x1 := max(min(p, q), w.X0), min(max(p, q), w.X1); x0 < x1 {
		return append(spans, Span{int32(y), int32(x0), int32(x1)})
	}
	return spans
}

// Basis interpolates over a triangle.
type Basis struct{ x, y, bx, by, cx, cy float32 }

// NewBasis returns the basis of triangle abc, which must have an area.
func NewBasis(a, b, c Point) Basis {
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	k := 1 / (bx*cy - by*cx)
	return Basis{a.X - 0.5, a.Y - 0.5, cy * k, -cx * k, -by * k, bx * k}
}

// Slope returns the change per column and per row of a value that is larger by b and c at those corners than at a.
func (t *Basis) Slope(b, c float32) (dx, dy float32) { return b*t.bx + c*t.cx, b*t.by + c*t.cy }

// Offset returns how far the first sample of s is from corner a.
func (t *Basis) Offset(s Span) (dx, dy float32) { return float32(s.X0) - t.x, float32(s.Y) - t.y }

// Area returns twice the area of abc: positive if it runs clockwise with Y down.
func Area(a, b, c Point) float32 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }
