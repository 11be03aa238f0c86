package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

// core is the level, in radii, that a path must reach to count as a hit. A shallower one is hair sliding over
// the surface, whose chord dips into it.
const core = 0.9

func touch(k *lanes.Kernel, args ref) {
	segment := func(column string, i lanes.Int) ref { return args.Field(column).Rows(args.Field("First"), i) }
	ends, n := args.Field("Ends").Scratch(), args.Int("PerStrand")
	prefetch := func(i lanes.Int, columns ...string) {
		for _, column := range columns {
			args.Field(column).PrefetchNext(args.Field("First"), n, i, 1)
		}
	}
	root := args.Field("Roots").Rows(args.Field("Strand"), lanes.Index(0)).Vec("Position")

	// A segment clears a sphere if both ends are √(R² + l²/4) from its centre. The root cannot be lifted,
	// so the first segment's end must go further.
	reached, share := lanes.NewVar(k, f{}), lanes.NewVar(k, lanes.Const(0.7))
	k.Loop(lanes.Index(0), n, func(i lanes.Int) {
		prefetch(i, "Predicted", "Poses")
		predicted, old := segment("Predicted", i), segment("Poses", i).Vec("End")
		at, reach := predicted.Vec("End"), predicted.F("Reach")
		length := reach.Sub(reached.Get())
		reached.Set(reach)
		within := at.Sub(old).Len().Add(length.Scale(0.5)).Plus(kernel.Margin)
		ends.At(i).SetFields(lanes.Fields{
			"Predicted": at,
			"Range":     within,
			"Old":       old,
			"Reach":     reach,
			"Chord":     length.Square().Mul(share.Get()),
			"Gaps":      lanes.List{lanes.Const(none), lanes.Const(none)},
			"Planes":    make(lanes.List, 8),
			"Surface":   make(lanes.List, 4),
		})
		share.Set(lanes.Const(0.25))
	})

	k.Loop(lanes.Index(0), args.Int("RoundCount"), func(j lanes.Int) {
		r := round{k, args.Field("Rounds").At(j)}
		buried, start := lanes.NewVar(k, f{}), r.unit("Now", root)
		k.IfScalar(lanes.Less(r.fromAxis(start).Dot(r.fromAxis(start)), lanes.Const(1)), func() { buried.Set(r.depth(start).Positive()) })
		k.Loop(lanes.Index(0), n, func(i lanes.Int) {
			end := ends.At(i)
			now := r.unit("Now", end.Vec("Predicted"))
			across, limit := now.X.Square().Add(now.Z.Square()), end.F("Range").Add(r.F("Travel")).Mul(r.F("PerMetre")).Plus(1).Square()
			k.IfScalar(lanes.Less(across, limit), func() {
				near := lanes.Less(across.Add(r.fromAxis(now).Y.Square()), limit)
				k.IfAny(near, func() {
					plane, slide := r.plane(end, now, root, buried.Get(), args.F("Ease").Mul(i.Plus(1).F()))
					gap := plane[3].Neg().AddDot(normalOf(plane), end.Vec("Predicted"))
					keep(end, lanes.Select(near, gap, lanes.Const(2*none)), plane, lanes.List{slide.X, slide.Y, slide.Z, r.F("Friction")})
				})
			})
		})
	})

	k.Loop(lanes.Index(0), n, func(i lanes.Int) {
		prefetch(i, "Contacts")
		end := ends.At(i)
		storeContact(segment("Contacts", i), end.List("Planes.0", 4), end.List("Planes.1", 4), end.List("Surface", 4))
	})
}

func storeContact(contact ref, first, second, surface lanes.List) {
	contact.SetFields(lanes.Fields{
		"Planes.0.Normal": first[:3], "Planes.0.Offset": first[3], "Planes.1.Normal": second[:3], "Planes.1.Offset": second[3],
		"Slide": surface[:3], "Friction": surface[3],
	})
}

// room returns the gap to a plane that is left once an end is out of the first plane and has skidded towards it.
func room(plane lanes.List, gap f, first lanes.List, firstGap f) f {
	cos := normalOf(plane).Dot(normalOf(first)).Positive()
	sin2 := lanes.Const(1.001).Sub(cos.Square())
	return gap.Sub(cos.Mul(firstGap.Min(f{}))).Sub(sin2.Mul(sin2.RoughInvSqrt()).Scale(kernel.Skid))
}

