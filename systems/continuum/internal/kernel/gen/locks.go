package main

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	// A strand is held in its lock by dry friction of up to its mass times clinging. Until it slips, that is a
	// spring of gripFrequency, which is damped by half of the critical amount.
	clinging      = 1   // m/s²
	lasting       = 0.5 // the share of it that lasts at rest, as a strand works loose
	gripFrequency = 16  // rad/s
	combing       = 12  // 1/s, at which it also loses any faster slip, as its fibres are drawn through the others

	// A particle is part of its lock out to inLock times the square of the station's radius, and not from outOfLock on.
	inLock, outOfLock = 4, 36

	// Hair shelters what is behind it more than what is before it, by this share each way.
	upwindBias = 0.6
	wakeLength = 10 // radii of a lock, at which its shelter has fallen to half
)

func addVec(r lanes.Ref, v lanes.Vec) {
	r.AddSum("0", v.X)
	r.AddSum("1", v.Y)
	r.AddSum("2", v.Z)
}

func member(args lanes.Ref, column string, i lanes.Int) lanes.Ref {
	return args.Field(column).Rows(args.Field("Firsts"), i)
}

func tally(k *lanes.Kernel, args lanes.Ref) {
	k.Loop(lanes.Index(0), args.Int("PerStrand"), func(i lanes.Int) {
		p, sum := member(args, "Particles", i), args.Field("Tallies").At(i)
		mass, at := p.F("Mass").Mul(args.F("Present")), p.Vec("Position").Sub(args.Vec("Origin"))
		sum.AddSum("Mass", mass)
		addVec(sum.Field("Position"), at.Mul(mass))
		addVec(sum.Field("Velocity"), p.Vec("Velocity").Mul(mass))
		for j, moment := range (lanes.Mat{}).AddOuter(at.Mul(mass), at).Upper() {
			sum.AddSum(fmt.Sprint("Moments.", j), moment)
		}
	})
}

// belonging returns 1 for a particle within its lock, and falls to 0 for one that has strayed from it.
func belonging(p, station lanes.Ref) lanes.F {
	offset, span := p.Vec("Position").Sub(station.Vec("Position")), p.Vec("Span")
	across := offset.Dot(offset).Sub(offset.Dot(span).Square().Div(lanes.Const(1e-20).AddDot(span, span)))
	radii := across.Div(station.F("Radius").Square().Plus(1e-12))
	return atLeast(lanes.Const(outOfLock).Sub(radii).Scale(1.0/(outOfLock-inLock)), 0).Min(lanes.Const(1))
}

// rub acts along the line from the station's centre, so it does not resist the turning of the lock as a whole.
func rub(k *lanes.Kernel, args lanes.Ref) {
	step := args.F("Step")
	frequency := step.Inv().Scale(0.5).Min(lanes.Const(gripFrequency))
	viscosity := step.Inv().Scale(0.5).Min(args.F("Viscosity").Scale(combing))
	k.Loop(lanes.Index(0), args.Int("PerStrand"), func(i lanes.Int) {
		p, grip, station := member(args, "Particles", i), member(args, "Grips", i), args.Field("Stations").At(i)
		offset := p.Vec("Position").Sub(station.Vec("Position"))
		outward := offset.Mul(station.F("Radius").Scale(0.2).Square().Plus(1e-12).AddDot(offset, offset).InvSqrt())
		slip, belongs := p.Vec("Velocity").Sub(station.Vec("Velocity")).Dot(outward), belonging(p, station)
		braking, most := slip.Mul(frequency), belongs.Mul(args.F("Friction")).Scale(clinging)
		limited := func(a, most lanes.F) lanes.F { return a.Min(most).Max(most.Neg()) }
		held := limited(grip.F("Held").Sub(braking.Mul(frequency).Mul(step)), most.Scale(lasting))
		force := outward.Mul(limited(held.Sub(braking), most).Sub(slip.Mul(belongs).Mul(viscosity)).Mul(p.F("Mass")))
		grip.SetFields(lanes.Fields{"Force": force, "Held": held})
		addVec(args.Field("Rubbed").At(i), force.Mul(args.F("Present")))
	})
}

