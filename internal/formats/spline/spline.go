// Package spline turns the curves of modelling tools into polylines.
package spline

import (
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
)

// MaxDegree is the highest degree of a curve.
const MaxDegree = 20

// Curve is a list of samples, each a blend of a run of control points. Curves of one kind and size can share it.
type Curve struct {
	order   int       // control points to a sample
	first   []int     // for each sample, its first control point
	weights []float64 // order of them for each sample
	places  []float64 // for each sample, how many spans lie before it
}

// perSpan returns the samples to a span: enough to be smooth, but fewer where the control points are dense.
func perSpan(spans int) int {
	const perCurve, fewest, most = 32, 2, 16
	return max(fewest, min((perCurve+spans-1)/spans, most))
}

// Points returns the samples of the curve with the given control points, leaving out repeats.
func (c Curve) Points(control []vec.Vec3) []vec.Vec3 {
	return slices.Compact(c.AppendBlend(nil, control))
}

// Len returns the number of samples.
func (c Curve) Len() int { return len(c.first) }

// Place returns how many spans lie before sample i, with a fraction for its own.
func (c Curve) Place(i int) float64 { return c.places[i] }

// Spans returns the number of spans.
func (c Curve) Spans() int { return int(c.places[len(c.places)-1]) }

// Rational returns the curve with a weight on each control point. A sample whose weights have no positive, finite
// sum stays as it was.
func (c Curve) Rational(weight func(control int) float64) Curve {
	c.weights = slices.Clone(c.weights)
	for i, first := range c.first {
		weights, sum := c.weights[i*c.order:][:c.order], 0.0
		for k := range weights {
			sum += weights[k] * weight(first+k)
		}
		for k := 0; k < c.order && sum > 0 && sum < math.MaxFloat64; k++ {
			weights[k] *= weight(first+k) / sum
		}
	}
	return c
}

// AppendBlend appends one value for each sample.
func (c Curve) AppendBlend(dst, control []vec.Vec3) []vec.Vec3 {
	for i, first := range c.first {
		var x, y, z float64
		for k, weight := range c.weights[i*c.order:][:c.order] {
			if p := &control[first+k]; weight != 0 {
				x, y, z = x+weight*float64(p[0]), y+weight*float64(p[1]), z+weight*float64(p[2])
			}
		}
		dst = append(dst, vec.Vec3{float32(x), float32(y), float32(z)})
	}
	return dst
}

// pieces returns a curve of spans with the same weights, which start step control points apart.
func pieces(order, count, step, density int, weigh func(dst []float64, t float64) []float64) (Curve, bool) {
	if count < order || (count-order)%step != 0 {
		return Curve{}, false
	}
	c, spans := Curve{order: order}, (count-order)/step+1
	each := max(perSpan(spans), density)
	for i := range spans*each + 1 {
		span := min(i/each, spans-1)
		c.first, c.weights = append(c.first, span*step), weigh(c.weights, float64(i-span*each)/float64(each))
		c.places = append(c.places, float64(i)/float64(each))
	}
	return c, true
}

// CatmullRom returns the curve through all of count control points but the first and the last.
// Like the other constructors, it reports false if count does not suit the curve.
func CatmullRom(count int) (Curve, bool) {
	return pieces(4, count, 1, 1, func(dst []float64, t float64) []float64 {
		return append(dst, ((2-t)*t-1)*t/2, ((3*t-5)*t*t+2)/2, ((4-3*t)*t+1)*t/2, (t-1)*t*t/2)
	})
}

// Uniform returns the uniform cubic B-spline of count control points.
func Uniform(count int) (Curve, bool) {
	return pieces(4, count, 1, 1, func(dst []float64, t float64) []float64 {
		s := 1 - t
		return append(dst, s*s*s/6, ((3*t-6)*t*t+4)/6, ((3*s-6)*s*s+4)/6, t*t*t/6)
	})
}

// Bezier returns a chain of Bézier spans that share their ends.
func Bezier(degree, count int) (Curve, bool) {
	return pieces(degree+1, count, degree, 2*degree, func(dst []float64, t float64) []float64 {
		binomial := 1.0
		for k := range degree + 1 {
			dst = append(dst, binomial*math.Pow(t, float64(k))*math.Pow(1-t, float64(degree-k)))
			binomial *= float64(degree-k) / float64(k+1)
		}
		return dst
	})
}

// BSpline returns the part from start to end of a B-spline with count+degree+1 knots. The first and the last have
// no effect, and may be left out, as Maya and Rhino keep them.
func BSpline(degree, count int, knots []float64, start, end float64) (Curve, bool) {
	if n := len(knots); n > 0 && n == count+degree-1 {
		knots = slices.Concat(knots[:1], knots, knots[n-1:])
	}
	if degree < 1 || degree > MaxDegree || count <= degree || len(knots) != count+degree+1 || !slices.IsSorted(knots) ||
		math.IsNaN(knots[0]) || math.IsInf(knots[0], 0) || math.IsInf(knots[len(knots)-1], 0) {
		return Curve{}, false
	}
	c, each := Curve{order: degree + 1}, perSpan(count-degree)
	for span := degree; span < count; span++ {
		from, to := max(knots[span], start), min(knots[span+1], end)
		for i := min(len(c.first), 1); i <= each && from < to; i++ {
			c.first, c.places = append(c.first, span-degree), append(c.places, float64(span-degree)+float64(i)/float64(each))
			c.weights = appendBasis(c.weights, knots, degree, span, from+(to-from)*float64(i)/float64(each))
		}
	}
	return c, len(c.first) > 0
}

// appendBasis appends the basis functions that are not zero in a span, by the Cox–de Boor recurrence.
func appendBasis(dst, knots []float64, degree, span int, u float64) []float64 {
	basis := [MaxDegree + 1]float64{1}
	for d := 1; d <= degree; d++ {
		carry := 0.0
		for k := range d {
			lo, hi := knots[span+1+k-d], knots[span+1+k]
			t := (u - lo) / (hi - lo)
			basis[k], carry = carry+(1-t)*basis[k], t*basis[k]
		}
		basis[d] = carry
	}
	return append(dst, basis[:degree+1]...)
}
