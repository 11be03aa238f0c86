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
