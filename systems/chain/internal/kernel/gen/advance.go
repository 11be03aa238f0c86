package main

import "github.com/tousle/tousle/internal/compute/lanes"

const (
	// Newton's method takes at least two iterations: with one, soft stretched curls never settle. It goes on for a
	// strand that whips, so that a link still turns by more than unsettled radians, or it could gain energy. It also
	// goes on until the right contacts act. Stopping short of that makes hair on a body chaotic, which it is not.
	iterations       = 2
	drivenIterations = 8
	unsettled        = 0.16
	// A strand that then still cuts a corner gets a few more iterations, with no forces but those that push it out.
	// It asks for them by reporting cutting as its error, which is far above any real one.
	mostIterations = drivenIterations + 3
	cutting        = 1e12
	maxTurn        = 0.7 // rad, of a link in one iteration: beyond it the linear model misleads

	// Terms of the Hessian that steady Newton's method and do not change its answer: see sweepIn.
	twistPerTorque = 2
	spinPerTorque  = 0.015
	leastSpin      = 1e-4 // a link's resistance to spin over that to a swing, as it has no inertia of spin
)

// chain is one step of a batch of strands. The unknown is a small turn θ of each link, which moves the link's end
// by δ = δ(parent) + θ × edge. Each iteration minimises
//
//	Σ ½ M |end + δ − target|² + ½ (r + θ − θ(parent))ᵀ K (r + θ − θ(parent)) + ½ T l |θ⊥|²
//
// exactly, with one sweep from the tip and one from the root. The joint's rotation from rest is r, and T is tension.
type chain struct {
	strands
	links  ref
	base   vec  // the root's position
	clamp  quat // the root's rotation
	scale  f    // of forces, to keep determinants within the range of float32
	rate   f    // steps per second
	driven f    // 1, or 0 in an iteration that only pushes links out
	losses
}

func advance(k *lanes.Kernel, args ref) {
	c := chain{strands: newStrands(k, args), links: args.Field("Links").Scratch(), rate: args.F("Step").Inv()}
	c.base, c.clamp = c.root().Vec("Position"), c.root().Quat("Rotation")
	joint, mass := c.segment("Joints", lanes.Index(0)), c.segment("Motions", lanes.Index(0)).F("Mass")
	c.scale = joint.F("Stiffness.0").Add(mass.Mul(joint.F("Length").Mul(c.rate).Square())).Inv()
	c.losses = c.findLosses()

	c.load()
	residual := lanes.NewVar(k, f{}) // rad², the error of the last iteration: its greatest turn, squared
	k.Loop(lanes.Index(0), lanes.Index(mostIterations), func(iteration lanes.Int) {
		late := lanes.Less(lanes.Const(drivenIterations-1), iteration.F())
		limit := lanes.Select(late, lanes.Const(cutting/2), lanes.Const(unsettled*unsettled).Add(iteration.F().Plus(-iterations).Min(f{})))
		c.driven = lanes.Select(late, f{}, lanes.Const(1))
		needed := lanes.Less(limit, residual.Get())
		k.IfAny(needed, func() {
			c.sweepIn(iteration)
			residual.Set(c.sweepOut(needed))
		})
	})
	c.store()
}

// link returns the scratch of segment i. The one before the first stands for the root.
func (c chain) link(i lanes.Int) ref { return c.links.At(i.Plus(1)) }

// place makes a rotation the link's present one, and moves at from the link's start to its end.
func place(link ref, rotation quat, at lanes.Var[vec]) {
	tangent := rotation.Axes().Z
	end := at.Get().Add(tangent.Mul(link.F("Length")))
	link.SetFields(lanes.Fields{"Rotation": rotation, "Tangent": tangent, "End": end})
	at.Set(end)
}

// aimed turns a link nearly along way, by the smallest rotation. One that points the opposite way stays as it is.
func aimed(rotation quat, way vec) quat {
	was := rotation.Axes().Z
	way = way.Mul(lanes.Const(1e-20).AddDot(way, way).RoughInvSqrt())
	return quat{W: lanes.Const(1.01).AddDot(was, way), V: was.Cross(way)}.Mul(rotation).Normalize()
}

