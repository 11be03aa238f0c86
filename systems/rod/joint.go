package rod

import (
	"math"

	"github.com/tousle/tousle/engine/vec/vec64"
)

// leastOpening bounds cos²(bend/2) from below: the curvature binormal is infinite where a strand folds back.
const leastOpening = 1e-4

// A shape is a joint's curvature and twist. The complex numbers are vectors in a cross-section: X + iY.
type shape struct {
	before, after complex128 // the curvature binormal κb in the material frames of the two segments
	twist         complex128 // the direction of half the twist angle, at no set length
	secant2       float64    // 1 + |κb|²/4
}

// measure returns the shape of a joint from the rotation of the second segment relative to the first.
// That is a parallel transport and then a twist, which gives κb = 2 t₀×t₁ / (1 + t₀·t₁) without the tangents.
func measure(r vec64.Quat) shape {
	opening := r.W*r.W + r.Z*r.Z
	if opening < leastOpening {
		r.W, r.Z = math.Copysign(math.Sqrt(leastOpening), r.W), 0
		opening = leastOpening
	}
	secant2 := 1 / opening
	x, y := 2*secant2*r.X, 2*secant2*r.Y
	return shape{
		before: complex(x*r.W-y*r.Z, y*r.W+x*r.Z), after: complex(x*r.W+y*r.Z, y*r.W-x*r.Z),
		twist: complex(r.W, r.Z), secant2: secant2,
	}
}

// turn returns e^(i·twist angle), which takes a vector from the second cross-section's axes to the first's.
func (s *shape) turn() complex128 { return scale(s.twist*s.twist, s.secant2) }

// A joint has the energy
//
//	¼ Σ (κb − κb̄)ᵀ diag(Kx, Ky) (κb − κb̄)  +  ½ Kz (m − m̄)²
//
// summed over the frames of its two segments. It is kept as a reference shape and the moments in that shape.
type joint struct {
	stiffness                 vec64.Vec
	reference                 shape
	momentBefore, momentAfter complex128
	torsion                   float64
}

// calibrate chooses the rest curvature and twist, such that the joint resists with the given torque, in the second
// segment's frame, when its rotation is r. With no torque, r is the rest shape.
func (j *joint) calibrate(stiffness vec64.Vec, r vec64.Quat, torque vec64.Vec) {
	j.stiffness, j.reference = stiffness, measure(r)
	s := &j.reference
	x, y, cos2 := real(s.after)/2, imag(s.after)/2, 1/s.secant2
	j.momentAfter = complex((torque.X+torque.Z*y)*cos2/2, (torque.Y-torque.Z*x)*cos2/2)
	j.momentBefore = j.momentAfter * s.turn()
	j.torsion = (torque.Z - torque.X*y + torque.Y*x) * cos2
}

// moments returns the derivatives of the energy by the two curvatures and by the twist.
func (j *joint) moments(s *shape) (before, after complex128, torsion float64) {
	kx, ky := j.stiffness.X/2, j.stiffness.Y/2
	a, b, half := s.before-j.reference.before, s.after-j.reference.after, s.twist*conj(j.reference.twist)
	return j.momentBefore + complex(kx*real(a), ky*imag(a)), j.momentAfter + complex(kx*real(b), ky*imag(b)),
		j.torsion + 2*j.stiffness.Z*math.Atan(imag(half)/real(half))
}

// linearize returns the derivative of the energy by a turn of the second segment, whose rotation is q, and sets k
// to the Gauss-Newton estimate of the second derivative. A turn of the first segment has the opposite effect.
func (j *joint) linearize(parent, q vec64.Quat, k *vec64.Sym) vec64.Vec {
	s := measure(parent.Conjugate().Mul(q))
	before, after, torsion := j.moments(&s)

	u := vec64.Vec{X: 1 - 2*(q.Y*q.Y+q.Z*q.Z), Y: 2 * (q.X*q.Y + q.W*q.Z), Z: 2 * (q.X*q.Z - q.W*q.Y)}
	t := q.Tangent()
	v := t.Cross(u)
	x, y := real(s.after), imag(s.after)
	square, turn := scale(s.after*s.after, 0.25), scale(s.turn(), s.secant2)

	// The gradients of the five strains. That of the twist is the tangent and then the holonomy: the angle by which
	// the Bishop frame slips when the centreline moves.
	*k = vec64.Sym{}
	g := u.Mul(-y/2).AddMul(v, x/2).Add(t)
	k.AddAxial(0, j.stiffness.Z, g)
	torque := g.Mul(torsion)
	g = u.Mul(1+real(square)).AddMul(v, imag(square)).AddMul(t, y)
	k.AddAxial(0, j.stiffness.X/2, g)
	torque = torque.AddMul(g, real(after))
	g = u.Mul(imag(square)).AddMul(v, 1-real(square)).AddMul(t, -x)
	k.AddAxial(0, j.stiffness.Y/2, g)
	torque = torque.AddMul(g, imag(after))
	g = u.Mul(real(turn)).AddMul(v, -imag(turn))
	k.AddAxial(0, j.stiffness.X/2, g)
	torque = torque.AddMul(g, real(before))
	g = u.Mul(imag(turn)).AddMul(v, real(turn))
	k.AddAxial(0, j.stiffness.Y/2, g)
	return torque.AddMul(g, imag(before))
}

func conj(a complex128) complex128 { return complex(real(a), -imag(a)) }

func scale(a complex128, s float64) complex128 { return complex(real(a)*s, imag(a)*s) }
