package tousle

import (
	"fmt"
	"math"
	"reflect"
	"time"

	"github.com/tousle/tousle/components"
)

// hitch is the length in seconds of a frame that is a break in the game, with no way to know how things moved in it.
const hitch = 0.25

// Update lets dt seconds pass, at the end of which heads, bones and colliders are as last set. It runs as many
// steps as are due, which may be none. A dt of 0 changes nothing. After a hitch of more than a quarter of a second,
// hair carries on from where it was, as after a teleport.
func (w *World) Update(dt float64) error {
	if err := first(w.open(), checkSeconds(dt)); err != nil {
		return fail("Update", err)
	}
	if err := w.schedule.Initialize(); err != nil || dt == 0 {
		return fail("Update", err)
	}
	m := w.maps
	clock, timeline := m.Clock, m.Timeline
	longest := float64(max(clock.MaxSteps, 1)) * clock.Step
	broken := dt > max(hitch, longest*1.001)
	if broken {
		dt = clock.Step
	}
	steps := clock.Advance(dt)
	timeline.Now, timeline.Tick, timeline.Dilation = timeline.Now+dt, clock.Tick+uint64(steps), max(dt/longest, 1)
	for _, e := range m.Roster.Characters {
		if c := m.Characters.Get(e); c != nil {
			c.Placed, c.Teleported = true, c.Teleported || broken && c.Head != c.Sampled
			c.Observe(timeline.Now, dt)
		}
	}
	w.setLead(dt)
	if steps == 0 {
		return nil
	}

	m.Detail.Sleep = w.options.Sleep == AllowSleep || w.options.Sleep == AutoSleep && !w.modded()
	start := time.Now()
	for range steps {
		if err := w.schedule.Step(); err != nil {
			return fail("Update", err)
		}
	}
	w.economize(time.Since(start) / time.Duration(steps))
	w.reportResets()
	return nil
}

func checkSeconds(dt float64) error {
	if !(dt >= 0) || math.IsInf(dt, 1) {
		return fmt.Errorf("dt is %v; it must be a finite number of seconds, 0 or more", dt)
	}
	return nil
}

// setLead chooses the moment that is shown. The delay changes gradually, so that the moment never runs backwards.
func (w *World) setLead(dt float64) {
	timeline, change := w.maps.Timeline, -float32(dt/w.maps.Clock.Step)/2
	if w.options.Interpolate {
		change = -change
	}
	timeline.Lag = max(0, min(timeline.Lag+change, 1))
	timeline.Lead = w.maps.Clock.Alpha() - timeline.Lag
}

// modded reports whether a step runs a system that is not built in.
func (w *World) modded() bool {
	w.listed = w.schedule.AppendSystems(w.listed[:0])
next:
	for _, info := range w.listed {
		if !info.Enabled || info.Stage == components.Render {
			continue
		}
		kind := reflect.TypeOf(w.schedule.System(info.Name))
		for _, system := range w.builtIn {
			if reflect.TypeOf(system) == kind {
				continue next
			}
		}
		return true
	}
	return false
}

// economize trades detail for time until a step fits the budget.
func (w *World) economize(took time.Duration) {
	detail, budget := w.maps.Detail, w.options.Budget.Seconds()
	if budget == 0 {
		detail.Thrift, w.stepTime = 0, 0
		return
	}
	// One slow step may be the operating system's doing.
	w.stepTime += (min(took.Seconds(), 3*budget) - w.stepTime) / 4
	share := 1 - detail.Thrift
	switch {
	case w.stepTime > budget:
		share *= 0.9
	case w.stepTime < 0.7*budget:
		share *= 1.01
	}
	detail.Thrift = 1 - max(1e-3, min(share, 1))
}

func (w *World) reportResets() {
	m := w.maps
	for i, character := range m.Roster.Characters {
		c := m.Characters.Get(character)
		if c == nil {
			continue
		}
		for j, e := range c.Hair {
			if hair, memory := m.Hairs.Get(e), m.Memories.Get(e); hair != nil && memory != nil && hair.Resets != memory.Reported {
				w.warn(fmt.Sprintf("character %d, hair %d: reset %d of its strands, which held NaN or infinity", i, j, hair.Resets-memory.Reported))
				memory.Reported = hair.Resets
			}
		}
	}
}
