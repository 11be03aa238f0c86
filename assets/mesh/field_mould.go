package mesh

import (
	"math"

	"github.com/tousle/tousle/assets/mesh/internal/solid"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// mould is one brick at the finest level, while it is made.
type mould struct {
	values     [mouldLayer * mouldRow]float32
	known      [mouldLayer * mouldRow]bool
	open, next []int // the first corners of the cells that are still to be tested
	hint       int
	patch      solid.Patch
}

const (
	mouldRow   = finestSide + 1
	mouldLayer = mouldRow * mouldRow
)

// offset returns how far in a mould the corner of a cube is whose number has a bit for each axis.
func offset(corner int) int { return corner&1 + corner>>1&1*mouldRow + corner>>2*mouldLayer }

// cast halves the cells of a brick for as long as interpolation misses the distance at their midpoints.
// It returns the brick's level and samples, or for level 0 its whole entry in Field.bricks.
func (m *mould) cast(b *bakery, cell [3]int) (uint32, []float32) {
	_, _, row, layer := b.layout(0)
	first := cell[2]*layer + cell[1]*row + cell[0]
	for corner := range 8 {
		m.values[finestSide*offset(corner)] = b.samples[first+corner&1+corner>>1&1*row+corner>>2*layer]
	}
	level := 0
	if !m.remote(0, finestSide, b.cell) {
		m.known, m.hint, m.open = [len(m.known)]bool{}, 0, append(m.open[:0], 0)
		for level < finestLevel && m.refine(b, cell, finestSide>>(level+1)) {
			level++
		}
	}
	if level == 0 {
		return uint32(first) << levelBits, nil
	}
	step := finestSide >> level
	for half := finestSide / 2; half >= step; half /= 2 {
		m.interpolate(half)
	}
	side := 1<<level + 1
	samples := make([]float32, side*side*side)
	for i := range samples {
		samples[i] = m.values[step*(i%side+i/side%side*mouldRow+i/side/side*mouldLayer)]
	}
	return uint32(level), samples
}

// remote reports whether a cell is too far from the surface to be worth testing.
func (m *mould) remote(first, side int, length float64) bool {
	outside, inside := true, true
	for corner := range 8 {
		d := float64(m.values[first+side*offset(corner)])
		outside, inside = outside && d > 0.85*length, inside && d < -0.5*length
	}
	return outside || inside
}

// between returns the mean of the corners about a midpoint of the cell at first, and the one farthest from zero.
// The midpoint is 0, 1 or 2 halves along each axis.
func (m *mould) between(first, half, x, y, z int) (mean, extreme float32) {
	at := first + half*(x&2+y&2*mouldRow+z&2*mouldLayer)
	dx, dy, dz := 2*half*(x&1), 2*half*(y&1)*mouldRow, 2*half*(z&1)*mouldLayer
	for _, corner := range [8]int{0, dx, dy, dx + dy, dz, dx + dz, dy + dz, dx + dy + dz} {
		d := m.values[at+corner]
		if mean += d / 8; d*d > extreme*extreme {
			extreme = d
		}
	}
	return mean, extreme
}

// refine measures the midpoints of the open cells, opens the halves of those that miss, and reports whether any do.
func (m *mould) refine(b *bakery, cell [3]int, half int) (missed bool) {
	length := b.cell * float64(half) / finestSide
	// The worst error lies between the points that are tested. Hair rests on the surface: beyond a band about it a
	// rough distance will do, and inside a rougher one.
	tolerance, band, outside := 0.55*b.tolerance, length, 0.15
	if half == 1 { // the finest level takes the most memory, and is kept for sharp edges
		tolerance, band, outside = 0.75*b.tolerance, 0, 0.5
	}
	m.next = m.next[:0]
	position := func(at int) vec64.Vec {
		x, y, z := float64(at%mouldRow), float64(at/mouldRow%mouldRow), float64(at/mouldLayer)
		return b.position(float64(cell[0])+x/finestSide, float64(cell[1])+y/finestSide, float64(cell[2])+z/finestSide)
	}
	for _, first := range m.open {
		good, centre, radius := true, position(first+half*offset(7)), math.Sqrt2*length
		b.body.Gather(&m.patch, centre, radius, radius+b.body.Distance(centre, &m.hint))
		for k := range 27 {
			x, y, z := k%3, k/3%3, k/9
			odd := x&1 + y&1 + z&1
			if odd == 0 {
				continue
			}
			at := first + half*(x+y*mouldRow+z*mouldLayer)
			mean, corner := m.between(first, half, x, y, z)
			if !m.known[at] {
				p := position(at)
				m.values[at], m.known[at] = b.sign(p, m.patch.Distance(p), corner, length*math.Sqrt(float64(odd))), true
			}
			d := float64(m.values[at])
			good = good && math.Abs(d-float64(mean)) <= tolerance+max(0, outside*(d-band), 0.7*(-d-band))
		}
		for corner := 0; corner < 8 && !good; corner++ {
			if child := first + half*offset(corner); !m.remote(child, half, length) {
				m.next = append(m.next, child)
			}
		}
		missed = missed || !good
	}
	m.open, m.next = m.next, m.open
	return missed
}

// interpolate fills in the midpoints that were not measured, of the cells that are two halves wide.
func (m *mould) interpolate(half int) {
	for z := 0; z*half < mouldRow; z++ {
		for y := 0; y*half < mouldRow; y++ {
			for x := 0; x*half < mouldRow; x++ {
				if at := half * (x + y*mouldRow + z*mouldLayer); (x|y|z)&1 == 1 && !m.known[at] {
					m.values[at], _ = m.between(half*(x&^1+y&^1*mouldRow+z&^1*mouldLayer), half, x&1, y&1, z&1)
				}
			}
		}
	}
}
