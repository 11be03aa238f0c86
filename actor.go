package tousle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/coat"
)

// Actor is a [Rig] in a world.
type Actor struct {
	Rig       *Rig
	Character Character
	Hair      []Hair        // one for each style, or for the groom
	Body      engine.Entity // it has the model's [components.Mesh]

	meshes  engine.Map[components.Mesh]
	pose    *mesh.Pose
	placed  bool
	skinned bool

	bones    []int      // the model's bones that the world is told of; the first carries the hair
	held     []vec.Mat4 // the last regular matrix of each, to the model's space
	matrices []vec.Mat4 // theirs, to the world
	inBone   vec.Mat4   // head space to the space of the first
}

// AddRig adds a character that wears a rig's hair, standing upright on the origin. The options may be nil.
func (w *World) AddRig(rig *Rig, options *HairOptions) (*Actor, error) {
	if rig == nil || rig.coat == nil {
		return nil, fail("AddRig", errNoRig)
	}
	var traits CharacterOptions
	if rig.coat.Pelt { // fur is too short to slow the wind
		traits.Air.Model = components.DragAir
	}
	character, err := w.AddCharacter(&traits)
	if err != nil {
		return nil, err
	}
	w.maps.Trackings.Get(character.h.entity).HeadSize = rig.coat.Space.Scale()
	a := &Actor{
		Rig: rig, Character: character, Body: w.Engine().NewEntity(),
		meshes: engine.NewMap[components.Mesh](w.Engine()), pose: rig.model.NewPose(), inBone: rig.inBone(rig.coat.Bone),
	}
	skinColor := vec.Vec3{0.72, 0.46, 0.35} // of a model that has no colours
	a.meshes.Set(a.Body, components.Mesh{Color: skinColor, Gloss: 0.15, TwoSided: true, Occluder: rig.ownBody})
	if err := a.dress(options, w.metres().Mul4(rig.body.Upright)); err != nil {
		return nil, errors.Join(err, a.Remove())
	}
	return a, nil
}

// rest returns a bone's rest matrix. Bone -1 is the model's own space.
func (r *Rig) rest(bone int) vec.Mat4 {
	if bone < 0 {
		return vec.Ident4()
	}
	return r.model.Bones[bone].Rest
}

// inBone returns the matrix from head space to a bone's space, at rest.
func (r *Rig) inBone(bone int) vec.Mat4 {
	return r.body.Upright.Mul4(r.rest(bone)).Inv().Mul4(r.coat.Space)
}

// slot returns the place of a model's bone among those that the world is told of, and adds it if it is new.
func (a *Actor) slot(bone int) int {
	if i := slices.Index(a.bones, bone); i >= 0 {
		return i
	}
	a.bones, a.held, a.matrices = append(a.bones, bone), append(a.held, a.Rig.rest(bone)), append(a.matrices, vec.Mat4{})
	return len(a.bones) - 1
}

func (a *Actor) dress(options *HairOptions, place vec.Mat4) (err error) {
	worn := a.Rig.coat
	a.slot(worn.Bone)
	for _, c := range worn.Solids {
		if c.Bone >= 0 {
			a.slot(c.Bone)
		}
	}
	a.weights() // for the slots that it takes
	if err := a.move(place, true); err != nil {
		return err
	}
	for _, c := range worn.Solids {
		if c.Bone < 0 {
			_, err = a.Character.AddCollider(c.Solid)
		} else {
			_, err = a.Character.AddBoneCollider(a.slot(c.Bone), c.Solid)
		}
		if err != nil {
			return err
		}
	}
	for groom := range worn.Grooms {
		hair, err := a.Rig.wear(a.Character, groom, options)
		if err != nil {
			return err
		}
		if a.Hair = append(a.Hair, hair); worn.OnMesh {
			if err := hair.BindMesh(coat.Transformed(a.Rig.body.Model.Positions, worn.Space.Inv()), worn.Skin()); err != nil {
				return err
			}
		}
	}
	return cmp.Or(a.bindBones(), a.deform(place))
}

