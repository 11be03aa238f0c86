// Package trial holds the experiments that the strand models and the hair-hair models are tested and compared on.
package trial

import (
	"errors"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/chain"
	"github.com/tousle/tousle/systems/collision"
)

// Gravity is that of the experiments, in m/s².
const Gravity = 9.81

// A Setup describes one head of hair in a world of its own.
type Setup struct {
	Model       components.Model
	Interaction components.Interaction
	Advance     engine.System // serves Model
	Continuum   engine.System // serves Interaction, or is nil

	Strands    [][]vec.Vec3 // in head space, all with one number of points
	Material   components.Material
	KeepShape  float32
	Weightless bool
	Rate       float64 // steps a second; 0 means 60
	Drag       float32 // 1/s, of still air
	Solids     []components.Solid
}

// A Rig is the least that runs a model: a rigid head at the origin, which can turn, in linear drag.
type Rig struct {
	World    *engine.World
	Schedule *engine.Schedule
	Entity   engine.Entity
	Step     float64 // s

	heads *components.Heads
}

// New builds a rig. It panics if the setup is wrong, which is a fault in the experiment.
func New(s Setup) *Rig {
	w := engine.NewWorld()
	r := &Rig{World: w, Entity: w.NewEntity(), Step: 1.0 / 60, heads: components.NewHeads(w)}
	r.Schedule = engine.NewSchedule(w, []engine.Stage{
		components.Animate, components.Stiffness, components.Continuum, components.Collision, components.Advance,
	}, nil)
	if s.Rate > 0 {
		r.Step = 1 / s.Rate
	}
	engine.NewResource[engine.Clock](w).Get().Step = r.Step

	character, down := w.NewEntity(), vec.Vec3{0, -Gravity, 0}
	if s.Weightless {
		down = vec.Vec3{}
	}
	engine.NewMap[components.Anchor](w).Set(character, components.Anchor{
		Scale: 1, Size: 1, Head: vec.QuatIdent(), HeadBefore: vec.QuatIdent(), Gravity: down, RestGravity: down,
	})
	engine.NewMap[components.Body](w).Set(character, components.Body{Solids: s.Solids})
	hair := engine.NewMap[components.Hair](w).Set(r.Entity, components.Hair{
		Character: character, Strands: w.NewTable(r.Entity), Segments: w.NewTable(r.Entity), PerStrand: len(s.Strands[0]) - 1,
		Model: s.Model, Interaction: s.Interaction, Response: components.Contacts, KeepShape: s.KeepShape, Stiffness: 1,
	})
	_, err1 := w.NewBatch(hair.Strands, len(s.Strands))
	_, err2 := w.NewBatch(hair.Segments, len(s.Strands)*hair.PerStrand)
	must(errors.Join(err1, err2))
	head := r.Head()
	for i := range head.Materials {
		head.Materials[i] = s.Material
	}
	for i, points := range s.Strands {
		head.Groom(i, points)
		head.Strands[i].Guide, head.Strands[i].Extent = int32(i), 1
		head.Roots[i] = components.Root{Position: points[0], Rotation: vec.QuatIdent(), Turn: vec.QuatIdent()}
		head.Reset(i)
	}

	must(r.Schedule.Add(components.Stiffness, "stiffness", &chain.Stiffness{}))
	if s.Continuum != nil {
		must(r.Schedule.Add(components.Continuum, "interaction", s.Continuum))
	}
	must(r.Schedule.Add(components.Continuum, "drag", Func(func() {
		head := r.Head()
		for i, motion := range head.Motions {
			load, c := &head.Loads[i], s.Drag*motion.Mass
			load.Force, load.Damping = load.Force.Sub(motion.Velocity.Mul(c)), load.Damping+c
		}
	})))
	must(r.Schedule.Add(components.Collision, "collision", &collision.System{}))
	must(r.Schedule.Add(components.Advance, "model", s.Advance))
	return r
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// Func is a system made of one function.
type Func func()

// Initialize implements [engine.System].
func (Func) Initialize(*engine.World) error { return nil }

// Update implements [engine.System].
func (f Func) Update(*engine.World) { f() }

// Finalize implements [engine.System].
func (Func) Finalize(*engine.World) {}

// Head returns the hair.
func (r *Rig) Head() components.Head {
	head, _ := r.heads.Whole(r.Entity)
	return head
}

// Turn takes one step, at whose end the head has the given rotation.
func (r *Rig) Turn(to vec.Quat) {
	head := r.Head()
	turn := to.Mul(head.Anchor.Head.Conjugate()).Normalize()
	head.Anchor.HeadBefore, head.Anchor.Head = head.Anchor.Head, to
	for i, strand := range head.Strands {
		head.Roots[i] = components.Root{Position: to.Rotate(strand.Origin), Rotation: to, Turn: turn}
	}
	must(r.Schedule.Step())
}

// Rest lets some seconds pass with the head still.
func (r *Rig) Rest(seconds float64) {
	for range r.Steps(seconds) {
		r.Turn(r.Head().Anchor.Head)
	}
}

// Steps returns the number of steps in some seconds.
func (r *Rig) Steps(seconds float64) int { return int(math.Round(seconds / r.Step)) }

// Yaw returns the rotation of a head that has been shaken, 60° each way, for some turns to and fro.
func Yaw(cycles float64) vec.Quat {
	return vec.QuatRotate(float32(math.Pi/3*math.Sin(2*math.Pi*cycles)), vec.Vec3{0, 1, 0})
}

// Shake yaws the head for some seconds at a frequency in Hz, and calls each, unless it is nil, after every step.
func (r *Rig) Shake(seconds, frequency float64, each func()) {
	for i := range r.Steps(seconds) {
		r.Turn(Yaw(float64(i+1) * r.Step * frequency))
		if each != nil {
			each()
		}
	}
}

// Tip returns the end of the last strand.
func (r *Rig) Tip() vec.Vec3 {
	poses := r.Head().Poses
	return poses[len(poses)-1].End
}

// Speed returns that of the fastest end of a segment, in m/s.
func Speed(head components.Head) (fastest float64) {
	for _, motion := range head.Motions {
		fastest = max(fastest, float64(motion.Velocity.Len()))
	}
	return fastest
}

// Stretch returns the largest error in the length of a segment, relative to that length.
func Stretch(head components.Head) (worst float64) {
	n := head.Hair.PerStrand
	for s, root := range head.Roots {
		at := root.Position
		for i := s * n; i < (s+1)*n; i++ {
			end := head.Poses[i].End
			worst, at = max(worst, math.Abs(float64(end.Sub(at).Len()/head.Rests[i].Length-1))), end
		}
	}
	return worst
}

// Depth returns how far the deepest end of a segment is inside the body, in metres.
func Depth(head components.Head) (deepest float64) {
	for _, pose := range head.Poses {
		for i := range head.Body.Solids {
			distance, _ := head.Body.Solids[i].Distance(pose.End)
			deepest = max(deepest, -float64(distance))
		}
	}
	return deepest
}
