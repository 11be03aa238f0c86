package styles

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func sincos(x float32) (sin, cos float32) {
	s, c := math.Sincos(float64(x))
	return float32(s), float32(c)
}

func lerp(a, b, t float32) float32 { return a + (b-a)*t }

// ramp rises smoothly from 0 where x is from to 1 where it is to.
func ramp(from, to, x float32) float32 {
	t := max(0, min((x-from)/(to-from), 1))
	return t * t * (3 - 2*t)
}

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
