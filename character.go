package tousle

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/internal/scene/track"
)

// CharacterOptions are the settings of a [Character]. With the zero value, its hair feels all of its motion.
type CharacterOptions struct {
	// IgnoreMotion is the share, from 0 to 1, of the head's acceleration through the world that the hair does not
	// feel. Raise it for a character that starts and stops faster than a person can. Turning is always felt.
	IgnoreMotion float32
	// IgnoreHeadwind is the share, from 0 to 1, of the head's speed that the hair does not feel as wind.
	// It is 1 inside a closed vehicle.
	IgnoreHeadwind float32
	// TrueSize makes the hair of a scaled character behave as hair of that size would: a giant's swings slowly.
	// Otherwise it keeps the look and the motion that it has at the size of its groom.
	TrueSize bool
	// Air is the air around the character. An empty Model means [components.SPHAir].
	Air components.Air
}

// Character is a handle to a head that carries hair and colliders.
type Character struct{ h handle }

// AddCharacter adds a character whose head is at the origin. The options may be nil.
func (w *World) AddCharacter(options *CharacterOptions) (Character, error) {
	o := valueOf(options)
	err := w.open()
	if err == nil {
		err = w.checkCharacter(&o)
	}
	if err != nil {
		return Character{}, fail("AddCharacter", err)
	}
	m := w.maps
	c := Character{handle{w, m.World.NewEntity()}}
	m.Roster.Characters = append(m.Roster.Characters, c.h.entity)
	m.Bodies.Set(c.h.entity, components.Body{})
	m.Anchors.Set(c.h.entity, components.Anchor{Size: 1})
	s := state.Character{
		Character: m.Characters.Set(c.h.entity, components.Character{Down: vec.Vec3{0, -1, 0}}),
		Tracking:  m.Trackings.Set(c.h.entity, state.Tracking{}),
	}
	c.configure(s, o)
	c.start(s, headPose{matrix: w.metres()})
	return c, nil
}

// Characters returns the world's characters in the order that they were added.
func (w *World) Characters() []Character { return handles[Character](w, w.roster().Characters) }

func (w *World) checkCharacter(o *CharacterOptions) error {
	o.Air.Model = cmp.Or(o.Air.Model, components.SPHAir)
	return first(
		within("IgnoreMotion", o.IgnoreMotion, 0, 1), within("IgnoreHeadwind", o.IgnoreHeadwind, 0, 1),
		within("Air.Particles", o.Air.Particles, 0, 1<<20), checkName("air model", o.Air.Model, w.provided().Air),
	)
}

func (c Character) configure(s state.Character, o CharacterOptions) {
	s.IgnoreMotion, s.IgnoreHeadwind, s.TrueSize = o.IgnoreMotion, o.IgnoreHeadwind, o.TrueSize
	engine.NewMap[components.Air](c.h.world.maps.World).Set(c.h.entity, o.Air)
}

func (c Character) state() (state.Character, error) {
	if err := c.h.world.open(); err != nil {
		return state.Character{}, err
	}
	if s, ok := c.h.world.maps.Character(c.h.entity); ok {
		return s, nil
	}
	return state.Character{}, ErrStale
}

// claim is [World.claim] for a call on a character.
func (c Character) claim() (was int32, err error) {
	if _, err := c.state(); err != nil {
		return 0, err
	}
	return c.h.world.claim()
}

// Entity returns the character's entity in [World.Engine].
func (c Character) Entity() engine.Entity { return c.h.entity }

// Options returns the character's settings, with the defaults filled in.
func (c Character) Options() (CharacterOptions, error) {
	s, err := c.state()
	if err != nil {
		return CharacterOptions{}, fail("Character.Options", err)
	}
	air := engine.NewMap[components.Air](c.h.world.maps.World).Get(c.h.entity)
	return CharacterOptions{IgnoreMotion: s.IgnoreMotion, IgnoreHeadwind: s.IgnoreHeadwind, TrueSize: s.TrueSize, Air: valueOf(air)}, nil
}

// SetOptions changes the character's settings.
func (c Character) SetOptions(options CharacterOptions) error {
	s, err := c.state()
	if err == nil {
		err = c.h.world.checkCharacter(&options)
	}
	if err != nil {
		return fail("Character.SetOptions", err)
	}
	if was, _ := c.Options(); was != options {
		c.configure(s, options)
		c.wake(s)
	}
	return nil
}

func (c Character) wake(s state.Character) {
	s.Settled = false
	for _, e := range s.Hair {
		if h, ok := c.h.world.maps.Head(e); ok {
			h.Wake()
		}
	}
}

