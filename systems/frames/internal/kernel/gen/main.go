// Command gen writes the kernel of the frames.
package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/frames/internal/kernel"
)

func main() {
	lanes.Generate(lanes.Define[kernel.TransportArgs]("Transport", "carries the Bishop frame through time and along each strand.", transport))
}

// spin is a rotation about the tangent, as the cosine and sine of half its angle.
type spin struct{ cos, sin lanes.F }

// spinOf returns the part of a rotation that is about Z. What is left is the smallest rotation that takes Z where
// the whole does, which is parallel transport. A half turn across Z has no spin.
func spinOf(q lanes.Quat) spin {
	sign := lanes.Select(lanes.Less(q.W, lanes.F{}), lanes.Const(-1), lanes.Const(1))
	cos, sin := q.W.Abs().Plus(1e-12), q.V.Z.Mul(sign)
	scale := cos.Square().Add(sin.Square()).InvSqrt()
	return spin{cos.Mul(scale), sin.Mul(scale)}
}

func (s spin) quat() lanes.Quat { return lanes.Quat{W: s.cos, V: lanes.Vec{Z: s.sin}} }

// angle returns 4 atan(sin/(1+cos)), from −π to π. The series is of atan(x)/x at half that angle again.
func (s spin) angle() lanes.F {
	x := s.sin.Div(s.cos.Plus(1).Add(s.cos.Plus(1).Scale(2).Sqrt()))
	return x.Scale(8).Mul(x.Square().Polynomial(1, -1.0/3, 1.0/5, -1.0/7, 1.0/9, -1.0/11, 1.0/13))
}

func transport(k *lanes.Kernel, args lanes.Ref) {
	segment := func(column string, i lanes.Int) lanes.Ref { return args.Field(column).Rows(args.Field("First"), i) }

	// In time: the first segment's Bishop frame follows its tangent by the smallest rotation.
	material, old := segment("Poses", lanes.Index(0)).Quat("Rotation"), segment("Frames", lanes.Index(0)).Quat("Bishop")
	usable := lanes.Less(old.Dot(old).Plus(-1).Abs(), lanes.Const(0.5))
	first := spinOf(lanes.Select(usable, old, material).Conjugate().Mul(material))
	before, twisted, twist := lanes.NewVar(k, material), lanes.NewVar(k, first.quat()), lanes.NewVar(k, first.angle())

	// Along the strand: whatever a joint turns about the tangent is twist.
	k.Loop(lanes.Index(0), args.Int("PerStrand"), func(i lanes.Int) {
		args.Field("Poses").PrefetchNext(args.Field("First"), args.Int("PerStrand"), i, 1)
		args.Field("Frames").PrefetchNext(args.Field("First"), args.Int("PerStrand"), i, 1)
		parent, material := before.Get(), segment("Poses", i).Quat("Rotation")
		before.Set(material)
		step := spinOf(parent.Conjugate().Mul(material))
		sofar := spin{twisted.Get().W, twisted.Get().V.Z}.quat().Mul(step.quat())
		twisted.Set(sofar)
		twist.Add(step.angle())
		a, b := parent.Axes().Z, material.Axes().Z
		curvature := a.Cross(b).Mul(lanes.Const(2).Div(lanes.Const(1).AddDot(a, b).Max(lanes.Const(1e-5))))
		segment("Frames", i).SetFields(lanes.Fields{
			"Bishop":    material.Mul(sofar.Conjugate()),
			"Curvature": curvature,
			"Twist":     twist.Get(),
			"Material":  material,
		})
	})
}
