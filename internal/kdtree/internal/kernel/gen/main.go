// Command gen writes the kernels of the k-d tree.
package main

import (
	"github.com/tousle/tousle/internal/kdtree/internal/kernel"
	"github.com/tousle/tousle/internal/lanes"
)

func main() {
	lanes.Generate(
		lanes.Define[kernel.NearArgs]("NearPoints", "marks the points that are near a box.", nearPoints),
		lanes.Define[kernel.NearArgs]("NearBoxes", "marks the boxes that are near a box.", nearBoxes),
	)
}

func nearPoints(k *lanes.Kernel, args lanes.Ref) {
	mark(k, args, func(block lanes.Int) lanes.Vec {
		p := args.Field("Points").At(block).Vec("")
		return p.Sub(args.Vec("Hi").Min(args.Vec("Lo").Max(p)))
	})
}

func nearBoxes(k *lanes.Kernel, args lanes.Ref) {
	mark(k, args, func(block lanes.Int) lanes.Vec {
		box := args.Field("Boxes").At(block)
		return box.Vec("Lo").Sub(args.Vec("Hi")).Max(args.Vec("Lo").Sub(box.Vec("Hi"))).Max(lanes.Vec{})
	})
}

func mark(k *lanes.Kernel, args lanes.Ref, gapTo func(block lanes.Int) lanes.Vec) {
	k.Loop(lanes.Index(0), args.Int("Count"), func(i lanes.Int) {
		gap := gapTo(args.Field("Picked").At(i).Int(""))
		args.Field("Masks").At(i).OrBits("", lanes.Less(gap.Dot(gap), args.F("RadiusSquared")))
	})
}
