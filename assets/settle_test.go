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
			const stopped, rested = 30, 30 + 10*60 // frames
			swinging := tipSpeeds(playTo(stopped+2), playTo(stopped+3), stride)
			resting := tipSpeeds(playTo(rested-1), playTo(rested), stride)
			if median := swinging[len(swinging)/2]; !(median > 0.005) {
				t.Errorf("just after the head stops the median tip moves at only %v m/s", median)
			}
			// One strand of a groom that fits the bust badly may still be sliding over it.
			fastest := resting[len(resting)-2:]
			if stats := must(hair.Stats()); !(fastest[0] < 0.001) || stats.Resets > 0 {
				t.Errorf("ten seconds later the two fastest tips move at %v m/s; %+v", fastest, stats)
			}
			end := playTo(rested)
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
