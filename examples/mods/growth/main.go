// Growth is the demo with a mod: hair grows, and grows back when it is cut. It shows how to change a groom.
package main

import (
	"flag"
	"log"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game"
)

const spurt = 20 // steps between changes, after each of which other systems derive much again

// Growth is the system. Its exported fields are the keys of a scene's [mod.growth] table.
type Growth struct {
	Speed   float32 `min:"0" max:"1"`  // m/s
	Longest float32 `min:"0" max:"10"` // m

	heads *components.Heads
	clock *engine.Clock
}

func (s *Growth) ReadScene(scene *assets.Scene) error { return scene.Mod("growth", s) }

func (s *Growth) Initialize(w *engine.World) error {
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	return nil
}

func (s *Growth) Update(*engine.World) {
	if s.clock.Tick%spurt != spurt-1 {
		return
	}
	for _, awake := range s.heads.Awake() {
		head, _ := s.heads.Whole(awake.Entity) // with the strands that are idle at a distance
		n := head.Hair.PerStrand
		for strand := range head.Strands {
			length, at := float32(0), head.Strands[strand].Origin
			for _, rest := range head.Rests[strand*n:][:n] {
				length += rest.Length
			}
			gain := min(s.Speed*spurt*float32(s.clock.Step), s.Longest-length)
			if gain < 1e-5 || length == 0 {
				continue
			}
			// Segment i takes a share that rises as i³, so the hair on the scalp stays where it is.
			points := [components.MaxSegments + 1]vec.Vec3{at}
			for i, groomed := range head.Groomed[strand*n:][:n] {
				edge, share := groomed.End.Sub(at), float32(4*i*i*i)/float32(n*n*(n-1)*(n-1))
				points[i+1], at = points[i].Add(edge).Add(edge.Normalize().Mul(gain*share)), groomed.End
			}
			if head.Groom(strand, points[:n+1]) == nil {
				head.Strands[strand].Extent *= 1 + gain/length
			}
		}
	}
}

func (s *Growth) Finalize(*engine.World) {}

func demo(scene string) game.Options {
	growth := &Growth{Speed: 0.01, Longest: 0.7}
	return game.Options{
		Scene:   scene,
		Setup:   func(w *tousle.World) error { return w.Schedule().AddBefore(components.Stiffness, "growth", growth) },
		Sliders: []game.Slider{{Name: "Growth", Value: &growth.Speed, Max: 0.05}},
	}
}

func main() {
	flag.Parse()
	if err := game.Run(demo(flag.Arg(0))); err != nil {
		log.Fatal(err)
	}
}
