package assets

import (
	"cmp"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

const (
	headReach  = 0.25 // m from the origin, within which roots are on the head already
	sideMargin = 0.2  // a lock is turned only if it grows this much more to another side than to the back
	minRise    = 0.3  // the least upward part of the side of the skull that a lock is put on
	maneHeight = 0.3  // m; roots that spread over more than this are a mane's
	maxLean    = 0.26 // rad, of a mane
	trunkDrop  = 0.49 // m from the centre of the skull down to that of the trunk
)

// placeLock places a groom that is no scalp, such as a tail, a lock or a mane, given its transform to upright metres.
// One that is on the head already stays. Otherwise its highest roots go on the skull, on the side that they
// grow towards.
func (o outline) placeLock(m vec.Mat4, mayLean bool) vec.Mat4 {
	roots := o.roots(m)
	lo, hi := bounds(roots)
	if max(lo.Len(), hi.Len()) < headReach {
		return m
	}
	m = turnToBack(m.Direction(o.heading(0, 1)).Mul(1/m.Col(0).Len()), sideMargin).Mul4(m)
	var centre, growth vec.Vec3
	var n float32
	for i, root := range o.roots(m) {
		if root[1] >= hi[1]-skullRadii()[1] {
			centre, n = centre.Add(root), n+1
			growth = growth.Add(m.Direction(o.shapes[i].point(1).Sub(o.shapes[i].point(0))).Normalize())
		}
	}
	side := cmp.Or(vec.Vec3{0, max(growth[1], minRise*n), min(growth[2], 0)}.Normalize(), vec.Vec3{0, 1, 0})
	m = translation(side.Mul(skullRadii()[1]).Sub(centre.Mul(1 / n))).Mul4(m)
	return layOnBody(o.roots(m), mayLean && hi[1]-lo[1] > maneHeight).Mul4(m)
}

// layOnBody returns the small move, up or down and back or forth, that lays roots closest to a head and a back.
// A mane may also lean by up to maxLean. It is a pattern search, which halves its step when no move helps.
func layOnBody(roots []vec.Vec3, mayLean bool) vec.Mat4 {
	const (
		buriedCost          = 10 // times that of a root that floats as far off
		headCost            = 8  // times that of a root lower down, since the head is where people look
		maxRoots            = 256
		firstStep, lastStep = 0.016, 0.0009 // m
		leanPerStep         = 3             // rad/m
		minGain, maxTries   = 1e-4, 100
	)
	skull := components.Shape{Radii: skullRadii()}
	trunk := components.Shape{Radii: vec.Vec3{0.14, 0.12, 0.11}, HalfLength: 0.2}
	// A move's X is its lean in radians.
	transform := func(move vec.Vec3) vec.Mat4 {
		return vec.Rigid(vec.Vec3{0, move[1], move[2]}, vec.QuatRotate(move[0], vec.Vec3{1, 0, 0}))
	}
	misfit := func(move vec.Vec3) (sum float32) {
		m := transform(move)
		for i := 0; i < len(roots); i += 1 + len(roots)/maxRoots {
			p := m.Point(roots[i])
			toSkull, _ := skull.Distance(p)
			toTrunk, _ := trunk.Distance(p.Add(vec.Vec3{0, trunkDrop, 0}))
			d := min(toSkull, toTrunk)
			if d = max(d, -buriedCost*d); roots[i][1] > 0 {
				d *= headCost
			}
			sum += d
		}
		return sum
	}
	moves := []vec.Vec3{{0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}
	if mayLean {
		moves = append(moves, vec.Vec3{leanPerStep, 0, 0}, vec.Vec3{-leanPerStep, 0, 0})
	}
	var at vec.Vec3
	best := misfit(at)
	for step, tries := float32(firstStep), 0; step > lastStep && tries < maxTries; tries++ {
		before := best
		for _, move := range moves {
			next := at.Add(move.Mul(step))
			if now := misfit(next); now < best-minGain && f32.Abs(next[0]) < maxLean {
				best, at = now, next
			}
		}
		if best == before {
			step /= 2
		}
	}
	return transform(at)
}
