package main

import (
	"math"

	"github.com/tousle/tousle/internal/lanes"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// pair is a point in each lane against one neighbour, with the cubic spline of equation 13 between them.
type pair struct {
	other   lanes.Ref
	offset  lanes.Vec
	square  lanes.F // of the distance s
	weight  lanes.F // 4 W
	slope   lanes.F // −(4/3) W′ / s
	mass    lanes.F // the neighbour's, or zero if it has the same tag
	parting lanes.F // relative velocity · offset
}

func own(args lanes.Ref) lanes.Ref {
	return args.Field("Points").Rows(args.Field("Slots"), lanes.Index(0))
}

func neighbours(k *lanes.Kernel, args lanes.Ref, body func(pair)) {
	self := own(args)
	position, velocity, tag := self.Vec("Position"), self.Vec("Velocity"), self.F("Tag")
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		p := pair{other: args.Field("Points").At(args.Field("Near").At(i).Int(""))}
		p.offset = position.Sub(p.other.Vec("Position"))
		p.square = lanes.Const(1e-8).AddDot(p.offset, p.offset)
		inverse := p.square.RoughInvSqrt()
		p.parting = velocity.Sub(p.other.Vec("Velocity")).Dot(p.offset)
		p.mass = tag.Sub(p.other.F("Tag")).Abs().Min(p.other.F("Mass"))
		outer := lanes.Const(2).Sub(p.square.Mul(inverse)).Positive()
		inner := outer.Plus(-1).Positive()
		outerSquare, innerSquare := outer.Square(), inner.Scale(4).Mul(inner)
		p.weight = outerSquare.Mul(outer).Sub(innerSquare.Mul(inner))
		p.slope = outerSquare.Sub(innerSquare).Mul(inverse)
		body(p)
	})
}

// density returns the summation of equation 9, and the change in one step by continuity, equation 14.
func density(k *lanes.Kernel, args lanes.Ref) (sum, change lanes.F) {
	sums := lanes.NewVar(k, lanes.List{{}, {}})
	neighbours(k, args, func(p pair) {
		sums.Add(lanes.List{p.mass.Mul(p.weight), p.mass.Mul(p.parting).Mul(p.slope)})
	})
	total := sums.Get()
	return total[0].Scale(0.25).Add(own(args).F("Mass")), total[1].Mul(args.F("PerLength").Mul(args.F("Step")).Scale(-0.75))
}

// acceleration is the momentum equation 15, with the viscosity of equation 16.
func acceleration(k *lanes.Kernel, args lanes.Ref) lanes.Vec {
	self, sum := own(args), lanes.NewVar(k, lanes.Vec{})
	density, push, viscosity := self.F("Density"), self.F("Push"), args.F("Viscosity").Scale(2)
	neighbours(k, args, func(p pair) {
		viscous := p.parting.Min(lanes.F{}).Div(p.square.Plus(0.01).Mul(density.Add(p.other.F("Density"))))
		sum.Add(p.offset.Mul(push.Add(p.other.F("Push")).Sub(viscosity.Mul(viscous)).Mul(p.mass.Mul(p.slope))))
	})
	return sum.Get().Mul(args.F("PerLength").Scale(0.75))
}

func load(args lanes.Ref, position, velocity lanes.Vec, mass, tag lanes.F) {
	args.Set("Leaf", position)
	own(args).Set("Position", position.Mul(args.F("PerLength")), mass, velocity, tag.Scale(1<<30))
}

// perVolume turns a sum of mass × kernel into kg/m³.
func perVolume(args lanes.Ref) lanes.F {
	return args.F("PerLength").Square().Mul(args.F("PerLength")).Scale(1 / math.Pi)
}

// squeeze returns how far hair is from its rest density to close packing, from 0 to 1.
func squeeze(density, rest lanes.F) lanes.F {
	return density.Div(rest).Plus(-1).Scale(1.0/(kernel.Packing-1)).Clamp(0, 1)
}

func loadHair(_ *lanes.Kernel, args lanes.Ref) {
	p := row(args, "Particles")
	strand := args.F("Rows").Plus(0.5).Div(args.F("PerStrand")).Floor()
	load(args, sound(p.Vec("Position")), sound(p.Vec("Velocity")), atLeast(p.F("Mass"), 0), strand)
}

