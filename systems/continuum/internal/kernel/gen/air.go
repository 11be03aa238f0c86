package main

import (
	"math"

	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const airSmoothing = 0.85 // the smoothing length, in spacings

// bond joins an air particle to two opposite neighbours. The particles start each step on a lattice, so which these
// are, and the slope of the kernel at each, are known without a search.
type bond struct {
	offset [3]int
	weight float32 // volume × −W′ / distance, scaled so that the gradient of a linear field is exact
}

func bonds() (all []bond) {
	var moment float32
	for index := 14; index < 27; index++ {
		o := [3]int{index%3 - 1, index/3%3 - 1, index/9 - 1}
		s := math.Sqrt(float64(o[0]*o[0]+o[1]*o[1]+o[2]*o[2])) / airSmoothing
		if outer, inner := max(2-s, 0), max(1-s, 0); outer > 0 {
			b := bond{o, float32((outer*outer - 4*inner*inner) / s)}
			all, moment = append(all, b), moment+2*b.weight*float32(o[0]*o[0])
		}
	}
	for i := range all {
		all[i].weight /= moment
	}
	return all
}

func (b bond) direction() lanes.Vec {
	part := func(axis int) lanes.F { return lanes.Const(float32(b.offset[axis]) * b.weight) }
	return lanes.Vec{X: part(0), Y: part(1), Z: part(2)}
}

// end returns the node at one end of a bond from each particle. The side is 1 or −1.
func (b bond) end(args lanes.Ref, nodes string, side int) lanes.Ref {
	shift := lanes.Index(side * b.offset[0])
	for axis, stride := range []string{"Lattice.Row", "Lattice.Layer"} {
		switch side * b.offset[axis+1] {
		case 1:
			shift = shift.Add(args.Int(stride))
		case -1:
			shift = shift.Sub(args.Int(stride))
		}
	}
	return args.Field(nodes).Rows(args.Field("Homes"), shift)
}

func home(args lanes.Ref, nodes string) lanes.Ref { return bond{}.end(args, nodes, 0) }

func findHomes(_ *lanes.Kernel, args lanes.Ref) {
	lattice := args.Field("Lattice")
	index, row, layer := args.F("Homes"), lattice.Int("Row").F(), lattice.Int("Layer").F()
	k := index.Plus(0.5).Div(layer).Floor()
	index = index.Sub(k.Mul(layer))
	j := index.Plus(0.5).Div(row).Floor()
	at := lanes.Vec{X: index.Sub(j.Mul(row)).Plus(-1), Y: j.Plus(-1), Z: k.Plus(-1)}.Mul(lattice.F("PerLength").Inv())
	args.SetFields(lanes.Fields{
		"Sites.Position": lattice.Vec("Origin").AddApply(lattice.Mat("Axes").Transpose(), at),
		"Sites.Wind":     args.Vec("Wind"),
	})
}

func gauge(_ *lanes.Kernel, args lanes.Ref) {
	wind := args.Vec("Sites.Wind")
	args.Set("Fastest", args.F("Fastest").Max(wind.Dot(wind)))
}

// airForce is equation 21 for the disturbance, so the plain wind, whatever its shape, makes no force. The viscosity is
// the kernel's Laplacian, which unlike equation 16 is the same in every direction of a lattice. It smooths the
// density too.
func airForce(_ *lanes.Kernel, args lanes.Ref) {
	self := home(args, "Arrived")
	var (
		around, slope lanes.Vec
		crowd         lanes.F
		weights       float32
	)
	for _, b := range bonds() {
		ahead, behind := b.end(args, "Arrived", 1), b.end(args, "Arrived", -1)
		around = around.Add(ahead.Vec("Value").Add(behind.Vec("Value")).Scale(b.weight))
		crowd, weights = crowd.Add(ahead.F("Weight").Add(behind.F("Weight")).Scale(b.weight)), weights+2*b.weight
		slope = slope.Add(b.direction().Mul(ahead.F("Weight").Sub(behind.F("Weight"))))
	}
	mix := args.F("Viscosity").Scale(2)
	stay := lanes.Const(1).Sub(mix.Scale(weights))
	excess := self.F("Weight").Mul(stay).Add(crowd.Mul(mix)).Mul(args.F("Keep"))
	kick := args.Mat("Lattice.Axes").Transpose().Apply(slope).Mul(args.F("Sound").Div(perSpeed(args)))
	air := self.Vec("Value").Mul(stay).Add(around.Mul(mix)).Mul(args.F("Gain")).Sub(kick).Mul(args.F("Keep"))

	// The conditions of flow tangency and slip.
	wall := home(args, "Walls")
	slip, normal := air.Add(args.Vec("Sites.Wind")).Sub(wall.Vec("Velocity")), wall.Vec("Normal")
	air = air.Sub(slip.Mul(wall.F("Slip"))).Sub(normal.Mul(slip.Dot(normal).Mul(wall.F("Hold").Sub(wall.F("Slip")))))

	// The drag is implicit in the air's velocity, which both sides then use: what one gains, the other loses.
	hair := home(args, "Hair")
	air = sound(air.Sub(hair.Vec("Value").Mul(args.F("PerMass"))).Mul(hair.F("Weight").Mul(args.F("PerMass")).Plus(1).Inv()))
	home(args, "Nodes").SetFields(lanes.Fields{
		"Value":  lanes.Select(lanes.Less(lanes.Const(1e-14), air.Dot(air)), air, lanes.Vec{}),
		"Weight": excess.Plus(1),
	})
}

// perSpeed turns m/s into spacings a step.
func perSpeed(args lanes.Ref) lanes.F { return args.F("Step").Mul(args.F("Lattice.PerLength")) }

// moveAir follows equation 19 alone, with no summation, so the edge of the box makes no pressure.
func moveAir(_ *lanes.Kernel, args lanes.Ref) {
	self, wind := home(args, "Nodes"), args.Vec("Sites.Wind")
	var slopes [3]lanes.Vec
	for _, b := range bonds() {
		ahead, behind := b.end(args, "Nodes", 1), b.end(args, "Nodes", -1)
		change := ahead.Vec("Value").Sub(self.Vec("Value")).Mul(ahead.F("Weight"))
		change = change.Sub(behind.Vec("Value").Sub(self.Vec("Value")).Mul(behind.F("Weight")))
		for axis, sign := range b.offset {
			slopes[axis] = slopes[axis].Add(change.Scale(float32(sign) * b.weight))
		}
	}
	var parting lanes.F
	for axis, slope := range slopes {
		parting = parting.AddDot(slope, args.Field("Lattice.Axes").At(lanes.Index(axis)).Vec(""))
	}
	excess := self.F("Weight").Plus(-1).Sub(parting.Mul(perSpeed(args))).Clamp(-0.6, 0.6)
	// Rounding would leave a pressure that never decays.
	excess = lanes.Select(lanes.Less(lanes.Const(4e-6), excess.Abs()), excess, lanes.F{})
	velocity := wind.Add(self.Vec("Value"))
	time := args.F("Step").Div(velocity.Len().Mul(perSpeed(args)).Max(lanes.Const(1)))
	row(args, "Air").SetFields(lanes.Fields{
		"Position":    args.Vec("Sites.Position").Add(velocity.Mul(time)),
		"Density":     excess.Plus(1).Scale(kernel.DensityOfAir),
		"Wind":        wind,
		"Disturbance": self.Vec("Value"),
	})
}
