package anatomy

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/surface"
)

// ball is a sphere that fits inside a shape. A skull holds a large one, where an ear, a horn, an antenna or the
// brim of a hat holds none.
type ball struct {
	center vec.Vec3
	radius float32
}

// volume is, for each voxel inside a shape, the largest ball about it.
type volume []ball

// voxels is a grid of cubes.
type voxels struct {
	size, stride [3]int
	origin       vec.Vec3
	side         float32
}

func (g *voxels) len() int { return g.size[2] * g.stride[2] }

// lines calls visit with the first voxel of each line along an axis.
func (g *voxels) lines(axis int, visit func(first int)) {
	u, v := (axis+1)%3, (axis+2)%3
	for i := range g.size[u] {
		for j := range g.size[v] {
			visit(i*g.stride[u] + j*g.stride[v])
		}
	}
}

// newVolume fills some triangles with about so many voxels along their longest side.
func newVolume(points []vec.Vec3, indices []uint32, resolution float32) (v volume) {
	const samplesPerFace, mostSamples = 8, 400_000
	if len(indices) == 0 {
		return nil
	}
	lo, hi := points[indices[0]], points[indices[0]]
	for _, i := range indices {
		lo, hi = lo.Min(points[i]), hi.Max(points[i])
	}
	extent := hi.Sub(lo)
	g := voxels{side: max(extent[0], extent[1], extent[2]) / resolution}
	if !(g.side > 1e-9) {
		return nil
	}
	for axis := range 3 { // with an empty layer all round
		g.size[axis] = int(extent[axis]/g.side) + 3
		g.origin[axis] = (lo[axis] + hi[axis] - float32(g.size[axis])*g.side) / 2
	}
	g.stride = [3]int{1, g.size[0], g.size[0] * g.size[1]}
	onSurface := make([]bool, g.len())
	faces := surface.Area(points, indices) / float64(g.side*g.side)
	for _, s := range surface.Spread(points, indices, 1+int(min(samplesPerFace*faces, mostSamples))) {
		at := 0
		for axis, x := range s.Position.Sub(g.origin) {
			at += g.stride[axis] * max(1, min(int(x/g.side), g.size[axis]-2))
		}
		onSurface[at] = true
	}
	for i, squared := range g.depths(g.inside(onSurface)) {
		// The surface runs through the last voxel that is inside, and so a voxel short of the first outside.
		if depth := f32.Sqrt(squared) - 1; depth >= 1 {
			at := vec.Vec3{float32(i%g.size[0]) + 0.5, float32(i/g.stride[1]%g.size[1]) + 0.5, float32(i/g.stride[2]) + 0.5}
			v = append(v, ball{g.origin.Add(at.Mul(g.side)), depth * g.side})
		}
	}
	return v
}

// inside marks the voxels that have the surface on at least five of their six sides. That needs no closed or tidy
// mesh: a head is open at the neck, and has eyeballs in it.
func (g *voxels) inside(onSurface []bool) []bool {
	walls := make([]uint8, g.len())
	for axis, stride := range g.stride {
		g.lines(axis, func(first int) {
			last := first + (g.size[axis]-1)*stride
			var fromFirst, fromLast uint8
			for k := range g.size[axis] {
				if onSurface[first+k*stride] {
					fromFirst = 1
				}
				if onSurface[last-k*stride] {
					fromLast = 1
				}
				walls[first+k*stride] += fromFirst
				walls[last-k*stride] += fromLast
			}
		})
	}
	inside := make([]bool, len(walls))
	for i, n := range walls {
		inside[i] = n >= 5
	}
	return inside
}

// depths returns the squared distance in voxels from each to the nearest that is not inside.
func (g *voxels) depths(inside []bool) []float32 {
	depths := make([]float32, len(inside))
	for i := range inside {
		if inside[i] {
			depths[i] = math.MaxFloat32
		}
	}
	for axis, stride := range g.stride {
		line := make([]float32, g.size[axis])
		g.lines(axis, func(first int) {
			for k := range line {
				line[k] = depths[first+k*stride]
			}
			for k, least := range line {
				for d := 1; float32(d*d) < least; d++ {
					if k-d < 0 || k+d >= len(line) {
						least = float32(d * d)
					} else {
						least = min(least, float32(d*d)+min(line[k-d], line[k+d]))
					}
				}
				depths[first+k*stride] = least
			}
		})
	}
	return depths
}

// best returns the ball with the highest score, or the zero ball if there is none above -Inf.
func (v volume) best(score func(ball) float32) (best ball) {
	most := float32(math.Inf(-1))
	for _, b := range v {
		if s := score(b); s > most {
			best, most = b, s
		}
	}
	return best
}

// largest returns the largest ball. Of those about as large, it takes a high one near the middle.
func (v volume) largest() ball {
	var middle vec.Vec3
	for i, b := range v {
		middle = middle.Lerp(b.center, 1/float32(i+1))
	}
	return v.best(func(b ball) float32 {
		return b.radius + 0.15*b.center[1] - 0.05*f32.Hypot(b.center[0]-middle[0], b.center[2]-middle[2])
	})
}

// farthest returns the ball on the midline, of at least some radius, that lies farthest in a direction, with each metre of its
// radius counting for so many of distance. Above 1, a round or boxy end gives its own ball and none in its corners.
func (v volume) farthest(direction vec.Vec3, weight, least float32) ball {
	return v.best(func(b ball) float32 {
		if b.radius < least || f32.Abs(b.center[0]) > b.radius {
			return float32(math.Inf(-1))
		}
		return b.center.Dot(direction) + weight*b.radius - f32.Abs(b.center[0])
	})
}
