package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/collision/internal/kernel"
)

// These are the Distance methods of components.Shape, components.Hat and mesh.Field, which a test holds them to.

// gradient is a signed distance and its unit normal.
func gradient(distance f, normal vec) lanes.List {
	return lanes.List{normal.X, normal.Y, normal.Z, distance}
}

var upright = vec{Y: lanes.Const(1)}

func measure(k *lanes.Kernel, args ref) {
	shape := args.Field("Shape")
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		probe := args.Field("Probes").At(i)
		probe.SetFields(lanes.Fields{"Distance": lanes.Const(kernel.Far), "Normal": vec{}})
		k.IfAny(lanes.Less(f{}, probe.F("Within")), func() {
			p := mapped(shape.Field("ToOwn"), probe.Vec("At"))
			out := shape.Vec("Lo").Sub(p).Max(p.Sub(shape.Vec("Hi")))
			gap := out.X.Max(out.Y).Max(out.Z).Positive()
			k.IfAny(lanes.Less(gap, probe.F("Within")), func() {
				found := lanes.NewVar(k, gradient(p.Y, upright))
				when := func(is string, body func()) { k.IfLess(lanes.Index(0), shape.Int(is), body) }
				when("IsBox", func() { found.Set(box(p, shape.Vec("Radii"))) })
				when("IsRound", func() { found.Set(ellipsoid(p, shape)) })
				when("IsGrid", func() { scaledGrid(k, lanes.Less(gap, probe.F("Within")), p, shape, args.Field("Rows"), found) })
				when("IsShell", func() { found.Set(shell(p, shape, found.Get())) })
				own, sign, within := found.Get(), shape.F("Sign"), probe.F("Within")
				distance := lanes.Select(lanes.Less(gap, within), own[3].Mul(sign), lanes.Const(kernel.Far))
				probe.SetFields(lanes.Fields{"Distance": distance, "Normal": shape.Mat("ToOwn.Rows").Transpose().Apply(normalOf(own).Mul(sign))})
				args.OrBits("Close", lanes.Less(distance, within))
			})
		})
	})
}

// mapped returns p under a kernel.Affine.
func mapped(affine ref, p vec) vec { return affine.Vec("Shift").AddApply(affine.Mat("Rows"), p) }

func signOf(x f) f { return lanes.Select(lanes.Less(x, f{}), lanes.Const(-1), lanes.Const(1)) }

func inverse(a vec) vec { return vec{X: a.X.Inv(), Y: a.Y.Inv(), Z: a.Z.Inv()} }

func magnitudes(a vec) vec { return vec{X: a.X.Abs(), Y: a.Y.Abs(), Z: a.Z.Abs()} }

func box(p, half vec) lanes.List {
	over := magnitudes(p).Sub(half)
	inside := gradient(over.X, vec{X: signOf(p.X)})
	inside = lanes.Select(lanes.Less(inside[3], over.Y), gradient(over.Y, vec{Y: signOf(p.Y)}), inside)
	inside = lanes.Select(lanes.Less(inside[3], over.Z), gradient(over.Z, vec{Z: signOf(p.Z)}), inside)
	out := p.Sub(p.Min(half).Max(half.Neg()))
	return lanes.Select(lanes.Less(lanes.Const(1e-24), out.Dot(out)), gradient(out.Len(), out.Normalize()), inside)
}

func ellipsoid(p vec, shape ref) lanes.List {
	r, half := shape.Vec("Radii"), shape.F("HalfLength")
	p.Y = p.Y.Sub(p.Y.Min(half).Max(half.Neg()))
	unit := p.Times(inverse(r))
	slope, level := unit.Times(inverse(r)), unit.Len()
	gentleness := lanes.Const(1e-30).AddDot(slope, slope).InvSqrt()
	return lanes.Select(lanes.Less(level, lanes.Const(1e-6)),
		gradient(r.X.Min(r.Y).Min(r.Z).Neg(), vec{X: lanes.Const(1)}),
		gradient(level.Plus(-1).Mul(level).Mul(gentleness), slope.Mul(gentleness)))
}

