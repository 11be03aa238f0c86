package continuum_test

import (
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

const step = lab.Step

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if t.Logf("%s: %.4g", what, got); !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g ± %.2g", what, got, want, tolerance)
	}
}

func gap(a, b vec.Vec3) float64 { return float64(a.Sub(b).Len()) }

// wearing returns a rig with the scene and long hair, grown with no followers to save time.
func wearing(scene *assets.Scene, workers int, options tousle.HairOptions) *lab.Rig {
	s := lab.PlayWith(scene, workers)
	s.Wear(lab.Must(styles.Grow("long", &styles.Options{Strands: options.Guides, Length: 0.35})), &options)
	return s
}

// squeezed returns the options of hair that is under pressure everywhere.
func squeezed(guides, segments int) tousle.HairOptions {
	return tousle.HairOptions{Guides: guides, Segments: segments, Volume: components.Volume{Fullness: 2, Pressure: 1, Viscosity: 1}}
}

// addFibre adds one straight fibre, by default of 16 segments.
func addFibre(s *lab.Rig, root, tip vec.Vec3, options tousle.HairOptions) {
	options.Material.Fibres = 1
	s.WearStrands(options, []vec.Vec3{root, tip})
}
