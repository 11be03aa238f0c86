package studio

import (
	"fmt"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

func newActor(j *job, _ *tousle.World) (subject, error) {
	return nil, fmt.Errorf("%s: characters cannot be drawn yet", j.Character)
}

func hairColor(l components.Look) vec.Vec3 { return vec.Vec3{0.3, 0.12, 0.05}.Mul(1.05 - l.Melanin) }
