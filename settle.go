package tousle

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/skin"
	"github.com/tousle/tousle/internal/scene/state"
)

// Settling runs in rounds. The first ones drain the hair's speed, and end early once it is calm. The last is free, so
// that hair in a wind takes up its flutter.
const (
	settlingRound  = 0.5  // s
	mostRounds     = 7    // with the drain
	settlingDrain  = 9    // 1/s, near the critical damping of hair 0.5 m long
	settledWithin  = 5e-4 // m, that no tip has moved in a round
	mostRoundSteps = 2000 // bounds the work at a very high rate
)

// Settle lets all hair fall into place at once, in the present poses, gravity and wind. Call it before the first
// frame of a level. It costs from 1 to 4 seconds' worth of steps, in the detail that the viewers call for.
// Every head is taken to be at rest, and paused hair is left as it is.
func (w *World) Settle() error { return fail("Settle", w.settle(engine.Entity{})) }

// Settle is [World.Settle] for one character, as after a spawn. The hair of the others stays as it is.
func (c Character) Settle() error {
	if _, err := c.state(); err != nil {
		return fail("Character.Settle", err)
	}
	return fail("Character.Settle", c.h.world.settle(c.h.entity))
}

// settle runs steps while the game's time stands still, for one character or for all.
func (w *World) settle(only engine.Entity) error {
	if err := w.initialize(); err != nil {
		return err
	}
	was, err := w.claimSchedule(true)
	if err != nil {
		return err
	}
	defer w.release(was)

	m := w.maps
	for _, e := range m.Roster.Colliders {
		if c, ok := m.Collider(e); ok && !c.Settled {
			c.Stepped = false // it is where the game has put it, with no sweep
			Collider{handle{w, e}}.wake(c)
		}
	}
	var hair []engine.Entity
	for _, e := range m.Roster.Characters {
		switch c, ok := m.Character(e); {
		case !ok:
		case only.IsZero() || e == only:
			c.Placed = true
			m.Halt(c)
			Character{handle{w, e}}.wake(c)
			hair = append(hair, c.Hair...)
		default:
			defer w.suspend(e, c)()
		}
	}
	for _, e := range hair {
		if h, ok := m.Head(e); ok {
			w.reseat(&h)
		}
	}

	var before []vec.Vec3
	for range mostRounds {
		before = w.appendTips(before[:0], hair)
		if err := w.runRound(settlingDrain); err != nil {
			return err
		}
		if allWithin(before, w.appendTips(nil, hair), settledWithin) {
			break
		}
	}
	defer w.reportFaults()
	return w.runRound(0)
}

// suspend takes a character out of the steps, and returns the function that puts it back.
func (w *World) suspend(e engine.Entity, c state.Character) (resume func()) {
	m, airs := w.maps, engine.NewMap[components.AirParticles](w.maps.World)
	stirred := valueOf(airs.Get(e)).Active
	var awake []engine.Entity
	for _, e := range c.Hair {
		if hair := m.Hairs.Get(e); hair != nil && !hair.Asleep {
			hair.Asleep, awake = true, append(awake, e)
		}
	}
	c.Suspended = true
	return func() {
		for _, e := range awake {
			if hair := m.Hairs.Get(e); hair != nil {
				hair.Asleep = false
			}
		}
		if air := airs.Get(e); air != nil {
			air.Active = stirred
		}
		if c, ok := m.Character(e); ok {
			c.Suspended, c.Settled = false, false
		}
	}
}

// runRound takes the steps of a round, and drains speed at some rate in 1/s.
func (w *World) runRound(drain float64) error {
	m := w.maps
	keep := float32(math.Exp(-drain * m.Clock.Step))
	for range min(int(math.Ceil(settlingRound/m.Clock.Step)), mostRoundSteps) {
		m.Timeline.Tick = m.Clock.Tick + 1
		if err := w.step(); err != nil {
			return err
		}
		for _, head := range m.Heads.Awake() {
			for i := range head.Motions {
				head.Motions[i].Velocity = head.Motions[i].Velocity.Mul(keep)
			}
		}
	}
	return nil
}

func (w *World) appendTips(to []vec.Vec3, hair []engine.Entity) []vec.Vec3 {
	for _, e := range hair {
		if h, ok := w.maps.Head(e); ok {
			for s := range h.Simulated() {
				to = append(to, h.Poses[(s+1)*h.Hair.PerStrand-1].End)
			}
		}
	}
	return to
}

func allWithin(a, b []vec.Vec3, distance float32) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i].Sub(b[i]).Len() > distance {
			return false
		}
	}
	return true
}

// reseat carries hair on a deforming scalp to where the game now has its roots, so that it does not feel the move.
func (w *World) reseat(h *state.Head) {
	m := w.maps
	if !h.Worn.Skin.Bound() {
		return
	}
	motions, bindings, matrices := m.RootMotions.Attach(h.Hair.Strands), m.Bindings.Attach(h.Hair.Strands), m.Matrices(h)
	for s, strand := range h.Strands {
		at := skin.Locate(&h.Worn.Skin, matrices, &bindings[s], strand.Origin)
		shift := h.Memory.Head.Rotate(at.Position.Sub(motions[s].Now.Position))
		for i := s * h.Hair.PerStrand; i < (s+1)*h.Hair.PerStrand; i++ {
			h.Poses[i].End = h.Poses[i].End.Add(shift)
		}
		motions[s] = skin.Motion{Now: at, Before: at}
		h.Seat(s, at)
	}
}

// Reset puts every strand back in its groomed shape, at rest, and stills the air around it. With a teleport before
// the next [World.Update], it is a respawn: the head starts from rest too.
func (h Hair) Reset() error {
	head, err := h.edit()
	if err != nil {
		return fail("Reset", err)
	}
	w := h.h.world
	w.reseat(&head)
	for s := range head.Strands {
		head.Reset(s)
	}
	head.Memory.Moving, head.Character.HairReset = false, true
	ecs := w.maps.World
	if air := engine.NewMap[components.AirParticles](ecs).Get(head.Hair.Character); air != nil {
		air.Active = false
	}
	if particles := engine.NewMap[components.Particles](ecs).Get(h.h.entity); particles != nil {
		clear(engine.NewMap[components.Drag](ecs).Column(particles.Table))
	}
	return nil
}

// SetPaused stops the hair in the shape that it has, or lets it go on with the swing that it had. Paused hair costs
// no simulation, and still rides on its head.
func (h Hair) SetPaused(paused bool) error {
	head, err := h.state()
	if err == nil && head.Worn.Paused != paused {
		was := head.Paused()
		head.Worn.Paused = paused
		h.h.world.pause(&head, was)
	}
	return fail("Hair.SetPaused", err)
}

// SetPaused pauses all of the character's hair, or stops doing so. See [Hair.SetPaused].
func (c Character) SetPaused(paused bool) error {
	s, err := c.state()
	if err != nil || s.Paused == paused {
		return fail("Character.SetPaused", err)
	}
	s.Paused = paused
	for _, e := range s.Hair {
		if head, ok := c.h.world.maps.Head(e); ok {
			c.h.world.pause(&head, !paused || head.Worn.Paused)
		}
	}
	return nil
}

func (w *World) pause(h *state.Head, was bool) {
	if was && !h.Paused() {
		w.reseat(h)
	}
	h.Wake()
}