// bindBones puts a groom that names its bones at rest on them, as they now are.
func (a *Actor) bindBones() error {
	weights := a.weights()
	if weights == nil {
		return nil
	}
	inverseBind := make([]vec.Mat4, len(a.bones))
	for i, bone := range a.bones {
		inverseBind[i] = a.Rig.inBone(bone)
	}
	return a.Hair[0].BindBones(inverseBind, weights)
}

// weights returns the groom's weights in terms of slots, or nil if it is not bound by name. The weight of a bone
// that the model lacks goes to the bone that carries the hair.
func (a *Actor) weights() []assets.Skin {
	worn := a.Rig.coat
	if worn.Bones == nil {
		return nil
	}
	skin := slices.Clone(worn.Grooms[0].Skin)
	for i := range skin {
		for k, bone := range skin[i].Bones {
			if skin[i].Bones[k] = 0; skin[i].Weights[k] > 0 && worn.Bones[bone] >= 0 {
				skin[i].Bones[k] = int32(a.slot(worn.Bones[bone]))
			}
		}
	}
	return skin
}

// Pose moves the character's head, colliders, roots and mesh. Call it before each [World.Update].
// After the first call, which is a teleport, it does not allocate.
//
// The pose is one of the model's, whose Bones a game may also write itself; nil keeps the last. The matrix place
// takes the model's space to the world. For a model of unknown unit or axes, end it with [Rig.Upright].
func (a *Actor) Pose(pose *mesh.Pose, place vec.Mat4) error {
	if a == nil || a.pose == nil {
		return fail("Pose", ErrStale)
	}
	if err := checkMatrix("place", &place); err != nil {
		return fail("Pose", err)
	}
	if pose != nil && !slices.Equal(pose.Bones, a.pose.Bones) {
		if len(pose.Bones) != len(a.pose.Bones) {
			return fail("Pose", fmt.Errorf("the pose has %d bones, but the model has %d", len(pose.Bones), len(a.pose.Bones)))
		}
		if bone := slices.IndexFunc(pose.Bones, func(m vec.Mat4) bool { return !m.Finite() }); bone >= 0 {
			return fail("Pose", fmt.Errorf("pose.Bones[%d] is not finite", bone))
		}
		copy(a.pose.Bones, pose.Bones)
		a.skinned = false
	}
	if err := a.move(place, !a.placed); err != nil {
		return err
	}
	if !a.placed {
		if err := a.bindBones(); err != nil && !errors.Is(err, ErrStale) {
			return err
		}
		a.placed = true
	}
	return a.deform(place)
}

func (a *Actor) move(place vec.Mat4, jump bool) error {
	for i, bone := range a.bones {
		if bone >= 0 && coat.Regular(a.pose.Bones[bone]) {
			a.held[i] = a.pose.Bones[bone]
		}
		a.matrices[i] = place.Mul4(a.held[i])
	}
	if err := a.Character.SetBones(a.matrices); err != nil {
		return err
	}
	if jump {
		return a.Character.Teleport(a.Head())
	}
	return a.Character.SetHead(a.Head())
}

func (a *Actor) deform(place vec.Mat4) error {
	body := a.meshes.Get(a.Body)
	if body == nil {
		return fail("Pose", ErrStale)
	}
	if body.Transform = place; !a.skinned {
		a.pose.Skin(body)
		a.skinned = true
	}
	for i := 0; i < len(a.Hair) && a.Rig.coat.OnMesh; i++ {
		if err := a.Hair[i].SetMesh(body.Positions, place); err != nil && !errors.Is(err, ErrStale) { // the game may take hair off
			return err
		}
	}
	return nil
}

// Head returns the matrix from the hair's head space to the world, as last posed.
func (a *Actor) Head() vec.Mat4 {
	if a == nil || len(a.matrices) == 0 {
		return vec.Ident4()
	}
	return a.matrices[0].Mul4(a.inBone)
}

// Remove removes the character, with its hair, its colliders and its mesh.
func (a *Actor) Remove() error {
	if a == nil || a.pose == nil {
		return fail("Actor.Remove", ErrStale)
	}
	if err := a.Character.Remove(); err != nil {
		return err
	}
	return fail("Actor.Remove", a.Character.h.world.Engine().RemoveEntity(a.Body))
}
