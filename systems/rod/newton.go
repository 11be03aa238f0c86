package rod

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/engine/vec/vec64"
)

// Turns of a segment in one Newton iteration, in radians.
const (
	largestTurn   = 0.7
	calmTurn      = 0.02 // a first iteration this small needs no second
	convergedTurn = 0.15 // a later one this small needs no next
)

// allowedDepth is how far, in metres, the spring of a contact that acts may let an end sink.
const allowedDepth = 5e-4

// eliminate sets up one Newton iteration on the energy of the step, and reduces it from the tip to the root.
//
// The unknown is a small turn θ of each segment, which shifts its end by δ = (δ of its start) + θ × edge, so no
// length changes. The part of θ along the segment is its twist, which is massless: solving for it here as well
// gives the centreline the stiffness of a rod whose twist is always relaxed. What lies beyond a segment costs
// ½ δᵀAδ + δᵀBθ + ½ θᵀCθ − a·δ − c·θ.
func (r *strand) eliminate() {
	var A, C, K, H vec64.Sym
	var bx, by, bz, a, c, load vec64.Vec // bx, by and bz are the rows of B
	for i := len(r.segments) - 1; i >= 0; i-- {
		s, parent := &r.segments[i], r.ghost
		if i > 0 {
			parent = r.segments[i-1].rotation
		}
		pull := s.pull.AddMul(s.end.Sub(s.start), -s.inertia)
		A.XX, A.YY, A.ZZ = A.XX+s.inertia, A.YY+s.inertia, A.ZZ+s.inertia
		a, load = a.Add(pull), load.Add(pull)
		if s.touchable {
			var force vec64.Vec
			touch := &r.memory[i].Touch
			force, s.acting = touch.Springs(&r.contacts[i], s.start, s.end, s.hardness, &A)
			a, load = a.Add(force), load.Add(touch.Force(&r.contacts[i]))
		}
		if s.clampHold > 0 {
			C.AddAxial(s.clampHold, 0, vec64.Vec{})
			c = c.AddMul(s.clamp.Mul(s.rotation.Conjugate()).Strain(), s.clampHold)
		}
		e := s.tangent.Mul(s.length)
		if tension := load.Dot(e); tension > 0 {
			C.AddAxial(tension, -tension, s.tangent)
		}
		torque := s.joint.linearize(parent, s.rotation, &K)

		// With S θ = θ × e: D = A S + B, and H = Sᵀ D + Bᵀ S + C + K.
		dx := e.Cross(vec64.Vec{X: A.XX, Y: A.XY, Z: A.XZ}).Add(bx)
		dy := e.Cross(vec64.Vec{X: A.XY, Y: A.YY, Z: A.YZ}).Add(by)
		dz := e.Cross(vec64.Vec{X: A.XZ, Y: A.YZ, Z: A.ZZ}).Add(bz)
		H.XX = C.XX + K.XX + e.Y*(dz.X+bz.X) - e.Z*(dy.X+by.X)
		H.YY = C.YY + K.YY + e.Z*(dx.Y+bx.Y) - e.X*(dz.Y+bz.Y)
		H.ZZ = C.ZZ + K.ZZ + e.X*(dy.Z+by.Z) - e.Y*(dx.Z+bx.Z)
		H.XY = C.XY + K.XY + e.Y*dz.Y - e.Z*dy.Y + e.Z*bx.X - e.X*bz.X
		H.XZ = C.XZ + K.XZ + e.Y*dz.Z - e.Z*dy.Z + e.X*by.X - e.Y*bx.X
		H.YZ = C.YZ + K.YZ + e.Z*dx.Z - e.X*dz.Z + e.X*by.Y - e.Y*bx.Y
		// Without this, a strand with no stiffness would have no defined twist.
		slack := 1e-9 * (H.XX + H.YY + H.ZZ)
		H.XX, H.YY, H.ZZ = H.XX+slack, H.YY+slack, H.ZZ+slack
		H.Invert()

		s.free = H.Mul(e.Cross(a).Add(c).Sub(torque))
		a = a.Sub(vec64.Vec{X: dx.Dot(s.free), Y: dy.Dot(s.free), Z: dz.Dot(s.free)})
		c = torque.Add(K.Mul(s.free))

		g := H.Mul(dx)
		s.byShift[0], bx = g, K.Mul(g)
		A.XX, A.XY, A.XZ = A.XX-g.Dot(dx), A.XY-g.Dot(dy), A.XZ-g.Dot(dz)
		g = H.Mul(dy)
		s.byShift[1], by = g, K.Mul(g)
		A.YY, A.YZ = A.YY-g.Dot(dy), A.YZ-g.Dot(dz)
		g = H.Mul(dz)
		s.byShift[2], bz = g, K.Mul(g)
		A.ZZ -= g.Dot(dz)

		kx, ky, kz := vec64.Vec{X: K.XX, Y: K.XY, Z: K.XZ}, vec64.Vec{X: K.XY, Y: K.YY, Z: K.YZ}, vec64.Vec{X: K.XZ, Y: K.YZ, Z: K.ZZ}
		g = H.Mul(kx)
		s.byParent[0], C.XX, C.XY, C.XZ = g, K.XX-g.Dot(kx), K.XY-g.Dot(ky), K.XZ-g.Dot(kz)
		g = H.Mul(ky)
		s.byParent[1], C.YY, C.YZ = g, K.YY-g.Dot(ky), K.YZ-g.Dot(kz)
		g = H.Mul(kz)
		s.byParent[2], C.ZZ = g, K.ZZ-g.Dot(kz)
	}
}

