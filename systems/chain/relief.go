package chain

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

// What holds a groom up would roll it into horns in free fall, so it lets go as the weight does.
const (
	fullWeight = 0.7 // down to this share of their weight, joints keep all of their preload, and so their bounce in a walk
	// The hair beneath takes this share of any weight beyond the usual, up to mostBurden times the usual in all.
	cushion    = 0.8
	mostBurden = 30
)

// weightOf returns the weight that hair feels along the groom's down, over that which the groom is held against.
func weightOf(a *components.Anchor) float32 {
	down := a.Head.Rotate(a.RestGravity)
	return f32.Clamp(a.Fall().Dot(down)/down.Dot(down), 0, 100)
}

// reliefAt returns the share of the joints' preload to let go at a weight.
func reliefAt(weight float32) float32 { return max(1-weight/fullWeight, 0) }

// burdenAt returns the factor of the supports at a weight.
func burdenAt(weight float32) float32 { return min(weight, 1+cushion*(weight-1), mostBurden) }

// relieve turns the rest shape of a batch to a new relief. It turns rather than sets it, to keep a mod's changes.
func relieve(b *batch.Batch, preloads []kernel.Preload, relief float32) {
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
