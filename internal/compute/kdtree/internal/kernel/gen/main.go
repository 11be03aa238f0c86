// Command gen writes the kernels of the k-d tree.
package main

import (
	"github.com/tousle/tousle/internal/compute/kdtree/internal/kernel"
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/internal/compute/simd"
)

func main() {
	lanes.Generate(
		lanes.Define[kernel.NearArgs]("NearPoints", "marks the points that are near each of two boxes.", nearPoints),
		lanes.Define[kernel.NearArgs]("NearBoxes", "marks the boxes that are near a box.", nearBoxes),
		lanes.Define[kernel.FitArgs]("Fit", "finds the boxes of leaves.", fit),
	)
}

func nearPoints(k *lanes.Kernel, args lanes.Ref) {
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		p := args.Field("Points").At(args.Field("Picked").At(i).Int("")).Vec("")
		for half := range 2 {
			of := args.Field("Of").At(lanes.Index(half))
			mark(args, half, i, p.Sub(p.Max(of.Vec("Lo")).Min(of.Vec("Hi"))), args.F("RadiusSquared"))
		}
	})
}

func nearBoxes(k *lanes.Kernel, args lanes.Ref) {
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		box := args.Field("Boxes").At(args.Field("Picked").At(i).Int(""))
		gap := args.Vec("Of.0.Hi").Sub(box.Vec("Lo")).Min(box.Vec("Hi").Sub(args.Vec("Of.0.Lo"))).Min(lanes.Vec{})
		mark(args, 0, i, gap, args.F("RadiusSquared"))
	})
}

func mark(args lanes.Ref, half int, i lanes.Int, gap lanes.Vec, limit lanes.F) {
	args.Field("Masks").At(lanes.Index(half)).At(i).OrBits("", lanes.Less(gap.Dot(gap), limit))
}

func fit(_ *lanes.Kernel, args lanes.Ref) {
	leaf := args.Field("Leaves").Rows(args.Field("Rows"), lanes.Index(0))
	rooms, escape := [2]lanes.F{lanes.Const(1), lanes.Const(1)}, lanes.F{}
	for axis, name := range []string{"X", "Y", "Z"} {
		var lo, hi [2]lanes.F
		for half := range 2 {
			for i := range simd.Lanes / 2 {
				v := leaf.At(lanes.Index(axis)).At(lanes.Index(half*simd.Lanes/2 + i)).F("")
				if i == 0 {
					lo[half], hi[half] = v, v
				} else {
					lo[half], hi[half] = lo[half].Min(v), hi[half].Max(v)
				}
			}
			out := args.Field("Out.Halves").At(lanes.Index(half))
			out.Set("Lo."+name, lo[half])
			out.Set("Hi."+name, hi[half])
			rooms[half] = rooms[half].Mul(hi[half].Sub(lo[half]).Add(args.F("Reach")))
		}
		least, most := lo[0].Min(lo[1]), hi[0].Max(hi[1])
		escape = escape.Max(args.F("Margins.Lo." + name).Sub(least)).Max(most.Sub(args.F("Margins.Hi." + name)))
		least, most = least.Sub(args.F("Pad")), most.Add(args.F("Pad"))
		args.Set("Out.Padded.Lo."+name, least)
		args.Set("Out.Padded.Hi."+name, most)
		args.Field("All.Lo").At(lanes.Index(axis)).KeepMin("", least)
		args.Field("All.Hi").At(lanes.Index(axis)).KeepMax("", most)
	}
	args.AddSum("Room", rooms[0].Add(rooms[1]))
	args.KeepMax("Escape", escape)
}
