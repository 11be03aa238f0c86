package soft

import (
	"slices"

	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/raster"
)

// The lists of a tile. Each is filled by one job.
const (
	triangleList = iota // the first index of each triangle
	markList
	lowerHairList // the hair in the first half of each head's order, topmost first
	upperHairList
	lists
)

// bins holds what touches each tile.
type bins struct {
	columns, rows int
	width, height int
	lists         [lists][][]int32
}

// newHair in a hair list is followed by the index of the hair that the next pieces are from. A piece of a ribbon is
// given by its first edge.
const newHair = -1

func resize[T any](s []T, n int) []T { return slices.Grow(s, max(n-len(s), 0))[:n] }

// resize fits the bins to a picture and returns the number of jobs that fill them.
func (b *bins) resize(p *frame.Picture) int {
	b.width, b.height, b.columns, b.rows = p.Width, p.Height, (p.Width+side-1)/side, (p.Height+side-1)/side
	for i := range b.lists {
		b.lists[i] = resize(b.lists[i], b.columns*b.rows)
	}
	return lists
}

func (b *bins) fill(p *frame.Picture, layer frame.Layer, list int) {
	tiles := b.lists[list]
	for i := range tiles {
		tiles[i] = tiles[i][:0]
	}
	switch {
	case list == triangleList:
		for i := 0; i < len(p.Indices); i += 3 {
			u, v, w := &p.Vertices[p.Indices[i]], &p.Vertices[p.Indices[i+1]], &p.Vertices[p.Indices[i+2]]
			b.add(tiles, i, around(u.X, u.Y).with(v.X, v.Y).with(w.X, w.Y))
		}
	case list == markList && layer != frame.Behind:
		for i := range p.Marks {
			b.add(tiles, i, markWindow(&p.Marks[i]))
		}
	case list >= lowerHairList:
		for i := len(p.Hair) - 1; i >= 0; i-- {
			order := p.Hair[i].Order[:len(p.Hair[i].Order)/2]
			if list == upperHairList {
				order = p.Hair[i].Order[len(order):]
			}
			b.addHair(tiles, &p.Hair[i], i, order)
		}
	}
}

func (b *bins) addHair(tiles [][]int32, hair *frame.Hair, index int, order []int32) {
	all := box{hair.Bounds.Min.X, hair.Bounds.Min.Y, hair.Bounds.Max.X, hair.Bounds.Max.Y}
	b.add(tiles, newHair, all)
	b.add(tiles, index, all)
	for _, ribbon := range slices.Backward(order) {
		first := 2 * int(ribbon) * hair.Points
		edges := hair.Edges[first:][:2*hair.Points]
		last := around(edges[0].X, edges[0].Y).with(edges[1].X, edges[1].Y)
		for j := 2; j+1 < len(edges); j += 2 {
			next := around(edges[j].X, edges[j].Y).with(edges[j+1].X, edges[j+1].Y)
			if edges[j-2].Alpha+edges[j].Alpha > 1.0/512 {
				b.add(tiles, first+j-2, box{
					max(min(last.x0, next.x0), all.x0), max(min(last.y0, next.y0), all.y0),
					min(max(last.x1, next.x1), all.x1), min(max(last.y1, next.y1), all.y1),
				})
			}
			last = next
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

func (b *bins) add(tiles [][]int32, item int, at box) {
	x0, y0, x1, y1 := max(at.x0, 0), max(at.y0, 0), min(at.x1, b.width), min(at.y1, b.height)
	if x0 >= x1 || y0 >= y1 {
		return
	}
	for y := uint(y0) / side; y <= uint(y1-1)/side; y++ {
		for x := uint(x0) / side; x <= uint(x1-1)/side; x++ {
			tile := &tiles[y*uint(b.columns)+x]
			*tile = append(*tile, int32(item))
		}
	}
}
