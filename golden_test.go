package tousle_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/golden"
	"github.com/tousle/tousle/systems/render"
)

func TestGoldenGroomsOpenWhole(t *testing.T) {
	golden.Releases(t, func(t *testing.T, release golden.Release) {
		if release.Recording {
			plain, rich := must(styles.Grow("bob", &styles.Options{Strands: 2})), &assets.Groom{}
			for s := range 3 {
				for i := range 4 {
					x, u := float32(s), float32(i)
					rich.Points = append(rich.Points, vec.Vec3{0.02 * x, 0.09 - 0.01*u*u, -0.03*u - 0.01*x})
					rich.Colors, rich.Tied = append(rich.Colors, vec.Vec3{0.5, 0.1 * x, 0.2 * u}), append(rich.Tied, s == 1 && i == 2)
					rich.Widths, rich.Transparency = append(rich.Widths, 1e-4*(4-u)), append(rich.Transparency, 0.25*u)
				}
				rich.Ends = append(rich.Ends, int32(len(rich.Points)))
			}
			for _, format := range []string{".hair", ".tfx", ".obj", ".usda"} {
				check(errors.Join(assets.SaveGroom(release.Path("groom"+format), rich), assets.SaveGroom(release.Path("groom-plain"+format), plain)))
			}
		}
		for _, file := range release.Grooms(t) {
			if filepath.Ext(file) == ".tfxbone" {
				continue // it is read with the groom beside it
			}
			groom := must(assets.LoadGroom(file, nil))
			if len(groom.Source.Warnings) > 0 {
				t.Errorf("%s: %q", file, groom.Source.Warnings)
			}
			groom.Source.Name = ""
			release.Holds(t, filepath.Base(file), groom)
		}
	})
}

func TestGoldenFieldGivesTheSameDistances(t *testing.T) {
	golden.Releases(t, func(t *testing.T, release golden.Release) {
		if release.Recording {
			savePacked(release.Path("field.gz"), must(pyramid().MarshalBinary()))
		}
		var field mesh.Field
		check(field.UnmarshalBinary(loadPacked(release.Path("field.gz"))))
		lo, hi := field.Bounds()
		samples := []vec.Vec3{lo, hi}
		for i := range 24 { // from outside the pyramid, through it and out again
			distance, normal := field.Distance(vec.Vec3{-0.11, -0.04, -0.17}.Lerp(vec.Vec3{0.08, -0.37, 0.01}, float32(i)/23))
			samples = append(samples, normal.Mul(distance), vec.Vec3{distance})
		}
		release.Holds(t, "field", samples)
	})
}

// A release's every-key.toml is typed, and has each key and each value of a choice. Its saved.toml is what it wrote.
func TestGoldenScenesKeepEveryKeyAndPlay(t *testing.T) {
	golden.Releases(t, func(t *testing.T, release golden.Release) {
		if release.Recording {
			check(assets.SaveScene(release.Path("saved.toml"), must(assets.LoadScene(release.Path("every-key.toml")))))
		}
		for _, name := range []string{"every-key.toml", "saved.toml"} {
			scene := must(assets.LoadSceneFS(os.DirFS(release.Folder), name))
			w := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
			hero := must(w.AddCharacter(nil))
			hair := must(hero.AddScene(scene))
			check(errors.Join(hero.PlayScene(scene, step), w.Update(step)))
			var mod struct{ Voltage float64 }
			check(scene.Mod("static", &mod))
			scene.Path, scene.FS = "", nil
			release.Holds(t, "scene", map[string]any{
				"Scene": scene, "Voltage": mod.Voltage, "FirstHair": must(hair[0].Options()), "Character": must(hero.Options()),
				"Counts": []int{len(hair), len(hero.Colliders()), len(w.Colliders()), len(w.Winds())},
			})
		}
	})
}

func savePacked(file string, data []byte) {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	must(zip.Write(data))
	check(errors.Join(zip.Close(), os.WriteFile(file, packed.Bytes(), 0o666)))
}

func loadPacked(file string) []byte {
	return must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(file)))))))
}

const goldenFrames = 20

var goldenScalp = []vec.Vec3{{0, 0.1, 0.1}, {0.1, 0.1, -0.1}, {-0.1, 0.1, -0.1}, {0, 0.05, 0}}

