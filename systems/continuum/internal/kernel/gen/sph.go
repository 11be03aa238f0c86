package main

import (
	"math"

	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// tagSpacing keeps the tags of two strands further apart than any mass in kg, so that the lesser of the two is the mass.
const tagSpacing = 1 << 30

// pair is the point in each lane against one neighbour.
type pair struct {
	other           lanes.Ref
	slot            lanes.Int // the neighbour's
	offset          lanes.Vec // to the neighbour
	square, inverse lanes.F   // s² and 1/s, where s is the distance in smoothing lengths
	mass            lanes.F   // the neighbour's
	velocity        lanes.Vec // its own
	ownMass         lanes.F   // as the neighbour feels it
}

// spline returns 4 W, for the cubic spline W of equation 13, and −(4/3) W′ / s, each times the mass. Where the inner piece is not zero it is
// 1 less than the outer, which saves cubing either.
func (p pair) spline() (weight, slope lanes.F) {
	outer := lanes.Const(2).Sub(p.square.Mul(p.inverse)).SeldomNegative()
	inner := outer.Scale(2).Plus(-2).Positive().Square()
	slope = outer.Square().Sub(inner)
	return outer.Mul(slope).Add(inner).Mul(p.mass), slope.Mul(p.mass.Mul(p.inverse))
}

// parting is the relative velocity · the offset.
func (p pair) parting() lanes.F { return p.other.Vec("Velocity").Sub(p.velocity).Dot(p.offset) }

func own(args lanes.Ref) lanes.Ref {
	return args.Field("Points").Rows(args.Field("Slots"), args.Int("FirstSlot"))
}

// neighbours runs body for every point that may be a neighbour, the point itself included.
func neighbours(k *lanes.Kernel, args lanes.Ref, tagged bool, body func(pair)) {
	self := own(args)
	position := lanes.Kept(k, func() lanes.Vec { return self.Vec("Position") })
	velocity := lanes.Kept(k, func() lanes.Vec { return self.Vec("Velocity") })
	tag := self.F("Tag")
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		p := pair{velocity: velocity(), slot: args.Field("Near").At(i).Int("")}
		p.other = args.Field("Points").At(p.slot)
		p.offset = p.other.Vec("Position").Sub(position())
		p.square = lanes.Const(1e-8).AddDot(p.offset, p.offset)
		p.inverse, p.mass, p.ownMass = p.square.RoughInvSqrt(), p.other.F("Mass"), self.F("Mass")
		if tagged {
			apart := p.other.F("Tag").Sub(tag).Abs()
			p.mass, p.ownMass = apart.Min(p.mass), apart.Min(p.ownMass)
		}
		body(p)
	})
}

// hairNeighbours leaves out the point's own strand if the hair is sparse.
func hairNeighbours(k *lanes.Kernel, args lanes.Ref, body func(pair)) {
	when(k, args, "Sparse", func() { neighbours(k, args, true, body) })
	k.IfLess(args.Int("Sparse"), lanes.Index(1), func() { neighbours(k, args, false, body) })
}

// gradient turns a sum of mass × slope × offset into one of mass × ∇W.
func gradient(args lanes.Ref) lanes.F { return args.F("PerLength").Scale(0.75) }

// momentum returns a function for the term of the momentum equation 15, with the viscosity of equation 16.
// It is to be multiplied by mass × slope × offset.
func momentum(k *lanes.Kernel, args lanes.Ref) func(p pair, parting lanes.F) lanes.F {
	self, viscosity := own(args), args.F("Viscosity").Scale(2)
	density, push := lanes.Kept(k, func() lanes.F { return self.F("Density") }), lanes.Kept(k, func() lanes.F { return self.F("Push") })
	return func(p pair, parting lanes.F) lanes.F {
		viscous := parting.Min(lanes.F{}).Div(p.square.Plus(0.01).Mul(density().Add(p.other.F("Density"))))
		return viscosity.Mul(viscous).Sub(push().Add(p.other.F("Push")))
	}
}

