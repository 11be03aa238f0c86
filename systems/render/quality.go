package render

import (
	"errors"
	"fmt"

	"github.com/tousle/tousle/systems/render/internal/locks"
)

// Quality trades looks for time. The levels are consecutive numbers, so a game can step through them.
type Quality int

// The levels of quality.
const (
	Lowest Quality = iota - 2 // for playing without a GPU on a slow machine
	Low                       // for playing without a GPU
	Medium                    // for playing with a GPU
	High                      // for close-ups with a GPU, and for films
	Best                      // for stills
)

// String returns the level's name in lower case.
func (q Quality) String() string {
	if q.check() != nil {
		return fmt.Sprintf("Quality(%d)", int(q))
	}
	return [...]string{"lowest", "low", "medium", "high", "best"}[q-Lowest]
}

var errQuality = errors.New("render: Quality must be from Lowest to Best")

func (q Quality) check() error {
	if q < Lowest || q > Best {
		return errQuality
	}
	return nil
}

// level is what a Quality stands for.
type level struct {
	samples int // along each side of a pixel
	shadow  int // texels along each side of a shadow map
	hair    locks.Detail
}

func (q Quality) level() level {
	return [...]level{
		{1, 256, locks.Detail{Fibres: 32, Load: 1.2, Skip: 0.45, Tolerance: 0.0016, Points: 33, Cells: 16, Gatherings: 1}},
		{1, 384, locks.Detail{Fibres: 22, Load: 1.6, Skip: 0.15, Tolerance: 0.001, Points: 49, Cells: 19, Gatherings: 1}},
		{2, 512, locks.Detail{Fibres: 13, Load: 1.5, Tolerance: 0.0006, Points: 66, Cells: 22, Gatherings: 1}},
		{2, 768, locks.Detail{Fibres: 6, Load: 20, Tolerance: 0.00025, Points: 113, Cells: 34, Gatherings: 2}},
		{3, 768, locks.Detail{Fibres: 3, Load: 50, Tolerance: 0.00012, Points: 145, Cells: 54, Gatherings: 2}},
	}[q-Lowest]
}
