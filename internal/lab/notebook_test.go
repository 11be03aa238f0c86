package lab

import (
	"math"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

func TestAFigureHasTheConditionsOfTheStepsBehindIt(t *testing.T) {
	var n Notebook
	r := n.Bare(components.DefaultMaterial(), Line(vec.Vec3{}, vec.Vec3{0, -1, 0}, 0.3, 8))
	r.Drag = 10
	r.Run(Step)
	r.Drag = 0
	r.Run(Step)
	n.AtMost("first", 1, 2, "")
	n.AtLeast("from the same steps", 1, 2, "")
	r.Using(components.Rod).Clock.Step = 1.0 / 30
	r.Run(0.1)
	n.Unlimited("not a number", math.NaN(), "")
	n.Play(Long(4, 0)).Run(Step)
	n.About("a whole head", 1.1, 1, 0.2, "")
	for i, want := range []struct {
		ok         bool
		conditions string
	}{
		{true, "added drag 10/0 /s; vacuum; 1 × 8"}, {false, "added drag 10/0 /s; vacuum; 1 × 8"},
		{false, "vacuum; rod strands; 1 × 8; 30 Hz"}, {true, "SPH air; hair-hair sph; 4 × 16; keep_shape 1"},
	} {
		if f := n.Figures[i]; f.OK() != want.ok || f.Conditions != want.conditions {
			t.Errorf("%s: within its limits: %v, under %q; want %+v", f.Name, f.OK(), f.Conditions, want)
		}
	}
}
