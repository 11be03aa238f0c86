package main

import "github.com/tousle/tousle/internal/lanes"

const (
	iterations = 2   // of Newton's method; with one, soft stretched curls never settle
	maxTurn    = 0.7 // rad, of a link in one iteration: beyond it the linear model misleads
)

// chain is one step of a batch of strands. The unknown is a small turn θ of each link, which moves the link's end
// by δ = δ(parent) + θ × edge. Each iteration minimises
//
//	Σ ½ M |end + δ − target|² + ½ (r + θ − θ(parent))ᵀ K (r + θ − θ(parent)) + ½ T l |θ⊥|²
//
// exactly, with one sweep from the tip and one from the root. The joint's rotation from rest is r, and T is tension.
type chain struct {
	strands
	links ref
	base  vec  // the root's position
	clamp quat // the root's rotation
	scale f    // of forces, to keep determinants within the range of float32
	rate  f    // steps per second
}

func advance(k *lanes.Kernel, args ref) {
	c := chain{strands: newStrands(k, args), links: args.Field("Links").Scratch(), rate: args.F("Step").Inv()}
	c.base, c.clamp = c.root().Vec("Position"), c.root().Quat("Rotation")
	joint, mass := c.segment("Joints", lanes.Index(0)), c.segment("Motions", lanes.Index(0)).F("Mass")
	c.scale = joint.F("Stiffness").Add(mass.Mul(joint.F("Length").Mul(c.rate).Square())).Inv()

	c.load()
	k.Loop(lanes.Index(0), lanes.Index(iterations), func(lanes.Int) {
		c.sweepIn()
		c.sweepOut()
	})
	c.store()
}

// link returns the scratch of segment i. The one before the first stands for the root.
func (c chain) link(i lanes.Int) ref { return c.links.At(i.Plus(1)) }

// place makes a rotation the link's present one, and moves at from the link's start to its end.
func place(link ref, rotation quat, at lanes.Var[vec]) {
	tangent := rotation.Axes().Z
	end := at.Get().Add(tangent.Mul(link.F("Length")))
	link.Set("Rotation", rotation, tangent, end)
	at.Set(end)
}

