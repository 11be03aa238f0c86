package rig

import (
	"fmt"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/engine/vec"
)

// Actor is a rig in a world, playing its animations.
type Actor struct {
	*tousle.Actor
	Hair tousle.Hair // the first that it wears

	rig    *Rig
	player player
	pose   *mesh.Pose
}

// Add puts the character at the origin of a world whose unit is the metre. The options may be nil.
func (r *Rig) Add(world *tousle.World, options *tousle.HairOptions) (*Actor, error) {
	a, err := world.AddRig(r.Rig, options)
	if err != nil {
		return nil, err
	}
	return &Actor{Actor: a, Hair: a.Hair[0], rig: r, player: newPlayer(r), pose: r.model.NewPose()}, nil
}

// Update plays dt seconds of animation and sets the matrix from the rig's upright space to the world.
// Call it before each update of the world. It does not allocate.
func (a *Actor) Update(dt float64, place vec.Mat4) error {
	if !(dt >= 0 && dt < 1e9) {
		return fmt.Errorf("rig: dt is %v: it must be finite and not negative", dt)
	}
	a.player.advance(dt)
	travel := a.player.pose(a.pose)
	return a.Pose(a.pose, place.Mul4(vec.Translate3D(-travel[0], 0, -travel[2])).Mul4(a.rig.Upright))
}
