package tousle

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/detail"
	"github.com/tousle/tousle/internal/scene/state"
	"github.com/tousle/tousle/systems"
	"github.com/tousle/tousle/systems/continuum"
)

// Options are the settings of a [World]. The zero value suits a game in metres with Y up.
type Options struct {
	// Rate is the number of steps in a simulated second, whatever the game's frame rate. 0 means 60.
	Rate float64
	// CatchUp is the most seconds that one Update simulates, which bounds its work. 0 means 0.1.
	// Longer frames put hair into slow motion.
	CatchUp float64
	// Workers is the number of goroutines that share a step, the caller included. It does not change the result.
	// 0 means half the cores, and at most 4.
	Workers int

	// Gravity is in m/s² along the world's axes. Zero means 9.81 towards −Y; for none, call [World.SetGravity].
	Gravity vec.Vec3
	// UnitsPerMetre is the size of a metre in the world's units, such as 100 for centimetres. 0 means 1.
	// The matrix of a head of ordinary size scales by this.
	UnitsPerMetre float32

	// Interpolate shows hair between the last two steps, and so one step late. Otherwise it is carried forward
	// from the last step to the present, which adds no delay. Set it for slow motion.
	Interpolate bool

	// Sleep says whether hair that has come to rest stops being simulated.
	Sleep Sleep
	// Budget is the time that a step may take. While steps take longer, all hair is simulated in less detail.
	// 0 is no limit. With a budget, results depend on the speed of the machine.
	Budget time.Duration
}

// Sleep says when hair may stop being simulated. It wakes when its head, its colliders, the wind or its settings
// change.
type Sleep uint8

// The choices for [Options.Sleep].
const (
	AutoSleep  Sleep = iota // at rest, unless a mod's system is in the step, which sleeping hair would not feel
	AllowSleep              // at rest; mods wake it by clearing components.Hair.Asleep
	NeverSleep
)

// World simulates the hair of any number of characters. Make one with [NewWorld].
type World struct {
	maps     *state.Maps
	shaper   *detail.Shaper
	schedule *engine.Schedule
	air      *continuum.Sampler
	options  Options
	closed   bool
	use      atomic.Int32 // whether a call has claimed it

	builtIn  []engine.System
	stepTime float64 // s, smoothed
	warnings []string
	checked  unitChecks

	// Scratch.
	listed []engine.SystemInfo
	points []vec.Vec3
	frames []vec.Quat
}

// NewWorld returns an empty world. The options may be nil. Call [World.Close] when done with it.
func NewWorld(options *Options) (*World, error) {
	ecs := engine.NewWorld()
	schedule, err := systems.NewSchedule(ecs)
	if err != nil {
		return nil, fail("NewWorld", err)
	}
	maps := state.NewMaps(ecs)
	shaper, err := detail.NewShaper(maps)
	if err != nil {
		return nil, fail("NewWorld", err)
	}
	w := &World{maps: maps, shaper: shaper, schedule: schedule, air: continuum.NewSampler(ecs)}
	for _, info := range schedule.AppendSystems(nil) {
		w.builtIn = append(w.builtIn, schedule.System(info.Name))
	}
	register(ecs)
	*w.maps.Environment = components.Environment{Gravity: vec.Vec3{0, -9.81, 0}, UnitsPerMetre: 1}
	if err := first(schedule.Initialize(), w.configure(valueOf(options))); err != nil {
		w.Close()
		return nil, fail("NewWorld", err)
	}
	return w, nil
}

func valueOf[T any](p *T) (value T) {
	if p != nil {
		return *p
	}
	return value
}

// Options returns the world's settings, with the defaults filled in.
func (w *World) Options() Options {
	if !w.made() {
		return Options{}
	}
	o := w.options
	o.Gravity, o.UnitsPerMetre = w.maps.Environment.Gravity, w.maps.Environment.UnitsPerMetre
	if step := w.maps.Clock.Step; step != 1/o.Rate { // a snapshot or a mod has set the clock
		o.Rate = 1 / step
	}
	return o
}

// SetOptions changes the world's settings: start from [World.Options]. A zero Gravity or UnitsPerMetre stays as it
// is. Any other zero is the default, with a line in [World.Warnings] if that changes the Rate.
func (w *World) SetOptions(options Options) error {
	if err := w.open(); err != nil {
		return fail("SetOptions", err)
	}
	was := w.Options()
	if err := w.configure(options); err != nil {
		return fail("SetOptions", err)
	}
	if options.Rate == 0 && was.Rate != defaultRate {
		w.warn(fmt.Sprintf("SetOptions had no Rate, so it went from %v to %v; start from World.Options to keep it", was.Rate, defaultRate))
	}
	return nil
}

