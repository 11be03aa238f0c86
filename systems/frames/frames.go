// Package frames keeps the frames of discrete elastic rods: the Bishop frame, the twist angle,
// the curvature binormal and the material frame. See [components.Frame].
package frames

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/systems/frames/internal/kernel"
)

// System derives each segment's [components.Frame] from its pose. It belongs in the Frames stage.
// The first segment has no bend at its start, and its twist is from −π to π.
type System struct {
	heads  *components.Heads
	runner *batch.Runner[kernel.TransportArgs]
}

// Access implements [engine.Declarer].
func (*System) Access() engine.Access {
	return engine.Access{
		Reads:  []engine.Type{engine.TypeOf[components.Pose]()},
		Writes: []engine.Type{engine.TypeOf[components.Frame]()},
	}
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) (err error) {
	s.heads = components.NewHeads(w)
	s.runner, err = batch.NewRunner(w, s.transport)
	return err
}

// Update implements [engine.System].
func (s *System) Update(*engine.World) {
	heads := s.heads.Awake()
	for i := range heads {
		s.runner.Add(&heads[i])
	}
	s.runner.Run()
	s.runner.Clear()
}

// Finalize implements [engine.System].
func (*System) Finalize(*engine.World) {}

func (s *System) transport(args *kernel.TransportArgs, b *batch.Batch) {
	b.Rows(&args.Strand, &args.First)
	args.PerStrand, args.Poses, args.Frames = b.Head.Hair.PerStrand, b.Head.Poses, b.Head.Frames
	kernel.Transport(s.runner.Form, args, b.Count)
}
