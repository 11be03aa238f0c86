// Package wisps makes strands feel each other as Wang (2008) does: each segment is two nested swept spheres. It
// serves the heads whose interaction is [components.Wisps].
//
// Where the outer ones of two segments overlap, the two drag each other in proportion to the overlap (his 4.4).
// Where the inner ones do, they repel (4.3); the spring stiffens as their centrelines close, so that strands under
// tension do not pass through each other. Two segments that are closer than that in the groom repel only once they
// are closer still, so a dense groom does not burst.
//
// A head's [components.Wisp] sets the radii and self-collision, and its [components.Volume] the strengths.
// This is the one hair-hair model that keeps single strands apart, and the most expensive.
package wisps

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

const (
	defaultRepulsion = 500
	defaultDamping   = 3
)

// System is the wisp model, for the Continuum stage. The zero value is ready to use.
// A head's [components.Volume] multiplies its settings.
type System struct {
	// Repulsion is Wang's K for each kilogram of a segment, in 1/s². 0 means 500.
	Repulsion float32
	// Damping is the rate, in 1/s, at which two segments that overlap wholly take on one velocity. 0 means 3.
	Damping float32

	heads    *components.Heads
	clock    *engine.Clock
	volumes  engine.Map[components.Volume]
	settings engine.Map[components.Wisp]

	index  index
	search search
	totals []total
	job    func(worker, index int)
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) error {
	if !(s.Repulsion >= 0 && s.Repulsion*0 == 0) {
		return fmt.Errorf("wisps: Repulsion is %v; it must be finite and not negative", s.Repulsion)
	}
	if !(s.Damping >= 0 && s.Damping*0 == 0) {
		return fmt.Errorf("wisps: Damping is %v; it must be finite and not negative", s.Damping)
	}
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	s.volumes, s.settings = engine.NewMap[components.Volume](w), engine.NewMap[components.Wisp](w)
	s.job = func(_, batch int) { s.search.find(&s.index, batch) }
	return nil
}

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) { s.index, s.search, s.totals = index{}, search{}, nil }

// Provides implements [components.Provider].
func (s *System) Provides() components.Names {
	return components.Names{Interactions: []components.Interaction{components.Wisps}}
}

// Access implements [engine.Declarer].
func (s *System) Access() engine.Access {
	return engine.Access{Adds: []engine.Type{engine.TypeOf[components.Load]()}}
}

// Update implements [engine.System].
func (s *System) Update(w *engine.World) {
	heads := s.heads.Awake()
	for i := range heads {
		head := &heads[i]
		if head.Hair.Interaction != components.Wisps || head.Hair.Coarse {
			continue
		}
		volume, wisp := components.DefaultVolume(), components.Wisp{}
		if own := s.volumes.Get(head.Entity); own != nil {
			volume = *own
		}
		if own := s.settings.Get(head.Entity); own != nil {
			wisp = *own
		}
		swell := math.Sqrt(positive(volume.Fullness, 0))
		s.index.build(head, wisp, swell)
		s.search.prepare(head, len(s.index.capsules))
		s.search.self, s.search.swell = wisp.SelfCollision, swell
		s.search.repulsion = positive(s.Repulsion, defaultRepulsion) * positive(volume.Pressure, 0)
		s.search.damping = positive(s.Damping, defaultDamping) * positive(volume.Viscosity, 0)
		w.Workers().Run(len(s.search.batches), s.job)
		s.apply(head)
	}
	s.search.head = nil
}

// positive returns value if it is positive and finite, or else the fallback.
func positive(value float32, fallback float64) float64 {
	if value > 0 && value*0 == 0 {
		return float64(value)
	}
	return fallback
}
