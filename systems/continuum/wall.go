package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	wallReach   = 0.75 // spacings of the air, over which a wall's hold on it fades
	airSlip     = 0.1  // the share of its slip along a wall that air loses in a substep
	fastestWall = 60   // m/s; a solid that jumps further is taken to move at this speed
)

// touch returns the distance and the normal of a solid's surface at p, as its boundary particles give them
// (Hadap's equation 17).
//
// The particles ride on the solid: there is one for each site of a cubic lattice in its own space, at the nearest
// point of its surface. So those around any point are found without a search, whatever the shape or its size. Each
// offers its tangent plane, weighted by a Hamming window along the surface.
func touch(solid *components.Solid, p vec.Vec3, spacing float32) (float32, vec.Vec3) {
	own := solid.Rotation.Conjugate().Rotate(p.Sub(solid.Position))
	distance, normal := solid.Shape.Distance(own)
	foot := own.Sub(normal.Mul(distance))
	i, j, k := floor(foot[0]/spacing), floor(foot[1]/spacing), floor(foot[2]/spacing)
	// A trace of the surface itself stands in where it is too thin to have a particle.
	const trace = 1e-4
	total, sum, nx, ny, nz := float32(trace), trace*distance, trace*normal[0], trace*normal[1], trace*normal[2]
	for corner := range 8 {
		site := vec.Vec3{(i + float32(corner&1)) * spacing, (j + float32(corner>>1&1)) * spacing, (k + float32(corner>>2)) * spacing}
		d, n := solid.Shape.Distance(site)
		x, y, z := foot[0]-site[0]+d*n[0], foot[1]-site[1]+d*n[1], foot[2]-site[2]+d*n[2]
		across, facing := (x*x+y*y+z*z)/(spacing*spacing), n[0]*normal[0]+n[1]*normal[1]+n[2]*normal[2]
		if across < 1 && facing > 0.5 {
			weight := hamming(across)
			total, sum = total+weight, sum+weight*(x*n[0]+y*n[1]+z*n[2]+distance*facing)
			nx, ny, nz = nx+weight*n[0], ny+weight*n[1], nz+weight*n[2]
		}
	}
	return sum / total, solid.Rotation.Rotate(vec.Vec3{nx, ny, nz}.Normalize())
}

// hamming returns 0.54 + 0.46 cos(πx), to 0.002, from x² up to 1.
func hamming(square float32) float32 { return 1 + square*(-2.2499+square*(1.7395-0.4096*square)) }

// bounds returns a box around a solid in local space.
func bounds(solid *components.Solid) (lo, hi vec.Vec3) {
	shape := &solid.Shape
	half, center := shape.Radii, vec.Vec3{}
	switch shape.Kind {
	case components.PlaneShape:
		return vec.Vec3{-farthest, -farthest, -farthest}, vec.Vec3{farthest, farthest, farthest}
	case components.FieldShape:
		if shape.Field == nil {
			return vec.Vec3{farthest, farthest, farthest}, vec.Vec3{-farthest, -farthest, -farthest}
		}
		lo, hi = shape.Field.Bounds()
		for axis, scale := range shape.Radii {
			half[axis], center[axis] = (hi[axis]-lo[axis])/2*scale, (hi[axis]+lo[axis])/2*scale
		}
	case components.RoundShape:
		half[1] += shape.HalfLength
	}
	turn, reach := solid.Rotation.Mat4(), vec.Vec3{}
	for axis := range half {
		side := turn.Col(axis).Mul(half[axis])
		reach = reach.Add(side.Max(side.Mul(-1)))
	}
	center = solid.Position.Add(turn.Direction(center))
	return center.Sub(reach), center.Add(reach)
}

// nodeWall is the body as the air at one node meets it.
type nodeWall struct {
	near       bool
	solid      int32
	distance   float32
	normal     vec.Vec3
	target     vec.Vec3 // m/s, the disturbance that would move the air with the wall
	hold, slip float32  // the shares of the air's motion across and along the wall that it stops
}

