// Package salon lets the tests of the example mods run them on a small head of hair, with no display.
package salon

import (
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game"
	"github.com/tousle/tousle/internal/lab/trial/fullhead"
)

// Open sets a mod up as the demo does, on a still bust with 24 guides, and gives it a scene with the text of keys.
func Open(t *testing.T, mod game.Options, keys string) *fullhead.Run {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	groom, err := styles.Grow("long", &styles.Options{Strands: 24})
	check(err)
	r := fullhead.New(groom, tousle.HairOptions{}, 1)
	t.Cleanup(r.World.Close)
	check(mod.Setup(r.World))
	scene, err := assets.ReadScene(strings.NewReader("air.model = 'drag'\n"+keys), "mod.toml")
	check(err)
	_, err = r.Character.AddScene(scene)
	check(err)
	return r
}

// Tips returns the mean of a measure of the strands' tips, which are relative to the head.
func Tips(r *fullhead.Run, measure func(tip vec.Vec3) float32) (mean float32) {
	head := r.Head()
	for strand := range head.Strands {
		mean += measure(head.Poses[(strand+1)*head.Hair.PerStrand-1].End) / float32(len(head.Strands))
	}
	return mean
}
