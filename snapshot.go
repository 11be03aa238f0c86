package tousle

import (
	"fmt"
	"regexp"

	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

const module = "github.com/tousle/tousle"

func init() { engine.StoreAs[mesh.Field]("tousle.mesh.Field", module+"/assets/mesh.Field") }

// privateType matches the stored names, present and former, of types that no game can reach.
var privateType = regexp.MustCompile(`^(tousle\.[a-z]+\.|` + module + `/(systems|internal)/)`)

// register names the types that a snapshot may hold before any system has asked for them.
func register(w *engine.World) {
	engine.NewMap[components.Air](w)
	engine.NewMap[components.Followers](w)
	engine.NewMap[components.Look](w)
	engine.NewMap[components.Volume](w)
	engine.NewMap[components.Wind](w)
	engine.NewMap[components.Wisp](w)
	engine.Register[components.Hat](w)
	engine.Register[*mesh.Field](w)

	engine.NewMap[components.Mesh](w).Unsaved() // it belongs to the picture, and its slices to the game
}

// AppendSnapshot appends all of the world's state, a mod's components included, for [World.Restore].
// The schedule, the renderer, its meshes, and the options Workers, Interpolate, Sleep and Budget are not part of it.
func (w *World) AppendSnapshot(to []byte) ([]byte, error) {
	was, err := w.claim()
	if err != nil {
		return to, fail("AppendSnapshot", err)
	}
	defer w.release(was)
	to, err = w.maps.World.AppendSnapshot(to)
	return to, fail("AppendSnapshot", err)
}

// Restore puts the world in the state of a snapshot, from this world or another. Given the same calls, the run then
// continues bit for bit on the same kind of processor. A snapshot that is damaged changes nothing.
//
// Handles that were good when this world's snapshot was taken are good again; drop any that were made later.
// In a new world, find them with [World.Characters]. Add a mod's systems first, or its components are left out,
// with a line in [World.Warnings].
//
// Later releases open the snapshots of earlier ones. Components and their fields are matched by name, and a field
// that has been added since is zero.
func (w *World) Restore(snapshot []byte) error {
	if err := w.initialize(); err != nil {
		return fail("Restore", err)
	}
	was, err := w.claim()
	if err != nil {
		return fail("Restore", err)
	}
	defer w.release(was)
	clock, environment := *w.maps.Clock, *w.maps.Environment
	dropped, err := w.maps.World.Restore(snapshot)
	if err != nil {
		return fail("Restore", err)
	}
	if w.maps.Clock.Step == 0 { // the snapshot is of a bare engine world
		*w.maps.Clock, *w.maps.Environment = clock, environment
	}
	for _, name := range dropped {
		// What a built-in system once kept for itself is no loss to the game.
		if !privateType.MatchString(name) {
			w.warn(fmt.Sprintf("the snapshot has %s, which nothing in this world uses; it was left out", name))
		}
	}
	return nil
}

// Hash returns a digest of all that a snapshot would hold. Two worlds that were given the same calls have the same
// hash, whatever their numbers of workers and however often they were drawn.
func (w *World) Hash() (uint64, error) {
	was, err := w.claim()
	if err != nil {
		return 0, fail("Hash", err)
	}
	defer w.release(was)
	hash, err := w.maps.World.Hash()
	return hash, fail("Hash", err)
}
