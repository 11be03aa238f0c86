package trial_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/internal/lab/testenv"
	"github.com/tousle/tousle/internal/lab/trial"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// play runs a scene until a second after its last key, and calls look after every so many frames.
func play(t *testing.T, name string, interaction components.Interaction, frames int, look func(components.Head)) {
	scene := must(assets.LoadScene(filepath.Join(testenv.Root(t), "scenes", name)))
	scene.Interaction = interaction
	world := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
	defer world.Close()
	character := must(world.AddCharacter(nil))
	head, _ := components.NewHeads(world.Engine()).Whole(must(character.AddScene(scene))[0].Entity())
	for frame := 1; frame <= 60*int(scene.Keys[len(scene.Keys)-1].Time+1); frame++ {
		must(0, character.PlayScene(scene, float64(frame)/60))
		must(0, world.Update(1.0/60))
		if frame%frames == 0 {
			look(head)
		}
	}
	if stretch := trial.Stretch(head); head.Hair.Resets > 0 || !(stretch < 1e-3) {
		t.Errorf("%d resets, and a stretch of %v", head.Hair.Resets, stretch)
	}
}

func TestWangsTwistedStrandCoilsOnItself(t *testing.T) {
	coil := func(interaction components.Interaction) (writhe, jump float64) {
		play(t, "wang-twist.toml", interaction, 1, func(head components.Head) {
			line := trial.Polyline(head, 0)
			now := trial.Linking(line, line)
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
		play(t, "wang-entwine.toml", interaction, 15, func(head components.Head) {
			least = math.Inf(1)
			for a := range links {
				for b := range a {
					now := trial.Linking(trial.Polyline(head, a), trial.Polyline(head, b))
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
