package chain

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/internal/compute/f32"
)

// The preload that holds a groom up would roll it into horns in free fall, so it lets go as the weight does.
// Down to this share of its weight, hair keeps all of it, and so its bounce in a walk.
const fullWeight = 0.7

// preload is the part of a segment's [components.Rest] that holds the groom against gravity.
type preload struct {
	Turn   vec.Vec3 // its axis times tan(angle/2), in the frame of the segment before
	Relief float32  // the share of it that has been let go
}

// reliefOf returns the share of the preload to let go, from the weight that the hair feels along the groom's down.
func reliefOf(a *components.Anchor) float32 {
	down := a.Head.Rotate(a.RestGravity)
	weight := a.Fall().Dot(down) / down.Dot(down)
	return f32.Clamp(1-weight/fullWeight, 0, 1)
}

// relieve turns the rest shape of a batch to a new relief. It turns rather than sets it, to keep a mod's changes.
func relieve(b *batch.Batch, preloads []preload, relief float32) {
	n := b.Head.Hair.PerStrand
	for strand := b.First; strand < b.First+b.Count; strand++ {
		if preloads[strand*n].Relief == relief {
			continue
		}
		for i := strand * n; i < (strand+1)*n; i++ {
			p, rest := &preloads[i], &b.Head.Rests[i].Rotation
			turn, was, now := vec64.FromVec3(&p.Turn), float64(1-p.Relief), float64(1-relief)
			by := turn.Mul(now - was)
			change := vec64.Quat{W: 1 + now*was*turn.Dot(turn), X: by.X, Y: by.Y, Z: by.Z}
			*rest, p.Relief = change.Mul(vec64.FromQuat(rest)).Normalize().Quat(), relief
		}
	}
}
