package main

import (
	"github.com/tousle/tousle/internal/compute/lanes"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

// A contact is a one-sided spring, active while the end is inside or the spring was still pushing. Friction is a
// spring along the surface, as stiff as gives μN at the last estimate of the slip.
const (
	springOverMass = 300  // a contact's stiffness relative to m/h²
	springOverBend = 150  // and relative to the joint's, for stiff hair
	creep          = 1e-4 // m/s: the most that a stuck end slides
	maxGrip        = 60   // friction's stiffness relative to the contact's, as far as float32 can bear
	tolerance      = 1e-4 // m: the iteration goes on while a wrong contact could move an end by more
	frictionShare  = 0.3  // of that estimate which counts for friction, since neighbouring ends hold each other
	lingering      = 1e-3 // m: a plane that pushed in the last step stays active this far away
)

func whenTouching(k *lanes.Kernel, link ref, body func(touch ref)) {
	k.IfAny(lanes.Less(f{}, link.F("Touches")), func() { body(link.Field("Touch")) })
}

// along returns the part of v that lies in the plane with the given normal.
func along(v, normal vec) vec { return v.Sub(normal.Mul(v.Dot(normal))) }

func depth(plane ref, at vec) f { return plane.F("Offset").AddDot(plane.Vec("Normal").Neg(), at) }

// yielding returns about the least force per metre that moves a link's end.
func yielding(link ref) f {
	return link.F("Mass").Add(link.F("Stiffness.0").Div(link.F("Length").Square()))
}

func (c chain) spring(link ref, mass f) f {
	return mass.Mul(c.rate.Square().Mul(c.scale).Scale(springOverMass)).Add(yielding(link).Scale(springOverBend))
}

func (c chain) loadContact(i lanes.Int, link ref, mass, push f) {
	contact := c.segment("Contacts", i)
	normal := contact.Vec("Planes.0.Normal")
	link.Set("Touches", normal.Dot(normal))
	whenTouching(c.k, link, func(touch ref) {
		for _, plane := range []string{"Planes.0", "Planes.1"} {
			copyPlane(touch.Field(plane), contact.Field(plane))
		}
		touch.Set("Planes.1.Push", f{})
		touch.Set("Spring", c.spring(link, mass))
		slide := contact.Vec("Slide")
		touch.SetFields(lanes.Fields{
			"Carried":  link.Vec("Old").Add(slide),
			"Friction": contact.F("Friction"),
			"Slip":     along(link.Vec("Coasting").Mul(c.args.F("Step")).Sub(slide), normal).Len(),
		})

		near := lanes.Less(lanes.Const(-lingering), depth(touch.Field("Planes.0"), link.Vec("Old").Add(slide)))
		warm := lanes.Select(near, push.Mul(c.scale).Mul(link.F("Touches")), f{})
		touch.Set("Rub", vec{})
		touch.Set("Planes.0.Push", warm)
	})
}

func copyPlane(to, from ref) {
	to.SetFields(lanes.Fields{"Normal": from.Vec("Normal"), "Offset": from.F("Offset")})
}

func planesOf(touch ref) [2]ref { return [2]ref{touch.Field("Planes.0"), touch.Field("Planes.1")} }

// acts reports whether a contact's spring acts in this iteration. One that only pushes links out also holds those
// that are just outside, or two contacts would hand a link back and forth.
func (c chain) acts(depth, push f) lanes.Mask {
	return lanes.Less(c.driven.Plus(-1).Scale(kernel.Skin), depth).Or(lanes.Less(f{}, push.Mul(c.driven)))
}

// raiseResidual asks for another iteration if a wrong contact could have moved an end by more than the tolerance.
func raiseResidual(residual lanes.Var[f], metres f) {
	residual.Set(residual.Get().Max(metres.Scale(unsettled * unsettled / tolerance)))
}

// whenActing skips body for a contact that is only near, as most are.
func whenActing(k *lanes.Kernel, touch ref, body func()) {
	k.IfAny(lanes.Less(f{}, touch.F("Planes.0.Active").Add(touch.F("Planes.1.Active"))), body)
}

// addContact adds the springs of a link's contact to the body that hangs from it.
func (c chain) addContact(link ref, b body) {
	whenTouching(c.k, link, func(touch ref) {
		end, spring, planes := link.Vec("End"), touch.F("Spring"), planesOf(touch)
		for _, plane := range planes {
			plane.Set("Active", lanes.Select(c.acts(depth(plane, end), plane.F("Push")), spring, f{}))
		}
		whenActing(c.k, touch, func() {
			slip := touch.F("Slip").Max(c.args.F("Step").Scale(creep))
			grip := touch.F("Friction").Mul(planes[0].F("Push")).Div(slip).Min(spring.Scale(maxGrip)).Mul(c.driven)
			touch.Set("Grip", grip)
			A := b.A.Get().Mat().AddDiagonal(grip)
			a := b.a.Get().Add(along(touch.Vec("Carried").Sub(end), planes[0].Vec("Normal")).Mul(grip))
			// Stiffness times a guessed depth would be far too much tension: use the last estimate of the force.
			load := b.load.Get().Add(lanes.Select(lanes.Less(f{}, grip), touch.Vec("Rub"), vec{}))
			for i, plane := range planes {
				normal, active := plane.Vec("Normal"), plane.F("Active")
				a, load = a.Add(normal.Mul(active.Mul(depth(plane, end)))), load.Add(normal.Mul(plane.F("Push").Mul(c.driven)))
				if i == 0 {
					active = active.Sub(grip)
				}
				A = A.AddOuter(normal.Mul(active), normal)
			}
			b.A.Set(A.Upper())
			b.a.Set(a)
			b.load.Set(load)
		})
	})
}

// react estimates the contact's forces from the linear model's shift of the end. If they are not those that the
// iteration assumed, it asks for another iteration.
func (c chain) react(link ref, needed lanes.Mask, residual lanes.Var[f]) {
	whenTouching(c.k, link, func(touch ref) {
		end, planes := link.Vec("Aimed"), planesOf(touch)
		// A spring that did not act must not have been needed, and one that did must not have pulled.
		missed := func(plane ref) f {
			return lanes.Select(lanes.Less(plane.F("Active"), lanes.Const(1e-30)), depth(plane, end), f{})
		}
		raiseResidual(residual, missed(planes[0]).Max(missed(planes[1])))
		whenActing(c.k, touch, func() {
			var pull f
			for _, plane := range planes {
				push := plane.F("Active").Mul(depth(plane, end))
				// A lane where nothing acts keeps what it had, as it would in a group where nothing does.
				plane.Set("Push", lanes.Select(needed.And(lanes.Less(f{}, plane.F("Active"))), push.Positive(), plane.F("Push")))
				pull = pull.Max(push.Neg())
			}
			slip, grip, push := along(end.Sub(touch.Vec("Carried")), planes[0].Vec("Normal")), touch.F("Grip"), planes[0].F("Push")
			touch.Set("Rub", slip.Mul(grip.Neg()))
			// Whatever friction held beyond μN will go into sliding. Without this, breaking away takes many steps.
			distance, give := slip.Len(), yielding(link).Inv()
			excess := distance.Mul(grip).Sub(touch.F("Friction").Mul(push)).Mul(give)
			touch.Set("Slip", distance.Add(excess.Positive()))
			raiseResidual(residual, pull.Mul(give).Max(excess.Max(excess.Neg().Min(distance)).Scale(frictionShare)))
		})
	})
}

// project turns a link that ends more than the skin inside a plane until it does not. A link whose start has been
// moved aims at its solved end, so that a correction does not throw the rest of the strand.
func (c chain) project(link ref, at lanes.Var[vec]) {
	planes := []ref{link.Field("Touch.Planes.1"), link.Field("Touch.Planes.0")}
	miss := at.Get().Add(link.Vec("Tangent").Mul(link.F("Length"))).Sub(link.Vec("End"))
	// Rounding alone leaves far less than a micrometre.
	wrong := lanes.NewVar(c.k, miss.Dot(miss).Plus(-1e-12))
	whenTouching(c.k, link, func(ref) {
		end := link.Vec("End")
		wrong.Set(wrong.Get().Max(depth(planes[0], end).Max(depth(planes[1], end)).Plus(-kernel.Skin)))
	})
	needed := lanes.Less(f{}, wrong.Get())
	c.k.IfAny(needed, func() {
		start, length, was := at.Get(), link.F("Length"), link.Vec("Tangent")
		// Half of the miss: a whole one could reverse a short link, and would kink a stiff strand.
		aim := was.Mul(length.Max(miss.Len())).Sub(miss.Scale(0.5))
		tangent := lanes.NewVar(c.k, aim.Normalize())
		whenTouching(c.k, link, func(ref) {
			t := tangent.Get()
			for _, plane := range planes {
				normal := plane.Vec("Normal")
				rise := depth(plane, start).Plus(-kernel.Skin).Div(length).Clamp(-1, 1)
				lifted := normal.Mul(rise).Add(along(t, normal).Normalize().Mul(lanes.Const(1).Sub(rise.Square()).Sqrt()))
				t = lanes.Select(lanes.Less(t.Dot(normal), rise), lifted, t)
			}
			tangent.Set(t)
		})
		t := tangent.Get()
		rotation := quat{W: lanes.Const(1.0001).AddDot(was, t), V: was.Cross(t)}.Mul(link.Quat("Rotation")).Normalize()
		link.SetFields(lanes.Fields{
			"Rotation": lanes.Select(needed, rotation, link.Quat("Rotation")),
			"Tangent":  lanes.Select(needed, rotation.Axes().Z, was),
		})
	})
}

// remember writes a link's history. The acceleration of an impact is left out, or it would come back as a bounce.
func (c chain) remember(i lanes.Int, link ref, acceleration vec, mass f) {
	kept, push := lanes.NewVar(c.k, acceleration), lanes.NewVar(c.k, f{})
	whenTouching(c.k, link, func(touch ref) {
		first := touch.Field("Planes.0")
		normal, force := first.Vec("Normal"), first.F("Push").Mul(c.scale.Inv())
		// No more is left out than the push can account for, so a grazing touch changes nothing.
		most := force.Scale(2).Div(mass)
		kept.Set(kept.Get().Sub(normal.Mul(kept.Get().Dot(normal).Min(most).Max(most.Neg()))))
		push.Set(force)
	})
	c.segment("Histories", i).SetFields(lanes.Fields{"Acceleration": kept.Get(), "Push": push.Get(), "Given": given(link)})
}
