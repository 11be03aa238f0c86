package chain

import (
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

// brokenAbove is the kernels' check, a sum of squared metres and metres per second, that no real strand reaches.
const brokenAbove = 1e12

func bind(s *kernel.Strands, b *batch.Batch, step float64) {
	head := b.Head
	b.Rows(&s.Strand, &s.First)
	s.PerStrand, s.Step = head.Hair.PerStrand, float32(step)
	s.Roots, s.Poses, s.Motions, s.Rests, s.Joints = head.Roots, head.Poses, head.Motions, head.Rests, head.Joints
}

// failures returns a bit for each strand that failed the kernel's check.
func failures(s *kernel.Strands, count int) (failed uint16) {
	for lane, check := range s.Check[:count] {
		if !(check < brokenAbove) {
			failed |= 1 << lane
		}
	}
	return failed
}
