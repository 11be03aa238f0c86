package vec_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tousle/tousle/engine/vec"
)

func TestRotationsAgreeWithRodriguesFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	arrow := func() vec.Vec3 {
		return vec.Vec3{2*random.Float32() - 1, 2*random.Float32() - 1, 2*random.Float32() - 1}
	}
	for range 2000 {
		axis, angle, p, shift := arrow().Normalize(), 3.1*random.Float32(), arrow(), arrow()
		sin, cos := math.Sincos(float64(angle))
		want := p.Mul(float32(cos)).Add(axis.Cross(p).Mul(float32(sin))).Add(axis.Mul(axis.Dot(p) * float32(1-cos)))
		q, half := vec.QuatRotate(angle, axis), vec.QuatRotate(angle/2, axis)
		m := vec.Rigid(shift, q).Mul4(vec.Scale3D(-2, 3, 0.5))
		for name, got := range map[string]vec.Vec3{
			"Rotate":      q.Rotate(p),
			"Mul":         half.Mul(half).Rotate(p),
			"Mat4":        q.Mat4().Direction(p),
			"Rotation":    m.Rotation().Rotate(p),
			"Inv":         m.Inv().Point(m.Point(want)),
			"Log":         vec.QuatRotate(q.Log().Len(), q.Log()).Rotate(p),
			"Slerp":       vec.QuatIdent().Slerp(q, 0.5).Mul(half).Rotate(p),
			"QuatBetween": vec.QuatBetween(p, want).Rotate(p),
		} {
			if !(got.Sub(want).Len() < 1e-4) {
				t.Fatalf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}

func TestDegenerateInputsGiveFiniteResults(t *testing.T) {
	var zero vec.Vec3
	for _, v := range []vec.Vec3{{1, 0, 0}, {0, -1, 0}, {0, 0, 1}} {
		if got := vec.QuatBetween(v, v.Mul(-1)).Rotate(v); got.Add(v).Len() > 1e-6 || v.Perpendicular().Cross(v).Len() != 1 {
			t.Errorf("%v turns to %v, and has the perpendicular %v", v, got, v.Perpendicular())
		}
	}
	if zero.Normalize() != zero || vec.QuatRotate(1, zero) != vec.QuatIdent() || vec.Scale3D(1, 0, 1).Inv() != (vec.Mat4{}) {
		t.Error("a zero vector or a singular matrix gave something other than its stated result")
	}
	if (vec.Vec3{0, float32(math.Inf(-1)), 0}).Finite() || (vec.Mat4{7: float32(math.NaN())}).Finite() {
		t.Error("infinity or NaN counts as finite")
	}
}
