package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
)

// playback steps a scene, with one update for each step.
type playback struct {
	scene     *assets.Scene
	world     *tousle.World
	character tousle.Character
	hair      []tousle.Hair

	steps  int64    // taken so far
	shapes [2]shape // of the last even step and the last odd step that were asked for
}

// shape is all the guides after some number of steps, in head space.
type shape struct {
	steps  int64
	guides assets.Groom
}

func (p *playback) enter() (err error) {
	p.shapes[0].steps, p.shapes[1].steps = -1, -1
	if p.character, err = p.world.AddCharacter(nil); err != nil {
		return err
	}
	if p.hair, err = p.character.AddScene(p.scene); err != nil {
		return err
	}
	// A spare head tries each key, so that one out of range is refused before anything is written.
	spare, err := p.world.AddCharacter(nil)
	if err != nil {
		return err
	}
	for _, key := range p.scene.Keys {
		const latest = 1e15 // s, that can be played
		if err := p.play(spare, min(key.Time, latest)); err != nil {
			return err
		}
	}
	return cmp.Or(spare.Remove(), p.play(p.character, 0), p.world.Update(0))
}

func (p *playback) play(head tousle.Character, seconds float64) error {
	if err := head.PlayScene(p.scene, seconds); err != nil {
		return fmt.Errorf("%s: at %v s: %w", p.scene.Path, seconds, err)
	}
	return nil
}

// sample sets guides to their shape in head space at a time, which is not before the last one. Between two steps
// each segment turns from the one to the other, and keeps its length.
func (p *playback) sample(guides *assets.Groom, seconds float64) error {
	const slack = 1e-6 // steps, for the rounding of a time that falls on one
	at := seconds * p.scene.Rate
	steps := math.Floor(at + slack)
	before, err := p.shapeAfter(int64(steps))
	if err != nil {
		return err
	}
	guides.Points, guides.Ends = append(guides.Points[:0], before.Points...), append(guides.Ends[:0], before.Ends...)
	if at-steps < slack {
		return nil
	}
	after, err := p.shapeAfter(int64(steps) + 1)
	if err != nil {
		return err
	}
	for s := range guides.Len() {
		strand, from, to := guides.Strand(s), before.Strand(s), after.Strand(s)
		for i, share := 1, float32(at-steps); i < len(strand); i++ {
			a, b := from[i].Sub(from[i-1]), to[i].Sub(to[i-1])
			strand[i] = strand[i-1].Add(a.Lerp(b, share).Normalize().Mul(a.Len() + share*(b.Len()-a.Len())))
		}
	}
	return nil
}

func (p *playback) shapeAfter(steps int64) (*assets.Groom, error) {
	s := &p.shapes[steps%2]
	if s.steps == steps {
		return &s.guides, nil
	}
	for p.steps < steps {
		p.steps++
		if err := cmp.Or(p.play(p.character, float64(p.steps)/p.scene.Rate), p.world.Update(1/p.scene.Rate)); err != nil {
			return nil, err
		}
	}
	s.steps = steps
	return &s.guides, p.gather(&s.guides)
}

// gather sets guides to the strands as they are drawn, in the order that their grooms have them.
func (p *playback) gather(guides *assets.Groom) error {
	if err := p.world.Schedule().Frame(); err != nil {
		return err
	}
	guides.Points, guides.Ends = guides.Points[:0], guides.Ends[:0]
	for _, h := range p.hair {
		sources, err := h.AppendSources(nil)
		if err != nil {
			return err
		}
		rows := make([]int, len(sources))
		for row := range rows {
			rows[row] = row
		}
		slices.SortStableFunc(rows, func(a, b int) int { return sources[a] - sources[b] })
		points := engine.NewMap[components.Drawn](p.world.Engine()).Get(h.Entity()).Points
		strands := slices.Collect(slices.Chunk(points, len(points)/len(rows)))
		for _, row := range rows {
			guides.Add(strands[row]...)
		}
	}
	return nil
}
