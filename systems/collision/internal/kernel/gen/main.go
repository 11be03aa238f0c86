// Command gen writes the kernels of contact.
package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

type (
	f   = lanes.F
	vec = lanes.Vec
	ref = lanes.Ref
)

const none = 1e9 // the gap of no plane

func main() {
	stage := func(name, doc string, source func(strands)) lanes.Definition {
		return lanes.Define[kernel.StrandArgs](name, doc, func(k *lanes.Kernel, args ref) { source(strands{k, args}) })
	}
	lanes.Generate(
		lanes.Define[kernel.TouchArgs]("Touch", "finds the two round solids that matter most to each segment's end.", touch),
		lanes.Define[kernel.MeasureArgs]("Measure", "takes the samples of probes.", measure),
		stage("Gather", "reads the joints from the columns.", strands.gather),
		stage("Aim", "sets the probes Here, and places those Before.", strands.aim),
		stage("Sweep", "finds the joints that are near, which are Busy, and sets the probes Before of those that may hit.", strands.sweep),
		stage("Enter", "starts the march along each path that may hit. It is Busy if that has set Extra probes.", strands.enter),
		stage("March", "goes on from those probes. It is Busy if it has set more.", strands.march),
		stage("ProbeAbove", "sets an Extra probe over the surface that each near joint touches.", strands.probeAbove),
		stage("NextWall", "has each near joint touch what its Extra probe found, if that is another wall. Those are Busy.", strands.nextWall),
		stage("ProbeMiddles", "sets an Extra probe in each segment that lies over a bulge.", strands.probeMiddles),
		stage("Clear", "keeps segments outside: by clearance at their ends on a smooth surface, and else by a Marked corner.", strands.clear),
		stage("Add", "adds the planes of near joints to their contacts. One that is left over and close is Marked.", strands.add),
		stage("Scatter", "writes the contacts to their column.", strands.scatter),
	)
}
