package view

import (
	"cmp"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Head is the components of a head of hair that can be drawn.
type Head struct {
	components.Head
	Drawn     *components.Drawn
	Look      components.Look
	Followers components.Followers
	ToView    vec.Mat4 // from head space
}

// Owner names the hair and its character.
func (h *Head) Owner() frame.Owner { return frame.Owner{Hair: h.Entity, Character: h.Hair.Character} }

// Heads finds the heads of hair of a world.
type Heads struct {
	heads      *components.Heads
	filter     *engine.Filter
	drawn      engine.Map[components.Drawn]
	looks      engine.Map[components.Look]
	followers  engine.Map[components.Followers]
	visibility engine.Map[components.Visibility]
	characters engine.Map[components.Character]
	shown      []Head
}

// Initialize ties h to a world.
func (h *Heads) Initialize(w *engine.World) {
	*h = Heads{
		heads: components.NewHeads(w), drawn: engine.NewMap[components.Drawn](w),
		looks: engine.NewMap[components.Look](w), followers: engine.NewMap[components.Followers](w),
		visibility: engine.NewMap[components.Visibility](w).Unsaved(), characters: engine.NewMap[components.Character](w),
	}
	h.filter = engine.NewFilter(w).With(h.drawn)
}

// Has reports whether e is still a head of hair.
func (h *Heads) Has(e engine.Entity) bool { return h.drawn.Has(e) }

// Hidden reports whether the game has hidden a character or a head of hair.
func (h *Heads) Hidden(e engine.Entity) bool {
	visibility := h.visibility.Get(e)
	return visibility != nil && visibility.Hidden
}

// Place returns the matrix from a mesh's space to the world, and reports whether the mesh is on show.
func (h *Heads) Place(mesh *components.Mesh) (vec.Mat4, bool) {
	own := cmp.Or(mesh.Transform, vec.Ident4())
	if mesh.Character.IsZero() {
		return own, !mesh.Hidden
	}
	character := h.characters.Get(mesh.Character)
	mount := components.Collider{Mount: mesh.Mount, Bone: mesh.Bone, Transform: vec.Ident4()}
	return mount.Matrix(character).Mul4(own), character != nil && !mesh.Hidden && !h.Hidden(mesh.Character)
}

// Read returns the components of e, as seen from its own head, and reports whether it can be drawn.
func (h *Heads) Read(e engine.Entity) (Head, bool) {
	whole, ok := h.heads.Whole(e)
	head := Head{Head: whole, Drawn: h.drawn.Get(e), Look: components.DefaultLook(), ToView: vec.Ident4()}
	if look := h.looks.Get(e); look != nil {
		head.Look = *look
	}
	if followers := h.followers.Get(e); followers != nil {
		head.Followers = *followers
	}
	return head, ok && head.Drawn != nil
}

// Shown returns the heads of hair to draw. The next call reuses the slice.
func (h *Heads) Shown(space *Space) []Head {
	clear(h.shown)
	h.shown = h.shown[:0]
	for q := h.filter.Query(); q.Next(); {
		if head, ok := h.Read(q.Entity()); ok && !(head.Look.Transparency >= 1) && !h.Hidden(head.Entity) && !h.Hidden(head.Hair.Character) {
			head.ToView = space.ToView(head.Drawn.Transform)
			h.shown = append(h.shown, head)
		}
	}
	return h.shown
}
