// Package trial holds the experiments that the strand models and the hair-hair models are tested and compared on.
package trial

import (
	"cmp"
	"errors"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
)

// A Setup describes one head of hair in a world of its own.
type Setup struct {
	Model       components.Model
	Interaction components.Interaction
	Advance     engine.System // serves Model
	Continuum   engine.System // serves Interaction, or is nil

	Strands    [][]vec.Vec3 // in head space, all with one number of points
	Material   components.Material
	KeepShape  float32
	Weightless bool
	Rate       float64 // steps a second; 0 means 60
	Drag       float32 // 1/s, of still air
	Solids     []components.Solid
}

// New returns a bare trial with the setup's models in place of the chain. It panics if the setup is wrong, which is
// a fault in the experiment.
func New(s Setup) *bare.Trial {
	t := bare.New(s.Material, s.Strands...)
	t.Hair.Model, t.Hair.Interaction, t.Hair.KeepShape = s.Model, s.Interaction, s.KeepShape
	t.Clock.Step, t.Drag = 1/cmp.Or(s.Rate, 60), s.Drag
	if s.Weightless {
		t.Anchor.Gravity, t.Anchor.RestGravity = vec.Vec3{}, vec.Vec3{}
	}
	for _, solid := range s.Solids {
		t.AddSolid(solid)
	}
	err := errors.Join(t.Schedule.Replace("chain", s.Advance), t.Schedule.Remove("frames"))
	if s.Continuum != nil {
		err = errors.Join(err, t.Schedule.AddBefore(components.Continuum, "interaction", s.Continuum))
	}
	if err != nil {
		panic(err)
	}
	return t
}
