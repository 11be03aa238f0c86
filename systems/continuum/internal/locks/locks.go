// Package locks gathers neighbouring guides into a few dozen locks. A lock is a chain of stations, one for each
// particle of a strand. It is what hair is at the scale between a particle's neighbours and the whole head: the thing
// that lies on other hair, that the wind goes round, and that a strand clings to.
package locks

import (
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// Set is the locks of one head of hair. Station i of lock l is number l*PerStrand + i.
type Set struct {
	PerStrand int
	Members   []int32     // the strands, lock by lock
	Starts    []int       // where each lock starts in Members, and the end of the last
	Homes     []simd.Rows // the station of each particle, in batches

	Groomed  []kernel.Station // in head space. Radius is that of one wisp, its least, and Span the direction to the next.
	Girths   []float32        // m, the radius with which each station meets other locks
	Spacings []float32        // m, between each section and each lock as groomed; negative until it is needed

	Stations []kernel.Station
	Shoves   []kernel.Shove
	Depths   []float32     // the optical depth at each station
	Grips    []kernel.Grip // of each particle
	Contacts []contact     // in the order of their keys
}

// Count returns the number of locks.
func (s *Set) Count() int { return len(s.Starts) - 1 }

// Strands returns the number of strands that are in them.
func (s *Set) Strands() int { return len(s.Members) }

// Forget drops the contacts and the static friction, for hair that starts anew.
func (s *Set) Forget() {
	s.Contacts = s.Contacts[:0]
	clear(s.Grips)
}

// each points args at a lock, and calls run for each batch of its strands.
func (s *Set) each(args *kernel.LockArgs, lock int, run func(count int)) {
	args.PerStrand, args.Stations = s.PerStrand, s.Stations[lock*s.PerStrand:][:s.PerStrand]
	for members := s.Members[s.Starts[lock]:s.Starts[lock+1]]; len(members) > 0; members = members[min(simd.Lanes, len(members)):] {
		for lane := range args.Firsts {
			args.Firsts[lane], args.Present[lane] = members[min(lane, len(members)-1)]*int32(s.PerStrand), 1
			if lane >= len(members) {
				args.Present[lane] = 0
			}
		}
		run(min(len(members), simd.Lanes))
	}
}

// Follow sets the stations of a lock from its particles.
func (s *Set) Follow(form simd.Form, lock int, particles []components.Particle) {
	leader := particles[int(s.Members[s.Starts[lock]])*s.PerStrand:][:s.PerStrand]
	args := kernel.LockArgs{Particles: particles, Origin: leader[s.PerStrand/2].Position}
	s.each(&args, lock, func(count int) { kernel.TallyLock(form, &args, count) })
	stations, groomed := args.Stations, s.Groomed[lock*s.PerStrand:]
	for i := range stations {
		stations[i] = kernel.Station{Position: args.Origin}
		if sum := &args.Tallies[i]; sum.Mass > leastMass {
			stations[i] = kernel.Station{
				Position: args.Origin.Add(sum.Position.Mul(1 / sum.Mass)), Velocity: sum.Velocity.Mul(1 / sum.Mass),
				Mass: sum.Mass, Area: groomed[i].Area,
			}
		}
	}
	for i := range stations {
		station := &stations[i]
		station.Span = leader[i].Span
		if before, after := max(i-1, 0), min(i+1, len(stations)-1); before < after {
			station.Span = stations[after].Position.Sub(stations[before].Position).Mul(1 / float32(after-before))
		}
		if station.Mass > 0 {
			station.Radius = max(spread(&args.Tallies[i], station.Span.Normalize()), groomed[i].Radius)
		}
	}
}

// leastMass is that of a station that takes part, in kg.
const leastMass = 1e-20

// spread returns the root mean square of the distances of some particles from the line through their centre.
func spread(sum *kernel.Tally, t vec.Vec3) float32 {
	m, mean := &sum.Moments, sum.Position.Mul(1/sum.Mass)
	along := t[0]*t[0]*m[0] + t[1]*t[1]*m[3] + t[2]*t[2]*m[5] + 2*(t[0]*t[1]*m[1]+t[0]*t[2]*m[2]+t[1]*t[2]*m[4])
	return f32.Sqrt(f32.Clamp((m[0]+m[3]+m[5]-along)/sum.Mass-mean.Dot(mean)+mean.Dot(t)*mean.Dot(t), 0, 1e10))
}

// Rub finds the friction between each strand of a lock and the others, and starts its shoves with the reaction.
func (s *Set) Rub(form simd.Form, lock int, particles []components.Particle, step, friction, viscosity float32) {
	args := kernel.LockArgs{Particles: particles, Grips: s.Grips, Step: step, Friction: friction, Viscosity: viscosity}
	s.each(&args, lock, func(count int) { kernel.RubLock(form, &args, count) })
	for i, station := range args.Stations {
		s.Shoves[lock*s.PerStrand+i] = kernel.Shove{Acceleration: args.Rubbed[i].Mul(-1 / max(station.Mass, leastMass))}
	}
}

// cleared returns n zeros, in the memory of s if it can.
func cleared[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
