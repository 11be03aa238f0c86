package styles

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// root is a point on the skin and its outward normal.
type root struct{ at, normal vec.Vec3 }

// surface draws points evenly by area. A draw may miss.
type surface struct {
	area float32 // m², the misses included
	draw func(*rand.Rand) (root, bool)
}

func skullSurface() surface {
	return surface{0.1017, func(r *rand.Rand) (root, bool) {
		y := 2*r.Float32() - 1
		sin, cos := f32.Sincos(2 * math.Pi * r.Float32())
		x, z := sin*f32.Sqrt(1-y*y), cos*f32.Sqrt(1-y*y)
		// The map from the sphere stretches area in proportion to this slope.
		slope := vec.Vec3{x / skullX, y / skullY, z / skullZ}
		return root{vec.Vec3{x * skullX, y * skullY, z * skullZ}, slope.Normalize()}, r.Float32() < slope.Len()*skullX
	}}
}

func meshSurface(positions []vec.Vec3, indices []uint32) (surface, error) {
	if len(indices)%3 != 0 {
		return surface{}, fmt.Errorf("the mesh has %d indices, which is not three for each triangle", len(indices))
	}
	for _, i := range indices {
		if uint64(i) >= uint64(len(positions)) {
			return surface{}, fmt.Errorf("the mesh has index %d but only %d positions", i, len(positions))
		}
		if !(positions[i].Len() < 1e4) {
			return surface{}, fmt.Errorf("position %d of the mesh is not finite, or not within 10 km", i)
		}
	}
	// Normals are shared by position, so that fur does not split along the edges of a flat-shaded mesh.
	normals := make(map[vec.Vec3]vec.Vec3, len(positions))
	sums, total := make([]float64, 0, len(indices)/3), 0.0
	for t := range slices.Chunk(indices, 3) {
		a, b, c := positions[t[0]], positions[t[1]], positions[t[2]]
		n := b.Sub(a).Cross(c.Sub(a))
		for _, p := range [3]vec.Vec3{a, b, c} {
			normals[p] = normals[p].Add(n)
		}
		total += float64(n.Len()) / 2
		sums = append(sums, total)
	}
	if total < 1e-10 {
		return surface{}, errors.New("the mesh has no area to grow on")
	}
	return surface{float32(total), func(r *rand.Rand) (root, bool) {
		t, _ := slices.BinarySearch(sums, (1-r.Float64())*total)
		a, b, c := positions[indices[3*t]], positions[indices[3*t+1]], positions[indices[3*t+2]]
		u, v := f32.Sqrt(r.Float32()), r.Float32()
		flat := b.Sub(a).Cross(c.Sub(a)).Normalize()
		normal := normals[a].Normalize().Lerp(normals[b].Normalize().Lerp(normals[c].Normalize(), v), u).Normalize()
		if normal.Dot(flat) < 0.3 {
			normal = flat
		}
		return root{a.Lerp(b.Lerp(c, v), u), normal}, true
	}}, nil
}

func (s surface) within(keep func(root) bool) surface {
	return surface{s.area, func(r *rand.Rand) (root, bool) {
		p, ok := s.draw(r)
		return p, ok && keep(p)
	}}
}

// insideHairline leaves out the inner surfaces of a head too, which face the wrong way.
func insideHairline(r root) bool { return r.normal.Dot(r.at) > 0 && OnScalp(r.at) }

// OnScalp reports whether a point on a head, in head space, is inside the hairline. It goes by the direction from
// the centre of the skull, so it serves any head of about the standard size.
func OnScalp(p vec.Vec3) bool {
	// The height of the hairline on the standard skull, in metres, at every 10° from the brow round to the nape:
	// forehead, temple, sideburn, over the ear, and down behind it.
	heights := [...]float32{
		0.050, 0.050, 0.049, 0.046, 0.040, 0.028, 0.010, -0.016, -0.030, -0.008,
		-0.012, -0.036, -0.054, -0.064, -0.068, -0.072, -0.073, -0.074, -0.074, -0.074,
	}
	u := vec.Vec3{p[0] / skullX, p[1] / skullY, p[2] / skullZ}
	if !(u.Len() < 1.7) { // as far off as the shoulders
		return false
	}
	x := float32(math.Atan2(float64(f32.Abs(u[0])), float64(u[2]))) * 18 / math.Pi
	i := int(x)
	return u.Normalize()[1]*skullY > f32.Lerp(heights[i], heights[i+1], x-float32(i))
}

// scatter returns n roots by Poisson-disc sampling. It throws darts with a disc that shrinks as the surface fills,
// so the first k roots are evenly spread too, for any k.
func (s surface) scatter(n int, random *rand.Rand) ([]root, error) {
	const trials = 4096
	hits := 0
	for range trials {
		if _, ok := s.draw(random); ok {
			hits++
		}
	}
	if hits < trials/500 {
		return nil, errors.New("next to none of the mesh is inside the hairline: it must be a head in metres, centred on the origin, with Y up")
	}
	area := s.area * float32(hits) / trials
	roots := make([]root, 0, n)
	for goal := min(8, n); len(roots) < n; goal = min(goal+goal/2, n) {
		// Darts jam when their discs cover 55% of the surface. At 35% they still land often.
		radius := f32.Sqrt(0.35 * 4 / math.Pi * area / float32(goal))
		grid := newGrid(radius, goal)
		for _, r := range roots {
			grid.add(r.at)
		}
		for misses := 0; len(roots) < goal; {
			r, ok := s.draw(random)
			if !ok {
				continue
			}
			if grid.nearest(r.at, radius, nil) < 0 {
				roots, misses = append(roots, r), 0
				grid.add(r.at)
			} else if misses++; misses%200 == 0 {
				radius *= 0.9 // the surface lies on itself, and has less room than area
			}
		}
	}
	return roots, nil
}

// grid is a spatial hash that takes points one at a time.
type grid struct {
	perMetre    float32
	first, next []int32 // chains of point numbers, counted from 1
	points      []vec.Vec3
}

// newGrid returns a grid for searches up to a radius, and about n points.
func newGrid(radius float32, n int) *grid {
	return &grid{perMetre: 0.5 / radius, first: make([]int32, 4<<bits.Len(uint(n)))}
}

func (g *grid) cell(x float32) int { return int(math.Floor(float64(x * g.perMetre))) }

func (g *grid) slot(x, y, z int) *int32 {
	return &g.first[(x*73856093^y*19349663^z*83492791)&(len(g.first)-1)]
}

func (g *grid) add(p vec.Vec3) {
	slot := g.slot(g.cell(p[0]), g.cell(p[1]), g.cell(p[2]))
	g.points, g.next = append(g.points, p), append(g.next, *slot)
	*slot = int32(len(g.points))
}

// nearest returns the number of the nearest point within radius that suits, or -1. If suits is nil, all do.
func (g *grid) nearest(p vec.Vec3, radius float32, suits func(int) bool) int {
	best, least := -1, radius*radius
	for x := g.cell(p[0] - radius); x <= g.cell(p[0]+radius); x++ {
		for y := g.cell(p[1] - radius); y <= g.cell(p[1]+radius); y++ {
			for z := g.cell(p[2] - radius); z <= g.cell(p[2]+radius); z++ {
				for i := int(*g.slot(x, y, z)) - 1; i >= 0; i = int(g.next[i]) - 1 {
					if d := g.points[i].Sub(p); d.Dot(d) < least && (suits == nil || suits(i)) {
						best, least = i, d.Dot(d)
					}
				}
			}
		}
	}
	return best
}
