package locks

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// dice is a stream of random numbers. Each ribbon has its own, so that cutting one lock changes no other.
type dice uint32

func mix(a, b uint32) uint32 {
	x := a*0x9e3779b1 ^ (b+0x7f4a7c15)*0x85ebca6b
	x = (x ^ x>>16) * 0x7feb352d
	x = (x ^ x>>15) * 0x846ca68b
	return x ^ x>>16
}

// unit returns a number from 0 to under 1.
func (d *dice) unit() float32 {
	*d = dice(mix(uint32(*d), 1))
	return float32(*d>>8) / (1 << 24)
}

// signed returns a number from -1 to 1.
func (d *dice) signed() float32 { return 2*d.unit() - 1 }

func (d *dice) vector() vec.Vec3 { return vec.Vec3{d.signed(), d.signed(), d.signed()} }

// wave is close to sin(2π turns), for turns ≥ 0.
func wave(turns float32) float32 {
	x := 1 - 2*(turns-float32(int(turns)))
	y := 4 * x * (1 - f32.Abs(x))
	return y * (0.775 + 0.225*f32.Abs(y))
}

func distance2(a, b *vec.Vec3) float32 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return x*x + y*y + z*z
}

// station returns the place a share t along a Catmull-Rom spline of the given number of pieces.
// The spline goes straight on beyond its ends.
func station(t float32, pieces int) kernel.Station {
	at := t * float32(pieces)
	i := min(int(at), pieces-1)
	f := at - float32(i)
	w := [4]float32{f * (f*(1-f/2) - 0.5), 1 + f*f*(1.5*f-2.5), f * (0.5 + f*(2-1.5*f)), f * f * (f - 1) / 2}
	if i == 0 {
		w = [4]float32{0, w[1] + 2*w[0], w[2] - w[0], w[3]}
	}
	if i == pieces-1 {
		w = [4]float32{w[0], w[1] - w[3], w[2] + 2*w[3], 0}
	}
	s := kernel.Station{
		Along: t, Row: frame.FibreRow(t), Weights: w,
		Nodes: [4]int32{int32(max(i-1, 0)), int32(i), int32(i + 1), int32(min(i+2, pieces))},
	}
	// A segment's turn belongs to its middle.
	before := int(at + 0.5)
	s.Turns, s.Blend = [2]int32{int32(before), int32(min(before+1, pieces))}, at+0.5-float32(before)
	if before == 0 {
		s.Blend = 2 * at
	}
	return s
}

// stations fills to with places up to the share end. A crowding from 0 to under 1 moves them towards the root.
func stations(to []kernel.Station, end, crowding float32, pieces int) {
	for j := range to {
		t := float32(j) / float32(len(to)-1)
		to[j] = station(min(end*t*(1-crowding*(1-t)), 1), pieces)
	}
}

// sample fills to with the points of the spline through nodes.
func sample(to, nodes []vec.Vec3, at []kernel.Station) {
	for j := range to {
		s := &at[j]
		a, b, c, d := &nodes[s.Nodes[0]], &nodes[s.Nodes[1]], &nodes[s.Nodes[2]], &nodes[s.Nodes[3]]
		wa, wb, wc, wd := s.Weights[0], s.Weights[1], s.Weights[2], s.Weights[3]
		p := &to[j]
		p[0], p[1], p[2] = a[0]*wa+b[0]*wb+c[0]*wc+d[0]*wd, a[1]*wa+b[1]*wb+c[1]*wc+d[1]*wd, a[2]*wa+b[2]*wb+c[2]*wc+d[2]*wd
	}
}

// addGap adds share × (a − b) to p.
func addGap(p, a, b *vec.Vec3, share float32) {
	p[0] += share * (a[0] - b[0])
	p[1] += share * (a[1] - b[1])
	p[2] += share * (a[2] - b[2])
}
