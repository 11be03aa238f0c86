package chain

import "github.com/tousle/tousle/engine/vec/vec64"

// stability is the stiffness, against a small turn of one link, of the strand from that link outward in its groomed
// balance, with the joints beyond free to give. Where it is negative, the strand would topple, and the joint that
// carries it must make up for that.
type stability struct{ vec64.Sym }

// addLink adds the second derivative of the potential of the weight that a link carries:
// (weight·edge) I − sym(weight edgeᵀ).
func (s *stability) addLink(edge, weight vec64.Vec) {
	s.AddAxial(weight.Dot(edge), 0, edge)
	s.addOuter(weight.Mul(-1), edge)
}

// addOuter adds the symmetric part of a bᵀ.
func (s *stability) addOuter(a, b vec64.Vec) {
	s.XX, s.YY, s.ZZ = s.XX+a.X*b.X, s.YY+a.Y*b.Y, s.ZZ+a.Z*b.Z
	s.XY, s.XZ, s.YZ = s.XY+(a.X*b.Y+a.Y*b.X)/2, s.XZ+(a.X*b.Z+a.Z*b.X)/2, s.YZ+(a.Y*b.Z+a.Z*b.Y)/2
}

// plus returns s with a joint of stiffness k about the given axes added.
func (s stability) plus(k vec64.Vec, axes *[3]vec64.Vec) stability {
	s.AddAxial(0, k.X, axes[0])
	s.AddAxial(0, k.Y, axes[1])
	s.AddAxial(0, k.Z, axes[2])
	return s
}

// toppling reports whether some turn lowers the energy, by Sylvester's criterion.
func (s stability) toppling() bool {
	minor := s.XX*s.YY - s.XY*s.XY
	return s.XX <= 0 || minor <= 0 || s.ZZ*minor-s.XX*s.YZ*s.YZ-s.YY*s.XZ*s.XZ+2*s.XY*s.XZ*s.YZ <= 0
}

// addJoint raises brace until joint number index holds s with a margin, returns it, and moves s on to the link before.
// The joints nearer the root are in series with this one, so the margin grows with their number.
func (s *stability) addJoint(k vec64.Vec, rotation vec64.Quat, torque vec64.Vec, brace float64, index int) float64 {
	const growth, mostBrace = 1.1, 1e12
	axes := [3]vec64.Vec{rotation.Rotate(vec64.Vec{X: 1}), rotation.Rotate(vec64.Vec{Y: 1}), rotation.Tangent()}
	margin := 1.5 * float64(index+2)
	for brace < mostBrace && s.plus(k.Mul(brace/margin), &axes).toppling() {
		brace *= growth
	}
	// The joint's energy is ½ (θ−φ)ᵀK(θ−φ) − ½ torque·(φ×θ), for turns θ of the link and φ of its parent.
	// Eliminating θ leaves K − Mᵀ(K+S)⁻¹M, where M φ = Kφ + ½ torque×φ.
	joint := stability{}.plus(k.Mul(brace), &axes)
	both := s.plus(k.Mul(brace), &axes)
	both.Invert()
	var m, solved [3]vec64.Vec
	for i, axis := range [3]vec64.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		m[i] = joint.Mul(axis).AddMul(torque.Cross(axis), 0.5)
		solved[i] = both.Mul(m[i])
	}
	s.Sym = vec64.Sym{
		XX: joint.XX - m[0].Dot(solved[0]), YY: joint.YY - m[1].Dot(solved[1]), ZZ: joint.ZZ - m[2].Dot(solved[2]),
		XY: joint.XY - m[0].Dot(solved[1]), XZ: joint.XZ - m[0].Dot(solved[2]), YZ: joint.YZ - m[1].Dot(solved[2]),
	}
	return brace
}
