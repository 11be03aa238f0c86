package assets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/formats/binfile"
	"github.com/tousle/tousle/internal/formats/spline"
)

// curveBatch is the curves of one USD prim or Alembic object. The two formats share this model.
type curveBatch struct {
	points, counts binfile.Array // control points, and how many each curve has
	storedPoints   int           // in the file, if they were converted
	transform      vec.Mat4
	basis          curveBasis
	wrap           curveWrap
	nurbsData

	colors, widths, tied            curveAttribute
	guide, group, rootUV, following curveAttribute
}

func (b *curveBatch) count(curve int) int { return int(b.counts.At(curve, 0)) }

// check reports counts that disagree with the points.
func (b *curveBatch) check(countsName string) error {
	if b.points.Len() > 0 && b.points.Width != 3 {
		return fmt.Errorf("its points have %d numbers each, not 3", b.points.Width)
	}
	total := 0.0
	for curve := range b.counts.Len() {
		n := b.counts.At(curve, 0)
		if n < 0 || n != math.Trunc(n) {
			return fmt.Errorf("%s has %v, which is not a count", countsName, n)
		}
		total += n
	}
	if total != float64(b.points.Len()) {
		return fmt.Errorf("%s add up to %.0f, but there are %d points", countsName, total, b.points.Len())
	}
	return nil
}

// fromHermite makes a batch the Bézier curves that have the given points and tangents. Its counts are of those points.
func (b *curveBatch) fromHermite(count func(curve int) int, knot func(i int) (point, tangent vec.Vec3)) {
	points, counts := binfile.Array{Kind: binfile.Float32, Width: 3}, binfile.Array{Kind: binfile.Float64, Width: 1}
	first := 0
	for curve := range b.counts.Len() {
		n := count(curve)
		for i := 1; i < 3*n-1; i++ { // each point with a handle on either side, but for the outer two
			p, tangent := knot(first + i/3)
			for _, x := range p.Add(tangent.Mul(float32(i%3-1) / 3)) {
				points.Append(float64(x))
			}
		}
		counts.Append(float64(max(3*n-2, 0)))
		first += n
	}
	b.storedPoints, b.points, b.counts, b.basis, b.wrap = b.points.Len(), points, counts, bezier, nonperiodic
}

// curveReader gathers batches into a groom.
type curveReader struct {
	*Groom
	guard   *binfile.Guard
	splines map[splineKey]*spline.Curve

	boxed            bool     // Source has the box of the control points so far
	marked           []bool   // for each strand, whether the file calls it a guide
	unsuited, mended int      // curves, and control points
	unfit            []string // attributes that were left out

	control, samples, values, blended []vec.Vec3 // room for one curve
}

func newCurveReader(g *Groom, guard *binfile.Guard) *curveReader {
	return &curveReader{Groom: g, guard: guard, splines: map[splineKey]*spline.Curve{}}
}

// unknown marks the colours and widths of strands that have none, until the reader has seen all that do.
var unknown = float32(math.NaN())

// padded returns values with fill added up to a length.
func padded[T any](values []T, length int, fill T) []T {
	for values = slices.Grow(values, length-len(values)); len(values) < length; {
		values = append(values, fill)
	}
	return values
}

