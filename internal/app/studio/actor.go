package studio

import (
	"cmp"
	"errors"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/rig"
)

// actor is a character from a file, which plays its animation on the spot.
type actor struct {
	*rig.Actor
	meshes engine.Map[components.Mesh]
	seen   []vec.Vec3 // m, a sample of where it has been in the lead-in
}

func newActor(j *job, world *tousle.World) (*actor, error) {
	options := rig.Options{Style: j.Style, Length: j.Length, Seed: j.Seed, Groom: j.Groom, Animation: j.Animation, Rigging: j.Rigging}
	if j.Motion != "" {
		return nil, errors.New("--motion is not for a character from a file; --animation moves it")
	}
	if j.scene != nil {
		options = options.InScene(j.scene)
		j.warn(j.Scene + ": on a character, only the styles or the groom, [rig], the gravity and the even wind are used")
		if err := cmp.Or(world.SetGravity(j.scene.Gravity), world.SetWind(j.scene.Air.Wind)); err != nil {
			return nil, err
		}
	}
	r, err := rig.Load(j.Character, options)
	if err != nil {
		return nil, err
	}
	j.warn(r.Notes...)
	for _, line := range r.Warnings {
		j.warn("warning: " + line)
	}
	if j.Sheet && j.Seconds == nil && r.Duration() > 0 { // the loop is the animation
		j.seconds = r.Duration()
	}
	a, err := r.Add(world, nil)
	if err != nil {
		return nil, err
	}
	return &actor{Actor: a, meshes: engine.NewMap[components.Mesh](world.Engine())}, j.Color.apply(world, a.Character.Hair()...)
}

func (a *actor) pose(time, dt float64) error {
	if err := a.Update(dt, vec.Ident4()); err != nil {
		return err
	}
	const everyTicks, points = 10, 500
	if mesh := a.meshes.Get(a.Body); time <= 0 && int(-time*tickRate)%everyTicks == 0 {
		for i := len(a.seen) % 7; i < len(mesh.Indices); i += 1 + len(mesh.Indices)/points { // other corners each time
			a.seen = append(a.seen, mesh.Transform.Point(mesh.Positions[mesh.Indices[i]]))
		}
	}
	return nil
}

func (*actor) show() {}

func (a *actor) follow() vec.Vec3 { return vec.Vec3{} }

func (a *actor) frame() (shot, error) {
	points, err := a.Hair.AppendPoints(a.seen)
	return shot{points: points, margin: 1.1, view: -50, elevation: 10, keepsTop: true}, err
}
