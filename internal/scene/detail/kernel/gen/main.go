// Command gen writes the kernels that put hair into head space.
package main

import (
	"strconv"

	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/internal/scene/detail/kernel"
)

func main() {
	lanes.Generate(
		lanes.Define[kernel.CarryArgs]("Carry", "moves simulated strands on or back by part of a step.", carry),
		lanes.Define[kernel.FollowArgs]("Follow", "moves idle strands with those that they follow.", follow),
	)
}

func point(shape, rows lanes.Ref, i lanes.Int) lanes.Ref { return shape.Field("Points").Rows(rows, i) }

// lay writes a strand whose segments point as the blended ends do, but have their true lengths.
func lay(k *lanes.Kernel, shape lanes.Ref, root lanes.Vec, segment func(i lanes.Int) (end lanes.Vec, length lanes.F, frame lanes.Quat)) {
	blended, laid := lanes.NewVar(k, root), lanes.NewVar(k, root)
	k.Loop(lanes.Index(0), shape.Int("PerStrand"), func(i lanes.Int) {
		end, length, frame := segment(i)
		tangent := end.Sub(blended.Get()).Normalize()
		blended.Set(end)
		laid.Add(tangent.Mul(length))
		point(shape, shape.Field("FirstPoint"), i.Plus(1)).Set("", laid.Get())

		was := frame.Axes().Z
		turn := lanes.Quat{W: lanes.Const(1+1e-6).AddDot(was, tangent), V: was.Cross(tangent)}
		shape.Field("Frames").Rows(shape.Field("First"), i).Set("", turn.Mul(frame).Normalize())
	})
	shape.OrBits("Sound", lanes.Less(laid.Get().Dot(laid.Get()), lanes.Const(1e30)))
}

func carry(k *lanes.Kernel, args lanes.Ref) {
	shape := args.Field("Shape")
	from := lanes.NewVar(k, args.Field("Roots").Rows(shape.Field("Strand"), lanes.Index(0)).Vec("Position"))
	root := point(shape, shape.Field("FirstPoint"), lanes.Index(0)).Vec("")
	lay(k, shape, root, func(i lanes.Int) (lanes.Vec, lanes.F, lanes.Quat) {
		segment := func(column string) lanes.Ref { return args.Field(column).Rows(shape.Field("First"), i) }
		end, velocity := segment("Poses").Vec("End"), segment("Motions").Vec("Velocity")
		length := end.Sub(from.Get()).Len()
		from.Set(end)
		shown := lanes.NewVar(k, args.Mat("OfEnd").Apply(end).AddApply(args.Mat("OfVelocity"), velocity))

		// An end that is closing on an obstacle stops at it.
		k.IfLess(lanes.Index(0), args.Int("Ahead"), func() {
			contact := segment("Contacts")
			normal := contact.Vec("Planes.0.Normal")
			gap := normal.Dot(end).Sub(contact.F("Planes.0.Offset")).Positive()
			closing := normal.Dot(contact.Vec("Slide").Sub(velocity.Mul(args.F("Step")))).Mul(args.F("Lead"))
			shown.Add(args.Quat("ToHead").Rotate(normal.Mul(closing.Sub(gap).Positive())))
		})
		return shown.Get(), length, args.Quat("ToHead").Mul(segment("Frames").Quat("Material"))
	})
}

func follow(k *lanes.Kernel, args lanes.Ref) {
	shape := args.Field("Shape")
	blend := func(i lanes.Int) (sum lanes.Vec) {
		for leader := range 3 {
			n := strconv.Itoa(leader)
			sum = sum.Add(point(shape, args.Field("Leaders."+n), i).Vec("").Mul(args.F("Weights." + n)))
		}
		return sum
	}
	root := point(shape, shape.Field("FirstPoint"), lanes.Index(0)).Vec("")
	base := root.Sub(blend(lanes.Index(0)))
	lay(k, shape, root, func(i lanes.Int) (lanes.Vec, lanes.F, lanes.Quat) {
		trail := args.Field("Trails").Rows(shape.Field("First"), i)
		return base.Add(trail.Vec("Offset")).Add(blend(i.Plus(1))), trail.F("Length"), trail.Quat("Rotation")
	})
}
