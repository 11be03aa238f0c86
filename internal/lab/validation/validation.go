// Package validation holds the experiments that compare the physics with independent results. The tests hold each
// figure to its limits, and the report command prints them in docs/validation.md.
package validation

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/lab"
)

// Experiment is a physical fact and the runs that check it.
type Experiment struct {
	Fact string
	Run  func(*lab.Notebook)
}

// Figures runs the experiment.
func (e Experiment) Figures() []lab.Figure {
	var n lab.Notebook
	e.Run(&n)
	return n.Figures
}

// Table is the experiments of one table in docs/validation.md, which is marked there with its name.
type Table struct {
	Name        string
	Experiments []Experiment
}

// Tables returns them all.
func Tables() []Table {
	return []Table{{"heads", heads}, {"fluids", fluids}, {"strands", strands}, {"models", models}}
}

var strands = []Experiment{
	{"A cantilever takes the shape of the elastica", cantilevers},
	{"Strands swing at their natural frequencies", frequencies},
	{"An upright strand buckles under its own weight", buckling},
	{"An undriven strand never gains energy", energy},
	{"With drag, one step per frame follows a finely stepped run", convergence},
	{"Shaken strands settle and never stretch", shakes},
	{"Wang's rods settle at 60 Hz", wangRods},
	{"A kept shape holds and comes back", keptShapes},
	{"Hair stays out of solids", penetration},
	{"Contact does not magnify a small change of the head's path", sensitivity},
	{"A fast sphere does not pass unnoticed", fastSphere},
	{"Hair that starts inside eases out", easingOut},
	{"A strand rests or slides as its friction says", slopes},
}

var fluids = []Experiment{
	{"SPH forces sum to zero", balance},
	{"Hair and air exchange equal and opposite momentum", exchange},
	{"Pressure keeps the volume of hair that collapses", collapse},
	{"Dropped hair bounces, spreads and settles", drop},
	{"Hair slows the wind and shelters itself", wind},
	{"The outline does not depend on the number of guides", outlines},
}

var models = []Experiment{
	{"`rod` sags, swings and settles", otherModel(components.Rod)},
	{"`transport` sags, swings and settles", otherModel(components.Transport)},
	{"`springs` sags, swings and settles", otherModel(components.Springs)},
}
