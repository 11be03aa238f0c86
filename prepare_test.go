package tousle_test

import (
	"bytes"
	"image"
	"sync"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

func (r *rig) picture() []byte {
	const side = 64
	picture := image.NewRGBA(image.Rect(0, 0, side, side))
	new(soft.Drawer).Draw(picture, must(r.world.Render(render.Perspective(vec.Vec3{0.5, 0, -0.8}, vec.Vec3{}, 0.7), side, side)), nil)
	return picture.Pix
}

func TestPreparedHairIsAsAddedHairInAnyNumberOfWorlds(t *testing.T) {
	groom, options := must(styles.Grow("ponytail", &styles.Options{Strands: 300})), &tousle.HairOptions{Guides: 32, Sag: 0.2}
	prepared := must(tousle.Prepare(groom, options))
	wear := func(head vec.Mat4, add func(tousle.Character) (tousle.Hair, error)) *rig {
		r := newRig(t, plainAir, head)
		check(r.hair.Remove())
		r.hair = must(add(r.hero))
		r.play(within(head, dance), 0, 10)
		return r
	}
	added := func(c tousle.Character) (tousle.Hair, error) { return c.AddHair(groom, options) }
	shared := func(c tousle.Character) (tousle.Hair, error) { return c.AddPrepared(prepared) }

	want := wear(vec.Ident4(), added)
	shape, picture, settings := want.shape(), want.picture(), must(want.hair.Options())
	var worlds sync.WaitGroup
	for range 3 {
		worlds.Go(func() {
			for range 2 { // the second wears it after the first has cut and dyed its own
				r := wear(vec.Ident4(), shared)
				if apart(r.shape(), shape) != 0 || !bytes.Equal(r.picture(), picture) || must(r.hair.Options()) != settings {
					t.Error("prepared hair differs from added hair")
				}
				check(r.hair.Cut(0, 0.5))
				check(r.hair.Pluck(1))
				check(r.hair.SetOptions(tousle.HairOptions{Wetness: 1}))
				r.picture()
			}
		})
	}
	worlds.Wait()
	atMost(t, "difference on a turned head, m", apart(wear(leaning, shared).shape(), wear(leaning, added).shape()), 1e-3)
}

func TestAPreparedRigWearsTheOptionsThatItWasPreparedWith(t *testing.T) {
	plain, options := must(tousle.NewRig(blockFigure(), &tousle.RigOptions{Style: "bob", Strands: 200})), &tousle.HairOptions{Guides: 20}
	ready := must(plain.Prepare(options))
	wear := func(rig *tousle.Rig, options *tousle.HairOptions) []vec.Vec3 {
		world := must(tousle.NewWorld(nil))
		defer world.Close()
		actor := must(world.AddRig(rig, options))
		check(world.Update(step))
		return must(actor.Hair[0].AppendPoints(nil))
	}
	got, want := wear(ready, nil), wear(plain, options)
	if len(got) != len(want) || len(wear(plain, nil)) == len(want) || len(wear(ready, &tousle.HairOptions{Guides: 10})) != len(want)/2 {
		t.Fatalf("it has %d points, want %d, and other numbers with other options", len(got), len(want))
	}
	atMost(t, "difference, m", apart(got, want), 1e-4)
}

func TestAGroomOfGuidesAloneKeepsItsColours(t *testing.T) {
	groom, blue := &assets.Groom{}, vec.Vec3{0, 0, 1}
	groom.Add(vec.Vec3{0, 0.1, 0}, vec.Vec3{0, 0.3, 0})
	groom.Colors = []vec.Vec3{blue, blue}
	r := newRig(t, plainAir, vec.Ident4())
	for _, hair := range []tousle.Hair{must(r.hero.AddHair(groom, nil)), must(r.hero.AddPrepared(must(tousle.Prepare(groom, nil))))} {
		if got := engine.NewMap[components.Followers](r.world.Engine()).Get(hair.Entity()); got == nil || got.GuideColors[0] != blue {
			t.Errorf("the renderer is given %+v", got)
		}
	}
}
