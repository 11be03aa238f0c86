package tousle

import (
	"errors"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/systems/render"
)

// Prepared is a groom with its guides picked and its ribbons shaped, so that putting it on is quick enough for the
// middle of a game. Nothing changes it, so any number of characters in any worlds can share one.
type Prepared struct {
	plan    hairPlan
	worn    state.Head // in a world of its own, on a head that faces forward
	ribbons *render.Prepared
}

// Prepare is the slow half of [Character.AddHair] and of the hair's first picture. It touches no world, so it may
// run on any goroutine. It shapes ribbons for each of the qualities that the hair will be drawn in, by default
// [render.Medium]. The groom is not changed or kept, and the options may be nil.
func Prepare(groom *assets.Groom, options *HairOptions, qualities ...render.Quality) (*Prepared, error) {
	plan, err := planHair(groom, valueOf(options))
	if err != nil {
		return nil, fail("Prepare", err)
	}
	p, err := prepare(plan, qualities)
	return p, fail("Prepare", err)
}

func prepare(plan hairPlan, qualities []render.Quality) (*Prepared, error) {
	w, err := NewWorld(&Options{Workers: 1})
	if err != nil {
		return nil, err
	}
	defer w.Close()
	c, err := w.AddCharacter(nil)
	if err != nil {
		return nil, err
	}
	hair, err := c.addHair(plan, nil)
	if err != nil {
		return nil, err
	}
	p := &Prepared{plan: plan}
	p.worn, _ = hair.state()
	p.ribbons, err = render.Prepare(w.maps.World, hair.h.entity, qualities...)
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
	if err := w.checkHairNames(&groom.plan.options); err != nil {
		return Hair{}, fail("AddPrepared", err)
	}
	h, err := c.addHair(groom.plan, &groom.worn)
	if err == nil {
		groom.ribbons.Share(w.maps.World, h.h.entity)
	}
	return h, fail("AddPrepared", err)
}

// copyHair gives new hair the strands of another of the same plan. They are turned to face the way of their own
// head by the next step, as after a teleport.
func copyHair(to, from *state.Head) {
	copy(to.Strands, from.Strands)
	copy(to.Roots, from.Roots)
	copy(to.Poses, from.Poses)
	copy(to.Materials, from.Materials)
	copy(to.Groomed, from.Groomed)
	copy(to.Predicted, from.Predicted)
	copy(to.Frames, from.Frames)
	own := *to.Hair
	*to.Hair, *to.Memory = *from.Hair, *from.Memory
	to.Hair.Character, to.Hair.Strands, to.Hair.Segments = own.Character, own.Strands, own.Segments
}
