package mods_test

import (
	"cmp"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// lock returns a world with one character, whose three strands are 0.3 m long, start level, and sag.
func lock(options *tousle.HairOptions) (*tousle.World, tousle.Hair) {
	var groom assets.Groom
	for _, x := range []float32{-0.01, 0, 0.01} {
		groom.Add(vec.Vec3{x, 0, 0.1}, vec.Vec3{x, 0, 0.4})
	}
	options = cmp.Or(options, &tousle.HairOptions{})
	options.Sag, options.Material.Fibres = 1, 10
	world := must(tousle.NewWorld(&tousle.Options{Workers: 1}))
	hero := must(world.AddCharacter(&tousle.CharacterOptions{Air: components.Air{Model: components.DragAir}}))
	return world, must(hero.AddHair(&groom, options))
}

func run(world *tousle.World, seconds float64) {
	for range int(60 * seconds) {
		check(world.Update(1.0 / 60))
	}
}

// direction lets three seconds pass, and says where the hair points then.
func direction(world *tousle.World, hair tousle.Hair) string {
	run(world, 3)
	points := must(hair.AppendPoints(nil))
	switch height := points[len(points)-1][1]; {
	case height > 0.15:
		return "up"
	case height < -0.15:
		return "down"
	case height > -0.02 && height < 0.02:
		return "level"
	}
	return "aslant"
}
