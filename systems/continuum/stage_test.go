package continuum_test

import (
	"cmp"
	"math"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/validation/fluid"
)

const step = fluid.Step

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if t.Logf("%s: %.4g", what, got); !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g ± %.2g", what, got, want, tolerance)
	}
}

func gap(a, b vec.Vec3) float64 { return float64(a.Sub(b).Len()) }

// wearing returns a stage with the scene and long hair, grown with no followers to save time.
func wearing(scene *assets.Scene, workers int, options tousle.HairOptions) *fluid.Stage {
	s := fluid.NewStage(scene, workers)
	s.Hair = must(s.Character.AddHair(must(styles.Grow("long", &styles.Options{Strands: options.Guides, Length: 0.35})), &options))
	return s
}

// squeezed returns the options of hair that is under pressure everywhere.
func squeezed(guides, segments int) tousle.HairOptions {
	return tousle.HairOptions{Guides: guides, Segments: segments, Volume: components.Volume{Fullness: 2, Pressure: 1, Viscosity: 1}}
}

// empty returns a stage with no hair and no body.
func empty(air components.AirModel) *fluid.Stage {
	scene := assets.DefaultScene()
	scene.Air.Model = air
	return fluid.NewStage(scene, 1)
}

// addFibre adds one straight fibre of 16 segments.
func addFibre(s *fluid.Stage, root, tip vec.Vec3, options tousle.HairOptions) {
	var groom assets.Groom
	groom.Add(root, tip)
	options.Segments, options.Material.Fibres = cmp.Or(options.Segments, 16), 1
	s.Hair = must(s.Character.AddHair(&groom, &options))
}

// before runs a function in each step, before a stage.
func before(s *fluid.Stage, stage engine.Stage, hook func()) {
	check(s.World.Schedule().AddBefore(stage, "hook", fluid.Hook(hook)))
}
