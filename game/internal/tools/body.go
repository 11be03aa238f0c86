package tools

import (
	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// body is the colliders under a head of hair, as they were last drawn.
type body struct {
	toHead vec.Mat4
	solids []components.Solid
}

func (k *Kit) body(h tousle.Hair) body {
	if drawn := k.drawn.Get(h.Entity()); drawn != nil {
		return body{drawn.Transform.Inv(), drawn.Solids}
	}
	return body{}
}

// hit is where a ray meets a body, in head space.
type hit struct {
	at, normal vec.Vec3
	travelled  float32
}

// trace follows a ray from a world point towards another, for at most a multiple of the way there.
// Passing within graze metres of the body counts as meeting it.
func (b *body) trace(from, towards vec.Vec3, times, graze float32) (hit, bool) {
	from, towards = b.toHead.Point(from), b.toHead.Point(towards)
	direction, limit := towards.Sub(from).Normalize(), towards.Sub(from).Len()*times
	var h hit
	for range 64 {
		h.at = from.Add(direction.Mul(h.travelled))
		gap := limit
		for i := range b.solids {
			if d, normal := b.solids[i].Distance(h.at); d < gap {
				gap, h.normal = d, normal
			}
		}
		if h.travelled += gap; h.travelled >= limit {
			break
		}
		if gap < max(graze, 1e-4) {
			h.at = h.at.Sub(h.normal.Mul(gap))
			return h, true
		}
	}
	return hit{}, false
}

// hides reports whether the body is between an eye and a point.
func (b *body) hides(eye, point vec.Vec3) bool {
	// Hair that lies on the body is not behind it.
	_, blocked := b.trace(eye, point.Add(eye.Sub(point).Normalize().Mul(0.02)), 1, 0)
	return blocked
}
