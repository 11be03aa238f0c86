package bench

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/tousle/tousle/game/sprite"
	"github.com/tousle/tousle/internal/compute/simd"
)

func init() { scenes["sprites"] = measureSprites }

// spriteFigures are what a frame of the sprites scene cost, in milliseconds of wall time.
type spriteFigures struct {
	Frame   float64 `json:"frame_ms"` // the median
	P99     float64 `json:"p99_ms"`
	Allocs  float64 `json:"allocs_per_frame"`
	Kernel  string  `json:"kernel"`
	Sprites int     `json:"sprites"`
	Steps   int     `json:"steps"`
}

func (f *spriteFigures) String() string {
	return fmt.Sprintf("%d sprites, %s kernels, one core\nframe %7.3f ms  (median of %d; 99th percentile %.3f ms)\n%g allocations a frame",
		f.Sprites, f.Kernel, f.Frame, f.Steps, f.P99, f.Allocs)
}

// measureSprites times 32 sprites with the default hair, which run to and fro and jump in a gusty wind, all on the
// screen. A frame places, steps and paints every one, and copies both of its layers to an image in memory.
func measureSprites(o Options) (Figures, error) {
	const (
		columns, rows = 8, 4
		cell          = 80  // pixels, that each sprite has to itself
		lap           = 90  // frames, there and back
		rounds        = 180 // frames that are not timed, in which the pictures reach their full size
	)
	if o.Workers != 1 || o.Guides != 0 || o.Segments != 0 {
		return nil, errors.New("the sprites scene has its own hair, on one core: leave out --workers, --guides and --segments")
	}
	form, err := simd.Choose()
	if err != nil {
		return nil, err
	}
	world, err := sprite.NewWorld()
	if err != nil {
		return nil, err
	}
	all := make([]*sprite.Hair, columns*rows)
	for i := range all {
		if all[i], err = world.Add(sprite.Ponytail, nil); err != nil {
			return nil, err
		}
	}
	screen, tick := image.NewRGBA(image.Rect(0, 0, columns*cell, rows*cell)), 0
	frame := func() error {
		tick++
		for i, hair := range all {
			phase, facing := float64((tick+7*i)%lap)/lap, sprite.Right
			if phase >= 0.5 {
				facing = sprite.Left
			}
			x, y := cell*(float64(i%columns)+0.9-1.6*math.Abs(phase-0.5)), cell*(float64(i/columns)+0.7-0.3*max(math.Sin(4*math.Pi*phase), 0))
			if err := hair.Place(math.Round(x), math.Round(y), facing); err != nil {
				return err
			}
		}
		if err := world.Update(1.0 / 60); err != nil {
			return err
		}
		for _, hair := range all {
			hair.DrawBehind(screen)
			hair.DrawFront(screen)
		}
		return nil
	}
	err = world.SetWind(sprite.Wind{X: -30, Gusts: 0.5})
	for i := 0; i < rounds && err == nil; i++ {
		err = frame()
	}
	if err != nil {
		return nil, err
	}
	steps := cmp.Or(o.Steps, 400)
	cost, err := timed(steps, o.Paced, frame, nil)
	return &spriteFigures{cost.median, cost.p99, cost.allocs, form.String(), len(all), steps}, err
}
