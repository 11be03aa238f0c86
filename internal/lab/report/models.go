package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/lab"
	"github.com/tousle/tousle/internal/lab/validation"
)

func compare() error {
	return errors.Join(fill("models.md", "models", comparison(reference.Guides)), fill("models.md", "wang", stableSteps()))
}

func percent(share float64) string {
	if share < 1e-4 {
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}

// comparison has a row for each strand model with no hair-hair model, and for each hair-hair model on the chain.
func comparison(guides int) string {
	var t table
	t.row("model", "cost", "on fur", "whole step", "cantilever", "swing", fmt.Sprintf("shaken tip, drag %d /s", validation.ShakenDrag), "stretch", "in the body", "width")
	groom, fur, n := lab.Style("long", guides), lab.Style("fur", guides), &lab.Notebook{}
	alone := func(model components.Model) (onLong, onFur shaken) {
		return shake(groom, model, components.NoInteraction), shake(fur, model, components.NoInteraction)
	}
	chain, chainFur := alone(components.Chain)
	times := func(cost, base float64) string { return fmt.Sprintf("%.1f×", cost/base) }
	depth := func(s shaken) string { return fmt.Sprintf("%.1f mm", 1e3*s.depth) }
	strands := func(model components.Model, note string, s, f shaken) {
		t.row("`"+string(model)+"`"+note, times(s.advance, chain.advance), times(f.advance, chainFur.advance), times(s.step, chain.step),
			percent(validation.CantileverError(n, model, validation.Gammas...)), percent(math.Abs(validation.Swing(n, model)/validation.Hanging-1)),
			percent(validation.ShakenTipError(n, model, validation.ShakenDrag)), percent(s.stretch), depth(s), "")
	}
	strands(components.Chain, "", chain, chainFur)

	form := os.Getenv(kernelVariable)
	lab.Check(os.Setenv(kernelVariable, "portable"))
	s, f := alone(components.Chain)
	strands(components.Chain, ", portable", s, f)
	lab.Check(os.Setenv(kernelVariable, form))

	for _, model := range []components.Model{components.Rod, components.Transport, components.Springs} {
		s, f := alone(model)
		strands(model, "", s, f)
	}
	thinnest := collapse(components.NoInteraction)
	for _, interaction := range []components.Interaction{components.SPH, components.Grid, components.Wisps} {
		s := shake(groom, components.Chain, interaction)
		t.row("`"+string(interaction)+"`", times(s.continuum-chain.continuum, chain.advance), "", times(s.step, chain.step),
			"", "", "", percent(s.stretch), depth(s), times(collapse(interaction), thinnest))
	}
	return t.String()
}

// shaken is what two seconds of a head shake show.
type shaken struct {
	step, continuum, advance float64 // s, the median CPU time of a step and of two of its stages
	stretch, depth           float64 // the worst of any segment at any time, as a share and in m
}

func shake(groom *assets.Groom, model components.Model, interaction components.Interaction) (s shaken) {
	r := lab.Play(lab.Bust(components.DragAir, 0))
	r.Wear(groom, &tousle.HairOptions{Guides: groom.Len(), Model: model, Interaction: interaction})
	r.Run(10 * lab.Step)
	step := watch(r, components.Animate, components.Frames)
	continuum, advance := watch(r, components.Continuum, components.Continuum), watch(r, components.Advance, components.Advance)
	r.Shake(2, func() { s.stretch, s.depth = max(s.stretch, r.Stretch()), max(s.depth, r.EndDepth()) })
	s.step, s.continuum, s.advance = step(), continuum(), advance()
	return s
}

// watch times the stages from first to last in each step, and returns a function that gives the median in seconds.
func watch(r *lab.Rig, first, last engine.Stage) (median func() float64) {
	var start time.Duration
	var laps []time.Duration
	r.Before(first, func() { start = cpuTime() })
	r.After(last, func() { laps = append(laps, cpuTime()-start) })
	return func() float64 {
		slices.Sort(laps)
		return laps[len(laps)/2].Seconds()
	}
}

// collapse returns the width, in metres, of a limp lock that is groomed as a cone and has fallen together.
func collapse(interaction components.Interaction) float64 {
	strands := lab.Bundle(96, 0.004, 0.5)
	r := lab.Play(lab.Empty(components.DragAir))
	r.WearStrands(tousle.HairOptions{
		Segments: 12, Interaction: interaction, Sag: 1, Stiffness: 0.01, Material: components.Material{Fibres: 100},
	}, strands...)
	r.Run(5)
	return r.Width()
}

func stableSteps() string {
	var t table
	t.row("segments", "Young's modulus", "Wang", fmt.Sprintf("measured, drag %d /s", validation.WangDrag), "twist wave", "`transport` at 16.7 ms")
	ms := func(seconds float64) string { return fmt.Sprintf("%.2f ms", 1e3*seconds) }
	for _, rod := range validation.WangRods {
		verdict := "unstable"
		if rod.Stable(rod.Rig().Using(components.Transport), lab.Step, 300) {
			verdict = "stable"
		}
		t.row(fmt.Sprint(rod.Segments), fmt.Sprintf("%g MPa", rod.Young/1e6), ms(rod.Step), ms(rod.LargestStep()), ms(rod.TwistCrossing()), verdict)
	}
	return t.String()
}
