package locks

import (
	"math"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	mostLocks     = 32
	mostStations  = 256
	guidesPerLock = 6     // on average, at the least, so that a few guides cost little
	thinnest      = 0.011 // m: a lock whose strands are this close to its centre is not split
	leastGirth    = 0.005 // m
	refinements   = 3     // of each split
)

// shape is a strand as it is compared with others: three of its particles.
type shape [9]float32

func (a *shape) distance2(b *shape) (sum float32) {
	for i := range a {
		sum += (a[i] - b[i]) * (a[i] - b[i])
	}
	return sum / 3
}

// Gatherer makes sets. It holds only scratch.
type Gatherer struct {
	shapes  []shape
	scatter []float32 // of each lock: the sum of the squares of its strands' distances from its centre, or 0 if it is thin
}

// Gather sorts the first strands of a groom into locks, by splitting the most scattered lock in two again and again.
// The air sees the other strands too, which are idle.
func (g *Gatherer) Gather(s *Set, form simd.Form, groomed []components.Particle, perStrand, strands int) {
	g.shapes, s.Members = cleared(g.shapes, strands), cleared(s.Members, strands)
	for strand := range strands {
		s.Members[strand] = int32(strand)
		for j, i := range [3]int{0, perStrand / 2, perStrand - 1} {
			copy(g.shapes[strand][3*j:], groomed[strand*perStrand+i].Position[:])
		}
	}
	s.PerStrand, s.Starts, g.scatter = perStrand, append(s.Starts[:0], 0, strands), append(g.scatter[:0], g.scatterOf(s.Members))
	for s.Count() < min(mostLocks, mostStations/perStrand, max(2, strands/guidesPerLock)) && slices.Max(g.scatter) > 0 {
		lock := slices.Index(g.scatter, slices.Max(g.scatter))
		members := s.Members[s.Starts[lock]:s.Starts[lock+1]]
		if g.scatter[lock] = 0; len(members) > 1 {
			if cut := g.split(members); cut > 0 && cut < len(members) {
				s.Starts = slices.Insert(s.Starts, lock+1, s.Starts[lock]+cut)
				g.scatter = slices.Replace(g.scatter, lock, lock+1, g.scatterOf(members[:cut]), g.scatterOf(members[cut:]))
			}
		}
	}
	s.describe(form, groomed)
}

func (g *Gatherer) mean(members []int32) (mean shape) {
	for _, strand := range members {
		for i, x := range &g.shapes[strand] {
			mean[i] += x
		}
	}
	for i := range mean {
		mean[i] /= float32(max(len(members), 1))
	}
	return mean
}

func (g *Gatherer) scatterOf(members []int32) (sum float32) {
	mean := g.mean(members)
	for _, strand := range members {
		sum += mean.distance2(&g.shapes[strand])
	}
	if !(sum > thinnest*thinnest*float32(len(members))) {
		return 0
	}
	return sum
}

func (g *Gatherer) farthest(members []int32, from *shape) shape {
	best, most := members[0], float32(0)
	for _, strand := range members {
		if d := from.distance2(&g.shapes[strand]); d > most {
			best, most = strand, d
		}
	}
	return g.shapes[best]
}

// split orders the members into two groups by Lloyd's method, and returns the size of the first.
func (g *Gatherer) split(members []int32) (cut int) {
	b := g.mean(members)
	a := g.farthest(members, &b)
	b = g.farthest(members, &a)
	for range refinements {
		cut = 0
		for i, strand := range members {
			if own := &g.shapes[strand]; own.distance2(&a) < own.distance2(&b) {
				members[i], members[cut] = members[cut], strand
				cut++
			}
		}
		a, b = g.mean(members[:cut]), g.mean(members[cut:])
	}
	return cut
}

// describe derives all that is fixed about the locks, and forgets their past.
func (s *Set) describe(form simd.Form, groomed []components.Particle) {
	n, particles := s.Count()*s.PerStrand, s.Strands()*s.PerStrand
	s.Groomed, s.Stations, s.Shoves = cleared(s.Groomed, n), cleared(s.Stations, n), cleared(s.Shoves, n)
	s.Girths, s.Depths, s.Spacings = cleared(s.Girths, n), cleared(s.Depths, simd.Batches(n)*simd.Lanes), cleared(s.Spacings, n*s.Count())
	s.Homes, s.Grips = cleared(s.Homes, simd.Batches(particles)), cleared(s.Grips, particles)
	s.Contacts = slices.Grow(s.Contacts[:0], contactsPerStation*n)
	for i := range s.Spacings {
		s.Spacings[i] = -1
	}
	represented := float32(len(groomed)) / float32(particles)
	for lock := range s.Count() {
		members := s.Members[s.Starts[lock]:s.Starts[lock+1]]
		slices.Sort(members)
		s.Follow(form, lock, groomed)
		for i := range s.PerStrand {
			station := lock*s.PerStrand + i
			var fibres, area, section float32
			for _, strand := range members {
				row := int(strand)*s.PerStrand + i
				s.Homes[row/simd.Lanes][row%simd.Lanes] = int32(station)
				p := &groomed[row]
				fibres, area, section = fibres+p.Fibres, area+2*p.Radius*p.Fibres*p.Span.Len(), section+p.Radius*p.Radius*p.Fibres
			}
			s.Girths[station] = max(math.Sqrt2*s.Stations[station].Radius, leastGirth)
			g := &s.Groomed[station]
			if g.Position = s.Stations[station].Position; i+1 < s.PerStrand {
				g.Span = s.Stations[station+1].Position.Sub(g.Position).Normalize()
			}
			g.Area = f32.Clamp(represented*area*(1-1/fibres), 0, 1e10) // a fibre does not shelter itself
			g.Radius = f32.Sqrt(f32.Clamp(section/float32(len(members))*(1-1/fibres)/(2*kernel.WispPacking), 0, 1e10))
		}
	}
	// The lanes after the last particle repeat it.
	last := &s.Homes[len(s.Homes)-1]
	for lane := (particles-1)%simd.Lanes + 1; lane < simd.Lanes; lane++ {
		last[lane] = last[lane-1]
	}
}
