package render_test

import (
	"image"
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/render"
)

// outline returns the share of a picture that hair covers, and the hair's mean brightness in levels of 255.
func outline(picture *image.RGBA) (area, brightness float64) {
	sum := mean(picture, picture.Rect)
	return sum[3] / 255, 255 * (sum[0] + sum[1] + sum[2]) / (3 * sum[3])
}

func TestDistantHairHasTheOutlineAndBrightnessOfNearHair(t *testing.T) {
	for i, style := range []string{"long", "ringlets", "coils", "ponytail", "braid", "crop", "fur"} {
		m, groom := lab.Mannequin(t, nil), lab.Style(style, 3000)
		look := groom.Hints.Look
		look.Melanin = []float32{0.2, 0.6}[i%2]
		lab.Must(m.Character.AddCollider(styles.Bust()[0]))
		m.Wear(groom, &tousle.HairOptions{Guides: 300, Look: look})
		m.AddMesh(lab.Skull()).Occluder = true
		from := []vec.Vec3{{3.2, 0.8, 2.4}, {-1.2, 0.4, -4}, {-4, 0.4, -0.4}}[i%3]
		m.Side, m.Camera = 640, render.Perspective(from, vec.Vec3{0, -0.1, 0}, 0.2)
		area, brightness := outline(m.Picture())
		// In the last, the skull is 6 pixels wide.
		for _, m.Side = range []int{240, 120, 60, 32} {
			a, b := outline(m.Picture())
			if t.Logf("%s at %d: %.2f, %.2f", style, m.Side, a/area, b/brightness); math.Abs(a/area-1) > 0.1 || math.Abs(b/brightness-1) > 0.1 {
				t.Errorf("%s at %d pixels has %.2f of its area and %.2f of its brightness", style, m.Side, a/area, b/brightness)
			}
		}
	}
}

func TestAPortraitHasItsOwnDetailWhileTheViewerIsFarAway(t *testing.T) {
	var pictures [2]*image.RGBA
	var ribbons [2]int
	for i := range pictures {
		m := lab.Mannequin(t, nil)
		m.Grow("bob")
		if i > 0 {
			lab.Check(m.SetViewer(render.Perspective(vec.Vec3{0, 0, 60}, vec.Vec3{}, 0.6), 1280, 720))
		}
		m.Run(0.1)
		m.Side = 256
		pictures[i] = m.Picture()
		for hair := range m.Frame().Hair() {
			for range hair.Strips() {
				ribbons[i]++
			}
		}
	}
	want, _ := outline(pictures[0])
	if got, _ := outline(pictures[1]); math.Abs(got/want-1) > 0.05 || 10*ribbons[1] < 9*ribbons[0] {
		t.Errorf("it has %.2f of the area, and %d ribbons of %d", got/want, ribbons[1], ribbons[0])
	}
}
