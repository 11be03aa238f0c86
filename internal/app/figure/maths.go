package figure

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

func abs(x float32) float32  { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }
func sin(x float32) float32  { return float32(math.Sin(float64(x))) }
func cos(x float32) float32  { return float32(math.Cos(float64(x))) }

func lerp(a, b, t float32) float32 { return a + (b-a)*t }

func clamp(x, lo, hi float32) float32 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

// ramp rises smoothly from 0 where x is from to 1 where it is to.
func ramp(from, to, x float32) float32 {
	t := clamp((x-from)/(to-from), 0, 1)
	return t * t * (3 - 2*t)
}

// bump is a smooth hill of height 1 that ends at the unit circle.
func bump(x, y float32) float32 {
	t := 1 - x*x - y*y
	if t <= 0 {
		return 0
	}
	return t * t * t
}

// blend is the smaller of two distances, with the crease between them filled over a width k.
func blend(a, b, k float32) float32 {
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

// egg returns about the distance to an ellipsoid.
func (p point) egg(centre, radii point) float32 {
	x, y, z := (p.x-centre.x)/radii.x, (p.y-centre.y)/radii.y, (p.z-centre.z)/radii.z
	k := sqrt(x*x + y*y + z*z)
	x, y, z = x/radii.x, y/radii.y, z/radii.z
	return (k - 1) * (k + 1e-9) / (sqrt(x*x+y*y+z*z) + 1e-7)
}

// limb returns about the distance to a capsule whose radius goes from ra at a to rb at b.
func (p point) limb(a point, ra float32, b point, rb float32) float32 {
	x, y, z, u, v, w := p.x-a.x, p.y-a.y, p.z-a.z, b.x-a.x, b.y-a.y, b.z-a.z
	t := clamp((x*u+y*v+z*w)/(u*u+v*v+w*w), 0, 1)
	x, y, z = x-t*u, y-t*v, z-t*w
	return sqrt(x*x+y*y+z*z) - lerp(ra, rb, t*t*(3-2*t))
}

// tube returns about the distance to a round-ended column about the Y axis, with radii spread evenly from top to bottom.
func (p point) tube(top, bottom float32, radii []float32) float32 {
	y, last := clamp(p.y, bottom, top), len(radii)-1
	x := (top - y) / (top - bottom) * float32(last)
	i := int(x + 0.5)
	t := x + 0.5 - float32(i)
	// A quadratic B-spline.
	radius := lerp(lerp(radii[max(i-1, 0)], radii[i], (1+t)/2), lerp(radii[i], radii[min(i+1, last)], t/2), t)
	return sqrt(p.x*p.x+(p.y-y)*(p.y-y)+p.z*p.z) - radius
}

// euler returns a roll about Z, then a pitch about X (positive nods forward), then a yaw about Y.
func euler(pitch, yaw, roll float32) vec.Quat {
	x := vec.Quat{W: cos(pitch / 2), V: vec.Vec3{sin(pitch / 2), 0, 0}}
	y := vec.Quat{W: cos(yaw / 2), V: vec.Vec3{0, sin(yaw / 2), 0}}
	z := vec.Quat{W: cos(roll / 2), V: vec.Vec3{0, 0, sin(roll / 2)}}
	return y.Mul(x).Mul(z)
}
