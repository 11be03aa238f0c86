package assets

import (
	"math"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/binfile"
	"github.com/tousle/tousle/internal/formats/spline"
)

// curveBasis says how a curve depends on its control points.
type curveBasis uint8

const (
	linear curveBasis = iota
	bezier
	bspline
	catmullRom
	nurbs
)

// curveWrap says what a curve does at its ends.
type curveWrap uint8

const (
	nonperiodic curveWrap = iota // a B-spline or a Catmull-Rom curve stops short of its end points
	periodic
	pinned   // it reaches them
	reaching // it reaches them, and they may have been doubled to that end already
)

// curveForm turns the control values of one curve into samples.
type curveForm struct {
	spline        *spline.Curve // nil for a polyline
	wrapped       int           // so many values are repeated at the end, to close the curve
	before, after bool          // a phantom value is added there, so that the curve reaches the end value
	unsuited      bool          // it is a polyline because its control points do not suit the basis
}

// nurbsData is what NURBS curves have besides control points. Any of it may be empty.
type nurbsData struct {
	orders  binfile.Array // one for each curve, or for all
	knots   binfile.Array // curve after curve, or one list for all
	weights binfile.Array // one for each control point
	ranges  binfile.Array // for each curve, the first and the last parameter that is shown
}

// formFinder gives the form of each curve of a batch in turn.
type formFinder struct {
	*curveBatch
	guard *binfile.Guard
	known map[splineKey]*spline.Curve // nil if the count does not suit the basis

	knotsFrom, spareKnots int  // where the next curve's knots start, and how many of its outer two are stored
	sharedKnots           bool // all curves have the same
	last                  nurbsKey
	lastKnots, nextKnots  []float64
	lastCurve             *spline.Curve
}

type splineKey struct {
	basis curveBasis
	count int
}

type nurbsKey struct {
	order, count int
	from, to     float64
}

const cubicOrder = 4

// order returns the order of a NURBS curve, which is cubic unless the file says otherwise.
func (b *curveBatch) order(curve int) int {
	if b.orders.Len() == 0 {
		return cubicOrder
	}
	if order := b.orders.At(min(curve, b.orders.Len()-1), 0); order >= 0 && order <= spline.MaxDegree+1 {
		return int(order)
	}
	return 0
}

func newFormFinder(b *curveBatch, guard *binfile.Guard, known map[splineKey]*spline.Curve) *formFinder {
	f := &formFinder{curveBatch: b, guard: guard, known: known, spareKnots: 2}
	if b.basis != nurbs {
		return f
	}
	inner := 0
	for curve := range b.counts.Len() {
		inner += b.count(curve) + b.order(curve) - 2
	}
	first := b.count(0) + b.order(0) - 2
	if n := b.knots.Len(); n == inner || n == first { // Maya and Rhino leave out the first and the last
		f.spareKnots = 0
	}
	f.sharedKnots = b.knots.Len() == first+f.spareKnots
	return f
}

