package validation

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

// frequency lets a strand settle under a small sideways gravity, releases it, and times its swings, in rad/s.
func frequency(r *lab.Rig, sideways float32) float64 {
	r.Anchor.Gravity[0], r.Drag = sideways, 10
	r.Run(3)
	r.Anchor.Gravity[0], r.Drag = 0, 0
	return timeSwings(r, 1, 7)
}

// timeSwings returns the frequency of a tip from one of its crossings of X = 0 to a later one, in rad/s.
func timeSwings(r *lab.Rig, from, to int) float64 {
	var crossings []float64
	last := float64(r.Tip(0)[0])
	r.Run(4, func() {
		x := float64(r.Tip(0)[0])
		if x*last < 0 {
			crossings = append(crossings, r.Clock.Now()-r.Clock.Step*x/(x-last))
		}
		last = x
	})
	if len(crossings) <= to {
		return 0
	}
	return math.Pi * float64(to-from) / (crossings[to] - crossings[from])
}

func frequencies(n *lab.Notebook) {
	const short = 0.12 // m
	hair := components.DefaultMaterial()
	beam := n.Bare(hair, lab.Line(vec.Vec3{}, down, short, 16))
	beam.Anchor.Gravity = vec.Vec3{}
	bending := 3.516 * math.Sqrt(lab.Bending(hair)/lab.LineDensity(hair)/math.Pow(short, 4))
	n.About("weightless cantilever of 12 cm; the drag ends when it is let go", frequency(beam, 0.1), bending, 0.03*bending, "rad/s")
	n.About(releasedSwing, limpFrequency(n, components.Chain), Hanging, 0.03*Hanging, "rad/s")
}

// Hanging is the exact frequency of a limp hanging strand, in rad/s.
var Hanging = 1.2024 * math.Sqrt(lab.Gravity/length)

const releasedSwing = "limp strand, held aside; the drag ends when it is let go"

func limpFrequency(n *lab.Notebook, model components.Model) float64 {
	return frequency(n.Bare(lab.WithBending(1e-13), lab.Line(vec.Vec3{}, down, length, 16)).Using(model), 0.2)
}

// Swing returns the frequency of the first two swings of a limp strand that is groomed 3° from the vertical, in rad/s.
func Swing(n *lab.Notebook, model components.Model) float64 {
	return timeSwings(n.Bare(lab.WithGamma(1e6, length), lab.Line(vec.Vec3{}, vec.Vec3{0.05, -1, 0}, length, 16)).Using(model), 0, 4)
}

// Energies returns the energy after each step of a strand that is let go in a vacuum, in units of λgL².
func Energies(n *lab.Notebook, material components.Material, curl float32) (curve []Point) {
	r := n.Bare(material, lab.Helix(vec.Vec3{}, alongZ, length, 16, curl))
	unit := lab.LineDensity(material) * lab.Gravity * length * length
	r.Run(6, func() { curve = append(curve, Point{r.Clock.Now(), r.Energy() / unit}) })
	return curve
}

func energy(n *lab.Notebook) {
	var gain float64
	for _, bending := range []float64{8e-11, 8e-9, 8e-7} {
		for _, curl := range []float32{0, 0.3, 0.8} {
			for _, aspect := range []float32{1, 1.6} {
				material := lab.WithBending(bending)
				material.Aspect = aspect
				curve := Energies(n, material, curl)
				for i, p := range curve[1:] {
					gain = max(gain, p.Y-curve[i].Y)
				}
			}
		}
	}
	// Positions in float32 leave the energy uncertain by about a millionth.
	n.AtMost("greatest rise in a step, over 18 strands", gain*1e6, 1, "millionths of λgL²")
}

// The run that one step a frame is compared with has FineSteps in a frame. Both have an added drag of ShakenDrag /s.
const (
	FineSteps  = 32
	ShakenDrag = 10
)

// ShakenTip returns the path of a hair's tip in 4 s of a head shake, at 60 frames a second with some steps to each.
func ShakenTip(n *lab.Notebook, model components.Model, steps int, drag float32) (path []vec.Vec3) {
	r := lab.Bare(components.DefaultMaterial(), lab.Line(vec.Vec3{0, 0, skull}, alongZ, length, 16)).Using(model)
	r.Drag = ShakenDrag
	r.Run(3) // to hang at rest
	r.Drag, r.Clock.Step = drag, r.Clock.Step/float64(steps)
	step := 0
	n.Watch(r).Shake(4, func() {
		if step++; step%steps == 0 {
			path = append(path, r.Tip(0))
		}
	})
	return path
}

