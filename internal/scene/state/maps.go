// Package state holds what a world keeps to itself about its characters, colliders and hair, and joins that to the
// public components. The root package and package anchors share it.
package state

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
)

func init() {
	const former = "github.com/tousle/tousle/internal/state"
	engine.StoreAs[Memory]("tousle.scene.Memory", former+".Hair")
	engine.StoreAs[Roster]("tousle.scene.Roster", former+".Roster")
	engine.StoreAs[Tracking]("tousle.scene.Tracking", former+".Character")
	engine.StoreAs[Travel]("tousle.scene.Travel", former+".Collider")
	engine.StoreAs[skin.Motion]("tousle.scene.RootMotion", former+".Seat")
}

// Roster is the resource that lists what belongs to no character, in the order that it was added.
type Roster struct {
	Characters []engine.Entity
	Colliders  []engine.Entity
	Winds      []engine.Entity
	EvenWind   engine.Entity `stored:"Breeze"`

	Environment components.Environment `stored:"Weighed"` // that the characters' anchors were last set for
}

// Maps reaches the state of a world, with the components that go with it. Each user makes its own.
type Maps struct {
	World       *engine.World
	Clock       *engine.Clock
	Environment *components.Environment
	Timeline    *components.Timeline
	Detail      *components.Detail
	Roster      *Roster

	Heads       *components.Heads
	Characters  engine.Map[components.Character]
	Trackings   engine.Map[Tracking]
	Anchors     engine.Map[components.Anchor]
	Bodies      engine.Map[components.Body]
	Colliders   engine.Map[components.Collider]
	Travels     engine.Map[Travel]
	Hairs       engine.Map[components.Hair]
	Worn        engine.Map[components.Worn]
	Memories    engine.Map[Memory]
	Bindings    engine.Map[components.Binding]
	RootMotions engine.Map[skin.Motion]

	matrices []vec.Mat4
}

// NewMaps returns the maps of w.
func NewMaps(w *engine.World) *Maps {
	return &Maps{
		World:       w,
		Clock:       engine.NewResource[engine.Clock](w).Get(),
		Environment: engine.NewResource[components.Environment](w).Get(),
		Timeline:    engine.NewResource[components.Timeline](w).Get(),
		Detail:      engine.NewResource[components.Detail](w).Get(),
		Roster:      engine.NewResource[Roster](w).Get(),
		Heads:       components.NewHeads(w),
		Characters:  engine.NewMap[components.Character](w), Trackings: engine.NewMap[Tracking](w),
		Anchors: engine.NewMap[components.Anchor](w), Bodies: engine.NewMap[components.Body](w),
		Colliders: engine.NewMap[components.Collider](w), Travels: engine.NewMap[Travel](w),
		Hairs: engine.NewMap[components.Hair](w), Worn: engine.NewMap[components.Worn](w), Memories: engine.NewMap[Memory](w),
		Bindings: engine.NewMap[components.Binding](w), RootMotions: engine.NewMap[skin.Motion](w),
	}
}

// Character returns the character e, and whether it is one.
func (m *Maps) Character(e engine.Entity) (Character, bool) {
	c := Character{m.Characters.Get(e), m.Trackings.Get(e)}
	return c, c.Character != nil && c.Tracking != nil && m.Anchors.Has(e) && m.Bodies.Has(e)
}

// EachCharacter yields the characters in the order that they were added, but for those that are suspended.
func (m *Maps) EachCharacter(yield func(engine.Entity, Character) bool) {
	for _, e := range m.Roster.Characters {
		if c, ok := m.Character(e); ok && !c.Suspended && !yield(e, c) {
			return
		}
	}
}

// Collider returns the collider e, and whether it is one.
func (m *Maps) Collider(e engine.Entity) (Collider, bool) {
	c := Collider{m.Colliders.Get(e), m.Travels.Get(e)}
	return c, c.Collider != nil && c.Travel != nil
}

// Head returns the head of hair e, and whether it is one.
func (m *Maps) Head(e engine.Entity) (Head, bool) {
	whole, ok := m.Heads.Whole(e)
	if !ok {
		return Head{}, false
	}
	character, ok := m.Character(whole.Hair.Character)
	h := Head{whole, m.Worn.Get(e), m.Memories.Get(e), character}
	return h, ok && h.Worn != nil && h.Memory != nil
}

// Matrices returns those of the hair's skin, for [skin.Locate]. They are good until the next call.
func (m *Maps) Matrices(h *Head) []vec.Mat4 {
	m.matrices = skin.AppendMatrices(m.matrices[:0], &h.Worn.Skin, h.Character.Character)
	return m.matrices
}
