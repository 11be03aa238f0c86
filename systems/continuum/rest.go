package continuum

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/kdtree"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	neighbours   = 34    // that a particle of the groom has on average; shaken hair spreads, and has about 30
	leastSupport = 0.001 // m
	mostSupport  = 0.04  // m: strands further apart than this do not touch, however few they are
	probes       = 509   // particles that stand for a groom; a prime, so that they fall on every part of a strand
)

// measureGroom finds the support and the room of each particle from the groomed shape, idle strands included.
// So a groom feels no pressure until it is squeezed.
func (s *SPH) measureGroom(w *engine.World, order *kdtree.Order) {
	head, _ := s.heads.Whole(s.hair.Entity)
	set := s.hair.set
	s.groomed = groomedParticles(s.groomed, &head)
	crowding := s.crowding.Column(set.Table)
	clear(crowding)
	s.fluid.args = kernel.FluidArgs{
		Points: s.fluid.args.Points, Particles: s.groomed, Crowding: crowding,
		Fullness: 1,
	}
	order.Invalidate()
	s.fluid.locate(w.Workers(), FlatSearch, order, set.PerStrand, mostSupport, false)
	set.Support = s.findSupport(order.Points, set.PerStrand)
	s.fluid.locate(w.Workers(), FlatSearch, order, set.PerStrand, set.Support, false)
	w.Workers().Run(s.fluid.jobs(), s.fluid.forceJob)
	order.Invalidate()

	// Where the groom is thin, hair may gather to the usual density before it pushes back.
	s.densities = s.densities[:0]
	for i := range min(probes, len(s.groomed)) {
		s.densities = append(s.densities, crowding[probe(i, len(s.groomed))].Density)
	}
	slices.Sort(s.densities)
	median := s.densities[len(s.densities)/2]
	for i := range crowding {
		crowding[i] = components.Crowding{Room: s.groomed[i].Mass / max(crowding[i].Density, median)}
	}
}

// probe returns the row of probe i among n particles.
func probe(i, n int) int {
	if n <= probes {
		return i
	}
	return int(int64(i) * int64(n) / probes)
}

// groomedParticles returns the particles of a whole head in its groomed shape, in the memory of room if it can.
func groomedParticles(room []components.Particle, h *components.Head) []components.Particle {
	n, per := h.Hair.PerStrand, particlesPerStrand(h.Hair)
	room = resize(room, per*len(h.Strands))
	for index := range room {
		first, end := share(n, index, per)
		start := h.Strands[index/per].Origin
		if index%per > 0 {
			start = h.Groomed[first-1].End
		}
		p := components.Particle{Radius: h.Materials[first].Radius, Fibres: h.Materials[first].Fibres, Span: h.Groomed[end-1].End.Sub(start)}
		for row := first; row < end; row++ {
			at, m := h.Groomed[row].End, h.Motions[row].Mass
			if material := &h.Materials[row]; !(m > 0) { // it has been idle from the start
				m = at.Sub(start).Len() * math.Pi * material.Radius * material.Radius * material.Density * material.Fibres
			}
			p.Position, p.Mass, start = p.Position.Add(at), p.Mass+m, at
		}
		p.Position, p.Mass = p.Position.Mul(1/float32(end-first)), f32.Clamp(p.Mass, 0, farthest)
		if room[index] = p; !sane(p.Position) || !sane(p.Span) {
			room[index] = components.Particle{}
		}
	}
	return room
}

// findSupport returns the distance within which the probes have enough neighbours on other strands.
func (s *SPH) findSupport(rows []int32, perStrand int) float32 {
	const bins = 512
	var within [bins]int
	tree, count := &s.fluid.tree, min(probes, len(rows))
	for i := range count {
		row := probe(i, len(rows))
		p := s.groomed[row].Position
		own := int32(row - row%perStrand)
		for _, slot := range tree.Around(0, &kdtree.Box{Lo: p, Hi: p}) {
			leaf, lane := &tree.Leaves[slot/kdtree.Width], slot%kdtree.Width
			x, y, z := leaf.X[lane]-p[0], leaf.Y[lane]-p[1], leaf.Z[lane]-p[2]
			if other := rows[slot]; other < own || other >= own+int32(perStrand) {
				within[int(f32.Clamp(f32.Sqrt(x*x+y*y+z*z)*bins/mostSupport, 0, bins-1))]++
			}
		}
	}
	found := 0
	for bin, n := range within {
		if found += n; found >= neighbours*count {
			return max(float32(bin+1)*mostSupport/bins, leastSupport)
		}
	}
	return mostSupport
}
