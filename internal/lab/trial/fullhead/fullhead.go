// Package fullhead runs a built-in style on the standard bust, through the library as a game would.
package fullhead

import (
	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
)

// Rate is the number of steps in a second.
const Rate = 60

// A Run is one character in a world of its own. Its methods panic on an error, which is a fault in the experiment.
type Run struct {
	World     *tousle.World
	Character tousle.Character
	Hair      tousle.Hair
	Position  vec.Vec3 // of the head

	heads *components.Heads
}

// New puts a groom on a bust in still air. The hair never sleeps.
func New(groom *assets.Groom, options tousle.HairOptions, workers int) *Run {
	world := must(tousle.NewWorld(&tousle.Options{Workers: workers, Sleep: tousle.NeverSleep}))
	r := &Run{World: world, Character: must(world.AddCharacter(nil)), heads: components.NewHeads(world.Engine())}
	scene := assets.DefaultScene()
	scene.Head.Bust, scene.Air.Model = true, components.DragAir
	must(r.Character.AddScene(scene))
	r.Hair = must(r.Character.AddHair(groom, &options))
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Head returns the hair's components.
func (r *Run) Head() components.Head {
	head, _ := r.heads.Whole(r.Hair.Entity())
	return head
}

// Shake takes step i of a shake of 60° each way at 1.5 Hz, which is back at the start every 20 steps.
func (r *Run) Shake(i int) {
	must(0, r.Character.SetHead(vec.Rigid(r.Position, bare.Yaw(float64(i+1)/Rate, 1.5))))
	must(0, r.World.Update(1.0/Rate))
}

// Rest lets some steps pass with the head still.
func (r *Run) Rest(steps int) {
	for range steps {
		must(0, r.World.Update(1.0/Rate))
	}
}
