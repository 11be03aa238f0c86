// Underwater is the demo with a mod: below a water line, hair floats, drags and sways in a swell.
// It shows world space, and a load too strong for an explicit step.
package main

import (
	"flag"
	"log"
	"math"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game"
)

// Water is the system. Its exported fields are the keys of a scene's [mod.underwater] table.
type Water struct {
	Level float32 // the height of the surface in the world
	Drag  float32 `min:"0"` // 1/s, the rate at which hair takes on the water's velocity
	Swell float32 `min:"0"` // m/s, the speed at which the water rolls

	heads *components.Heads
	clock *engine.Clock
}

// ReadScene takes the settings from each scene that is loaded.
func (s *Water) ReadScene(scene *assets.Scene) error { return scene.Mod("underwater", s) }

// Access makes it an error to put the system where its loads would be lost.
func (s *Water) Access() engine.Access {
	return engine.Access{Adds: []engine.Type{engine.TypeOf[components.Load]()}}
}

func (s *Water) Initialize(w *engine.World) error {
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	return nil
}

func (s *Water) Update(*engine.World) {
	for _, head := range s.heads.Awake() {
		for i, motion := range head.Motions {
			at := head.Anchor.ToWorld(head.Poses[i].End)
			if at[1] > s.Level {
				continue
			}
			sin, cos := math.Sincos(1.5*s.clock.Now() + 12*float64(at[1]))
			// Hair is simulated in its character's space, through which still water streams backwards.
			flow := head.Anchor.Reflect(vec.Vec3{float32(sin), 0, float32(cos)}).Mul(s.Swell).Sub(head.Anchor.Velocity)
			buoyancy := head.Anchor.Gravity.Mul(-motion.Mass * 1000 / head.Materials[i].Density)
			load, drag := &head.Loads[i], s.Drag*motion.Mass
			load.Force = load.Force.Add(buoyancy).Add(flow.Sub(motion.Velocity).Mul(drag))
			load.Damping += drag // with its coefficient given, a drag of any strength is stable
		}
	}
}

func (s *Water) Finalize(*engine.World) {}

func demo(scene string) game.Options {
	water := &Water{Level: 2.5, Drag: 60, Swell: 0.08}
	return game.Options{
		Scene:   scene,
		Setup:   func(w *tousle.World) error { return w.Schedule().Add(components.Continuum, "underwater", water) },
		Sliders: []game.Slider{{Name: "Water level", Value: &water.Level, Min: 0, Max: 2.5}, {Name: "Swell", Value: &water.Swell, Max: 0.3}},
	}
}

func main() {
	flag.Parse()
	if err := game.Run(demo(flag.Arg(0))); err != nil {
		log.Fatal(err)
	}
}
