package tousle_test

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

var nan, inf = float32(math.NaN()), float32(math.Inf(1))

func errorOf[T any](_ T, err error) error { return err }

func TestBadArgumentIsNamedAndChangesNothing(t *testing.T) {
	r := newRig(t, setup{}, dance(0))
	w, hero, hair := r.world, r.hero, r.hair
	check(hero.SetBones([]vec.Mat4{vec.Ident4()}))
	post, fan := must(w.AddCollider(tousle.Sphere(up, 0.1))), must(w.AddWind(components.Wind{}))
	r.play(dance, 0, 10)
	before := must(w.Hash())
	refused := func(want string, err error) {
		t.Helper()
		if err == nil || !strings.HasPrefix(err.Error(), "tousle: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
		if must(w.Hash()) != before {
			t.Fatalf("the state changed with %v", err)
		}
	}

	rowMajor := vec.Ident4()
	rowMajor[3] = 2
	for fault, m := range map[string]vec.Mat4{
		"holds NaN": vec.Translate3D(nan, 0, 0), "holds NaN or infinity": vec.Scale3D(inf, 1, 1),
		"is singular": {}, "is singular: it": vec.Scale3D(1, 0, 1), "is singular: it flattens": {0: 1, 1: 1, 4: 1, 5: 1, 10: 1, 15: 1},
		"is not affine": rowMajor, "scales by": vec.Scale3D(1e20, 1e20, 1e20), "is more than": vec.Translate3D(1e30, 0, 0),
	} {
		refused("SetHead: head "+fault, hero.SetHead(m))
		refused("Teleport: head "+fault, hero.Teleport(m))
		refused("bones[1] "+fault, hero.SetBones([]vec.Mat4{vec.Translate3D(1, 0, 0), m}))
		refused("transform "+fault, post.SetTransform(m))
		refused("inverseBind[0] "+fault, hair.BindBones([]vec.Mat4{m}, nil))
	}
	for _, x := range []float32{nan, inf, -inf, 3e38} {
		v := vec.Vec3{0, x, 0}
		refused("gravity", w.SetGravity(v))
		refused("velocity", w.SetWind(v))
		refused("source.Position", errorOf(w.AddWind(components.Wind{Position: v})))
		refused("source.Turbulence", fan.Set(components.Wind{Turbulence: x}))
		refused("solid.Shape.Radii", errorOf(hero.AddCollider(tousle.Sphere(up, x))))
		refused("solid.", errorOf(w.AddCollider(tousle.Capsule(up, v, 1))))
		refused("solid.Position", post.Set(tousle.Box(v, up)))
		refused("IgnoreMotion", hero.SetOptions(tousle.CharacterOptions{IgnoreMotion: x}))
		refused("Material.Young", errorOf(hero.AddHair(longGroom(), &tousle.HairOptions{Material: components.Material{Young: x}})))
		refused("Look.Width", hair.SetOptions(tousle.HairOptions{Look: components.Look{Width: x}}))
		refused("fraction", hair.Cut(0, x))
		refused("points[1]", errorOf(hair.Plant([]vec.Vec3{{}, v})))
		refused("pin.Target", hair.Pin(0, 0, components.Pin{Target: v}))
		refused("positions[0]", hair.BindMesh([]vec.Vec3{v}, nil))
		refused("camera.Position", w.SetViewer(render.Perspective(v, up, 1), 9, 9))
		refused("camera.FOV", errorOf(w.Render(render.Perspective(vec.Vec3{}, up, x), 9, 9)))
		refused("Rate", w.SetOptions(tousle.Options{Rate: float64(x)}))
		if air := w.SampleAir(v); air != (vec.Vec3{}) {
			t.Errorf("the air at %v is %v", v, air)
		}
	}
	for _, dt := range []float64{math.NaN(), math.Inf(1), -0.01} {
		refused("Update: dt", w.Update(dt))
	}
	refused("groom is nil", errorOf(hero.AddHair(nil, nil)))
	refused("strand", errorOf(hero.AddHair(&assets.Groom{}, nil)))
	refused("segments", errorOf(hero.AddHair(longGroom(), &tousle.HairOptions{Segments: 257})))
	refused(`"rope"; the known ones are ["chain" "rod" "springs" "transport"]`, hair.SetOptions(tousle.HairOptions{Model: "rope"}))
	refused(`air model "water"`, errorOf(w.AddCharacter(&tousle.CharacterOptions{Air: components.Air{Model: "water"}})))
	refused("solid.Shape.Field is nil", errorOf(hero.AddCollider(tousle.Field(nil))))
	refused("bone is 1", errorOf(hero.AddBoneCollider(1, tousle.Sphere(up, 1))))
	refused("bones has 0", hero.SetBones(nil))
	refused("strand is 32", hair.Pluck(32))
	refused("segment is -1", hair.Pin(0, -1, components.Pin{}))
	refused("the least is", errorOf(hair.Plant([]vec.Vec3{up, up})))
	refused("skin has 0", hair.BindBones([]vec.Mat4{vec.Ident4()}, nil))
	refused("indices[2] is 7", hair.BindMesh([]vec.Vec3{up, {}}, []uint32{0, 1, 7}))
	refused("BindMesh was given 0", hair.SetMesh([]vec.Vec3{up}, vec.Ident4()))
	refused("hair has no mesh", hero.Colliders()[0].BindMesh(hair))
	refused("not on the collider's character", post.BindMesh(hair))
	refused("not a snapshot", w.Restore([]byte("hair")))

	scene := assets.DefaultScene()
	scene.Rate, scene.Head.Bust, scene.Hair = 30, true, []assets.SceneHair{assets.DefaultSceneHair()}
	scene.Hair[0].Groom = "missing.obj"
	refused("missing.obj", errorOf(hero.AddScene(scene)))
}

func TestStrandGivenNaNIsResetAndReported(t *testing.T) {
	const victim = 5
	for name, spoil := range map[string]func(h components.Head, i int){
		"position": func(h components.Head, i int) { h.Poses[i].End[1] = nan },
		"rotation": func(h components.Head, i int) { h.Poses[i].Rotation.W = nan },
		"velocity": func(h components.Head, i int) { h.Motions[i].Velocity[0] = inf },
		"load":     func(h components.Head, i int) { h.Loads[i].Force[2] = nan },
		"material": func(h components.Head, i int) { h.Materials[i].Young = nan },
	} {
		for _, stage := range []engine.Stage{components.Animate, components.Stiffness, components.Collision} {
			if name == "load" && stage == components.Animate {
				continue // loads are cleared after it
			}
			r, spoiled := newRig(t, setup{}, dance(0)), true
			check(r.world.Schedule().AddAfter(stage, "spoiler", system(func(*engine.World) {
				if !spoiled {
					spoil(r.head(), victim*r.head().Hair.PerStrand+3)
				}
				spoiled = true
			})))
			r.play(dance, 0, 10)
			r.world.Warnings()
			spoiled = false
			r.play(dance, 10, 14)

			if resets, warnings := must(r.hair.Stats()).Resets, r.world.Warnings(); resets != 1 || len(warnings) != 1 || !strings.Contains(warnings[0], "NaN") {
				t.Errorf("%s after %s: %d resets, and the warnings %q; want one of each", name, stage, resets, warnings)
			}
			for i, pose := range r.head().Poses {
				if !pose.End.Finite() || r.head().Motions[i].Velocity == (vec.Vec3{}) {
					t.Fatalf("%s after %s: segment %d is at %v, moving at %v", name, stage, i, pose.End, r.head().Motions[i].Velocity)
				}
			}
		}
	}
}

func TestMixedGroomsBehaveAsTheyDoAlone(t *testing.T) {
	kinds := []tousle.HairOptions{
		{Guides: 19, Segments: 5, Material: components.Material{Young: 2e9}},
		{Guides: 32, Segments: 16, Wetness: 1},
		{Guides: 7, Segments: 41, Sag: 1, Material: components.Material{Radius: 70e-6, Aspect: 1.5}},
	}
	run := func(character tousle.CharacterOptions, shared bool, kinds ...tousle.HairOptions) (shapes [][]vec.Vec3) {
		w := must(tousle.NewWorld(nil))
		defer w.Close()
		var hair []tousle.Hair
		for i, kind := range kinds {
			if i == 0 || !shared {
				must(must(w.AddCharacter(&character)).AddCollider(styles.Bust()[0]))
			}
			all := w.Characters()
			hair = append(hair, must(all[len(all)-1].AddHair(longGroom(), &kind)))
		}
		for frame := range 30 {
			for _, c := range w.Characters() {
				check(c.SetHead(dance(float64(frame) * step)))
			}
			check(w.Update(step))
		}
		for _, h := range hair {
			shapes = append(shapes, shapeOf(w, h))
		}
		return shapes
	}
	// On one character, grooms share its air, and so shelter each other unless that is plain drag.
	for shared, character := range map[bool]tousle.CharacterOptions{false: {}, true: plainAir.character} {
		for i, shape := range run(character, shared, kinds...) {
			if alone := run(character, shared, kinds[i])[0]; !slices.Equal(shape, alone) {
				t.Errorf("groom %d, on one character: %v: it is %v m from where it is alone", i, shared, apart(shape, alone))
			}
		}
	}
}

func heapInUse() float64 {
	runtime.GC()
	runtime.GC() // a sync.Pool keeps what it holds through one collection
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func TestMemoryStaysFlatAsHairComesAndGoes(t *testing.T) {
	r := newRig(t, plainAir, vec.Ident4())
	tuft := must(styles.Grow("fur", &styles.Options{Strands: 40}))
	camera := render.Perspective(vec.Vec3{0, 0, 1}, vec.Vec3{}, 0.8)
	churn := func(rounds int) float64 {
		for round := range rounds {
			options := plainAir.character
			if round%10 == 0 {
				options.Air = components.Air{Model: components.SPHAir}
			}
			extra := must(r.world.AddCharacter(&options))
			must(extra.AddCollider(tousle.Sphere(vec.Vec3{}, 0.08)))
			must(extra.AddHair(tuft, &tousle.HairOptions{Guides: 8 + round%6, Segments: 2 + round%5, Look: components.Look{Fibres: 50}}))
			fan, post := must(r.world.AddWind(components.Wind{Velocity: up})), must(r.world.AddCollider(tousle.Box(up, vec.Vec3{1, 0.1, 1})))
			check(r.hair.Cut(must(r.hair.Plant(longGroom().Strand(round%60))), 0.5))
			if check(r.world.Update(step)); round%20 == 0 {
				must(r.world.Render(camera, 32, 32))
			}
			check(errors.Join(r.hair.Pluck(round%30), extra.Remove(), fan.Remove(), post.Remove()))
		}
		must(r.world.Render(camera, 32, 32)) // the renderer lets go of removed hair in its next picture
		return heapInUse()
	}
	// An hour of a change in each second, or six minutes of one.
	rounds := 360
	if soakSteps() > 0 {
		rounds = 3600
	}
	churn(180)
	size := len(must(r.world.AppendSnapshot(nil))) // the first snapshot leaves the layouts of its types behind
	warm := heapInUse()
	atMost(t, "growth of the heap, bytes", churn(rounds)-warm, 32<<10)
	atMost(t, "growth of the state, bytes", float64(len(must(r.world.AppendSnapshot(nil)))-size), 4<<10)
}

func TestStaleHandleIsAnError(t *testing.T) {
	use := func(c tousle.Character, h tousle.Hair, k tousle.Collider, f tousle.Wind) []error {
		m, ball := vec.Ident4(), tousle.Sphere(up, 1)
		return []error{
			c.SetHead(m), c.Teleport(m), c.SetBones(nil), c.SetOptions(tousle.CharacterOptions{}), errorOf(c.Options()), c.Remove(),
			errorOf(c.AddHair(longGroom(), nil)), errorOf(c.AddCollider(ball)), errorOf(c.AddBoneCollider(0, ball)),
			errorOf(c.AddScene(assets.DefaultScene())), c.PlayScene(assets.DefaultScene(), 0),
			errorOf(h.AppendPoints(nil)), errorOf(h.Stats()), errorOf(h.Options()), h.SetOptions(tousle.HairOptions{}), errorOf(h.Groom()),
			h.Cut(0, 0.5), errorOf(h.Plant([]vec.Vec3{{}, up})), h.Pluck(0), h.Pin(0, 0, components.Pin{}), h.Reset(), h.Remove(),
			h.BindBones(nil, nil), h.BindMesh(nil, nil), h.SetMesh(nil, m),
			k.Set(ball), k.BindMesh(h), k.SetTransform(m), k.Remove(), f.Set(components.Wind{}), f.Remove(),
		}
	}
	expect := func(when string, want error, errs []error) {
		for i, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("%s: call %d gave %v, want %v", when, i, err, want)
			}
		}
	}
	expect("zero", tousle.ErrStale, use(tousle.Character{}, tousle.Hair{}, tousle.Collider{}, tousle.Wind{}))

	r := newRig(t, setup{}, vec.Ident4())
	skull, fan := r.hero.Colliders()[0], must(r.world.AddWind(components.Wind{}))
	check(errors.Join(r.hero.Remove(), fan.Remove()))
	// These take over the ids.
	heir := must(r.world.AddCharacter(nil))
	hair, ball := must(heir.AddHair(longGroom(), &tousle.HairOptions{Guides: 4})), must(heir.AddCollider(tousle.Sphere(up, 1)))
	gust := must(r.world.AddWind(components.Wind{}))
	expect("removed", tousle.ErrStale, use(r.hero, r.hair, skull, fan))

	w := r.world
	w.Close()
	expect("closed", tousle.ErrClosed, append(use(heir, hair, ball, gust),
		w.Update(step), w.SetWind(up), w.SetGravity(up), w.SetOptions(tousle.Options{}), w.Restore(nil), w.SetViewer(render.Camera{}, 0, 0),
		errorOf(w.AddCharacter(nil)), errorOf(w.AddWind(components.Wind{})), errorOf(w.AddCollider(tousle.Sphere(up, 1))),
		errorOf(w.Hash()), errorOf(w.AppendSnapshot(nil)), errorOf(w.Render(render.Camera{}, 1, 1)),
	))
}

func TestModelThatNoSystemProvidesIsRefused(t *testing.T) {
	r := newRig(t, setup{}, vec.Ident4())
	check(errors.Join(r.world.Schedule().Remove("rod"), r.world.Schedule().Replace("grid", system(func(*engine.World) {}))))
	if err := r.hair.SetOptions(tousle.HairOptions{Model: components.Rod}); err == nil || !strings.Contains(err.Error(), `"rod"`) {
		t.Errorf("with its system removed, the model gave %v", err)
	}
	if err := r.hair.SetOptions(tousle.HairOptions{Interaction: components.Grid}); err != nil {
		t.Errorf("with its system replaced, the interaction gave %v", err)
	}
}
