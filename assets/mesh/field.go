package mesh

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/bricks"
	"github.com/tousle/tousle/internal/compute/f32"
)

const (
	finestLevel = 4 // a brick has up to 2⁴ cells a side
	levelBits   = 3
)

// Field is the signed distance to a triangle mesh, baked for fast look-up. It implements components.Field.
// It never changes, so any number of colliders, worlds and goroutines can share one.
//
// It is a coarse grid in which each cell near the surface is a brick of finer cells, as fine as the surface there
// needs. Neighbours agree where they meet, so the distance has no steps.
type Field struct {
	grid    grid
	bricks  []uint32  // for each coarse cell, its first sample << levelBits | its level
	samples []float32 // the corners of the coarse grid, which serve level 0, and then the bricks
	forKernels
}

type forKernels = bricks.Holder

// layOut gives a finished field the layout that kernels read, unless it is too large for them.
func (f *Field) layOut() {
	if len(f.samples) > bricks.MostSamples {
		return
	}
	g := &f.grid
	out := &bricks.Grid{
		Origin: g.Origin, Margin: g.Min.Sub(g.Origin), Cells: vec.Vec3{float32(g.Cells[0]), float32(g.Cells[1]), float32(g.Cells[2])},
		PerUnit: g.PerUnit, Bricks: make([]bricks.Brick, len(f.bricks)), Samples: f.samples,
	}
	for i, brick := range f.bricks {
		first, side, _, _ := f.layout(brick)
		out.Bricks[i] = bricks.Brick{First: float32(first), Side: float32(side)}
	}
	f.forKernels = bricks.Hold(out)
}

// grid is the part of a field that has a fixed size. Its fields are exported for encoding/binary.
type grid struct {
	Min, Max vec.Vec3 // the box of the solid
	Origin   vec.Vec3
	PerUnit  float32 // coarse cells in a unit of length
	Cells    [3]int32
}

func (g *grid) cells() int   { return int(g.Cells[0] * g.Cells[1] * g.Cells[2]) }
func (g *grid) corners() int { return int((g.Cells[0] + 1) * (g.Cells[1] + 1) * (g.Cells[2] + 1)) }

func levelOf(brick uint32) uint32 { return brick & (1<<levelBits - 1) }

// layout returns where a brick's samples start, its cells a side, and the steps between its rows and its layers.
func (f *Field) layout(brick uint32) (first, side, row, layer int) {
	first, side = int(brick>>levelBits), 1<<levelOf(brick)
	if side == 1 {
		row = int(f.grid.Cells[0]) + 1
		return first, side, row, row * (int(f.grid.Cells[1]) + 1)
	}
	return first, side, side + 1, (side + 1) * (side + 1)
}

// Bounds returns the box of the solid.
func (f *Field) Bounds() (lo, hi vec.Vec3) { return f.grid.Min, f.grid.Max }

// Distance returns the distance from p to the surface, negative inside, and the outward unit normal.
// It keeps to the tolerance at the surface and is rougher away from it. Well outside the bounds it errs on the
// short side.
func (f *Field) Distance(p vec.Vec3) (float32, vec.Vec3) {
	g := &f.grid
	if len(f.bricks) == 0 {
		return math.MaxFloat32, vec.Vec3{0, 1, 0}
	}
	i, u, ox := locate((p[0]-g.Origin[0])*g.PerUnit, int(g.Cells[0]))
	j, v, oy := locate((p[1]-g.Origin[1])*g.PerUnit, int(g.Cells[1]))
	k, w, oz := locate((p[2]-g.Origin[2])*g.PerUnit, int(g.Cells[2]))
	at, side, row, layer := f.layout(f.bricks[(k*int(g.Cells[1])+j)*int(g.Cells[0])+i])
	n := float32(side)
	u, v, w = u*n, v*n, w*n
	i, j, k = min(int(u), side-1), min(int(v), side-1), min(int(w), side-1)
	u, v, w = u-float32(i), v-float32(j), w-float32(k)
	at += k*layer + j*row + i

	near, far := f.samples[at:at+row+2], f.samples[at+layer:at+layer+row+2]
	x00, x10, x01, x11 := near[1]-near[0], near[row+1]-near[row], far[1]-far[0], far[row+1]-far[row]
	d00, d10, d01, d11 := near[0]+u*x00, near[row]+u*x10, far[0]+u*x01, far[row]+u*x11
	y0, y1, x0, x1 := d10-d00, d11-d01, x00+v*(x10-x00), x01+v*(x11-x01)
	d0, d1 := d00+v*y0, d01+v*y1
	x, y, z := x0+w*(x1-x0), y0+w*(y1-y0), d1-d0
	distance := d0 + w*z

	length := f32.Sqrt(x*x + y*y + z*z)
	if length < 1e-18 {
		x, y, z, length = 0, 1, 0, 1
	}
	length = 1 / length
	normal := vec.Vec3{x * length, y * length, z * length}
	if ox != 0 || oy != 0 || oz != 0 {
		// The law of cosines bounds the distance, since the way on from the grid's edge must cross its margin.
		out := vec.Vec3{ox, oy, oz}.Mul(1 / g.PerUnit)
		o, d, margin := vec64.FromVec3(&out), float64(distance), g.Min.Sub(g.Origin)
		across := float64(out.Max(out.Mul(-1)).Dot(margin))
		return float32(math.Sqrt(o.Dot(o) + d*d + 2*across)), out.Add(normal.Mul(distance)).Normalize()
	}
	return distance, normal
}

