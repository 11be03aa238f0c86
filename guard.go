package tousle

import (
	"errors"
	"reflect"
	"slices"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

var (
	errNoWorld = errors.New("this World is the zero value: get one from NewWorld")
	errBusy    = errors.New("the world is busy in another call: use it from one goroutine at a time, and Prepare grooms on others")
)

// The values of World.use. Only long calls claim a world, so two short ones may still collide unnoticed.
const (
	unclaimed int32 = iota
	claimed
	claimedWithMods // a mod's system may call the handles, and cannot be told from another goroutine
)

// open says why the world cannot be used now, if it cannot.
func (w *World) open() error {
	switch {
	case w == nil:
		return ErrStale
	case w.maps == nil:
		return errNoWorld
	case w.use.Load() == claimed:
		return errBusy
	case w.closed:
		return ErrClosed
	}
	return nil
}

// claim is open for a long call that a mod's system may make too. If it succeeds, pass its result to release.
func (w *World) claim() (was int32, err error) {
	if err := w.open(); err != nil {
		return 0, err
	}
	switch {
	case w.use.CompareAndSwap(unclaimed, claimed):
		return unclaimed, nil
	case w.use.Load() == claimedWithMods:
		return claimedWithMods, nil
	}
	return 0, errBusy
}

func (w *World) release(was int32) {
	if was == unclaimed {
		w.use.Store(unclaimed)
	}
}

// claimSchedule is claim for a call that runs the systems of a step, or else those of a drawn frame.
func (w *World) claimSchedule(step bool) (was int32, err error) {
	switch was, err = w.claim(); {
	case err != nil:
	case was != unclaimed && step:
		err = errBusy
	case w.modded(step):
		w.use.Store(claimedWithMods)
	}
	return was, err
}

// modded reports whether a step, or else a drawn frame, runs a system that is not built in.
func (w *World) modded(step bool) bool {
	w.listed = w.schedule.AppendSystems(w.listed[:0])
	for _, info := range w.listed {
		if !info.Enabled || step == (info.Stage == components.Render) {
			continue
		}
		kind := reflect.TypeOf(w.schedule.System(info.Name))
		if !slices.ContainsFunc(w.builtIn, func(s engine.System) bool { return reflect.TypeOf(s) == kind }) {
			return true
		}
	}
	return false
}

// initialize starts the systems that are new. They may call the handles, so the world is not claimed for it.
func (w *World) initialize() error {
	if err := w.open(); err != nil {
		return err
	}
	return w.schedule.Initialize()
}
