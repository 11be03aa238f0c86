// Command gen writes the kernels of package kernel.
package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

func main() {
	lanes.Generate(
		lanes.Define[kernel.BonesArgs]("Bones", "smooths guides and finds how each station of them has moved.", bones),
		lanes.Define[kernel.PoseArgs]("Pose", "moves ribbons with their guides and keeps them out of the body.", pose),
		lanes.Define[kernel.SweepArgs]("Beam", "carries the key light through a head of hair.", beam),
		lanes.Define[kernel.SweepArgs]("Open", "finds how much of the outside each cell sees.", open),
		lanes.Define[kernel.SweepArgs]("Emit", "finds the key light that each cell scatters.", emit),
		lanes.Define[kernel.SweepArgs]("Gather", "carries that light to the other cells.", gather),
		lanes.Define[kernel.ShadeArgs]("Shade", "lights ribbons and projects their edges.", shade),
		lanes.Define[kernel.SurfaceArgs]("Interpolate", "finds the surface at each sample.", interpolate),
		lanes.Define[kernel.SurfaceArgs]("Illuminate", "gives each sample its colour.", illuminate),
		lanes.Define[kernel.BlockArgs]("StartBlocks", "readies a tile for a sheet of hair.", startBlocks),
		lanes.Define[kernel.BlockArgs]("CoverBlocks", "makes the first pass over pieces of ribbons.", coverBlocks),
		lanes.Define[kernel.BlockArgs]("ShadeBlocks", "makes the second.", shadeBlocks),
		lanes.Define[kernel.BlockArgs]("LimitBlocks", "finds how deep a piece can be and still count.", limitBlocks),
		lanes.Define[kernel.BlockArgs]("ResolveBlocks", "gives the hair at each sample its colour.", resolveBlocks),
	)
}

func one() lanes.F { return lanes.Const(1) }

func grey(x lanes.F) lanes.Vec { return lanes.Vec{X: x, Y: x, Z: x} }

func each(v lanes.Vec, f func(lanes.F) lanes.F) lanes.Vec {
	return lanes.Vec{X: f(v.X), Y: f(v.Y), Z: f(v.Z)}
}

// root returns a rough square root of x, and about zero if x is negative.
func root(x lanes.F) lanes.F {
	x = x.Max(lanes.Const(1e-8))
	return x.Mul(x.RoughInvSqrt())
}

// smooth rises from 0 at lo to 1 at hi.
func smooth(x lanes.F, lo, hi float32) lanes.F {
	t := x.Plus(-lo).Scale(1/(hi-lo)).Clamp(0, 1)
	return t.Square().Mul(t.Scale(-2).Plus(3))
}

// lobe is a bell with a peak of 1.
func lobe(x lanes.F) lanes.F { return x.Square().Plus(1).Square().Inv() }

// direction applies a vec.Mat4 to v, without its translation.
func direction(m lanes.Ref, v lanes.Vec) lanes.Vec {
	return column(m, 0).Mul(v.X).Add(column(m, 1).Mul(v.Y)).Add(column(m, 2).Mul(v.Z))
}

// point applies a vec.Mat4 to p.
func point(m lanes.Ref, p lanes.Vec) lanes.Vec {
	return column(m, 3).Add(column(m, 0).Mul(p.X)).Add(column(m, 1).Mul(p.Y)).Add(column(m, 2).Mul(p.Z))
}

// widen stretches the box from Lo to Hi in args over the boxes of all lanes.
func widen(args lanes.Ref, lo, hi lanes.Vec) {
	args.KeepMin("Lo.0", lo.X)
	args.KeepMin("Lo.1", lo.Y)
	args.KeepMin("Lo.2", lo.Z)
	args.KeepMax("Hi.0", hi.X)
	args.KeepMax("Hi.1", hi.Y)
	args.KeepMax("Hi.2", hi.Z)
}

func emptyBox(k *lanes.Kernel) (lo, hi lanes.Var[lanes.Vec]) {
	return lanes.NewVar(k, grey(lanes.Const(1e30))), lanes.NewVar(k, grey(lanes.Const(-1e30)))
}

// column returns the first three rows of a column of a vec.Mat4.
func column(m lanes.Ref, i int) lanes.Vec {
	row := func(j int) lanes.F { return m.At(lanes.Index(4*i + j)).F("") }
	return lanes.Vec{X: row(0), Y: row(1), Z: row(2)}
}
