package styles

import "github.com/tousle/tousle/engine/vec"

// across returns the part of v at right angles to the unit vector n.
func across(v, n vec.Vec3) vec.Vec3 { return v.Sub(n.Mul(v.Dot(n))) }

// curve is a polyline from root to tip.
type curve []vec.Vec3

func (c curve) length() (sum float32) {
	for i := 1; i < len(c); i++ {
		sum += c[i].Sub(c[i-1]).Len()
	}
	return sum
}

// at returns the point a fraction t through the points of c, on the Catmull-Rom spline that joins them.
func (c curve) at(t float32) vec.Vec3 {
	last := len(c) - 1
	x := max(0, min(t, 1)) * float32(last)
	i := min(int(x), last-1)
	f, p, q := x-float32(i), c[i], c[i+1]
	chord := q.Sub(p)
	in, out := chord, chord
	if i > 0 {
		in = q.Sub(c[i-1]).Mul(0.5)
	}
	if i+1 < last {
		out = c[i+2].Sub(p).Mul(0.5)
	}
	return p.Add(chord.Mul(f * f * (3 - 2*f))).Add(in.Mul(f * (1 - f) * (1 - f))).Sub(out.Mul(f * f * (1 - f)))
}

// relax rounds the corners of c and keeps its ends.
func (c curve) relax() {
	before := c[0]
	for i := 1; i < len(c)-1; i++ {
		before, c[i] = c[i], c[i].Lerp(before.Lerp(c[i+1], 0.5), 0.5)
	}
}

// appendEven appends n points that are evenly spaced along c.
func (c curve) appendEven(out curve, n int) curve {
	step := c.length() / float32(n-1)
	i, passed := 0, float32(0)
	for k := range n - 1 {
		edge := c[i+1].Sub(c[i]).Len()
		for passed+edge < float32(k)*step && i+2 < len(c) {
			i, passed = i+1, passed+edge
			edge = c[i+1].Sub(c[i]).Len()
		}
		out = append(out, c[i].Lerp(c[i+1], (float32(k)*step-passed)/max(edge, 1e-12)))
	}
	return append(out, c[len(c)-1])
}
