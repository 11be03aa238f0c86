package mods_test

import (
	"errors"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render"
)

// Rider does the work of package anchors for a simple game: one in metres, with rigid heads, that takes one step in
// each update.
type Rider struct {
	heads       *components.Heads
	characters  engine.Map[components.Character]
	colliders   engine.Map[components.Collider]
	anchors     engine.Map[components.Anchor]
	bodies      engine.Map[components.Body]
	clock       *engine.Clock
	environment *components.Environment
	detail      *components.Detail
}

func (s *Rider) Initialize(w *engine.World) error {
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	s.characters, s.colliders = engine.NewMap[components.Character](w), engine.NewMap[components.Collider](w)
	s.anchors, s.bodies = engine.NewMap[components.Anchor](w), engine.NewMap[components.Body](w)
	s.environment, s.detail = engine.NewResource[components.Environment](w).Get(), engine.NewResource[components.Detail](w).Get()
	return nil
}

func (s *Rider) Finalize(*engine.World) {}

func (s *Rider) Access() engine.Access {
	return engine.Access{Writes: []engine.Type{
		engine.TypeOf[components.Anchor](), engine.TypeOf[components.Body](), engine.TypeOf[components.Root](),
	}}
}

func (s *Rider) Update(w *engine.World) {
	for q := engine.NewFilter(w).With(s.characters, s.anchors, s.bodies).Query(); q.Next(); {
		character, anchor := s.characters.At(&q), s.anchors.At(&q)
		s.move(character, anchor)
		s.gather(character, anchor, s.bodies.At(&q))
		for _, e := range character.Hair {
			if head, ok := s.heads.Whole(e); ok {
				pixels, _ := s.detail.Size(character.Head.Col(3), 0.3)
				head.Hair.Asleep = pixels < 10
				turn := anchor.Head.Mul(anchor.HeadBefore.Conjugate())
				for i, strand := range head.Strands {
					head.Roots[i] = components.Root{Position: anchor.Head.Rotate(strand.Origin), Rotation: anchor.Head, Turn: turn}
				}
			}
		}
	}
}

func (s *Rider) move(character *components.Character, anchor *components.Anchor) {
	at, rate := character.Head.Col(3), float32(1/s.clock.Step)
	velocity := anchor.ToLocal(at).Mul(rate)
	anchor.Origin = [3]float64{float64(at[0]), float64(at[1]), float64(at[2])}
	anchor.Velocity, anchor.Acceleration = velocity, velocity.Sub(anchor.Velocity).Mul(rate)
	anchor.Head, anchor.HeadBefore = character.Head.Rotation(), anchor.Head
	anchor.Gravity, anchor.RestGravity = s.environment.Gravity, character.Down.Mul(s.environment.Gravity.Len())
}

func (s *Rider) gather(character *components.Character, anchor *components.Anchor, body *components.Body) {
	before := body.Solids
	body.Solids = nil
	for i, e := range character.Colliders {
		collider := s.colliders.Get(e)
		solid, matrix := collider.Solid, collider.Matrix(character)
		solid.Position, solid.Rotation = anchor.ToLocal(matrix.Point(solid.Position)), matrix.Rotation().Mul(solid.Rotation)
		if solid.PositionBefore, solid.RotationBefore = solid.Position, solid.Rotation; i < len(before) {
			solid.PositionBefore, solid.RotationBefore = before[i].Position, before[i].Rotation
		}
		body.Solids = append(body.Solids, solid)
	}
}

func ride(world *tousle.World) error {
	schedule := world.Schedule()
	return errors.Join(schedule.Replace("characters", &Rider{}), schedule.Remove("detail"), schedule.Remove("roots"))
}

// The lock falls on a bar that a bone carries, while the head walks and turns.
func TestAModCanTakeThePlaceOfAnchors(t *testing.T) {
	play := func(modded bool, radius float32) []vec.Vec3 {
		world, hair := lock(nil)
		defer world.Close()
		if modded {
			check(ride(world))
		}
		hero := world.Characters()[0]
		check(hero.SetBones([]vec.Mat4{vec.Ident4()}))
		must(hero.AddBoneCollider(0, tousle.Capsule(vec.Vec3{-0.3, -0.1, 0.17}, vec.Vec3{0.3, -0.1, 0.17}, radius)))
		for frame := range 60 {
			seconds := float32(frame) / 60
			head := vec.Rigid(vec.Vec3{0.2 * seconds * seconds, 0, 0}, vec.QuatRotate(0.6*seconds*seconds, vec.Vec3{0, 1, 0}))
			check(errors.Join(hero.SetHead(head), hero.SetBones([]vec.Mat4{head}), world.Update(1.0/60)))
		}
		points := must(hair.AppendPoints(nil))

		check(world.SetViewer(render.Perspective(vec.Vec3{0, 0, 900}, vec.Vec3{}, 1), 640, 480))
		if check(world.Update(1.0 / 60)); must(hair.Stats()).Simulated > 0 {
			t.Error("hair that is too small to see is simulated")
		}
		return points
	}
	apart := func(a, b []vec.Vec3) (most float32) {
		for i := range a {
			most = max(most, a[i].Sub(b[i]).Len())
		}
		return most
	}
	want := play(false, 0.06)
	if off, thin := apart(play(true, 0.06), want), apart(play(true, 0.01), want); !(off < 0.003 && thin > 0.02) {
		t.Errorf("the mod's hair is %v m from the built-in systems', and %v m with a thinner collider", off, thin)
	}
}
