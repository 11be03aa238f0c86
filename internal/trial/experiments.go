package trial

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// A Subject is a strand model.
type Subject struct {
	Model components.Model
	New   func() engine.System
}

// Setup returns a setup of human hair, advanced by the subject.
func (s Subject) Setup(strands ...[]vec.Vec3) Setup {
	return Setup{Model: s.Model, Advance: s.New(), Strands: strands, Material: components.DefaultMaterial()}
}

// Strand returns the points of a strand that leaves root along direction, and turns by curl radians at each joint
// about an axis that makes it a helix.
func Strand(root, direction vec.Vec3, length float32, segments int, curl float32) []vec.Vec3 {
	points, q := []vec.Vec3{root}, vec.QuatBetween(vec.Vec3{0, 0, 1}, direction)
	for i := range segments {
		q = q.Mul(vec.QuatRotate(curl, vec.Vec3{0.94, 0, 0.341}))
		points = append(points, points[i].Add(q.Rotate(vec.Vec3{0, 0, length / float32(segments)})))
	}
	return points
}

// Sphere returns a sphere at the origin.
func Sphere(radius, friction float32) components.Solid {
	return components.Solid{
		Shape:    components.Shape{Radii: vec.Vec3{radius, radius, radius}},
		Rotation: vec.QuatIdent(), RotationBefore: vec.QuatIdent(), Friction: friction,
	}
}

// Section returns the mass per metre λ of a fibre, and its second moment of area I.
func Section(m components.Material) (lambda, moment float64) {
	r := float64(m.Radius)
	return float64(m.Density) * math.Pi * r * r, math.Pi * r * r * r * r / 4
}

// WithBending returns hair with the bending stiffness EI, in N·m².
func WithBending(ei float64) components.Material {
	m := components.DefaultMaterial()
	_, moment := Section(m)
	m.Young = float32(ei / moment)
	m.Shear = 0.375 * m.Young
	return m
}

// WithGamma returns hair for which a strand of the given length has Γ = λgL³/EI.
func WithGamma(gamma, length float64) components.Material {
	lambda, _ := Section(components.DefaultMaterial())
	return WithBending(lambda * Gravity * length * length * length / gamma)
}

// Elastica has the exact tip of a horizontal cantilever under its own weight, relative to its length.
var Elastica = []struct{ Gamma, Reach, Drop float64 }{
	{0.1, 0.99991, 0.01250}, {1, 0.99125, 0.12347}, {10, 0.65635, 0.70020}, {100, 0.15922, 0.93752},
}

// Cantilever returns how far the settled tip of a horizontal strand of 16 segments is from each of [Elastica],
// relative to its length.
func (s Subject) Cantilever() (errors []float64) {
	const length = 0.3
	for _, exact := range Elastica {
		setup := s.Setup(Strand(vec.Vec3{}, vec.Vec3{0, 0, 1}, length, 16, 0))
		setup.Material, setup.Drag = WithGamma(exact.Gamma, length), 5
		r := New(setup)
		r.Rest(15)
		tip := r.Tip().Mul(1 / length)
		errors = append(errors, float64(tip.Sub(vec.Vec3{0, float32(-exact.Drop), float32(exact.Reach)}).Len()))
	}
	return errors
}

// Swing returns the frequency at which a limp hanging strand swings, relative to the exact 1.2024 √(g/L).
func (s Subject) Swing() float64 {
	const length = 0.3
	setup := s.Setup(Strand(vec.Vec3{}, vec.Vec3{0.05, -1, 0}, length, 16, 0))
	setup.Material = WithGamma(1e6, length)
	r := New(setup)
	var crossings []float64
	for i := 0; i < r.Steps(5) && len(crossings) < 5; i++ {
		before := r.Tip()[0]
		r.Turn(vec.QuatIdent())
		if now := r.Tip()[0]; before*now < 0 {
			crossings = append(crossings, (float64(i)+float64(before/(before-now)))*r.Step)
		}
	}
	if len(crossings) < 2 {
		return 0
	}
	omega := math.Pi * float64(len(crossings)-1) / (crossings[len(crossings)-1] - crossings[0])
	return omega / (1.2024 * math.Sqrt(Gravity/length))
}

// ShakenTip returns the path of the tip of a hair on a head that is shaken for two seconds, 60 points a second,
// stepped substeps times between them. The hair is 0.3 m long.
func (s Subject) ShakenTip(substeps int) (path []vec.Vec3) {
	setup := s.Setup(Strand(vec.Vec3{0, 0, 0.09}, vec.Vec3{0, 0, 1}, 0.3, 16, 0))
	setup.Drag, setup.Rate = 10, float64(60*substeps)
	r := New(setup)
	r.Rest(4)
	steps := 0
	r.Shake(2, 1.5, func() {
		if steps++; steps%substeps == 0 {
			path = append(path, r.Tip())
		}
	})
	return path
}

// Apart returns the root mean square of the distances between two paths.
func Apart(a, b []vec.Vec3) float64 {
	var sum float64
	for i := range a {
		d := a[i].Sub(b[i])
		sum += float64(d.Dot(d))
	}
	return math.Sqrt(sum / float64(len(a)))
}

// A ShakeCase is one strand on a shaken head.
type ShakeCase struct {
	Segments        int
	Length, Curl    float32 // m, and rad at each joint
	Bending         float64 // N·m²
	Rate, Frequency float64 // Hz, of the steps and of the shake
}

// ShakeCases returns 216 cases: 8 to 64 segments, 5 cm to 1 m, and five decades of stiffness.
func ShakeCases() (cases []ShakeCase) {
	for i := range 216 {
		cases = append(cases, ShakeCase{
			Segments: []int{8, 16, 64}[i/72], Length: []float32{0.05, 0.3, 1}[i/24%3], Bending: []float64{8e-12, 8e-9, 8e-7}[i/8%3],
			Curl: []float32{0, 0.8}[i/4%2], Rate: []float64{30, 60}[i/2%2], Frequency: []float64{1.5, 4}[i%2],
		})
	}
	return cases
}

// Shaken rests for 1 s, shakes for 2 s and rests for 11 s. It returns the tip's highest speed in all that time and
// in the last second, in m/s. Both are infinite if the strand had to be reset.
func (s Subject) Shaken(c ShakeCase) (peak, final float64) {
	setup := s.Setup(Strand(vec.Vec3{0, 0, 0.09}, vec.Vec3{0, 0, 1}, c.Length, c.Segments, c.Curl))
	setup.Material, setup.Rate, setup.Drag = WithBending(c.Bending), c.Rate, 10
	r := New(setup)
	head := r.Head()
	for i := 1; i <= r.Steps(14); i++ {
		time, to := float64(i)*r.Step, vec.QuatIdent()
		if time > 1 && time < 3 {
			to = Yaw(c.Frequency * (time - 1))
		}
		r.Turn(to)
		speed := float64(head.Motions[c.Segments-1].Velocity.Len())
		if peak = max(peak, speed); time > 13 {
			final = max(final, speed)
		}
	}
	if head.Hair.Resets > 0 {
		return math.Inf(1), math.Inf(1)
	}
	return peak, final
}
