package detail

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/state"
)

// obstacle is a solid in head space, with a box about it.
type obstacle struct {
	components.Solid
	lo, hi vec.Vec3
}

// keepClear bends the idle strands of the shape that the shaper holds round the hair's solids.
func (m *Shaper) keepClear(h *state.Head) {
	points, frames, first, n := m.points, m.frames, h.Simulated(), h.Hair.PerStrand
	if first*n >= len(frames) || h.Hair.Response != components.Contacts {
		return
	}
	toHead := h.Anchor.Head.Conjugate()
	for _, solid := range h.Body.Solids {
		solid.Position, solid.Rotation = toHead.Rotate(solid.Position), toHead.Mul(solid.Rotation)
		m.obstacles = append(m.obstacles, obstacleOf(solid))
	}
	for s := first; s*n < len(frames); s++ {
		m.bendClear(points[s*(n+1):][:n+1], frames[s*n:][:n])
	}
	clear(m.obstacles)
	m.obstacles = m.obstacles[:0]
}

func obstacleOf(solid components.Solid) obstacle {
	const everywhere = 1e6 // m
	lo, hi := solid.Shape.Bounds()
	half, axes := hi.Max(lo.Mul(-1)).Min(vec.Vec3{everywhere, everywhere, everywhere}), solid.Rotation.Mat4()
	var reach vec.Vec3
	for i, size := range half {
		side := axes.Col(i).Mul(size)
		reach = reach.Add(side.Max(side.Mul(-1)))
	}
	return obstacle{solid, solid.Position.Sub(reach), solid.Position.Add(reach)}
}

// bendClear goes from the root to the tip, and turns each segment towards its old end as far as the solids allow.
func (m *Shaper) bendClear(points []vec.Vec3, frames []vec.Quat) {
	const tries = 32 // keeping its length can swing an end back in, and so can another solid
	was := points[0]
	for i := range frames {
		start, end := points[i], points[i+1]
		edge := end.Sub(was)
		moved := start != was
		was = end
		for try := 0; try < tries && (m.pushOut(&end) || moved && try == 0); try++ {
			end = start.Add(end.Sub(start).Normalize().Mul(edge.Len()))
		}
		if end != was && end.Finite() {
			points[i+1], frames[i] = end, vec.QuatBetween(edge, end.Sub(start)).Mul(frames[i])
		}
	}
}

// pushOut moves a point to the surface of each solid that it is in, and reports whether it moved.
func (m *Shaper) pushOut(p *vec.Vec3) (moved bool) {
	const touching = 2e-4 // m
	for i := range m.obstacles {
		o := &m.obstacles[i]
		if p[0] < o.lo[0] || p[0] > o.hi[0] || p[1] < o.lo[1] || p[1] > o.hi[1] || p[2] < o.lo[2] || p[2] > o.hi[2] {
			continue
		}
		if distance, normal := o.Distance(*p); distance < -touching {
			*p, moved = p.Sub(normal.Mul(distance)), true
		}
	}
	return moved
}
