// Package fluid holds the experiments on hair as a continuum in air. They run the default systems through the root
// package, and Hadap's three animations from their scene files.
package fluid

import (
	"path/filepath"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/internal/lab/validation"
)

// scenes is the folder of the scene files.
type scenes string

func (folder scenes) hadap(name string) *assets.Scene {
	return must(assets.LoadScene(filepath.Join(string(folder), "hadap-"+name+".toml")))
}

// Experiments returns them all, given the folder of the scene files. They run at 60 Hz.
func Experiments(sceneFolder string) []validation.Experiment {
	folder := scenes(sceneFolder)
	return []validation.Experiment{
		{Fact: "SPH forces sum to zero", Run: balance},
		{Fact: "Hair and air exchange equal and opposite momentum", Run: exchange},
		{Fact: "Pressure keeps the volume of hair that collapses", Run: folder.collapse},
		{Fact: "Dropped hair bounces, spreads and settles", Run: folder.drop},
		{Fact: "Hair slows the wind and shelters itself", Run: folder.wind},
		{Fact: "A head shake stirs still air, and then all comes to rest", Run: shakeAndRest},
		{Fact: "Hair is stable in wind up to 30 metres a second", Run: gales},
		{Fact: "The outline does not depend on the number of guides", Run: folder.outlines},
	}
}

// atMost is a figure that must be from zero to a limit.
func atMost(name string, measured, limit float64, unit string) validation.Result {
	return validation.Result{Name: name, Measured: measured, Tolerance: limit, Unit: unit}
}

// between is a figure that must be in a range.
func between(name string, measured, least, most float64, unit string) validation.Result {
	return validation.Result{Name: name, Measured: measured, Expected: (least + most) / 2, Tolerance: (most - least) / 2, Unit: unit, Range: true}
}
