package soft

import (
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

// bins holds what touches each tile. Each of its four sets of lists is filled by one job.
type bins struct {
	columns, rows int
	width, height int
	region        region
	triangles     [][]int32 // the first index of each
	marks         [][]int32
	hair          [2][][]item // the lower and the upper half of each head's ribbons, topmost first
}

const binJobs = 4

// item is a piece of a ribbon in a tile. A negative edge instead starts the pieces of hair number ^edge.
type item struct {
	edge           int32   // its first
	near           float32 // m, its least depth
	x0, y0, x1, y1 uint8   // the first and last blocks that it may touch
}

// resize fits the bins to a picture and returns the number of jobs that fill them.
func (b *bins) resize(p *frame.Picture) int {
	b.width, b.height, b.columns, b.rows = p.Width, p.Height, (p.Width+side-1)/side, (p.Height+side-1)/side
	n := b.columns * b.rows
	b.triangles, b.marks, b.hair = frame.Resize(b.triangles, n), frame.Resize(b.marks, n), [2][][]item{frame.Resize(b.hair[0], n), frame.Resize(b.hair[1], n)}
	return binJobs
}

func empty[T any](lists [][]T) {
	for i := range lists {
		lists[i] = lists[i][:0]
	}
}

func (b *bins) fill(p *frame.Picture, part frame.Part, job int) {
	switch half := job / 2; job {
	case 0:
		empty(b.triangles)
		for i := 0; i < len(p.Indices); i += 3 {
			u, v, w := &p.Vertices[p.Indices[i]], &p.Vertices[p.Indices[i+1]], &p.Vertices[p.Indices[i+2]]
			b.add(b.triangles, i, around(u.X, u.Y).with(v.X, v.Y).with(w.X, w.Y))
		}
	case 2:
		empty(b.marks)
		for i := 0; i < len(p.Marks) && part.HasMarks(); i++ {
			b.add(b.marks, i, markWindow(&p.Marks[i]))
		}
	default:
		empty(b.hair[half])
		for i := len(p.Hair) - 1; i >= 0; i-- {
			if order := p.Hair[i].Order; part.Has(p.Hair[i].Owner) {
				b.addHair(b.hair[half], &p.Hair[i], i, order[half*len(order)/2:(half+1)*len(order)/2])
			}
		}
	}
}

func (b *bins) addHair(tiles [][]item, hair *frame.Hair, index int, order []int32) {
	all := hair.Bounds
	b.addItem(tiles, item{edge: ^int32(index)}, box{all.Min.X, all.Min.Y, all.Max.X, all.Max.Y})
	for i := len(order) - 1; i >= 0; i-- {
		first := 2 * int(order[i]) * hair.Points
		edges := hair.Edges[first:][:2*hair.Points]
		last := around(edges[0].X, edges[0].Y).with(edges[1].X, edges[1].Y)
		for j := 2; j+1 < len(edges); j += 2 {
			from, to := &edges[j-2], &edges[j]
			next := around(to.X, to.Y).with(edges[j+1].X, edges[j+1].Y)
			at := box{
				max(min(last.x0, next.x0), all.Min.X), max(min(last.y0, next.y0), all.Min.Y),
				min(max(last.x1, next.x1), all.Max.X), min(max(last.y1, next.y1), all.Max.Y),
			}
			if last = next; at.x0 < at.x1 && at.y0 < at.y1 && from.Alpha+to.Alpha > 1.0/512 && b.region.touches(at) {
				b.addItem(tiles, item{edge: int32(first + j - 2), near: min(from.Z, to.Z)}, at)
			}
		}
	}
}

func (b *bins) addItem(tiles [][]item, it item, at box) {
	x0, y0, x1, y1 := at.x0/blockSide, at.y0/blockSide, (at.x1-1)/blockSide, (at.y1-1)/blockSide
	for y := int(uint(y0) / blocks); y*blocks <= y1; y++ {
		it.y0, it.y1 = uint8(max(y0-y*blocks, 0)), uint8(min(y1-y*blocks, blocks-1))
		for x := int(uint(x0) / blocks); x*blocks <= x1; x++ {
			it.x0, it.x1 = uint8(max(x0-x*blocks, 0)), uint8(min(x1-x*blocks, blocks-1))
			tile := &tiles[y*b.columns+x]
			*tile = append(*tile, it)
		}
	}
}

// box is the samples from (x0, y0) up to but not including (x1, y1).
type box struct{ x0, y0, x1, y1 int }

func around(x, y float32) box {
	i, j := raster.First(x), raster.First(y)
	return box{i, j, i, j}
}

func (b box) with(x, y float32) box {
	i, j := raster.First(x), raster.First(y)
	return box{min(b.x0, i), min(b.y0, j), max(b.x1, i), max(b.y1, j)}
}

func (b *bins) add(tiles [][]int32, index int, at box) {
	x0, y0, x1, y1 := max(at.x0, 0), max(at.y0, 0), min(at.x1, b.width), min(at.y1, b.height)
	if x0 >= x1 || y0 >= y1 || !b.region.touches(at) {
		return
	}
	for y := uint(y0) / side; y <= uint(y1-1)/side; y++ {
		for x := uint(x0) / side; x <= uint(x1-1)/side; x++ {
			tile := &tiles[y*uint(b.columns)+x]
			*tile = append(*tile, int32(index))
		}
	}
}
