package continuum

import (
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

// The eddies that a body sheds in the wind. They are too small for the air particles, but they make hair flutter.
const (
	shedSize     = 0.3 // m
	shedStrength = 0.4 // of the wind's speed
	shedDrift    = 0.4 // their speed over the wind's
	shedOnset    = 1   // m/s, the wind in which they begin
)

// shed is the drift of the eddies that a character sheds. It is a component of the hair's entity.
type shed struct{ drift }

// Air is the system that moves the air around each character and adds its drag to the hair's loads, whatever the
// hair's strand and hair-hair models. It sets each [components.Drag] and [components.AirParticle].
//
// It follows the character's [components.Air]. One that has none, and hair that is Coarse, get plain drag.
type Air struct {
	Steady bool // leave out the eddies that a body sheds in the wind

	columns
	form       simd.Form
	winds      winds
	characters *engine.Filter
	hairs      *engine.Filter
	hairOf     engine.Map[components.Hair]
	anchors    engine.Map[components.Anchor]
	bodies     engine.Map[components.Body]
	airs       engine.Map[components.Air]
	sheds      engine.Map[shed]

	hairy   map[engine.Entity]bool // the characters that have hair, awake or not
	waiting []fluidHair            // for the SPH air of their characters
	drag    dragger
	flow    flow
}

// Initialize implements [engine.System].
func (s *Air) Initialize(w *engine.World) (err error) {
	if s.form, err = simd.Choose(); err != nil {
		return err
	}
	s.columns, s.winds, s.hairy = newColumns(w), newWinds(w), map[engine.Entity]bool{}
	s.hairOf, s.sheds = engine.NewMap[components.Hair](w), engine.NewMap[shed](w)
	s.anchors, s.bodies, s.airs = engine.NewMap[components.Anchor](w), engine.NewMap[components.Body](w), engine.NewMap[components.Air](w)
	s.characters, s.hairs = engine.NewFilter(w).With(s.anchors, s.bodies), engine.NewFilter(w).With(s.hairOf)
	s.drag.initialize(s.form)
	s.flow.initialize(w, s.form)
	return nil
}

// Access implements [engine.Declarer].
func (*Air) Access() engine.Access { return loadsFromParticles() }

// Provides implements [components.Provider].
func (*Air) Provides() components.Names {
	return components.Names{Air: []components.AirModel{components.SPHAir, components.DragAir, components.NoAir}}
}

// Update implements [engine.System].
func (s *Air) Update(w *engine.World) {
	s.winds.carry()
	heads := s.heads.Awake()
	for i := range heads {
		hair, ok := s.of(w, &heads[i])
		switch model := s.model(heads[i].Hair.Character); {
		case !ok:
		case model == components.SPHAir && !hair.Hair.Coarse:
			s.waiting = append(s.waiting, hair)
		case model == components.SPHAir || model == components.DragAir:
			s.prepare(&hair)
			s.drag.plain(w.Workers())
		case model == components.NoAir:
			clear(hair.drags)
		}
	}
	clear(s.hairy)
	for q := s.hairs.Query(); q.Next(); {
		s.hairy[s.hairOf.At(&q).Character] = true
	}
	for q := s.characters.Query(); q.Next(); {
		s.stir(w, q.Entity())
	}
	clear(s.waiting)
	s.waiting, s.drag.hair, s.drag.args = s.waiting[:0], fluidHair{}, kernel.MixArgs{}
}

// Finalize implements [engine.System].
func (*Air) Finalize(*engine.World) {}

func (s *Air) model(character engine.Entity) components.AirModel {
	if air := s.airs.Get(character); air != nil && air.Model != "" {
		return air.Model
	}
	return components.DragAir
}

// prepare gives the dragger a head of hair and the wind around it.
func (s *Air) prepare(hair *fluidHair) {
	a, step := &s.drag.ambient, float32(s.winds.clock.Step)
	s.winds.around(hair.Anchor, a)
	// The headwind sheds none, so that hair is still on a character that moves steadily.
	if !s.Steady && len(hair.Body.Solids) > 0 {
		state := s.sheds.Get(hair.Entity)
		if state == nil {
			state = s.sheds.Set(hair.Entity, shed{})
		}
		wind := a.at(s.form, vec.Vec3{})
		if speed := min(wind.Len(), wind.Sub(hair.Anchor.Velocity).Len()) - shedOnset; speed > 0 {
			state.carry(wind.Mul(shedDrift * step / shedSize))
			a.sources = append(a.sources, kernel.Source{Turbulent: 1, Speed: speed, Waves: state.eddies([3]float64{}, shedSize, 1, 1, shedStrength)})
		}
	}
	a.addHeadwind()
	s.drag.aim(hair, step)
}

// stir takes one step of a character's SPH air, if anything needs it.
func (s *Air) stir(w *engine.World, character engine.Entity) {
	var hair []fluidHair
	if s.model(character) == components.SPHAir {
		hair = s.takeWaiting(character)
	}
	body := s.bodies.Get(character)
	if len(hair) == 0 && (s.hairy[character] || len(body.Solids) == 0 || s.model(character) != components.SPHAir) {
		s.flow.rest(character)
		return
	}
	f, workers := &s.flow, w.Workers()
	s.winds.around(s.anchors.Get(character), &f.ambient)
	f.ambient.addHeadwind()
	if !f.begin(w, character, s.airs.Get(character).Particles, hair, float32(s.winds.clock.Step)) {
		return
	}
	s.drag.open(&f.lattice, hair)
	for i := range hair {
		s.prepare(&hair[i])
		s.drag.deposit(workers, i)
	}
	felt := f.advance(workers, body, &s.drag.deposits)
	for i := range hair {
		s.drag.aim(&hair[i], f.step)
		s.drag.collect(workers, i, felt)
	}
	f.end()
}

// takeWaiting moves a character's hair to the front of the waiting list, and returns it.
func (s *Air) takeWaiting(character engine.Entity) []fluidHair {
	n := 0
	for i := range s.waiting {
		if s.waiting[i].Hair.Character == character {
			own := s.waiting[i]
			copy(s.waiting[n+1:i+1], s.waiting[n:i])
			s.waiting[n] = own
			n++
		}
	}
	return s.waiting[:n]
}
