package components

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// Character is a character as the game has set it. Like [Collider], [Worn] and [Detail], it is for systems to read:
// change it through the handles of package tousle, which check the values and wake the hair.
type Character struct {
	Head  vec.Mat4   // head space to world space, as of [Timeline.Now]
	Bones []vec.Mat4 // each bone's space to world space
	Jumps uint32     // counts the teleports that the game has announced, and the moves during a hitch

	Hair      []engine.Entity // each has a [Hair] and a [Worn]
	Colliders []engine.Entity // each has a [Collider]

	IgnoreMotion   float32  // 0 to 1, the share of the head's acceleration that the hair does not feel
	IgnoreHeadwind float32  // 0 to 1, the share of the head's velocity that it does not feel
	TrueSize       bool     // see [Anchor.Size]
	Down           vec.Vec3 // the direction of gravity in head space, as groomed
	Paused         bool     // none of its hair is simulated
}

// Mount says what carries a [Collider].
type Mount uint8

// The mounts.
const (
	OnHead      Mount = iota
	OnBone            // Collider.Bone
	OnTransform       // Collider.Transform
	OnBody            // it moves with the head but does not turn
)

// Collider is a collider as the game has set it. The Animate stage makes each character's [Body] from them.
type Collider struct {
	Solid     Solid         // in the space of its mount
	Character engine.Entity // zero if it belongs to the world
	Mount     Mount
	Bone      int
	Transform vec.Mat4
	Groups    Groups // that it is in
}

// Groups is a set of collision groups, a bit for each. What they stand for is up to the game.
type Groups uint64

// Matrix returns the matrix from the space of the collider's solid to the world. The character is the collider's
// own, and may be nil for a collider of the world.
func (c *Collider) Matrix(character *Character) vec.Mat4 {
	switch {
	case c.Mount == OnTransform || character == nil:
		return c.Transform
	case c.Mount == OnBone && uint(c.Bone) < uint(len(character.Bones)):
		return character.Bones[c.Bone]
	case c.Mount == OnBody:
		scale := character.Head.Scale()
		m := vec.Scale3D(scale, scale, scale)
		if character.Head.Det() < 0 {
			m[0] = -scale
		}
		copy(m[12:], character.Head[12:])
		return m
	default:
		return character.Head
	}
}

// Worn is how the game has put a head of hair on its character.
type Worn struct {
	Skin   Skin
	Paused bool // it is not simulated

	// With any of these groups, the Animate stage gives the hair's entity a [Body] of its own.
	Meets   Groups // other characters' colliders that it meets
	Ignores Groups // colliders that it passes through, whoever's they are
}

// Touches reports whether the hair, on a character, meets a collider.
func (w *Worn) Touches(c *Collider, wearer engine.Entity) bool {
	return c.Groups&w.Ignores == 0 && (c.Character == wearer || c.Character.IsZero() || c.Groups&w.Meets != 0)
}

// Skin is what deforms a scalp: bones or a mesh. Each strand then has a [Binding]. The zero Skin is a rigid head.
type Skin struct {
	Offsets []vec.Mat4 // for each bone, head space to bone space

	Groomed   []vec.Vec3 // m in head space, the mesh as the hair was groomed on it
	Indices   []uint32
	Positions []vec.Vec3 // the mesh as last set, if it has been
	Transform vec.Mat4   // from the space of Positions to the world
}

// Bound reports whether the scalp deforms.
func (s *Skin) Bound() bool { return len(s.Offsets) > 0 || len(s.Groomed) > 0 }

// Binding ties a strand's root to four bones of its [Skin], or to the three vertices of a triangle.
// With no weights, the root stays on the head.
type Binding struct {
	Index  [4]int32
	Weight [4]float32
	Offset vec.Vec3 // m, from the triangle to the root, as groomed
	Frame  vec.Quat // as groomed, it takes Z to the triangle's normal and Y to the median from its first vertex
}
