package rig

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// Actor is a rig in a world.
type Actor struct {
	Character tousle.Character
	Hair      tousle.Hair
	Body      engine.Entity // it has the components.Mesh

	rig    *Rig
	world  *engine.World
	meshes engine.Map[components.Mesh]
	player player
	pose   *mesh.Pose
	place  vec.Mat4
	placed bool

	bones    []int      // the model's bones that the world is told of; the first carries the coat
	matrices []vec.Mat4 // theirs, to the world
	held     []vec.Mat4 // the last regular one of each, to the rig's space
	inBone   vec.Mat4   // head space to the space of the first
}

// Add puts the character at the origin of a world whose unit is the metre. The options may be nil.
func (r *Rig) Add(world *tousle.World, options *tousle.HairOptions) (*Actor, error) {
	var hair tousle.HairOptions
	var traits tousle.CharacterOptions
	if options != nil {
		hair = *options
	}
	if r.coat.pelt { // fur is too short to crowd or to slow the wind
		hair.Interaction, traits.Air.Model = cmp.Or(hair.Interaction, components.NoInteraction), components.DragAir
	}
	character, err := world.AddCharacter(&traits)
	if err != nil {
		return nil, err
	}
	a := &Actor{
		Character: character, Body: world.Engine().NewEntity(),
		rig: r, world: world.Engine(), meshes: engine.NewMap[components.Mesh](world.Engine()),
		player: newPlayer(r), pose: r.model.NewPose(), place: vec.Ident4(), inBone: r.rest(r.coat.bone).Inv().Mul4(r.coat.space),
	}
	a.meshes.Set(a.Body, components.Mesh{Color: vec.Vec3{0.72, 0.46, 0.35}, Gloss: 0.15, TwoSided: true})
	if err := a.dress(&hair); err != nil {
		return nil, errors.Join(err, a.Remove())
	}
	return a, nil
}

// slot returns the place of a model's bone among those that the world is told of, and adds it if it is new.
func (a *Actor) slot(bone int) int {
	if i := slices.Index(a.bones, bone); i >= 0 {
		return i
	}
	a.bones, a.held, a.matrices = append(a.bones, bone), append(a.held, a.rig.rest(bone)), append(a.matrices, vec.Mat4{})
	return len(a.bones) - 1
}

func (a *Actor) dress(options *tousle.HairOptions) (err error) {
	r, coat := a.rig, &a.rig.coat
	a.slot(coat.bone)
	for _, c := range r.solids {
		if c.Bone >= 0 {
			a.slot(c.Bone)
		}
	}
	skin := a.skin()
	a.player.pose(a.pose)
	if err := a.move(true); err != nil {
		return err
	}
	for _, c := range r.solids {
		if c.Bone < 0 {
			_, err = a.Character.AddCollider(c.Solid)
		} else {
			_, err = a.Character.AddBoneCollider(a.slot(c.Bone), c.Solid)
		}
		if err != nil {
			return err
		}
	}
	if a.Hair, err = a.Character.AddHair(coat.groom, options); err != nil {
		return err
	}
	if skin != nil {
		inverseBind := make([]vec.Mat4, len(a.bones))
		for i, bone := range a.bones {
			inverseBind[i] = r.rest(bone).Inv().Mul4(coat.space)
		}
		err = a.Hair.BindBones(inverseBind, skin)
	} else if coat.onMesh {
		err = a.Hair.BindMesh(transformed(r.model.Positions, coat.space.Inv()), r.model.Indices)
	}
	if err != nil {
		return err
	}
	return a.deform()
}

// skin returns the groom's weights in terms of slots, or nil if it is not bound by name. The weight of a bone that
// the character lacks goes to the coat's bone.
func (a *Actor) skin() []assets.Skin {
	coat := &a.rig.coat
	if coat.bones == nil {
		return nil
	}
	skin := slices.Clone(coat.groom.Skin)
	for i := range skin {
		for k, bone := range skin[i].Bones {
			if skin[i].Bones[k] = 0; skin[i].Weights[k] > 0 && coat.bones[bone] >= 0 {
				skin[i].Bones[k] = int32(a.slot(coat.bones[bone]))
			}
		}
	}
	return skin
}

// Update plays dt seconds of animation and sets the matrix from the rig's space to the world.
// Call it before each update of the world. It does not allocate.
func (a *Actor) Update(dt float64, place vec.Mat4) error {
	if !(dt >= 0 && dt < 1e9) || !regular(place) {
		return fmt.Errorf("rig: dt is %v and place is %v: they must be finite, dt not negative and place not singular", dt, place)
	}
	first := !a.placed
	a.place, a.placed = place, true
	a.player.advance(dt)
	a.player.pose(a.pose)
	if err := a.move(first); err != nil {
		return err
	}
	return a.deform()
}

func (a *Actor) move(jump bool) error {
	for i, bone := range a.bones {
		if bone >= 0 && regular(a.pose.Bones[bone]) {
			a.held[i] = a.pose.Bones[bone]
		}
		a.matrices[i] = a.place.Mul4(a.held[i])
	}
	if err := a.Character.SetBones(a.matrices); err != nil {
		return err
	}
	if jump {
		return a.Character.Teleport(a.Head())
	}
	return a.Character.SetHead(a.Head())
}

func (a *Actor) deform() error {
	body := a.meshes.Get(a.Body)
	if body == nil {
		return tousle.ErrStale
	}
	if body.Transform = a.place; a.rig.animated() || len(body.Positions) == 0 {
		a.pose.Skin(body)
	}
	if !a.rig.coat.onMesh {
		return nil
	}
	if err := a.Hair.SetMesh(body.Positions, a.place); !errors.Is(err, tousle.ErrStale) { // the game may take the hair off
		return err
	}
	return nil
}

// Head returns the matrix from the hair's head space to the world.
func (a *Actor) Head() vec.Mat4 { return a.matrices[0].Mul4(a.inBone) }

// Focus returns a ball in the world that holds the character at rest, for a camera to frame.
func (a *Actor) Focus() (centre vec.Vec3, radius float32) {
	r := a.rig
	return a.place.Point(r.Min.Lerp(r.Max, 0.5)), r.Max.Sub(r.Min).Len() / 2 * a.place.Col(0).Len()
}

// Remove takes the character out of its world.
func (a *Actor) Remove() error {
	return errors.Join(a.Character.Remove(), a.world.RemoveEntity(a.Body))
}
