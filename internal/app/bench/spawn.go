package bench

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/app/reference"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/render"
)

func init() { scenes["spawn"] = measureSpawn }

// spawnFigures are what a new character's hair cost, in milliseconds of wall time. All but Prepare are medians.
type spawnFigures struct {
	Spawn     float64 `json:"spawn_ms"`       // of Add + FirstDraw − Draw, spawn by spawn
	Fresh     float64 `json:"fresh_spawn_ms"` // the same while no character has been removed, so that all its memory is new
	Add       float64 `json:"add_ms"`
	FirstDraw float64 `json:"first_draw_ms"`
	Draw      float64 `json:"draw_ms"`
	FirstStep float64 `json:"first_step_ms"`
	Step      float64 `json:"step_ms"`
	Prepare   float64 `json:"prepare_ms"`
	Kernel    string  `json:"kernel"`
	Guides    int     `json:"guides"`
	Segments  int     `json:"segments"`
	Spawns    int     `json:"spawns"`
}

func (f *spawnFigures) String() string {
	return fmt.Sprintf("%d guides of %d segments, %s kernels, medians of %d spawns\n"+
		"spawn      %7.3f ms  (putting on %.3f, and a first picture of %.3f less a usual one of %.3f)\n"+
		"fresh      %7.3f ms  (the same before any has been removed, so in new memory)\n"+
		"first step %7.3f ms  (a usual one %.3f)\nprepare    %7.3f ms  (once)",
		f.Guides, f.Segments, f.Kernel, f.Spawns, f.Spawn, f.Add, f.FirstDraw, f.Draw, f.Fresh, f.FirstStep, f.Step, f.Prepare)
}

const freshSpawns = 7

// The parts of a spawn that are timed.
const (
	adding = iota
	firstDraw
	usualDraw
	firstStep
	usualStep
	wholeSpawn
	spawnParts
)

// measureSpawn prepares the long style once. Then, in one running world, a character on the standard bust again and
// again puts it on, is drawn close up by the front end in 1280 by 720 pixels, takes steps, and is removed.
// The first few are hidden and paused instead.
func measureSpawn(o Options) (Figures, error) {
	form, err := simd.Choose()
	if err != nil {
		return nil, err
	}
	groom, err := styles.Grow("long", &styles.Options{Length: reference.Length})
	if err != nil {
		return nil, err
	}
	began := time.Now()
	prepared, err := tousle.Prepare(groom, &tousle.HairOptions{Guides: cmp.Or(o.Guides, reference.Guides), Segments: cmp.Or(o.Segments, reference.Segments)})
	if err != nil {
		return nil, err
	}
	f := &spawnFigures{Prepare: quantile([]time.Duration{time.Since(began)}, 0), Kernel: form.String(), Spawns: cmp.Or(o.Steps, 41)}
	world, err := tousle.NewWorld(&tousle.Options{Workers: o.Workers})
	if err != nil {
		return nil, err
	}
	defer world.Close()

	var fresh []time.Duration
	for range freshSpawns {
		took, _, err := spawn(world, prepared, func(c tousle.Character) error { return errors.Join(c.SetHidden(true), c.SetPaused(true)) })
		if err != nil {
			return nil, err
		}
		fresh = append(fresh, took[wholeSpawn])
	}
	f.Fresh = quantile(fresh, 0.5)

	var times [spawnParts][]time.Duration
	for range f.Spawns {
		took, stats, err := spawn(world, prepared, tousle.Character.Remove)
		if err != nil {
			return nil, err
		}
		f.Guides, f.Segments = stats.Strands, stats.Segments
		for part := range times {
			times[part] = append(times[part], took[part])
		}
	}
	for part, figure := range [...]*float64{&f.Add, &f.FirstDraw, &f.Draw, &f.FirstStep, &f.Step, &f.Spawn} {
		*figure = quantile(times[part], 0.5)
	}
	return f, nil
}

func spawn(world *tousle.World, groom *tousle.Prepared, dismiss func(tousle.Character) error) (took [spawnParts]time.Duration, stats tousle.HairStats, err error) {
	var (
		character tousle.Character
		hair      tousle.Hair
	)
	add := func() (err error) {
		if character, err = world.AddCharacter(nil); err != nil {
			return err
		}
		for _, solid := range styles.Bust() {
			if _, err := character.AddCollider(solid); err != nil {
				return err
			}
		}
		hair, err = character.AddPrepared(groom)
		return err
	}
	draw := func() error {
		_, err := world.Render(render.Perspective(vec.Vec3{0.4, 0, -0.7}, vec.Vec3{0, -0.08, 0}, 0.6), 1280, 720)
		return err
	}
	step := func() error { return world.Update(1.0 / 60) }
	for _, run := range []struct {
		part int
		work func() error
	}{{adding, add}, {firstDraw, draw}, {firstStep, step}, {usualDraw, draw}, {usualStep, step}, {usualDraw, draw}} {
		began := time.Now()
		if err := run.work(); err != nil {
			return took, stats, err
		}
		took[run.part] = time.Since(began)
	}
	took[wholeSpawn] = took[adding] + took[firstDraw] - took[usualDraw]
	stats, err = hair.Stats()
	return took, stats, errors.Join(err, dismiss(character), draw())
}
