package mesh

import (
	"math"

	"github.com/tousle/tousle/assets/mesh/internal/solid"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// brickGrid holds one brick at the finest level while it is baked.
type brickGrid struct {
	values     [brickLayer * brickRow]float32
	known      [brickLayer * brickRow]bool
	open, next []int // the first corners of the cells that are still to be tested
	hint       int
	patch      solid.Patch
}

const (
	brickRow   = finestSide + 1
	brickLayer = brickRow * brickRow
)

// offset returns how far in a brickGrid the corner of a cube is whose number has a bit for each axis.
func offset(corner int) int { return corner&1 + corner>>1&1*brickRow + corner>>2*brickLayer }

// bake halves the cells of a brick for as long as interpolation misses the distance at their midpoints.
// It returns the brick's level and samples, or for level 0 its whole entry in Field.bricks.
func (g *brickGrid) bake(b *baker, cell [3]int) (uint32, []float32) {
	_, _, row, layer := b.layout(0)
	first := cell[2]*layer + cell[1]*row + cell[0]
	for corner := range 8 {
		g.values[finestSide*offset(corner)] = b.samples[first+corner&1+corner>>1&1*row+corner>>2*layer]
	}
	level := 0
	if !g.remote(0, finestSide, b.cell) {
		g.known, g.hint, g.open = [len(g.known)]bool{}, 0, append(g.open[:0], 0)
		for level < finestLevel && g.refine(b, cell, finestSide>>(level+1)) {
			level++
		}
	}
	if level == 0 {
		return uint32(first) << levelBits, nil
	}
	step := finestSide >> level
	for half := finestSide / 2; half >= step; half /= 2 {
		g.interpolate(half)
	}
	side := 1<<level + 1
	samples := make([]float32, side*side*side)
	for i := range samples {
		samples[i] = g.values[step*(i%side+i/side%side*brickRow+i/side/side*brickLayer)]
	}
	return uint32(level), samples
}

// remote reports whether a cell is too far from the surface to be worth testing.
func (g *brickGrid) remote(first, side int, length float64) bool {
	// In sides of the cell. No point of it is farther from its nearest corner than about the first.
	const farOutside, farInside = 0.85, 0.5
	outside, inside := true, true
	for corner := range 8 {
		d := float64(g.values[first+side*offset(corner)])
		outside, inside = outside && d > farOutside*length, inside && d < -farInside*length
	}
	return outside || inside
}

// between returns the mean of the corners about a midpoint of the cell at first, and the one farthest from zero.
// The midpoint is 0, 1 or 2 halves along each axis.
func (g *brickGrid) between(first, half, x, y, z int) (mean, extreme float32) {
	at := first + half*(x&2+y&2*brickRow+z&2*brickLayer)
	dx, dy, dz := 2*half*(x&1), 2*half*(y&1)*brickRow, 2*half*(z&1)*brickLayer
	for _, corner := range [8]int{0, dx, dy, dx + dy, dz, dx + dz, dy + dz, dx + dy + dz} {
		d := g.values[at+corner]
		if mean += d / 8; d*d > extreme*extreme {
			extreme = d
		}
	}
	return mean, extreme
}

// refine measures the midpoints of the open cells, opens the halves of those that miss, and reports whether any do.
func (g *brickGrid) refine(b *baker, cell [3]int, half int) (missed bool) {
	length := b.cell * float64(half) / finestSide
	// The worst error lies between the points that are tested. Hair rests on the surface: beyond a band about it a
	// rough distance will do, and inside a rougher one.
	const insideSlack = 0.7 // the error allowed for each unit of depth beyond the band; outsideSlack is its twin
	tolerance, band, outsideSlack := 0.55*b.tolerance, length, 0.15
	if half == 1 { // the finest level takes the most memory, and is kept for sharp edges
		tolerance, band, outsideSlack = 0.75*b.tolerance, 0, 0.5
	}
	g.next = g.next[:0]
	position := func(at int) vec64.Vec {
		x, y, z := float64(at%brickRow), float64(at/brickRow%brickRow), float64(at/brickLayer)
		return b.position(float64(cell[0])+x/finestSide, float64(cell[1])+y/finestSide, float64(cell[2])+z/finestSide)
	}
	for _, first := range g.open {
		good, centre, radius := true, position(first+half*offset(7)), math.Sqrt2*length
		b.body.Gather(&g.patch, centre, radius, radius+b.body.Distance(centre, &g.hint))
		for k := range 27 {
			x, y, z := k%3, k/3%3, k/9
			odd := x&1 + y&1 + z&1
			if odd == 0 {
				continue
			}
			at := first + half*(x+y*brickRow+z*brickLayer)
			mean, corner := g.between(first, half, x, y, z)
			if !g.known[at] {
				p := position(at)
				g.values[at], g.known[at] = b.sign(p, g.patch.Distance(p), corner, length*math.Sqrt(float64(odd))), true
			}
			d := float64(g.values[at])
			good = good && math.Abs(d-float64(mean)) <= tolerance+max(0, outsideSlack*(d-band), insideSlack*(-d-band))
		}
		for corner := 0; corner < 8 && !good; corner++ {
			if child := first + half*offset(corner); !g.remote(child, half, length) {
				g.next = append(g.next, child)
			}
		}
		missed = missed || !good
	}
	g.open, g.next = g.next, g.open
	return missed
}

// interpolate fills in the midpoints that were not measured, of the cells that are two halves wide.
func (g *brickGrid) interpolate(half int) {
	for z := 0; z*half < brickRow; z++ {
		for y := 0; y*half < brickRow; y++ {
			for x := 0; x*half < brickRow; x++ {
				if at := half * (x + y*brickRow + z*brickLayer); (x|y|z)&1 == 1 && !g.known[at] {
					g.values[at], _ = g.between(half*(x&^1+y&^1*brickRow+z&^1*brickLayer), half, x&1, y&1, z&1)
				}
			}
		}
	}
}