func load(args lanes.Ref, position, velocity lanes.Vec, mass, tag lanes.F) {
	args.Set("Leaf", position)
	own(args).SetFields(lanes.Fields{
		"Position": position.Mul(args.F("PerLength")),
		"Mass":     mass,
		"Velocity": velocity,
		"Tag":      tag.Scale(tagSpacing),
	})
}

// perVolume turns a sum of mass × kernel into kg/m³.
func perVolume(args lanes.Ref) lanes.F {
	return args.F("PerLength").Square().Mul(args.F("PerLength")).Scale(1 / math.Pi)
}

// squeeze returns how far hair is from its rest density to close packing, from 0 to 1.
func squeeze(density, rest lanes.F) lanes.F {
	return density.Div(rest).Plus(-1).Scale(1.0/(kernel.Packing-1)).Clamp(0, 1)
}

// restDensity returns that of the hair in each lane, in kg/m³. It is no less than a particle's density on its own:
// hair that no spreading could relieve would boil.
func restDensity(args lanes.Ref, mass lanes.F) lanes.F {
	perRoom := atLeast(row(args, "Crowding").F("Room"), 1e-18).Mul(args.F("Fullness")).Inv()
	return mass.Mul(perRoom.Max(perVolume(args))).Max(lanes.Const(1e-12))
}

// setDensity gives hair points a density in kg/m³, and the pressure of equation 3 with n = 2 and Kc = ρc × Sound.
func setDensity(args lanes.Ref, mass, density lanes.F) {
	scaled := density.Div(perVolume(args)).Max(mass).Max(lanes.Const(1e-18))
	density, rest := scaled.Mul(perVolume(args)), restDensity(args, mass)
	pressure := squeeze(density, rest).Square().Mul(rest).Mul(args.F("Sound").Scale(kernel.Packing))
	own(args).SetFields(lanes.Fields{"Density": scaled, "Push": pressure.Div(density).Div(scaled)})
}

// prefetch asks for some rows of a column.
func prefetch(args lanes.Ref, column, rows string) {
	for lane := range simd.Lanes {
		args.Field(column).Prefetch(args.Field(rows).At(lanes.Index(lane)).Int(""), 1)
	}
}

// loadHair carries the last summation on by continuity. After a jump that says little, so the change is limited.
func loadHair(_ *lanes.Kernel, args lanes.Ref) {
	args.Field("Points").Prefetch(args.Int("FirstSlot").Plus(2*simd.Lanes), simd.Lanes)
	p, c := row(args, "Particles"), row(args, "Crowding")
	mass, strand := atLeast(p.F("Mass"), 0), args.F("Rows").Plus(0.5).Div(args.F("PerStrand")).Floor()
	load(args, sound(p.Vec("Position")), sound(p.Vec("Velocity")), mass, strand)
	prefetch(args, "Particles", "Ahead")
	last := atLeast(c.F("Density"), 0).Min(lanes.Const(1e9))
	setDensity(args, mass, atLeast(last.Add(c.F("Rate").Mul(args.F("Step"))), 0).Max(last.Scale(0.5)).Min(last.Scale(1.5)))
	prefetch(args, "Crowding", "Ahead")
}

// summation returns a sum for equation 9, and a function that gives its total in kg/m³.
func summation(k *lanes.Kernel, args lanes.Ref) (lanes.Var[lanes.F], func() lanes.F) {
	sum := lanes.NewVar(k, own(args).F("Mass").Mul(args.Int("Sparse").F()).Scale(4))
	return sum, func() lanes.F { return sum.Get().Max(lanes.Const(1e-18)).Mul(perVolume(args).Scale(0.25)) }
}

func hairDensity(k *lanes.Kernel, args lanes.Ref) {
	sum, density := summation(k, args)
	hairNeighbours(k, args, func(p pair) {
		weight, _ := p.spline()
		sum.Add(weight)
	})
	setDensity(args, own(args).F("Mass"), density())
}

