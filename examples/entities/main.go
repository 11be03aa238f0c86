// Command entities keeps hair handles in a game's own entities, as they come and go and as the game rolls back.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"os"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
)

// villager is the game's entity. The handles are plain values, so any ECS can hold them as a component.
type villager struct {
	position, velocity vec.Vec3
	head               tousle.Character
	hair               tousle.Hair
}

type village struct {
	world  *tousle.World
	people map[string]villager
}

func (v *village) spawn(name, style string, velocity vec.Vec3) error {
	groom, grown := styles.Grow(style, &styles.Options{Strands: 500})
	head, added := v.world.AddCharacter(nil)
	hair, haired := head.AddHair(groom, &tousle.HairOptions{Guides: 48})
	_, solid := head.AddCollider(styles.Bust()[0])
	v.people[name] = villager{velocity: velocity, head: head, hair: hair}
	return errors.Join(grown, added, haired, solid)
}

func (v *village) despawn(name string) error {
	defer delete(v.people, name)
	return v.people[name].head.Remove() // with its hair and its colliders
}

// play runs some frames, and returns the hash of the hair after them.
func (v *village) play(frames int) (uint64, error) {
	const dt = 1.0 / 60
	var err error
	for range frames {
		for name, p := range v.people {
			p.position = p.position.Add(p.velocity.Mul(dt))
			v.people[name] = p
			err = errors.Join(err, p.head.SetHead(vec.Rigid(p.position, vec.QuatIdent())))
		}
		err = errors.Join(err, v.world.Update(dt))
	}
	hash, hashed := v.world.Hash()
	return hash, errors.Join(err, hashed)
}

func run(out io.Writer) error {
	world, err := tousle.NewWorld(nil)
	if err != nil {
		return err
	}
	defer world.Close()
	v := village{world, map[string]villager{}}
	if err := errors.Join(v.spawn("baker", "bob", vec.Vec3{1, 0, 0}), v.spawn("smith", "ponytail", vec.Vec3{0, 0, 2})); err != nil {
		return err
	}

	// The game saves its own state beside the hair's.
	people := maps.Clone(v.people)
	snapshot, saved := world.AppendSnapshot(nil)
	first, played := v.play(20)

	baker := v.people["baker"]
	removed := v.despawn("baker")
	stale := baker.hair.Cut(0, 0.5)

	v.people = people
	restored := world.Restore(snapshot)
	second, replayed := v.play(20)
	if err := errors.Join(saved, played, removed, restored, replayed, baker.hair.Cut(0, 0.5)); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "a removed villager's handle is stale: %v\nthe replay matches: %v\n", errors.Is(stale, tousle.ErrStale), first == second)
	return err
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
