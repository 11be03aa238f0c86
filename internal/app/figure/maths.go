package figure

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// bump is a smooth hill of height 1 that ends at the unit circle.
func bump(x, y float32) float32 {
	t := 1 - x*x - y*y
	if t <= 0 {
		return 0
	}
	return t * t * t
}

// smoothMin is the smaller of two distances, with the crease between them filled over a width k.
func smoothMin(a, b, k float32) float32 {
	if a > b {
		a, b = b, a
	}
	if h := 1 - (b-a)/k; h > 0 {
		return a - h*h*h*k/6
	}
	return a
}

// point is a position for the distance field, which Go keeps in registers as it does not an array.
type point struct{ x, y, z float32 }

// ellipsoid returns about the distance to an ellipsoid.
func (p point) ellipsoid(centre, radii point) float32 {
	x, y, z := (p.x-centre.x)/radii.x, (p.y-centre.y)/radii.y, (p.z-centre.z)/radii.z
	k := f32.Sqrt(x*x + y*y + z*z)
	x, y, z = x/radii.x, y/radii.y, z/radii.z
	return (k - 1) * (k + 1e-9) / (f32.Sqrt(x*x+y*y+z*z) + 1e-7)
}

// capsule returns about the distance to a capsule whose radius goes from ra at a to rb at b.
func (p point) capsule(a point, ra float32, b point, rb float32) float32 {
	x, y, z, u, v, w := p.x-a.x, p.y-a.y, p.z-a.z, b.x-a.x, b.y-a.y, b.z-a.z
	t := f32.Clamp((x*u+y*v+z*w)/(u*u+v*v+w*w), 0, 1)
	x, y, z = x-t*u, y-t*v, z-t*w
	return f32.Sqrt(x*x+y*y+z*z) - f32.Lerp(ra, rb, t*t*(3-2*t))
}

// tube returns about the distance to a round-ended column about the Y axis, with radii spread evenly from top to bottom.
func (p point) tube(top, bottom float32, radii []float32) float32 {
	y, last := f32.Clamp(p.y, bottom, top), len(radii)-1
	x := (top - y) / (top - bottom) * float32(last)
	i := int(x + 0.5)
	t := x + 0.5 - float32(i)
	// A quadratic B-spline.
	radius := f32.Lerp(f32.Lerp(radii[max(i-1, 0)], radii[i], (1+t)/2), f32.Lerp(radii[i], radii[min(i+1, last)], t/2), t)
	return f32.Sqrt(p.x*p.x+(p.y-y)*(p.y-y)+p.z*p.z) - radius
}

// euler returns a roll about Z, then a pitch about X (positive nods forward), then a yaw about Y.
func euler(pitch, yaw, roll float32) vec.Quat {
	x := vec.Quat{W: f32.Cos(pitch / 2), V: vec.Vec3{f32.Sin(pitch / 2), 0, 0}}
	y := vec.Quat{W: f32.Cos(yaw / 2), V: vec.Vec3{0, f32.Sin(yaw / 2), 0}}
	z := vec.Quat{W: f32.Cos(roll / 2), V: vec.Vec3{0, 0, f32.Sin(roll / 2)}}
	return y.Mul(x).Mul(z)
}
