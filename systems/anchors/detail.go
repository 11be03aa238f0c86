package anchors

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/scene/state"
)

// Sizes on screen, in pixels across a ball around the groom.
const (
	perGuide      = 12  // the side of the square that one simulated guide is good for
	fullyDrawn    = 400 // smaller hair is drawn with less detail
	smoothlyDrawn = 96  // hair of an nth of this size changes its drawn shape every nth of 60 frames a second
	smallest      = 5   // smaller hair rides on the head unsimulated
)

const (
	batch      = 16  // strands that kernels take at a time
	coarsest   = 192 // with fewer simulated guides than this, they are too far apart to be a fluid
	rarest     = 4   // the greatest n of smoothlyDrawn
	mostAcross = 1e4 // guides across the hair, so that their square fits an int
	hysteresis = 1.3
)

// Detail is the system that sets Idle, Coarse and Asleep in each [components.Hair].
type Detail struct {
	base
	winds   engine.Map[components.Wind]
	sources *engine.Filter
	blowing []*components.Wind
	cleared bool // in this step, some hair's idle strands have been taken out of the body
}

// Initialize implements [engine.System].
func (s *Detail) Initialize(w *engine.World) error {
	s.winds = engine.NewMap[components.Wind](w)
	s.sources = engine.NewFilter(w).With(s.winds)
	return s.base.Initialize(w)
}

// Access implements [engine.Declarer].
func (*Detail) Access() engine.Access {
	return engine.Access{Reads: []engine.Type{engine.TypeOf[components.Anchor](), engine.TypeOf[components.Body]()}}
}

// Update implements [engine.System].
func (s *Detail) Update(*engine.World) {
	m := s.maps
	clear(s.blowing)
	s.blowing, s.cleared = s.blowing[:0], false
	for q := s.sources.Query(); q.Next(); {
		if wind := s.winds.At(&q); wind.Kind == components.FieldWind && wind.Field != nil ||
			wind.Kind != components.FieldWind && wind.Velocity != (vec.Vec3{}) {
			s.blowing = append(s.blowing, wind)
		}
	}
	for character, c := range m.EachCharacter {
		anchor := m.Anchors.Get(character)
		for _, e := range c.Hair {
			hair, memory, worn := m.Hairs.Get(e), m.Memories.Get(e), m.Worn.Get(e)
			if hair == nil || memory == nil || worn == nil {
				continue
			}
			if c.Paused || worn.Paused {
				hair.Asleep = true
				continue
			}
			slept := hair.Asleep && !memory.TooSmall
			if slept && memory.Calm >= calmTime && memory.Managed && s.revealed(c, hair, memory) {
				hair.Asleep, hair.Idle, hair.Coarse = false, 0, false
				memory.Calm, memory.RestsIn.Hair, memory.Revealed = 0, *hair, true
			}
			if slept {
				s.rest(e, c, anchor, hair, memory)
			}
			if !slept || !hair.Asleep {
				s.choose(c, hair, memory)
			}
			if !slept && !memory.TooSmall {
				s.rest(e, c, anchor, hair, memory)
			}
		}
	}
}

func screenSize(d *components.Detail, c state.Character, memory *state.Memory) (pixels float32, seen bool) {
	return d.Size(c.Head.Point(memory.Center), memory.Radius*c.Placement.Scale)
}

// choose sets how many strands are simulated, and whether they feel each other.
func (s *Detail) choose(c state.Character, hair *components.Hair, memory *state.Memory) {
	d := s.maps.Detail
	managed := len(d.Viewers) > 0 || d.Saving > 0
	if !managed && !memory.Managed {
		return
	}
	memory.Managed = managed
	pixels, seen := screenSize(d, c, memory)
	if tooSmall := pixels < smallest || memory.TooSmall && pixels < smallest*hysteresis; tooSmall != memory.TooSmall {
		memory.TooSmall, hair.Asleep, memory.Calm, memory.RestsIn = tooSmall, tooSmall, 0, state.Surroundings{}
	}
	if hair.Asleep {
		return
	}

	total := s.maps.World.Len(hair.Strands)
	worth := guidesFor(pixels, seen)
	if d.Saving > 0 {
		worth = min(worth, float32(max(total, coarsest))) * (1 - d.Saving)
	}
	wanted := min(max(int(math.Ceil(float64(worth)/batch)), 1)*batch, total)
	if memory.Revealed = memory.Revealed && worth >= coarsest && d.Saving == 0; memory.Revealed {
		wanted = total
	}
	if now := total - hair.Idle; wanted > now || float32(wanted)*hysteresis < float32(now) {
		hair.Idle = total - wanted
	}
	hair.Coarse = worth < coarsest/hysteresis || hair.Coarse && worth < coarsest
}

// revealed reports whether sleeping hair is seen so large that its idle strands should hang for themselves.
func (s *Detail) revealed(c state.Character, hair *components.Hair, memory *state.Memory) bool {
	d := s.maps.Detail
	return hair.Idle > 0 && d.Saving == 0 && guidesFor(screenSize(d, c, memory)) >= coarsest*hysteresis
}

// guidesFor returns the number of guides that hair of some size on screen is worth.
func guidesFor(pixels float32, seen bool) float32 {
	if !seen {
		return 0
	}
	across := min(pixels/perGuide, mostAcross)
	return across * across
}
