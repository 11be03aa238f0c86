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
	s.blowing = s.blowing[:0]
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
			// Idle strands meet no collider, so hair that has slept with them wakes when more of it is called for.
			slept := hair.Asleep && !memory.TooSmall
			if slept && memory.Calm >= calmTime && memory.Managed && s.lacksDetail(c, hair, memory) {
				memory.RestsIn.Steady = false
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
	worth, wanted := guidesFor(d, pixels, seen, total)
	if now := total - hair.Idle; wanted > now || float32(wanted)*hysteresis < float32(now) {
		hair.Idle = total - wanted
	}
	hair.Coarse = worth < coarsest/hysteresis || hair.Coarse && worth < coarsest
}

// lacksDetail reports whether a head of hair has fewer strands simulated than its size on screen now calls for.
func (s *Detail) lacksDetail(c state.Character, hair *components.Hair, memory *state.Memory) bool {
	if hair.Idle <= 0 {
		return false
	}
	pixels, seen := screenSize(s.maps.Detail, c, memory)
	total := s.maps.World.Len(hair.Strands)
	_, wanted := guidesFor(s.maps.Detail, pixels, seen, total)
	return wanted > total-hair.Idle
}

// guidesFor returns the number of guides that hair of some size is worth, and how many of its total to simulate.
func guidesFor(d *components.Detail, pixels float32, seen bool, total int) (worth float32, wanted int) {
	across := min(pixels/perGuide, mostAcross)
	worth = across * across
	if !seen {
		worth = 0
	}
	if d.Saving > 0 {
		worth = min(worth, float32(max(total, coarsest))) * (1 - d.Saving)
	}
	return worth, min(max(int(math.Ceil(float64(worth)/batch)), 1)*batch, total)
}
