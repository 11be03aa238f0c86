package mods_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/systems/rod"
)

func stages() []engine.Stage {
	return []engine.Stage{
		components.Animate, components.Stiffness, components.Continuum, components.Collision,
		components.Advance, components.Frames, components.Render,
	}
}

func TestSystemsRunBeforeAndAfterEveryStage(t *testing.T) {
	world, _ := lock(nil)
	defer world.Close()
	var got, want []string
	for _, stage := range slices.Backward(stages()) {
		before, after := "before "+string(stage), "after "+string(stage)
		check(world.Schedule().AddAfter(stage, after, lab.Hook(func() { got = append(got, after) })))
		check(world.Schedule().AddBefore(stage, before, lab.Hook(func() { got = append(got, before) })))
		want = append([]string{before, after}, want...)
	}
	check(errors.Join(world.Update(1.0/60), world.Schedule().Frame()))
	if !slices.Equal(got, want) {
		t.Errorf("they ran as %q", got)
	}
}

func TestReplacedAirNoLongerBlows(t *testing.T) {
	world, hair := lock(nil)
	defer world.Close()
	check(world.SetWind(vec.Vec3{0, -20, 0}))
	check(world.Schedule().Replace("air", &Lift{Pull: 9.81}))
	if got := direction(world, hair); got != "level" {
		t.Errorf("with its weight lifted and no air, the hair points %s", got)
	}
}

func TestSystemActsOnlyWhileItIsEnabled(t *testing.T) {
	world, hair := lock(nil)
	defer world.Close()
	check(world.Schedule().Add(components.Continuum, "lift", &Lift{Pull: 20}))
	for _, enabled := range []bool{false, true, false} {
		check(world.Schedule().SetEnabled("lift", enabled))
		if got := direction(world, hair); got != map[bool]string{false: "down", true: "up"}[enabled] {
			t.Errorf("enabled %v: the hair points %s", enabled, got)
		}
	}
}

func TestOwnComponentFollowsItsStrand(t *testing.T) {
	world, hair := lock(nil)
	defer world.Close()
	records, heads := engine.NewMap[Record](world.Engine()), components.NewHeads(world.Engine())
	head, _ := heads.Whole(hair.Entity())
	for i, strand := range head.Strands {
		records.Attach(head.Hair.Strands)[i].Speed = strand.Origin[0]
	}
	check(hair.Pluck(0))
	must(hair.Plant([]vec.Vec3{{0, 0.01, 0.1}, {0, 0.01, 0.4}}))
	head, _ = heads.Whole(hair.Entity())
	for i, strand := range head.Strands {
		if got := records.Column(head.Hair.Strands)[i].Speed; got != strand.Origin[0] {
			t.Errorf("the strand at %v has the record %v", strand.Origin, got)
		}
	}
}

func TestModdedWorldContinuesFromASnapshotInANewOne(t *testing.T) {
	modded := func() (*tousle.World, tousle.Hair) {
		world, hair := lock(nil)
		t.Cleanup(world.Close)
		check(world.Schedule().Add(components.Advance, "rope", &Rope{}))
		check(world.Schedule().AddAfter(components.Advance, "speedometer", &Speedometer{}))
		return world, hair
	}
	world, hair := modded()
	options := must(hair.Options())
	options.Model = "rope"
	check(hair.SetOptions(options))
	must(world.Characters()[0].AddCollider(tousle.Field(Hoop{0.2, 0.02})))
	must(world.AddWind(components.Wind{Kind: components.FieldWind, Field: Geyser{3, 1}}))
	run(world, 0.3)
	snapshot := must(world.AppendSnapshot(nil))
	run(world, 0.3)

	other, _ := modded()
	if err := other.Restore(snapshot); err == nil || !strings.Contains(err.Error(), "Register") {
		t.Errorf("with the mod's shapes unknown, the error is %v", err)
	}
	engine.Register[Hoop](other.Engine())
	engine.Register[Geyser](other.Engine())
	check(other.Restore(snapshot))
	run(other, 0.3)
	if got, want := must(other.Hash()), must(world.Hash()); got != want || len(other.Warnings()) > 0 {
		t.Errorf("the hash is %x, want %x", got, want)
	}
}

func TestMistakeIsNamedBeforeHairMoves(t *testing.T) {
	use := func(hair tousle.Hair, model components.Model) error {
		options := must(hair.Options())
		options.Model = model
		return hair.SetOptions(options)
	}
	for want, mistake := range map[string]func(*engine.Schedule, tousle.Hair) error{
		`"lift" in Frames adds to components.Load after`: func(s *engine.Schedule, _ tousle.Hair) error {
			return s.Add(components.Frames, "lift", &Lift{})
		},
		`"rope" in Continuum needs components.Contact`: func(s *engine.Schedule, _ tousle.Hair) error {
			return s.Add(components.Continuum, "rope", &Rope{})
		},
		"components.Load, which no system writes":    func(s *engine.Schedule, _ tousle.Hair) error { return s.Remove("stiffness") },
		"Iterations is -1":                           func(s *engine.Schedule, _ tousle.Hair) error { return s.Replace("rod", &rod.System{Iterations: -1}) },
		`no system provides the strand model "rope"`: func(_ *engine.Schedule, hair tousle.Hair) error { return use(hair, "rope") },
		`no system provides the strand model "rod"`: func(s *engine.Schedule, hair tousle.Hair) error {
			return errors.Join(s.Remove("rod"), use(hair, components.Rod))
		},
	} {
		world, hair := lock(nil)
		before := must(hair.AppendPoints(nil))
		err := mistake(world.Schedule(), hair)
		if err == nil {
			err = world.Update(1.0 / 60)
		}
		if err == nil || !strings.Contains(err.Error(), want) || !slices.Equal(before, must(hair.AppendPoints(nil))) {
			t.Errorf("got %v, want %s, and no step", err, want)
		}
		world.Close()
	}
}
