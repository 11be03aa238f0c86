package locks

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

const recovery = 0.06 // m, over which soft light fills in behind hair

// sweeper carries light through one volume after another. It holds what is needed only meanwhile.
type sweeper struct {
	*volume
	kernel.SweepArgs
	body []solid
	rays []frame.Ray // for each line of cells along the key light
}

// solid is a round part of the body, with the rows of the grid that it may be in.
type solid struct {
	kernel.Round
	low, high float32
}

// start takes a volume up.
func (v *sweeper) start(of *volume, lamps int) {
	n := len(of.cells)
	if v.volume, v.Sloped = of, min(lamps, 1); lamps > 0 {
		of.slopes = frame.Resize(of.slopes, n)
	}
	v.Layers, v.Cells, v.Slopes = of.layers, of.cells, of.slopes
	v.Voxels, v.Sources = frame.Resize(v.Voxels, n), frame.Resize(v.Sources, n)
	v.Stops = frame.Resize(v.Stops, max(v.size[0], v.size[1], v.size[2]))
}

// follow finds the shadows of meshes on each line of cells.
func (v *sweeper) follow(shadows *frame.Shadows, viewToVolume *vec.Mat4) {
	v.rays = frame.Resize(v.rays, v.size[0]*v.size[1])
	if shadows.Size == 0 {
		for i := range v.rays {
			v.rays[i] = frame.Ray{First: 1, Last: 1}
		}
		return
	}
	back := viewToVolume.Inv()
	toMaps := [2]vec.Mat4{shadows.Maps[0].FromView.Mul4(back), shadows.Maps[1].FromView.Mul4(back)}
	for i := range v.rays {
		x, y := float32(i%v.size[0]), float32(i/v.size[0])
		var from, to [2]vec.Vec3
		for j := range toMaps {
			for c, m := 0, &toMaps[j]; c < 3; c++ {
				from[j][c] = m[c]*x + m[4+c]*y + m[12+c]
				to[j][c] = from[j][c] + m[8+c]*float32(v.size[2]-1)
			}
		}
		v.rays[i] = shadows.Follow(&from, &to)
	}
}

// enclose takes the round parts of the body into the grid, and leaves out those that are beyond it.
func (v *sweeper) enclose(rounds []kernel.Round) {
	v.body = v.body[:0]
	for _, round := range rounds {
		var finest, longest float32
		for c, row := range round.ToUnit {
			round.ToUnit[c] = v.fromHead.Direction(row).Mul(v.side * v.side)
			finest, longest = max(finest, round.ToUnit[c].Len()), max(longest, 1/round.ToUnit[c].Len())
		}
		round.Centre, round.Reach = v.fromHead.Point(round.Centre), 1/finest
		if round.Centre.Max(vec.Vec3{}).Min(v.lastCell()).Sub(round.Centre).Len() < longest*(1+round.HalfLength) {
			// This is how far its ellipsoid and its axis reach along Y, and half a cell.
			var reach2 float32
			for _, row := range round.ToUnit {
				reach2 += row[1] * row[1] / (row.Dot(row) * row.Dot(row))
			}
			reach := f32.Sqrt(reach2) + round.HalfLength*f32.Abs(round.ToUnit[1][1])/round.ToUnit[1].Dot(round.ToUnit[1]) + 0.5
			v.body = append(v.body, solid{round, round.Centre[1] - reach, round.Centre[1] + reach})
		}
	}
}

// beam is [kernel.Beam] with only the parts of the body that its lines may meet.
func (v *sweeper) beam(form simd.Form, args *kernel.SweepArgs, count int) {
	v.Rounds = v.Rounds[:0]
	for i := range v.body {
		if s := &v.body[i]; s.low < v.Row[count-1] && s.high > v.Row[0] {
			v.Rounds = append(v.Rounds, s.Round)
		}
	}
	v.RoundCount = len(v.Rounds)
	kernel.Beam(form, args, count)
}

// light carries light through the grid, for hair of a colour. The vectors up and toRim are along the grid's axes.
func (v *sweeper) light(p *frame.Picture, color, up, toRim vec.Vec3, gatherings int) {
	v.Forward, v.Albedo = kernel.Fibre(color)
	v.forward = v.Forward
	v.Fill = min(v.side/recovery, 0.5)
	v.Area, v.Crowding = 1e-9, 1e-9
	v.sweep(p.Form, v.beam, 2)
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
func (v *sweeper) sweep(form simd.Form, run func(simd.Form, *kernel.SweepArgs, int), axis int) {
	strides, a, b := [3]int{1, v.size[0], v.size[0] * v.size[1]}, [3]int{1, 0, 0}[axis], [3]int{2, 2, 1}[axis]
	v.Stride, v.Count = strides[axis], v.size[axis]
	v.Axis = vec.Vec3{}
	v.Axis[axis] = 1
	lane := 0
	for row := range v.size[b] {
		for column := range v.size[a] {
			v.First[lane], v.Column[lane], v.Row[lane] = int32(column*strides[a]+row*strides[b]), float32(column), float32(row)
			if axis == 2 {
				ray := &v.rays[row*v.size[0]+column]
				v.Entering[lane], v.Leaving[lane], v.Blocked[lane] = ray.First, ray.Last, ray.Blocked*float32(v.Count-1)
			}
			if lane++; lane == simd.Lanes {
				run(form, &v.SweepArgs, lane)
				lane = 0
			}
		}
	}
	if count := lane; count > 0 {
		for ; lane < simd.Lanes; lane++ {
			v.First[lane], v.Column[lane], v.Row[lane] = v.First[count-1], v.Column[count-1], v.Row[count-1]
			v.Entering[lane], v.Leaving[lane], v.Blocked[lane] = v.Entering[count-1], v.Leaving[count-1], v.Blocked[count-1]
		}
		run(form, &v.SweepArgs, count)
	}
}

// cast fills cells with the light that the hair lets through to meshes, and returns them.
func (v *sweeper) cast(cells []frame.ShadeCell, opacity float32) []frame.ShadeCell {
	cells = frame.Resize(cells, len(v.Cells))
	// Soft shadows fade out at the sides of the grid.
	inside := func(axis, i int) float32 { return min(float32(min(i, v.size[axis]-1-i))*(1.0/(margin+1)), 1) }
	for z := range v.size[2] {
		for y := range v.size[1] {
			first, most := (z*v.size[1]+y)*v.size[0], opacity*inside(1, y)*inside(2, z)
			from, to := v.cells[first:][:v.size[0]], cells[first:][:v.size[0]]
			up, down := first-min(y, 1)*len(to), first+min(v.size[1]-1-y, 1)*len(to)
			above, below := v.cells[up:][:len(to)], v.cells[down:][:len(to)]
			lit := [3][]kernel.Voxel{v.Voxels[up:][:len(to)], v.Voxels[first:][:len(to)], v.Voxels[down:][:len(to)]}
			// A blur across the beam keeps the cells from showing as steps in the edge of a shadow.
			before, here := frame.ShadeCell{Sun: 1, Open: 1}, frame.ShadeCell{Sun: 1, Open: 1}
			for x := range to {
				next := min(x+1, len(to)-1)
				after := frame.ShadeCell{
					Sun:  0.25*(lit[0][next].Unshaded+lit[2][next].Unshaded) + 0.5*lit[1][next].Unshaded,
					Open: (above[next].Escape + from[next].Escape + below[next].Escape) * (1.0 / 3),
				}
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
