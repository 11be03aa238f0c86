package chain

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

// Soaked hair carries water in and between its fibres, and its keratin softens, more in shear than in tension.
const (
	wetMass  = 1.6
	wetYoung = 0.5
	wetShear = 0.3
)

// Stiffness derives each segment's mass, joint and predicted pose from its material, and its rest shape from the
// groom. It starts the loads with those that hold and recover the style, and those of pins. A strand that holds an
// impossible value is reset and counted.
// It belongs in the Stiffness stage, and serves every strand model.
type Stiffness struct {
	heads     *components.Heads
	clock     *engine.Clock
	recipes   engine.Map[recipe]
	preloads  engine.Map[kernel.Preload]
	recoverer recoverer
	runner    *batch.Runner[kernel.PrepareArgs]
	shaper    *batch.Runner[kernel.PrepareArgs]
	whole     components.Head
}

// Access implements [engine.Declarer].
func (*Stiffness) Access() engine.Access {
	return engine.Access{Writes: []engine.Type{
		engine.TypeOf[components.Joint](), engine.TypeOf[components.Predicted](), engine.TypeOf[components.Load](),
	}}
}

// Initialize implements [engine.System].
func (s *Stiffness) Initialize(w *engine.World) (err error) {
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	s.recipes, s.preloads = engine.NewMap[recipe](w), engine.NewMap[kernel.Preload](w)
	s.recoverer = newRecoverer(w)
	if s.runner, err = batch.NewRunner(w, s.prepare); err != nil {
		return err
	}
	s.shaper, err = batch.NewRunner(w, s.shape)
	return err
}

// Update implements [engine.System].
func (s *Stiffness) Update(*engine.World) {
	heads := s.heads.Awake()
	for i := range heads {
		s.reshape(&heads[i])
		s.runner.Add(&heads[i])
	}
	s.runner.Run()
	for i := range s.runner.Batches {
		b := &s.runner.Batches[i]
		if b.Failed == 0 {
			continue
		}
		for strand := range b.Failures {
			mend(b.Head, strand)
			s.shape(s.runner.Scratch(), &batch.Batch{Head: b.Head, First: strand, Count: 1})
		}
		s.prepare(s.runner.Scratch(), b)
	}
	s.runner.Clear()
	for i := range heads {
		s.recoverer.step(&heads[i], float32(s.clock.Step))
	}
}

// Finalize implements [engine.System].
func (*Stiffness) Finalize(*engine.World) {}

func (s *Stiffness) prepare(args *kernel.PrepareArgs, b *batch.Batch) {
	head := b.Head
	if args.Preloads, args.Held = s.preloads.Column(head.Hair.Segments), 0; len(args.Preloads) > 0 {
		weight := weightOf(head.Anchor)
		args.Held, args.Burden = 1, burdenAt(weight)
		relieve(b, args.Preloads, reliefAt(weight))
	}
	size := usable(head.Anchor.Size)
	s.derive(args, b, f32.Clamp(head.Hair.Wetness, 0, 1), 1/(size*size))
	b.Failed = failures(&args.Strands, b.Count)
	if len(head.Pins) > 0 {
		addPins(b, float32(s.clock.Step))
	}
}

// derive runs the kernel for hair of a given wetness, with its moduli scaled.
func (s *Stiffness) derive(args *kernel.PrepareArgs, b *batch.Batch, wetness, moduli float32) {
	head := b.Head
	bind(&args.Strands, b, s.clock.Step)
	args.Materials, args.Predicted, args.Loads = head.Materials, head.Predicted, head.Loads
	args.Drift = head.Anchor.Acceleration.Mul(-args.Step * args.Step)
	moduli *= usable(head.Hair.Stiffness)
	args.DensityScale = 1 + (wetMass-1)*wetness
	args.YoungScale, args.ShearScale = moduli*(1+(wetYoung-1)*wetness), moduli*(1+(wetShear-1)*wetness)
	kernel.Prepare(s.runner.Form, args, b.Count)
}

// usable returns a multiplier within the range that float32 can carry through a step. Zero, as unset, is one.
func usable(factor float32) float32 {
	if !(factor > 0) {
		return 1
	}
	return f32.Clamp(factor, 1e-6, 1e6)
}
