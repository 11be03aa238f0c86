// Command gen writes the chain's kernels.
package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

type (
	f    = lanes.F
	vec  = lanes.Vec
	quat = lanes.Quat
	mat  = lanes.Mat
	ref  = lanes.Ref
)

func main() {
	lanes.Generate(
		lanes.Define[kernel.PrepareArgs]("Prepare", "derives masses, joints, the predicted pose and the first loads.", prepare),
		lanes.Define[kernel.AdvanceArgs]("Advance", "takes one implicit Euler step of the articulated chain.", advance),
	)
}

// strands reaches the columns of a batch.
type strands struct {
	k    *lanes.Kernel
	args ref
	n    lanes.Int
}

func newStrands(k *lanes.Kernel, args ref) strands { return strands{k, args, args.Int("PerStrand")} }

func (s strands) root() ref {
	return s.args.Field("Roots").Rows(s.args.Field("Strand"), lanes.Index(0))
}

func (s strands) segment(column string, i lanes.Int) ref {
	return s.args.Field(column).Rows(s.args.Field("First"), i)
}

// prefetch is [lanes.Ref.PrefetchNext] for columns of segments.
func (s strands) prefetch(i lanes.Int, parts int, columns ...string) {
	for _, column := range columns {
		s.args.Field(column).PrefetchNext(s.args.Field("First"), s.n, i, parts)
	}
}

func (s strands) fromRoot(body func(i lanes.Int)) { s.k.Loop(lanes.Index(0), s.n, body) }
func (s strands) fromTip(body func(i lanes.Int))  { s.k.LoopDown(lanes.Index(0), s.n, body) }
