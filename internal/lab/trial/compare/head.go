package main

import (
	"errors"
	"slices"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
	"github.com/tousle/tousle/internal/lab/trial"
	"github.com/tousle/tousle/internal/lab/trial/fullhead"
)

// shaken is what two seconds of a head shake show.
type shaken struct {
	step, continuum, advance float64 // s, the median CPU time of a step and of two of its stages
	stretch, depth           float64 // the worst of any segment at any time, as a share and in m
}

func alone(groom *assets.Groom, model components.Model) shaken {
	return shake(groom, model, components.NoInteraction)
}

func shake(groom *assets.Groom, model components.Model, interaction components.Interaction) (s shaken) {
	r := fullhead.New(groom, tousle.HairOptions{Guides: groom.Len(), Model: model, Interaction: interaction}, 1)
	defer r.World.Close()
	r.Rest(10)
	step := watch(r, components.Animate, components.Frames)
	continuum, advance := watch(r, components.Continuum, components.Continuum), watch(r, components.Advance, components.Advance)
	for i := range 2 * fullhead.Rate {
		r.Shake(i)
		s.stretch, s.depth = max(s.stretch, trial.Stretch(r.Head())), max(s.depth, trial.Depth(r.Head()))
	}
	s.step, s.continuum, s.advance = step(), continuum(), advance()
	return s
}

// watch times the stages from first to last in each step, and returns a function that gives the median in seconds.
func watch(r *fullhead.Run, first, last engine.Stage) (median func() float64) {
	var start time.Duration
	var laps []time.Duration
	if err := errors.Join(
		r.World.Schedule().AddBefore(first, "start "+string(first), bare.Hook(func() { start = cpuTime() })),
		r.World.Schedule().AddAfter(last, "stop "+string(last), bare.Hook(func() { laps = append(laps, cpuTime()-start) })),
	); err != nil {
		panic(err)
	}
	return func() float64 {
		slices.Sort(laps)
		return laps[len(laps)/2].Seconds()
	}
}

// collapse returns the width, in metres, of a limp lock that is groomed as a cone and has fallen together.
func collapse(interaction components.Interaction) float64 {
	var groom assets.Groom
	for _, points := range trial.Bundle(96, 0.004, 0.5) {
		for i := range points {
			points[i] = points[i].Sub(vec.Vec3{0, 1, 0}) // clear of the bust
		}
		groom.Add(points...)
	}
	r := fullhead.New(&groom, tousle.HairOptions{
		Segments: 12, Interaction: interaction, Sag: 1, Stiffness: 0.01, Material: components.Material{Fibres: 100},
	}, 1)
	defer r.World.Close()
	r.Rest(5 * fullhead.Rate)
	return trial.Width(r.Head())
}
