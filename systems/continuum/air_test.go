package continuum_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/continuum"
)

func TestALoneFibreFeelsTheDragOfACylinder(t *testing.T) {
	const length, diameter, air, viscosity = 0.2, 80e-6, 1.2, 1.5e-5
	for _, speed := range []float64{0.4, 3, 30} {
		cd := 1 + 10*math.Pow(speed*diameter/viscosity, -2.0/3)
		for direction, cd := range map[vec.Vec3]float64{{1, 0, 0}: cd, {0, -1, 0}: (cd - 1) / 2} {
			s := lab.Play(lab.Empty(components.DragAir))
			addFibre(s, vec.Vec3{}, vec.Vec3{0, -length, 0}, tousle.HairOptions{})
			lab.Check(s.SetWind(direction.Mul(float32(speed))))
			s.Run(step)
			var force vec.Vec3
			for _, d := range lab.Particles[components.Drag](s) {
				force = force.Add(d.Force)
			}
			// The half segment at the root hands its drag to the head.
			near(t, "drag over the formula's", float64(force.Dot(direction))/(cd*air*speed*speed*diameter*length*(1-0.5/float64(s.Hair.PerStrand))/2), 1, 0.02)
		}
	}
}

func TestAVacuumHasNoDrag(t *testing.T) {
	s := lab.Play(lab.Empty(components.NoAir))
	addFibre(s, vec.Vec3{}, vec.Vec3{0, -0.2, 0}, tousle.HairOptions{})
	lab.Check(s.SetWind(vec.Vec3{20, 0, 0}))
	s.Run(0.2)
	near(t, "distance blown", gap(s.Tips()[0], vec.Vec3{0, -0.2, 0}), 0, 1e-5)
}

// ball returns a stage with a sphere of 10 cm radius in a wind along −Z, once the air has settled.
func ball(wind float32, rate float64) *lab.Rig {
	scene := lab.Bust(components.SPHAir, wind)
	scene.Head.Bust, scene.Rate = false, rate
	s := lab.Play(scene)
	lab.Must(s.Character.AddCollider(tousle.Sphere(vec.Vec3{}, 0.1)))
	s.Run(2)
	return s
}

func TestAirGoesRoundASolid(t *testing.T) {
	for _, c := range []struct {
		wind float32
		rate float64
	}{{1, 60}, {3, 60}, {30, 60}, {3, 30}, {3, 240}} {
		s := ball(c.wind, c.rate)
		at := func(x, z float32) vec.Vec3 { return s.SampleAir(vec.Vec3{x, 0, z}).Mul(-1 / c.wind) }
		near(t, "speed inside", float64(at(0, 0).Len()), 0, 0.02)
		// Potential flow has 1 − (R/r)³ on the axis, and 0.35 at the shoulder. The ball is under 4 particles wide.
		near(t, "speed 15 cm before the centre", float64(at(0, 0.15)[2]), 1-8.0/27, 0.15)
		near(t, "outward flow at its shoulder", float64(-at(0.1, 0.08)[0]), 0.35, 0.25)
		near(t, "speed far away", float64(at(2, 0)[2]), 1, 1e-6)
	}
}

func TestHairSettlesInASteadyFlow(t *testing.T) {
	for _, wind := range []float32{2, 3, 5} {
		s := wearing(lab.Bust(components.SPHAir, wind), 1, tousle.HairOptions{Guides: 32, Segments: 16})
		lab.Check(s.World.Schedule().Replace("air", &continuum.Air{Steady: true}))
		s.Run(3.5)
		near(t, "fastest tip, m/s", s.FastestTip(0.25), 0, 0.005)
	}
}

func TestHairFluttersInAWindButNotInAHeadwind(t *testing.T) {
	s := wearing(lab.Bust(components.SPHAir, 5), 1, tousle.HairOptions{Guides: 32, Segments: 16})
	s.Run(2)
	near(t, "in a wind: fastest tip, m/s", s.FastestTip(0.5), 1.1, 1)

	s = wearing(lab.Bust(components.SPHAir, 0), 1, tousle.HairOptions{Guides: 32, Segments: 16})
	var last []vec.Vec3
	for frame := range 210 {
		last = s.Tips()
		lab.Check(s.Character.SetHead(vec.Translate3D(0, 0, 5*step*float32(frame))))
		s.Run(step)
	}
	near(t, "running: fastest tip, m/s", lab.Apart(last, s.Tips())/step, 0, 0.005)
}

func TestTheWakeIsCarriedThroughATeleport(t *testing.T) {
	scene := lab.Bust(components.SPHAir, 0)
	scene.Head.Bust = false
	away, home := wearing(scene, 1, tousle.HairOptions{Guides: 32}), wearing(scene, 1, tousle.HairOptions{Guides: 32})
	jump := vec.Rigid(vec.Vec3{100, 0, 0}, vec.QuatRotate(2, vec.Vec3{0, 1, 0}))
	for _, s := range []*lab.Rig{away, home} {
		s.Shake(2.0 / 3)
		s.Run(3 * step)
	}
	lab.Check(away.Character.Teleport(jump))
	away.Run(3 * step)
	home.Run(3 * step)
	for _, p := range []vec.Vec3{{0.12, -0.1, 0}, {0, -0.1, -0.15}} {
		want := jump.Direction(home.SampleAir(p))
		near(t, "relative difference of the air", gap(away.SampleAir(jump.Point(p)), want)/float64(want.Len()), 0, 0.02)
	}
}

func TestTheAirRestsWithItsHairAndRestartsClean(t *testing.T) {
	s, behind := wearing(lab.Bust(components.SPHAir, 3), 1, tousle.HairOptions{Guides: 32}), vec.Vec3{0, -0.05, -0.2}
	speed := func(coarse bool, seconds float64) float64 {
		s.Hair.Coarse = coarse
		s.Run(seconds)
		return float64(s.SampleAir(behind).Len())
	}
	near(t, "in the wake", speed(false, 1), 1, 1)
	near(t, "behind coarse hair", speed(true, step), 3, 1e-6)
	if set, _ := s.Air(); set.Active {
		t.Error("the air is still active")
	}
	near(t, "in the wake again", speed(false, 1), 1, 1)
}
