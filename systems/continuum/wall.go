package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	wallReach   = 0.4  // spacings of the air, over which a wall's hold on it fades
	airSlip     = 0.05 // the share of its slip along a wall that air loses in a beat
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
	origin, end := along(l, l.Origin), float32(l.Side)
	f.spans = resize(f.spans, len(f.body.Solids))
	for i := range f.spans {
		lo, hi := bounds(&f.body.Solids[i], f.state.turn)
		for axis := range lo {
			f.spans[i].first[axis] = int(f32.Clamp((lo[axis]-origin[axis])*l.PerLength-wallReach+1, 0, end))
			f.spans[i].last[axis] = int(f32.Clamp((hi[axis]-origin[axis])*l.PerLength+wallReach+1, 0, end)) - 1
		}
	}
}

// findWalls sets the walls of one layer of nodes. The jobs take every other layer first, so that each worker's
// share crosses the body.
func (f *flow) findWalls(_, job int) {
	l := &f.lattice
	layer := 2 * job % (l.Side | 1)
	first := (layer + 1) * l.Layer
	clear(f.walls[first:][:l.Layer])
	for i := range f.spans {
		if s := &f.spans[i]; layer >= s.first[2] && layer <= s.last[2] {
			f.findNearest(layer, &f.body.Solids[i], s)
		}
	}
	for node := first; node < first+l.Layer; node++ {
		if near := &f.nearest[node]; near.solid != nil {
			f.meet(&f.walls[node], near, position(l, float32(node%l.Row-1), float32((node-first)/l.Row-1), float32(layer)))
			near.solid = nil
		}
	}
}

// findNearest gives a solid the nodes of a layer that are nearer to it than to any before, with its own normals.
func (f *flow) findNearest(layer int, solid *components.Solid, s *span) {
	l, back, reach := &f.lattice, solid.Rotation.Conjugate(), wallReach/f.lattice.PerLength
	start := back.Rotate(position(l, 0, 0, float32(layer)).Sub(solid.Position))
	u, v := back.Rotate(l.Axes[0]).Mul(1/l.PerLength), back.Rotate(l.Axes[1]).Mul(1/l.PerLength)
	for j := s.first[1]; j <= s.last[1]; j++ {
		for i := s.first[0]; i <= s.last[0]; i++ {
			x, y, node := float32(i), float32(j), nodeAt(l, i, j, layer)
			d, normal := solid.Shape.Distance(vec.Vec3{start[0] + x*u[0] + y*v[0], start[1] + x*u[1] + y*v[1], start[2] + x*u[2] + y*v[2]})
			if near := &f.nearest[node]; d < reach && (near.solid == nil || d < near.distance) {
				*near, f.walls[node].Normal = nearby{solid, d}, normal
			}
		}
	}
}

// meet completes the wall of a node. Its hold grows from just outside the surface to just inside, and deeper in
// the air moves with the solid.
func (f *flow) meet(w *kernel.Wall, near *nearby, at vec.Vec3) {
	solid, out := near.solid, near.distance*f.lattice.PerLength/wallReach
	w.Normal, w.Hold = limit(solid.Rotation.Rotate(w.Normal), 1), f32.Clamp(0.5-out/2, 0, 1)
	w.Slip = max(airSlip*min(f.step/beat, 1)*w.Hold, f32.Clamp(-out/2-0.5, 0, 1))
	if solid.Position != solid.PositionBefore || solid.Rotation != solid.RotationBefore {
		w.Velocity = limit(solid.Slide(at).Mul(1/f.step), fastestWall)
	}
}