// keep makes a plane the first if it is the nearest, and leaves whichever other is the most needed as the second.
func keep(end ref, gap f, plane, surface lanes.List) {
	gaps, held, other := end.List("Gaps", 2), end.List("Planes.0", 4), end.List("Planes.1", 4)
	nearest := lanes.Less(gap.Plus(kernel.Seniority), gaps[0])
	first, firstGap := lanes.Select(nearest, plane, held), lanes.Select(nearest, gap, gaps[0])
	loser, loserGap := lanes.Select(nearest, held, plane), lanes.Select(nearest, gaps[0], gap)
	end.Set("Planes.0", first)
	end.Set("Surface", lanes.Select(nearest, surface, end.List("Surface", 4)))
	second := lanes.Less(room(loser, loserGap, first, firstGap), room(other, gaps[1], first, firstGap))
	end.Set("Planes.1", lanes.Select(second, loser, other))
	end.SetFields(lanes.Fields{"Gaps.0": firstGap, "Gaps.1": lanes.Select(second, loserGap, gaps[1])})
}

func normalOf(plane lanes.List) vec { return vec{X: plane[0], Y: plane[1], Z: plane[2]} }

// round is a solid, in whose unit space it is a capsule of radius one.
type round struct {
	k *lanes.Kernel
	ref
}

func (r round) unit(when string, p vec) vec { return mapped(r.Field(when), p) }

func (r round) onAxis(y f) f { return y.Min(r.F("HalfLength")).Max(r.F("HalfLength").Neg()) }

func (r round) fromAxis(u vec) vec { return vec{X: u.X, Y: u.Y.Sub(r.onAxis(u.Y)), Z: u.Z} }

// slope returns the gradient in local space of the distance along a direction of unit space.
func (r round) slope(direction vec) vec { return r.Mat("Now.Rows").Transpose().Apply(direction) }

// outward returns the direction from the axis to u, which is X on the axis itself.
func (r round) outward(u vec) vec {
	away := r.fromAxis(u)
	away.X = away.X.Plus(1e-7)
	return away.Normalize()
}

// depth returns how far inside u is, in metres.
func (r round) depth(u vec) f {
	return lanes.Const(1).Sub(r.fromAxis(u).Len()).Div(r.slope(r.outward(u)).Len())
}

// entry returns where the path from before to now first reaches the core, or now if it does not.
func (r round) entry(before, now vec) vec {
	point, path := lanes.NewVar(r.k, now), now.Sub(before)
	from, to := r.fromAxis(before).Len(), r.fromAxis(now).Len()
	// Distance from the axis is convex along the path, and no more curved than that from a point.
	possible := lanes.Less(from.Min(to).Square().Sub(path.Dot(path).Scale(0.25)), lanes.Const(core*core))
	r.k.IfAny(possible, func() {
		// The capsule is taken as the sphere on its axis that the path passes nearest to.
		across := vec{X: path.X, Z: path.Z}
		nearest := before.Dot(across).Neg().Div(lanes.Const(1e-12).AddDot(across, across)).Clamp(0, 1)
		start := before.Sub(vec{Y: r.onAxis(before.Y.Add(path.Y.Mul(nearest)))})
		a, b, c := lanes.Const(1e-12).AddDot(path, path), start.Dot(path), lanes.Const(-core*core).AddDot(start, start)
		discriminant := b.Square().Sub(a.Mul(c))
		t := b.Add(discriminant.Positive().Sqrt()).Neg().Div(a).Clamp(0, 1)
		hit := lanes.Less(f{}, discriminant).And(lanes.Less(b.Min(c), f{})).And(possible)
		point.Set(lanes.Select(hit, before.Add(path.Mul(t)), now))
	})
	return point.Get()
}

// plane returns the tangent plane that the end must stay outside, as normal and offset, and the surface's slide.
func (r round) plane(end ref, now, root vec, buried, ease f) (lanes.List, vec) {
	before := r.unit("Before", end.Vec("Old"))
	at := r.entry(before, now)
	direction := r.outward(at)
	slope := r.slope(direction)
	metres := slope.Dot(slope).InvSqrt()
	normal, predicted := slope.Mul(metres), end.Vec("Predicted")
	// The plane of the unit capsule is direction·(u − axis) = 1.
	gap := lanes.Const(-1).AddDot(direction, now.Sub(vec{Y: r.onAxis(at.Y)})).Mul(metres)

	// The segment's own clearance. The ends must also be too far apart for a thin solid to pass between them.
	radius, chord := r.F("Thinnest").Square().Div(metres), end.F("Chord")
	pad := radius.Square().Add(chord).Max(chord.Scale(1.5)).Sqrt().Sub(radius)

	inside := lanes.Const(1).Sub(r.fromAxis(before).Len()).Mul(metres).Add(pad)
	allowed := inside.Sub(ease).Max(buried.Sub(end.F("Reach").Scale(kernel.Climb))).Positive()
	offset := pad.Sub(allowed).Sub(gap).AddDot(normal, predicted).Min(end.F("Reach").AddDot(normal, root))
	return lanes.List{normal.X, normal.Y, normal.Z, offset}, r.unit("Slide", predicted.Sub(normal.Mul(gap)))
}
