package main

import (
	"math"
	"testing"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

func TestLooseHairSinksAtTheSpeedWhereDragMeetsItsWeightInWater(t *testing.T) {
	r := lab.Mod(t, demo("").Setup, "[mod.underwater]\nswell = 0\ndrag = 100")
	if err := r.World.Schedule().SetEnabled("air", false); err != nil {
		t.Fatal(err)
	}
	level := r.Hair
	level.KeepShape, level.Stiffness = 0, 1e-4
	strand, err := r.Worn.Plant([]vec.Vec3{{0, 0.3, 0}, {0, 0.3, 0.5}})
	if err != nil {
		t.Fatal(err)
	}
	r.Run(30 * lab.Step)
	head := r.Head
	got, want := -head.Motions[(strand+1)*head.Hair.PerStrand-1].Velocity[1], 9.81*(1-1000.0/1300)/100
	if !(math.Abs(float64(got)/want-1) < 0.02) {
		t.Errorf("the tip of a level strand sinks at %.4f m/s, want %.4f", got, want)
	}
}

func TestHairSwaysOnlyBelowTheWaterLine(t *testing.T) {
	mod := demo("")
	r := lab.Mod(t, mod.Setup, "[mod.underwater]\nlevel = -1")
	r.Run(60 * lab.Step)
	dry := r.Speed()
	*mod.Sliders[0].Value = mod.Sliders[0].Max
	r.Run(120 * lab.Step)
	if wet := r.Speed(); !(dry < 0.005 && wet > 0.04 && wet < 0.2) {
		t.Errorf("it moves at %.4f m/s above the water, and at %.4f m/s in a swell of 0.08 m/s", dry, wet)
	}
}