// sift is the test of distance in the try method of package locks, with a little to spare for rounding.
func sift(k *lanes.Kernel, args lanes.Ref) {
	const rounding = 5e-5 // m
	own := func(path string) lanes.Ref { return args.Field("Own." + path).At(args.Int("Lane")) }
	ownF := func(path string) lanes.F { return own(path).F("") }
	ownVec := func(path string) lanes.Vec {
		return lanes.Vec{X: ownF(path + ".X"), Y: ownF(path + ".Y"), Z: ownF(path + ".Z")}
	}
	k.Loop(args.Int("First"), args.Int("End"), func(i lanes.Int) {
		other := args.Field("Sections").At(i)
		gap := other.Vec("Lo").Sub(ownVec("Hi")).Max(ownVec("Lo").Sub(other.Vec("Hi")))
		overlaps := lanes.Less(gap.X.Max(gap.Y).Max(gap.Z), lanes.Const(rounding))
		k.IfAny(overlaps, func() {
			spacings := args.Field("Spacings")
			groomed := spacings.Rows(other.Field("Lock"), own("Spacings").Int("")).F("").Min(spacings.Rows(other.Field("Spacings"), own("Lock").Int("")).F(""))
			girths := ownF("Girth").Add(other.F("Girth"))
			spacing := girths.Min(groomed).Mul(ownF("Wholeness").Min(other.F("Wholeness")))
			mingles := lanes.Less(groomed, girths.Plus(rounding)).And(lanes.Less(ownF("Along").Sub(other.F("Along")).Abs(), lanes.Const(0.5)))
			reach := spacing.Add(ownVec("Travel").Sub(other.Vec("Travel")).Len()).Plus(kernel.Margin)
			reach = reach.Max(lanes.Select(mingles, spacing.Scale(1+kernel.Mingled), lanes.F{})).Plus(rounding)

			offset := between(ownVec("From").Sub(other.Vec("From")), ownVec("Span"), other.Vec("Span"))
			near := lanes.Less(offset.Dot(offset), reach.Square()).And(lanes.Less(lanes.Const(kernel.LeastSpacing-rounding), spacing))
			args.Field("Marks").At(i).OrBits("", near.Or(lanes.Less(groomed, lanes.F{})).And(overlaps))
		})
	})
}

// between returns the way between the nearest points of two sections, u and v, whose starts are w apart.
func between(w, u, v lanes.Vec) lanes.Vec {
	pull := u.Dot(u).AddDot(v, v).Scale(kernel.Centring / 2).Plus(1e-12)
	uu, vv, uv := u.Dot(u).Add(pull), v.Dot(v).Add(pull), u.Dot(v)
	p, q := pull.Scale(0.5).Sub(u.Dot(w)), pull.Scale(0.5).AddDot(v, w)
	s := p.Mul(vv).Add(q.Mul(uv)).Div(uu.Mul(vv).Sub(uv.Square())).Clamp(0, 1)
	t := q.Add(uv.Mul(s)).Div(vv).Clamp(0, 1)
	s = p.Add(uv.Mul(t)).Div(uu).Clamp(0, 1)
	return w.Add(u.Mul(s)).Sub(v.Mul(t))
}

// shade looks along the flow through each station, and sums the area of fibre that it meets per unit area.
// Each other station is a bell, as wide as the two locks together, that is drawn out along its span.
func shade(k *lanes.Kernel, args lanes.Ref) {
	own := row(args, "Stations")
	flow := sound(args.Vec("Wind")).Sub(own.Vec("Velocity")).Add(lanes.Vec{X: lanes.Const(1e-6)})
	flow = flow.Mul(lanes.Const(1e-30).AddDot(flow, flow).InvSqrt())
	position, radius2, depth := own.Vec("Position"), own.F("Radius").Square().Plus(1e-12), lanes.NewVar(k, lanes.F{})
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		other := args.Field("Stations").At(i)
		offset, span := position.Sub(other.Vec("Position")), other.Vec("Span").Scale(0.6)
		behind, spanAlong := offset.Dot(flow), span.Dot(flow)
		narrow := radius2.Add(other.F("Radius").Square()).Scale(0.5) // the variances of the bell
		wide := narrow.Add(span.Dot(span).Sub(spanAlong.Square()).Positive())
		perNarrow, perWide := narrow.RoughInvSqrt(), wide.InvSqrt()
		lengthwise := offset.Dot(span).Sub(behind.Mul(spanAlong)).Mul(perWide)
		distance2 := offset.Dot(offset).Sub(behind.Square()).Sub(lengthwise.Square()).Mul(perNarrow.Square())
		bell := lanes.Const(1).Sub(distance2.Scale(1.0 / 10)).Positive().Min(lanes.Const(1))
		k.IfAny(lanes.Less(lanes.F{}, bell), func() {
			radii := behind.Mul(perNarrow)
			side := radii.Mul(radii.Square().Plus(1).RoughInvSqrt()).Scale(upwindBias).Plus(1)
			near := radii.Scale(1.0 / wakeLength).Square().Plus(1).RoughInvSqrt().Square()
			depth.Add(bell.Square().Square().Mul(side).Mul(near).Mul(other.F("Area")).Mul(perNarrow).Mul(perWide))
		})
	})
	args.Set("Depth", depth.Get().Scale(1/(2*math.Pi))) // the integral of the bell
}