func hairDensity(k *lanes.Kernel, args lanes.Ref) {
	sum, change := density(k, args)
	c, unit := row(args, "Crowding"), perVolume(args)
	sum = sum.Max(lanes.Const(1e-18)).Mul(unit)
	// After a jump, continuity says nothing: it is kept near the summation.
	continued := c.F("Density").Add(change.Mul(unit)).Max(sum.Scale(0.5)).Min(sum.Scale(1.5))
	now := lanes.Select(lanes.Less(lanes.F{}, c.F("Density")), continued.Lerp(sum, args.F("Correction")), sum)
	rest := own(args).F("Mass").Div(atLeast(c.F("Room"), 1e-18).Mul(args.F("Fullness"))).Max(lanes.Const(1e-12))
	// Equation 3, with n = 2 and Kc = ρc × Sound.
	pressure := squeeze(now, rest).Square().Mul(rest).Mul(args.F("Sound").Scale(kernel.Packing))
	c.Set("Density", now, rest, pressure)
	scaled := now.Div(unit)
	own(args).Set("Density", scaled, pressure.Div(now).Div(scaled))
}

func hairForce(k *lanes.Kernel, args lanes.Ref) {
	force := acceleration(k, args).Mul(own(args).F("Mass"))
	row(args, "Crowding").Set("Force", sound(force))
}

// steady adds the friction of the fibres within the hair, and the damping that keeps the forces stable.
//
// A load's damping acts on the change of velocity, so it is extra inertia. A step is stable while
// (stiffness × step² + 2 × viscosity × step) / inertia is under 4; only what is missing for that is added.
func steady(_ *lanes.Kernel, args lanes.Ref) {
	p, c := row(args, "Particles"), row(args, "Crowding")
	mass, density, rest, step := atLeast(p.F("Mass"), 0), c.F("Density"), c.F("RestDensity"), args.F("Step")
	company := lanes.Const(1).Sub(mass.Mul(perVolume(args)).Div(density)).Positive() // 0 for a lone strand

	x := squeeze(density, rest)
	sound2 := x.Mul(args.F("Sound")).Scale(2.0 * kernel.Packing / (kernel.Packing - 1)).Add(c.F("Pressure").Div(density).Scale(2))
	reach := step.Mul(args.F("PerLength"))
	demand := sound2.Mul(reach).Add(args.F("Viscosity")).Mul(reach).Mul(company).Scale(2)
	args.Set("Out.Damping", demand.Scale(1/2.5).Plus(-1).Positive().Mul(mass).Div(step))

	slip := sound(p.Vec("Velocity").Sub(args.Vec("Spin").Cross(p.Vec("Position"))))
	friction := company.Scale(4).Min(lanes.Const(1)).Mul(mass).Mul(args.F("Friction"))
	args.Set("Out.Force", c.Vec("Force").Sub(slip.Mul(friction)))
}

// loadAir takes the disturbance for the velocity. So the plain wind, whatever its shape, makes no force.
func loadAir(_ *lanes.Kernel, args lanes.Ref) {
	p := row(args, "Air")
	load(args, p.Vec("Position"), p.Vec("Disturbance"), lanes.Const(1), args.F("Rows"))
}

// airDensity follows continuity alone, since particles come and go. The summation gives their volume.
func airDensity(k *lanes.Kernel, args lanes.Ref) {
	sum, change := density(k, args)
	p := row(args, "Air")
	sum = sum.Max(args.F("RestDensity"))
	excess := p.F("Density").Scale(1/kernel.DensityOfAir).Plus(-1).Add(change.Div(sum)).Mul(args.F("Keep")).Clamp(-0.5, 0.9)
	// Rounding would leave a pressure that never decays.
	excess = lanes.Select(lanes.Less(lanes.Const(2e-5), excess.Abs()), excess, lanes.F{})
	p.Set("Density", excess.Plus(1).Scale(kernel.DensityOfAir))
	own(args).Set("Density", sum, excess.Mul(args.F("Sound")).Div(sum))
}

func moveAir(k *lanes.Kernel, args lanes.Ref) {
	kick := acceleration(k, args).Mul(args.F("Step"))
	p := row(args, "Air")
	disturbance := sound(p.Vec("Disturbance").Add(kick).Mul(args.F("Keep")))
	disturbance = lanes.Select(lanes.Less(lanes.Const(1e-14), disturbance.Dot(disturbance)), disturbance, lanes.Vec{})
	move := p.Vec("Wind").Add(disturbance).Mul(args.F("Step"))
	move = move.Mul(lanes.Const(1e-20).AddDot(move, move).RoughInvSqrt().Mul(args.F("Farthest")).Min(lanes.Const(1)))
	p.Set("Position", p.Vec("Position").Add(move))
	p.Set("Disturbance", disturbance)
}
