// Static is the demo with a mod: hair takes on an electric charge and stands on end.
// It shows a load, a component of the mod's own, scene keys and a slider.
package main

import (
	"flag"
	"log"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/game"
)

// Charge is that of a strand, in kV. As a component it follows its strand, and snapshots hold it.
type Charge struct{ Voltage float32 }

// Static is the system. Its exported fields are the keys of a scene's [mod.static] table.
type Static struct {
	Voltage float32 `min:"0" max:"500"` // kV, which dry strands charge up to
	Time    float32 `above:"0"`         // s, that charging takes

	heads   *components.Heads
	charges engine.Map[Charge]
	clock   *engine.Clock
}

// ReadScene takes the settings from each scene that is loaded.
func (s *Static) ReadScene(scene *assets.Scene) error { return scene.Mod("static", s) }

// Access makes it an error to put the system where its loads would be lost.
func (s *Static) Access() engine.Access {
	return engine.Access{Adds: []engine.Type{engine.TypeOf[components.Load]()}}
}

func (s *Static) Initialize(w *engine.World) error {
	s.heads, s.charges, s.clock = components.NewHeads(w), engine.NewMap[Charge](w), engine.NewResource[engine.Clock](w).Get()
	return nil
}

func (s *Static) Update(*engine.World) {
	for _, head := range s.heads.Awake() {
		charges, n := s.charges.Attach(head.Hair.Strands), head.Hair.PerStrand
		for strand := range head.Strands {
			charge := &charges[strand]
			charge.Voltage += (s.Voltage*(1-head.Hair.Wetness) - charge.Voltage) * min(1, float32(s.clock.Step)/s.Time)
			for i := strand * n; i < (strand+1)*n; i++ {
				// The charged head, which is at the origin, repels. At 100 kV that equals the weight 0.3 m away.
				end := head.Poses[i].End
				push := head.Motions[i].Mass * 3e-4 * charge.Voltage * charge.Voltage / max(end.Dot(end), 0.01)
				head.Loads[i].Force = head.Loads[i].Force.Add(end.Mul(push))
			}
		}
	}
}

func (s *Static) Finalize(*engine.World) {}

func demo(scene string) game.Options {
	static := &Static{Voltage: 150, Time: 2}
	return game.Options{
		Scene:   scene,
		Setup:   func(w *tousle.World) error { return w.Schedule().Add(components.Continuum, "static", static) },
		Sliders: []game.Slider{{Name: "Kilovolts", Value: &static.Voltage, Min: 0, Max: 300}},
	}
}

func main() {
	flag.Parse()
	if err := game.Run(demo(flag.Arg(0))); err != nil {
		log.Fatal(err)
	}
}
