package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/validation"
)

// validate rewrites the tables of validation.md that are named, or else all of them and the plots.
func validate(only []string) error {
	var errs []error
	for _, t := range validation.Tables() {
		if len(only) == 0 || slices.Contains(only, t.Name) {
			errs = append(errs, fill("validation.md", t.Name, results(t.Experiments)))
		}
	}
	if len(errs) < len(only) {
		return fmt.Errorf("%q are not all tables of validation.md", only)
	}
	if len(only) == 0 {
		for name, draw := range plots {
			errs = append(errs, draw().save(name))
		}
	}
	return errors.Join(errs...)
}

// plots are those of validation.md, by the names of their files.
var plots = map[string]func() plot{"elastica": elastica, "energy": energies, "shaken-tip": shakenTip, "friction": friction, "ponytail": ponytail}

func results(experiments []validation.Experiment) string {
	var t table
	t.row("fact", "figure", "measured", "expected", "conditions")
	for _, e := range experiments {
		fact := e.Fact
		for _, f := range e.Figures() {
			measured := strings.TrimSpace(fmt.Sprintf("%.4g %s", f.Measured, f.Unit))
			if !f.OK() {
				measured += " (**outside**)"
			}
			t.row(fact, f.Name, measured, f.Expected, f.Conditions)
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
			series{colour: i, dots: true, points: validation.Cantilever(&lab.Notebook{}, components.Chain, gamma)})
	}
	return p
}

func energies() plot {
	p := plot{title: "A strand let go in a vacuum", x: "time, s", y: "energy / λgL²"}
	for i, bending := range []float64{8e-11, 8e-9, 8e-8} {
		curve := validation.Energies(&lab.Notebook{}, lab.WithBending(bending), 0)
		p.series = append(p.series, series{name: fmt.Sprintf("EI = %g", bending), colour: i, points: curve})
	}
	return p
}

func shakenTip() plot {
	p := plot{title: fmt.Sprintf("A shaken tip, with an added drag of %d /s", validation.ShakenDrag), x: "time, s", y: "sideways position, m"}
	for i, run := range []struct {
		name     string
		substeps int
	}{{"one step a frame", 1}, {"32 steps a frame", validation.FineSteps}} {
		s := series{name: run.name, colour: i}
		for frame, tip := range validation.ShakenTip(&lab.Notebook{}, components.Chain, run.substeps, validation.ShakenDrag) {
			s.points = append(s.points, point{X: float64(frame+1) / 60, Y: float64(tip[0])})
		}
		p.series = append(p.series, s)
	}
	return p
}

func ponytail() plot {
	p := plot{title: "A ponytail whose head moves 5 cm once", x: "time, s", y: "sideways position of the tips, m"}
	for i, damping := range []float32{0, 0.15} {
		options := tousle.HairOptions{Damping: damping, Material: components.Material{Fibres: 100}}
		p.series = append(p.series, series{name: fmt.Sprint("damping = ", damping), colour: i, points: validation.Nudge(&lab.Notebook{}, 100, 0.25, options)})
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
				measured.points = append(measured.points, point{X: slope, Y: validation.SlopeAcceleration(&lab.Notebook{}, mu, slope)})
			}
		}
		p.series = append(p.series, law, measured)
	}
	return p
}
