// Command gen writes the kernels of the continuum systems. Equation numbers are Hadap and Magnenat-Thalmann's.
package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

func main() {
	lanes.Generate(
		lanes.Define[kernel.FollowArgs]("Follow", "sets hair particles from their segments.", follow),
		lanes.Define[kernel.LockArgs]("TallyLock", "adds strands to the tallies of their lock.", tally),
		lanes.Define[kernel.LockArgs]("RubLock", "finds the friction between strands and their lock.", rub),
		lanes.Define[kernel.SiftArgs]("Sift", "marks the sections of locks that may touch one.", sift),
		lanes.Define[kernel.ShadeArgs]("Shade", "finds how deep in hair some stations are, as the wind sees it.", shade),
		lanes.Define[kernel.FluidArgs]("LoadHair", "makes points of hair particles, with their density by continuity.", loadHair),
		lanes.Define[kernel.FluidArgs]("HairDensity", "replaces that density by the summation.", hairDensity),
		lanes.Define[kernel.FluidArgs]("HairForce", "finds the forces of pressure and viscosity on hair, and its density for the next step.", hairForce),
		lanes.Define[kernel.SteadyArgs]("Steady", "turns the forces on hair into loads that are stable.", steady),
		lanes.Define[kernel.BlowArgs]("Blow", "adds a source to the wind.", blow),
		lanes.Define[kernel.MixArgs]("FindHair", "reads the positions of hair particles.", findHair),
		lanes.Define[kernel.MixArgs]("Resist", "finds the drag law of hair particles, and what they deposit.", resist),
		lanes.Define[kernel.MixArgs]("Drag", "finds the drag on hair particles.", drag),
		lanes.Define[kernel.MixArgs]("PlaceAir", "finds what air particles deposit.", placeAir),
		lanes.Define[kernel.AirArgs]("FindHomes", "finds where air particles start.", findHomes),
		lanes.Define[kernel.AirArgs]("Gauge", "finds the fastest wind at them.", gauge),
		lanes.Define[kernel.AirArgs]("AirForce", "accelerates air by its pressure and viscosity, the body and the hair.", airForce),
		lanes.Define[kernel.AirArgs]("MoveAir", "finds the density of air by continuity, and moves its particles.", moveAir),
		lanes.Define[kernel.BlendArgs]("Blur", "mixes each node with the ones before and after it.", blur),
		lanes.Define[kernel.BlendArgs]("Sum", "adds nodes to others.", sum),
	)
}

// row returns each lane's element of a column.
func row(args lanes.Ref, column string) lanes.Ref {
	return args.Field(column).Rows(args.Field("Rows"), args.Int("First"))
}

// fetchAhead asks for a later batch of some columns. The hardware's own guess stops at the end of each page.
func fetchAhead(args lanes.Ref, columns ...string) {
	for _, column := range columns {
		args.Field(column).Prefetch(args.Int("First").Plus(4*simd.Lanes), simd.Lanes)
	}
}

// fetchLoads does so for the loads, if there are two to a particle.
func fetchLoads(args lanes.Ref) {
	args.Field("Loads").Prefetch(args.Int("First").Mul(lanes.Index(2)).Plus(8*simd.Lanes), 2*simd.Lanes)
}

// when runs body if the integer at path is not zero.
func when(k *lanes.Kernel, r lanes.Ref, path string, body func()) {
	k.IfLess(lanes.Index(0), r.Int(path), body)
}

// atLeast is Max for a value that may be NaN.
func atLeast(a lanes.F, least float32) lanes.F {
	return lanes.Select(lanes.Less(lanes.Const(least), a), a, lanes.Const(least))
}

// sound returns v, or zero if it is not finite or is absurd.
func sound(v lanes.Vec) lanes.Vec {
	return lanes.Select(lanes.Less(v.Dot(v), lanes.Const(1e10)), v, lanes.Vec{})
}