// load fills the links. The first guess is the old pose, turned with the root and then aimed along the free flight
// of the ends. The turn alone would sweep long hair through the shoulders, and take more iterations to undo.
func (c chain) load() {
	c.link(lanes.Index(-1)).Set("Rotation", c.clamp)
	turn, at := c.root().Quat("Turn"), lanes.NewVar(c.k, c.base)
	step, coasted := c.args.F("Step"), lanes.NewVar(c.k, c.base)
	drift := c.args.Vec("Carry").Mul(step.Square().Neg())
	parent := lanes.NewVar(c.k, turn.Conjugate().Mul(c.clamp))
	c.fromRoot(func(i lanes.Int) {
		link, joint, pose := c.link(i), c.segment("Joints", i), c.segment("Poses", i)
		link.Set("Rest", c.segment("Rests", i).Quat("Rotation"))
		link.SetFields(lanes.Fields{"Stiffness": joint.Vec("Stiffness").Mul(c.scale), "Length": joint.F("Length")})
		link.SetFields(lanes.Fields{"Bent": parent.Get().Conjugate().Mul(pose.Quat("Rotation")), "Viscosity": c.viscosityAt(i)})
		parent.Set(pose.Quat("Rotation"))

		old, motion, load := pose.Vec("End"), c.segment("Motions", i), c.segment("Loads", i)
		mass, velocity := motion.F("Mass"), motion.Vec("Velocity")
		history := c.segment("Histories", i)
		link.Set("Given", history.Vec("Given"))
		fall := c.args.Vec("Gravity").Sub(c.args.Vec("Carry").Mul(c.houbolt.Plus(1))).Add(history.Vec("Acceleration").Mul(c.houbolt))
		drag := mass.Mul(c.rate.Mul(c.houbolt.Plus(1))).Add(load.F("Damping").Positive())
		force := load.Vec("Force").Add(fall.Mul(mass)).Add(velocity.Mul(drag))
		spring := drag.Mul(c.rate).Add(load.F("Stiffness").Positive())
		link.SetFields(lanes.Fields{"Target": old.Add(force.Mul(spring.Inv())), "Mass": spring.Mul(c.scale)})
		link.SetFields(lanes.Fields{"Old": old, "Coasting": velocity, "Creep": c.creepAt(velocity, joint.F("Length"))})

		ahead := old.Add(velocity.Mul(step)).Add(drift)
		place(link, aimed(turn.Mul(pose.Quat("Rotation")), ahead.Sub(coasted.Get())), at)
		coasted.Set(ahead)
		link.Set("Aimed", at.Get())
		c.loadContact(i, link, mass, history.F("Push"))
		c.loadCorner(i, link, mass)
	})
}

// body is the part of the strand from a link's end outward, as a quadratic in that end's shift δ and the link's
// turn θ: ½ δᵀAδ + δᵀBθ + ½ θᵀCθ − a·δ − c·θ. It is the articulated inertia of Featherstone's method.
type body struct {
	A, C lanes.Var[lanes.Sym]
	B    lanes.Var[mat]
	a, c lanes.Var[vec]
	load lanes.Var[vec] // the force that it pulls with
}

// addCrossRows returns sum + m E, where E θ = θ × edge.
func addCrossRows(sum mat, edge vec, m mat) mat {
	return mat{X: sum.X.AddCross(edge, m.X), Y: sum.Y.AddCross(edge, m.Y), Z: sum.Z.AddCross(edge, m.Z)}
}

// joint returns a joint's stiffness in local space, and the torque that its bend and twist take. That is the exact
// gradient of the energy 4 vᵀKv / (1+w), for a rotation (w, v) from rest: 2Kv, and a little more unless Kv is along v.
func joint(link ref, parent quat) (mat, vec) {
	rotation, tangent, k := link.Quat("Rotation"), link.Vec("Tangent"), link.Vec("Stiffness")
	strain := rotation.Mul(parent.Mul(link.Quat("Rest")).Conjugate())
	w, v := strain.W.Abs(), strain.V.Mul(lanes.Select(lanes.Less(strain.W, f{}), lanes.Const(-1), lanes.Const(1)))
	side := rotation.Axes().X
	K := mat{}.AddDiagonal(k.Y).AddOuter(side.Mul(k.X.Sub(k.Y)), side).AddOuter(tangent.Mul(k.Z.Sub(k.Y)), tangent).Upper().Mat()
	Kv, share := K.Apply(v), lanes.Const(4).Div(w.Plus(1))
	return K, Kv.Mul(w).AddCross(Kv, v).Add(v.Mul(Kv.Dot(v).Mul(share.Scale(0.125)))).Mul(share)
}

// definite raises the diagonal by a little more than rounding can take. A limp link that is pulled hard resists
// spin so much less than any other turn that its matrix could come out singular.
func definite(m mat) mat { return m.AddDiagonal(m.X.X.Add(m.Y.Y).Add(m.Z.Z).Scale(2e-6)) }

