package chain_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
)

// TestSmallSagFollowsBeamTheory starts from a beam that sags by ΓL/8.
func TestSmallSagFollowsBeamTheory(t *testing.T) {
	const length, gamma, n = 0.1, 0.05, 32
	each := func(change func(i int, m *components.Material)) func(*bare.Trial) {
		return func(r *bare.Trial) {
			for i := range r.Materials {
				change(i, &r.Materials[i])
			}
		}
	}
	for name, c := range map[string]struct {
		change func(*bare.Trial)
		factor float64
	}{
		"round":        {func(*bare.Trial) {}, 1},
		"lying flat":   {each(func(_ int, m *components.Material) { m.Aspect = 2 }), 2},
		"on edge":      {each(func(_ int, m *components.Material) { m.Aspect = 0.5 }), 0.5},
		"twice thick":  {each(func(_ int, m *components.Material) { m.Radius *= 2 }), 0.25},
		"a whole wisp": {each(func(_ int, m *components.Material) { m.Fibres = 100 }), 1},
		// The outer half gives 1/16 of the sag.
		"soft outer half": {each(func(i int, m *components.Material) { m.Young /= float32(1 + 8*(2*i/n)) }), 1.5},
		"soaked":          {func(r *bare.Trial) { r.Hair.Wetness = 1 }, 1.6 / 0.5},
		"stiffer":         {func(r *bare.Trial) { r.Hair.Stiffness = 4 }, 0.25},
		"half kept":       {func(r *bare.Trial) { r.Hair.KeepShape = 0.5 }, 0.5},
		"three times as large": {func(r *bare.Trial) {
			r.Anchor.Size, r.Anchor.Gravity = 3, r.Anchor.Gravity.Mul(1.0/3)
		}, 3},
		"in a rising lift": {func(r *bare.Trial) { r.Anchor.Acceleration[1] = bare.Gravity }, 2},
	} {
		run := bare.New(bare.WithGamma(gamma, length), bare.Line(vec.Vec3{}, vec.Vec3{0, 0, 1}, length, n))
		run.Drag = 10
		c.change(run)
		run.Run(2, nil)
		if sag, want := float64(-run.Tip(0)[1]), c.factor*gamma*length/8; math.Abs(sag/want-1) > 0.01 {
			t.Errorf("%s: sags %.4g m, want %.4g", name, sag, want)
		}
	}
}

func TestALoadedArmTwistsItsShaftByTLOverGJ(t *testing.T) {
	const shaft, arm, force = 0.05, 0.05, 5e-8
	points := append(bare.Line(vec.Vec3{}, vec.Vec3{0, 0, 1}, shaft, 64), vec.Vec3{arm, 0, shaft})
	material := components.DefaultMaterial()
	run := bare.New(material, points)
	run.Anchor.Gravity = vec.Vec3{}
	_ = run.Schedule.Replace("drag", bare.Hook(func() { run.Loads[64].Force[1] = force }))
	run.Run(5, nil)
	// Twist is measured to the middle of the shaft's last segment.
	want := force * arm * shaft * (63.5 / 64) / (2 * bare.Bending(material) * float64(material.Shear/material.Young))
	if got := float64(run.Frames[63].Twist); math.Abs(got/want-1) > 0.01 {
		t.Errorf("the shaft twists by %g rad, want %g", got, want)
	}
}

func TestAddedCurlHasItsCurvature(t *testing.T) {
	const curl, length, n = 40, 0.2, 40
	run := bare.New(components.DefaultMaterial(), bare.Line(vec.Vec3{}, vec.Vec3{0, 0, 1}, length, n))
	run.Anchor.Gravity, run.Hair.Curl, run.Drag = vec.Vec3{}, curl, 5
	run.Run(8, nil)
	if got := run.Frames[n-5].Curvature.Len() / (length / n); math.Abs(float64(got/curl)-1) > 0.08 {
		t.Errorf("the curvature is %g per metre, want about %d", got, curl)
	}
}
