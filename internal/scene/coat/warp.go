package coat

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/scene/anatomy"
)

// warp maps a character's head space to the standard head's and back. Styles are designed for the standard skull,
// so they are grown where a wide, flat or boxy skull has that shape too. Under the centre of the skull, what is
// plumb stays plumb.
type warp struct {
	skull   anatomy.Skull
	stretch vec.Vec3 // the skull's radii in head space, over the standard ones
	sweep   float32  // rad, how far the temples move back: a wide head has its eyes far out
}

const widestSweep = 0.35 // rad

// standardRadii returns those of the standard skull, in metres.
func standardRadii() vec.Vec3 { return vec.Vec3{0.080, 0.095, 0.095} }

func times(a, b vec.Vec3) vec.Vec3 { return vec.Vec3{a[0] * b[0], a[1] * b[1], a[2] * b[2]} }
func over(a, b vec.Vec3) vec.Vec3  { return vec.Vec3{a[0] / b[0], a[1] / b[1], a[2] / b[2]} }

func (c *Coat) warp() *warp {
	skull := c.body.Head.Skull
	return &warp{skull, over(skull.Radii.Mul(1/c.headScale()), standardRadii()), widestSweep * ramp(0.95, 1.4, skull.Radii[0]/skull.Radii[1])}
}

// round takes a point on the skull, stretched to the standard radii, to the ellipsoid; or else back.
func (w *warp) round(p vec.Vec3, back bool) vec.Vec3 {
	u := over(vec.Vec3{p[0], max(p[1], 0), p[2]}, standardRadii()).Normalize()
	if u == (vec.Vec3{}) {
		return p
	}
	by := w.skull.Norm(u)
	if back {
		by = 1 / by
	}
	return vec.Vec3{p[0] * by, min(p[1], 0) + max(p[1], 0)*by, p[2] * by}
}

// swept turns a point about the standard skull's upright axis, away from the face; or else back.
func (w *warp) swept(p vec.Vec3, back bool) vec.Vec3 {
	if w.sweep == 0 {
		return p
	}
	r := standardRadii()
	x, z := p[0]/r[0], p[2]/r[2]
	from := f32.Atan2(x, z)
	to := from + w.sweep*f32.Sin(from)
	for i := 0; back && i < 4; i++ { // Newton's method
		to -= (to + w.sweep*f32.Sin(to) - from) / (1 + w.sweep*f32.Cos(to))
	}
	sin, cos := f32.Sincos(to)
	return vec.Vec3{f32.Hypot(x, z) * sin * r[0], p[1], f32.Hypot(x, z) * cos * r[2]}
}

func (w *warp) toStandard(p vec.Vec3) vec.Vec3 {
	return w.swept(w.round(over(p, w.stretch), false), true)
}

func (w *warp) fromStandard(p vec.Vec3) vec.Vec3 {
	return times(w.round(w.swept(p, false), true), w.stretch)
}

// warped is some solids in a character's head space, as seen from the standard head's. It is a [components.Field].
type warped struct {
	*warp
	solids []components.Solid
}

// Distance implements [components.Field].
func (w warped) Distance(p vec.Vec3) (float32, vec.Vec3) {
	const step = 1e-3 // m
	at := w.fromStandard(p)
	distance, normal := nearest(w.solids, at)
	var slope vec.Vec3
	for axis := range slope {
		next := p
		next[axis] += step
		slope[axis] = w.fromStandard(next).Sub(at).Dot(normal) / step
	}
	if slope.Len() < 1e-6 {
		return distance, vec.Vec3{0, 1, 0}
	}
	return distance / slope.Len(), slope.Normalize()
}

// Bounds implements [components.Field].
func (warped) Bounds() (lo, hi vec.Vec3) { return vec.Vec3{-10, -10, -10}, vec.Vec3{10, 10, 10} }

// nearest returns the distance to the nearest of some solids, and its normal.
func nearest(solids []components.Solid, p vec.Vec3) (distance float32, normal vec.Vec3) {
	distance = math.MaxFloat32
	for i := range solids {
		if d, n := solids[i].Distance(p); d < distance {
			distance, normal = d, n
		}
	}
	return distance, normal
}
