// Package validation holds the experiments that compare strands and contact with independent results.
// The tests hold each to its limit, and the report command prints and plots them.
package validation

import "math"

// Result is one measured figure and what it should be.
type Result struct {
	Name               string
	Measured, Expected float64
	Tolerance          float64 // the most that they may differ by
	Unit               string
	Range              bool // anything within the tolerance is as good, and Expected is only its middle
}

// OK reports whether the figure is within its tolerance.
func (r Result) OK() bool { return math.Abs(r.Measured-r.Expected) <= r.Tolerance }

// about is a figure with a known value.
func about(name string, measured, expected, tolerance float64, unit string) Result {
	return Result{Name: name, Measured: measured, Expected: expected, Tolerance: tolerance, Unit: unit}
}

// atMost is a figure that would ideally be zero.
func atMost(name string, measured, limit float64, unit string) Result {
	return Result{Name: name, Measured: measured, Tolerance: limit, Unit: unit}
}

// Experiment is a physical fact and the runs that check it.
type Experiment struct {
	Fact string
	Run  func() []Result
}

// Experiments returns them all. They run at 60 Hz unless they say otherwise.
func Experiments() []Experiment {
	return []Experiment{
		{"A cantilever takes the shape of the elastica", cantilevers},
		{"Strands swing at their natural frequencies", frequencies},
		{"An upright strand buckles under its own weight", buckling},
		{"An undriven strand never gains energy", energy},
		{"One step per frame follows a finely stepped run", convergence},
		{"Shaken strands settle and never stretch", shakes},
		{"Wang's rods settle at 60 Hz", wangRods},
		{"A kept shape holds and comes back", keptShapes},
		{"Hair stays out of solids", penetration},
		{"Contact does not magnify a small change of the head's path", sensitivity},
		{"A fast sphere does not pass unnoticed", fastSphere},
		{"Hair that starts inside eases out", easingOut},
		{"A strand rests or slides as its friction says", slopes},
	}
}
