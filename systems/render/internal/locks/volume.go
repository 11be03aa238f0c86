package locks

import (
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

const (
	margin   = 2    // empty cells around the hair
	recovery = 0.06 // m, over which soft light fills in behind hair
)

// volume is the light inside a head of hair, on a grid whose Z axis runs with the key light.
type volume struct {
	size     [3]int
	side     float32  // m, of a cell
	fromHead vec.Mat4 // head space to cells
	freePath float32  // m, between two fibres, where most of them are
	kernel.SweepArgs
}

// place fits the grid to bounds along the axes. Cells keep their place relative to the head, so shadows do not swim.
func (v *volume) place(axes *[3]vec.Vec3, lo, hi vec.Vec3, side float32, most int) {
	extent := hi.Sub(lo)
	v.side = max(side, float32(math.Cbrt(float64(extent[0]*extent[1]*extent[2])/float64(most))), extent.Len()/200, 1e-5)
	v.fromHead = vec.Ident4()
	for i, axis := range axes {
		first := float32(math.Floor(float64(lo[i]/v.side))) - margin
		v.size[i] = int(f32.Clamp(hi[i]/v.side-first, 0, 256)) + margin + 2
		v.fromHead[i], v.fromHead[4+i], v.fromHead[8+i], v.fromHead[12+i] = axis[0]/v.side, axis[1]/v.side, axis[2]/v.side, -first
	}
	n := v.size[0] * v.size[1] * v.size[2]
	v.Voxels, v.Sources, v.Cells = frame.Resize(v.Voxels, n), frame.Resize(v.Sources, n), frame.Resize(v.Cells, n)
	v.Stops = frame.Resize(v.Stops, max(v.size[0], v.size[1], v.size[2]))
	v.Layers = frame.Resize(v.Layers, n)
	clear(v.Layers)
}

func (v *volume) lastCell() vec.Vec3 {
	return vec.Vec3{float32(v.size[0]) - 1.01, float32(v.size[1]) - 1.01, float32(v.size[2]) - 1.01}
}

// add spreads a batch of ribbons over the cells. Each lane has a weight: its length, times any widening.
func (v *volume) add(posed []kernel.Posed, rest []kernel.Rest, stations []kernel.Station, weights *simd.Wide) {
	m, last := &v.fromHead, v.lastCell()
	row, slab := v.size[0], v.size[0]*v.size[1]
	for j := 1; j < len(posed); j++ {
		scale := 2 * frame.FibreFill * (stations[j].Along - stations[j-1].Along) / (v.side * v.side)
		a, b, radius := &posed[j-1].Point, &posed[j].Point, &rest[j].Radius
		for lane := range simd.Lanes {
			// Each lane takes its own point between two stations, or the stations would show as bands.
			t := (float32(lane) + 0.5) / simd.Lanes
			dx, dy, dz := b[0][lane]-a[0][lane], b[1][lane]-a[1][lane], b[2][lane]-a[2][lane]
			px, py, pz := a[0][lane]+t*dx, a[1][lane]+t*dy, a[2][lane]+t*dz
			x, y, z := m[0]*px+m[4]*py+m[8]*pz+m[12], m[1]*px+m[5]*py+m[9]*pz+m[13], m[2]*px+m[6]*py+m[10]*pz+m[14]
			if !(x >= 0 && y >= 0 && z >= 0 && x < last[0] && y < last[1] && z < last[2]) {
				continue
			}
			i, k, l := int(x), int(y), int(z)
			x, y, z = x-float32(i), y-float32(k), z-float32(l)
			mass := radius[lane] * weights[lane] * scale
			along := (m[2]*dx + m[6]*dy + m[10]*dz) * v.side
			sin := f32.Sqrt(f32.Abs(1 - along*along/(dx*dx+dy*dy+dz*dz+1e-20)))
			far := mass * z
			near := mass - far
			cells := v.Layers[i+k*row+l*slab:]
			fill(cells, near-near*y, x, sin)
			fill(cells[row:], near*y, x, sin)
			fill(cells[slab:], far-far*y, x, sin)
			fill(cells[slab+row:], far*y, x, sin)
		}
	}
}

func fill(pair []kernel.Layers, area, t, sin float32) {
	low, high := &pair[0], &pair[1]
	low.Side, low.ToKey = low.Side+(area-area*t), low.ToKey+(area-area*t)*sin
	high.Side, high.ToKey = high.Side+area*t, high.ToKey+area*t*sin
}

// enclose takes the round parts of the body into the grid, and leaves out those that are beyond it.
func (v *volume) enclose(rounds []kernel.Round) {
	v.Rounds = v.Rounds[:0]
	for _, round := range rounds {
		var finest, longest float32
		for c, row := range round.ToUnit {
			round.ToUnit[c] = v.fromHead.Direction(row).Mul(v.side * v.side)
			finest, longest = max(finest, round.ToUnit[c].Len()), max(longest, 1/round.ToUnit[c].Len())
		}
		round.Centre, round.Reach = v.fromHead.Point(round.Centre), 1/finest
		if round.Centre.Max(vec.Vec3{}).Min(v.lastCell()).Sub(round.Centre).Len() < longest*(1+round.HalfLength) {
			v.Rounds = append(v.Rounds, round)
		}
	}
	v.RoundCount = len(v.Rounds)
}

// light carries light through the grid, for hair of a colour. The vectors up and toRim are along the grid's axes.
func (v *volume) light(p *frame.Picture, color, up, toRim vec.Vec3, gatherings int) {
	v.Forward, v.Albedo = kernel.Fibre(color)
	if v.Sloped = min(p.LampCount, 1); v.Sloped > 0 {
		v.Slopes = frame.Resize(v.Slopes, len(v.Cells))
	}
	v.Fill = min(v.side/recovery, 0.5)
	v.Area, v.Crowding = 1e-9, 1e-9
	v.sweep(p.Form, kernel.Beam, 2)
	v.freePath = v.side * v.Area / v.Crowding
	for axis := range 3 {
		v.Later, v.Up, v.ToRim = min(axis, 1), up[axis], toRim[axis]
		v.sweep(p.Form, kernel.Open, axis)
	}
	for i := 0; i < gatherings && p.Key != (vec.Vec3{}); i++ {
		v.Later = min(i, 1)
		v.sweep(p.Form, kernel.Emit, 1)
		for axis := range 3 {
			v.Later = min(axis, 1)
			v.sweep(p.Form, kernel.Gather, axis)
		}
	}
}

// sweep runs a kernel over all the lines of cells along an axis.
func (v *volume) sweep(form simd.Form, run func(simd.Form, *kernel.SweepArgs, int), axis int) {
	strides, a, b := [3]int{1, v.size[0], v.size[0] * v.size[1]}, [3]int{1, 0, 0}[axis], [3]int{2, 2, 1}[axis]
	v.Stride, v.Count = strides[axis], v.size[axis]
	v.Axis = vec.Vec3{}
	v.Axis[axis] = 1
	lane := 0
	for row := range v.size[b] {
		for column := range v.size[a] {
			v.First[lane], v.Column[lane], v.Row[lane] = int32(column*strides[a]+row*strides[b]), float32(column), float32(row)
			if lane++; lane == simd.Lanes {
				run(form, &v.SweepArgs, lane)
				lane = 0
			}
		}
	}
	if count := lane; count > 0 {
		for ; lane < simd.Lanes; lane++ {
			v.First[lane], v.Column[lane], v.Row[lane] = v.First[count-1], v.Column[count-1], v.Row[count-1]
		}
		run(form, &v.SweepArgs, count)
	}
}

// cast fills cells with the light that the hair lets through to meshes, and returns them.
func (v *volume) cast(cells []frame.ShadeCell, opacity float32) []frame.ShadeCell {
	cells = frame.Resize(cells, len(v.Cells))
	// Soft shadows fade out at the sides of the grid.
	inside := func(axis, i int) float32 { return min(float32(min(i, v.size[axis]-1-i))*(1.0/(margin+1)), 1) }
	for z := range v.size[2] {
		for y := range v.size[1] {
			first, most := (z*v.size[1]+y)*v.size[0], opacity*inside(1, y)*inside(2, z)
			from, to := v.Cells[first:][:v.size[0]], cells[first:][:v.size[0]]
			above, below := v.Cells[first-min(y, 1)*len(to):][:len(to)], v.Cells[first+min(v.size[1]-1-y, 1)*len(to):][:len(to)]
			// A blur across the beam keeps the cells from showing as steps in the edge of a shadow.
			before, here := frame.ShadeCell{Sun: 1, Open: 1}, frame.ShadeCell{Sun: 1, Open: 1}
			for x := range to {
				next := min(x+1, len(to)-1)
				a, b, c := &above[next], &from[next], &below[next]
				after := frame.ShadeCell{Sun: 0.25*(a.Beam+c.Beam) + 0.5*b.Beam, Open: (a.Escape + b.Escape + c.Escape) * (1.0 / 3)}
				sun, open, share := 0.25*(before.Sun+after.Sun)+0.5*here.Sun, (before.Open+here.Open+after.Open)*(1.0/3), most
				before, here = here, after
				// The body counts as open, so half of all directions are open on skin that is buried in hair.
				open = min(open*open, 1)
				if x <= margin || x >= len(to)-1-margin {
					share *= inside(0, x)
				}
				to[x] = frame.ShadeCell{Sun: 1 - opacity*(1-sun), Open: 1 - share*(1-open)}
			}
		}
	}
	return cells
}
