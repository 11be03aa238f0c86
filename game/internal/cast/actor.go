// Package cast has those who wear hair in the demo: the built-in figure, a character from a file, or the bare
// colliders of a scene. Each is an [Actor].
package cast

import (
	"errors"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/app/figure"
)

// Gesture is a movement of the head that plays once.
type Gesture uint8

// The gestures.
const (
	Shake Gesture = iota
	Toss
)

// body is what carries an actor's hair.
type body interface {
	// pose animates it for dt seconds, and tells the world where its head and colliders are then.
	pose(a *Actor, dt float32) error
	// show brings its meshes up to date.
	show(a *Actor, detail figure.Detail, hidden bool)
	// focus returns the middle of its hair above its feet, and the hair's radius.
	focus() (centre vec.Vec3, radius float32)
	gesture(g Gesture)
}

// Actor is someone in the garden.
type Actor struct {
	walker.Walker
	Hair []tousle.Hair
	Look float32 // rad, the turn of the head

	character tousle.Character
	body      body
	ecs       *engine.World
	meshes    engine.Map[components.Mesh]
	owned     []engine.Entity // its meshes
	remove    func() error
}

// Pose animates the actor for dt seconds, to where its Walker is now.
func (a *Actor) Pose(dt float32) error { return a.body.pose(a, dt) }

// Show prepares the actor's body for a picture.
func (a *Actor) Show(detail figure.Detail, hidden bool) { a.body.show(a, detail, hidden) }

// Focus returns the middle of the hair in the world, without the sway of the animation, and its radius in metres.
func (a *Actor) Focus() (centre vec.Vec3, radius float32) {
	centre, radius = a.body.focus()
	return a.Transform().Point(centre), radius
}

// Gesture starts a gesture.
func (a *Actor) Gesture(g Gesture) { a.body.gesture(g) }

// Remove takes the actor out of its world.
func (a *Actor) Remove() error {
	err := a.remove()
	for _, e := range a.owned {
		err = errors.Join(err, a.ecs.RemoveEntity(e))
	}
	return err
}

func (a *Actor) addMesh(mesh components.Mesh) engine.Entity {
	e := a.ecs.NewEntity()
	a.meshes.Set(e, mesh)
	a.owned = append(a.owned, e)
	return e
}
