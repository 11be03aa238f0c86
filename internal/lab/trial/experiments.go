package trial

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
	"github.com/tousle/tousle/systems/chain"
	"github.com/tousle/tousle/systems/rod"
	"github.com/tousle/tousle/systems/springs"
	"github.com/tousle/tousle/systems/transport"
)

// A Subject is a strand model.
type Subject struct {
	Model components.Model
	New   func() engine.System
}

// The strand models.
var (
	Chain     = Subject{components.Chain, func() engine.System { return &chain.Advance{} }}
	Rod       = Subject{components.Rod, func() engine.System { return &rod.System{} }}
	Transport = Subject{components.Transport, func() engine.System { return &transport.System{} }}
	Springs   = Subject{components.Springs, func() engine.System { return &springs.System{} }}
	// Published is the transport model with none of its amendments.
	Published = Subject{components.Transport, func() engine.System { return &transport.System{Published: true} }}
)

// Setup returns a setup of human hair, advanced by the trial.Rod.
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
		setup.Material, setup.Drag = bare.WithGamma(exact.Gamma, length), 5
		r := New(setup)
		r.Run(15, nil)
		tip := r.Tip(0).Mul(1 / length)
		errors = append(errors, float64(tip.Sub(vec.Vec3{0, float32(-exact.Drop), float32(exact.Reach)}).Len()))
	}
	return errors
}

// Swing returns the frequency at which a limp hanging strand swings, relative to the exact 1.2024 √(g/L).
func (s Subject) Swing() float64 {
	const length = 0.3
	setup := s.Setup(Strand(vec.Vec3{}, vec.Vec3{0.05, -1, 0}, length, 16, 0))
	setup.Material = bare.WithGamma(1e6, length)
	r := New(setup)
	var crossings []float64
	for i := 0; i < 300 && len(crossings) < 5; i++ {
		before := r.Tip(0)[0]
		r.Step(vec.QuatIdent())
		if now := r.Tip(0)[0]; before*now < 0 {
			crossings = append(crossings, (float64(i)+float64(before/(before-now)))*r.Clock.Step)
		}
	}
	if len(crossings) < 2 {
		return 0
	}
	omega := math.Pi * float64(len(crossings)-1) / (crossings[len(crossings)-1] - crossings[0])
	return omega / (1.2024 * math.Sqrt(bare.Gravity/length))
}

// ShakenTip returns the path of the tip of a hair on a head that is shaken for two seconds, 60 points a second,
// stepped substeps times between them. The path is relative to the length of the hair, which is 0.3 m.
func (s Subject) ShakenTip(substeps int) (path []vec.Vec3) {
	setup := s.Setup(Strand(vec.Vec3{0, 0, 0.09}, vec.Vec3{0, 0, 1}, 0.3, 16, 0))
	setup.Drag, setup.Rate = 10, float64(60*substeps)
	r := New(setup)
	r.Run(4, nil)
	steps := 0
	r.Shake(2, 1.5, func() {
		if steps++; steps%substeps == 0 {
			path = append(path, r.Tip(0).Mul(1/0.3))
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
	setup.Material, setup.Rate, setup.Drag = bare.WithBending(c.Bending), c.Rate, 10
	r := New(setup)
	head := r.Head
	for i := 1; i <= int(14*c.Rate); i++ {
		time, to := float64(i)*r.Clock.Step, vec.QuatIdent()
		if time > 1 && time < 3 {
			to = bare.Yaw(time-1, c.Frequency)
		}
		r.Step(to)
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
