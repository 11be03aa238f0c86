package tousle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
	"github.com/tousle/tousle/internal/scene/state"
)

// BindBones makes the roots follow the character's bones, as the vertices of a skinned mesh do. The head's matrix
// is still needed: give it that of the bone that carries most of the hair. Call [Character.SetBones] first.
//
// Each of inverseBind takes head space, as groomed, to the space of a bone. skin has one entry for each strand
// of the groom that the hair was made from, as [assets.Groom.Skin] does. A strand with no weights stays on the head.
func (h Hair) BindBones(inverseBind []vec.Mat4, skin []assets.Skin) error {
	head, err := h.state()
	if err := first(err, checkMatrices("inverseBind", inverseBind)); err != nil {
		return fail("BindBones", err)
	}
	if have := len(head.Character.Bones); len(inverseBind) == 0 || len(inverseBind) > have {
		return fail("BindBones", fmt.Errorf("inverseBind has %d matrices, and SetBones has given the character %d", len(inverseBind), have))
	}
	bindings := make([]components.Binding, len(head.Strands))
	for s, strand := range head.Strands {
		if uint(strand.Guide) >= uint(len(head.Memory.Sources)) {
			continue
		}
		source := int(head.Memory.Sources[strand.Guide])
		if source >= len(skin) {
			return fail("BindBones", fmt.Errorf("skin has %d entries, but the groom has a strand %d", len(skin), source))
		}
		if bindings[s], err = boneBinding(skin[source], len(inverseBind)); err != nil {
			return fail("BindBones", fmt.Errorf("skin[%d]: %w", source, err))
		}
	}
	h.bind(components.Skin{Offsets: slices.Clone(inverseBind)}, bindings)
	return nil
}

func boneBinding(skin assets.Skin, bones int) (components.Binding, error) {
	b := components.Binding{Index: skin.Bones}
	sum := skin.Weights[0] + skin.Weights[1] + skin.Weights[2] + skin.Weights[3]
	for i, weight := range skin.Weights {
		if weight == 0 {
			continue
		}
		if err := first(within("a weight", weight, 0, 1e6), checkIndex("a bone", int(skin.Bones[i]), bones)); err != nil {
			return b, err
		}
		b.Weight[i] = weight / sum
	}
	return b, nil
}

// BindMesh makes each root follow the nearest triangle of a mesh, which [Hair.SetMesh] then deforms.
// The positions are in head space, as the hair was groomed on them. The head's matrix is still needed.
func (h Hair) BindMesh(positions []vec.Vec3, indices []uint32) error {
	head, err := h.state()
	if err := first(err, checkPoints("positions", positions, widestGroom)); err != nil {
		return fail("BindMesh", err)
	}
	if len(indices)%3 != 0 {
		return fail("BindMesh", fmt.Errorf("indices has %d entries; triangles need three each", len(indices)))
	}
	for i, index := range indices {
		if uint64(index) >= uint64(len(positions)) {
			return fail("BindMesh", fmt.Errorf("indices[%d] is %d, but there are %d positions", i, index, len(positions)))
		}
	}
	scalp := components.Skin{Groomed: slices.Clone(positions), Indices: slices.Clone(indices)}
	surface := skin.NewSurface(&scalp)
	if len(surface) == 0 {
		return fail("BindMesh", errors.New("indices has no triangle with an area"))
	}
	bindings := make([]components.Binding, len(head.Strands))
	for s, strand := range head.Strands {
		bindings[s] = surface.Bind(strand.Origin)
	}
	h.bind(scalp, bindings)
	return nil
}

// SetMesh deforms the mesh of [Hair.BindMesh]. It copies the positions, which transform takes to the world.
func (h Hair) SetMesh(positions []vec.Vec3, transform vec.Mat4) error {
	head, err := h.state()
	if err := first(err, checkPoints("positions", positions, farthest), checkMatrix("transform", &transform)); err != nil {
		return fail("SetMesh", err)
	}
	scalp := &head.Worn.Skin
	if len(positions) == 0 || len(positions) != len(scalp.Groomed) {
		return fail("SetMesh", fmt.Errorf("positions has %d entries, and BindMesh was given %d", len(positions), len(scalp.Groomed)))
	}
	if transform != scalp.Transform || !slices.Equal(positions, scalp.Positions) {
		scalp.Positions, scalp.Transform = append(scalp.Positions[:0], positions...), transform
		head.Memory.RestsIn.Steady = false
		h.carryColliders(&head)
	}
	return nil
}

// BindMesh makes a collider from [Character.AddCollider] follow the mesh of one of that character's heads of hair:
// it moves, turns and swells with the vertices around it. Call [Hair.BindMesh] first. The collider goes back to
// the head if the hair is removed or bound again.
func (c Collider) BindMesh(hair Hair) error {
	s, err := c.state()
	head, hairErr := hair.state()
	if err := first(err, hairErr); err != nil {
		return fail("Collider.BindMesh", err)
	}
	scalp := &head.Worn.Skin
	switch {
	case hair.h.world != c.h.world || head.Hair.Character != s.Character:
		return fail("Collider.BindMesh", errors.New("hair is not on the collider's character"))
	case len(scalp.Groomed) == 0:
		return fail("Collider.BindMesh", errors.New("hair has no mesh: call Hair.BindMesh first"))
	}
	s.Mount, s.Hair, s.Grip = components.OnHead, hair.h.entity, skin.NewSurface(scalp).Grip(&s.Solid, scalp.Groomed)
	hair.carryColliders(&head)
	c.wake(s)
	return nil
}

// carryColliders moves the colliders that are bound to the hair's mesh.
func (h Hair) carryColliders(head *state.Head) {
	m, scalp := h.h.world.maps, &head.Worn.Skin
	if len(scalp.Positions) == 0 {
		return
	}
	toHead := m.Matrices(head)[0]
	for _, e := range head.Character.Colliders {
		if c, ok := m.Collider(e); ok && c.Hair == h.h.entity {
			var groomed, now [3]vec.Vec3
			for i, index := range c.Grip {
				groomed[i], now[i] = scalp.Groomed[index], toHead.Point(scalp.Positions[index])
			}
			c.Mount, c.Transform = components.OnTransform, head.Character.Head.Mul4(skin.Similarity(groomed, now))
			c.Settled, head.Character.Settled = false, false
		}
	}
}

// releaseColliders puts the colliders that are bound to the hair's mesh back on the head.
func (h Hair) releaseColliders(owner *components.Character) {
	for _, e := range owner.Colliders {
		if c, ok := h.h.world.maps.Collider(e); ok && c.Hair == h.h.entity {
			c.Mount, c.Hair, c.Stepped = components.OnHead, engine.Entity{}, false
			Collider{handle{h.h.world, e}}.wake(c)
		}
	}
}

// bind puts the hair at rest on a scalp that deforms.
func (h Hair) bind(scalp components.Skin, bindings []components.Binding) {
	head, _ := h.edit()
	m := h.h.world.maps
	h.releaseColliders(head.Character.Character)
	head.Worn.Skin, head.Memory.Moving = scalp, false
	copy(m.Bindings.Attach(head.Hair.Strands), bindings)
	motions, matrices := m.RootMotions.Attach(head.Hair.Strands), m.Matrices(&head)
	for s, strand := range head.Strands {
		at := skin.Locate(&scalp, matrices, &bindings[s], strand.Origin)
		motions[s] = skin.Motion{Now: at, Before: at}
		head.Restart(s, at)
	}
}
