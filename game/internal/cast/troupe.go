package cast

import (
	"errors"
	"fmt"
	"slices"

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
	"github.com/tousle/tousle/systems/render"
)

// ignoredMotion is the share of a figure's acceleration that its hair does not feel: it takes off faster than a person can.
const ignoredMotion = 0.4

// extraGuides is the most that a figure in the background simulates.
const extraGuides = 192

// Troupe adds actors to a world.
type Troupe struct{ world *tousle.World }

// NewTroupe returns a troupe for a world.
func NewTroupe(world *tousle.World) *Troupe { return &Troupe{world} }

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

func newPerson(build figure.Build, outfit int, bands []styles.Band) *person {
	outfits := figure.Outfits()
	o := outfits[outfit%len(outfits)]
	o.Band = shapes.RGB(0xffc857)
	p := &person{figure: build.Model().New(o)}
	p.figure.Tie(bands)
	return p
}

// Role is what a leading actor is made from.
type Role struct {
	Scene *assets.Scene
	Rig   *rig.Rig     // the scene's character, if it has one
	Build figure.Build // of the figure, which plays a scene that has no character

	animated bool // the rig keeps the animation that it starts with
	bands    []styles.Band
	prepared bool // the scene's hair is in hair, or in the rig
	hair     []*tousle.Prepared
}

// NewRole reads the files of a scene. The options say how to read its character. It may run on any goroutine.
func NewRole(scene *assets.Scene, options rig.Options) (role Role, err error) {
	role = Role{Scene: scene, animated: options.Animation != ""}
	if scene.Character != "" {
		role.Rig, err = rig.Load(scene.Character, options.InScene(scene))
		return role, err
	}
	for _, hair := range scene.Hair {
		if recipe, err := styles.LoadFS(scene.FS, hair.Style); err == nil { // if not, growing it says why
			role.bands = append(role.bands, recipe.Bands()...)
		}
	}
	return role, nil
}

// Prepare does ahead of time what would make [Troupe.Lead] and the next picture slow. It may run on any goroutine.
func (r *Role) Prepare(quality render.Quality) (err error) {
	switch {
	case r.Rig != nil:
		ready := *r.Rig
		if ready.Rig, err = ready.Prepare(rigHair(r.Scene), quality); err != nil {
			return fmt.Errorf("%s: %w", r.Scene.Character, err)
		}
		r.Rig, r.prepared = &ready, true
	case !IsExhibit(r.Scene):
		r.Build.Model()
		r.hair, err = tousle.PrepareScene(r.Scene, quality)
		r.prepared = err == nil
	}
	return err
}

// Lead adds the actor of a scene, whose world has its origin where that actor's head starts.
// It takes up the pose of the actor that it replaces, which may be nil.
func (t *Troupe) Lead(role Role, at walker.Walker, replaced *Actor) (*Actor, error) {
	return t.lead(role, at, replaced, nil)
}

// Twin adds the actor of a scene, who moves in time with another actor of that scene.
func (t *Troupe) Twin(role Role, at walker.Walker, like *Actor) (*Actor, error) {
	role.prepared = false // a twin has fewer guides
	return t.lead(role, at, nil, like)
}

func (t *Troupe) lead(role Role, at walker.Walker, replaced, like *Actor) (*Actor, error) {
	scene := role.Scene
	staged := *scene
	staged.Colliders, staged.Winds = slices.Clone(scene.Colliders), slices.Clone(scene.Winds)
	staged.Light, staged.Lamps = assets.SceneLight{}, nil // the garden has its own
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
		p := newPerson(role.Build, [...]int{figure.Slim: 0, figure.Broad: 4}[role.Build], role.bands)
		if replaced != nil {
			if before, ok := replaced.body.(*person); ok {
				p.figure.CarryOn(before.figure)
			}
		}
		if like != nil {
			p.figure, p.follows = like.body.(*person).figure, true
		}
		if err := p.embody(a); err != nil {
			return err
		}
		if !role.prepared {
			a.Hair, err = a.character.AddScene(&staged)
			return err
		}
		staged.Hair = nil
		if _, err := a.character.AddScene(&staged); err != nil {
			return err
		}
		for _, prepared := range role.hair {
			hair, err := a.character.AddPrepared(prepared)
			if err != nil {
				return err
			}
			a.Hair = append(a.Hair, hair)
		}
		return nil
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

// Costume is what a figure in the background looks like.
type Costume struct {
	Build  figure.Build
	Outfit int
	Bands  []styles.Band
	Groom  *assets.Groom
}

// Extra adds a figure in the background, whose hair is cheap.
func (t *Troupe) Extra(c Costume, at walker.Walker) (*Actor, error) {
	return t.add(at, &tousle.CharacterOptions{IgnoreMotion: ignoredMotion, Air: components.Air{Model: components.DragAir}}, func(a *Actor) error {
		if err := newPerson(c.Build, c.Outfit, c.Bands).embody(a); err != nil {
			return err
		}
		look := c.Groom.Hints.Look
		look.Fibres, look.Width = look.Fibres/3, look.Width*2
		hair, err := a.character.AddHair(c.Groom, &tousle.HairOptions{Guides: extraGuides, Interaction: components.NoInteraction, Look: look})
		a.Hair = []tousle.Hair{hair}
		return err
	})
}
