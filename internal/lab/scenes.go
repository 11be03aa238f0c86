package lab

import (
	"cmp"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/lab/testenv"
)

// Empty returns a scene with no hair and no body.
func Empty(air components.AirModel) *assets.Scene {
	scene := assets.DefaultScene()
	scene.Air.Model = air
	return scene
}

// Bust returns a scene of the standard bust in some air, with a wind of some m/s in its face.
func Bust(air components.AirModel, wind float32) *assets.Scene {
	scene := Empty(air)
	scene.Head.Bust, scene.Air.Wind = true, vec.Vec3{0, 0, -wind}
	return scene
}

// Long returns the bust in SPH air, with the long style at 0.4 m.
func Long(guides int, wind float32) *assets.Scene {
	scene, hair := Bust(components.SPHAir, wind), assets.DefaultSceneHair()
	hair.Style, hair.Length, hair.Guides, hair.Segments = "long", 0.4, guides, 16
	scene.Hair = append(scene.Hair, hair)
	return scene
}

// SceneFile returns scenes/NAME.toml.
func SceneFile(name string) *assets.Scene {
	return Must(assets.LoadScene(filepath.Join(Must(testenv.FindRoot()), "scenes", name+".toml")))
}

func inWorld(w *tousle.World, character tousle.Character) *Rig {
	r := newRig(w.Engine(), w.Schedule())
	r.World, r.Character, r.FrameTime = w, character, Step
	return r
}

// Play returns a scene in a world with the default systems, where hair never sleeps. It has one worker, so it needs
// no closing.
func Play(scene *assets.Scene) *Rig { return PlayWith(scene, 1) }

// PlayWith is [Play] with some workers.
func PlayWith(scene *assets.Scene, workers int) *Rig {
	w := Must(tousle.NewWorld(&tousle.Options{Workers: workers, Sleep: tousle.NeverSleep}))
	r := inWorld(w, Must(w.AddCharacter(nil)))
	for _, hair := range Must(r.Character.AddScene(scene)) {
		r.Worn = hair
		r.Refresh()
	}
	return r
}

// Reference returns the scene that the bench times, at some size. [Rig.Shake] moves its head as the bench does.
func Reference(guides, segments, workers int) *Rig {
	scene := Must(reference.New(guides, segments, workers))
	r := inWorld(scene.World, scene.Character)
	r.Worn = scene.Hair
	r.Refresh()
	return r
}

// Mod returns 24 long guides on the bust in plain air. It sets a mod up, and gives it a scene with the text of keys.
func Mod(t testing.TB, setup func(*tousle.World) error, keys string) *Rig {
	r := Play(Bust(components.DragAir, 0))
	t.Cleanup(r.Close)
	r.Wear(Style("long", 24), nil)
	Check(setup(r.World))
	Must(r.Character.AddScene(Must(assets.ReadScene(strings.NewReader("air.model = 'drag'\n"+keys), "mod.toml"))))
	r.Refresh()
	return r
}

// Style returns a built-in style with some number of strands.
func Style(name string, strands int) *assets.Groom {
	return Must(styles.Grow(name, &styles.Options{Strands: strands}))
}

// Wear adds a groom. The options may be nil.
func (r *Rig) Wear(groom *assets.Groom, options *tousle.HairOptions) tousle.Hair {
	r.Worn = Must(r.Character.AddHair(groom, options))
	r.Refresh()
	return r.Worn
}

// WearStrands adds hair in which each of the strands is a guide, by default of 16 segments.
func (r *Rig) WearStrands(options tousle.HairOptions, strands ...[]vec.Vec3) tousle.Hair {
	var groom assets.Groom
	for _, points := range strands {
		groom.Add(points...)
	}
	options.Guides, options.Segments = len(strands), cmp.Or(options.Segments, 16)
	return r.Wear(&groom, &options)
}
