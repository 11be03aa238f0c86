// Package lab is the harness for experiments on hair, which tests, reports and benchmarks share.
//
//   - A [Rig] is one head. [Play] sets a scene up through the public API, as a game would. [Bare] has strands and
//     solids under a few chosen systems, to study the physics apart from the rest.
//   - Scenes: [Empty], [Bust], [Long], [SceneFile], [Mod], [Mannequin], and the [Reference] scene of the bench.
//   - Hair: [Rig.Wear], [Rig.WearStrands], [Line], [Helix], [Bundle], [WithBending], [WithGamma].
//   - Motion: [Rig.Run], [Rig.Shake], [Rig.Move], [Rig.Step].
//   - Measures: [Rig.Tips], [Rig.Speed], [Rig.Stretch], [Rig.Depth], [Rig.Energy], [Rig.Picture] and others.
//   - A [Notebook] takes down figures with their limits, and the conditions that its rigs ran under.
//
// An error here is a mistake in the experiment, so it is a panic.
package lab

import (
	"math"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/systems/render"
	"github.com/tousle/tousle/systems/render/soft"
)

const (
	// Gravity is the acceleration that a rig starts with, in m/s².
	Gravity = 9.81
	// Step is the time step and the frame time that a rig starts with, in seconds.
	Step = 1.0 / 60
)

// Rig is one character under experiment.
type Rig struct {
	components.Head // the columns of the hair that was added last, as of the last step or [Rig.Refresh]

	Clock *engine.Clock
	Hertz float64 // of a shake
	Drag  float32 // 1/s, in a bare rig: a drag on every end in proportion to its mass

	// A bare rig has none of these.
	*tousle.World
	Character tousle.Character
	Worn      tousle.Hair // the handle of Head
	FrameTime float64     // s
	Position  vec.Vec3    // of the head, in Step and Shake
	Camera    render.Camera
	Side      int // pixels, of the square picture

	entities *engine.World
	schedule *engine.Schedule
	heads    *components.Heads
	riders   map[int]components.Solid // by their place in the body: the solids that turn with a bare head, at rest
	shaken   int                      // steps
	drawer   soft.Drawer
	notebook *Notebook
}

func newRig(w *engine.World, schedule *engine.Schedule) *Rig {
	return &Rig{entities: w, schedule: schedule, heads: components.NewHeads(w), Clock: engine.NewResource[engine.Clock](w).Get(), Hertz: reference.Shake}
}

// Check panics on an error.
func Check(err error) {
	if err != nil {
		panic(err)
	}
}

// Must returns a value, or panics on an error.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Hook is a system that only calls a function.
type Hook func()

// Initialize implements [engine.System].
func (Hook) Initialize(*engine.World) error { return nil }

// Update implements [engine.System].
func (h Hook) Update(*engine.World) { h() }

// Finalize implements [engine.System].
func (Hook) Finalize(*engine.World) {}

// Engine returns the rig's entities.
func (r *Rig) Engine() *engine.World { return r.entities }

// Schedule returns the rig's systems.
func (r *Rig) Schedule() *engine.Schedule { return r.schedule }

// Before calls a function in each step, ahead of a stage.
func (r *Rig) Before(stage engine.Stage, hook func()) {
	Check(r.schedule.AddBefore(stage, "before "+string(stage), Hook(hook)))
}

// After calls a function in each step, after a stage.
func (r *Rig) After(stage engine.Stage, hook func()) {
	Check(r.schedule.AddAfter(stage, "after "+string(stage), Hook(hook)))
}

// Refresh finds the columns of Worn again, as each step does.
func (r *Rig) Refresh() { r.Head, _ = r.heads.Whole(r.Worn.Entity()) }

// Step takes one step, or frame, in which the head turns to a rotation.
func (r *Rig) Step(head vec.Quat) {
	if r.World == nil {
		r.stepBare(head)
		return
	}
	Check(r.Character.SetHead(vec.Rigid(r.Position, head)))
	r.hold()
}

// hold takes one step with the head as it was last set.
func (r *Rig) hold() {
	if r.World == nil {
		r.stepBare(r.Anchor.Head)
		return
	}
	r.Refresh()
	Check(r.Update(r.FrameTime))
	r.Refresh()
	r.note()
}

func (r *Rig) interval() float64 {
	if r.World == nil {
		return r.Clock.Step
	}
	return r.FrameTime
}

func (r *Rig) repeat(seconds float64, step func(), watchers []func()) {
	for range int(math.Round(seconds / r.interval())) {
		step()
		for _, watch := range watchers {
			watch()
		}
	}
}

// Run holds the head still for some seconds, and calls the watchers after every step.
func (r *Rig) Run(seconds float64, watchers ...func()) { r.repeat(seconds, r.hold, watchers) }

// Shake is [Rig.Run] with the head yawing 60° each way. It carries on from where the last shake stopped.
func (r *Rig) Shake(seconds float64, watchers ...func()) {
	r.repeat(seconds, func() {
		r.shaken++
		r.Step(reference.Yaw(float64(r.shaken)*r.interval(), r.Hertz))
	}, watchers)
}

// Move is [Rig.Run] with the head on a path, whose time starts at this call. The rig must not be bare.
func (r *Rig) Move(seconds float64, path func(time float64) vec.Mat4, watchers ...func()) {
	frames := 0
	r.repeat(seconds, func() {
		frames++
		Check(r.Character.SetHead(path(float64(frames) * r.FrameTime)))
		r.hold()
	}, watchers)
}
