package main

import (
	"math"

	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// faint is added to what is carried along a line, to keep it clear of denormal numbers.
const faint = 1e-9

// bounce is the soft light that comes from the body, as a share of that outside.
const bounce = 0.1

// gaps is the soft light that reaches a hollow in hair between the six directions that are swept.
const gaps = 0.3

// along returns the i-th element of a slice on each lane's line.
func along(args lanes.Ref, slice string, i lanes.Int) lanes.Ref {
	return args.Field(slice).Rows(args.Field("First"), i.Mul(args.Int("Stride")))
}

// through returns the share of a ray that layers of clear fibres let through. It falls a little more slowly than an
// exponential, as hair is never even within a cell.
func through(layers lanes.F) lanes.F {
	return layers.Scale(1-kernel.Forward).Polynomial(1, 1, 0.5).Inv()
}

// beam carries the key light along lines that run with it.
func beam(k *lanes.Kernel, args lanes.Ref) {
	sums := lanes.NewVar(k, lanes.List{{}, {}})
	hair, body := lanes.NewVar(k, one()), lanes.NewVar(k, one())
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		// The shadow maps know only where a mesh ends, so only the cells just before that are known to be in it.
		past := i.F().Sub(args.F("Blocked"))
		lit := args.F("Entering").Lerp(args.F("Leaving"), past.Clamp(0, 1))
		solid := lanes.Const(1.5).Sub(past.Plus(1.75).Abs()).Clamp(0, 1).Mul(args.F("Entering").Sub(args.F("Leaving")).Positive())
		free := lanes.NewVar(k, one().Sub(solid))
		k.Loop(lanes.Index(0), args.Int("RoundCount"), func(j lanes.Int) {
			round := args.Field("Rounds").At(j)
			u := round.Mat("ToUnit").Apply(lanes.Vec{X: args.F("Column"), Y: args.F("Row"), Z: i.F()}.Sub(round.Vec("Centre")))
			u.Y = u.Y.Abs().Sub(round.F("HalfLength")).Positive()
			// Cells on the skin stay free, or hair that lies on it would be dark. Reach is the cells in a radius.
			free.Set(free.Get().Min(root(u.Dot(u)).Plus(-1).Mul(round.F("Reach")).Plus(1.25)))
		})
		// Fibres at any angle to a ray show π/4 of their side.
		layers, outside := along(args, "Layers", i), free.Get().Positive()
		passes := through(layers.F("ToKey"))
		// The fibres that are seen are half way into a cell. So are those that scatter, unless the cell is so thick
		// that its outermost catch all the light.
		arriving, caught := hair.Get().Mul(passes.Plus(1).Scale(0.5)), hair.Get().Mul(passes.Polynomial(1, -1, 1))
		along(args, "Voxels", i).SetFields(lanes.Fields{
			"Clear": through(layers.F("Side").Scale(math.Pi / 4)), "Free": outside, "Beam": caught.Mul(body.Get().Min(lit)), "Unshaded": arriving,
		})
		along(args, "Cells", i).SetFields(lanes.Fields{"Glow": lanes.Vec{}, "Beam": arriving.Mul(lit)})
		hair.Set(hair.Get().Mul(passes).Plus(faint))
		body.Set(body.Get().Min(outside))
		sums.Add(lanes.List{layers.F("Side"), layers.F("Side").Square()})
	})
	args.AddSum("Area", sums.Get()[0])
	args.AddSum("Crowding", sums.Get()[1])
}

