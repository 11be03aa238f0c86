package chain_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

// TestSmallSagFollowsBeamTheory starts from a beam that sags by ΓL/8.
func TestSmallSagFollowsBeamTheory(t *testing.T) {
	const length, gamma, n = 0.1, 0.05, 32
	each := func(change func(i int, m *components.Material)) func(*lab.Rig) {
		return func(r *lab.Rig) {
			for i := range r.Materials {
				change(i, &r.Materials[i])
			}
		}
	}
	for name, c := range map[string]struct {
		change func(*lab.Rig)
		factor float64
	}{
		"round":        {func(*lab.Rig) {}, 1},
		"lying flat":   {each(func(_ int, m *components.Material) { m.Aspect = 2 }), 2},
		"on edge":      {each(func(_ int, m *components.Material) { m.Aspect = 0.5 }), 0.5},
		"twice thick":  {each(func(_ int, m *components.Material) { m.Radius *= 2 }), 0.25},
		"a whole wisp": {each(func(_ int, m *components.Material) { m.Fibres = 100 }), 1},
		// The outer half gives 1/16 of the sag.
		"soft outer half": {each(func(i int, m *components.Material) { m.Young /= float32(1 + 8*(2*i/n)) }), 1.5},
		"soaked":          {func(r *lab.Rig) { r.Hair.Wetness = 1 }, 1.6 / 0.5},
		"stiffer":         {func(r *lab.Rig) { r.Hair.Stiffness = 4 }, 0.25},
		"half kept":       {func(r *lab.Rig) { r.Hair.KeepShape = 0.5 }, 0.5},
		"three times as large": {func(r *lab.Rig) {
			r.Anchor.Size, r.Anchor.Gravity = 3, r.Anchor.Gravity.Mul(1.0/3)
		}, 3},
		"in a rising lift": {func(r *lab.Rig) { r.Anchor.Acceleration[1] = lab.Gravity }, 2},
	} {
		run := lab.Bare(lab.WithGamma(gamma, length), lab.Line(vec.Vec3{}, vec.Vec3{0, 0, 1}, length, n))
		run.Drag = 10
		c.change(run)
		run.Run(2)
		if sag, want := float64(-run.Tip(0)[1]), c.factor*gamma*length/8; math.Abs(sag/want-1) > 0.01 {
			t.Errorf("%s: sags %.4g m, want %.4g", name, sag, want)
		}
	}
}

func TestALoadedArmTwistsItsShaftByTLOverGJ(t *testing.T) {
	const shaft, arm, force = 0.05, 0.05, 5e-8
	points := append(lab.Line(vec.Vec3{}, vec.Vec3{0, 0, 1}, shaft, 64), vec.Vec3{arm, 0, shaft})
	material := components.DefaultMaterial()
	run := lab.Bare(material, points)
	run.Anchor.Gravity, run.Hair.Damping = vec.Vec3{}, 0.5
	_ = run.Schedule().Replace("drag", lab.Hook(func() { run.Loads[64].Force[1] = force }))
	run.Run(5)
	// Twist is measured to the middle of the shaft's last segment.
	want := force * arm * shaft * (63.5 / 64) / (2 * lab.Bending(material) * float64(material.Shear/material.Young))
	if got := float64(run.Frames[63].Twist); math.Abs(got/want-1) > 0.01 {
		t.Errorf("the shaft twists by %g rad, want %g", got, want)
	}
}

func TestAddedCurlHasItsCurvature(t *testing.T) {
	const curl, length, n = 40, 0.2, 40
	run := lab.Bare(components.DefaultMaterial(), lab.Line(vec.Vec3{}, vec.Vec3{0, 0, 1}, length, n))
	run.Anchor.Gravity, run.Hair.Curl, run.Drag = vec.Vec3{}, curl, 5
	run.Run(8)
	if got := run.Frames[n-5].Curvature.Len() / (length / n); math.Abs(float64(got/curl)-1) > 0.08 {
		t.Errorf("the curvature is %g per metre, want about %d", got, curl)
	}
}
