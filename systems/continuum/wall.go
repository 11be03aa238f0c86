package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

const (
	wallReach   = 0.4  // spacings of the air, over which a wall's hold on it fades
	airSlip     = 0.05 // the share of its slip along a wall that air loses in a step
	fastestWall = 60   // m/s; a solid that jumps further is taken to move at this speed
)

// bounds returns a box around a solid, in the axes that turn takes to local space.
func bounds(solid *components.Solid, turn vec.Quat) (lo, hi vec.Vec3) {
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
	axes, reach := turn.Conjugate().Mul(solid.Rotation).Mat4(), vec.Vec3{}
	for axis := range half {
		side := axes.Col(axis).Mul(half[axis])
		reach = reach.Add(side.Max(side.Mul(-1)))
	}
	center = turn.Conjugate().Rotate(solid.Position).Add(axes.Direction(center))
	return center.Sub(reach), center.Add(reach)
}

// span is the nodes that a solid can reach: from first to last on each axis.
type span struct{ first, last [3]int }

func (f *flow) findSpans() {
	l := &f.lattice
	origin, end := along(l, l.Origin), float32(l.Row)
	f.spans = resize(f.spans, len(f.body.Solids))
	for i := range f.spans {
		lo, hi := bounds(&f.body.Solids[i], f.state.turn)
		for axis := range lo {
			f.spans[i].first[axis] = int(clamp((lo[axis]-origin[axis])*l.PerLength-wallReach+1, 0, end))
			f.spans[i].last[axis] = int(clamp((hi[axis]-origin[axis])*l.PerLength+wallReach+1, 0, end)) - 1
		}
	}
}

// wall is a boundary particle of the air. Each node near the body has one, at the nearest point of its surface.
// It acts on the air particle that starts from that node.
type wall struct {
	solid      *components.Solid // nil if the node has none
	distance   float32           // m
	normal     vec.Vec3
	target     vec.Vec3 // m/s, the disturbance that would move the air with the wall
	hold, slip float32  // the shares of the air's motion across and along the wall that it stops
}

// deflect applies the flow tangency and slip conditions to a disturbance.
func (w *wall) deflect(x, y, z float32) (u, v, t float32) {
	rx, ry, rz := x-w.target[0], y-w.target[1], z-w.target[2]
	across := (w.hold - w.slip) * (rx*w.normal[0] + ry*w.normal[1] + rz*w.normal[2])
	return x - w.slip*rx - across*w.normal[0], y - w.slip*ry - across*w.normal[1], z - w.slip*rz - across*w.normal[2]
}

// findWalls sets the walls of one layer of nodes.
func (f *flow) findWalls(sites []site, layer int) {
	for i := range f.spans {
		if s := &f.spans[i]; layer >= s.first[2] && layer <= s.last[2] {
			f.findNearest(sites, &f.body.Solids[i], s)
		}
	}
	for i := range sites {
		if s := &sites[i]; s.wall.solid != nil {
			f.meet(s)
		}
	}
}

// findNearest gives a solid the nodes of a layer that are nearer to it than to any before, with its own normals.
func (f *flow) findNearest(sites []site, solid *components.Solid, s *span) {
	l, back := &f.lattice, solid.Rotation.Conjugate()
	next := back.Rotate(l.Axes[0]).Mul(1 / l.PerLength)
	for j := s.first[1]; j <= s.last[1]; j++ {
		start := back.Rotate(sites[j*l.Row].position.Sub(solid.Position))
		for i := s.first[0]; i <= s.last[0]; i++ {
			x, w := float32(i), &sites[j*l.Row+i].wall
			own := vec.Vec3{start[0] + x*next[0], start[1] + x*next[1], start[2] + x*next[2]}
			if d, normal := solid.Shape.Distance(own); d < w.distance {
				w.solid, w.distance, w.normal = solid, d, normal
			}
		}
	}
}

// meet completes the wall of a site. Its hold grows from just outside the surface to just inside, and deeper in
// the air moves with the solid.
func (f *flow) meet(s *site) {
	w, moved := &s.wall, s.wall.solid.Position != s.wall.solid.PositionBefore || s.wall.solid.Rotation != s.wall.solid.RotationBefore
	out := w.distance * f.lattice.PerLength / wallReach
	w.normal, w.hold = limit(w.solid.Rotation.Rotate(w.normal), 1), clamp(0.5-out/2, 0, 1)
	w.slip, w.target = max(airSlip*w.hold, clamp(-out/2-0.5, 0, 1)), s.wind.Mul(-1)
	if moved {
		w.target = w.target.Add(limit(w.solid.Slide(s.position).Mul(1/f.step), fastestWall))
	}
}