// sweepIn eliminates each link's turn, from the tip.
func (c chain) sweepIn(iteration lanes.Int) {
	k := c.k
	b := body{
		A: lanes.NewVar(k, lanes.Sym{}), C: lanes.NewVar(k, lanes.Sym{}), B: lanes.NewVar(k, mat{}),
		a: lanes.NewVar(k, vec{}), c: lanes.NewVar(k, vec{}), load: lanes.NewVar(k, vec{}),
	}
	c.fromTip(func(i lanes.Int) {
		link, progress := c.link(i), iteration.Mul(c.n).Add(i)
		c.prefetch(progress, iterations, "Joints", "Rests", "Poses", "Motions")
		c.addContact(link, b)
		c.addCorner(link, b)
		parent := c.link(i.Plus(-1)).Quat("Rotation")
		K, elastic := joint(link, parent)
		grip, rub := c.rub(link, parent)
		K = K.AddDiagonal(grip)
		torque := elastic.Mul(c.driven).Add(rub)

		mass, tangent, length := link.F("Mass"), link.Vec("Tangent"), link.F("Length")
		pull := func(at string) vec { return link.Vec("Target").Sub(link.Vec(at)).Mul(mass.Mul(c.driven)) }
		load, a, edge := b.load.Get().Add(pull("Aimed")), b.a.Get().Add(pull("End")), tangent.Mul(length)
		b.load.Set(load)
		gradient := b.c.Get().Sub(torque).AddCross(edge, a)
		tension := load.Dot(edge).Positive()
		// A joint that is bent away from a curved rest shape resists twist and spin by a share of its torque. Without
		// these terms Newton's method overshoots, and a stretched curl trembles for ever; with more, a long one creeps.
		strained := lanes.Const(1e-30).AddDot(elastic, elastic)
		strained = strained.Mul(strained.RoughInvSqrt())
		K = K.AddOuter(tangent.Mul(strained.Scale(twistPerTorque)), tangent).Upper().Mat()
		spin := strained.Scale(spinPerTorque).Add(mass.Mul(length.Square()).Scale(leastSpin))
		R := b.C.Get().Mat().AddDiagonal(tension).AddOuter(tangent.Mul(spin.Sub(tension)), tangent)

		A, B := b.A.Get().Mat().AddDiagonal(mass), b.B.Get()
		R = addCrossRows(R, edge, B.Transpose())
		D := addCrossRows(B, edge, A)
		R = addCrossRows(R.Transpose(), edge, D.Transpose()).Transpose().Upper().Mat()
		inverse := definite(R.Add(K)).Upper().Inverse().Mat()

		c.prefetch(progress, iterations, "Loads", "Histories", "Contacts")
		free := inverse.Apply(gradient)
		link.Set("Free", free)
		b.a.Set(a.AddApply(D.Neg(), free))
		b.c.Set(torque.AddApply(K, free))
		byShift := inverse.Mul(D.Transpose())
		link.Set("ByShift", byShift)
		b.A.Set(A.AddMul(D.Neg(), byShift).Upper())
		byParent := inverse.Mul(K)
		link.Set("ByParent", byParent)
		b.B.Set(D.Mul(byParent))
		// K − K H⁻¹ K, without the cancellation that a stiff joint would bring.
		b.C.Set(R.Mul(byParent).Upper())
	})
}

// sweepOut turns each link, from the root, in the lanes that need it. It returns the square of the greatest turn.
func (c chain) sweepOut(needed lanes.Mask) f {
	shift, parent, at := lanes.NewVar(c.k, vec{}), lanes.NewVar(c.k, vec{}), lanes.NewVar(c.k, c.base)
	greatest := lanes.NewVar(c.k, f{})
	c.fromRoot(func(i lanes.Int) {
		link := c.link(i)
		by := link.Vec("Free").AddApply(link.Mat("ByParent"), parent.Get()).AddApply(link.Mat("ByShift").Neg(), shift.Get())
		size := lanes.Const(1e-20).AddDot(by, by)
		greatest.Set(greatest.Get().Max(size))
		by = by.Mul(size.RoughInvSqrt().Scale(maxTurn).Min(lanes.Const(1)))
		link.Set("Strained", link.Vec("Strained").Add(lanes.Select(needed, by.Sub(parent.Get()), vec{})))
		parent.Set(by)
		shift.Set(shift.Get().AddCross(by, link.Vec("Tangent").Mul(link.F("Length"))))
		link.Set("Aimed", link.Vec("End").Add(shift.Get()))
		c.react(link, needed, greatest)
		rotation := link.Quat("Rotation")
		place(link, lanes.Select(needed, quat{W: lanes.Const(2), V: by}.Mul(rotation).Normalize(), rotation), at)
		c.reactCorner(link, shift, parent, greatest)
	})
	return lanes.Select(needed, greatest.Get(), f{})
}

// store writes the result, with anything that is still inside the body put back on its surface.
func (c chain) store() {
	at, check := lanes.NewVar(c.k, c.base), lanes.NewVar(c.k, f{})
	c.fromRoot(func(i lanes.Int) {
		link := c.link(i)
		c.project(link, at)
		rotation := link.Quat("Rotation")
		end := at.Get().Add(link.Vec("Tangent").Mul(link.F("Length")))
		at.Set(end)
		c.segment("Poses", i).SetFields(lanes.Fields{"End": end, "Rotation": rotation})
		velocity := end.Sub(link.Vec("Old")).Mul(c.rate)
		mass := c.segment("Motions", i).F("Mass")
		c.segment("Motions", i).SetFields(lanes.Fields{"Velocity": velocity, "Mass": mass})
		check.Add(velocity.Dot(velocity))
		c.remember(i, link, velocity.Sub(link.Vec("Coasting")).Mul(c.rate).Add(c.args.Vec("Carry")), mass)
	})
	c.args.Set("Check", check.Get())
}
