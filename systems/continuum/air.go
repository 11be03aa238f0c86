package continuum

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

// Air is the system that moves the air around each character and adds its drag to the hair's loads.
type Air struct {
	columns
	winds   winds
	airs    engine.Map[components.Air]
	ambient ambient
	hair    fluidHair
	drag    func(worker, job int)
}

// Initialize implements [engine.System].
func (s *Air) Initialize(w *engine.World) error {
	s.columns, s.winds, s.airs, s.drag = newColumns(w), newWinds(w), engine.NewMap[components.Air](w), s.plainDrag
	return nil
}

// Access implements [engine.Declarer].
func (*Air) Access() engine.Access {
	return engine.Access{Reads: []engine.Type{engine.TypeOf[components.Particle]()}}
}

// Update implements [engine.System].
func (s *Air) Update(w *engine.World) {
	s.winds.blow()
	heads := s.heads.Awake()
	for i := range heads {
		hair, ok := s.of(w, &heads[i])
		if air := s.airs.Get(heads[i].Hair.Character); !ok || air != nil && air.Model == components.NoAir {
			continue
		}
		s.winds.around(hair.Anchor, &s.ambient)
		s.ambient.uniform = s.ambient.uniform.Sub(hair.Anchor.Velocity)
		s.hair = hair
		w.Workers().Run(hair.jobs(), s.drag)
	}
}

// Finalize implements [engine.System].
func (*Air) Finalize(*engine.World) {}

func (s *Air) plainDrag(_, job int) {
	h := &s.hair
	starts, n, count := h.covers(), h.Hair.PerStrand, h.set.PerStrand
	first, end := h.strands(job)
	for strand := first; strand < end; strand++ {
		for i := range count {
			p := &h.particles[strand*count+i]
			if p.Mass == 0 {
				continue
			}
			air := s.ambient.at(p.Position)
			slip := air.Sub(p.Velocity)
			speed := max(slip.Len(), 0.01)
			root := float32(math.Cbrt(float64(speed * 2 * p.Radius / 1.5e-5)))
			c := 1.2 * (1 + 10/(root*root)) * speed * p.Radius * p.Span.Len() * (0.05*p.Fibres + 0.95)
			force := slip.Mul(c)
			h.drags[strand*count+i] = components.Drag{Air: air, Force: force, Velocity: p.Velocity, Damping: c}
			push(h.Loads[strand*n+starts[i]:strand*n+starts[i+1]], force[0], force[1], force[2], c)
		}
	}
}
