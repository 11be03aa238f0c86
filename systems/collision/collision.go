// Package collision keeps hair out of the body. It gives each segment's end the planes that it must stay outside,
// and the Advance stage solves for them together with stiffness and friction.
package collision

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

// System writes each segment's [components.Contact] from the solids of its character's [components.Body].
// The test is swept, so a fast solid cannot pass unnoticed, and it covers segments, not only their ends.
// Hair whose response is not [components.Contacts] gets no contacts. It belongs in the Collision stage.
type System struct {
	heads   *components.Heads
	clock   *engine.Clock
	corners engine.Map[components.Corner]
	runner  *batch.Runner[scratch]
	bodies  []body // for each head in the runner
}

// scratch is a worker's own.
type scratch struct {
	strands strands
	args    kernel.TouchArgs
}

// body is the solids of one character, sorted by the way that they are tested.
type body struct {
	rounds []kernel.Round
	others []sampled
	hats   []hat
}

// Access implements [engine.Declarer].
func (*System) Access() engine.Access {
	return engine.Access{
		Reads:  []engine.Type{engine.TypeOf[components.Predicted]()},
		Writes: []engine.Type{engine.TypeOf[components.Contact]()},
		Adds:   []engine.Type{engine.TypeOf[components.Load]()},
	}
}

// Provides implements [components.Provider].
func (*System) Provides() components.Names {
	return components.Names{Responses: []components.Response{components.Contacts}}
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) (err error) {
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	s.corners = engine.NewMap[components.Corner](w)
	s.runner, err = batch.NewRunner(w, s.touch)
	return err
}

// Update implements [engine.System].
func (s *System) Update(*engine.World) {
	heads := s.heads.Awake()
	for len(s.bodies) < len(heads) {
		s.bodies = append(s.bodies, body{})
	}
	for i := range heads {
		s.bodies[i].gather(&heads[i])
		if len(s.bodies[i].others)+len(s.bodies[i].hats) > 0 {
			heads[i].Corners = s.corners.Attach(heads[i].Hair.Segments)
		}
		s.runner.Add(&heads[i])
	}
	s.runner.Run()
	s.runner.Clear()
}

// Finalize implements [engine.System].
func (*System) Finalize(*engine.World) {}

func (b *body) gather(head *components.Head) {
	clear(b.others)
	clear(b.hats)
	b.rounds, b.others, b.hats = b.rounds[:0], b.others[:0], b.hats[:0]
	if response := head.Hair.Response; response != components.Contacts && response != "" {
		return
	}
	for i := range head.Body.Solids {
		solid := &head.Body.Solids[i]
		switch field, isHat := solid.Shape.Field.(components.Hat); {
		case !usable(solid):
		case isHat && solid.Shape.Kind == components.FieldShape:
			b.hats = append(b.hats, hatOf(solid, field))
		case solid.Shape.Kind == components.RoundShape:
			b.rounds = append(b.rounds, roundOf(solid))
		default:
			b.others = append(b.others, sampledOf(solid))
		}
	}
}

// usable reports whether a solid has a place and a size. One that has not touches nothing.
func usable(s *components.Solid) bool {
	r := s.Shape.Radii
	placed := s.Position.Add(s.PositionBefore).Add(r).Finite() && s.Rotation.Mul(s.RotationBefore).Finite() && s.Friction >= 0
	switch s.Shape.Kind {
	case components.PlaneShape:
		return placed
	case components.FieldShape:
		return placed && s.Shape.Field != nil && r[0]*r[1]*r[2] != 0
	case components.BoxShape:
		return placed && min(r[0], r[1], r[2]) >= 0
	default:
		return placed && min(r[0], r[1], r[2]) > 1e-6 && s.Shape.HalfLength >= 0
	}
}

func (s *System) touch(own *scratch, b *batch.Batch) {
	args := &own.args
	head, body, n := b.Head, &s.bodies[b.HeadIndex], b.Head.Hair.PerStrand
	ease := kernel.EaseSpeed * float32(s.clock.Step) / float32(n)
	first, end := b.Span()
	if len(head.Corners) > 0 {
		clear(head.Corners[first:end])
	}
	if len(body.rounds) == 0 {
		clear(head.Contacts[first:end])
	} else {
		b.Rows(&args.Strand, &args.First)
		args.PerStrand, args.Ease, args.Rounds, args.RoundCount = n, ease, body.rounds, len(body.rounds)
		args.Roots, args.Poses, args.Predicted, args.Contacts = head.Roots, head.Poses, head.Predicted, head.Contacts
		args.Ends = batch.Sized(s.runner, args.Ends, n)
		kernel.Touch(s.runner.Form, args, b.Count)
	}
	if len(body.others)+len(body.hats) > 0 {
		own.strands.start(s.runner, b, float32(s.clock.Step), ease)
		own.strands.meet(body)
	}
}
