package tousle

import (
	"errors"
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/state"
)

// skinFriction is the Coulomb coefficient that the shapes below start with.
const skinFriction = 0.3

func solid(center vec.Vec3, shape components.Shape) components.Solid {
	return components.Solid{Shape: shape, Position: center, Rotation: vec.QuatIdent(), Friction: skinFriction}
}

// Sphere returns a ball to collide with. Like the other shapes, it has a Friction of 0.3 and a Rotation
// that can be changed before it is added.
func Sphere(center vec.Vec3, radius float32) components.Solid {
	return Ellipsoid(center, vec.Vec3{radius, radius, radius})
}

// Ellipsoid returns an ellipsoid to collide with.
func Ellipsoid(center, radii vec.Vec3) components.Solid {
	return solid(center, components.Shape{Kind: components.RoundShape, Radii: radii})
}

// Capsule returns everything within radius of the line from a to b, to collide with.
func Capsule(a, b vec.Vec3, radius float32) components.Solid {
	s := Sphere(a.Lerp(b, 0.5), radius)
	if s.Shape.HalfLength = b.Sub(a).Len() / 2; s.Shape.HalfLength > 0 {
		s.Rotation = vec.QuatBetween(vec.Vec3{0, 1, 0}, b.Sub(a))
	}
	return s
}

// Box returns a box to collide with, which reaches halfSize from its centre along each axis.
func Box(center, halfSize vec.Vec3) components.Solid {
	return solid(center, components.Shape{Kind: components.BoxShape, Radii: halfSize})
}

// Plane returns everything behind a plane, to collide with. A zero normal means +Y.
func Plane(point, normal vec.Vec3) components.Solid {
	s := solid(point, components.Shape{Kind: components.PlaneShape})
	if normal != (vec.Vec3{}) {
		s.Rotation = vec.QuatBetween(vec.Vec3{0, 1, 0}, normal)
	}
	return s
}

// Field returns a shape given by its signed distance, such as a baked mesh, to collide with.
func Field(field components.Field) components.Solid {
	return solid(vec.Vec3{}, components.Shape{Kind: components.FieldShape, Radii: vec.Vec3{1, 1, 1}, Field: field})
}

// Hat returns a hat, a hood or a helmet: a hollow solid that keeps hair in. The room in it is an ellipsoid, a capsule,
// a box or a field, and it is open where that solid's own Y is below rim. Turn its Rotation to tilt the opening.
//
// A strand that grows in it is drawn inside and kept there as far as the rim, and hangs free beyond. Leave a few
// millimetres between the hat and the skull for the hair to lie in.
func Hat(inside components.Solid, rim float32) components.Solid {
	inside.Shape = Field(components.Hat{Inside: inside.Shape, Rim: rim}).Shape
	return inside
}

// checkSolid also makes the rotation a unit one and the solid one at rest.
func checkSolid(s *components.Solid) error {
	if !s.Rotation.Finite() || s.Rotation.Dot(s.Rotation)*0 != 0 {
		return errors.New("solid.Rotation is not finite")
	}
	s.Rotation = s.Rotation.Normalize()
	s.PositionBefore, s.RotationBefore = s.Position, s.Rotation
	return first(
		checkVector("solid.Position", s.Position, farthest), within("solid.Friction", s.Friction, 0, 1000), checkShape(&s.Shape),
	)
}

func checkShape(shape *components.Shape) error {
	if err := first(
		checkVector("solid.Shape.Radii", shape.Radii, farthest), within("solid.Shape.HalfLength", shape.HalfLength, 0, farthest),
		within("solid.Shape.Kind", int(shape.Kind), 0, int(components.FieldShape)),
	); err != nil {
		return err
	}
	r := shape.Radii
	switch shape.Kind {
	case components.PlaneShape:
		return nil
	case components.FieldShape:
		if err := checkField(shape); err != nil {
			return err
		}
		r = r.Max(r.Mul(-1))
	}
	if min(r[0], r[1], r[2]) < 1e-9 {
		return fmt.Errorf("solid.Shape.Radii is %v; each must be above 0", shape.Radii)
	}
	return nil
}

func checkField(shape *components.Shape) error {
	if isNil(shape.Field) {
		return errors.New("solid.Shape.Field is nil")
	}
	if hat, ok := shape.Field.(*components.Hat); ok { // systems know a hat by its type
		shape.Field = *hat
	}
	if hat, ok := shape.Field.(components.Hat); ok {
		if hat.Inside.Kind == components.PlaneShape {
			return errors.New("the inside of a hat cannot be a plane")
		}
		if err := checkShape(&hat.Inside); err != nil {
			return fmt.Errorf("the inside of the hat: %w", err)
		}
		_, top := hat.Inside.Bounds()
		if err := within("the hat's rim", hat.Rim, -farthest, top[1]); err != nil {
			return err
		}
	}
	if lo, hi := shape.Field.Bounds(); hi.Sub(lo) == (vec.Vec3{}) {
		return errors.New("solid.Shape.Field is empty: its bounds have no size")
	}
	return nil
}

// Collider is a handle to something that hair and air cannot enter.
type Collider struct{ h handle }