// substitute finishes the iteration from the root to the tip. It returns the largest turn, and whether the right
// contacts acted.
func (r *strand) substitute() (largest float64, right bool) {
	var shift, turn vec64.Vec
	at := r.root
	right = true
	for i := range r.segments {
		s := &r.segments[i]
		turn = s.turn(shift, turn)
		size := turn.Dot(turn)
		if size > largest {
			largest = size
		}
		if size > largestTurn*largestTurn {
			turn = turn.Mul(largestTurn / math.Sqrt(size))
		}
		shift = shift.AddMul(turn.Cross(s.tangent), s.length)
		if s.touchable && !r.memory[i].Touch.Record(&r.contacts[i], s.start, s.end.Add(shift), s.hardness, s.acting) {
			right = false
		}
		s.rotation = s.rotation.Turn(turn)
		s.tangent = s.rotation.Tangent()
		at = at.AddMul(s.tangent, s.length)
		s.end = at
	}
	return math.Sqrt(largest), right
}

// sunk reports whether an end is deeper behind a plane of its contact than a spring that acts would let it be.
func (r *strand) sunk() bool {
	for i := range r.segments {
		for _, plane := range r.contacts[i].Planes {
			if float64(plane.Offset)-vec64.FromVec3(&plane.Normal).Dot(r.segments[i].end) > allowedDepth {
				return true
			}
		}
	}
	return false
}

// meetThirdSolids finds the ends that have skidded along their first plane into a solid that their contact had no room
// for, and gives them its plane in place of an idle second one. It reports whether there were any.
func (r *strand) meetThirdSolids(body *components.Body) (met bool) {
	for i := range r.segments {
		s, planes := &r.segments[i], &r.contacts[i].Planes
		end := s.end.Vec3()
		onFirst := planes[0].Normal.Dot(end)-planes[0].Offset < allowedDepth
		if !onFirst || planes[1].Normal == (vec.Vec3{}) || r.memory[i].Touch.Push[1] > 0 {
			continue
		}
		for j := range body.Solids {
			solid := &body.Solids[j]
			distance, normal := solid.Distance(end)
			if !(distance < -allowedDepth) {
				continue
			}
			if was, _ := solid.Distance(s.start.Vec3().Add(solid.Slide(end))); was > -allowedDepth { // and not easing out of it
				r.contacts = append(r.ownContacts[:0], r.contacts...)
				r.contacts[i].Planes[1], met = components.Plane{Normal: normal, Offset: normal.Dot(end) - distance}, true
			}
		}
	}
	return met
}

// turn returns the segment's part of the solution, given the shift of its start and the turn of its parent.
func (s *segment) turn(shift, parent vec64.Vec) vec64.Vec {
	return s.free.AddMul(s.byParent[0], parent.X).AddMul(s.byParent[1], parent.Y).AddMul(s.byParent[2], parent.Z).
		AddMul(s.byShift[0], -shift.X).AddMul(s.byShift[1], -shift.Y).AddMul(s.byShift[2], -shift.Z)
}
