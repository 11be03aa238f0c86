// Package bare sets up experiments on hair: one character, chosen systems, and a head and solids that the
// experiment moves itself. Tests and the validation report use it to study the physics apart from the rest.
package bare

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/chain"
	"github.com/tousle/tousle/systems/collision"
	"github.com/tousle/tousle/systems/frames"
)

// Gravity is the acceleration that a trial starts with, in m/s².
const Gravity = 9.81

// Trial is one head of chain hair in a vacuum, in a local space that stands still.
type Trial struct {
	components.Head
	World    *engine.World
	Schedule *engine.Schedule
	Clock    *engine.Clock
	Drag     float32 // 1/s, a drag on every end in proportion to its mass
}

// New returns a trial of the strands, which must have equally many points, at rest in their shape.
func New(material components.Material, strands ...[]vec.Vec3) *Trial {
	w := engine.NewWorld()
	t := &Trial{World: w, Clock: engine.NewResource[engine.Clock](w).Get()}
	t.Schedule = engine.NewSchedule(w, []engine.Stage{
		components.Stiffness, components.Continuum, components.Collision, components.Advance, components.Frames,
	}, nil)
	must(t.Schedule.Add(components.Stiffness, "stiffness", &chain.Stiffness{}))
	must(t.Schedule.Add(components.Continuum, "drag", Hook(t.addDrag)))
	must(t.Schedule.Add(components.Collision, "collision", &collision.System{}))
	must(t.Schedule.Add(components.Advance, "chain", &chain.Advance{}))
	must(t.Schedule.Add(components.Frames, "frames", &frames.System{}))

	character, entity, down := w.NewEntity(), w.NewEntity(), vec.Vec3{0, -Gravity, 0}
	engine.NewMap[components.Anchor](w).Set(character, components.Anchor{
		Scale: 1, Size: 1, Head: vec.QuatIdent(), HeadBefore: vec.QuatIdent(), Gravity: down, RestGravity: down,
	})
	engine.NewMap[components.Body](w).Set(character, components.Body{})
	hair := components.Hair{
		Character: character, Strands: w.NewTable(entity), Segments: w.NewTable(entity), PerStrand: len(strands[0]) - 1,
		Model: components.Chain, Response: components.Contacts, Stiffness: 1,
	}
	engine.NewMap[components.Hair](w).Set(entity, hair)
	_, err := w.NewBatch(hair.Strands, len(strands))
	must(err)
	_, err = w.NewBatch(hair.Segments, len(strands)*hair.PerStrand)
	must(err)
	t.Head, _ = components.NewHeads(w).Whole(entity)
	for i := range t.Materials {
		t.Materials[i] = material
	}
	for s, points := range strands {
		must(t.Groom(s, points))
		t.Roots[s] = components.Root{Position: points[0], Rotation: vec.QuatIdent(), Turn: vec.QuatIdent()}
		t.Reset(s)
	}
	return t
}

// must stops at a mistake in an experiment's own set-up.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

// Hook is a system that only calls a function.
type Hook func()

// Initialize implements [engine.System].
func (Hook) Initialize(*engine.World) error { return nil }

// Update implements [engine.System].
func (h Hook) Update(*engine.World) { h() }

// Finalize implements [engine.System].
func (Hook) Finalize(*engine.World) {}

func (t *Trial) addDrag() {
	for i := range t.Loads {
		load, damping := &t.Loads[i], t.Drag*t.Motions[i].Mass
		load.Force, load.Damping = load.Force.Sub(t.Motions[i].Velocity.Mul(damping)), load.Damping+damping
	}
}

// Step takes one step in which the head turns to the given rotation about the origin.
func (t *Trial) Step(head vec.Quat) {
	t.Anchor.HeadBefore, t.Anchor.Head = t.Anchor.Head, head
	turn := vec.QuatIdent()
	if head != t.Anchor.HeadBefore {
		turn = head.Mul(t.Anchor.HeadBefore.Conjugate())
	}
	for s := range t.Roots {
		t.Roots[s] = components.Root{Position: head.Rotate(t.Strands[s].Origin), Rotation: head, Turn: turn}
	}
	must(t.Schedule.Step())
	for i := range t.Body.Solids {
		solid := &t.Body.Solids[i]
		solid.PositionBefore, solid.RotationBefore = solid.Position, solid.Rotation
	}
}

// Run steps for some seconds with the head still, and calls each, unless it is nil, after every step.
func (t *Trial) Run(seconds float64, each func()) {
	for range int(math.Round(seconds / t.Clock.Step)) {
		t.Step(t.Anchor.Head)
		if each != nil {
			each()
		}
	}
}

// Shake yaws the head by 60 degrees each way for some seconds, and calls each after every step.
func (t *Trial) Shake(seconds, frequency float64, each func()) {
	for step := range int(math.Round(seconds / t.Clock.Step)) {
		t.Step(Yaw(float64(step+1)*t.Clock.Step, frequency))
		if each != nil {
			each()
		}
	}
}

// Yaw returns the rotation of a head that swings 60 degrees each way.
func Yaw(time, frequency float64) vec.Quat {
	return vec.QuatRotate(float32(math.Pi/3*math.Sin(2*math.Pi*frequency*time)), vec.Vec3{0, 1, 0})
}

// AddSolid puts a solid at rest into the body. A zero rotation is none.
func (t *Trial) AddSolid(s components.Solid) {
	s.Rotation = s.Rotation.Normalize()
	s.PositionBefore, s.RotationBefore = s.Position, s.Rotation
	t.Body.Solids = append(t.Body.Solids, s)
}

// Sphere returns a solid ball.
func Sphere(centre vec.Vec3, radius, friction float32) components.Solid {
	return components.Solid{Shape: components.Shape{Radii: vec.Vec3{radius, radius, radius}}, Position: centre, Friction: friction}
}
