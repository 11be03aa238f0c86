package styles

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// point is a vec.Vec3 as a struct. Go keeps a struct in registers and an array in memory, which halves the time
// that a style takes to grow.
type point struct{ x, y, z float32 }

func pointOf(v vec.Vec3) point { return point{v[0], v[1], v[2]} }

func (a point) vec3() vec.Vec3                  { return vec.Vec3{a.x, a.y, a.z} }
func (a point) add(b point) point               { return point{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a point) sub(b point) point               { return point{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a point) mul(s float32) point             { return point{a.x * s, a.y * s, a.z * s} }
func (a point) times(b point) point             { return point{a.x * b.x, a.y * b.y, a.z * b.z} }
func (a point) addMul(b point, s float32) point { return point{a.x + b.x*s, a.y + b.y*s, a.z + b.z*s} }
func (a point) lerp(b point, t float32) point   { return a.addMul(b.sub(a), t) }
func (a point) dot(b point) float32             { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a point) length() float32                 { return f32.Sqrt(a.dot(a)) }

func (a point) cross(b point) point {
	return point{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

// unit returns a at length 1, or zero if it has no direction.
func (a point) unit() point { return a.mul(1 / f32.Sqrt(a.x*a.x+a.y*a.y+a.z*a.z+1e-30)) }

// across returns the part of a at right angles to the unit vector n.
func (a point) across(n point) point { return a.addMul(n, -a.dot(n)) }

// curve is a polyline from root to tip.
type curve []point

func (c curve) length() (sum float32) {
	for i := 1; i < len(c); i++ {
		sum += c[i].sub(c[i-1]).length()
	}
	return sum
}

// at returns the point a fraction t through the points of c, on the Catmull-Rom spline that joins them.
func (c curve) at(t float32) point {
	last := len(c) - 1
	x := f32.Clamp(t, 0, 1) * float32(last)
	i := min(int(x), last-1)
	f, p, q := x-float32(i), c[i], c[i+1]
	chord := q.sub(p)
	in, out := chord, chord
	if i > 0 {
		in = q.sub(c[i-1]).mul(0.5)
	}
	if i+1 < last {
		out = c[i+2].sub(p).mul(0.5)
	}
	return p.addMul(chord, f*f*(3-2*f)).addMul(in, f*(1-f)*(1-f)).addMul(out, -f*f*(1-f))
}

// linear is at with straight lines between the points, for a curve that has many.
func (c curve) linear(t float32) point {
	i, share := c.edgeAt(t)
	return c[i].lerp(c[i+1], share)
}

// edgeAt returns the edge that is a fraction t through the points of c, and how far along it that is.
func (c curve) edgeAt(t float32) (i int, share float32) {
	x := f32.Clamp(t, 0, 1) * float32(len(c)-1)
	i = min(int(x), len(c)-2)
	return i, x - float32(i)
}

// tangent returns the direction of c at its i-th point.
func (c curve) tangent(i int) point { return c[min(i+1, len(c)-1)].sub(c[max(i-1, 0)]).unit() }

// relax rounds the corners of c and keeps its ends.
func (c curve) relax() {
	before := c[0]
	for i := 1; i < len(c)-1; i++ {
		before, c[i] = c[i], c[i].lerp(before.lerp(c[i+1], 0.5), 0.5)
	}
}

// trim leaves only a share of the last edge of c, and spaces its points evenly again.
func (c curve) trim(share float32) {
	scale := (float32(len(c)-2) + share) / float32(len(c)-1)
	for i := len(c) - 1; i > 0; i-- {
		x := float32(i) * scale
		k := min(int(x), i-1)
		c[i] = c[k].lerp(c[k+1], x-float32(k))
	}
}

// appendEven appends n points that are evenly spaced along c.
func (c curve) appendEven(out curve, n int) curve {
	step := c.length() / float32(n-1)
	i, passed, edge := 0, float32(0), c[1].sub(c[0]).length()
	for k := range n - 1 {
		for passed+edge < float32(k)*step && i+2 < len(c) {
			i, passed = i+1, passed+edge
			edge = c[i+1].sub(c[i]).length()
		}
		out = append(out, c[i].lerp(c[i+1], (float32(k)*step-passed)/(edge+1e-12)))
	}
	return append(out, c[len(c)-1])
}

// faceOutward carries a unit vector at right angles to a curve on to the curve's next point, p, and turns it a
// little towards the outside of the head or of the body below it.
func faceOutward(out, p, tangent point) point {
	const turn = 0.3
	return out.lerp(point{p.x, max(p.y, 0), p.z}.unit(), turn).across(tangent).unit()
}
