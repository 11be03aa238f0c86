package render

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/render/internal/locks"
	"github.com/tousle/tousle/systems/render/internal/view"
)

// Prepared is the ribbons of a groom, made ahead of time so that its first frame is as quick as any other.
// It never changes, and hair in any number of worlds may share it. Games get this from tousle.Prepare.
type Prepared struct{ shared locks.Shared }

// Prepare makes the ribbons of a head of hair for each quality, or for [Medium] if none is given. It may run on any
// goroutine, as long as no other uses w.
func Prepare(w *engine.World, hair engine.Entity, qualities ...Quality) (*Prepared, error) {
	if w == nil {
		return nil, errors.New("render: Prepare: the world is nil")
	}
	var heads view.Heads
	heads.Initialize(w)
	in, _ := heads.Read(hair)
	if len(in.Strands) == 0 {
		return nil, fmt.Errorf("render: Prepare: %v is not a head of hair with strands", hair)
	}
	if len(qualities) == 0 {
		qualities = []Quality{Medium}
	}
	var details []locks.Detail
	for _, q := range qualities {
		if err := q.check(); err != nil {
			return nil, err
		}
		if !slices.Contains(details, q.level().hair) {
			details = append(details, q.level().hair)
		}
	}
	return &Prepared{locks.NewShared(&in, details)}, nil
}

// Share offers the ribbons to a head of hair. It uses them while it has the same [components.Followers] slices,
// guides, styling and wetness, whatever its colours and however it is cut. Otherwise it makes its own.
func (p *Prepared) Share(w *engine.World, hair engine.Entity) {
	if p != nil && w != nil && w.Alive(hair) {
		engine.NewMap[locks.Shared](w).Unsaved().Set(hair, p.shared)
	}
}
