package validation

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/testenv"
)

func TestPhysics(t *testing.T) {
	page := strings.Split(string(lab.Must(os.ReadFile(filepath.Join(testenv.Root(t), "docs", "validation.md")))), "\n")
	for _, table := range Tables() {
		for _, e := range table.Experiments {
			t.Run(table.Name+"/"+e.Fact, func(t *testing.T) {
				t.Parallel()
				for _, f := range e.Figures() {
					if t.Logf("%s: %.4g %s (%s)", f.Name, f.Measured, f.Unit, f.Conditions); !f.OK() {
						t.Errorf("%s is %.4g %s, want %s", f.Name, f.Measured, f.Unit, f.Expected)
					}
					if !slices.ContainsFunc(page, func(row string) bool {
						return strings.Contains(row, "| "+f.Name+" |") && strings.Contains(row, "| "+f.Expected+" | "+f.Conditions+" |")
					}) {
						t.Errorf("docs/validation.md lacks %q with its limit and conditions: go run ./internal/lab/report validation", f.Name)
					}
				}
			})
		}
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
