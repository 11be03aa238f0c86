package springs

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	gravity       = 9.81 // m/s², at which Give is stated
	leastGive     = 1e-6 // stiffer springs than this would cost the solve its precision
	stretchLimit  = 20   // times Give
	largestTurn   = 0.7  // rad in a step
	contactFactor = 100  // the stiffness of a contact relative to that of the end's inertia and angle springs

	// An angle spring is damped by margin times its stiffness, against the difference between its turn and
	// carry times its last turn. Both add stability, and the carry gives back the speed that the margin costs.
	margin = 0.8
	carry  = 0.8
	// Twist is solved along the whole strand at once, so it needs less: a margin on its own stiffness, and a damper
	// for its coupling with the bends.
	twistMargin = 1.25
	twistDamper = 0.1
)

// A link is a length spring, with the angle spring at its start and the point at its end.
type link struct {
	rotation vec64.Quat
	tangent  vec64.Vec
	end      vec64.Vec
	torque   vec64.Vec // by which the angle spring resists
	carried  vec64.Vec // the part of the turn that is left over from the last step
	length   float64

	// The change of the link's edge is free − compliance × beyond × (shift of its start).
	compliance, beyond vec64.Sym
	free               vec64.Vec
	twist, twistCarry  float64 // its twist is twist + twistCarry × (that of its parent)

	hardness float64 // N/m, of a contact; 0 if there is none
	acting   uint8
}

type strand struct{ links [components.MaxSegments]link }

// guess turns the strand with its root, and finds the torque of each angle spring there.
func guess(links []link, step components.StrandStep[memory]) {
	head := step.Head
	root := &head.Roots[step.Strand]
	turn, frame, at := vec64.FromQuat(&root.Turn), vec64.FromQuat(&root.Rotation), vec64.FromVec3(&root.Position)
	parent := frame
	for i := range links {
		l, row, kept := &links[i], step.First+i, &step.Memory[i]
		joint := &head.Joints[row]
		q := turn.Mul(vec64.FromQuat(&head.Poses[row].Rotation))
		l.torque = q.Rotate(joint.Torque(parent.Mul(vec64.FromQuat(&head.Rests[row].Rotation)).Conjugate().Mul(q)))
		l.carried = frame.Rotate(vec64.FromVec3(&kept.Turn)).Mul(carry)
		l.rotation, l.tangent, l.length = q, q.Tangent(), float64(joint.Length+kept.Stretch)
		at = at.AddMul(l.tangent, l.length)
		l.end, parent = at, q
	}
}

// eliminate reduces the implicit step from the tip to the root. What lies beyond a link costs ½ δᵀAδ − a·δ if the
// link's end shifts by δ.
func eliminate(links []link, step components.StrandStep[memory], give float64) {
	head := step.Head
	var A vec64.Sym
	var a, load, nextTorque vec64.Vec
	var weight, nextBend, twistLoad, twistHold float64
	for i := len(links) - 1; i >= 0; i-- {
		l, row, kept := &links[i], step.First+i, &step.Memory[i]
		joint, contact := &head.Joints[row], &head.Contacts[row]
		t, perLength := l.tangent, 1/l.length
		bend, twist := float64(joint.Stiffness[0]), float64(joint.Stiffness[2])
		if other := float64(joint.Stiffness[1]); other > bend {
			bend = other
		}
		hold := margin * (bend + nextBend) * perLength * perLength

		start := vec64.FromVec3(&head.Poses[row].End)
		pull, inertia := step.Pull(row)
		pull = pull.AddMul(l.end.Sub(start), -inertia)
		A.XX, A.YY, A.ZZ = A.XX+inertia, A.YY+inertia, A.ZZ+inertia
		a, load = a.Add(pull), load.Add(pull)
		mass := float64(head.Motions[row].Mass)
		if contact.Planes[0].Normal != (vec.Vec3{}) || contact.Planes[1].Normal != (vec.Vec3{}) {
			var force vec64.Vec
			l.hardness = contactFactor*(mass/(step.Duration*step.Duration)+hold) + inertia
			force, l.acting = kept.Touch.Springs(contact, start, l.end, l.hardness, &A)
			a, load = a.Add(force), load.Add(kept.Touch.Force(contact))
		} else {
			l.hardness, kept.Touch = 0, components.Touch{}
		}

		// The angle springs push the link's two ends apart sideways, by their torque over its length.
		torque := nextTorque.Sub(l.torque)
		weight += mass * gravity
		spring := weight / (give * float64(joint.Length))
		force := torque.Mul(perLength).AddMul(l.carried, hold*l.length).Cross(t).AddMul(t, -spring*float64(kept.Stretch))

		// Tension resists turning too. Along the link are the spring and a damper as strong over one step.
		tension := load.Dot(t)
		across := hold + (math.Abs(tension)+tension)/2*perLength
		along := 2*spring - across
		l.beyond, l.compliance = A, A
		G := &l.compliance
		G.AddAxial(across, along, t)
		G.Invert()
		l.free = G.Mul(a.Add(force))
		a = a.Sub(A.Mul(l.free))

		// A becomes A G K, the two springs in series, which unlike A − A G A does not cancel.
		gx := A.Mul(vec64.Vec{X: G.XX, Y: G.XY, Z: G.XZ})
		gy := A.Mul(vec64.Vec{X: G.XY, Y: G.YY, Z: G.YZ})
		gz := A.Mul(vec64.Vec{X: G.XZ, Y: G.YZ, Z: G.ZZ})
		gt := gx.Mul(along*t.X).AddMul(gy, along*t.Y).AddMul(gz, along*t.Z)
		A.XX, A.YY, A.ZZ = across*gx.X+gt.X*t.X, across*gy.Y+gt.Y*t.Y, across*gz.Z+gt.Z*t.Z
		A.XY, A.XZ, A.YZ = across*gy.X+gt.X*t.Y, across*gz.X+gt.X*t.Z, across*gz.Y+gt.Y*t.Z

		// Twist moves no mass, so it relaxes by a scalar sweep, in which a bend passes on only its cosine.
		cos := 0.0
		if i > 0 {
			cos = t.Dot(links[i-1].tangent)
		}
		own := twistMargin * (twist + bend*(1-cos*cos))
		coupling := twistMargin * twist * cos
		damper := twistDamper * (bend + nextBend)
		compliance := 1 / (twistHold + twistMargin*twist + damper + math.SmallestNonzeroFloat32)
		l.twist = (twistLoad + torque.Dot(t) + damper*l.carried.Dot(t)) * compliance
		l.twistCarry = coupling * compliance
		twistLoad, twistHold = coupling*l.twist, own-coupling*l.twistCarry
		nextTorque, nextBend = l.torque, bend
	}
}

