package locks

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

func TestNearestPointsAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	point := func() vec64.Vec { return vec64.Vec{X: random.Float64(), Y: random.Float64(), Z: random.Float64()} }
	for run := range 200 {
		a0, a1, b0, b1 := point(), point(), point(), point()
		if run%4 == 0 {
			b1 = b0.Add(a1.Sub(a0))
		}
		u, v := a1.Sub(a0), b1.Sub(b0)
		cost := func(s, t float64) float64 {
			way := a0.AddMul(u, s).Sub(b0.AddMul(v, t))
			return way.Dot(way) + kernel.Centring*(u.Dot(u)+v.Dot(v))/2*((s-0.5)*(s-0.5)+(t-0.5)*(t-0.5))
		}
		least := math.Inf(1)
		for i := range 41 * 41 {
			least = min(least, cost(float64(i/41)/40, float64(i%41)/40))
		}
		if s, u, _ := nearest(a0, a1, b0, b1); !(cost(s, u) <= least+1e-12 && min(s, u) >= 0 && max(s, u) <= 1) {
			t.Errorf("run %d: the points at %g and %g cost %g, but some cost %g", run, s, u, cost(s, u), least)
		}
	}
}

func TestEachClumpOfStrandsBecomesALockWithItsMomentum(t *testing.T) {
	const clumps, strands, perStrand = 5, 137, 3
	random := rand.New(rand.NewPCG(3, 4))
	arrow := func(size float32) vec.Vec3 {
		return vec.Vec3{random.Float32(), random.Float32(), random.Float32()}.Mul(size)
	}
	var particles []components.Particle
	for i := range strands * perStrand {
		clump := float32(i / perStrand % clumps)
		particles = append(particles, components.Particle{
			Position: vec.Vec3{0.05 * clump * clump, -0.05 * float32(i%perStrand), 0}.Add(arrow(0.005)), Velocity: arrow(1),
			Mass: 1e-5 * (1 + random.Float32()), Span: vec.Vec3{0, -0.05, 0}, Radius: 4e-5, Fibres: 50,
		})
	}
	for _, form := range simd.Available() {
		var set Set
		new(Gatherer).Gather(&set, form, particles, perStrand, strands)
		if set.Count() != clumps {
			t.Fatalf("%v: %d locks, want %d", form, set.Count(), clumps)
		}
		for lock := range clumps {
			members := set.Members[set.Starts[lock]:set.Starts[lock+1]]
			if slices.ContainsFunc(members, func(strand int32) bool { return strand%clumps != members[0]%clumps }) {
				t.Errorf("%v: lock %d mixes clumps: %v", form, lock, members)
			}
			var want vec.Vec3
			for _, strand := range members {
				tip := &particles[strand*perStrand+perStrand-1]
				want = want.Add(tip.Velocity.Mul(tip.Mass))
			}
			set.Follow(form, lock, particles)
			if tip := set.Stations[lock*perStrand+perStrand-1]; !(tip.Velocity.Mul(tip.Mass).Sub(want).Len() < 1e-5*want.Len()) {
				t.Errorf("%v: the tip of lock %d has the momentum %v, want %v", form, lock, tip.Velocity.Mul(tip.Mass), want)
			}
		}
	}
}
