package figure

import (
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// quadric sums squared distances to planes (Garland and Heckbert): the upper triangle of a 4×4 matrix.
type quadric [10]float64

func (q *quadric) at(p vec.Vec3) float64 {
	x, y, z := float64(p[0]), float64(p[1]), float64(p[2])
	return x*(q[0]*x+2*(q[1]*y+q[2]*z+q[3])) + y*(q[4]*y+2*(q[5]*z+q[6])) + z*(q[7]*z+2*q[8]) + q[9]
}

// decimator thins half of a symmetric mesh by moving vertices onto their neighbours, so that every vertex that is
// left is still on the sculpted surface.
type decimator struct {
	surface
	live     int       // triangles; a dead one starts with -1
	fans     [][]int32 // the triangles at each vertex
	quadrics []quadric
	weights  []float64
	cheapest []float64 // for each vertex, a cost below which it is known not to move
	limit    float64
	ring     []int32
}

// errorWeight says how much an error at a point shows.
func errorWeight(p vec.Vec3) float32 {
	face := f32.Smooth(-0.145, -0.12, p[1]-HeadHeight) * f32.Smooth(0.04, 0, p[1]-HeadHeight) * f32.Smooth(0.02, 0.06, p[2])
	return 1 + 12*f32.Smooth(1.14, 1.28, p[1]) + 90*face + 2*f32.Smooth(0.3, 0.36, p[0])
}

// sizeWeight says how much the size of triangles matters at a point. Hair's shadow falls on the vertices of the chest.
func sizeWeight(p vec.Vec3) float32 { return 2e-4 * (1 + 12*bump(p[0]/0.22, (p[1]-1.27)/0.2)) }

func newDecimator(s surface) *decimator {
	n := len(s.positions)
	d := &decimator{
		surface: s, live: len(s.triangles), fans: make([][]int32, n), quadrics: make([]quadric, n),
		weights: make([]float64, n), cheapest: make([]float64, n), limit: 1e-12,
	}
	const room = 10
	store := make([]int32, room*n)
	for v, p := range s.positions {
		d.fans[v], d.weights[v] = store[room*v:room*v:room*(v+1)], float64(errorWeight(p)*sizeWeight(p))
	}
	for i, t := range s.triangles {
		area := s.cross(t).Len() / 6
		for _, v := range t {
			d.fans[v] = append(d.fans[v], int32(i))
			normal, w := s.normals[v], float64(area*errorWeight(s.positions[v]))
			plane := [4]float64{float64(normal[0]), float64(normal[1]), float64(normal[2]), -float64(normal.Dot(s.positions[v]))}
			k := 0
			for a := range plane {
				for _, b := range plane[a:] {
					d.quadrics[v][k] += w * plane[a] * b
					k++
				}
			}
		}
	}
	return d
}

// cross returns a triangle's normal times twice its area.
func (s *surface) cross(t [3]int32) vec.Vec3 {
	a := s.positions[t[0]]
	return s.positions[t[1]].Sub(a).Cross(s.positions[t[2]].Sub(a))
}

// reduce makes the cheapest moves, in passes with a rising limit, until only so many triangles are left.
func (d *decimator) reduce(triangles int) {
	for ; d.limit < 1; d.limit *= 1.8 {
		for v := range d.fans {
			if d.live <= triangles {
				return
			}
			if len(d.fans[v]) > 0 && d.cheapest[v] < d.limit {
				d.tryMove(int32(v))
			}
		}
	}
}

func (d *decimator) appendRing(ring []int32, v int32) []int32 {
	start := len(ring)
	for _, t := range d.fans[v] {
		for _, u := range d.triangles[t] {
			if u != v && !slices.Contains(ring[start:], u) {
				ring = append(ring, u)
			}
		}
	}
	return ring
}

func (d *decimator) tryMove(from int32) {
	d.ring = d.appendRing(d.ring[:0], from)
	best, least := int32(-1), 1.0
	for _, to := range d.ring {
		// The second term keeps triangles small enough to bend at the joints and to carry shading.
		edge := d.positions[to].Sub(d.positions[from])
		length := float64(edge.Dot(edge))
		cost := d.quadrics[from].at(d.positions[to]) + d.quadrics[to].at(d.positions[to]) + length*length*d.weights[from]
		if cost < least && (cost >= d.limit || d.mayMove(from, to)) {
			best, least = to, cost
		}
	}
	if least >= d.limit {
		d.cheapest[from] = min(least, 4*d.limit)
		return
	}
	for _, t := range d.fans[from] {
		corners := &d.triangles[t]
		if !slices.Contains(corners[:], best) {
			corners[slices.Index(corners[:], from)] = best
			d.fans[best] = append(d.fans[best], t)
			continue
		}
		for _, v := range corners {
			if v != from {
				i := slices.Index(d.fans[v], t)
				d.fans[v] = slices.Delete(d.fans[v], i, i+1)
			}
		}
		corners[0] = -1
		d.live--
	}
	d.fans[from] = nil
	for k, q := range d.quadrics[from] {
		d.quadrics[best][k] += q
	}
	d.cheapest[best] = d.limit
}

// mayMove reports whether a move keeps the seam, the topology and the facing of the triangles.
func (d *decimator) mayMove(from, to int32) bool {
	onSeam := func(v int32) bool { return d.positions[v][0] == 0 }
	if onSeam(from) && !onSeam(to) {
		return false
	}
	shared := 0
	for _, t := range d.fans[from] {
		corners := d.triangles[t]
		if slices.Contains(corners[:], to) {
			shared++
			continue
		}
		corners[slices.Index(corners[:], from)] = to
		smooth := d.normals[corners[0]].Add(d.normals[corners[1]]).Add(d.normals[corners[2]]).Normalize()
		if d.cross(corners).Normalize().Dot(smooth) < 0.6 {
			return false
		}
	}
	var room [24]int32
	other := d.appendRing(room[:0], to)
	common := 0
	for _, v := range d.ring {
		if slices.Contains(other, v) {
			common++
		} else if v != to && onSeam(v) && onSeam(to) && !onSeam(from) {
			return false
		}
	}
	return common == shared && (shared == 1) == onSeam(from)
}

// mirrored returns the whole figure as it now stands.
func (d *decimator) mirrored() *surface {
	s := &surface{}
	add := func(p, n vec.Vec3) int32 {
		s.positions, s.normals = append(s.positions, p), append(s.normals, n)
		return int32(len(s.positions) - 1)
	}
	left, right := make([]int32, len(d.fans)), make([]int32, len(d.fans))
	for v, fan := range d.fans {
		if len(fan) == 0 {
			continue
		}
		p, n := d.positions[v], d.normals[v]
		left[v] = add(p, n)
		if right[v] = left[v]; p[0] != 0 {
			right[v] = add(vec.Vec3{-p[0], p[1], p[2]}, vec.Vec3{-n[0], n[1], n[2]})
		}
	}
	for _, t := range d.triangles {
		if t[0] >= 0 {
			s.triangles = append(s.triangles, [3]int32{left[t[0]], left[t[1]], left[t[2]]}, [3]int32{right[t[0]], right[t[2]], right[t[1]]})
		}
	}
	return s
}

// inflate moves vertices out until flat triangles straddle the curved surface, which otherwise they all cut inside.
// It leaves the head, so that roots stay above the scalp.
func (s *surface) inflate() {
	depths, areas := make([]float32, len(s.positions)), make([]float32, len(s.positions))
	for _, t := range s.triangles {
		area, depth := s.cross(t).Len(), -Slim.distance(s.centre(t))
		for _, v := range t {
			depths[v], areas[v] = depths[v]+area*depth, areas[v]+area
		}
	}
	for v, p := range s.positions {
		lift := f32.Clamp(0.8*depths[v]/areas[v], 0, 0.006) * f32.Smooth(1.36, 1.30, p[1]) * f32.Smooth(0.01, 0.04, p[1])
		s.positions[v] = p.Add(s.normals[v].Mul(lift))
	}
}

func (s *surface) centre(t [3]int32) vec.Vec3 {
	return s.positions[t[0]].Add(s.positions[t[1]]).Add(s.positions[t[2]]).Mul(1.0 / 3)
}
