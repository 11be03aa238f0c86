package main

import (
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

func height(tip vec.Vec3) float32 { return tip[1] }
func spread(tip vec.Vec3) float32 { return vec.Vec3{tip[0], 0, tip[2]}.Len() }

func TestChargedHairStandsOnEndUntilItIsWetOrTheSliderIsDown(t *testing.T) {
	mod := demo("")
	r := lab.Mod(t, mod.Setup, "[mod.static]\nvoltage = 300\ntime = 0.2")
	hangs := lab.Mean(r.Tips(), height)
	expect := func(when string, stands bool) {
		t.Helper()
		r.Run(240 * lab.Step)
		rise, out := lab.Mean(r.Tips(), height)-hangs, lab.Mean(r.Tips(), spread)
		t.Logf("%s: the tips have risen by %.3f m, and are %.3f m from the axis", when, rise, out)
		if stands && !(rise > 0.15 && out > 0.25) || !stands && !(rise < 0.05 && out < 0.2) {
			t.Errorf("%s: want standing to be %v", when, stands)
		}
	}
	expect("charged", true)
	r.Hair.Wetness = 1
	expect("soaked", false)
	r.Hair.Wetness = 0
	expect("dry again", true)
	*mod.Sliders[0].Value = mod.Sliders[0].Min
	expect("at 0 kV", false)
}