func shell(p vec, shape ref, inside lanes.List) lanes.List {
	wall, up := shape.F("Wall"), shape.F("Up")
	side := lanes.Select(lanes.Less(wall.Scale(0.5), inside[3]),
		gradient(inside[3].Sub(wall), normalOf(inside)), gradient(inside[3].Neg(), normalOf(inside).Neg()))
	below, down := shape.F("Rim").Sub(p.Y).Mul(up), vec{Y: up.Neg()}
	toRim := gradient(below.Square().Add(side[3].Square()).Sqrt(), normalOf(side).Mul(side[3]).Add(down.Mul(below)).Normalize())
	return lanes.Select(lanes.Less(f{}, below.Min(side[3])), toRim, lanes.Select(lanes.Less(side[3], below), gradient(below, down), side))
}

func scaledGrid(k *lanes.Kernel, wanted lanes.Mask, p vec, shape, rows ref, found lanes.Var[lanes.List]) {
	grid := shape.Field("Grid")
	cells := grid.Vec("Cells")
	at := p.Times(inverse(shape.Vec("Radii"))).Sub(grid.Vec("Origin")).Mul(grid.F("PerUnit"))
	at = lanes.Select(wanted, at, vec{}) // the other lanes would only miss the cache
	// Whatever p is, a NaN included, the look-up stays in the grid.
	positive := func(x f) f { return lanes.Select(lanes.Less(f{}, x), x, f{}) }
	within := vec{X: positive(at.X), Y: positive(at.Y), Z: positive(at.Z)}.Min(cells)
	out := at.Sub(within)
	found.Set(interpolate(within, grid, rows))

	outside := lanes.Less(f{}, out.Dot(out))
	k.IfAny(outside, func() {
		edge, out := found.Get(), out.Mul(grid.F("PerUnit").Inv())
		across := magnitudes(out).Dot(grid.Vec("Margin"))
		distance := edge[3].Square().AddDot(out, out).Add(across.Scale(2)).Sqrt()
		found.Set(lanes.Select(outside, gradient(distance, out.Add(normalOf(edge).Mul(edge[3])).Normalize()), edge))
	})
	r, own := shape.Vec("Radii"), found.Get()
	found.Set(gradient(own[3].Mul(r.X.Abs()), normalOf(own).Times(r).Mul(r.X.Abs().Inv())))
}

// interpolate looks up a point that is given in coarse cells.
func interpolate(at vec, grid, rows ref) lanes.List {
	// locate returns the cell that a point is in, and the way across it.
	locate := func(at, cells vec) (cell, across vec) {
		cell = vec{X: at.X.Floor(), Y: at.Y.Floor(), Z: at.Z.Floor()}.Min(vec{X: cells.X.Plus(-1), Y: cells.Y.Plus(-1), Z: cells.Z.Plus(-1)})
		return cell, at.Sub(cell)
	}
	cells := grid.Vec("Cells")
	cell, across := locate(at, cells)
	rows.Set("0", cell.Z.Mul(cells.Y).Add(cell.Y).Mul(cells.X).Add(cell.X))
	brick := grid.Field("Bricks").Rows(rows.Field("0"), lanes.Index(0))
	first, side := brick.F("First"), brick.F("Side")
	cell, across = locate(across.Mul(side), vec{X: side, Y: side, Z: side})
	coarse := lanes.Less(side, lanes.Const(2))
	row := lanes.Select(coarse, cells.X, side).Plus(1)
	layer := lanes.Select(coarse, cells.Y, side).Plus(1).Mul(row)
	first = first.Add(cell.Z.Mul(layer)).Add(cell.Y.Mul(row)).Add(cell.X)
	rows.Set("", lanes.List{first, first.Add(row), first.Add(layer), first.Add(layer).Add(row)})

	var value, rise [4]f // on the cell's four edges along X
	for edge := range value {
		pair := grid.Field("Samples").Run(rows.At(lanes.Index(edge)), 2)
		rise[edge] = pair[1].Sub(pair[0])
		value[edge] = pair[0].Add(across.X.Mul(rise[edge]))
	}
	near, far := value[0].Lerp(value[1], across.Y), value[2].Lerp(value[3], across.Y)
	slope := vec{
		X: rise[0].Lerp(rise[1], across.Y).Lerp(rise[2].Lerp(rise[3], across.Y), across.Z),
		Y: value[1].Sub(value[0]).Lerp(value[3].Sub(value[2]), across.Z),
		Z: far.Sub(near),
	}
	return gradient(near.Lerp(far, across.Z), lanes.Select(lanes.Less(lanes.Const(1e-26), slope.Dot(slope)), slope.Normalize(), upright))
}
