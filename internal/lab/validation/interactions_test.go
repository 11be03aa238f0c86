package validation

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/grid"
	"github.com/tousle/tousle/systems/wisps"
)

func eachInteraction(t *testing.T, test func(*testing.T, components.Interaction, func() engine.System)) {
	t.Run("grid", func(t *testing.T) { test(t, components.Grid, func() engine.System { return &grid.System{} }) })
	t.Run("wisps", func(t *testing.T) { test(t, components.Wisps, func() engine.System { return &wisps.System{} }) })
}

func setVolume(r *lab.Rig, volume components.Volume) {
	engine.NewMap[components.Volume](r.Engine()).Set(r.Entity, volume)
}

func weight(head components.Head) (sum float64) {
	for _, motion := range head.Motions {
		sum += float64(motion.Mass) * lab.Gravity
	}
	return sum
}

func TestDenseGroomFeelsNoForceHoweverTheHeadIsTurned(t *testing.T) {
	eachInteraction(t, func(t *testing.T, name components.Interaction, system func() engine.System) {
		r := lab.Frozen(name, system(), lab.Bundle(200, 0.008, 0.05)...)
		for _, angle := range []float32{0, 0.4, 2} {
			turn := vec.QuatRotate(angle, vec.Vec3{1, 2, 3})
			r.Step(turn)
			head := r.Head
			for s := range head.Roots {
				head.Reset(s)
			}
			r.Step(turn)
			if _, gross := r.Forces(); !(gross < 1e-4*weight(head)) {
				t.Errorf("turned by %v rad, the loads are %.2g of the weight", angle, gross/weight(head))
			}
		}
	})
}

func TestFrictionBetweenStrandsKeepsMomentumAndSpendsEnergy(t *testing.T) {
	eachInteraction(t, func(t *testing.T, name components.Interaction, system func() engine.System) {
		for _, viscosity := range []float32{1, 1e6} {
			// The roots, which would bear a part, are far apart; the strands meet lower down.
			r := lab.Frozen(name, system(), lab.Bundle(100, 0.06, -0.32)...)
			setVolume(r, components.Volume{Fullness: 1, Viscosity: viscosity})
			head, random := r.Head, rand.New(rand.NewPCG(1, 1))
			for i := range head.Motions {
				head.Motions[i].Velocity = vec.Vec3{5 + random.Float32(), random.Float32(), random.Float32()}
			}
			r.Step(vec.QuatIdent())
			if net, gross := r.Forces(); !(net.Len() < 1e-3*gross) {
				t.Errorf("viscosity %v: the forces sum to %v of their sizes", viscosity, net.Len()/gross)
			}
			var gain float64
			for i, m := range head.Motions {
				after := m.Velocity.Add(head.Loads[i].Force.Mul(float32(r.Clock.Step) / m.Mass))
				gain += float64(m.Mass * (after.Dot(after) - m.Velocity.Dot(m.Velocity)))
			}
			if !(gain < 0) {
				t.Errorf("viscosity %v: an explicit step gains %v J", viscosity, gain/2)
			}
		}
	})
}

// fallen returns spread, limp hair after it has fallen together.
func fallen(name components.Interaction, system engine.System, volume components.Volume) *lab.Rig {
	r := lab.Frozen(name, system, lab.Bundle(24, 0.0025, 0.5)...).Using(components.Springs)
	r.Drag = 5
	for i := range r.Materials {
		r.Materials[i].Young, r.Materials[i].Shear = 4e7, 1.5e7
	}
	setVolume(r, volume)
	r.Run(8)
	return r
}

func TestCollapsedHairKeepsVolumeAndComesToRest(t *testing.T) {
	eachInteraction(t, func(t *testing.T, name components.Interaction, system func() engine.System) {
		last := fallen(name, system(), components.Volume{Fullness: 1, Viscosity: 1}).Width()
		for _, volume := range []components.Volume{
			components.DefaultVolume(), {Fullness: 2, Pressure: 1, Viscosity: 1}, {Fullness: 2, Pressure: 30, Viscosity: 1},
		} {
			r := fallen(name, system(), volume)
			width, speed := r.Width(), r.Speed()
			t.Logf("%+v: %.2f mm wide after %.2f mm, moving at %.2f mm/s", volume, 1e3*width, 1e3*last, 1e3*speed)
			if !(width > 1.03*last && speed < 2e-3) {
				t.Errorf("%+v: want it wider, and still", volume)
			}
			last = width
		}
	})
}

func TestWrongStrandSpoilsNoOthersLoads(t *testing.T) {
	eachInteraction(t, func(t *testing.T, name components.Interaction, system func() engine.System) {
		for _, wrong := range []float32{float32(math.NaN()), float32(math.Inf(1)), 1e30, 1000} {
			r := lab.Frozen(name, system(), lab.Bundle(50, 0.005, 0)...)
			setVolume(r, components.Volume{Fullness: 2, Pressure: 1, Viscosity: 1})
			head := r.Head
			r.Before(components.Continuum, func() {
				head.Poses[3].End[1], head.Motions[17].Velocity[0] = wrong, wrong*0
			})
			r.Step(vec.QuatIdent())
			r.Loads = r.Loads[24:]
			if _, gross := r.Forces(); !(gross > 0 && gross < 100*weight(head)) {
				t.Errorf("with %v in two strands, the loads on the others are %v of the weight", wrong, gross/weight(head))
			}
		}
	})
}

func TestCoarseHairAndOtherModelsAreLeftAlone(t *testing.T) {
	eachInteraction(t, func(t *testing.T, name components.Interaction, system func() engine.System) {
		r := lab.Frozen(name, system(), lab.Bundle(50, 0.005, 0)...)
		setVolume(r, components.Volume{Fullness: 2, Pressure: 1})
		for _, c := range []struct {
			interaction    components.Interaction
			coarse, pushed bool
		}{{name, false, true}, {name, true, false}, {components.NoInteraction, false, false}} {
			r.Hair.Interaction, r.Hair.Coarse = c.interaction, c.coarse
			r.Step(vec.QuatIdent())
			if _, gross := r.Forces(); gross > 0 != c.pushed {
				t.Errorf("%+v: the loads are %v N", c, gross)
			}
		}
	})
}
