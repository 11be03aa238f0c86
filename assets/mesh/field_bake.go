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

	// The tolerance, as how many of it make the longest side of the mesh.
	finestTolerance, usualTolerance, roughestTolerance = 3000, 1500, 40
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
		tolerance = longest / usualTolerance
	}
	tolerance = max(longest/finestTolerance, min(tolerance, longest/roughestTolerance))
	const tolerancesPerCell, fewestCells, weldsPerTolerance = 25, 8, 32
	cell := min(tolerancesPerCell*tolerance, longest/fewestCells)
	var body *solid.Solid
	if longest > 1e-6 {
		body = solid.New(positions, indices, tolerance/weldsPerTolerance, cell)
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
	b := &baker{Field: f, body: body, cell: 1 / float64(f.grid.PerUnit), tolerance: tolerance}
	b.coarse()
	if !b.fine() {
		return nil, fmt.Errorf("the mesh is too intricate for a tolerance of %.3g: give a larger one", tolerance)
	}
	f.stitch()
	// Interpolation shaves whatever is convex, which most of a body is. This centres the error.
	for i := range f.samples {
		f.samples[i] -= float32(tolerance / 5)
	}
	f.layOut()
	return f, nil
}

// baker is the work on one field.
type baker struct {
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
func (b *baker) position(x, y, z float64) vec64.Vec {
	return vec64.FromVec3(&b.grid.Origin).AddMul(vec64.Vec{X: x, Y: y, Z: z}, b.cell)
}

// sign gives the distance d at p its sign, given the signed distance at a point that is apart from it.
func (b *baker) sign(p vec64.Vec, d float64, known float32, apart float64) float32 {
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

func (b *baker) coarse() {
	row, rows := int(b.grid.Cells[0])+1, int(b.grid.Cells[1])+1
	b.samples = make([]float32, b.grid.corners())
	inParallel(len(b.samples)/row, func(_ *struct{}, r int) {
		last, hint := float32(b.cell), 0 // a row starts outside
		for x := range row {
			p := b.position(float64(x), float64(r%rows), float64(r/rows))
			last = b.sign(p, b.body.Distance(p, &hint), last, b.cell)
			b.samples[r*row+x] = last
		}
	})
}

// fine makes the bricks, and reports whether they fit in maxSamples.
func (b *baker) fine() bool {
	b.bricks = make([]uint32, b.grid.cells())
	made := make([][]float32, len(b.bricks))
	var total atomic.Int64
	inParallel(len(b.bricks), func(g *brickGrid, i int) {
		if total.Load() <= maxSamples {
			b.bricks[i], made[i] = g.bake(b, b.cellAt(i))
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
