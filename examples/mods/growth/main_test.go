package main

import (
	"math"
	"testing"

	"github.com/tousle/tousle/internal/lab"
)

func TestCutHairGrowsBackAtItsSpeedUpToTheLongest(t *testing.T) {
	mod := demo("")
	r := lab.Mod(t, mod.Setup, "[mod.growth]\nspeed = 0.1\nlongest = 0.4")
	if err := r.Worn.Cut(0, 0.3); err != nil {
		t.Fatal(err)
	}
	length := func() (sum float64) {
		head := r.Head
		at := head.Roots[0].Position
		for _, pose := range head.Poses[:head.Hair.PerStrand] {
			sum, at = sum+float64(pose.End.Sub(at).Len()), pose.End
		}
		return sum
	}
	expect := func(steps int, want float64) {
		t.Helper()
		r.Run(float64(steps) * lab.Step)
		if got := length(); !(math.Abs(got-want) < 1e-3) || r.Hair.Resets > 0 {
			t.Errorf("the strand is %.4f m long, after %d resets; want %.4f m", got, r.Hair.Resets, want)
		}
	}
	expect(60, length()+0.1)
	*mod.Sliders[0].Value = 0
	expect(40, length())
	*mod.Sliders[0].Value = 0.2
	expect(120, 0.4)
}
