package assets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/spline"
	"github.com/tousle/tousle/internal/formats/usda"
)

// usdBasis says how the control points of a prim's curves are to be read.
type usdBasis struct {
	basis, wrap   string // in lower case; the basis may also be "linear" or "nurbs"
	orders, knots []float64
	known         map[int]spline.Curve // by the count of control points
}

func newUSDBasis(prim *usda.Prim, blender bool) (b *usdBasis, err error) {
	token := func(name string) string { return strings.ToLower(prim.Attributes[name].Text()) }
	b = &usdBasis{basis: token("basis"), wrap: cmp.Or(token("wrap"), "nonperiodic"), known: map[int]spline.Curve{}}
	switch {
	case prim.Type == "NurbsCurves":
		b.basis = "nurbs"
		if b.orders, err = prim.Attributes["order"].Numbers(); err == nil {
			b.knots, err = prim.Attributes["knots"].Numbers()
		}
	case token("type") == "linear" || b.basis == "" && prim.Attributes["basis"].Present():
		b.basis = "linear"
	case b.basis == "":
		b.basis = "bezier"
	case b.basis == "bspline" && blender && b.wrap == "nonperiodic":
		b.wrap = "pinned" // Blender's particle hair starts at its first control point, but does not say so
	case !slices.Contains([]string{"bezier", "bspline", "catmullrom"}, b.basis):
		err = fmt.Errorf("the basis %.40q is not one of bezier, bspline and catmullRom", b.basis)
	}
	return b, err
}

// usdCurve turns one curve's control values into samples.
type usdCurve struct {
	spline        *spline.Curve // nil for a polyline
	wrapped       int           // so many values are repeated at the end, to close the curve
	pinned        bool          // a phantom value is added at each end
	before, after bool          // the end value is repeated once more
}

// next returns the form of the prim's next curve. If its points do not suit the basis, that is a polyline.
func (b *usdBasis) next(control []vec.Vec3) (c usdCurve, suited bool) {
	n := len(control)
	switch {
	case b.basis == "nurbs":
		return b.nextNURBS(n)
	case n < 3:
		return c, true
	case b.wrap == "periodic" && (b.basis == "linear" || b.basis == "bezier"):
		c.wrapped = 1
	case b.wrap == "periodic":
		c.wrapped = 3
	case b.wrap == "pinned":
		c.pinned = b.basis == "bspline" || b.basis == "catmullrom"
	case b.basis == "bspline":
		// A writer that doubles an end means the curve to reach it, which takes three.
		c.before, c.after = control[0] == control[1], control[n-1] == control[n-2]
	}
	if b.basis == "linear" {
		return c, true
	}
	n = len(c.extend(control))
	curve, ok := b.known[n]
	switch {
	case ok:
	case b.basis == "bezier":
		curve, ok = spline.Bezier(3, n)
	case b.basis == "bspline":
		curve, ok = spline.Uniform(n)
	default:
		curve, ok = spline.CatmullRom(n)
	}
	if !ok {
		return usdCurve{}, false
	}
	b.known[n], c.spline = curve, &curve
	return c, true
}

func (b *usdBasis) nextNURBS(n int) (usdCurve, bool) {
	if len(b.orders) == 0 || !(b.orders[0] >= 2 && b.orders[0] <= spline.MaxDegree) {
		b.orders = nil
		return usdCurve{}, false
	}
	order := int(b.orders[0])
	knots := min(n+order, len(b.knots))
	curve, ok := spline.BSpline(order-1, n, b.knots[:knots], math.Inf(-1), math.Inf(1))
	if b.orders, b.knots = b.orders[1:], b.knots[knots:]; !ok || order == 2 {
		return usdCurve{}, ok
	}
	return usdCurve{spline: &curve}, true
}

func (c usdCurve) extend(values []vec.Vec3) []vec.Vec3 {
	n := len(values)
	var before, after []vec.Vec3
	switch {
	case c.pinned:
		before, after = []vec.Vec3{values[1].Lerp(values[0], 2)}, []vec.Vec3{values[n-2].Lerp(values[n-1], 2)}
	case c.wrapped > 0:
		after = values[:c.wrapped]
	}
	if c.before {
		before = values[:1]
	}
	if c.after {
		after = values[n-1:]
	}
	return slices.Concat(before, values, after)
}

func (c usdCurve) apply(values []vec.Vec3) []vec.Vec3 {
	if c.spline == nil {
		return c.extend(values)
	}
	out := c.spline.Blend(c.extend(values))
	if c.pinned {
		out[0], out[len(out)-1] = values[0], values[len(values)-1]
	}
	return out
}

// thin leaves out the values at which a spline's samples repeat, as they do where its control points do.
func (c usdCurve) thin(values, samples []vec.Vec3) []vec.Vec3 {
	if c.spline == nil {
		return values
	}
	out := make([]vec.Vec3, 0, len(values))
	for i, v := range values {
		if i == 0 || samples[i] != samples[i-1] {
			out = append(out, v)
		}
	}
	return out
}