// SetHead sets the matrix from head space to the world. It may scale and mirror. Hair is drawn on the head at once,
// and feels the move in the next [World.Update]. A move that no body could make counts as a teleport.
func (c Character) SetHead(head vec.Mat4) error {
	return fail("SetHead", c.move(headPose{matrix: head}, false))
}

// Teleport is [Character.SetHead] for a jump that the hair should not feel: its shape and its swing carry on.
func (c Character) Teleport(head vec.Mat4) error {
	return fail("Teleport", c.move(headPose{matrix: head}, true))
}

// headPose is a head's matrix, with what float32 has lost of its position if that is known.
type headPose struct {
	matrix  vec.Mat4
	fine    track.Point
	precise bool
}

func (c Character) move(head headPose, teleport bool) error {
	s, err := c.state()
	if err == nil && head.matrix != s.Head {
		err = checkMatrix("head", &head.matrix)
	}
	if err != nil {
		return err
	}
	c.h.world.checkHeadUnits(&head.matrix, cmp.Or(s.HeadSize, 1))
	if !s.Placed {
		c.start(s, head)
		s.Placed = true
		return nil
	}
	if head.matrix != s.Head {
		c.h.world.maps.Anchors.Get(c.h.entity).Shown = head.matrix
	}
	if s.Head, s.Fine, s.Precise = head.matrix, head.fine, head.precise; teleport {
		s.Teleport()
	}
	return nil
}

// start puts a head that has no past at rest.
func (c Character) start(s state.Character, head headPose) {
	m := c.h.world.maps
	s.Head, s.Sampled, s.Placement = head.matrix, head.matrix, track.Decompose(head.matrix)
	s.Fine, s.Precise, s.Placement.Position = head.fine, head.precise, s.Placement.Position.Add(head.fine)
	s.Settled, s.Behind = false, 0
	s.Track.Start(m.Timeline.Now, m.Clock.Step, s.Placement.Local())
	a := m.Anchors.Get(c.h.entity)
	a.Origin, a.Scale, a.Mirrored, a.Shown = s.Placement.Position, s.Placement.Scale, s.Placement.Mirrored, head.matrix
	a.Head, a.HeadBefore = s.Track.Last.Rotation, s.Track.Last.Rotation
}

// SetBones sets the matrices from each bone's space to the world, for [Character.AddBoneCollider] and
// [Hair.BindBones]. It copies them. Their number may grow but not shrink.
func (c Character) SetBones(bones []vec.Mat4) error {
	s, err := c.state()
	if err := first(err, checkMatrices("bones", bones)); err != nil {
		return fail("SetBones", err)
	}
	if len(bones) < len(s.Bones) {
		return fail("SetBones", fmt.Errorf("bones has %d matrices, but the character has %d bones", len(bones), len(s.Bones)))
	}
	if slices.Equal(bones, s.Bones) {
		return nil
	}
	s.Bones, s.Settled = append(s.Bones[:0], bones...), false
	m := c.h.world.maps
	for _, e := range s.Hair {
		if memory, worn := m.Memories.Get(e), m.Worn.Get(e); memory != nil && worn != nil && len(worn.Skin.Offsets) > 0 {
			memory.RestsIn.Steady = false
		}
	}
	return nil
}

// Hair returns the character's heads of hair in the order that they were added, or nil if it is stale.
func (c Character) Hair() []Hair {
	if s, err := c.state(); err == nil {
		return handles[Hair](c.h.world, s.Hair)
	}
	return nil
}

// Colliders returns the character's colliders in the order that they were added, or nil if it is stale.
func (c Character) Colliders() []Collider {
	if s, err := c.state(); err == nil {
		return handles[Collider](c.h.world, s.Colliders)
	}
	return nil
}

// Remove removes the character with its hair and its colliders.
func (c Character) Remove() error {
	s, err := c.state()
	if err != nil {
		return fail("Character.Remove", err)
	}
	m := c.h.world.maps
	for _, e := range slices.Concat(s.Hair, s.Colliders, s.Owned) {
		m.Roster.Colliders, m.Roster.Winds = without(m.Roster.Colliders, e), without(m.Roster.Winds, e)
		_ = m.World.RemoveEntity(e) // it fails only if it has been removed already
	}
	m.Roster.Characters = without(m.Roster.Characters, c.h.entity)
	return fail("Character.Remove", m.World.RemoveEntity(c.h.entity))
}
