package surface

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
)

// Finder finds the sample nearest to a point, within a reach.
type Finder struct {
	reach float32
	cells map[[3]int32][]*Sample
}

// NewFinder indexes samples, which it keeps.
func NewFinder(samples []Sample, reach float32) *Finder {
	f := &Finder{reach, map[[3]int32][]*Sample{}}
	for i := range samples {
		cell := f.cell(samples[i].Position, 0)
		f.cells[cell] = append(f.cells[cell], &samples[i])
	}
	return f
}

// cell returns the cell of p, moved by shift along each axis. A cell is two reaches wide.
func (f *Finder) cell(p vec.Vec3, shift float32) (cell [3]int32) {
	for axis, x := range p {
		cell[axis] = int32(max(-1e9, min(math.Floor(float64((x+shift)/(2*f.reach))), 1e9)))
	}
	return cell
}

// Nearest returns the nearest sample, or nil if none is within reach.
func (f *Finder) Nearest(p vec.Vec3) (nearest *Sample) {
	first, least := f.cell(p, -f.reach), f.reach*f.reach
	for k := range int32(8) {
		for _, s := range f.cells[[3]int32{first[0] + k&1, first[1] + k>>1&1, first[2] + k>>2}] {
			if d := s.Position.Sub(p); d.Dot(d) < least {
				nearest, least = s, d.Dot(d)
			}
		}
	}
	return nearest
}