// AddCollider adds a solid in world space, which the hair of every character meets when it is near.
func (w *World) AddCollider(solid components.Solid) (Collider, error) {
	if err := first(w.open(), checkSolid(&solid)); err != nil {
		return Collider{}, fail("AddCollider", err)
	}
	return w.addCollider(&w.maps.Roster.Colliders, components.Collider{Solid: solid, Mount: components.OnTransform, Transform: vec.Ident4()}), nil
}

// Colliders returns the colliders that belong to no character, in the order that they were added.
func (w *World) Colliders() []Collider { return handles[Collider](w, w.roster().Colliders) }

// AddCollider adds a solid in head space, which rides on the head. Only this character's hair meets it, unless
// [Collider.SetGroups] says otherwise.
func (c Character) AddCollider(solid components.Solid) (Collider, error) {
	added, err := c.addCollider(components.Collider{Solid: solid, Mount: components.OnHead})
	return added, fail("AddCollider", err)
}

// AddBoneCollider adds a solid in the space of a bone, which rides on it. Call [Character.SetBones] first.
func (c Character) AddBoneCollider(bone int, solid components.Solid) (Collider, error) {
	added, err := c.addCollider(components.Collider{Solid: solid, Mount: components.OnBone, Bone: bone})
	return added, fail("AddBoneCollider", err)
}

func (c Character) addCollider(collider components.Collider) (Collider, error) {
	s, err := c.state()
	if err := first(err, checkSolid(&collider.Solid)); err != nil {
		return Collider{}, err
	}
	if collider.Mount == components.OnBone && uint(collider.Bone) >= uint(len(s.Bones)) {
		return Collider{}, fmt.Errorf("bone is %d, but SetBones has given the character %d", collider.Bone, len(s.Bones))
	}
	collider.Character = c.h.entity
	c.wake(s)
	// A new entity may move the character's component.
	list := s.Colliders
	added := c.h.world.addCollider(&list, collider)
	c.h.world.maps.Characters.Get(c.h.entity).Colliders = list
	return added, nil
}

func (w *World) addCollider(list *[]engine.Entity, collider components.Collider) Collider {
	e := w.maps.World.NewEntity()
	w.maps.Colliders.Set(e, collider)
	w.maps.Travels.Set(e, state.Travel{})
	*list = append(*list, e)
	return Collider{handle{w, e}}
}

func (c Collider) state() (state.Collider, error) {
	if err := c.h.world.open(); err != nil {
		return state.Collider{}, err
	}
	if s, ok := c.h.world.maps.Collider(c.h.entity); ok {
		return s, nil
	}
	return state.Collider{}, ErrStale
}

// Entity returns the collider's entity in [World.Engine].
func (c Collider) Entity() engine.Entity { return c.h.entity }

// SetTransform sets the matrix from the solid's space to the world. From then on a character's collider follows
// this, and not the head, a bone or a mesh: shoulders, say, take the matrix of the torso.
func (c Collider) SetTransform(transform vec.Mat4) error {
	s, err := c.state()
	if err := first(err, checkMatrix("transform", &transform)); err != nil {
		return fail("SetTransform", err)
	}
	if s.Hair = (engine.Entity{}); s.Mount != components.OnTransform || s.Transform != transform {
		s.Mount, s.Transform, s.Settled = components.OnTransform, transform, false
		if owner := c.h.world.maps.Trackings.Get(s.Character); owner != nil {
			owner.Settled = false
		}
	}
	return nil
}

// Set replaces the collider's solid.
func (c Collider) Set(solid components.Solid) error {
	s, err := c.state()
	if err := first(err, checkSolid(&solid)); err != nil {
		return fail("Collider.Set", err)
	}
	was := s.Solid
	s.Solid, s.Settled = solid, false
	// A move wakes the hair that is near by itself.
	if s.Mount == components.OnHead || was.Shape.Radii != solid.Shape.Radii || was.Shape.HalfLength != solid.Shape.HalfLength ||
		was.Shape.Kind != solid.Shape.Kind || was.Friction != solid.Friction || solid.Shape.Field != nil {
		c.wake(s)
	} else if owner := c.h.world.maps.Trackings.Get(s.Character); owner != nil {
		owner.Settled = false
	}
	return nil
}

// wake wakes the hair that may be lying on a collider.
func (c Collider) wake(s state.Collider) {
	w := c.h.world
	for e, character := range w.maps.EachCharacter {
		lies := e == s.Character || s.Character.IsZero() && len(w.maps.Bodies.Get(e).Solids) > len(character.Colliders)
		for _, hair := range character.Hair {
			worn := w.maps.Worn.Get(hair)
			lies = lies || worn != nil && worn.Meets&s.Groups != 0
		}
		if lies {
			Character{handle{w, e}}.wake(character)
		}
	}
}

// Remove removes the collider.
func (c Collider) Remove() error {
	s, err := c.state()
	if err != nil {
		return fail("Collider.Remove", err)
	}
	m := c.h.world.maps
	c.wake(s)
	if owner := m.Characters.Get(s.Character); owner != nil {
		owner.Colliders = without(owner.Colliders, c.h.entity)
	}
	m.Roster.Colliders = without(m.Roster.Colliders, c.h.entity)
	return fail("Collider.Remove", m.World.RemoveEntity(c.h.entity))
}
