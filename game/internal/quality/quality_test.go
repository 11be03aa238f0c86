package quality

import (
	"strings"
	"testing"

	"github.com/tousle/tousle/systems/render"
)

// run plays five minutes on a machine that takes cost seconds for a frame, and counts the changes in the last two.
func run(g *Governor, cost func(Tier) float64) (changes int) {
	for now := 0.0; now < 300; {
		before := g.Tier()
		g.Observe(cost(before))
		if now += cost(before); now > 180 && g.Tier() != before {
			changes++
		}
	}
	return changes
}

func TestTheGovernorSettlesOnAPlayableTier(t *testing.T) {
	for _, perPixel := range []float64{20e-9, 60e-9, 110e-9, 200e-9} {
		cost := func(tier Tier) float64 {
			if !tier.OnCPU() {
				return 0.2
			}
			if tier.Focused {
				return 0.02 + 0.6*perPixel*float64(tier.Rows*tier.Rows)*16/9
			}
			return 0.02 + perPixel*float64(tier.Rows*tier.Rows)*16/9
		}
		var g Governor
		if changes := run(&g, cost); changes > 0 || 1/cost(g.Tier()) < 15 {
			t.Errorf("at %v s a pixel: %v at %.0f frames a second after %d late changes", perPixel, g.Tier(), 1/cost(g.Tier()), changes)
		}
		if perPixel == 20e-9 && g.Tier().Rows != 720 {
			t.Errorf("a fast CPU stays at %v", g.Tier())
		}
	}
}

func TestHitchesDoNotLowerTheQuality(t *testing.T) {
	var g Governor
	for i := range 1000 {
		if g.Observe(1.0 / 60); i%100 == 0 {
			g.Observe(3)
		}
		if g.Tier() != (Tier{Render: render.Medium}) {
			t.Fatalf("fell to %v", g.Tier())
		}
	}
}

func TestAChosenQualityStays(t *testing.T) {
	var g Governor
	if err := g.Set("HIGH"); err != nil {
		t.Fatal(err)
	}
	g.NoGPU()
	if run(&g, func(Tier) float64 { return 1 }); g.Tier() != (Tier{Render: render.High}) {
		t.Errorf("moved to %v", g.Tier())
	}
	if err := g.Set("auto"); err != nil || !g.Tier().OnCPU() {
		t.Errorf("back on auto with no GPU: %v, %v", g.Tier(), err)
	}
	if err := g.Set("ultra"); err == nil || !strings.Contains(err.Error(), "lowest") {
		t.Errorf("got %v, want the choices", err)
	}
}

func TestAPictureKeepsTheWindowsShapeAndTheTiersPixels(t *testing.T) {
	for _, c := range [][4]int{{1280, 720, 640, 360}, {3840, 2160, 640, 360}, {1000, 1000, 480, 480}, {300, 200, 300, 200}} {
		if w, h := (Tier{Rows: 360}).Size(c[0], c[1]); w != c[2] || h != c[3] {
			t.Errorf("%d×%d gives %d×%d", c[0], c[1], w, h)
		}
	}
}
