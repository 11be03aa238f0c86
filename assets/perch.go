package assets

import (
	"cmp"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// perch places a groom that is no scalp, such as a tail, a lock or a mane, given its transform to upright metres.
// One that is on the head already stays. Otherwise its highest roots go on the skull, on the side that they
// grow towards.
func (o outline) perch(m vec.Mat4, mayLean bool) vec.Mat4 {
	roots := o.roots(m)
	lo, hi := bounds(roots)
	if max(lo.Len(), hi.Len()) < 0.25 {
		return m
	}
	m = turnToBack(m.Direction(o.heading(0, 1)).Mul(1/m.Col(0).Len()), 0.2).Mul4(m)
	var centre, growth vec.Vec3
	var n float32
	for i, root := range o.roots(m) {
		if root[1] >= hi[1]-skullRadii()[1] {
			centre, n = centre.Add(root), n+1
			growth = growth.Add(m.Direction(o.shapes[i].point(1).Sub(o.shapes[i].point(0))).Normalize())
		}
	}
	side := cmp.Or(vec.Vec3{0, max(growth[1], 0.3*n), min(growth[2], 0)}.Normalize(), vec.Vec3{0, 1, 0})
	m = moving(side.Mul(skullRadii()[1]).Sub(centre.Mul(1 / n))).Mul4(m)
	return nestle(o.roots(m), mayLean && hi[1]-lo[1] > 0.3).Mul4(m)
}

// nestle returns the small move, up or down and back or forth, that lays roots closest to a head and a back.
// A mane may also lean by up to 15 degrees.
func nestle(roots []vec.Vec3, mayLean bool) vec.Mat4 {
	skull := components.Shape{Radii: skullRadii()}
	trunk := components.Shape{Radii: vec.Vec3{0.14, 0.12, 0.11}, HalfLength: 0.2}
	// A move's X is its lean in radians.
	transform := func(move vec.Vec3) vec.Mat4 {
		return vec.Rigid(vec.Vec3{0, move[1], move[2]}, vec.QuatRotate(move[0], vec.Vec3{1, 0, 0}))
	}
	misfit := func(move vec.Vec3) (sum float32) {
		m := transform(move)
		for i := 0; i < len(roots); i += 1 + len(roots)/256 {
			p := m.Point(roots[i])
			toSkull, _ := skull.Distance(p)
			toTrunk, _ := trunk.Distance(p.Add(vec.Vec3{0, 0.49, 0}))
			d := min(toSkull, toTrunk)
			if d = max(d, -10*d); roots[i][1] > 0 { // a buried root is far worse than a floating one
				d *= 8 // and the head is where people look
			}
			sum += d
		}
		return sum
	}
	moves := []vec.Vec3{{0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}
	if mayLean {
		moves = append(moves, vec.Vec3{3, 0, 0}, vec.Vec3{-3, 0, 0})
	}
	var at vec.Vec3
	best := misfit(at)
	for step, tries := float32(0.016), 0; step > 0.0009 && tries < 100; tries++ {
		before := best
		for _, move := range moves {
			next := at.Add(move.Mul(step))
			if now := misfit(next); now < best-1e-4 && abs(next[0]) < 0.26 {
				best, at = now, next
			}
		}
		if best == before {
			step /= 2
		}
	}
	return transform(at)
}
