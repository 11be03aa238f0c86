package mesh

import "cmp"

// stitch makes each brick take the values of its coarsest neighbour on the edges and faces that they share.
// That neighbour met the tolerance there, and a finer brick can match it exactly.
func (f *Field) stitch() {
	for level := uint32(1); level <= finestLevel; level++ {
		for i, brick := range f.bricks {
			if levelOf(brick) == level {
				f.conform(i)
			}
		}
	}
}

// conform copies into a brick from the neighbours that were stitched before it.
func (f *Field) conform(own int) {
	cell, brick := f.cellAt(own), f.bricks[own]
	first, side, row, layer := f.layout(brick)
	for k := range 27 {
		towards, index, inGrid := [3]int{k%3 - 1, k/3%3 - 1, k/9 - 1}, 0, true
		var from, until [3]int
		for axis := 2; axis >= 0; axis-- {
			at, cells := cell[axis]+towards[axis], int(f.grid.Cells[axis])
			index, inGrid = index*cells+at, inGrid && at >= 0 && at < cells
			from[axis], until[axis] = side*max(towards[axis], 0), side*min(towards[axis]+1, 1)
		}
		if !inGrid || cmp.Or(cmp.Compare(levelOf(f.bricks[index]), levelOf(brick)), index-own) >= 0 {
			continue
		}
		for z := from[2]; z <= until[2]; z++ {
			for y := from[1]; y <= until[1]; y++ {
				for x := from[0]; x <= until[0]; x++ {
					at := [3]int{x - side*towards[0], y - side*towards[1], z - side*towards[2]}
					f.samples[first+z*layer+y*row+x] = f.valueIn(f.bricks[index], at, side)
				}
			}
		}
	}
}

// valueIn interpolates a brick at a corner of a finer grid, which has the given number of cells a side.
func (f *Field) valueIn(brick uint32, at [3]int, cells int) float32 {
	first, side, row, layer := f.layout(brick)
	steps, ratio := [3]int{1, row, layer}, cells/side
	var share [3]float32
	for axis, step := range steps {
		cell := min(at[axis]/ratio, side-1)
		first, share[axis] = first+cell*step, float32(at[axis]-cell*ratio)/float32(ratio)
	}
	mix := func(a, b, t float32) float32 { return a*(1-t) + b*t }
	line := func(at int) float32 { return mix(f.samples[at], f.samples[at+1], share[0]) }
	return mix(mix(line(first), line(first+row), share[1]), mix(line(first+layer), line(first+layer+row), share[1]), share[2])
}
