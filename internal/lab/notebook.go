package lab

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// A Figure is one measurement, and what it should be.
type Figure struct {
	Name, Unit            string
	Measured, Least, Most float64
	Expected              string // the limits in words
	Conditions            string // what the rigs behind it ran under
}

// OK reports whether the figure is within its limits.
func (f Figure) OK() bool { return f.Least <= f.Measured && f.Measured <= f.Most }

// A Notebook takes down the figures of an experiment. Each gets the conditions of all the steps that the notebook's
// rigs have taken since the figure before, or that figure's if they have taken none. So no added drag goes unsaid.
type Notebook struct {
	Figures []Figure
	seen    []conditions
}

// Watch makes a rig one of the notebook's, and returns it.
func (n *Notebook) Watch(r *Rig) *Rig {
	r.notebook = n
	return r
}

// Bare is [Bare] for a rig that is watched.
func (n *Notebook) Bare(material components.Material, strands ...[]vec.Vec3) *Rig {
	return n.Watch(Bare(material, strands...))
}

// Play is [Play] for a rig that is watched.
func (n *Notebook) Play(scene *assets.Scene) *Rig { return n.Watch(Play(scene)) }

// About takes down a figure with a known value.
func (n *Notebook) About(name string, measured, expected, tolerance float64, unit string) {
	n.add(Figure{name, unit, measured, expected - tolerance, expected + tolerance, fmt.Sprintf("%.4g ± %.2g", expected, tolerance), ""})
}

// AtMost takes down a figure that would ideally be zero.
func (n *Notebook) AtMost(name string, measured, limit float64, unit string) {
	n.add(Figure{name, unit, measured, -limit, limit, fmt.Sprintf("at most %g", limit), ""})
}

// AtLeast takes down a figure that must reach a limit.
func (n *Notebook) AtLeast(name string, measured, limit float64, unit string) {
	n.add(Figure{name, unit, measured, limit, math.MaxFloat64, fmt.Sprintf("at least %g", limit), ""})
}

// Between takes down a figure that must be in a range.
func (n *Notebook) Between(name string, measured, least, most float64, unit string) {
	n.add(Figure{name, unit, measured, least, most, fmt.Sprintf("%g to %g", least, most), ""})
}

// Unlimited takes down a figure that a reader should know, and that only has to be finite.
func (n *Notebook) Unlimited(name string, measured float64, unit string) {
	n.add(Figure{name, unit, measured, -math.MaxFloat64, math.MaxFloat64, "no limit", ""})
}

func (n *Notebook) add(f Figure) {
	if len(n.seen) > 0 {
		f.Conditions, n.seen = describe(n.seen), nil
	} else {
		if len(n.Figures) == 0 {
			panic(f.Name + ": no rig of this notebook has taken a step")
		}
		f.Conditions = n.Figures[len(n.Figures)-1].Conditions
	}
	n.Figures = append(n.Figures, f)
}

// conditions are what one step ran under.
type conditions struct {
	model                            components.Model
	interaction                      components.Interaction
	air                              components.AirModel
	drag, rate, keepShape, stiffness float32
	damping                          float32
	strands, segments                float32
}

func (r *Rig) note() {
	n := r.notebook
	if n == nil {
		return
	}
	c := conditions{air: components.NoAir, drag: r.Drag, rate: float32(1 / r.Clock.Step)}
	if r.World != nil {
		c.air = Must(r.Character.Options()).Air.Model
	}
	if h := r.Hair; h != nil {
		c.model, c.interaction, c.keepShape, c.stiffness = h.Model, h.Interaction, h.KeepShape, h.Stiffness
		c.damping = max(h.Damping, 0)
		c.strands, c.segments = float32(len(r.Roots)), float32(h.PerStrand)
	}
	if !slices.Contains(n.seen, c) {
		n.seen = append(n.seen, c)
	}
}

// describe puts conditions into words. It leaves out the chain, no hair-hair model, 60 Hz and unscaled moduli.
func describe(all []conditions) string {
	hairy := slices.DeleteFunc(slices.Clone(all), func(c conditions) bool { return c.strands == 0 })
	var parts []string
	say := func(format, values, usual string) {
		if values != "" && values != usual {
			parts = append(parts, fmt.Sprintf(format, values))
		}
	}
	say("added drag %s /s", numbers(all, func(c conditions) float32 { return c.drag }), "0")
	say("%s", words(all, func(c conditions) string {
		return map[components.AirModel]string{components.NoAir: "vacuum", components.DragAir: "plain air", components.SPHAir: "SPH air"}[c.air]
	}), "")
	say("%s strands", words(hairy, func(c conditions) string { return string(c.model) }), string(components.Chain))
	say("hair-hair %s", words(hairy, func(c conditions) string { return string(c.interaction) }), string(components.NoInteraction))
	if len(hairy) > 0 {
		parts = append(parts, numbers(hairy, func(c conditions) float32 { return c.strands })+" × "+numbers(hairy, func(c conditions) float32 { return c.segments }))
	}
	say("%s Hz", numbers(all, func(c conditions) float32 { return c.rate }), "60")
	say("keep_shape %s", numbers(hairy, func(c conditions) float32 { return c.keepShape }), "0")
	say("stiffness %s", numbers(hairy, func(c conditions) float32 { return c.stiffness }), "1")
	say("damping %s", numbers(hairy, func(c conditions) float32 { return c.damping }), "0")
	return strings.Join(parts, "; ")
}

// words lists the different values of a condition, in the order that they came.
func words(all []conditions, of func(conditions) string) string {
	var list []string
	for _, c := range all {
		if word := of(c); !slices.Contains(list, word) {
			list = append(list, word)
		}
	}
	return strings.Join(list, "/")
}

func numbers(all []conditions, of func(conditions) float32) string {
	return words(all, func(c conditions) string { return fmt.Sprintf("%.4g", of(c)) })
}
