package anatomy

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

// The size of the standard skull, in metres.
const (
	StandardRadius = 0.0875 // the mean of its two horizontal radii
	standardHeight = 0.095  // from its centre to its top
)

// Skull is the shape of the top of a head: anything from an ellipsoid to a box.
type Skull struct {
	Center   vec.Vec3 // m
	Radii    vec.Vec3 // m
	Boxiness float32  // 0 to 1
}

// Radius returns the mean of the two horizontal radii.
func (s *Skull) Radius() float32 { return (s.Radii[0] + s.Radii[2]) / 2 }

// Unit returns a point relative to the skull, in its radii.
func (s *Skull) Unit(p vec.Vec3) vec.Vec3 {
	return vec.Vec3{(p[0] - s.Center[0]) / s.Radii[0], (p[1] - s.Center[1]) / s.Radii[1], (p[2] - s.Center[2]) / s.Radii[2]}
}

// Norm returns how far out a point from Unit is: 1 on the skull, and 2 on one twice as large.
func (s *Skull) Norm(u vec.Vec3) float32 {
	eighth := func(x float32) float32 { x *= x; x *= x; return x * x }
	rounded := f32.Sqrt(f32.Sqrt(f32.Sqrt(eighth(u[0]) + eighth(u[1]) + eighth(u[2])))) // a box with round edges
	return f32.Lerp(u.Len(), rounded, s.Boxiness)
}

// Level is Norm for a point in upright space.
func (s *Skull) Level(p vec.Vec3) float32 { return s.Norm(s.Unit(p)) }

// fitSkull fits a skull to the top and the sides of the surface about a ball. Whatever sticks out has next to no
// say. The chin is the height of the head's underside. It also returns the share of that surface that fits.
func fitSkull(points []vec.Vec3, inner ball, chin float32) (s Skull, fit float32) {
	const (
		reach     = 3     // radii of the ball, beyond which nothing is skull
		lowest    = -0.3  // the sine of the steepest look down, under which are the jaw and the neck
		tolerance = 0.08  // of the ball's radius
		restraint = 0.015 // against growing away from the ball where the surface leaves it free to
	)
	var outermost surface.Dome[vec.Vec3]
	for _, p := range points {
		if d := p.Sub(inner.center).Mul(1 / inner.radius); d.Len() < reach && d[1] > lowest*d.Len() && d.Len() > outermost.At(d).Len() {
			*outermost.At(d) = d
		}
	}
	var hull []vec.Vec3
	for _, d := range outermost {
		if d != (vec.Vec3{}) {
			hull = append(hull, d)
		}
	}
	// The search is in radii of the ball, about its centre.
	s, chin = Skull{Radii: vec.Vec3{1, 1, 1}, Boxiness: 0.2}, min((chin-inner.center[1])/inner.radius, -1)
	top := float32(1)
	cost := func(tolerance float32) (sum float32) {
		s.Radii[1] = min(s.Radius()*standardHeight/StandardRadius, (top-chin)/2)
		s.Center[1], fit = top-s.Radii[1], 0
		if min(s.Radii[0], s.Radii[2], top) < 0.85 || s.Boxiness < 0 || s.Boxiness > 1 {
			return 2
		}
		for _, d := range hull {
			off := (s.Level(d) - 1) * s.Radius() / tolerance
			if sum += off * off / (1 + off*off); f32.Abs(off) < 2 {
				fit += 1 / float32(len(hull))
			}
		}
		grown := vec.Vec3{s.Radii[0] - 1, top - 1, s.Radii[2] - 1}
		return sum/float32(1+len(hull)) + restraint*grown.Dot(grown)
	}
	for step := float32(0.16); step > 0.004; step /= 2 {
		// A wide tolerance at first draws the shape out to a surface that is far from the ball.
		within := max(tolerance, step)
		for least, better := cost(within), true; better; {
			better = false
			for _, unknown := range [...]*float32{&s.Radii[0], &s.Radii[2], &top, &s.Center[2], &s.Center[0], &s.Boxiness} {
				for _, by := range [2]float32{step, -step} {
					was := *unknown
					*unknown += by
					if now := cost(within); now < least {
						least, better = now, true
						break
					}
					*unknown = was
				}
			}
		}
	}
	cost(tolerance)
	s.Center, s.Radii = inner.center.Add(s.Center.Mul(inner.radius)), s.Radii.Mul(inner.radius)
	return s, fit
}
