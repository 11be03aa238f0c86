package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

// A corner is a contact spring part-way along a link, so the link rocks on the edge as a lever does.

func whenCornered(k *lanes.Kernel, link ref, body func(corner ref)) {
	k.IfAny(lanes.Less(f{}, link.F("Cornered")), func() { body(link.Field("Corner")) })
}

func (c chain) loadCorner(i lanes.Int, link ref, mass f) {
	link.Set("Cornered", f{})
	c.k.IfLess(lanes.Index(0), c.args.Int("CornerCount"), func() {
		from, corner := c.segment("Corners", i), link.Field("Corner")
		normal := from.Vec("Start.Normal")
		link.Set("Cornered", normal.Dot(normal))
		copyPlane(corner.Field("Start"), from.Field("Start"))
		copyPlane(corner.Field("End"), from.Field("End"))
		corner.SetFields(lanes.Fields{"Spring": c.spring(link, mass), "Push": f{}})
	})
}

// crossing is where a link passes an edge.
type crossing struct {
	straddles     lanes.Mask // the edge lies between the link's ends
	depth         f
	normal, lever vec
}

// cross measures a link against its corner. Going along the link, it sinks behind the first face and rises from behind
// the second. It is deepest where the two depths are equal, and the way out is the mix of the normals across the link.
func cross(link, corner ref) crossing {
	end, tangent, length := link.Vec("End"), link.Vec("Tangent"), link.F("Length")
	first, second := corner.Vec("Start.Normal"), corner.Vec("End.Normal")
	behindFirst, behindSecond := corner.F("Start.Offset").AddDot(first.Neg(), end), corner.F("End.Offset").AddDot(second.Neg(), end)
	sinking, rising := first.Dot(tangent).Neg(), second.Dot(tangent)
	back := behindFirst.Sub(behindSecond).Div(sinking.Add(rising).Max(lanes.Const(1e-6)))
	mixed := first.Mul(rising).Add(second.Mul(sinking))
	unit := lanes.Const(1e-12).AddDot(mixed, mixed).InvSqrt()
	return crossing{
		straddles: lanes.Less(f{}, sinking.Min(rising).Min(back).Min(length.Sub(back))),
		depth:     behindFirst.Mul(rising).Add(behindSecond.Mul(sinking)).Mul(unit),
		normal:    mixed.Mul(unit),
		lever:     mixed.Mul(unit).Cross(tangent).Mul(back.Positive().Min(length)),
	}
}

func (c chain) addCorner(link ref, b body) {
	whenCornered(c.k, link, func(corner ref) {
		x := cross(link, corner)
		normal, lever, depth := x.normal, x.lever, x.depth
		active := lanes.Select(x.straddles.And(c.acts(depth, corner.F("Push"))), corner.F("Spring"), f{})
		corner.SetFields(lanes.Fields{"Normal": normal, "Lever": lever, "Depth": depth, "Active": active})

		b.A.Add(mat{}.AddOuter(normal.Mul(active), normal).Upper())
		b.B.Add(mat{}.AddOuter(normal.Mul(active), lever))
		b.C.Add(mat{}.AddOuter(lever.Mul(active), lever).Upper())
		b.a.Add(normal.Mul(active.Mul(depth)))
		b.c.Add(lever.Mul(active.Mul(depth)))
		b.load.Add(normal.Mul(corner.F("Push")))
	})
}

// reactCorner estimates a corner's force from the linear model. No projection can mend a link that cuts an edge, and
// that of another link can make it cut. So near corners, any link that is still inside asks for another iteration.
func (c chain) reactCorner(link ref, shift, turn lanes.Var[vec], residual lanes.Var[f]) {
	cuts := func(depth f) {
		residual.Set(lanes.Select(lanes.Less(lanes.Const(kernel.Skin), depth), lanes.Const(cutting), residual.Get()))
	}
	c.k.IfLess(lanes.Index(0), c.args.Int("CornerCount"), func() {
		whenCornered(c.k, link, func(corner ref) {
			left := corner.F("Depth").AddDot(corner.Vec("Normal").Neg(), shift.Get()).AddDot(corner.Vec("Lever").Neg(), turn.Get())
			corner.Set("Push", corner.F("Active").Mul(left).Positive())
			x := cross(link, corner)
			raiseResidual(residual, corner.F("Active").Mul(left).Neg().Div(yielding(link)))
			cuts(lanes.Select(x.straddles, x.depth, f{}))
		})
		whenTouching(c.k, link, func(touch ref) {
			cuts(depth(touch.Field("Planes.0"), link.Vec("End")).Max(depth(touch.Field("Planes.1"), link.Vec("End"))).Plus(-kernel.Skin))
		})
	})
}
