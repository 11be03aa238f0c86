package continuum_test

import (
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/internal/lab"
)

// stormy has every kind of wind, and counts that fill no batch, leaf or lattice.
func stormy(guides, workers int) *lab.Rig {
	scene := lab.Bust(components.SPHAir, 2)
	scene.Air.Particles = 1501
	s := wearing(scene, workers, squeezed(guides, 11))
	for _, kind := range []components.WindKind{components.GustWind, components.ConeWind, components.VortexWind} {
		lab.Must(s.AddWind(components.Wind{
			Kind: kind, Velocity: vec.Vec3{2, 0.5, 0}, Position: vec.Vec3{-0.3, -0.1, 0}, Radius: 0.2, Range: 2, Spread: 0.3, Turbulence: 0.5,
		}))
	}
	return s
}

// outputs returns all that the stage has written, by name.
func outputs(s *lab.Rig) map[string][]vec.Vec3 {
	all := map[string][]vec.Vec3{}
	add := func(name string, v vec.Vec3) { all[name] = append(all[name], v) }
	for i, p := range lab.Particles[components.Particle](s) {
		c, d := lab.Particles[components.Crowding](s)[i], lab.Particles[components.Drag](s)[i]
		add("position", p.Position)
		add("velocity", p.Velocity)
		add("density", vec.Vec3{c.Density, c.RestDensity})
		add("pressure", vec.Vec3{c.Pressure})
		add("rate", vec.Vec3{c.Rate})
		add("force", c.Force)
		add("air at the hair", d.Air)
		add("drag", d.Force)
	}
	for _, l := range s.Loads {
		add("load", l.Force)
		add("damping", vec.Vec3{l.Damping})
	}
	_, air := s.Air()
	for _, p := range air {
		add("air position", p.Position)
		add("air density", vec.Vec3{p.Density - 1.2})
		add("wind", p.Wind)
		add("disturbance", p.Disturbance)
	}
	return all
}

// Each form takes one step from the same state: first a calm one, with its summation, and then a brisk one.
// The vector forms' inverse square root has 11 bits.
func TestEveryFormAgreesWithThePortableOne(t *testing.T) {
	for _, guides := range []int{9, 203} { // sparse and dense
		start := stormy(guides, 1)
		for _, seconds := range []float64{step, 0.25} {
			start.Shake(seconds)
			snapshot := lab.Must(start.AppendSnapshot(nil))
			var want map[string][]vec.Vec3
			for _, form := range simd.Available() {
				t.Setenv("TOUSLE_KERNEL", form.String())
				s := stormy(guides, 1)
				lab.Check(s.Restore(snapshot))
				s.Run(step)
				got := outputs(s)
				if form == simd.Portable {
					want = got
				}
				for name := range want {
					size := lab.Apart(want[name], make([]vec.Vec3, len(want[name])))
					if off := lab.Apart(got[name], want[name]); !(off <= 0.01*size) {
						t.Errorf("%v, %d guides: %s is off by %g of %g", form, guides, name, off, size)
					}
				}
			}
		}
	}
}

func TestAnyNumberOfWorkersGivesTheSameBits(t *testing.T) {
	run := func(workers int) uint64 {
		s := stormy(900, workers)
		defer s.Close()
		s.Shake(0.25)
		return lab.Must(s.Hash())
	}
	if run(1) != run(3) {
		t.Error("the states differ")
	}
}

func TestAStepAllocatesNothingAtAnyDetail(t *testing.T) {
	s := stormy(203, 1)
	s.Shake(0.25)
	hair, n := s.Hair, 0
	if allocations := testing.AllocsPerRun(24, func() {
		n++
		hair.Idle, hair.Coarse = n%3*50, n%8 == 0
		s.Shake(step)
	}); allocations != 0 {
		t.Errorf("a step makes %g allocations", allocations)
	}
}
