package rod

import (
	"math"

	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	twistIterations = 6
	twistTolerance  = 0.02 // rad; the error that is left after a correction is of the order of its square
)

// relaxTwist turns each segment about its tangent to the least energy that the centreline allows.
func (r *strand) relaxTwist() {
	for range twistIterations {
		if !(r.twistOnce() > twistTolerance) {
			return
		}
	}
}

// twistOnce takes a Newton step in the twist angles, whose Hessian is tridiagonal, and returns its largest angle.
func (r *strand) twistOnce() (largest float64) {
	var slope, curve float64 // what the joints beyond a segment add to its derivatives, once they are relaxed
	for i := len(r.segments) - 1; i >= 0; i-- {
		s, parent := &r.segments[i], r.ghost
		if i > 0 {
			parent = r.segments[i-1].rotation
		}
		shape := measure(parent.Conjugate().Mul(s.rotation))
		before, after, torsion := s.joint.moments(&shape)
		coupling := s.joint.stiffness.Z
		ownSlope, ownCurve := s.joint.spin(shape.after, after)
		slope += ownSlope + torsion
		curve += ownCurve + coupling
		if s.clampHold > 0 {
			slope += s.clampHold * s.clamp.Conjugate().Mul(s.rotation).Strain().Z
			curve += s.clampHold
		}
		compliance := 1 / (curve + math.SmallestNonzeroFloat32)
		s.twistFree, s.twistByParent = -slope*compliance, coupling*compliance

		slope, curve = s.joint.spin(shape.before, before)
		slope -= torsion + coupling*s.twistFree
		curve += coupling * (1 - s.twistByParent)
	}
	var angle float64
	for i := range r.segments {
		s := &r.segments[i]
		angle = s.twistFree + s.twistByParent*angle
		if size := math.Abs(angle); size > largest {
			largest = size
			if size > largestTurn {
				largest, angle = largestTurn, math.Copysign(largestTurn, angle)
			}
		}
		q, z := s.rotation, angle/2
		s.rotation = vec64.Quat{W: q.W - z*q.Z, X: q.X + z*q.Y, Y: q.Y - z*q.X, Z: q.Z + z*q.W}.Normalize()
	}
	return largest
}

// spin returns the first two derivatives of the bending energy by a turn of the material frame in which a
// curvature and its moment are given. The second is kept from falling below its Gauss-Newton part, so that the step
// goes downhill and does not overshoot.
func (j *joint) spin(curvature, moment complex128) (slope, curve float64) {
	x, y := real(curvature), imag(curvature)
	curve = (j.stiffness.X*y*y + j.stiffness.Y*x*x) / 2
	if extra := -x*real(moment) - y*imag(moment); extra > 0 {
		curve += extra
	}
	return y*real(moment) - x*imag(moment), curve
}
