package tousle

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render"
)

// Prepared is a groom with its guides picked and its ribbons shaped, so that putting it on is quick enough for the
// middle of a game. Nothing changes it, so any number of characters in any worlds can share one.
type Prepared struct {
	home     *engine.World // in which the hair has taken a step, so that the systems have derived what they need
	hair     engine.Entity
	options  HairOptions
	warnings []string

	// These are shared, and not copied.
	followers components.Followers
	ribbons   *render.Prepared
}

// Prepare is the slow half of [Character.AddHair] and of the hair's first step and picture. It touches no world,
// so it may run on any goroutine. It shapes ribbons for each of the qualities that the hair will be drawn in, by default
// [render.Medium]. The groom is not changed or kept, and the options may be nil.
func Prepare(groom *assets.Groom, options *HairOptions, qualities ...render.Quality) (*Prepared, error) {
	plan, err := planHair(groom, valueOf(options))
	if err != nil {
		return nil, fail("Prepare", err)
	}
	p, err := prepare(plan, qualities)
	return p, fail("Prepare", err)
}

// PrepareScene is [Prepare] for each head of hair of a scene, with the scene's settings for it. Put them on with
// [Character.AddPrepared]; for the rest, give [Character.AddScene] a copy of the scene with no hair.
func PrepareScene(scene *assets.Scene, qualities ...render.Quality) ([]*Prepared, error) {
	if scene == nil {
		return nil, fail("PrepareScene", errors.New("scene is nil"))
	}
	all := make([]*Prepared, len(scene.Hair))
	for i := range all {
		plan, err := planSceneHair(scene, &scene.Hair[i])
		if tips := scene.Hair[i].Tips; tips == "pinned" || tips == "clamped" {
			err = fmt.Errorf("its tips are %s at places in a world, so only AddScene can add it", tips)
		}
		if err == nil {
			all[i], err = prepare(plan, qualities)
		}
		if err != nil {
			return nil, fail(cmp.Or(scene.Path, "PrepareScene"), fmt.Errorf("hair %d: %w", i+1, err))
		}
	}
	return all, nil
}

func prepare(plan hairPlan, qualities []render.Quality) (*Prepared, error) {
	w, err := NewWorld(&Options{Workers: 1})
	if err != nil {
		return nil, err
	}
	defer w.Close()
	c, err := w.AddCharacter(&CharacterOptions{Air: components.Air{Model: components.NoAir}})
	if err != nil {
		return nil, err
	}
	hair, err := c.addHair(plan)
	if err != nil {
		return nil, err
	}
	if err := first(w.Update(w.maps.Clock.Step), hair.Reset()); err != nil {
		return nil, err
	}
	p := &Prepared{home: w.maps.World, hair: hair.h.entity, options: plan.options, warnings: plan.guides.Warnings, followers: plan.guides.Followers}
	p.ribbons, err = render.Prepare(p.home, p.hair, qualities...)
	engine.NewMap[components.Followers](p.home).Remove(p.hair)
	return p, err
}

// AddPrepared is [Character.AddHair] for a groom from [Prepare]. The hair is then the character's own to cut and dye.
func (c Character) AddPrepared(groom *Prepared) (Hair, error) {
	was, err := c.claim()
	if err != nil {
		return Hair{}, fail("AddPrepared", err)
	}
	w := c.h.world
	defer w.release(was)
	if groom == nil || groom.ribbons == nil {
		return Hair{}, fail("AddPrepared", errors.New("groom is nil or empty: get one from Prepare"))
	}
	if err := w.checkHairNames(&groom.options); err != nil {
		return Hair{}, fail("AddPrepared", err)
	}
	m := w.maps
	e, err := m.World.Copy(groom.home, groom.hair)
	if err != nil {
		return Hair{}, fail("AddPrepared", err)
	}
	// The next step turns the strands to face the way of this head, as after a teleport.
	m.Hairs.Get(e).Character = c.h.entity
	c.putOn(e, groom.followers, groom.warnings)
	groom.ribbons.Share(m.World, e)
	return Hair{handle{w, e}}, nil
}
