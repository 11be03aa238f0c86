package mesh

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/tousle/tousle/assets/mesh/internal/solid"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	finestSide = 1 << finestLevel
	maxSamples = 1 << 25
)

// NewField bakes the signed distance to a triangle mesh. The tolerance is how far the field's surface may be from
// the mesh, in the mesh's unit: 0.0003 suits a head in metres, and 0 means 1/1500 of the longest side. It is kept
// between 1/3000 and 1/40 of that side. Halving it takes about four times the time and the memory.
//
// The mesh need not be closed or tidy. Holes are capped, faces that are inside out are turned, and parts that
// overlap are united. A part too flat to cap, such as a floor or a cape, is given a thickness behind its faces.
func NewField(positions []vec.Vec3, indices []uint32, tolerance float32) (*Field, error) {
	f, err := bake(positions, indices, float64(tolerance))
	if err != nil {
		return nil, fmt.Errorf("mesh: distance field: %w", err)
	}
	return f, nil
}

// extent checks a mesh and returns the longest side of the box of its triangles.
func extent(positions []vec.Vec3, indices []uint32) (float64, error) {
	if len(indices) == 0 || len(indices)%3 != 0 {
		return 0, fmt.Errorf("there are %d indices, and each triangle needs three", len(indices))
	}
	lo, hi := vec.Vec3{farthest, farthest, farthest}, vec.Vec3{-farthest, -farthest, -farthest}
	for _, i := range indices {
		if int64(i) >= int64(len(positions)) {
			return 0, fmt.Errorf("index %d is not among the %d positions", i, len(positions))
		}
		if !usable(positions[i]) {
			return 0, fmt.Errorf("position %d is not finite", i)
		}
		lo, hi = lo.Min(positions[i]), hi.Max(positions[i])
	}
	size := hi.Sub(lo)
	return float64(max(size[0], size[1], size[2])), nil
}

func bake(positions []vec.Vec3, indices []uint32, tolerance float64) (*Field, error) {
	longest, err := extent(positions, indices)
	if err != nil {
		return nil, err
	}
	if !(tolerance >= 0 && tolerance < farthest) {
		return nil, fmt.Errorf("the tolerance is %v, and must be 0 or more", tolerance)
	}
	if tolerance == 0 {
		tolerance = longest / 1500
	}
	tolerance = max(longest/3000, min(tolerance, longest/40))
	cell := min(25*tolerance, longest/8)
	var body *solid.Solid
	if longest > 1e-6 {
		body = solid.New(positions, indices, tolerance/32, cell)
	}
	if body == nil {
		return nil, errors.New("the mesh has no area")
	}
	lo, hi := body.Bounds()
	f := &Field{grid: grid{Min: lo.Vec3(), Max: hi.Vec3(), PerUnit: float32(1 / cell)}}
	for axis := range 3 {
		cells := math.Ceil(float64(f.grid.Max[axis]-f.grid.Min[axis])/cell) + 3
		f.grid.Cells[axis] = int32(cells)
		f.grid.Origin[axis] = (f.grid.Min[axis]+f.grid.Max[axis])/2 - float32(cells*cell/2)
	}
	b := &bakery{Field: f, body: body, cell: 1 / float64(f.grid.PerUnit), tolerance: tolerance}
	b.coarse()
	if !b.fine() {
		return nil, fmt.Errorf("the mesh is too intricate for a tolerance of %.3g: give a larger one", tolerance)
	}
	f.stitch()
	// Interpolation shaves whatever is convex, which most of a body is. This centres the error.
	for i := range f.samples {
		f.samples[i] -= float32(tolerance / 5)
	}
	return f, nil
}

type bakery struct {
	*Field
	body            *solid.Solid
	cell, tolerance float64
}

// inParallel calls job for each index below n, each goroutine with a scratch of its own.
func inParallel[Scratch any](n int, job func(*Scratch, int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			scratch := new(Scratch)
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				job(scratch, i)
			}
		})
	}
	group.Wait()
}

