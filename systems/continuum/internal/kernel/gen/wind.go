package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

func blow(k *lanes.Kernel, args lanes.Ref) {
	source, p := args.Field("Source"), args.Vec("Position")
	strength, direction := lanes.NewVar(k, lanes.Const(1)), lanes.NewVar(k, lanes.Vec{})
	shape := func(flow func(source lanes.Ref, offset lanes.Vec) (lanes.F, lanes.Vec)) func() {
		return func() {
			s, d := flow(source, p.Sub(source.Vec("Position")))
			strength.Set(s)
			direction.Set(d)
		}
	}
	when(k, source, "Jet", shape(jet))
	when(k, source, "Swirl", shape(swirl))
	when(k, source, "Turbulent", func() {
		for i := range kernel.Waves {
			wave := source.Field("Waves").At(lanes.Index(i))
			t := wave.F("Phase").AddDot(wave.Vec("Number"), p)
			t = t.Sub(t.Floor()).Plus(-0.5)
			direction.Add(wave.Vec("Sway").Mul(t.Mul(t.Square().Polynomial(5.2, -20.8)))) // close to a sine
		}
	})
	args.Set("Wind", args.Vec("Wind").Add(sound(direction.Get().Mul(strength.Get().Mul(source.F("Speed"))))))
}

// bump falls smoothly from 1 to 0 as x rises from 0 to 1.
func bump(x lanes.F) lanes.F { return lanes.Const(1).Sub(x).Positive().Square() }

// jet keeps the flux of momentum as it widens, so its speed falls with its width. It starts a radius behind the mouth.
func jet(source lanes.Ref, offset lanes.Vec) (lanes.F, lanes.Vec) {
	axis, radius, spread := source.Vec("Axis"), source.F("Radius"), source.F("Spread")
	along := offset.Dot(axis)
	ahead := along.Positive()
	perWidth := radius.Add(ahead.Mul(spread)).Inv()
	across := offset.Sub(axis.Mul(along)).Mul(perWidth)
	strength := bump(across.Dot(across).Square()).Mul(bump(ahead.Mul(source.F("Fade")).Square().Square())).
		Mul(bump(along.Sub(ahead).Div(radius).Square()))
	return strength.Mul(radius).Mul(perWidth), axis.Add(across.Mul(spread)).Normalize()
}

// swirl turns like a solid inside its core and as a free vortex far outside it.
func swirl(source lanes.Ref, offset lanes.Vec) (lanes.F, lanes.Vec) {
	around := source.Vec("Axis").Cross(offset)
	ratio, end := around.Len().Div(source.F("Radius")), offset.Dot(offset).Mul(source.F("Fade").Square())
	return ratio.Scale(2).Div(ratio.Square().Plus(1)).Mul(bump(end.Square())), around.Normalize()
}
