package chain

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

// Advance moves the strands of hair whose model is [components.Chain] through one step, under their joints,
// loads and contacts. It belongs in the Advance stage.
type Advance struct {
	heads     *components.Heads
	clock     *engine.Clock
	histories engine.Map[kernel.History]
	runner    *batch.Runner[kernel.AdvanceArgs]
}

// Access implements [engine.Declarer].
func (*Advance) Access() engine.Access { return components.AdvanceAccess() }

// Provides implements [components.Provider].
func (*Advance) Provides() components.Names {
	return components.Names{Models: []components.Model{components.Chain}}
}

// Initialize implements [engine.System].
func (a *Advance) Initialize(w *engine.World) (err error) {
	a.heads, a.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	a.histories = engine.NewMap[kernel.History](w)
	a.runner, err = batch.NewRunner(w, a.advance)
	return err
}

// Update implements [engine.System].
func (a *Advance) Update(*engine.World) {
	heads := a.heads.Awake()
	for i := range heads {
		if head := &heads[i]; head.Hair.Model == components.Chain {
			if histories := a.histories.Attach(head.Hair.Segments); head.Hair.Fresh {
				clear(histories)
			}
			a.runner.Add(head)
		}
	}
	a.runner.Run()
	for i := range a.runner.Batches {
		a.resetFailed(&a.runner.Batches[i])
	}
	a.runner.Clear()
}

// Finalize implements [engine.System].
func (*Advance) Finalize(*engine.World) {}

func (a *Advance) advance(args *kernel.AdvanceArgs, b *batch.Batch) {
	head := b.Head
	bind(&args.Strands, b, a.clock.Step)
	args.Loads, args.Contacts, args.Histories = head.Loads, head.Contacts, a.histories.Column(head.Hair.Segments)
	args.Corners, args.CornerCount = head.Corners, len(head.Corners)
	args.Links = batch.Sized(a.runner, args.Links, head.Hair.PerStrand+1)
	args.Gravity, args.Carry = head.Anchor.Gravity, head.Anchor.Acceleration
	args.Materials, args.Damping, args.Friction = head.Materials, f32.Clamp(head.Hair.Damping, 0, 1), f32.Factor(head.Hair.Friction)
	if jump := head.Anchor.Jump; jump != (vec.Quat{}) {
		for i, end := b.Span(); i < end; i++ {
			h := &args.Histories[i]
			h.Acceleration, h.Given = jump.Rotate(h.Acceleration), jump.Rotate(h.Given)
		}
	}
	kernel.Advance(a.runner.Form, args, b.Count)
	b.Failed = failures(&args.Strands, b.Count)
}

func (a *Advance) resetFailed(b *batch.Batch) {
	for strand := range b.Failures {
		n := b.Head.Hair.PerStrand
		mend(b.Head, strand)
		clear(a.histories.Column(b.Head.Hair.Segments)[strand*n:][:n])
	}
}