// add appends a batch that has been checked.
func (r *curveReader) add(b *curveBatch) error {
	curves := b.counts.Len()
	if err := checkCounts(int64(r.Len()+curves), int64(len(r.Points)+b.points.Len())); err != nil || curves == 0 {
		return err
	}
	r.Source.Points += cmp.Or(b.storedPoints, b.points.Len())
	for _, a := range []*curveAttribute{&b.colors, &b.widths, &b.tied, &b.guide, &b.group, &b.rootUV, &b.following} {
		if !a.fit(b) {
			r.leaveOut(a.name)
		}
	}
	r.addPerStrand(b)
	widthScale := float32(math.Cbrt(math.Abs(float64(b.transform.Det()))))
	forms, first := newFormFinder(b, r.guard, r.splines), 0
	for curve := range curves {
		n, from := b.count(curve), len(r.Points)
		r.readControl(b, first, n)
		form := forms.next(curve, first, r.control)
		r.unsuited += oneIf(form.unsuited)
		count := form.samples(n)
		if !r.guard.Spend(max(count-n, 0), len(vec.Vec3{})*4) {
			return r.guard.Err()
		}
		if err := checkCounts(int64(r.Len()), int64(from+count)); err != nil {
			return err
		}
		// Curves are usually alike, so the first tells how much room all will take.
		room := count
		if curve == 0 {
			room = int(min(int64(count)*int64(curves), maxSamplesPerPoint*int64(b.points.Len()), maxPoints))
		}
		r.samples = form.blend(r.samples, r.control)
		r.Points = appendSamples(r, r.Points, form, r.samples, room, func(p vec.Vec3) vec.Vec3 { return p })
		r.Ends = append(r.Ends, int32(len(r.Points)))
		if b.colors.present() {
			r.Colors = appendSamples(r, padded(r.Colors, from, vec.Vec3{unknown}), form, r.sampled(&b.colors, b, form, curve, first), room,
				func(c vec.Vec3) vec.Vec3 { return c.Max(vec.Vec3{}) })
		}
		if b.widths.present() {
			r.Widths = appendSamples(r, padded(r.Widths, from, unknown), form, r.sampled(&b.widths, b, form, curve, first), room,
				func(w vec.Vec3) float32 { return max(w[0]*widthScale, 0) })
		}
		if b.tied.present() {
			r.Tied = appendSamples(r, padded(r.Tied, from, false), form, r.sampled(&b.tied, b, form, curve, first), room,
				func(t vec.Vec3) bool { return t[0] >= 0.5 })
		}
		first += n
	}
	return r.guard.Err()
}

// maxSamplesPerPoint caps the room that is made ahead for a batch, in case its first curve is unlike the rest.
const maxSamplesPerPoint = 5

func (r *curveReader) leaveOut(attribute string) {
	if !slices.Contains(r.unfit, attribute) {
		r.unfit = append(r.unfit, attribute)
	}
}

// readControl sets r.control to a curve's control points in the file's space.
func (r *curveReader) readControl(b *curveBatch, first, n int) {
	const spare = 3 // for the points that close or pin a curve
	r.control = slices.Grow(r.control[:0], n+spare)
	moved := b.transform != vec.Ident4()
	for i := range n {
		p := b.points.Vec3(first + i)
		if moved {
			p = b.transform.Point(p)
		}
		r.control = append(r.control, p)
	}
	if slices.ContainsFunc(r.control, vec.Vec3.Finite) {
		lo, hi := bounds(r.control)
		if r.boxed {
			lo, hi = lo.Min(r.Source.Min), hi.Max(r.Source.Max)
		}
		r.Source.Min, r.Source.Max, r.boxed = lo, hi, true
	}
	if b.basis != linear {
		r.mended += mendControl(r.control)
	}
}

// appendSamples appends a value for each sample of the current curve, but not where a spline stands still,
// as it does at repeated control points.
func appendSamples[T any](r *curveReader, dst []T, form curveForm, values []vec.Vec3, room int, convert func(vec.Vec3) T) []T {
	dst = slices.Grow(dst, room)
	for i, v := range values {
		if i == 0 || form.spline == nil || r.samples[i] != r.samples[i-1] {
			dst = append(dst, convert(v))
		}
	}
	return dst
}

// sampled returns an attribute at each sample of a curve. It is called for the curves of a batch in turn.
func (r *curveReader) sampled(a *curveAttribute, b *curveBatch, form curveForm, curve, first int) []vec.Vec3 {
	from, n := first, b.count(curve)
	switch a.scope {
	case perBatch, perCurve:
		r.blended = padded(r.blended[:0], len(r.samples), a.vector(a.ofRoot(curve, first)))
		return r.blended
	case perSpanEnd:
		from, n = a.next, b.spanEnds(curve, a.unpinned)
		a.next += n
	}
	r.values = r.values[:0]
	for i := range n {
		r.values = append(r.values, a.vector(from+i))
	}
	switch {
	case a.scope == perPoint:
		r.blended = form.blend(r.blended, r.values)
	case form.spline != nil:
		r.blended = form.interpolate(r.blended, r.values, b.wrap == periodic)
	default: // a curve that is too short for its basis
		r.blended = r.blended[:0]
		for i := range r.samples {
			r.blended = append(r.blended, r.values[min(i, n-1)])
		}
	}
	return r.blended
}

