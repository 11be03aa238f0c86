package continuum_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

func blowing(winds ...components.Wind) *lab.Rig {
	s := lab.Play(lab.Empty(components.DragAir))
	for _, wind := range winds {
		lab.Must(s.AddWind(wind))
	}
	return s
}

// shear is a wind of a game's own, which grows with height and time.
type shear struct{}

func (shear) Velocity(p vec.Vec3, time float64) vec.Vec3 { return vec.Vec3{p[1], 0, float32(time)} }

func TestSourcesAddUp(t *testing.T) {
	s := blowing(components.Wind{Velocity: vec.Vec3{1, 2, 3}}, components.Wind{Kind: components.FieldWind, Field: shear{}})
	lab.Check(s.SetWind(vec.Vec3{0, -1, 0}))
	s.Run(1)
	near(t, "error, m/s", gap(s.SampleAir(vec.Vec3{7, 5, 0}), vec.Vec3{6, 1, 4}), 0, 1.1*step)
}

func TestAJetKeepsItsFluxOfMomentumAndEndsAtItsRange(t *testing.T) {
	jet := components.Wind{Kind: components.ConeWind, Position: vec.Vec3{1, 0, 0}, Velocity: vec.Vec3{0, 0, 10}, Radius: 0.1, Spread: 0.2}
	s := blowing(jet)
	flux := func(z float32) (sum float64) {
		for r := float32(0.001); r < 1; r += 0.002 {
			sum += math.Pow(float64(s.SampleAir(vec.Vec3{1, r, z})[2]), 2) * float64(r)
		}
		return sum
	}
	near(t, "error at the mouth, m/s", gap(s.SampleAir(jet.Position), jet.Velocity), 0, 1e-4)
	near(t, "flux at 2 m over that at the mouth", flux(2)/flux(0), 1, 0.01)
	jet.Range = 3
	s = blowing(jet)
	for name, p := range map[string]vec.Vec3{"behind": {1, 0, -0.11}, "beside": {1.31, 0, 1}, "beyond": {1, 0, 3.01}} {
		near(t, "speed "+name, float64(s.SampleAir(p).Len()), 0, 0)
	}
}

func TestAVortexTurnsRightHandedAndIsFastestAtItsCore(t *testing.T) {
	s := blowing(components.Wind{Kind: components.VortexWind, Velocity: vec.Vec3{0, 4, 0}, Radius: 0.5})
	for x, want := range map[float32]float32{0: 0, 0.005: 0.08, 0.5: 4, 50: 0.08} {
		near(t, "error, m/s", gap(s.SampleAir(vec.Vec3{x, 1, 0}), vec.Vec3{0, 0, -want}), 0, 1e-3)
	}
}

func TestGustsHaveTheirStrengthAndNoDivergenceAndTravelWithTheWind(t *testing.T) {
	mean := vec.Vec3{4, 0, 0}
	s := blowing(components.Wind{Kind: components.GustWind, Velocity: mean, Radius: 1, Turbulence: 0.5})
	const samples, d = 2000, 0.01
	random, points, was := rand.New(rand.NewPCG(1, 2)), make([]vec.Vec3, samples), make([]vec.Vec3, samples)
	var square, divergence, slopes, carried, staying float64
	for i := range points {
		points[i] = vec.Vec3{random.Float32(), random.Float32(), random.Float32()}.Mul(40)
		was[i] = s.SampleAir(points[i])
		square += math.Pow(gap(was[i], mean), 2) / samples
		var sum float64
		for axis := range 3 {
			ahead := points[i]
			ahead[axis] += d
			slope := float64(s.SampleAir(ahead)[axis] - was[i][axis])
			sum, slopes = sum+slope, slopes+math.Abs(slope)
		}
		divergence += math.Abs(sum)
	}
	s.Run(0.1)
	for i, p := range points {
		carried, staying = carried+gap(s.SampleAir(p.Add(mean.Mul(0.1))), was[i]), staying+gap(s.SampleAir(p), was[i])
	}
	near(t, "speed of the eddies over the wind's", math.Sqrt(square)/4, 0.5, 0.03)
	near(t, "divergence over its terms", divergence/slopes, 0, 0.01)
	near(t, "change that a leaf feels over that at a post", carried/staying, 0, 0.5)
}

func TestHairFeelsTheWindThatAGameSamples(t *testing.T) {
	at := vec.Vec3{30, 2, -5}
	for _, head := range []vec.Mat4{vec.Ident4(), vec.Scale3D(-2, 2, 2), vec.QuatRotate(1, vec.Vec3{0, 1, 0}).Mat4()} {
		for _, kind := range []components.WindKind{components.GustWind, components.ConeWind, components.VortexWind, components.FieldWind} {
			s := blowing(components.Wind{
				Kind: kind, Position: at.Add(vec.Vec3{-0.4, -0.1, 0.05}), Velocity: vec.Vec3{5, 1, 0}, Radius: 0.3, Spread: 0.3, Turbulence: 0.4, Field: shear{},
			})
			lab.Check(s.Character.SetHead(vec.Translate3D(at[0], at[1], at[2]).Mul4(head)))
			addFibre(s, vec.Vec3{0.05, 0, 0}, vec.Vec3{0.05, -0.2, 0}, tousle.HairOptions{Segments: 14}) // which leaves spare lanes in every form
			s.Run(3 * step)
			anchor := s.Anchor
			for i, p := range lab.Particles[components.Particle](s) {
				got, want := anchor.Reflect(lab.Particles[components.Drag](s)[i].Air), s.SampleAir(anchor.ToWorld(p.Position))
				if !(gap(got, want) < 0.02 && want.Len() > 0.1) {
					t.Fatalf("wind of kind %d, head %v: hair feels %v where the air is %v", kind, head, got, want)
				}
			}
		}
	}
}
