package tousle_test

import (
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

func TestEveryMethodOfAZeroValueGivesAnErrorAndNoPanic(t *testing.T) {
	for _, zero := range []reflect.Value{
		reflect.ValueOf(&tousle.World{}), reflect.ValueOf((*tousle.World)(nil)), reflect.ValueOf(&tousle.Actor{}), reflect.ValueOf(&tousle.Rig{}),
		reflect.ValueOf(tousle.Character{}), reflect.ValueOf(tousle.Hair{}), reflect.ValueOf(tousle.Collider{}),
		reflect.ValueOf(tousle.Wind{}), reflect.ValueOf(tousle.Occluder{}),
	} {
		for method, call := range zero.Methods() {
			t.Run(zero.Type().String()+"."+method.Name, func(t *testing.T) {
				var arguments []reflect.Value
				for in := range call.Type().Ins() {
					arguments = append(arguments, reflect.Zero(in))
				}
				if call.Type().IsVariadic() {
					arguments = arguments[:len(arguments)-1]
				}
				for _, result := range call.Call(arguments) {
					if result.Type() == reflect.TypeFor[error]() && result.IsNil() {
						t.Error("no error")
					}
				}
			})
		}
	}
}

// gate is a wind that holds a step up until it is opened.
type gate struct {
	reached, open chan struct{}
	once          *sync.Once
}

func (g gate) Velocity(vec.Vec3, float64) vec.Vec3 {
	g.once.Do(func() { close(g.reached) })
	<-g.open
	return vec.Vec3{}
}

func TestASecondGoroutineIsRefusedDuringAnUpdate(t *testing.T) {
	for _, modded := range []bool{false, true} {
		r, g := newRig(t, plainAir, vec.Ident4()), gate{make(chan struct{}), make(chan struct{}), new(sync.Once)}
		must(r.world.AddWind(components.Wind{Kind: components.FieldWind, Field: g}))
		calls := []func() error{func() error { return r.world.Update(step) }, r.world.Settle}
		if modded { // a mod may use the handles
			check(r.world.Schedule().Add(components.Frames, "mod", system(func(*engine.World) { check(r.hair.Cut(0, 0.9)); must(r.world.Hash()) })))
		} else {
			calls = append(calls,
				func() error { return r.hero.SetHead(leaning) }, func() error { return errorOf(r.hero.AddHair(longGroom(), nil)) },
				func() error { return errorOf(r.world.Render(render.Perspective(up, vec.Vec3{1}, 1), 9, 9)) },
			)
		}
		done := make(chan error)
		go func() { done <- r.world.Update(step) }()
		<-g.reached
		for i, call := range calls {
			if err := call(); err == nil || !strings.Contains(err.Error(), "one goroutine at a time") {
				t.Errorf("call %d, with a mod %v: got %v", i, modded, err)
			}
		}
		close(g.open)
		check(<-done)
		check(r.world.Update(step))
	}
}

func TestSetOptionsKeepsTheWorldsUnitsAndGravity(t *testing.T) {
	w := must(tousle.NewWorld(&tousle.Options{UnitsPerMetre: 100, Gravity: vec.Vec3{0, 0, -9.81}, Rate: 120}))
	defer w.Close()
	check(w.SetOptions(tousle.Options{Interpolate: true}))
	if o := w.Options(); o.UnitsPerMetre != 100 || o.Gravity != (vec.Vec3{0, 0, -9.81}) || !o.Interpolate || o.Rate != 60 {
		t.Errorf("the options are %+v", o)
	}
	if warnings := w.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "Rate") {
		t.Errorf("the warnings are %q, want one of the rate", warnings)
	}
}

func TestASizeInTheWrongUnitIsWarnedOfOnce(t *testing.T) {
	// Each is the number of the thing's units in a metre.
	type units struct{ world, head, limb, prop, camera float32 }
	for given, want := range map[units]string{
		{1, 1, 1, 1, 1}: "", {100, 100, 1, 100, 100}: "", {1, 8, 1, 1, 8}: "", {1, 0.2, 1, 1, 1}: "",
		{1, 100, 1, 1, 100}:       "a head's matrix scales by 100",
		{100, 1, 1, 100, 100}:     "a head's matrix scales by 1,",
		{100, 100, 100, 100, 100}: "a character's collider is 18 m across",
		{1, 1, 0.01, 1, 1}:        "a character's collider is 0.0018 m across",
		{100, 100, 1, 1, 100}:     "a collider of the world is 0.004 m across",
		{100, 100, 1, 100, 1}:     "the camera's view is 0.0074 m high",
		{1, 1, 1, 1, 100}:         "the camera's view is 74 m high",
	} {
		s := plainAir
		s.world.UnitsPerMetre = given.world
		r := newRig(t, s, vec.Scale3D(given.head, given.head, given.head))
		must(r.hero.AddCollider(tousle.Sphere(vec.Vec3{}, 0.09*given.limb)))
		must(r.world.AddCollider(tousle.Sphere(vec.Vec3{given.prop}, 0.2*given.prop)))
		r.world.Renderer().HideHair = true
		for range 2 {
			check(r.world.Update(step))
			must(r.world.Render(render.Perspective(vec.Vec3{0, 0, 1.2 * given.camera}, vec.Vec3{}, 0.6), 32, 32))
		}
		warnings := r.world.Warnings()
		if want == "" && len(warnings) > 0 || want != "" && (len(warnings) != 1 || !strings.Contains(warnings[0], want) || !strings.Contains(warnings[0], "UnitsPerMetre")) {
			t.Errorf("%+v: the warnings are %q, want %q", given, warnings, want)
		}
	}
}

func TestADressedModelWithAHugeHeadIsNoMistakeOfUnits(t *testing.T) {
	world := must(tousle.NewWorld(nil))
	defer world.Close()
	giant := must(world.Dress(blockFigure(), &tousle.RigOptions{Style: "bob", Strands: 50, Rigging: assets.Rigging{Unit: 0.1}}, nil))
	check(world.Update(step))
	atLeast(t, "scale of the head", float64(giant.Head().Scale()), 20)
	if warnings := strings.Join(world.Warnings(), "\n"); strings.Contains(warnings, "UnitsPerMetre") {
		t.Error(warnings)
	}
	check(giant.Pose(nil, vec.Scale3D(100, 100, 100).Mul4(giant.Rig.Upright)))
	if warnings := world.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "scales by 100,") {
		t.Errorf("in centimetres, the warnings are %q", warnings)
	}
}