// locate returns the cell of a grid coordinate, the fraction across it, and how far outside the grid it is.
func locate(x float32, cells int) (cell int, fraction, outside float32) {
	if x >= float32(cells) {
		return cells - 1, 1, x - float32(cells)
	}
	if !(x >= 0) {
		return 0, 0, x
	}
	return int(x), x - float32(int(x)), 0
}

// fieldMagic starts a stored field. Its last byte is the version of the format.
const fieldMagic = "TousleSDF\x01"

// MarshalBinary stores the field, so that a game can bake it ahead of time.
func (f *Field) MarshalBinary() (data []byte, err error) {
	if data, err = binary.Append([]byte(fieldMagic), binary.LittleEndian, &f.grid); err != nil {
		return nil, err
	}
	if data, err = binary.Append(data, binary.LittleEndian, f.bricks); err != nil {
		return nil, err
	}
	if data, err = binary.Append(data, binary.LittleEndian, uint32(len(f.samples))); err != nil {
		return nil, err
	}
	return binary.Append(data, binary.LittleEndian, f.samples)
}

// UnmarshalBinary restores what [Field.MarshalBinary] stored. On an error, the field stays as it was.
func (f *Field) UnmarshalBinary(data []byte) error {
	version := len(fieldMagic) - 1
	if len(data) <= version || !bytes.HasPrefix(data, []byte(fieldMagic[:version])) {
		return errors.New("mesh: not a stored distance field")
	}
	if data[version] != fieldMagic[version] {
		return fmt.Errorf("mesh: the distance field has version %d, and this build reads version %d", data[version], fieldMagic[version])
	}
	var read Field
	if !read.decode(data[version+1:]) || !read.valid() {
		return errors.New("mesh: the stored distance field is cut off or damaged")
	}
	read.layOut()
	*f = read
	return nil
}

func (f *Field) decode(data []byte) bool {
	n, err := binary.Decode(data, binary.LittleEndian, &f.grid)
	if c := f.grid.Cells; err != nil || min(c[0], c[1], c[2]) < 1 || max(c[0], c[1], c[2]) > 256 {
		return false
	}
	data, cells := data[n:], f.grid.cells()
	if len(data) < 4*cells+4 || int64(len(data)-4*cells-4) != 4*int64(binary.LittleEndian.Uint32(data[4*cells:])) {
		return false
	}
	f.bricks, f.samples = make([]uint32, cells), make([]float32, len(data)/4-cells-1)
	if _, err = binary.Decode(data, binary.LittleEndian, f.bricks); err == nil {
		_, err = binary.Decode(data[4*cells+4:], binary.LittleEndian, f.samples)
	}
	return err == nil
}

// valid reports whether every look-up stays inside the samples and gives a number.
func (f *Field) valid() bool {
	for _, brick := range f.bricks {
		if first, side, row, layer := f.layout(brick); side > 1<<finestLevel || first+side*(1+row+layer) >= len(f.samples) {
			return false
		}
	}
	for _, d := range f.samples {
		if !(d > -10*farthest && d < 10*farthest) {
			return false
		}
	}
	g := &f.grid
	return usable(g.Min.Mul(0.1)) && usable(g.Max.Mul(0.1)) && usable(g.Origin.Mul(0.1)) && g.PerUnit > 1/farthest && g.PerUnit < farthest
}