// goldenWorld has every strand model and hair-hair model, and each kind of collider, binding and wind, in mid-swing.
func goldenWorld(t *testing.T) *tousle.World {
	w := must(tousle.NewWorld(&tousle.Options{CatchUp: 0.2, Gravity: vec.Vec3{0.5, -9, 0}}))
	t.Cleanup(w.Close)
	hero := must(w.AddCharacter(&tousle.CharacterOptions{IgnoreMotion: 0.25, IgnoreHeadwind: 0.5, Air: components.Air{Particles: 64}}))
	groom := must(styles.Grow("bob", &styles.Options{Strands: 12}))
	var hair []tousle.Hair
	for _, o := range []tousle.HairOptions{
		{Wetness: 0.5}, {Model: components.Rod, Interaction: components.Grid, Curl: 5},
		{Model: components.Transport, Interaction: components.Wisps}, {Model: components.Springs, Response: components.BoundaryParticles},
	} {
		o.Guides, o.Segments = 4, 6
		hair = append(hair, must(hero.AddHair(groom, &o)))
	}
	skin := make([]assets.Skin, groom.Len())
	for i := range skin {
		skin[i].Weights[0] = float32(i % 2)
	}
	shoulder := must(hero.AddCollider(styles.Bust()[4]))
	check(errors.Join(
		hero.SetBones([]vec.Mat4{vec.Translate3D(0, 0.01, 0)}), hair[2].BindBones([]vec.Mat4{vec.Ident4()}, skin),
		hair[1].BindMesh(goldenScalp, []uint32{0, 1, 2}), must(hero.AddCollider(tousle.Sphere(vec.Vec3{}, 0.03))).BindMesh(hair[1]),
		hair[1].SetMesh(goldenScalp, vec.Translate3D(0.01, 0, 0)),
		hair[0].Cut(1, 0.5), hair[0].Pin(0, 2, components.Pin{Target: vec.Vec3{0, 0.11, 0}, Strength: 0.1}),
		w.SetWind(vec.Vec3{2, 0, 0}), shoulder.SetTransform(vec.Translate3D(0, -0.02, 0)),
		errorOf(hero.AddCollider(styles.Bust()[0])), errorOf(hero.AddBoneCollider(0, styles.Bust()[3])),
		errorOf(w.AddCollider(tousle.Box(vec.Vec3{0.3, 0, 0}, vec.Vec3{0.03, 1, 1}))), errorOf(w.AddCollider(tousle.Field(pyramid()))),
		errorOf(w.AddWind(components.Wind{Kind: components.GustWind, Velocity: up, Radius: 0.5, Turbulence: 0.5})),
		w.SetViewer(render.Perspective(vec.Vec3{0, 0, 1}, vec.Vec3{}, 1), 1280, 720),
	))
	far := must(w.AddCharacter(&tousle.CharacterOptions{TrueSize: true, Air: components.Air{Model: components.DragAir}}))
	check(far.SetHead(vec.Translate3D(0, 0, -40)))
	must(far.AddHair(must(styles.Grow("bob", &styles.Options{Strands: 40})), &tousle.HairOptions{Segments: 2}))
	(&rig{world: w, hero: hero}).play(dance, 0, goldenFrames)
	return w
}

// outwardOf returns what a game can see of a world's first character, and of the rest in outline.
func outwardOf(w *tousle.World) map[string]any {
	hero, options := w.Characters()[0], w.Options()
	options.Workers = 0 // it is the machine's
	var hair []map[string]any
	for _, h := range hero.Hair() {
		head, _ := components.NewHeads(w.Engine()).Whole(h.Entity())
		groom := must(h.Groom())
		var velocities []vec.Vec3
		for _, motion := range head.Motions {
			velocities = append(velocities, motion.Velocity)
		}
		hair = append(hair, map[string]any{
			"Options": must(h.Options()), "Points": must(h.AppendPoints(nil)), "Velocities": velocities, "Pins": head.Pins,
			"Strands": groom.Len(), "Groomed": groom.Strand(1), "Follower": groom.Strand(groom.Len() - 1),
		})
	}
	var winds []components.Wind
	for _, wind := range w.Winds() {
		winds = append(winds, *engine.NewMap[components.Wind](w.Engine()).Get(wind.Entity()))
	}
	return map[string]any{
		"Options": options, "Character": must(hero.Options()), "Hair": hair, "Winds": winds,
		"Time": engine.NewResource[engine.Clock](w.Engine()).Get().Now(), "Air": w.SampleAir(vec.Vec3{5, 0, 0}),
		"Counts": []int{len(w.Characters()), len(w.Colliders()), len(hero.Colliders())},
	}
}

// drivenOf returns what a step makes of the heads, bones, meshes, colliders and viewer that the game once set.
// None of it depends on the hair's physics.
func drivenOf(w *tousle.World) map[string]any {
	var places []vec.Vec3
	var thinned []bool
	for _, h := range w.Characters()[0].Hair() {
		head, _ := components.NewHeads(w.Engine()).Whole(h.Entity())
		for _, root := range head.Roots {
			places = append(places, head.Anchor.ToWorld(root.Position))
		}
	}
	for _, c := range w.Characters() {
		stats := must(c.Hair()[0].Stats())
		thinned = append(thinned, stats.Simulated < stats.Strands)
	}
	head, _ := components.NewHeads(w.Engine()).Whole(w.Characters()[0].Hair()[0].Entity())
	var solids [][2]vec.Vec3
	for _, solid := range head.Body.Solids {
		solids = append(solids, [2]vec.Vec3{head.Anchor.ToWorld(solid.Position), solid.Shape.Radii})
	}
	return map[string]any{"Roots": places, "Solids": solids, "Thinned": thinned}
}

func TestGoldenSnapshotsOpenAndCarryOn(t *testing.T) {
	golden.Releases(t, func(t *testing.T, release golden.Release) {
		if release.Recording {
			savePacked(release.Path("snapshot.gz"), must(goldenWorld(t).AppendSnapshot(nil)))
		}
		files := must(filepath.Glob(release.Path("snapshot*.gz")))
		atLeast(t, "snapshots", float64(len(files)), 1)
		for _, file := range files {
			name, w := filepath.Base(file), must(tousle.NewWorld(nil))
			t.Cleanup(w.Close)
			if err := w.Restore(loadPacked(file)); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			release.Holds(t, name, outwardOf(w))

			r, fastest := &rig{world: w, hero: w.Characters()[0]}, 0.0
			points := func() (all []vec.Vec3) {
				for _, hair := range r.hero.Hair() {
					all = must(hair.AppendPoints(all))
				}
				return all
			}
			for frame := goldenFrames; frame < 2*goldenFrames; frame++ {
				was := points()
				r.play(dance, frame, frame+1)
				fastest = max(fastest, apart(points(), was)/step)
			}
			release.Holds(t, name+"-later", drivenOf(w))
			atMost(t, name+": fastest point, m/s", fastest, 6)
			atMost(t, name+": stretch", stretch(w, r.hero.Hair()[0]), 1e-4)
			if warnings := w.Warnings(); len(warnings) > 0 {
				t.Errorf("%s: %q", name, warnings)
			}
		}
	})
}