// open finds how much of the outside each cell sees, both ways along its line.
func open(k *lanes.Kernel, args lanes.Ref) {
	stop := args.Field("Stops").Scratch().At
	// Light that meets the body has left the hair, and only a little comes back.
	cross := func(seen lanes.Var[lanes.List], passes, free lanes.F) {
		escape, sky := seen.Get()[0], seen.Get()[1]
		pass := func(light lanes.F) lanes.F {
			return light.Add(lanes.Const(gaps).Sub(light).Positive().Mul(args.F("Fill"))).Mul(passes)
		}
		seen.Set(lanes.List{pass(one().Lerp(escape, free)), pass(lanes.Const(bounce).Lerp(sky, free))})
	}
	behind := lanes.NewVar(k, lanes.List{one(), one()})
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		voxel := along(args, "Voxels", i)
		passes, free := voxel.F("Clear"), voxel.F("Free")
		stop(i).Set("Own", append(lanes.List{passes, free}, behind.Get()...))
		cross(behind, passes, free)
	})
	ahead := lanes.NewVar(k, lanes.List{one(), one()})
	later, up, toRim := args.Int("Later").F(), args.F("Up"), args.F("ToRim")
	k.LoopDown(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		own, cell := stop(i).List("Own", 4), along(args, "Cells", i)
		high, low := ahead.Get()[1], own[3]
		sky, slope := high.Add(low).Scale(1.0/6), high.Sub(low).Scale(0.5)
		add := func(name string, x lanes.F) lanes.F { return x.Add(cell.F(name).Mul(later)) }
		cell.SetFields(lanes.Fields{
			"Escape": add("Escape", ahead.Get()[0].Add(own[2]).Scale(1.0/6)), "Sky": add("Sky", sky),
			"Above": add("Above", sky.Scale(0.5).Add(slope.Mul(up).Scale(1.0/6))),
			"Rim":   add("Rim", high.Mul(toRim.Positive().Square()).Add(low.Mul(toRim.Neg().Positive().Square()))),
		})
		k.IfLess(lanes.Index(0), args.Int("Sloped"), func() {
			sum := along(args, "Slopes", i)
			sum.Set("Along", sum.Vec("Along").Mul(later).Add(args.Vec("Axis").Mul(slope)))
		})
		cross(ahead, own[0], own[1])
	})
}

// emit finds the key light that each cell scatters. Before any has been gathered, it takes all that does not escape
// to be scattered again on the spot, which keeps the energy. Each gathering then moves it to where it belongs.
func emit(k *lanes.Kernel, args lanes.Ref) {
	albedo, guess := args.Vec("Albedo"), one().Sub(args.Int("Later").F())
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		voxel, cell := along(args, "Voxels", i), along(args, "Cells", i)
		kept := one().Sub(cell.F("Escape").Max(lanes.Const(leastEscape))).Mul(guess)
		gain := each(albedo, func(a lanes.F) lanes.F { return a.Div(one().Sub(a.Mul(kept))) })
		// Coloured hair passes less of the beam on, and so takes its light out sooner.
		tinted := each(args.Vec("Forward"), func(f lanes.F) lanes.F { return tint(cell.F("Beam"), f).Div(tint(lanes.Const(0.5), f)) })
		arriving := tinted.Mul(voxel.F("Beam")).Add(cell.Vec("Glow"))
		free, passes := voxel.F("Free"), voxel.F("Clear")
		along(args, "Sources", i).SetFields(lanes.Fields{
			"Radiance": arriving.Times(gain).Mul(one().Sub(passes).Mul(free)), "Clear": passes.Mul(free),
		})
	})
}

// gather adds up the light that reaches each cell from the others on its line.
func gather(k *lanes.Kernel, args lanes.Ref) {
	stop := args.Field("Stops").Scratch().At
	cross := func(light lanes.Var[lanes.Vec], source lanes.List) {
		light.Set(light.Get().Mul(source[3]).Add(vector(source)).Add(grey(lanes.Const(faint))))
	}
	behind := lanes.NewVar(k, lanes.Vec{})
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		source := along(args, "Sources", i)
		own := append(source.List("Radiance", 3), source.F("Clear"))
		stop(i).Set("Own", own)
		stop(i).Set("Arriving", behind.Get())
		cross(behind, own)
	})
	ahead, later := lanes.NewVar(k, lanes.Vec{}), args.Int("Later").F()
	k.LoopDown(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		cell := along(args, "Cells", i)
		glow := ahead.Get().Add(stop(i).Vec("Arriving")).Scale(1.0 / 6).Add(cell.Vec("Glow").Mul(later))
		cell.SetFields(lanes.Fields{"Glow": glow, "Beam": cell.F("Beam")})
		cross(ahead, stop(i).List("Own", 4))
	})
}
