// Package grid makes strands feel each other through a voxel grid, as in Grigorova's thesis (2014), after Petrovic
// and others (2005). It serves the heads whose interaction is [components.Grid].
//
// The end of each segment spreads its room and its momentum over the eight voxels around it. Stiction draws it
// towards the mean velocity there, and repulsion pushes it down the gradient of the pressure, which is taken by
// central differences. Both reach the strand model as a [components.Load].
//
// The grid is fixed to the head, and the room of each end is measured in the groomed shape. So a groom has no
// pressure as authored, however dense it is and however the head is turned.
package grid

import (
	"fmt"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec/vec64"
)

const (
	defaultStiction   = 8
	defaultSoundSpeed = 0.5
	pointsPerJob      = 1024
)

// System is the grid model, for the Continuum stage. The zero value is ready to use.
// A head's [components.Volume] multiplies its settings.
type System struct {
	// Cell is the side of a voxel in metres. 0 means the mean length of a segment. It grows to keep a head's grid
	// within 64 voxels a side.
	Cell float32
	// Stiction is the rate, in 1/s, at which hair takes on the velocity of the hair around it. 0 means 8.
	Stiction float32
	// SoundSpeed, in m/s, sets the repulsion: its square is the pressure of a unit of crowding. 0 means 0.5.
	SoundSpeed float32

	heads   *components.Heads
	clock   *engine.Clock
	volumes engine.Map[components.Volume]
	gauges  engine.Map[gauge]
	rooms   engine.Map[room]

	voxels voxels
	push   push
	job    func(worker, index int)
}

// Initialize implements [engine.System].
func (s *System) Initialize(w *engine.World) error {
	for _, setting := range []struct {
		name  string
		value float32
	}{{"Cell", s.Cell}, {"Stiction", s.Stiction}, {"SoundSpeed", s.SoundSpeed}} {
		if !(setting.value >= 0 && setting.value*0 == 0) {
			return fmt.Errorf("grid: %s is %v; it must be finite and not negative", setting.name, setting.value)
		}
	}
	s.heads, s.clock = components.NewHeads(w), engine.NewResource[engine.Clock](w).Get()
	s.volumes, s.gauges, s.rooms = engine.NewMap[components.Volume](w), engine.NewMap[gauge](w), engine.NewMap[room](w)
	s.job = func(_, index int) { s.push.apply(&s.voxels, index*pointsPerJob, (index+1)*pointsPerJob) }
	return nil
}

// Finalize implements [engine.System].
func (s *System) Finalize(*engine.World) { s.voxels = voxels{} }

// Provides implements [components.Provider].
func (s *System) Provides() components.Names {
	return components.Names{Interactions: []components.Interaction{components.Grid}}
}

// Access implements [engine.Declarer].
func (s *System) Access() engine.Access {
	return engine.Access{Adds: []engine.Type{engine.TypeOf[components.Load]()}}
}

// Update implements [engine.System].
func (s *System) Update(w *engine.World) {
	heads := s.heads.Awake()
	for i := range heads {
		head := &heads[i]
		if head.Hair.Interaction != components.Grid || head.Hair.Coarse {
			continue
		}
		volume := components.DefaultVolume()
		if own := s.volumes.Get(head.Entity); own != nil {
			volume = *own
		}
		cell, rooms := s.measure(head)
		s.voxels.place(head, cell)
		s.voxels.spread(head.Motions, rooms)
		s.voxels.press(positive(volume.Fullness, 0))

		h, speed := s.clock.Step, float64(positive(s.SoundSpeed, defaultSoundSpeed))
		rate := float64(positive(s.Stiction, defaultStiction) * positive(volume.Viscosity, 0))
		s.push = push{
			head: head, turn: vec64.FromQuat(&head.Anchor.Head), duration: h, cell: float64(cell),
			stiction: -math.Expm1(-rate*h) / h, pressure: speed * speed * float64(positive(volume.Pressure, 0)),
		}
		w.Workers().Run((len(head.Poses)+pointsPerJob-1)/pointsPerJob, s.job)
	}
	s.push = push{}
}

// positive returns value if it is positive and finite, or else the fallback.
func positive(value, fallback float32) float32 {
	if value > 0 && value*0 == 0 {
		return value
	}
	return fallback
}
