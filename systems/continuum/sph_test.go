package continuum_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/continuum"
)

func wide(v vec.Vec3) vec64.Vec { return vec64.FromVec3(&v) }

// spline returns the cubic spline kernel and its derivative at a distance, for a smoothing length h.
func spline(r, h float64) (w, slope float64) {
	scale := 1 / (math.Pi * h * h * h)
	switch s := r / h; {
	case s < 1:
		return scale * (1 - 1.5*s*s + 0.75*s*s*s), scale / h * (-3*s + 2.25*s*s)
	case s < 2:
		return scale * (2 - s) * (2 - s) * (2 - s) / 4, -scale / h * 0.75 * (2 - s) * (2 - s)
	}
	return 0, 0
}

// The sums are Hadap's equations 3, 9, 14, 15 and 16, over every pair and in float64.
func TestDensityAndForceAgreeWithTheEquations(t *testing.T) {
	s := wearing(lab.Bust(components.SPHAir, 0), 1, squeezed(150, 16))
	s.Run(3 * step)
	particles, got := lab.Particles[components.Particle](s), lab.Particles[components.Crowding](s)
	h := float64(lab.Component[components.Particles](s, s.Worn.Entity()).Support) / 2
	pairs := func(i int, visit func(j int, offset vec64.Vec, w, slope float64)) {
		for j := range particles {
			offset := wide(particles[i].Position.Sub(particles[j].Position))
			if w, slope := spline(offset.Len(), h); w > 0 {
				visit(j, offset, w, slope/max(offset.Len(), 1e-12))
			}
		}
	}
	const sound, viscosity, packing = 0.6, 0.3, 4
	density, pressure := make([]float64, len(got)), make([]float64, len(got))
	for i := range particles {
		pairs(i, func(j int, _ vec64.Vec, w, _ float64) { density[i] += float64(particles[j].Mass) * w })
		rest := float64(got[i].RestDensity)
		pressure[i] = packing * rest * sound * sound * math.Pow(min(max(density[i]/rest-1, 0)/(packing-1), 1), 2)
	}
	var errs, sizes [4]float64
	for i, p := range particles {
		var force vec64.Vec
		var rate float64
		pairs(i, func(j int, offset vec64.Vec, _, slope float64) {
			parting, mass := wide(p.Velocity.Sub(particles[j].Velocity)).Dot(offset), float64(particles[j].Mass)
			viscous := -viscosity * h * min(parting, 0) / (offset.Dot(offset) + h*h/100) / ((density[i] + density[j]) / 2)
			push := pressure[i]/(density[i]*density[i]) + pressure[j]/(density[j]*density[j])
			force, rate = force.Sub(offset.Mul(float64(p.Mass)*mass*(push+viscous)*slope)), rate+mass*parting*slope
		})
		c := &got[i]
		for k, pair := range [4][2]float64{
			{float64(c.Density) - density[i], density[i]}, {float64(c.Pressure) - pressure[i], pressure[i]},
			{float64(c.Rate) - rate, rate}, {wide(c.Force).Sub(force).Len(), force.Len()},
		} {
			errs[k], sizes[k] = errs[k]+math.Abs(pair[0]), sizes[k]+math.Abs(pair[1])
		}
	}
	for k, name := range []string{"density", "pressure", "rate", "force"} {
		near(t, "relative error of "+name, errs[k]/sizes[k], 0, 0.005)
	}
}

func TestEverySearchGivesTheSameBits(t *testing.T) {
	run := func(search continuum.Search) uint64 {
		s := wearing(lab.Bust(components.SPHAir, 3), 1, squeezed(150, 13))
		lab.Check(s.World.Schedule().Replace("sph", &continuum.SPH{Search: search}))
		s.Run(3 * step)
		s.Shake(12 * step)
		return lab.Must(s.Hash())
	}
	want := run(continuum.BruteSearch)
	for _, search := range []continuum.Search{continuum.FlatSearch, continuum.KyroySearch} {
		if run(search) != want {
			t.Errorf("the search %q differs from brute force", search)
		}
	}
}

func TestAnUnknownSearchIsAnErrorThatListsTheOthers(t *testing.T) {
	s := lab.Play(lab.Empty(components.NoAir))
	err := s.World.Schedule().Replace("sph", &continuum.SPH{Search: "octree"})
	if err == nil {
		err = s.Update(step)
	}
	if err == nil || !strings.Contains(err.Error(), `"octree"`) || !strings.Contains(err.Error(), `"kyroy"`) {
		t.Errorf("the error is %v", err)
	}
}

func TestParticlesAreFixedToTheirSegments(t *testing.T) {
	for segments, want := range map[int]int{2: 1, 7: 3, 16: 8, 50: 16} {
		s := wearing(lab.Bust(components.SPHAir, 0), 1, tousle.HairOptions{Guides: 21, Segments: segments})
		s.Shake(5 * step)
		lab.Check(s.Worn.Pluck(3))
		s.Before(components.Advance, func() {
			head, particles := s.Head, lab.Particles[components.Particle](s)
			if len(particles) != 20*want {
				t.Fatalf("%d segments: %d particles, want %d", segments, len(particles), 20*want)
			}
			for strand, root := range head.Roots {
				end := root.Position
				for i, p := range particles[strand*want:][:want] {
					var sum components.Particle
					first, last := strand*segments+i*segments/want, strand*segments+(i+1)*segments/want
					for row := first; row < last; row++ {
						share := 1 / float32(last-first)
						sum.Position, sum.Mass = sum.Position.Add(head.Poses[row].End.Mul(share)), sum.Mass+head.Motions[row].Mass
						sum.Velocity = sum.Velocity.Add(head.Motions[row].Velocity.Mul(share))
					}
					if i == want-1 { // the tip stands for half a segment
						p.Span = p.Span.Mul(1 / (1 - 0.5/float32(last-first)))
					}
					end = end.Add(p.Span)
					if off := gap(p.Position, sum.Position) + gap(p.Velocity, sum.Velocity) + gap(end, head.Poses[last-1].End); !(off+math.Abs(float64(p.Mass/sum.Mass-1)) < 1e-5) {
						t.Fatalf("%d segments, strand %d: particle %d is %+v, want %+v", segments, strand, i, p, sum)
					}
				}
			}
		})
		s.Run(step)
	}
}

