package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	wallReach   = 0.75 // spacings of the air, over which a wall's hold on it fades
	airSlip     = 0.1  // the share of its slip along a wall that air loses in a step
	fastestWall = 60   // m/s; a solid that jumps further is taken to move at this speed
)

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

// span is the nodes that a solid can reach: from first to last on each axis.
type span struct{ first, last [3]int }

func (f *flow) findSpans() {
	l := &f.lattice
	f.spans = resize(f.spans, len(f.body.Solids))
	for i := range f.spans {
		lo, hi := bounds(&f.body.Solids[i])
		for axis := range lo {
			f.spans[i].first[axis] = int(clamp((lo[axis]-l.Origin[axis])*l.PerLength-wallReach+1, 0, l.Last[axis]+1))
			f.spans[i].last[axis] = int(clamp((hi[axis]-l.Origin[axis])*l.PerLength+wallReach+1, 0, l.Last[axis]+1)) - 1
		}
	}
}

// nodeWall is a boundary particle of the air. Each node near the body has one, at the nearest point of its surface.
// It acts on the air particles around that node, by their shares in it.
type nodeWall struct {
	solid      *components.Solid // nil if the node has none
	distance   float32           // m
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

// findWalls returns the walls of one layer of nodes.
func (f *flow) findWalls(layer int) []nodeWall {
	l := &f.lattice
	walls := f.walls[layer*l.Layer:][:l.Layer]
	for i := range walls {
		walls[i].solid, walls[i].distance = nil, wallReach/l.PerLength
	}
	for i := range f.spans {
		if s := &f.spans[i]; layer >= s.first[2] && layer <= s.last[2] {
			f.findNearest(walls, layer, &f.body.Solids[i], s)
		}
	}
	var (
		at, wind kernel.Vectors
		pending  [simd.Lanes]*nodeWall
		count    int
	)
	for i := range walls {
		if wall := &walls[i]; wall.solid != nil {
			p := position(l, vec.Vec3{float32(i % l.Row), float32(i / l.Row), float32(layer)})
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
	return walls
}

// findNearest gives a solid the nodes of a layer that are nearer to it than to any before, with its own normals.
func (f *flow) findNearest(walls []nodeWall, layer int, solid *components.Solid, s *span) {
	l, back := &f.lattice, solid.Rotation.Conjugate().Mat4()
	corner := back.Direction(position(l, vec.Vec3{0, 0, float32(layer)}).Sub(solid.Position))
	alongX, alongY := back.Col(0).Mul(1/l.PerLength), back.Col(1).Mul(1/l.PerLength)
	for j := s.first[1]; j <= s.last[1]; j++ {
		start := corner.Add(alongY.Mul(float32(j)))
		for i := s.first[0]; i <= s.last[0]; i++ {
			x, wall := float32(i), &walls[j*l.Row+i]
			own := vec.Vec3{start[0] + x*alongX[0], start[1] + x*alongX[1], start[2] + x*alongX[2]}
			if d, normal := solid.Shape.Distance(own); d < wall.distance {
				wall.solid, wall.distance, wall.normal = solid, d, normal
			}
		}
	}
}

// meet completes the wall of the node at p, but for the part of the wind that varies.
func (f *flow) meet(wall *nodeWall, p vec.Vec3) {
	out := wall.distance * f.lattice.PerLength / wallReach
	wall.normal, wall.hold = limit(wall.solid.Rotation.Rotate(wall.normal), 1), clamp(1-out, 0, 1)
	wall.slip = max(airSlip*wall.hold, clamp(-out, 0, 1))
	wall.target = limit(wall.solid.Slide(p).Mul(1/f.step), fastestWall).Sub(f.ambient.uniform)
}