func (w *World) configure(o Options) error {
	m := w.maps
	o.Rate, o.CatchUp, o.UnitsPerMetre = cmp.Or(o.Rate, defaultRate), cmp.Or(o.CatchUp, defaultCatchUp), cmp.Or(o.UnitsPerMetre, m.Environment.UnitsPerMetre, 1)
	o.Workers, o.Gravity = cmp.Or(o.Workers, max(1, min(runtime.GOMAXPROCS(0)/2, mostDefaultWorkers))), cmp.Or(o.Gravity, m.Environment.Gravity)
	if err := first(
		within("Rate", o.Rate, 1, 1e6), within("CatchUp", o.CatchUp, 1e-6, 1000), within("Workers", o.Workers, 1, 1024),
		checkVector("Gravity", o.Gravity, strongestGravity), within("UnitsPerMetre", o.UnitsPerMetre, 1e-6, 1e6),
		within("Sleep", int(o.Sleep), 0, int(NeverSleep)), within("Budget in seconds", o.Budget.Seconds(), 0, math.Inf(1)),
	); err != nil {
		return err
	}
	w.options = o
	m.Clock.Step, m.Clock.MaxSteps = 1/o.Rate, max(1, int(math.Ceil(o.CatchUp*o.Rate-1e-6)))
	m.Clock.Pending = math.Mod(m.Clock.Pending, m.Clock.Step)
	m.Environment.Gravity, m.Environment.UnitsPerMetre = o.Gravity, o.UnitsPerMetre
	if workers := m.World.Workers(); workers.Count() != o.Workers {
		workers.SetCount(o.Workers)
	}
	return nil
}

const (
	defaultRate        = 60  // steps per second
	defaultCatchUp     = 0.1 // s
	mostDefaultWorkers = 4
	strongestGravity   = 1e4 // m/s²
)

// SetGravity sets gravity, in m/s² along the world's axes.
func (w *World) SetGravity(gravity vec.Vec3) error {
	if err := first(w.open(), checkVector("gravity", gravity, strongestGravity)); err != nil {
		return fail("SetGravity", err)
	}
	w.maps.Environment.Gravity = gravity
	return nil
}

// Close finalizes the systems and stops the world's goroutines. A second call does nothing.
func (w *World) Close() {
	if w.made() && !w.closed {
		w.closed = true
		w.schedule.Finalize()
		w.maps.World.Workers().SetCount(1)
	}
}

// Engine returns the entities, components and resources behind the world, for mods and for meshes to draw.
func (w *World) Engine() *engine.World {
	if !w.made() {
		return nil
	}
	return w.maps.World
}

// made reports whether the world came from [NewWorld].
func (w *World) made() bool { return w != nil && w.maps != nil }

func (w *World) roster() state.Roster {
	if !w.made() {
		return state.Roster{}
	}
	return *w.maps.Roster
}

// Schedule returns the world's systems, so that they can be timed, switched, replaced and added to.
// [World.Update] steps it and [World.Close] finalizes it, so do neither yourself.
func (w *World) Schedule() *engine.Schedule {
	if !w.made() {
		return nil
	}
	return w.schedule
}

// mostWarnings bounds what is kept for a game that never asks.
const mostWarnings = 64

// Warnings returns what has been mended or guessed since the last call, a line each: faults in a groom, strands that
// were reset because they held NaN, sizes that seem to be in the wrong unit, and parts of a snapshot that were left out.
func (w *World) Warnings() []string {
	if !w.made() {
		return nil
	}
	warnings := w.warnings
	w.warnings = nil
	return warnings
}

func (w *World) warn(line string) {
	if len(w.warnings) == mostWarnings {
		w.warnings = slices.Delete(w.warnings, 0, 1)
	}
	w.warnings = append(w.warnings, line)
}

// handle names an entity of a world.
type handle struct {
	world  *World
	entity engine.Entity
}

// handles returns those of the entities that are alive.
func handles[T ~struct{ h handle }](w *World, entities []engine.Entity) []T {
	var all []T
	for _, e := range entities {
		if w.maps.World.Alive(e) {
			all = append(all, T{handle{w, e}})
		}
	}
	return all
}

func without(entities []engine.Entity, e engine.Entity) []engine.Entity {
	return slices.DeleteFunc(entities, func(o engine.Entity) bool { return o == e })
}