func TestSegmentsGetAllOfTheForcesOnTheirParticles(t *testing.T) {
	for _, segments := range []int{3, 7, 16, 50} {
		s := wearing(lab.Bust(components.SPHAir, 5), 1, tousle.HairOptions{Guides: 21, Segments: segments, Sag: 1, Interaction: components.NoInteraction})
		s.Before(components.Advance, func() {
			loads, drags := s.Loads, lab.Particles[components.Drag](s)
			for strand := range 21 {
				var given, taken vec.Vec3
				for _, d := range drags[strand*len(drags)/21 : (strand+1)*len(drags)/21] {
					given = given.Add(d.Force)
				}
				for _, l := range loads[strand*segments:][:segments] {
					taken = taken.Add(l.Force)
				}
				if !(gap(given, taken) < 1e-5*float64(given.Len())) {
					t.Errorf("%d segments, strand %d: the loads sum to %v, want %v", segments, strand, taken, given)
				}
			}
		})
		s.Run(step)
	}
}

func TestViscosityMakesLocksMoveTogether(t *testing.T) {
	slip := func(viscosity float32) (sum float64) {
		s := wearing(lab.Bust(components.NoAir, 0), 1, tousle.HairOptions{Guides: 150, Segments: 16, Volume: components.Volume{Fullness: 1, Viscosity: viscosity}})
		s.Shake(0.5)
		particles := lab.Particles[components.Particle](s)
		pairs := 0.0
		for i, p := range particles {
			for _, q := range particles[:i] {
				if way := p.Position.Sub(q.Position); way.Len() < 0.02 { // along the way, since turning together is no slip
					sum, pairs = sum+math.Abs(float64(p.Velocity.Sub(q.Velocity).Dot(way.Normalize()))), pairs+1
				}
			}
		}
		return sum / pairs
	}
	near(t, "slip between neighbours, with over without", slip(1)/slip(0), 0, 0.9)
	near(t, "the same with five times as much", slip(5)/slip(0), 0, 0.7)
}

func TestForcesBetweenStrandsSumToZeroAtEveryDetail(t *testing.T) {
	s := wearing(lab.Bust(components.NoAir, 0), 1, tousle.HairOptions{Guides: 150, Segments: 16, Sag: 1})
	var worst, largest float64
	s.After(components.Continuum, func() {
		s.Refresh()
		if net, gross := s.Forces(); gross > 0 {
			worst, largest = max(worst, net.Len()/gross), max(largest, gross)
		}
	})
	for detail := range 4 {
		s.Hair.Idle, s.Hair.Coarse, worst, largest = 100*(detail/2), detail%2 == 1, 0, 0
		clear(s.Loads)
		s.Shake(0.5)
		if !(worst < 1e-3 && largest > 0.01) {
			t.Errorf("%d idle, coarse %v: the forces, of up to %g N in all, sum to %g of that", s.Hair.Idle, s.Hair.Coarse, largest, worst)
		}
	}
}

func TestABrokenStrandLeavesItsNeighboursAndTheAirFinite(t *testing.T) {
	for _, bad := range []float32{float32(math.NaN()), float32(math.Inf(1)), 1e30} {
		s := wearing(lab.Bust(components.SPHAir, 3), 1, squeezed(100, 16))
		s.Shake(5 * step)
		s.Before(components.Continuum, func() {
			head := s.Head
			head.Poses[5*16+9].End[1], head.Motions[5*16+3].Velocity[0] = bad, bad
		})
		s.Shake(3 * step)
		_, air := s.Air()
		if slices.ContainsFunc(air, func(p components.AirParticle) bool { return !(p.Velocity().Len() < 10) }) ||
			slices.ContainsFunc(lab.Particles[components.Crowding](s), func(c components.Crowding) bool { return !(c.Force.Len() < 1) }) ||
			s.Hair.Resets > 3 {
			t.Errorf("%g has spread: %d resets", bad, s.Hair.Resets)
		}
	}
}

func TestExtremeSettingsStayCalm(t *testing.T) {
	for _, volume := range []components.Volume{{Fullness: 20, Pressure: 100, Viscosity: 1}, {Fullness: 3, Pressure: 100}, {Fullness: 1, Pressure: 1, Viscosity: 20}} {
		s := wearing(lab.Bust(components.SPHAir, 0), 1, tousle.HairOptions{Guides: 150, Segments: 16, Volume: volume})
		s.Shake(2.0 / 3)
		s.Run(8)
		before := s.Tips()
		s.Run(step)
		var mean float64
		for i, tip := range s.Tips() {
			mean += gap(tip, before[i]) / step / float64(len(before))
		}
		near(t, "mean speed of the tips, m/s", mean, 0, 0.05)
		near(t, "resets", float64(s.Hair.Resets), 0, 0)
	}
}
