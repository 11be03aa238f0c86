package main

import (
	"math"

	"github.com/tousle/tousle/internal/compute/lanes"
)

// half describes half of a segment.
type half struct {
	mass       f
	compliance vec // rad per N·m about X, Y and Z
	length     f
	brace      f
}

func (h half) list() lanes.List {
	return lanes.List{h.mass, h.compliance.X, h.compliance.Y, h.compliance.Z, h.length, h.brace}
}

func halfOf(l lanes.List) half { return half{l[0], vec{X: l[1], Y: l[2], Z: l[3]}, l[4], l[5]} }

// section works out half of segment i. An ellipse of aspect α with the area of a circle has the second moments
// I/α and Iα, and the torsion constant 4Iα/(1+α²), where I = πr⁴/4.
func (s strands) section(i lanes.Int) half {
	material, rest := s.segment("Materials", i), s.segment("Rests", i)
	length, aspect, r2 := rest.F("Length"), material.F("Aspect"), material.F("Radius").Square()
	area := r2.Mul(material.F("Fibres")).Scale(math.Pi)
	young, shear := material.F("Young").Mul(s.args.F("YoungScale")), material.F("Shear").Mul(s.args.F("ShearScale"))
	bend := length.Scale(2).Div(area.Mul(young).Mul(r2))
	twist := length.Mul(aspect.Square().Plus(1)).Div(area.Mul(shear).Mul(r2).Mul(aspect).Scale(2))
	return half{
		mass:       area.Mul(material.F("Density")).Mul(length).Mul(s.args.F("DensityScale").Scale(0.5)),
		compliance: vec{X: bend.Mul(aspect), Y: bend.Div(aspect), Z: twist},
		length:     length, brace: rest.F("Brace"),
	}
}

func prepare(k *lanes.Kernel, args ref) {
	s := newStrands(k, args)
	own := lanes.NewVar(k, s.section(lanes.Index(0)).list())
	before := lanes.NewVar(k, vec{}) // the root is clamped, so its joint spans half a segment
	at, reach := lanes.NewVar(k, s.root().Vec("Position")), lanes.NewVar(k, f{})
	check, least := lanes.NewVar(k, f{}), lanes.NewVar(k, lanes.Const(1))
	s.fromRoot(func(i lanes.Int) {
		last := s.n.Plus(-1)
		s.prefetch(i, 1, "Materials", "Rests", "Joints")
		next, this := s.section(i.Plus(1).Min(last)), halfOf(own.Get())
		own.Set(next.list())
		c := this.compliance.Add(before.Get())
		before.Set(this.compliance)
		stiffness := vec{X: this.brace.Div(c.X), Y: this.brace.Div(c.Y), Z: this.brace.Div(c.Z)}
		s.segment("Joints", i).SetFields(lanes.Fields{"Stiffness": stiffness, "Length": this.length})
		mass := this.mass.Add(next.mass.Mul(last.Sub(i).Min(lanes.Index(1)).F()))
		least.Set(least.Get().Min(this.mass).Min(stiffness.X).Min(stiffness.Y).Min(stiffness.Z).Min(this.length))
		check.Add(mass.Add(stiffness.X).Add(stiffness.Y).Add(stiffness.Z).Scale(1e-6))

		s.prefetch(i, 1, "Motions", "Poses", "Predicted")
		motion := s.segment("Motions", i)
		velocity, end := motion.Vec("Velocity"), s.segment("Poses", i).Vec("End")
		motion.SetFields(lanes.Fields{"Velocity": velocity, "Mass": mass})
		check.Add(end.Dot(end).AddDot(velocity, velocity))
		// The free flight of the end, drawn back to a segment's length from the one before it.
		start := at.Get()
		way := end.Add(velocity.Mul(args.F("Step"))).Add(args.Vec("Drift")).Sub(start)
		predicted := start.Add(way.Mul(lanes.Const(1e-20).AddDot(way, way).RoughInvSqrt().Mul(this.length)))
		at.Set(predicted)
		reach.Add(this.length)
		s.segment("Predicted", i).SetFields(lanes.Fields{"End": predicted, "Reach": reach.Get()})

		support := lanes.NewVar(k, vec{})
		k.IfLess(lanes.Index(0), args.Int("Held"), func() {
			s.prefetch(i, 1, "Preloads")
			support.Set(s.root().Quat("Rotation").Rotate(s.segment("Preloads", i).Vec("Support")).Mul(args.F("Burden")))
		})
		s.prefetch(i, 1, "Loads")
		s.segment("Loads", i).SetFields(lanes.Fields{"Force": support.Get(), "Stiffness": f{}, "Damping": f{}})
	})
	sum := check.Get().AddDot(at.Get(), at.Get())
	args.Set("Check", lanes.Select(lanes.Less(f{}, least.Get()), sum, lanes.Const(math.MaxFloat32)))
}
