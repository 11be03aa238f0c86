package chain

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
	"github.com/tousle/tousle/internal/compute/batch"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

const (
	// A joint is braced until the torque that it holds bends it by at most maxPreload radians,
	// and by at most its share of totalPreload, so that the look does not depend on the number of segments.
	maxPreload   = 0.5
	totalPreload = 8
	// From easyShare of that on, the hair beneath carries the rest, with up to mostSupport times the strand's tension.
	// So a strand hangs as if over a pulley: it is as free to swing as one that sags, and has no other shape to snap into.
	easyShare   = 0.25
	mostSupport = 1

	curlTwist = 0.35 // the twist of an added curl relative to its bend, which sets the pitch of the helix
	maxCurl   = 1.2  // rad per joint
)

// recipe is what a hair's rest shape was last derived from.
type recipe struct {
	Revision        uint32
	Stiffness, Curl float32
	Held            vec.Vec3 // m/s², the gravity that the groom is held against
}

func recipeOf(head *components.Head) recipe {
	hair := head.Hair
	r := recipe{Revision: hair.Revision, Stiffness: usable(hair.Stiffness), Curl: hair.Curl}
	if held := head.Anchor.RestGravity.Mul(f32.Clamp(hair.KeepShape, 0, 1)); held.Finite() {
		r.Held = held
	}
	if r.Curl*0 != 0 {
		r.Curl = 0
	}
	return r
}

// reshape derives the rest shape of every strand, idle ones too, if its recipe has changed.
func (s *Stiffness) reshape(head *components.Head) {
	now := recipeOf(head)
	if was := s.recipes.Get(head.Entity); was != nil && *was == now {
		return
	}
	s.recipes.Set(head.Entity, now)
	if now.Held != (vec.Vec3{}) {
		s.preloads.Attach(head.Hair.Segments)
	}
	s.whole, _ = s.heads.Whole(head.Entity)
	s.shaper.Add(&s.whole)
	s.shaper.Run()
	s.shaper.Clear()
	s.whole = components.Head{}
}

func (s *Stiffness) shape(args *kernel.PrepareArgs, b *batch.Batch) {
	head, n, recipe := b.Head, b.Head.Hair.PerStrand, recipeOf(b.Head)
	first, end := b.Span()
	for i := first; i < end; i++ {
		before, groomed := groomedBefore(head, i), &head.Groomed[i]
		head.Rests[i] = components.Rest{
			Rotation: before.Rotation.Conjugate().Mul(groomed.Rotation), Length: groomed.End.Sub(before.End).Len(), Brace: 1,
		}
	}
	preloads := s.preloads.Column(head.Hair.Segments)
	if len(preloads) > 0 {
		clear(preloads[first:end])
	}
	// The groom is held dry and at its own size, so that it droops when wet or large.
	args.Held = 0
	s.derive(args, b, 0, 1)
	for strand := b.First; strand < b.First+b.Count; strand++ {
		if recipe.Held != (vec.Vec3{}) {
			hold(head, preloads, strand, vec64.FromVec3(&recipe.Held))
		}
		if recipe.Curl != 0 {
			curl(head.Rests[strand*n:][:n], recipe.Curl)
		}
	}
}

// groomedBefore returns the groomed pose of what segment i starts at.
func groomedBefore(head *components.Head, i int) components.Groomed {
	if n := head.Hair.PerStrand; i%n == 0 {
		return components.Groomed{End: head.Strands[i/n].Origin, Rotation: vec.QuatIdent()}
	}
	return head.Groomed[i-1]
}

// hold preloads each joint of a strand with the torque of the weight beyond it, so that the groomed shape is in
// balance. What a joint cannot hold is supported, as by the hair that the strand lies on. The joint is braced for
// any that is left, and for the balance to be stable.
func hold(head *components.Head, preloads []kernel.Preload, strand int, gravity vec64.Vec) {
	n := head.Hair.PerStrand
	limit := min(maxPreload, totalPreload/float64(n))
	var weight, torque vec64.Vec
	var outward stability
	for index := n - 1; index >= 0; index-- {
		i := strand*n + index
		start := groomedBefore(head, i).End
		edge := vec64.FromVec3(&head.Groomed[i].End).Sub(vec64.FromVec3(&start))
		weight = weight.AddMul(gravity, float64(head.Motions[i].Mass))
		torque = torque.Add(edge.Cross(weight))

		k, rotation := vec64.FromVec3(&head.Joints[i].Stiffness), vec64.FromQuat(&head.Groomed[i].Rotation)
		force := support(edge, weight, torque, easyShare*limit*min(k.X, k.Y))
		weight, torque = weight.Add(force), torque.Add(edge.Cross(force))
		preloads[i].Support = force.Vec3()

		own := rotation.Conjugate().Rotate(torque)
		bend := vec64.Vec{X: own.X / k.X, Y: own.Y / k.Y, Z: own.Z / k.Z}
		outward.addLink(edge, weight)
		brace := outward.addJoint(k, rotation, torque, max(1, bend.Len()/limit), index)

		strain := strainUnder(own, k.Mul(brace))
		rest := &head.Rests[i]
		groomed := vec64.FromQuat(&rest.Rotation)
		rest.Rotation, rest.Brace = groomed.Mul(strain.Conjugate()).Normalize().Quat(), float32(brace)
		preloads[i].Turn = groomed.Rotate(vec64.Vec{X: strain.X, Y: strain.Y, Z: strain.Z}).Mul(-1 / strain.W).Vec3()
	}
}

// support returns the force across a link's end that brings the torque at its start down towards what the joint holds.
func support(edge, weight, torque vec64.Vec, holds float64) vec64.Vec {
	length := edge.Len()
	tangent := edge.Mul(1 / length)
	lift := tangent.Cross(torque).Mul(1 / length) // would take all of the bending torque
	size := min(lift.Len()-holds/length, mostSupport*weight.Dot(tangent))
	if !(size > 0) {
		return vec64.Vec{}
	}
	return lift.Mul(size / lift.Len())
}

// strainUnder returns the rotation from rest at which a joint of stiffness k takes a torque, both in the joint's own
// frame. It inverts the kernel's law by iterating on the small part that is not 2Kv.
func strainUnder(torque, k vec64.Vec) vec64.Quat {
	var v, kv vec64.Vec
	w := 1.0
	for range 6 {
		kv = torque.Mul((1+w)/4).Sub(kv.Cross(v)).AddMul(v, -kv.Dot(v)/(2+2*w)).Mul(1 / w)
		v = vec64.Vec{X: kv.X / k.X, Y: kv.Y / k.Y, Z: kv.Z / k.Z}
		if size := v.Len(); size > maxPreload {
			v = v.Mul(maxPreload / size) // only a very flat section gets here
		}
		w = math.Sqrt(1 - v.Dot(v))
	}
	return vec64.Quat{W: w, X: v.X, Y: v.Y, Z: v.Z}
}

// curl adds a helix to a rest shape. It sets in over the first third of the strand, which lies on the scalp.
func curl(rests []components.Rest, curvature float32) {
	for i := range rests {
		rest := &rests[i]
		angle := curvature * rest.Length * min(1, 3*float32(i)/float32(len(rests)))
		rest.Rotation = rest.Rotation.Mul(vec.QuatRotate(f32.Clamp(angle, -maxCurl, maxCurl), vec.Vec3{1, 0, curlTwist}))
	}
}