func hairForce(k *lanes.Kernel, args lanes.Ref) {
	prefetch(args, "Crowding", "Rows")
	args.Field("Points").Prefetch(args.Int("FirstSlot").Plus(64*simd.Lanes), simd.Lanes) // few neighbours are further on
	sum, density := summation(k, args)
	force, rate, term := lanes.NewVar(k, lanes.Vec{}), lanes.NewVar(k, lanes.F{}), momentum(k, args)
	if k.Portable() {
		total := args.Field("Totals").At(args.Int("FirstSlot"))
		sum.Add(total.F("Weight"))
		rate.Add(total.F("Rate"))
		force.Add(total.Vec("Force"))
	}
	hairNeighbours(k, args, func(p pair) {
		weight, pull := p.spline()
		sum.Add(weight)
		parting := p.parting()
		push := term(p, parting)
		rate.Add(pull.Mul(parting)) // equation 14
		force.Add(p.offset.Mul(push.Mul(pull)))
		if k.Portable() {
			p.mass = p.ownMass
			weight, pull = p.spline()
			other, reaction := args.Field("Totals").At(p.slot), p.offset.Mul(push.Mul(pull))
			other.SetFields(lanes.Fields{
				"Weight": other.F("Weight").Add(weight),
				"Rate":   other.F("Rate").Add(pull.Mul(parting)),
				"Force":  other.Vec("Force").Sub(reaction),
			})
		}
	})
	self := own(args)
	mass, pressure := self.F("Mass"), self.F("Push").Mul(self.F("Density")).Mul(self.F("Density")).Mul(perVolume(args))
	row(args, "Crowding").SetFields(lanes.Fields{
		"Density":     density(),
		"RestDensity": restDensity(args, mass),
		"Pressure":    pressure,
		"Force":       sound(force.Get().Mul(gradient(args).Mul(mass))),
		"Rate":        rate.Get().Mul(gradient(args).Mul(perVolume(args))).Neg(),
	})
}

// steady adds the forces within and between locks, and the damping that keeps all the forces stable.
//
// A load's damping acts on the change of velocity, so it is extra inertia. A step is stable while
// (stiffness × step² + 2 × viscosity × step) / inertia is under 4; only what is missing for that is added.
func steady(_ *lanes.Kernel, args lanes.Ref) {
	p, c := row(args, "Particles"), row(args, "Crowding")
	mass, density, rest, step := atLeast(p.F("Mass"), 0), atLeast(c.F("Density"), 1e-12), atLeast(c.F("RestDensity"), 1e-12), args.F("Step")
	company := lanes.Const(1).Sub(mass.Mul(perVolume(args)).Div(density)).Positive() // 0 for a lone strand

	fetchAhead(args, "Particles", "Crowding", "Grips")
	x := squeeze(density, rest)
	sound2 := x.Mul(args.F("Sound")).Scale(2.0 * kernel.Packing / (kernel.Packing - 1)).Add(c.F("Pressure").Div(density).Scale(2))
	reach := step.Mul(args.F("PerLength"))
	demand := sound2.Mul(reach).Add(args.F("Viscosity")).Mul(reach).Mul(company).Scale(2)
	shove := args.Field("Shoves").Rows(args.Field("Homes"), lanes.Index(0))
	args.Set("Out.Damping", demand.Scale(1/2.5).Plus(-1).Positive().Add(shove.F("Inertia")).Mul(mass).Div(step))

	args.Set("Travel", args.F("Travel").Add(sound(p.Vec("Velocity").Sub(args.Vec("Spin").Cross(p.Vec("Position")))).Len()))
	args.Set("Out.Force", c.Vec("Force").Add(sound(row(args, "Grips").Vec("Force").Add(shove.Vec("Acceleration").Mul(mass)))))
	fetchLoads(args)
}
