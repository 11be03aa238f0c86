package cast

import (
	"errors"
	"slices"
	"sync"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/app/rig"
)

// ignoredMotion is the share of a figure's acceleration that its hair does not feel: it takes off faster than a person can.
const ignoredMotion = 0.4

// Troupe adds actors to a world.
type Troupe struct {
	world *tousle.World
	model *figure.Model
}

// model returns the figure, which never changes once it is made.
var model = sync.OnceValue(figure.NewModel)

// NewTroupe returns a troupe for a world.
func NewTroupe(world *tousle.World) *Troupe { return &Troupe{world, model()} }

func (t *Troupe) newActor(at walker.Walker) *Actor {
	ecs := t.world.Engine()
	at.Height = figure.HeadHeight + 0.12
	return &Actor{Walker: at, ecs: ecs, meshes: engine.NewMap[components.Mesh](ecs)}
}

// add makes an actor with a character of its own, which dress fills in. If that fails, nothing is left of it.
func (t *Troupe) add(at walker.Walker, options *tousle.CharacterOptions, dress func(*Actor) error) (a *Actor, err error) {
	a = t.newActor(at)
	if a.character, err = t.world.AddCharacter(options); err != nil {
		return nil, err
	}
	a.remove = a.character.Remove
	if err := dress(a); err != nil {
		return nil, errors.Join(err, a.Remove())
	}
	return a, nil
}

func (t *Troupe) newPerson(outfit int, style string) *person {
	outfits := figure.Outfits()
	o := outfits[outfit%len(outfits)]
	o.Band = shapes.RGB(0xffc857)
	p := &person{figure: t.model.New(o)}
	if recipe, err := styles.Load(style); err == nil {
		p.figure.Tie(recipe.Bands())
	}
	return p
}

// Role is what a leading actor is made from.
type Role struct {
	Scene    *assets.Scene
	Rig      *rig.Rig // the scene's character, if it has one: see [Rigging]
	Animated bool     // the rig keeps the animation that it starts with
}

// Lead adds the actor of a scene, whose world has its origin where that actor's head starts.
// If like is not nil, the new actor moves in time with it.
func (t *Troupe) Lead(role Role, at walker.Walker, like *Actor) (*Actor, error) {
	scene := role.Scene
	staged := *scene
	staged.Colliders, staged.Winds = slices.Clone(scene.Colliders), slices.Clone(scene.Winds)
	origin := at.Position.Add(vec.Vec3{0, exhibitHeight, 0})
	for i := range staged.Colliders {
		if c := &staged.Colliders[i]; c.Attach == "world" {
			c.Center = c.Center.Add(origin)
		}
	}
	for i := range staged.Winds {
		staged.Winds[i].Position = staged.Winds[i].Position.Add(origin)
	}
	switch {
	case role.Rig != nil:
		return t.addRigged(role, &staged, at)
	case IsExhibit(scene):
		at.Heading = 0
		return t.add(at, nil, func(a *Actor) error { return dressExhibit(a, &staged, like) })
	}
	staged.Head.Bust = false // the figure has those colliders
	return t.add(at, &tousle.CharacterOptions{IgnoreMotion: ignoredMotion}, func(a *Actor) (err error) {
		p := t.newPerson(0, scene.Hair[0].Style)
		if like != nil {
			p.figure, p.follows = like.body.(*person).figure, true
		}
		if err := p.embody(a); err != nil {
			return err
		}
		a.Hair, err = a.character.AddScene(&staged)
		return err
	})
}

func dressExhibit(a *Actor, scene *assets.Scene, like *Actor) (err error) {
	x := &exhibit{scene: scene}
	if like != nil {
		x.time = like.body.(*exhibit).time
	}
	if err := x.embody(a); err != nil {
		return err
	}
	if a.Hair, err = a.character.AddScene(scene); err != nil {
		return err
	}
	return x.measure(a)
}

// Extra adds a figure in the background, whose hair is cheap.
func (t *Troupe) Extra(outfit int, style string, groom *assets.Groom, look components.Look, at walker.Walker) (*Actor, error) {
	return t.add(at, &tousle.CharacterOptions{IgnoreMotion: ignoredMotion, Air: components.Air{Model: components.DragAir}}, func(a *Actor) error {
		if err := t.newPerson(outfit, style).embody(a); err != nil {
			return err
		}
		hair, err := a.character.AddHair(groom, &tousle.HairOptions{Guides: 192, Interaction: components.NoInteraction, Look: look})
		a.Hair = []tousle.Hair{hair}
		return err
	})
}