// substitute finishes the step from the root to the tip. Each link starts where its parent really ended, so it
// makes up for the error of the linear solve so far.
func substitute(links []link, step components.StrandStep[memory], give float64) {
	head := step.Head
	root := &head.Roots[step.Strand]
	at, unframe := vec64.FromVec3(&root.Position), vec64.FromQuat(&root.Rotation).Conjugate()
	rate, limit := 1/step.Duration, min(stretchLimit*give, 0.5)
	var shift vec64.Vec
	var twist float64
	for i := range links {
		l, row, kept := &links[i], step.First+i, &step.Memory[i]
		pose, t := &head.Poses[row], l.tangent
		start := vec64.FromVec3(&pose.End)
		change := l.free.Sub(l.compliance.Mul(l.beyond.Mul(shift)))
		if l.hardness > 0 {
			kept.Touch.Record(&head.Contacts[row], start, l.end.Add(shift).Add(change), l.hardness, l.acting)
		}

		rest := float64(head.Joints[row].Length)
		stretch := float64(kept.Stretch) + change.Dot(t)
		if math.Abs(stretch) > limit*rest {
			stretch = math.Copysign(limit*rest, stretch)
		}
		twist = l.twist + l.twistCarry*twist
		turn := limited(t.Cross(change).Mul(1/l.length).AddMul(t, twist))
		q := l.rotation.Turn(turn)
		if l.hardness > 0 {
			q = catch(&head.Contacts[row], &kept.Touch, at, q, rest+stretch)
		}
		at = at.AddMul(q.Tangent(), rest+stretch)
		shift = at.Sub(l.end)

		kept.Turn, kept.Stretch = unframe.Rotate(turn).Vec3(), float32(stretch)
		pose.End, pose.Rotation = at.Vec3(), q.Quat()
		head.Motions[row].Velocity = at.Sub(start).Mul(rate).Vec3()
	}
}

// catch turns a link that starts at from out of the planes that the linear solve has left its end in, and makes
// them act in the next step. There is no second solve to do it.
func catch(contact *components.Contact, touch *components.Touch, from vec64.Vec, q vec64.Quat, length float64) vec64.Quat {
	const (
		allowed    = 0.01  // of the length, which leaves a contact at rest to its spring
		leastLever = 0.1   // sin² of the angle between the link and the normal
		slightPush = 1e-20 // N
	)
	for p := range contact.Planes {
		normal, t := vec64.FromVec3(&contact.Planes[p].Normal), q.Tangent()
		depth := float64(contact.Planes[p].Offset) - normal.Dot(from.AddMul(t, length))
		if depth <= 0 {
			continue
		}
		touch.Push[p] = max(touch.Push[p], slightPush)
		if excess := depth/length - allowed; excess > 0 {
			axis := t.Cross(normal)
			q = q.Turn(limited(axis.Mul(excess / max(axis.Dot(axis), leastLever))))
		}
	}
	return q
}

// limited returns turn, shortened to what one step may take.
func limited(turn vec64.Vec) vec64.Vec {
	if size := turn.Dot(turn); size > largestTurn*largestTurn {
		return turn.Mul(largestTurn / math.Sqrt(size))
	}
	return turn
}
