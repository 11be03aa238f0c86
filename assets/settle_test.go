package assets_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// shakenScene puts a groom on the bust, and turns the head there and back in half a second.
const shakenScene = `
head = { bust = true }
hair = [{ groom = %q, fit = true, guides = 256 }]
key = [{ time = 0.25, rotation = [0, 40, 0] }, { time = 0.5 }]
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEverySampleGroomSwingsAndSettles(t *testing.T) {
	manifest := string(must(os.ReadFile(testenv.Sample(t, "MANIFEST.tsv"))))
	for _, row := range strings.Split(strings.TrimSpace(manifest), "\n")[1:] {
		cells := strings.Split(row, "\t")
		if cells[3] == "-" {
			continue
		}
		t.Run(cells[0], func(t *testing.T) {
			scene := must(assets.ReadScene(strings.NewReader(fmt.Sprintf(shakenScene, testenv.Sample(t, cells[0]))), "shaken.toml"))
			world := must(tousle.NewWorld(&tousle.Options{Workers: 1, Sleep: tousle.NeverSleep}))
			defer world.Close()
			head := must(world.AddCharacter(nil))
			hair := must(head.AddScene(scene))[0]
			stride, frame := must(hair.Stats()).Segments+1, 0
			start := must(hair.AppendPoints(nil))
			playTo := func(last int) []vec.Vec3 {
				for ; frame <= last; frame++ {
					if err := errors.Join(head.PlayScene(scene, float64(frame)/60), world.Update(1.0/60)); err != nil {
						t.Fatal(err)
					}
				}
				return must(hair.AppendPoints(nil))
			}
			swinging, resting := tipSpeeds(playTo(32), playTo(33), stride), tipSpeeds(playTo(329), playTo(330), stride)
			// One strand of the Blender groom, which fits the bust badly, is still sliding over it.
			middle, most := len(resting)/2, len(resting)-2
			t.Logf("after five seconds the median tip moves at %.2g m/s, all but one under %.2g, all under %.2g",
				resting[middle], resting[most], slices.Max(resting))
			if !(swinging[middle] > 0.005 && resting[most] < 0.001) || must(hair.Stats()).Resets > 0 {
				t.Errorf("just after the head stops it moves at %v m/s; %+v", swinging[middle], must(hair.Stats()))
			}
			end := playTo(330)
			for i := 0; i < len(end); i += stride {
				if was, is := length(start[i:i+stride]), length(end[i:i+stride]); !(is > 0.999*was-1e-6 && is < 1.001*was+1e-6) {
					t.Fatalf("guide %d was %v m long, and is %v", i/stride, was, is)
				}
			}
		})
	}
}

// tipSpeeds returns the sorted speeds in m/s between two frames.
func tipSpeeds(before, after []vec.Vec3, stride int) (speeds []float32) {
	for i := stride - 1; i < len(after); i += stride {
		speeds = append(speeds, 60*after[i].Sub(before[i]).Len())
	}
	slices.Sort(speeds)
	return speeds
}

func length(strand []vec.Vec3) (sum float32) {
	for i, p := range strand[1:] {
		sum += p.Sub(strand[i]).Len()
	}
	return sum
}
