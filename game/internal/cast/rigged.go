package cast

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/app/rig"
)

// rigged is a character from a file.
type rigged struct {
	ball
	sway
	actor  *rig.Actor
	fixed  bool // an animation was asked for
	steers bool // its speed chooses its animation, as it does from its first step unless that is fixed
}

// rigHair returns the options that a scene gives to the hair of its character.
func rigHair(scene *assets.Scene) *tousle.HairOptions {
	h := &scene.Hair[0]
	options := tousle.HairOptions{
		Guides: h.Guides, Segments: h.Segments, Model: h.Model, Interaction: h.Interaction, Response: h.Response,
		Sag: 1 - h.KeepShape, Stiffness: h.Stiffness, Curl: h.Curl, Wetness: h.Wetness,
		Damping: h.Damping, Drag: h.Drag, Friction: h.Friction, Recover: h.Recover,
		Material: components.Material(h.Material), Tip: components.Material(h.TipMaterial), Volume: components.Volume(h.Volume),
	}
	// Where the scene has the default, the rig chooses what suits its coat.
	if scene.Interaction != components.SPH {
		options.Interaction = cmp.Or(options.Interaction, scene.Interaction)
	}
	return &options
}

func (t *Troupe) addRigged(role Role, scene *assets.Scene, at walker.Walker) (*Actor, error) {
	var options *tousle.HairOptions
	if !role.prepared {
		options = rigHair(scene)
	}
	actor, err := role.Rig.Add(t.world, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", scene.Character, err)
	}
	a, r := t.newActor(at), &rigged{actor: actor, fixed: role.animated}
	a.character, a.Hair, a.body, a.remove, a.Height = actor.Character, actor.Character.Hair(), r, actor.Remove, role.Rig.Max[1]
	if err := r.dress(a, *scene); err != nil {
		return nil, errors.Join(err, a.Remove())
	}
	return a, nil
}

func (r *rigged) dress(a *Actor, scene assets.Scene) error {
	traits, err := a.character.Options()
	if err != nil {
		return err
	}
	options, err := a.Hair[0].Options()
	if err != nil {
		return err
	}
	options.Look = scene.Hair[0].Look.Over(options.Look)
	if scene.Hair, scene.Head.Bust = nil, false; scene.Air.Model == components.SPHAir {
		scene.Air.Model = traits.Air.Model
	}
	if err := errors.Join(a.Hair[0].SetOptions(options), r.pose(a, 0), r.measure(a)); err != nil {
		return err
	}
	_, err = a.character.AddScene(&scene)
	return err
}

func (r *rigged) pose(a *Actor, dt float32) error {
	if r.steers = r.steers || !r.fixed && a.Speed() > 0.1; r.steers {
		r.actor.Move(a.Speed())
	}
	// It has no gestures of its own, so all of it sways.
	turn := vec.QuatIdent().Slerp(r.advance(dt), 0.3)
	return r.actor.Update(float64(dt), a.Transform().Mul4(turn.Mat4()))
}

func (r *rigged) show(*Actor, figure.Detail, bool) {}
