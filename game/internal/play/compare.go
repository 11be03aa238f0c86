package play

import (
	"errors"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/cast"
)

// Comparison says what differs along the line-up.
type Comparison uint8

// The comparisons.
const (
	Alone Comparison = iota
	OfModels
	OfInteractions
	comparisons
)

// String names the comparison.
func (c Comparison) String() string { return [comparisons]string{"off", "strands", "hair-hair"}[c] }

const (
	twinGuides  = 256 // the most that a twin simulates
	twinsRest   = 4   // s that the line-up stands still before it shakes its heads
	twinSpacing = 3.6 // in radii of the hair
)

// lineUp is the twins that stand beside the player and copy each move, each with another model.
type lineUp struct {
	of    Comparison
	twins []*cast.Actor
	step  vec.Vec3 // from each to the next
	still float32  // s
	far   float32  // the camera's distance before
}

// Models returns the strand models that the world has, mods included.
func (s *Session) Models() []components.Model { return s.provided().Models }

// Interactions returns the hair-hair models that the world has, mods included.
func (s *Session) Interactions() []components.Interaction {
	names := slices.DeleteFunc(s.provided().Interactions, func(i components.Interaction) bool { return i == components.NoInteraction })
	return append(names, components.NoInteraction)
}

func (s *Session) provided() (all components.Names) {
	schedule := s.World.Schedule()
	for _, info := range schedule.AppendSystems(nil) {
		if provider, ok := schedule.System(info.Name).(components.Provider); ok {
			names := provider.Provides()
			all.Models, all.Interactions = union(all.Models, names.Models), union(all.Interactions, names.Interactions)
		}
	}
	return all
}

func union[T comparable](all, more []T) []T {
	for _, name := range more {
		if !slices.Contains(all, name) {
			all = append(all, name)
		}
	}
	return all
}

// next returns the name after one, going round.
func next[T comparable](names []T, after T) T {
	if len(names) == 0 {
		return after
	}
	return names[(slices.Index(names, after)+1)%len(names)]
}

// SetModel changes the player's strand model, in mid-swing.
func (s *Session) SetModel(model components.Model) {
	s.Adjust(func(o *tousle.HairOptions) { o.Model = model })
}

// SetInteraction changes the player's hair-hair model.
func (s *Session) SetInteraction(interaction components.Interaction) {
	s.Adjust(func(o *tousle.HairOptions) { o.Interaction = interaction })
}

// Comparing returns what the line-up compares.
func (s *Session) Comparing() Comparison { return s.lineUp.of }

// LineUp returns the player and the twins, from left to right.
func (s *Session) LineUp() []*cast.Actor { return append([]*cast.Actor{s.Player}, s.lineUp.twins...) }

// Compare puts a twin beside the player for each other model, or takes them away.
func (s *Session) Compare(of Comparison) {
	if err := s.lineUpFor(of); err != nil {
		s.Report(errors.Join(err, s.lineUpFor(Alone)))
	}
}

func (s *Session) lineUpFor(of Comparison) (err error) {
	l := &s.lineUp
	if l.of == Alone {
		_, radius := s.Player.Focus()
		l.step, l.far = s.Camera.Ground([2]float32{twinSpacing * radius, 0}), s.Camera.Far
	}
	count := [comparisons]int{0, len(s.Models()) - 1, len(s.Interactions()) - 1}[of]
	for len(l.twins) > max(count, 0) {
		err = errors.Join(err, s.dismiss(l.twins[len(l.twins)-1]))
		l.twins = l.twins[:len(l.twins)-1]
	}
	l.of, l.still = of, twinsRest-1
	if err := errors.Join(err, s.setExtras(of == Alone && !cast.IsExhibit(s.role.Scene))); err != nil {
		return err
	}
	if of == Alone {
		s.Camera.Far = l.far
		return nil
	}

	role := s.live()
	scene := role.Scene
	scene.Winds = nil // the player's blow on the twins too
	for i := range scene.Hair {
		if stats, err := s.Player.Hair[min(i, len(s.Player.Hair)-1)].Stats(); err == nil {
			scene.Hair[i].Guides = max(min(stats.Strands, twinGuides), 1)
		}
	}
	for len(l.twins) < count {
		at := s.Player.Walker
		at.Position = at.Position.Add(l.step.Mul(float32(len(l.twins) + 1)))
		twin, err := s.troupe.Twin(role, at, s.Player)
		if err != nil {
			return err
		}
		l.twins = append(l.twins, twin)
		s.Report(twin.SetHat(s.hat))
	}
	s.Camera.Close, s.Camera.Far, s.travelled = false, 1.15*l.step.Len()*float32(count+1), true
	s.Adjust(func(*tousle.HairOptions) {})
	return nil
}

// setTwinModel gives the i-th twin's settings the model that it stands for.
func (s *Session) setTwinModel(i int, o *tousle.HairOptions) {
	for range i + 1 {
		if s.lineUp.of == OfModels {
			o.Model = next(s.Models(), o.Model)
		} else {
			o.Interaction = next(s.Interactions(), o.Interaction)
		}
	}
}

// moveTwins keeps the twins in step with the player.
func (s *Session) moveTwins(dt float32) {
	l := &s.lineUp
	for i, twin := range l.twins {
		twin.Walker = s.Player.Walker
		twin.Position = twin.Position.Add(l.step.Mul(float32(i + 1)))
	}
	if l.still += dt; s.Player.Velocity.Len() > 0.1 || s.Camera.Close || l.of == Alone || cast.IsExhibit(s.role.Scene) {
		l.still = 0
	} else if l.still > twinsRest {
		l.still = 0
		s.gesture(cast.Shake)
	}
}