// deflect applies the flow tangency and slip conditions to a disturbance.
func (w *nodeWall) deflect(x, y, z float32) (u, v, t float32) {
	rx, ry, rz := x-w.target[0], y-w.target[1], z-w.target[2]
	across := (w.hold - w.slip) * (rx*w.normal[0] + ry*w.normal[1] + rz*w.normal[2])
	return x - w.slip*rx - across*w.normal[0], y - w.slip*ry - across*w.normal[1], z - w.slip*rz - across*w.normal[2]
}

// findWalls sets the walls of one layer of nodes.
func (f *flow) findWalls(_, layer int) {
	l := &f.lattice
	walls := f.walls[layer*l.Layer:][:l.Layer]
	for i := range walls {
		walls[i].near, walls[i].distance = false, wallReach/l.PerLength
	}
	for i := range f.body.Solids {
		f.findNearest(walls, layer, i)
	}
	var (
		at, wind kernel.Vectors
		pending  [simd.Lanes]*nodeWall
		count    int
	)
	for i := range walls {
		if wall := &walls[i]; wall.near {
			p := position(l, coordinates(l, layer*l.Layer+i))
			f.meet(wall, p)
			at.Set(count, p)
			pending[count] = wall
			count++
		}
		if count == simd.Lanes || i == len(walls)-1 {
			wind = kernel.Vectors{}
			f.ambient.blow(f.form, &at, &wind, count)
			for lane, wall := range pending[:count] {
				wall.target = wall.target.Sub(wind.At(lane))
			}
			count = 0
		}
	}
}

// findNearest gives a solid the nodes of a layer that are nearer to it than to any before.
func (f *flow) findNearest(walls []nodeWall, layer, index int) {
	l, solid := &f.lattice, &f.body.Solids[index]
	lo, hi := bounds(solid)
	var first, last [3]int
	for axis := range lo {
		first[axis] = int(clamp((lo[axis]-l.Origin[axis])*l.PerLength-wallReach+1, 0, l.Last[axis]+1))
		last[axis] = int(clamp((hi[axis]-l.Origin[axis])*l.PerLength+wallReach+1, 0, l.Last[axis]+1)) - 1
	}
	if layer < first[2] || layer > last[2] {
		return
	}
	back := solid.Rotation.Conjugate().Mat4()
	corner := back.Direction(position(l, vec.Vec3{0, 0, float32(layer)}).Sub(solid.Position))
	alongX, alongY := back.Col(0).Mul(1/l.PerLength), back.Col(1).Mul(1/l.PerLength)
	for j := first[1]; j <= last[1]; j++ {
		start := corner.Add(alongY.Mul(float32(j)))
		for i := first[0]; i <= last[0]; i++ {
			x, wall := float32(i), &walls[j*l.Row+i]
			if d, _ := solid.Shape.Distance(vec.Vec3{start[0] + x*alongX[0], start[1] + x*alongX[1], start[2] + x*alongX[2]}); d < wall.distance {
				wall.near, wall.solid, wall.distance = true, int32(index), d
			}
		}
	}
}

// meet completes the wall of the node at p, but for the part of the wind that varies.
func (f *flow) meet(wall *nodeWall, p vec.Vec3) {
	solid, perLength := &f.body.Solids[wall.solid], f.lattice.PerLength
	wall.hold, wall.slip, wall.normal = 1, 1, vec.Vec3{}
	if wall.distance*perLength > -wallReach {
		distance, normal := touch(solid, p, 0.5/perLength)
		out := distance * perLength / wallReach
		wall.normal, wall.hold = limit(normal, 1), clamp(1-out, 0, 1)
		wall.slip = max(airSlip*wall.hold, clamp(-out, 0, 1))
	}
	wall.target = limit(solid.Slide(p).Mul(1/f.step), fastestWall).Sub(f.ambient.uniform)
}
