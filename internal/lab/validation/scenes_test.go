package validation

import (
	"math"
	"testing"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/lab"
)

// play runs a scene until a second after its last key, and calls look after every so many frames.
func play(t *testing.T, name string, interaction components.Interaction, frames int, look func(*lab.Rig)) {
	scene := lab.SceneFile(name)
	scene.Interaction = interaction
	r := lab.Play(scene)
	for frame := 1; frame <= 60*int(scene.Keys[len(scene.Keys)-1].Time+1); frame++ {
		lab.Check(r.Character.PlayScene(scene, float64(frame)/60))
		if r.Run(lab.Step); frame%frames == 0 {
			look(r)
		}
	}
	if r.Hair.Resets > 0 || !(r.Stretch() < 1e-3) {
		t.Errorf("%d resets, and a stretch of %v", r.Hair.Resets, r.Stretch())
	}
}

func TestWangsTwistedStrandCoilsOnItself(t *testing.T) {
	coil := func(interaction components.Interaction) (writhe, jump float64) {
		play(t, "wang-twist", interaction, 1, func(r *lab.Rig) {
			line := r.Polyline(0)
			now := lab.Linking(line, line)
			writhe, jump = now, max(jump, math.Abs(now-writhe))
		})
		return math.Abs(writhe), jump
	}
	writhe, jump := coil(components.Wisps)
	t.Logf("it ends with a writhe of %.2f turns, which never changes by more than %.2f in a frame", writhe, jump)
	if !(writhe > 7 && jump < 1) {
		t.Error("want most of the twist in coils, and no pass through itself")
	}
	if writhe, jump := coil(components.NoInteraction); !(writhe < 3 && jump > 1) {
		t.Errorf("without collision it should pass through itself, but the writhe is %.2f and jumps by %.2f", writhe, jump)
	}
}

func TestWangsSixteenStrandsEntwineWithoutPassingThroughEachOther(t *testing.T) {
	entwine := func(interaction components.Interaction) (least, jump float64) {
		var links [16][16]float64
		play(t, "wang-entwine", interaction, 15, func(r *lab.Rig) {
			least = math.Inf(1)
			for a := range links {
				for b := range a {
					now := lab.Linking(r.Polyline(a), r.Polyline(b))
					links[a][b], least, jump = now, min(least, math.Abs(now)), max(jump, math.Abs(now-links[a][b]))
				}
			}
		})
		return least, jump
	}
	least, jump := entwine(components.Wisps)
	t.Logf("every pair ends at least %.2f turns round each other, and none jumps by more than %.2f", least, jump)
	if !(least > 2.6 && jump < 0.5) {
		t.Error("want the head's three turns in every pair, and no pass")
	}
	if least, jump := entwine(components.NoInteraction); !(least < 1 && jump > 0.5) {
		t.Errorf("without collision they should pass, but the least link is %.2f and the largest jump %.2f", least, jump)
	}
}
