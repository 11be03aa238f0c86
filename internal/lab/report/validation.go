package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tousle/tousle/internal/lab/bare"
	"github.com/tousle/tousle/internal/lab/validation"
	"github.com/tousle/tousle/internal/lab/validation/fluid"
)

func validate() error {
	return errors.Join(
		fill("validation.md", "strands", results(validation.Experiments())),
		fill("validation.md", "fluids", results(fluid.Experiments("scenes"))),
		elastica().save("elastica"), energies().save("energy"), shakenTip().save("shaken-tip"), friction().save("friction"),
	)
}

func results(experiments []validation.Experiment) string {
	var t table
	t.row("fact", "figure", "measured", "expected")
	for _, e := range experiments {
		fact := e.Fact
		for _, r := range e.Run() {
			measured, expected := fmt.Sprintf("%.4g %s", r.Measured, r.Unit), fmt.Sprintf("%.4g ± %.2g", r.Expected, r.Tolerance)
			if r.Range {
				expected = fmt.Sprintf("%.4g to %.4g", r.Expected-r.Tolerance, r.Expected+r.Tolerance)
			} else if r.Expected == 0 {
				measured, expected = fmt.Sprintf("%.3g %s", r.Measured, r.Unit), fmt.Sprintf("at most %g", r.Tolerance)
			}
			if !r.OK() {
				expected += " (**missed**)"
			}
			t.row(fact, r.Name, strings.TrimSpace(measured), expected)
			fact = ""
		}
	}
	return t.String()
}

func elastica() plot {
	p := plot{title: "Cantilever: 16 segments (dots) and the elastica", x: "reach / length", y: "height / length"}
	for i, gamma := range []float64{1, 10, 100} {
		p.series = append(p.series,
			series{name: fmt.Sprint("Γ = ", gamma), colour: i, points: validation.Elastica(gamma)},
			series{colour: i, dots: true, points: validation.Cantilever(gamma)})
	}
	return p
}

func energies() plot {
	p := plot{title: "A strand let go in a vacuum", x: "time, s", y: "energy / λgL²"}
	for i, bending := range []float64{8e-11, 8e-9, 8e-8} {
		curve := validation.Energies(bare.WithBending(bending), 0)
		p.series = append(p.series, series{name: fmt.Sprintf("EI = %g", bending), colour: i, points: curve})
	}
	return p
}

func shakenTip() plot {
	p := plot{title: "The tip of a hair in a head shake", x: "time, s", y: "sideways position, m"}
	for i, run := range []struct {
		name     string
		substeps int
	}{{"one step a frame", 1}, {"32 steps a frame", 32}} {
		s := series{name: run.name, colour: i}
		for frame, tip := range validation.ShakenTip(run.substeps) {
			s.points = append(s.points, point{X: float64(frame+1) / 60, Y: float64(tip[0])})
		}
		p.series = append(p.series, s)
	}
	return p
}

func friction() plot {
	p := plot{title: "A strand on a slope (dots) and Coulomb's law", x: "slope", y: "acceleration, m/s²"}
	for i, mu := range []float64{0.3, 0.8} {
		law, measured := series{name: fmt.Sprint("μ = ", mu), colour: i}, series{colour: i, dots: true}
		for step := range 101 {
			slope := float64(step) / 100
			law.points = append(law.points, point{X: slope, Y: validation.Coulomb(mu, slope)})
			if step%10 == 5 && slope < mu+0.4 {
				measured.points = append(measured.points, point{X: slope, Y: validation.SlopeAcceleration(mu, slope)})
			}
		}
		p.series = append(p.series, law, measured)
	}
	return p
}
