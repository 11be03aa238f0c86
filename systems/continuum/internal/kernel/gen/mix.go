package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	lengthwise = 0.5 // the viscous drag along a fibre over that across it
	// Below this speed in m/s the drag is linear, and about that of Stokes's oscillating cylinder at a few hertz.
	// The steady law would fall to half of that, and leave lone strands ringing.
	creep = 0.06

	// Hair too deep to see through has the drag coefficient of a bluff body, bluff + soak/speed: slow air soaks
	// through it more than it goes round.
	bluff       = 1.1
	streamlined = 0.15 // the same for the flow along it
	soak        = 0.25 // m/s
)

// place shares each particle among the corners of the tetrahedron of nodes that it is in: half the work of a cube's
// eight, and as exact for a linear field. The shares fade to zero over a cell outside the box.
func place(args lanes.Ref, position lanes.Vec) {
	lattice, one := args.Field("Lattice"), lanes.Const(1)
	at := lattice.Mat("Axes").Apply(position.Sub(lattice.Vec("Origin"))).Mul(lattice.F("PerLength"))
	last := lanes.Vec{X: one, Y: one, Z: one}.Mul(lattice.Int("Side").Plus(-1).F())
	depth := at.Min(last.Sub(at))
	inside := atLeast(depth.X.Min(depth.Y).Min(depth.Z).Plus(1), 0).Min(one)
	at = lanes.Vec{X: atLeast(at.X, 0), Y: atLeast(at.Y, 0), Z: atLeast(at.Z, 0)}.Min(last.Scale(0.9999))
	cell := lanes.Vec{X: at.X.Floor(), Y: at.Y.Floor(), Z: at.Z.Floor()}
	f, row, layer := at.Sub(cell), lattice.Int("Row").F(), lattice.Int("Layer").F()
	most, least := f.X.Max(f.Y).Max(f.Z), f.X.Min(f.Y).Min(f.Z)
	middle := f.X.Min(f.Y).Max(f.X.Max(f.Y).Min(f.Z))
	diagonal := row.Add(layer).Plus(1)
	low := cell.X.Add(cell.Y.Mul(row)).Add(cell.Z.Mul(layer)).Add(diagonal)
	high := low.Add(diagonal)
	up := lanes.Select(lanes.Less(f.X, most), lanes.Select(lanes.Less(f.Y, most), layer, row), one)
	down := lanes.Select(lanes.Less(least, f.X), lanes.Select(lanes.Less(least, f.Y), layer, row), one)
	args.Set("Sample.Nodes", lanes.List{low, low.Add(up), high.Sub(down), high})
	args.Set("Sample.Shares", lanes.List{one.Sub(most).Mul(inside), most.Sub(middle).Mul(inside), middle.Sub(least).Mul(inside), least.Mul(inside)})
}

// interpolate reads the lattice with the same shares as a deposit writes it.
func interpolate(args lanes.Ref) (sum lanes.Vec) {
	for corner := range kernel.Corners {
		i := lanes.Index(corner)
		node := args.Field("Nodes").Rows(args.Field("Sample.Nodes").At(i), lanes.Index(0))
		sum = sum.Add(node.Vec("Value").Mul(args.Field("Sample.Shares").At(i).F("")))
	}
	return sum
}

func findHair(_ *lanes.Kernel, args lanes.Ref) {
	args.Set("Position", sound(row(args, "Particles").Vec("Position")))
	args.Set("Sample.Wind", args.Vec("Wind"))
	fetchAhead(args, "Particles", "Drags")
}

// dragCoefficient is that of a cylinder, 1 + 10 Re^(−2/3). The power is summed from 1/2 + 1/8 + 1/32 + 1/128.
func dragCoefficient(reynolds lanes.F) lanes.F {
	term := reynolds.RoughInvSqrt()
	power := term
	for range 3 {
		term = term.RoughInvSqrt().RoughInvSqrt()
		power = power.Mul(term)
	}
	return power.Scale(10).Plus(1)
}

