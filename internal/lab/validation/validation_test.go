package validation

import (
	"math"
	"testing"
)

func TestPhysics(t *testing.T) {
	for _, e := range Experiments() {
		t.Run(e.Fact, func(t *testing.T) {
			t.Parallel()
			for _, r := range e.Run() {
				report := t.Logf
				if !r.OK() {
					report = t.Errorf
				}
				report("%s: %.4g %s, want %.4g ± %.3g", r.Name, r.Measured, r.Unit, r.Expected, r.Tolerance)
			}
		})
	}
}

func TestShootingGivesThePublishedElastica(t *testing.T) {
	for gamma, want := range map[float64]Point{0.1: {0.99991, -0.0125}, 1: {0.99125, -0.12347}, 10: {0.65635, -0.7002}, 100: {0.15922, -0.93752}} {
		shape := Elastica(gamma)
		if got := shape[len(shape)-1]; math.Hypot(got.X-want.X, got.Y-want.Y) > 3e-4 {
			t.Errorf("Γ = %g: the tip is at %v, want %v", gamma, got, want)
		}
	}
}
