package main

import (
	"strconv"

	"github.com/tousle/tousle/internal/compute/lanes"
)

func bones(k *lanes.Kernel, args lanes.Ref) {
	node := args.Field("Nodes").At
	drawn := func(i lanes.Int) lanes.Vec { return args.Field("Points").Rows(args.Field("FirstPoint"), i).Vec("") }
	node(lanes.Index(0)).Set("Drawn", drawn(lanes.Index(0)))
	k.Loop(lanes.Index(0), args.Int("Segments"), func(i lanes.Int) {
		args.Field("Groomed").PrefetchNext(args.Field("FirstSegment"), args.Int("Segments"), i, 1)
		args.Field("Frames").PrefetchNext(args.Field("FirstSegment"), args.Int("Segments"), i, 1)
		groomed := args.Field("Groomed").Rows(args.Field("FirstSegment"), i)
		turn := args.Field("Frames").Rows(args.Field("FirstSegment"), i).Quat("").Mul(groomed.Quat("Rotation").Conjugate())
		node(i.Plus(1)).SetFields(lanes.Fields{"Drawn": drawn(i.Plus(1)), "Groomed": groomed.Vec("End"), "Turn": turn})
	})
	k.Loop(lanes.Index(0), args.Int("Count"), func(j lanes.Int) {
		args.Field("Bones").PrefetchNext(args.Field("FirstBone"), args.Int("Count"), j, 1)
		station := args.Field("Stations").At(j)
		a, b := node(station.Int("Turns.0")).Quat("Turn"), node(station.Int("Turns.1")).Quat("Turn")
		blend := station.F("Blend")
		wa, wb := one().Sub(blend), lanes.Select(lanes.Less(a.Dot(b), lanes.F{}), blend.Neg(), blend)
		turn := lanes.Quat{W: a.W.Mul(wa).Add(b.W.Mul(wb)).Plus(1e-9), V: a.V.Mul(wa).Add(b.V.Mul(wb))}.Normalize()

		var now, groomed lanes.Vec
		for i := range 4 {
			n, weight := node(station.Int("Nodes."+strconv.Itoa(i))), station.F("Weights."+strconv.Itoa(i))
			now, groomed = now.Add(n.Vec("Drawn").Mul(weight)), groomed.Add(n.Vec("Groomed").Mul(weight))
		}
		args.Field("Bones").Rows(args.Field("FirstBone"), j).SetFields(lanes.Fields{"Turn": turn, "Shift": now.Sub(turn.Rotate(groomed))})
	})
}

func pose(k *lanes.Kernel, args lanes.Ref) {
	lo, hi := emptyBox(k)
	k.Loop(lanes.Index(0), args.Int("Count"), func(j lanes.Int) {
		rest := args.Field("Rest").At(j)
		p := lanes.NewVar(k, follow(args, rest, j))
		sun := lanes.NewVar(k, one())
		// A root stays on the scalp even if that is inside a collider.
		firmness := args.Field("Stations").At(j).F("Along").Scale(16).Min(one())
		k.Loop(lanes.Index(0), args.Int("RoundCount"), func(i lanes.Int) {
			avoid(k, args.Field("Rounds").At(i), p, sun, firmness)
		})
		args.Field("Posed").At(j).SetFields(lanes.Fields{"Point": p.Get(), "Sun": sun.Get()})
		lit := args.Mat("LightAxes").Apply(p.Get())
		lo.Set(lo.Get().Min(lit))
		hi.Set(hi.Get().Max(lit))
	})
	widen(args, lo.Get(), hi.Get())
}

// follow carries a groomed point along in the material frame of each of its guides and blends the results. A guide
// that has parted from the first loses its say, so that no hair hangs in the gap between them.
func follow(args, rest lanes.Ref, j lanes.Int) lanes.Vec {
	groomed := rest.Vec("Point")
	carried := func(guide int) lanes.Vec {
		bone := args.Field("Bones").Rows(args.Field("Ribbons.FirstBone."+strconv.Itoa(guide)), j)
		return bone.Quat("Turn").Rotate(groomed).Add(bone.Vec("Shift"))
	}
	first, total := carried(0), one()
	var pull lanes.Vec
	for guide := 1; guide < 3; guide++ {
		gap := carried(guide).Sub(first)
		weight := rest.F("Weights." + strconv.Itoa(guide-1)).Div(gap.Dot(gap).Mul(args.F("Parting")).Square().Plus(1))
		pull, total = pull.Add(gap.Mul(weight)), total.Add(weight)
	}
	p := first.Add(pull.Mul(total.Inv()))
	// This also catches NaN, which must not reach an index.
	return lanes.Select(lanes.Less(p.Dot(p), lanes.Const(1e8)), p, groomed)
}

// avoid pushes p out of a round solid and takes the solid's soft shadow from sun.
func avoid(k *lanes.Kernel, round lanes.Ref, p lanes.Var[lanes.Vec], sun lanes.Var[lanes.F], firmness lanes.F) {
	from := p.Get().Sub(round.Vec("Centre"))
	u := round.Mat("ToUnit").Apply(from)
	slide := u.Y.Min(round.F("HalfLength")).Max(round.F("HalfLength").Neg())
	u.Y = u.Y.Sub(slide)
	distance2, behind := u.Dot(u), u.Dot(round.Vec("ToKey")).Min(lanes.F{})
	// The ray to the light misses the centre by this much, squared, if the point is on or outside the surface.
	miss2 := distance2.Max(one()).Sub(behind.Square())
	sun.Set(sun.Get().Mul(miss2.Scale(2.2).Plus(-1.2).Clamp(0, 1)))
	k.IfAny(lanes.Less(distance2, round.F("Reach").Square()), func() {
		stretch := round.F("Reach").Mul(distance2.Max(lanes.Const(1e-6)).InvSqrt()).Plus(-1).Positive()
		p.Add(from.Sub(round.Vec("Axis").Mul(slide)).Mul(stretch.Mul(firmness)))
	})
}
