package validation

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
)

// frequency lets a strand settle under a small sideways gravity, releases it, and times its swings, in rad/s.
func frequency(t *bare.Trial, sideways float32) float64 {
	t.Anchor.Gravity[0], t.Drag = sideways, 10
	t.Run(3, nil)
	t.Anchor.Gravity[0], t.Drag = 0, 0
	var crossings []float64
	last := float64(t.Tip(0)[0])
	t.Run(4, func() {
		x := float64(t.Tip(0)[0])
		if x*last < 0 {
			crossings = append(crossings, t.Clock.Now()-t.Clock.Step*x/(x-last))
		}
		last = x
	})
	if len(crossings) < 8 {
		return 0
	}
	return 6 * math.Pi / (crossings[7] - crossings[1])
}

func frequencies() []Result {
	const short = 0.12
	hair, down := components.DefaultMaterial(), vec.Vec3{0, -1, 0}
	beam := bare.New(hair, bare.Line(vec.Vec3{}, down, short, 16))
	beam.Anchor.Gravity = vec.Vec3{}
	bending := 3.516 * math.Sqrt(bare.Bending(hair)/bare.LineDensity(hair)/math.Pow(short, 4))
	hanging := 1.2024 * math.Sqrt(bare.Gravity/length)
	limp := bare.New(bare.WithBending(1e-13), bare.Line(vec.Vec3{}, down, length, 16))
	return []Result{
		about("cantilever of 12 cm", frequency(beam, 0.1), bending, 0.03*bending, "rad/s"),
		about("limp hanging chain of 30 cm", frequency(limp, 0.2), hanging, 0.03*hanging, "rad/s"),
	}
}

// Energies returns the energy after each step of a strand that is let go in a vacuum, in units of λgL².
func Energies(material components.Material, curl float32) (curve []Point) {
	t := bare.New(material, bare.Helix(vec.Vec3{}, length, 16, curl))
	unit := bare.LineDensity(material) * bare.Gravity * length * length
	t.Run(6, func() { curve = append(curve, Point{t.Clock.Now(), t.Energy() / unit}) })
	return curve
}

func energy() []Result {
	var gain float64
	for _, bending := range []float64{8e-11, 8e-9, 8e-7} {
		for _, curl := range []float32{0, 0.3, 0.8} {
			for _, aspect := range []float32{1, 1.6} {
				material := bare.WithBending(bending)
				material.Aspect = aspect
				curve := Energies(material, curl)
				for i, p := range curve[1:] {
					gain = max(gain, p.Y-curve[i].Y)
				}
			}
		}
	}
	// Positions in float32 leave the energy uncertain by about a millionth.
	return []Result{atMost("greatest rise in a step, over 18 strands", gain*1e6, 1, "millionths of λgL²")}
}

// ShakenTip returns the path of a hair's tip at 60 Hz in a head shake, with some steps to each frame.
func ShakenTip(substeps int) (path []vec.Vec3) {
	t := bare.New(components.DefaultMaterial(), bare.Line(vec.Vec3{0, 0, 0.09}, vec.Vec3{0, 0, 1}, length, 16))
	t.Drag = 10
	t.Run(3, nil)
	t.Clock.Step /= float64(substeps)
	steps := 0
	t.Shake(4, 1.5, func() {
		if steps++; steps%substeps == 0 {
			path = append(path, t.Tip(0))
		}
	})
	return path
}

func convergence() []Result {
	var sum float64
	fine := ShakenTip(32)
	for i, tip := range ShakenTip(1) {
		sum += math.Pow(float64(tip.Sub(fine[i]).Len()), 2)
	}
	return []Result{atMost("shaken tip from a 32-substep run, rms", 100*math.Sqrt(sum/float64(len(fine)))/length, 7, "% of length")}
}

// outcome is what became of a strand that rested for 1 s, was shaken for 2 s and rested for 11 s.
type outcome struct{ peak, final, stretch float64 }

func shake(t *bare.Trial, frequency float64) (o outcome) {
	watch := func() { o.peak, o.stretch = max(o.peak, t.TipSpeed()), max(o.stretch, t.Stretch()) }
	t.Run(1, watch)
	t.Shake(2, frequency, watch)
	t.Run(10, watch)
	t.Run(1, func() { o.final = max(o.final, t.TipSpeed()) })
	if t.Hair.Resets > 0 {
		o.peak = math.Inf(1)
	}
	return o
}

func shakes() []Result {
	var worst outcome
	for _, segments := range []int{8, 16, 64} {
		for _, bending := range []float64{8e-12, 8e-9, 8e-7} {
			var strands [][]vec.Vec3
			for _, length := range []float32{0.05, 0.3, 1} {
				strands = append(strands, bare.Helix(vec.Vec3{0, 0, 0.09}, length, segments, 0), bare.Helix(vec.Vec3{0, 0, 0.09}, length, segments, 0.8))
			}
			for _, run := range [][2]float64{{30, 1.5}, {30, 4}, {60, 1.5}, {60, 4}} {
				t := bare.New(bare.WithBending(bending), strands...)
				t.Clock.Step, t.Drag = 1/run[0], 10
				o := shake(t, run[1])
				worst = outcome{max(worst.peak, o.peak), max(worst.final, o.final), max(worst.stretch, o.stretch)}
			}
		}
	}
	return []Result{
		atMost("fastest tip in 216 cases, at 30 and 60 Hz", worst.peak, 40, "m/s"),
		atMost("fastest tip 10 s later", 1000*worst.final, 2, "mm/s"),
		atMost("greatest change of a segment's length", 100*worst.stretch, 0.01, "%"),
	}
}

func wangRods() (results []Result) {
	for _, rod := range []struct {
		segments int
		young    float32
	}{{50, 1e6}, {50, 1e7}, {50, 1e8}, {100, 1e8}, {200, 1e8}} {
		material := components.Material{Radius: 0.005, Aspect: 1, Density: 1300, Young: rod.young, Shear: 0.37 * rod.young, Fibres: 1}
		t := bare.New(material, bare.Line(vec.Vec3{}, vec.Vec3{0, 0, 1}, 5, rod.segments))
		t.Drag = 2
		o := shake(t, 0)
		if o.peak > 40 {
			o.final = o.peak
		}
		results = append(results, atMost(fmt.Sprintf("tip after 13 s: %d segments, %g MPa", rod.segments, rod.young/1e6), 1000*o.final, 2, "mm/s"))
	}
	return results
}