// position converts coarse grid coordinates.
func (b *bakery) position(x, y, z float64) vec64.Vec {
	return vec64.FromVec3(&b.grid.Origin).AddMul(vec64.Vec{X: x, Y: y, Z: z}, b.cell)
}

// measure returns the signed distance at p, given the one at a point that is apart from it.
func (b *bakery) measure(p vec64.Vec, hint *int, known float32, apart float64) float32 {
	d := b.body.Distance(p, hint)
	inside := known < 0
	// If the empty balls about the two points overlap, they are on one side.
	if d+math.Abs(float64(known)) <= 1.01*apart {
		inside = b.body.Contains(p)
	}
	if inside {
		return float32(-d)
	}
	return float32(d)
}

func (b *bakery) coarse() {
	row, rows := int(b.grid.Cells[0])+1, int(b.grid.Cells[1])+1
	b.samples = make([]float32, b.grid.corners())
	inParallel(len(b.samples)/row, func(_ *struct{}, r int) {
		last, hint := float32(b.cell), 0 // a row starts outside
		for x := range row {
			last = b.measure(b.position(float64(x), float64(r%rows), float64(r/rows)), &hint, last, b.cell)
			b.samples[r*row+x] = last
		}
	})
}

// fine makes the bricks, and reports whether they fit in maxSamples.
func (b *bakery) fine() bool {
	b.bricks = make([]uint32, b.grid.cells())
	made := make([][]float32, len(b.bricks))
	var total atomic.Int64
	inParallel(len(b.bricks), func(m *mould, i int) {
		if total.Load() <= maxSamples {
			b.bricks[i], made[i] = m.cast(b, b.cellAt(i))
			total.Add(int64(len(made[i])))
		}
	})
	if total.Load() > maxSamples {
		return false
	}
	b.samples = append(make([]float32, 0, len(b.samples)+int(total.Load())), b.samples...)
	for i, samples := range made {
		if samples != nil {
			b.bricks[i] |= uint32(len(b.samples)) << levelBits
			b.samples = append(b.samples, samples...)
		}
	}
	return true
}

func (f *Field) cellAt(i int) [3]int {
	row, rows := int(f.grid.Cells[0]), int(f.grid.Cells[1])
	return [3]int{i % row, i / row % rows, i / row / rows}
}

// mould is one brick at the finest level, while it is made.
type mould struct {
	values     [mouldLayer * mouldRow]float32
	known      [mouldLayer * mouldRow]bool
	open, next []int // the first corners of the cells that are still to be tested
	hint       int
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
		for ; level < finestLevel && m.refine(b, cell, finestSide>>(level+1)); level++ {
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

// between returns the mean of the corners about a midpoint of the cell at first, and the value at one of them.
// The midpoint is 0, 1 or 2 halves along each axis.
func (m *mould) between(first, half, x, y, z int) (mean, corner float32) {
	at := first + half*(x&2+y&2*mouldRow+z&2*mouldLayer)
	dx, dy, dz := 2*half*(x&1), 2*half*(y&1)*mouldRow, 2*half*(z&1)*mouldLayer
	v := &m.values
	return (v[at] + v[at+dx] + v[at+dy] + v[at+dx+dy] + v[at+dz] + v[at+dx+dz] + v[at+dy+dz] + v[at+dx+dy+dz]) / 8, v[at]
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
	for _, first := range m.open {
		good := true
		for k := range 27 {
			x, y, z := k%3, k/3%3, k/9
			odd := x&1 + y&1 + z&1
			if odd == 0 {
				continue
			}
			at := first + half*(x+y*mouldRow+z*mouldLayer)
			mean, corner := m.between(first, half, x, y, z)
			if !m.known[at] {
				p := b.position(float64(cell[0])+float64(at%mouldRow)/finestSide,
					float64(cell[1])+float64(at/mouldRow%mouldRow)/finestSide, float64(cell[2])+float64(at/mouldLayer)/finestSide)
				m.values[at], m.known[at] = b.measure(p, &m.hint, corner, length*math.Sqrt(float64(odd))), true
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
