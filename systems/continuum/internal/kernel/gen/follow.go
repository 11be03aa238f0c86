package main

import "github.com/tousle/tousle/internal/compute/lanes"

func follow(k *lanes.Kernel, args lanes.Ref) {
	rows, n := args.Field("Segments"), args.Int("PerStrand")
	before := lanes.NewVar(k, args.Field("Roots").Rows(args.Field("Strands"), lanes.Index(0)).Vec("Position"))
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		from, to := args.Field("Starts").At(i).Int(""), args.Field("Starts").At(i.Plus(1)).Int("")
		start := before.Get()
		position, velocity, mass := lanes.NewVar(k, lanes.Vec{}), lanes.NewVar(k, lanes.Vec{}), lanes.NewVar(k, lanes.F{})
		k.Loop(from, to, func(segment lanes.Int) {
			for _, column := range []string{"Poses", "Motions", "Materials"} {
				args.Field(column).PrefetchNext(rows, n, segment, 1)
			}
			end, motion := args.Field("Poses").Rows(rows, segment).Vec("End"), args.Field("Motions").Rows(rows, segment)
			v, m := motion.Vec("Velocity"), motion.F("Mass")
			before.Set(end)
			position.Add(end)
			velocity.Add(v)
			mass.Add(m)
		})
		args.Field("Particles").PrefetchNext(args.Field("Firsts"), args.Int("Count"), i, 1)
		material, share := args.Field("Materials").Rows(rows, from), to.Sub(from).F().Inv()
		radius, fibres, span := material.F("Radius"), material.F("Fibres"), before.Get().Sub(start)
		// Each end stands for half a segment either side of it, and the tip has only one.
		span = span.Mul(lanes.Const(1).Sub(share.Scale(0.5).Mul(to.Sub(n).Plus(1).Max(lanes.Index(0)).F())))
		p, v, m := position.Get().Mul(share), velocity.Get().Mul(share), mass.Get()

		// A strand that has gone wrong must not take its neighbours or the air with it.
		size := m.Add(radius).Add(fibres.Scale(1e-3)).AddDot(p, p).AddDot(v, v).AddDot(span, span)
		least := lanes.Select(lanes.Less(size, lanes.Const(1e10)), m.Min(radius).Min(fibres), lanes.F{})
		valid := lanes.Less(lanes.F{}, least)
		vector := func(v lanes.Vec) lanes.Vec { return lanes.Select(valid, v, lanes.Vec{}) }
		number := func(x lanes.F) lanes.F { return lanes.Select(valid, x, lanes.F{}) }
		args.Field("Particles").Rows(args.Field("Firsts"), i).SetFields(lanes.Fields{
			"Position": vector(p), "Mass": number(m), "Velocity": vector(v), "Radius": number(radius), "Span": vector(span), "Fibres": number(fibres),
		})
	})
}
