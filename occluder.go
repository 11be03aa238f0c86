package tousle

import (
	"fmt"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// Occluder is a handle to a surface that the game draws itself, and that hides the hair behind it.
// Hair does not collide with it. Like all that is only drawn, its triangles are not in a snapshot.
type Occluder struct{ h handle }

// AddOccluder adds triangles in world space, counter-clockwise from outside. It copies the slices.
func (w *World) AddOccluder(positions []vec.Vec3, indices []uint32) (Occluder, error) {
	o, err := w.addOccluder(components.Mesh{Positions: positions, Indices: indices, Mount: components.OnTransform})
	return o, fail("AddOccluder", err)
}

// AddOccluder adds triangles in head space, which ride on the head. They hide the hair of every character, and are
// removed with this one.
func (c Character) AddOccluder(positions []vec.Vec3, indices []uint32) (Occluder, error) {
	o, err := c.addOccluder(components.Mesh{Positions: positions, Indices: indices, Mount: components.OnHead})
	return o, fail("AddOccluder", err)
}

// AddBoneOccluder adds triangles in the space of a bone, which ride on it. Call [Character.SetBones] first.
func (c Character) AddBoneOccluder(bone int, positions []vec.Vec3, indices []uint32) (Occluder, error) {
	o, err := c.addOccluder(components.Mesh{Positions: positions, Indices: indices, Mount: components.OnBone, Bone: bone})
	return o, fail("AddBoneOccluder", err)
}

func (c Character) addOccluder(mesh components.Mesh) (Occluder, error) {
	s, err := c.state()
	if err != nil {
		return Occluder{}, err
	}
	if mesh.Mount == components.OnBone && uint(mesh.Bone) >= uint(len(s.Bones)) {
		return Occluder{}, fmt.Errorf("bone is %d, but SetBones has given the character %d", mesh.Bone, len(s.Bones))
	}
	mesh.Character = c.h.entity
	o, err := c.h.world.addOccluder(mesh)
	if err == nil {
		s, _ = c.state() // a new entity may have moved its components
		s.Owned = append(s.Owned, o.h.entity)
	}
	return o, err
}

func (w *World) addOccluder(mesh components.Mesh) (Occluder, error) {
	if err := first(w.open(), checkPoints("positions", mesh.Positions, farthest)); err != nil {
		return Occluder{}, err
	}
	if n := len(mesh.Indices); n == 0 || n%3 != 0 {
		return Occluder{}, fmt.Errorf("there are %d indices; give three for each triangle", n)
	}
	if most := slices.Max(mesh.Indices); uint64(most) >= uint64(len(mesh.Positions)) {
		return Occluder{}, fmt.Errorf("indices has %d, but there are %d positions", most, len(mesh.Positions))
	}
	mesh.Positions, mesh.Indices, mesh.Occluder = slices.Clone(mesh.Positions), slices.Clone(mesh.Indices), true
	e := w.maps.World.NewEntity()
	engine.NewMap[components.Mesh](w.maps.World).Set(e, mesh)
	return Occluder{handle{w, e}}, nil
}

func (o Occluder) state() (*components.Mesh, error) {
	if err := o.h.world.open(); err != nil {
		return nil, err
	}
	if mesh := engine.NewMap[components.Mesh](o.h.world.maps.World).Get(o.h.entity); mesh != nil {
		return mesh, nil
	}
	return nil, ErrStale
}

// Entity returns the occluder's entity in [World.Engine]. It has a [components.Mesh].
func (o Occluder) Entity() engine.Entity { return o.h.entity }

// SetTransform sets the matrix from the occluder's space to the world. From then on a character's occluder follows
// this, and not the head or a bone.
func (o Occluder) SetTransform(transform vec.Mat4) error {
	mesh, err := o.state()
	if err := first(err, checkMatrix("transform", &transform)); err != nil {
		return fail("Occluder.SetTransform", err)
	}
	mesh.Mount, mesh.Transform = components.OnTransform, transform
	return nil
}

// SetPositions moves the vertices, as for a skinned body. It copies them, and their number must stay the same.
func (o Occluder) SetPositions(positions []vec.Vec3) error {
	mesh, err := o.state()
	if err == nil && len(positions) != len(mesh.Positions) {
		err = fmt.Errorf("there are %d positions, but the occluder has %d", len(positions), len(mesh.Positions))
	}
	if err := first(err, checkPoints("positions", positions, farthest)); err != nil {
		return fail("Occluder.SetPositions", err)
	}
	copy(mesh.Positions, positions)
	return nil
}

// SetHidden makes the occluder hide nothing, or puts it back.
func (o Occluder) SetHidden(hidden bool) error {
	mesh, err := o.state()
	if err == nil {
		mesh.Hidden = hidden
	}
	return fail("Occluder.SetHidden", err)
}

// Remove removes the occluder.
func (o Occluder) Remove() error {
	mesh, err := o.state()
	if err != nil {
		return fail("Occluder.Remove", err)
	}
	if owner, err := (Character{handle{o.h.world, mesh.Character}}).state(); err == nil {
		owner.Owned = without(owner.Owned, o.h.entity)
	}
	return fail("Occluder.Remove", o.h.world.maps.World.RemoveEntity(o.h.entity))
}