// ShakenTipError returns the rms distance of a model's shaken tip from the finely stepped chain's, over the length.
func ShakenTipError(n *lab.Notebook, model components.Model, drag float32) float64 {
	return lab.RMS(ShakenTip(n, model, 1, drag), ShakenTip(n, components.Chain, FineSteps, drag)) / length
}

func convergence(n *lab.Notebook) {
	n.AtMost("shaken tip from a run of 32 steps a frame, rms", 100*ShakenTipError(n, components.Chain, ShakenDrag), 7, "% of length")
	n.Unlimited("the same with no drag, where the two runs part for good", 100*ShakenTipError(n, components.Chain, 0), "% of length")
}

// outcome is the worst that became of strands that rested for 1 s, were shaken for 2 s and rested for 11 s.
type outcome struct {
	peak, final float64 // m/s of a tip, at any time and in the last second
	stretch     float64
}

func (o *outcome) shake(r *lab.Rig, hertz float64) {
	watch := func() { o.peak, o.stretch = max(o.peak, r.TipSpeed()), max(o.stretch, r.Stretch()) }
	r.Hertz = hertz
	r.Run(1, watch)
	r.Shake(2, watch)
	r.Run(10, watch)
	r.Run(1, watch, func() { o.final = max(o.final, r.TipSpeed()) })
	if r.Hair.Resets > 0 {
		o.peak = math.Inf(1)
	}
}

// whip is faster than any tip that is stable, in m/s.
const whip = 40

// shakeAll shakes 72 cases for each number of segments: straight and curled, of 5 cm to 1 m, over five decades of
// stiffness, at 1.5 and 4 Hz, and with 30 and 60 steps a second.
func shakeAll(n *lab.Notebook, model components.Model, segments ...int) (o outcome) {
	for _, count := range segments {
		var strands [][]vec.Vec3
		for _, length := range []float32{0.05, 0.3, 1} {
			for _, curl := range []float32{0, 0.8} {
				strands = append(strands, lab.Helix(vec.Vec3{0, 0, skull}, alongZ, length, count, curl))
			}
		}
		for _, bending := range []float64{8e-12, 8e-9, 8e-7} {
			for _, run := range []struct{ rate, hertz float64 }{{30, 1.5}, {30, 4}, {60, 1.5}, {60, 4}} {
				r := n.Bare(lab.WithBending(bending), strands...).Using(model)
				r.Clock.Step, r.Drag = 1/run.rate, 10
				o.shake(r, run.hertz)
			}
		}
	}
	return o
}

func shakes(n *lab.Notebook) {
	o := shakeAll(n, components.Chain, 8, 16, 64)
	n.AtMost("fastest tip in 216 cases", o.peak, whip, "m/s")
	n.AtMost("fastest tip 10 s later", 1000*o.final, 2, "mm/s")
	n.AtMost("greatest change of a segment's length", 100*o.stretch, 0.01, "%")
}

// otherModel holds a strand model to the chain's experiments.
func otherModel(model components.Model) func(*lab.Notebook) {
	return func(n *lab.Notebook) {
		n.AtMost("worst tip of the four cantilevers", 100*CantileverError(n, model, Gammas...), 1, "% of length")
		n.About("first two swings of a limp strand from 3°", Swing(n, model), Hanging, 0.03*Hanging, "rad/s")
		if later := limpFrequency(n, model); model == components.Transport {
			n.Unlimited(releasedSwing, later, "rad/s") // the one model that is not within 3% here
		} else {
			n.About(releasedSwing, later, Hanging, 0.03*Hanging, "rad/s")
		}
		// The chain's limit is 2 mm/s throughout. Transport, and a curl of 64 segments in any of these, may still creep.
		const still, creeping = 2, 30
		for _, segments := range [][]int{{8, 16}, {64}} {
			o, limit := shakeAll(n, model, segments...), float64(still)
			if model == components.Transport || segments[0] == 64 {
				limit = creeping
			}
			n.AtMost(fmt.Sprintf("fastest tip in %d shakes", 72*len(segments)), o.peak, whip, "m/s")
			n.AtMost("fastest tip 10 s later", 1000*o.final, limit, "mm/s")
		}
	}
}
