package styles

import (
	"math/bits"

	"github.com/tousle/tousle/internal/compute/f32"
)

// grid is a spatial hash that takes points one at a time.
type grid struct {
	perMetre    float32
	first, next []int32 // chains of point numbers, counted from 1
	points      []point
}

// gridOf returns a grid of some roots, for searches up to a radius, with room for n points.
func gridOf(roots []root, radius float32, n int) *grid {
	g := &grid{perMetre: 0.5 / radius, first: make([]int32, 4<<bits.Len(uint(n))), next: make([]int32, 0, n), points: make([]point, 0, n)}
	for _, r := range roots {
		g.add(r.at)
	}
	return g
}

func (g *grid) cell(x float32) int { return int(f32.Floor(x * g.perMetre)) }

func (g *grid) slot(x, y, z int) *int32 {
	return &g.first[(x*73856093^y*19349663^z*83492791)&(len(g.first)-1)]
}

func (g *grid) add(p point) {
	slot := g.slot(g.cell(p.x), g.cell(p.y), g.cell(p.z))
	g.points, g.next = append(g.points, p), append(g.next, *slot)
	*slot = int32(len(g.points))
}

// nearest returns the number of the nearest point within radius that suits, or -1. If suits is nil, all do.
func (g *grid) nearest(p point, radius float32, suits func(int) bool) int {
	best, least := -1, radius*radius
	x0, y0, z0 := g.cell(p.x-radius), g.cell(p.y-radius), g.cell(p.z-radius)
	x1, y1, z1 := g.cell(p.x+radius), g.cell(p.y+radius), g.cell(p.z+radius)
	for x := x0; x <= x1; x++ {
		for y := y0; y <= y1; y++ {
			for z := z0; z <= z1; z++ {
				for i := int(*g.slot(x, y, z)) - 1; i >= 0; i = int(g.next[i]) - 1 {
					if d := g.points[i].sub(p); d.dot(d) < least && (suits == nil || suits(i)) {
						best, least = i, d.dot(d)
					}
				}
			}
		}
	}
	return best
}

// crowds reports whether any point is within a radius, which is at most the grid's own.
func (g *grid) crowds(p point, radius float32) bool {
	// The ball is in eight cells at most. Most are empty, and those are sifted out with no branch to mispredict.
	x, y, z := g.cell(p.x-radius), g.cell(p.y-radius), g.cell(p.z-radius)
	var chains [8]int32
	count := 0
	for corner := range len(chains) {
		first := *g.slot(x+corner&1, y+corner>>1&1, z+corner>>2)
		chains[count&7] = first
		count += int(uint32(-first) >> 31)
	}
	for _, i := range chains[:count] {
		for ; i > 0; i = g.next[i-1] {
			if d := g.points[i-1].sub(p); d.dot(d) < radius*radius {
				return true
			}
		}
	}
	return false
}

// nearestOf returns the index of the nearest of a few roots to p. There must be one.
func nearestOf(roots []root, p point) (best int) {
	least := float32(1e30)
	for i := range roots {
		if d := roots[i].at.sub(p); d.dot(d) < least {
			best, least = i, d.dot(d)
		}
	}
	return best
}
