package engine

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// Stage names a group of systems that run one after another.
type Stage string

// SystemInfo describes a system in a schedule.
type SystemInfo struct {
	Name    string
	Stage   Stage
	Enabled bool
	Time    time.Duration // wall time of its last Update
}

type slot struct {
	SystemInfo
	system System
	ready  bool
	stage  int // index of Stage
	place  int // within the stage: -1 before it, 0 in it, 1 after it
}

// Schedule runs named systems in stages: some at every step, the rest at every drawn frame.
// A system may change the schedule in its Update. One that it adds or puts in place first runs in the next step.
type Schedule struct {
	world   *World
	clock   *Clock
	stages  []Stage
	stepped int // the number of stages that belong to a step
	slots   []*slot
	checked bool
}

// NewSchedule returns a schedule with no systems. [Schedule.Step] runs the step stages and [Schedule.Frame] the others.
func NewSchedule(w *World, step, frame []Stage) *Schedule {
	clock := NewResource[Clock](w).Get()
	if clock.Step == 0 {
		clock.Step, clock.MaxSteps = 1.0/60, 4
	}
	return &Schedule{world: w, clock: clock, stages: slices.Concat(step, frame), stepped: len(step)}
}

// Add puts a system at the end of a stage, under a name of its own.
func (s *Schedule) Add(stage Stage, name string, system System) error {
	return s.insert(stage, 0, name, system)
}

// AddBefore puts a system ahead of those that are in a stage.
func (s *Schedule) AddBefore(stage Stage, name string, system System) error {
	return s.insert(stage, -1, name, system)
}

// AddAfter puts a system behind those that are in a stage, even ones that [Schedule.Add] puts there later.
func (s *Schedule) AddAfter(stage Stage, name string, system System) error {
	return s.insert(stage, 1, name, system)
}

func (s *Schedule) insert(stage Stage, place int, name string, system System) error {
	index := slices.Index(s.stages, stage)
	switch {
	case index < 0:
		return fmt.Errorf("engine: add system %q: no stage %q; the stages are %v", name, stage, s.stages)
	case system == nil:
		return fmt.Errorf("engine: add system %q: it is nil", name)
	case name == "":
		return errors.New("engine: add system: its name is empty")
	case s.System(name) != nil:
		return fmt.Errorf("engine: add system %q: the name is taken; use Replace", name)
	}
	at := slices.IndexFunc(s.slots, func(o *slot) bool { return o.stage > index || o.stage == index && o.place > place })
	if at < 0 {
		at = len(s.slots)
	}
	added := &slot{SystemInfo: SystemInfo{Name: name, Stage: stage, Enabled: true}, system: system, stage: index, place: place}
	// A copy, since a running system may be the caller.
	s.slots, s.checked = slices.Insert(slices.Clone(s.slots), at, added), false
	return nil
}

// Replace puts a system in the place of the named one, which is finalized.
func (s *Schedule) Replace(name string, system System) error {
	found, err := s.named("replace", name)
	if err != nil {
		return err
	}
	if system == nil {
		return fmt.Errorf("engine: replace system %q: the new one is nil; use Remove", name)
	}
	s.finalize(found)
	found.system, s.checked = system, false
	return nil
}

// Remove finalizes the named system and takes it out.
func (s *Schedule) Remove(name string) error {
	found, err := s.named("remove", name)
	if err != nil {
		return err
	}
	s.finalize(found)
	s.slots, s.checked = slices.DeleteFunc(slices.Clone(s.slots), func(o *slot) bool { return o == found }), false
	return nil
}

// SetEnabled switches the named system on or off. One that is off leaves its outputs as they were.
func (s *Schedule) SetEnabled(name string, enabled bool) error {
	found, err := s.named("switch", name)
	if err != nil {
		return err
	}
	found.Enabled, found.Time = enabled, 0
	return nil
}

// System returns the named system, so that its settings can be changed, or nil if there is none.
func (s *Schedule) System(name string) System {
	for _, o := range s.slots {
		if o.Name == name {
			return o.system
		}
	}
	return nil
}

// AppendSystems appends a description of each system, in running order.
func (s *Schedule) AppendSystems(to []SystemInfo) []SystemInfo {
	for _, o := range s.slots {
		to = append(to, o.SystemInfo)
	}
	return to
}

func (s *Schedule) named(action, name string) (*slot, error) {
	if at := slices.IndexFunc(s.slots, func(o *slot) bool { return o.Name == name }); at >= 0 {
		return s.slots[at], nil
	}
	var names []string
	for _, o := range s.slots {
		names = append(names, o.Name)
	}
	return nil, fmt.Errorf("engine: %s system %q: there is none; the systems are %q", action, name, names)
}

// Initialize checks the order of the systems and initializes the new ones. Step and Frame call it.
func (s *Schedule) Initialize() error {
	if s.checked {
		return nil
	}
	if err := checkOrder(s.slots); err != nil {
		return err
	}
	s.checked = true
	for _, o := range s.slots {
		if o.ready {
			continue
		}
		if err := o.system.Initialize(s.world); err != nil {
			s.checked = false
			return fmt.Errorf("engine: initialize system %q: %w", o.Name, err)
		}
		o.ready = true
	}
	return nil
}

// Step runs the step stages once and counts the step on the [Clock].
func (s *Schedule) Step() error {
	if err := s.run(0, s.stepped); err != nil {
		return err
	}
	s.clock.Tick++
	return nil
}

// Frame runs the stages of a drawn frame once.
func (s *Schedule) Frame() error { return s.run(s.stepped, len(s.stages)) }

func (s *Schedule) run(first, end int) error {
	if err := s.Initialize(); err != nil {
		return err
	}
	start := time.Now()
	for _, o := range s.slots {
		if o.stage >= first && o.stage < end && o.Enabled && o.ready {
			o.system.Update(s.world)
			now := time.Now()
			o.Time, start = now.Sub(start), now
		}
	}
	return nil
}

// Finalize finalizes every system, the last first.
func (s *Schedule) Finalize() {
	for _, o := range slices.Backward(s.slots) {
		s.finalize(o)
	}
	s.checked = false
}

func (s *Schedule) finalize(o *slot) {
	if o.ready {
		o.ready = false
		o.system.Finalize(s.world)
	}
}
