package tousle

import (
	"fmt"
	"slices"

	"github.com/tousle/tousle/components"
)

// provided returns the names that the systems of the schedule answer to. One that has replaced a built-in model
// under its name answers to that. Hair can do without contact or air, so those names are good with no system.
func (w *World) provided() components.Names {
	all := components.Names{
		Interactions: []components.Interaction{components.NoInteraction},
		Responses:    []components.Response{components.Contacts, components.BoundaryParticles},
		Air:          []components.AirModel{components.NoAir, components.SPHAir, components.DragAir},
	}
	w.listed = w.schedule.AppendSystems(w.listed[:0])
	for _, info := range w.listed {
		switch model := components.Model(info.Name); model {
		case components.Chain, components.Rod, components.Transport, components.Springs:
			all.Models = append(all.Models, model)
		}
		switch interaction := components.Interaction(info.Name); interaction {
		case components.SPH, components.Grid, components.Wisps:
			all.Interactions = append(all.Interactions, interaction)
		}
		if p, ok := w.schedule.System(info.Name).(components.Provider); ok {
			names := p.Provides()
			all.Models, all.Interactions = append(all.Models, names.Models...), append(all.Interactions, names.Interactions...)
			all.Responses, all.Air = append(all.Responses, names.Responses...), append(all.Air, names.Air...)
		}
	}
	return all
}

func (w *World) checkHairNames(o *HairOptions) error {
	known := w.provided()
	return first(
		checkName("strand model", o.Model, known.Models), checkName("interaction", o.Interaction, known.Interactions),
		checkName("body response", o.Response, known.Responses),
	)
}

func checkName[T ~string](what string, name T, known []T) error {
	if slices.Contains(known, name) {
		return nil
	}
	slices.Sort(known)
	return fmt.Errorf("no system provides the %s %q; the known ones are %q", what, name, slices.Compact(known))
}