func resist(k *lanes.Kernel, args lanes.Ref) {
	p, wind := row(args, "Particles"), args.Vec("Sample.Wind")
	velocity := sound(p.Vec("Velocity"))
	// The law is linearised about the air that the particle meets: in a lattice, that of the last step.
	air := lanes.NewVar(k, wind)
	when(k, args, "Coupled", func() { air.Set(sound(row(args, "Drags").Vec("Air"))) })
	slip, span := air.Get().Sub(velocity), sound(p.Vec("Span"))
	length2 := lanes.Const(1e-20).AddDot(span, span)
	along := span.Mul(span.Dot(slip).Div(length2))
	across := slip.Sub(along)
	args.Field("Later").Prefetch(lanes.Index(2), 1)

	// The fibres in line with the flow share the drag of the hole that they make in it. A wisp that has strayed from its
	// lock is sheltered only by itself.
	home, fibres, radius := args.Field("Homes"), atLeast(p.F("Fibres"), 0), atLeast(p.F("Radius"), 1e-9)
	depth := args.Field("Depths").Rows(home, lanes.Index(0)).F("").Mul(belonging(p, args.Field("Stations").Rows(home, lanes.Index(0))))
	depth = atLeast(depth, 0).Max(fibres.Plus(-1).Positive().Scale(kernel.WispPacking).Sqrt())
	area := fibres.Mul(radius).Mul(length2.Sqrt()).Mul(args.F("Exposure")).Scale(kernel.DensityOfAir)
	resistance := func(flow lanes.Vec, ofFibre func(cd lanes.F) lanes.F, ofBody float32) lanes.F {
		speed := lanes.Const(creep*creep).AddDot(flow, flow).Sqrt()
		lone, body := ofFibre(dragCoefficient(speed.Mul(radius).Scale(2/kernel.ViscosityOfAir))).Mul(speed), speed.Scale(ofBody).Plus(soak)
		return area.Mul(lone).Mul(body).Div(body.Add(depth.Mul(lone)))
	}
	// Along a fibre there is no drag of form, which is the 1 in its coefficient.
	axial := resistance(slip, func(cd lanes.F) lanes.F { return cd.Plus(-1).Scale(lengthwise) }, streamlined)
	c := resistance(across, func(cd lanes.F) lanes.F { return cd }, bluff).Max(axial)
	force := wind.Sub(velocity).Mul(c).Sub(along.Mul(c.Sub(axial)))
	args.Set("Sample.Force", force)
	args.Set("Sample.Coefficient", c)
	// The force also turns with the fibre, which is a stiffness. In a gale it would make hair flap from step to step.
	turning := along.Dot(along).Div(length2).Sqrt().Mul(args.F("Step"))
	args.Set("Sample.Damping", c.Add(c.Sub(axial).Mul(turning)))
	when(k, args, "Coupled", func() {
		place(args, args.Vec("Position"))
		last := row(args, "Drags")
		// The damping of the last step took this from the hair after the air had been given the rest.
		owed := sound(last.Vec("Velocity").Sub(velocity).Mul(last.F("Damping")))
		args.SetFields(lanes.Fields{
			"Out.Force":   force.Add(lanes.Select(lanes.Less(lanes.F{}, c), owed, lanes.Vec{})),
			"Out.Damping": c,
		})
	})
}

func drag(k *lanes.Kernel, args lanes.Ref) {
	fetchAhead(args, "Particles", "Drags")
	disturbance := lanes.NewVar(k, lanes.Vec{})
	when(k, args, "Coupled", func() { disturbance.Set(interpolate(args)) })
	p, sample := row(args, "Particles"), args.Field("Sample")
	c := sample.F("Coefficient")
	force := sound(sample.Vec("Force").Add(disturbance.Get().Mul(c)))
	// Only the part that an explicit step could not take is left to Advance.
	damping := sample.F("Damping").Sub(atLeast(p.F("Mass"), 0).Div(args.F("Step").Scale(2))).Positive()
	row(args, "Drags").SetFields(lanes.Fields{
		"Air":      sample.Vec("Wind").Add(disturbance.Get()),
		"Force":    force,
		"Velocity": p.Vec("Velocity"),
		"Damping":  damping,
	})
	args.SetFields(lanes.Fields{"Out.Force": force, "Out.Damping": damping})
	fetchLoads(args)
	args.Field("Later").Prefetch(lanes.Index(2), 1)
}

func placeAir(_ *lanes.Kernel, args lanes.Ref) {
	p := row(args, "Air")
	place(args, p.Vec("Position"))
	excess := atLeast(p.F("Density").Scale(1/kernel.DensityOfAir), 0).Min(lanes.Const(2)).Plus(-1)
	args.SetFields(lanes.Fields{"Out.Force": sound(p.Vec("Disturbance")), "Out.Damping": excess})
}

func blur(k *lanes.Kernel, args lanes.Ref) {
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		at := func(run string) lanes.F { return args.Field(run).At(i).F("") }
		args.Field("To").At(i).Set("", at("Before").Add(at("After")).Scale(0.25).Add(at("From").Scale(0.5)))
	})
}

func sum(k *lanes.Kernel, args lanes.Ref) {
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		to := args.Field("To").At(i)
		to.Set("", to.F("").Add(args.Field("From").At(i).F("")))
	})
}