// addPerStrand appends the values that a strand has one of. It is called before the batch's strands are added.
func (r *curveReader) addPerStrand(b *curveBatch) {
	first, before := 0, r.Len()
	for curve := range b.counts.Len() {
		s, n := before+curve, b.count(curve)
		number := func(a *curveAttribute) float64 { return a.number(a.ofRoot(curve, first)) }
		if n > 0 && b.guide.present() {
			r.marked = append(padded(r.marked, s, false), number(&b.guide) > 0)
		}
		if n > 0 && b.group.present() {
			r.Groups = append(padded(r.Groups, s, 0), int32(int64(number(&b.group))))
		}
		if n > 0 && b.rootUV.present() {
			uv := b.rootUV.vector(b.rootUV.ofRoot(curve, first))
			r.RootUVs = append(padded(r.RootUVs, s, [2]float32{}), [2]float32(uv[:2]))
		}
		if n > 0 && b.following.present() {
			if leader := number(&b.following); leader >= 0 && leader < float64(b.counts.Len()) {
				r.Follows = append(padded(r.Follows, s, nearestGuides), int32(before)+int32(leader))
			}
		}
		first += n
	}
}

// finish completes the columns that only some batches had, and the groom's Source.
func (r *curveReader) finish() error {
	s := r.Source
	if r.Len() == 0 {
		return errors.New("it has no curves with points: export it with hair or curves on")
	}
	if r.unsuited > 0 {
		s.warn("took the control points of %s as polylines, as their number does not suit the basis", counted(r.unsuited, "curve"))
	}
	for _, name := range r.unfit {
		s.warn("left out %s where its values cannot be read, or their number suits neither the curves nor their points", name)
	}
	s.warnOfControl(r.mended)
	s.Strands = r.Len()
	r.completeWidths()
	if len(r.Tied) > 0 {
		r.Tied = padded(r.Tied, len(r.Points), false)
	}
	if len(r.Groups) > 0 {
		r.Groups = padded(r.Groups, r.Len(), 0)
	}
	if len(r.RootUVs) > 0 {
		r.RootUVs = padded(r.RootUVs, r.Len(), [2]float32{})
	}
	r.completeFollows()
	return nil
}

// completeColors gives the default look's colour to the points that have none, if any has one.
func (g *Groom) completeColors() {
	if !slices.ContainsFunc(g.Colors, usable) {
		g.Colors = nil
		return
	}
	plain := components.DefaultLook().Color()
	g.Colors = padded(g.Colors, len(g.Points), plain)
	for i, color := range g.Colors {
		if !usable(color) {
			g.Colors[i] = plain
		}
	}
}

// completeWidths gives the mean width to the points that have none, if any has one.
func (g *Groom) completeWidths() {
	known := func(width float32) bool { return f32.Abs(width) < maxCoordinate }
	var sum, count float64
	for _, width := range g.Widths {
		if known(width) {
			sum, count = sum+float64(width), count+1
		}
	}
	if count == 0 {
		g.Widths = nil
		return
	}
	g.Widths = padded(g.Widths, len(g.Points), unknown)
	for i, width := range g.Widths {
		if !known(width) {
			g.Widths[i] = float32(sum / count)
		}
	}
}

// completeFollows lets only the strands that are marked as guides be simulated, in each group that has any.
func (r *curveReader) completeFollows() {
	if !slices.Contains(r.marked, true) {
		r.Follows = nil
		return
	}
	r.marked, r.Follows = padded(r.marked, r.Len(), false), padded(r.Follows, r.Len(), nearestGuides)
	for _, strands := range r.byGroup(upTo(r.Len())) {
		guided := slices.ContainsFunc(strands, func(s int32) bool { return r.marked[s] })
		for _, s := range strands {
			switch leader := r.Follows[s]; {
			case r.marked[s] || !guided && leader == nearestGuides:
				r.Follows[s] = s
			case leader != nearestGuides && !r.marked[leader]:
				r.Follows[s] = nearestGuides
			}
		}
	}
}
