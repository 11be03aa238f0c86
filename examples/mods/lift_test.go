package mods_test

import (
	"fmt"
	"log"
	"regexp"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/game"
)

// Lift pulls all hair upwards.
type Lift struct {
	Pull float32 `min:"0" max:"100"` // m/s²

	heads *components.Heads
}

func (s *Lift) Initialize(w *engine.World) error {
	s.heads = components.NewHeads(w)
	return nil
}

func (s *Lift) Update(*engine.World) {
	for _, head := range s.heads.Awake() {
		for i := range head.Loads {
			head.Loads[i].Force[1] += s.Pull * head.Motions[i].Mass
		}
	}
}

func (s *Lift) Finalize(*engine.World) {}

func (s *Lift) Access() engine.Access {
	return engine.Access{Adds: []engine.Type{engine.TypeOf[components.Load]()}}
}

func (s *Lift) ReadScene(scene *assets.Scene) error { return scene.Mod("lift", s) }

func Example_system() {
	world, hair := lock(nil)
	defer world.Close()

	err := world.Schedule().Add(components.Continuum, "lift", &Lift{Pull: 20})

	check(err)
	fmt.Println(direction(world, hair))
	// Output: up
}

func Example_demo() {
	lift := &Lift{Pull: 20}
	err := game.Run(game.Options{
		Setup:   func(w *tousle.World) error { return w.Schedule().Add(components.Continuum, "lift", lift) },
		Sliders: []game.Slider{{Name: "Lift", Value: &lift.Pull, Min: 0, Max: 30}},
	})
	if err != nil {
		log.Fatal(err)
	}
}

func Example_sceneKeys() {
	world, hair := lock(nil)
	defer world.Close()
	check(world.Schedule().Add(components.Continuum, "lift", &Lift{}))

	for _, key := range []string{"pull = 20", "pul = 20", "pull = 200"} {
		scene := must(assets.ReadScene(strings.NewReader("[mod.lift]\n"+key), "float.toml"))
		if _, err := world.Characters()[0].AddScene(scene); err != nil {
			fmt.Println(regexp.MustCompile("line .*").FindString(err.Error()))
			continue
		}
		fmt.Println(direction(world, hair))
	}
	// Output:
	// up
	// line 2: unknown key "pul" in mod.lift; did you mean "pull"?
	// line 2: mod.lift.pull is 200, but must be at least 0 and at most 100
}
