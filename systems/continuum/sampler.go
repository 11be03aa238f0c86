package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
)

// Sampler reads the air of a world, so that a game can move its leaves, flags and dust with it. Make one and keep it.
// Use it between steps or from a system, on one goroutine at a time.
type Sampler struct {
	winds      winds
	ambient    ambient
	characters *engine.Filter
	anchors    engine.Map[components.Anchor]
	sets       engine.Map[components.AirParticles]
	states     engine.Map[airState]
}

// NewSampler returns a sampler of the air of w.
func NewSampler(w *engine.World) *Sampler {
	s := &Sampler{
		winds: newWinds(w), anchors: engine.NewMap[components.Anchor](w),
		sets: engine.NewMap[components.AirParticles](w), states: engine.NewMap[airState](w),
	}
	s.characters = engine.NewFilter(w).With(s.anchors, s.sets, s.states)
	return s
}

// Wind returns the sum of the wind sources at a world position, in m/s along the world's axes.
func (s *Sampler) Wind(position vec.Vec3) vec.Vec3 {
	origin := [3]float64{float64(position[0]), float64(position[1]), float64(position[2])}
	s.winds.around(&components.Anchor{Origin: origin, Scale: s.winds.metre(), Size: 1}, &s.ambient)
	return s.ambient.at(simd.Portable, vec.Vec3{})
}

// Velocity returns the velocity of the air at a world position, in m/s along the world's axes: the wind, and the
// wake of every character with [components.SPHAir] that is near.
func (s *Sampler) Velocity(position vec.Vec3) vec.Vec3 {
	total := s.Wind(position)
	for q := s.characters.Query(); q.Next(); {
		if anchor, state := s.anchors.At(&q), s.states.At(&q); s.sets.At(&q).Active {
			wake := interpolate(&state.lattice, state.nodes, anchor.ToLocal(position))
			total = total.Add(anchor.Reflect(wake).Mul(anchor.Size))
		}
	}
	return total
}