// load fills the links. The first guess is the old pose, turned with the root.
func (c chain) load() {
	c.link(lanes.Index(-1)).Set("Rotation", c.clamp)
	turn, at := c.root().Quat("Turn"), lanes.NewVar(c.k, c.base)
	c.fromRoot(func(i lanes.Int) {
		link, joint, pose := c.link(i), c.segment("Joints", i), c.segment("Poses", i)
		link.Set("Rest", c.segment("Rests", i).Quat("Rotation"))
		link.Set("Stiffness", joint.Vec("Stiffness").Mul(c.scale), joint.F("Length"))

		old, motion, load := pose.Vec("End"), c.segment("Motions", i), c.segment("Loads", i)
		mass, velocity := motion.F("Mass"), motion.Vec("Velocity")
		drag := mass.Mul(c.rate).Add(load.F("Damping").Positive())
		force := load.Vec("Force").Add(c.args.Vec("Fall").Mul(mass)).Add(velocity.Mul(drag))
		spring := drag.Mul(c.rate).Add(load.F("Stiffness").Positive())
		link.Set("Target", old.Add(force.Mul(spring.Inv())), spring.Mul(c.scale))
		link.Set("Old", old)

		place(link, turn.Mul(pose.Quat("Rotation")), at)
		c.loadContact(i, link, mass, velocity)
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

// joint returns a joint's stiffness in local space, and the torque that its bend and twist take.
func joint(link ref, parent quat) (mat, vec) {
	rotation, tangent, k := link.Quat("Rotation"), link.Vec("Tangent"), link.Vec("Stiffness")
	strain := rotation.Mul(parent.Mul(link.Quat("Rest")).Conjugate())
	r := strain.V.Mul(lanes.Select(lanes.Less(strain.W, f{}), lanes.Const(-2), lanes.Const(2)))
	side := rotation.Axes().X
	K := mat{}.AddDiagonal(k.Y).AddOuter(side.Mul(k.X.Sub(k.Y)), side).AddOuter(tangent.Mul(k.Z.Sub(k.Y)), tangent).Upper().Mat()
	return K, K.Apply(r)
}

// sweepIn eliminates each link's turn, from the tip.
func (c chain) sweepIn() {
	k := c.k
	b := body{
		A: lanes.NewVar(k, lanes.Sym{}), C: lanes.NewVar(k, lanes.Sym{}), B: lanes.NewVar(k, mat{}),
		a: lanes.NewVar(k, vec{}), c: lanes.NewVar(k, vec{}), load: lanes.NewVar(k, vec{}),
	}
	c.fromTip(func(i lanes.Int) {
		link := c.link(i)
		c.addContact(link, b)
		K, torque := joint(link, c.link(i.Plus(-1)).Quat("Rotation"))

		mass, tangent, length := link.F("Mass"), link.Vec("Tangent"), link.F("Length")
		gap := link.Vec("Target").Sub(link.Vec("End"))
		pull := gap.Mul(mass)
		load, a, edge := b.load.Get().Add(pull), b.a.Get().Add(pull), tangent.Mul(length)
		b.load.Set(load)
		gradient := b.c.Get().Sub(torque).AddCross(edge, a)
		tension := load.Dot(edge).Positive()
		// A trace of spin inertia keeps a link with next to no twist stiffness from turning freely about itself.
		spin := mass.Mul(length.Square()).Scale(1e-4)
		R := b.C.Get().Mat().AddDiagonal(tension.Add(spin)).AddOuter(tangent.Mul(tension).Neg(), tangent)

		A, B := b.A.Get().Mat().AddDiagonal(mass), b.B.Get()
		R = addCrossRows(R, edge, B.Transpose())
		D := addCrossRows(B, edge, A)
		R = addCrossRows(R.Transpose(), edge, D.Transpose()).Transpose().Upper().Mat()
		inverse := R.Add(K).Upper().Inverse().Mat()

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

// sweepOut turns each link, from the root.
func (c chain) sweepOut() {
	shift, parent, at := lanes.NewVar(c.k, vec{}), lanes.NewVar(c.k, vec{}), lanes.NewVar(c.k, c.base)
	c.fromRoot(func(i lanes.Int) {
		link := c.link(i)
		by := link.Vec("Free").AddApply(link.Mat("ByParent"), parent.Get()).AddApply(link.Mat("ByShift").Neg(), shift.Get())
		by = by.Mul(lanes.Const(1e-20).AddDot(by, by).RoughInvSqrt().Scale(maxTurn).Min(lanes.Const(1)))
		parent.Set(by)
		shift.Set(shift.Get().AddCross(by, link.Vec("Tangent").Mul(link.F("Length"))))
		c.react(link, shift)
		place(link, quat{W: lanes.Const(2), V: by}.Mul(link.Quat("Rotation")).Normalize(), at)
	})
}

// store writes the result, with anything that is still inside the body put back on its surface.
func (c chain) store() {
	at, check := lanes.NewVar(c.k, c.base), lanes.NewVar(c.k, f{})
	c.fromRoot(func(i lanes.Int) {
		link := c.link(i)
		c.project(link, at)
		end, rotation := link.Vec("End"), link.Quat("Rotation")
		at.Set(end)
		c.segment("Poses", i).Set("", end, rotation)
		velocity := end.Sub(link.Vec("Old")).Mul(c.rate)
		c.segment("Motions", i).Set("Velocity", velocity, c.segment("Motions", i).F("Mass"))
		check.Add(velocity.Dot(velocity))
		c.storeContact(i, link)
	})
	c.args.Set("Check", check.Get())
}