// next returns the form of a curve, whose control points start at an index in the batch.
func (f *formFinder) next(curve, first int, control []vec.Vec3) (c curveForm) {
	n := len(control)
	switch {
	case f.basis == nurbs:
		return f.nextNURBS(curve, first, n)
	case n < 3:
		return c
	case f.wrap == periodic:
		if c.wrapped = 3; f.basis == linear || f.basis == bezier {
			c.wrapped = 1
		}
		if n > c.wrapped && slices.Equal(control[:c.wrapped], control[n-c.wrapped:]) { // Maya has repeated them already
			c.wrapped = 0
		}
	case f.basis == linear || f.basis == bezier:
	case f.wrap == pinned || f.wrap == reaching && f.basis == bspline:
		c.before, c.after = true, true
	case f.wrap == reaching:
		c.before, c.after = control[0] != control[1], control[n-1] != control[n-2]
	case f.basis == bspline:
		// A writer that doubles an end means the curve to reach it, which takes three.
		c.before, c.after = control[0] == control[1], control[n-1] == control[n-2]
	}
	if f.basis == linear {
		return c
	}
	if c.spline = f.spline(n + c.wrapped + oneIf(c.before) + oneIf(c.after)); c.spline == nil {
		return curveForm{unsuited: true}
	}
	return c
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (f *formFinder) spline(count int) *spline.Curve {
	key := splineKey{f.basis, count}
	if curve, ok := f.known[key]; ok {
		return curve
	}
	if !f.affords(count, cubicOrder) {
		return nil
	}
	switch f.basis {
	case bezier:
		f.known[key] = ifSuited(spline.Bezier(3, count))
	case bspline:
		f.known[key] = ifSuited(spline.Uniform(count))
	default:
		f.known[key] = ifSuited(spline.CatmullRom(count))
	}
	return f.known[key]
}

// affords charges the guard for the weights of a spline, which has at least two samples to a control point.
func (f *formFinder) affords(count, order int) bool { return f.guard.Spend(2*count, 8*order) }

func ifSuited(curve spline.Curve, suited bool) *spline.Curve {
	if !suited {
		return nil
	}
	return &curve
}

func (f *formFinder) nextNURBS(curve, first, n int) curveForm {
	key := nurbsKey{f.order(curve), n, math.Inf(-1), math.Inf(1)}
	if f.ranges.Len() == f.counts.Len() && f.ranges.Width == 2 && f.ranges.At(curve, 0) < f.ranges.At(curve, 1) {
		key.from, key.to = f.ranges.At(curve, 0), f.ranges.At(curve, 1)
	}
	knots := f.nextKnots[:0]
	for i := range min(n+key.order-2+f.spareKnots, f.knots.Len()-f.knotsFrom) {
		knots = append(knots, f.knots.At(f.knotsFrom+i, 0))
	}
	if !f.sharedKnots {
		f.knotsFrom += len(knots)
	}
	if !f.affords(n, key.order) {
		return curveForm{}
	}
	if f.knots.Len() == 0 { // Blender writes none: they are even, and repeat so that the curve reaches its ends
		key.order = min(key.order, max(n, 2))
		for i := range n + key.order {
			knots = append(knots, float64(max(0, min(i, n)-key.order+1)))
		}
	}
	if f.nextKnots = knots; key != f.last || !slices.Equal(knots, f.lastKnots) {
		f.lastCurve = ifSuited(spline.BSpline(key.order-1, n, knots, key.from, key.to))
		f.last, f.lastKnots, f.nextKnots = key, knots, f.lastKnots
	}
	switch {
	case f.lastCurve == nil || key.order == 2:
		return curveForm{unsuited: f.lastCurve == nil && n > 2}
	case f.weights.Len() == f.points.Len():
		return curveForm{spline: new(f.lastCurve.Rational(func(i int) float64 { return f.weights.At(first+i, 0) }))}
	}
	return curveForm{spline: f.lastCurve}
}

// samples returns how many samples a curve of n control points has.
func (c curveForm) samples(n int) int {
	if c.spline == nil {
		return n + c.wrapped
	}
	return c.spline.Len()
}

// blend returns the samples of values that belong to the control points. It may overwrite both arguments.
func (c curveForm) blend(dst, values []vec.Vec3) []vec.Vec3 {
	n := len(values)
	if values = append(values, values[:c.wrapped]...); c.spline == nil {
		return append(dst[:0], values...)
	}
	root, tip := values[0], values[n-1]
	if c.after {
		values = append(values, values[n-2].Lerp(tip, 2))
	}
	if c.before {
		values = slices.Insert(values, 0, values[1].Lerp(root, 2))
	}
	// The ends are set, since rounding would leave them a little off.
	if dst = c.spline.AppendBlend(dst[:0], values); c.before {
		dst[0] = root
	}
	if c.after {
		dst[len(dst)-1] = tip
	}
	return dst
}

// interpolate returns the samples of values that belong to the ends of spans, and are linear between them.
// Where phantom points have added spans that have no values, those are constant.
func (c curveForm) interpolate(dst, values []vec.Vec3, closed bool) []vec.Vec3 {
	if closed && len(values) > 0 {
		values = append(values, values[0])
	}
	skip := 0.0
	if c.before && len(values) <= c.spline.Spans() {
		skip = 1
	}
	dst = dst[:0]
	for i := range c.spline.Len() {
		span, t := math.Modf(max(0, min(c.spline.Place(i)-skip, float64(len(values)-1))))
		dst = append(dst, between(values, int(span), float32(t)))
	}
	return dst
}
