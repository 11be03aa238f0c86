package studio

import (
	"fmt"

	"github.com/tousle/tousle"
)

func newActor(j *job, _ *tousle.World) (subject, error) {
	return nil, fmt.Errorf("%s: characters cannot be drawn yet", j.Character)
}
