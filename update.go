package tousle

import (
	"fmt"
	"math"
	"time"

	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/anchors"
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
	if err := w.initialize(); err != nil || dt == 0 {
		return fail("Update", err)
	}
	was, err := w.claimSchedule(true)
	if err != nil {
		return fail("Update", err)
	}
	defer w.release(was)

	m := w.maps
	clock, timeline := m.Clock, m.Timeline
	longest := float64(max(clock.MaxSteps, 1)) * clock.Step
	broken := dt > max(hitch, longest*1.001)
	if broken {
		dt = clock.Step
	}
	steps := clock.Advance(dt)
	timeline.Now, timeline.Tick, timeline.Dilation = timeline.Now+dt, clock.Tick+uint64(steps), max(dt/longest, 1)
	for _, c := range m.EachCharacter {
		if c.Placed = true; broken && c.Head != c.Sampled {
			c.Teleport()
		}
		m.Observe(c, dt)
	}
	w.setLead(dt)
	if steps == 0 {
		return nil
	}

	m.Detail.Sleep = w.options.Sleep == AllowSleep || w.options.Sleep == AutoSleep && w.use.Load() != claimedWithMods
	start := time.Now()
	for range steps {
		if err := w.step(); err != nil {
			return fail("Update", err)
		}
	}
	w.keepBudget(time.Since(start) / time.Duration(steps))
	w.reportFaults()
	w.checkColliderUnits()
	return nil
}

// step runs one step. If a mod has taken the place of the system that writes the roots, it also keeps the record
// that the handles read hair by.
func (w *World) step() error {
	err := w.schedule.Step()
	if _, builtIn := w.schedule.System("roots").(*anchors.Roots); builtIn || err != nil {
		return err
	}
	for _, awake := range w.maps.Heads.Awake() {
		if h, ok := w.maps.Head(awake.Entity); ok {
			h.Memory.Head, h.Memory.HeadBefore, h.Memory.Moving = h.Anchor.Head, h.Anchor.HeadBefore, true
			w.shaper.SetIdle(&h, h.Hair.Idle)
		}
	}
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
	timeline.Lag = f32.Clamp(timeline.Lag+change, 0, 1)
	timeline.Lead = w.maps.Clock.Alpha() - timeline.Lag
}

// keepBudget trades detail for time until a step fits the budget.
func (w *World) keepBudget(took time.Duration) {
	detail, budget := w.maps.Detail, w.options.Budget.Seconds()
	if budget == 0 {
		detail.Saving, w.stepTime = 0, 0
		return
	}
	const (
		outlier    = 3         // budgets; a slower step may be the operating system's doing
		smoothing  = 4         // updates
		headroom   = 0.7       // of the budget, below which detail comes back
		cut, raise = 0.9, 1.01 // for each update: detail goes quickly and returns slowly
		leastShare = 1e-3
	)
	w.stepTime += (min(took.Seconds(), outlier*budget) - w.stepTime) / smoothing
	share := 1 - detail.Saving
	switch {
	case w.stepTime > budget:
		share *= cut
	case w.stepTime < headroom*budget:
		share *= raise
	}
	detail.Saving = 1 - f32.Clamp(share, leastShare, 1)
}

// reportFaults warns of strands that were reset, and of hair that has stopped.
func (w *World) reportFaults() {
	m := w.maps
	for i, character := range m.Roster.Characters {
		c := m.Characters.Get(character)
		if c == nil {
			continue
		}
		for j, e := range c.Hair {
			hair, memory := m.Hairs.Get(e), m.Memories.Get(e)
			if hair == nil || memory == nil {
				continue
			}
			if hair.Resets != memory.Reported {
				w.warn(fmt.Sprintf("character %d, hair %d: reset %d of its strands, which held NaN or infinity", i, j, hair.Resets-memory.Reported))
				memory.Reported = hair.Resets
			}
			err := w.checkTables(e)
			if err != nil && !memory.Broken {
				w.warn(fmt.Sprintf("character %d, hair %d: %v", i, j, err))
			}
			memory.Broken = err != nil
		}
	}
}
