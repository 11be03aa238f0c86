package tousle

import (
	"errors"
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const fastestWind = 340 // m/s, the speed of sound

// Wind is a handle to a source of wind.
type Wind struct{ h handle }

// SetWind sets the even wind that blows everywhere, in m/s along the world's axes. Other sources add to it.
func (w *World) SetWind(velocity vec.Vec3) error {
	if err := first(w.open(), checkVector("velocity", velocity, fastestWind)); err != nil {
		return fail("SetWind", err)
	}
	if !w.maps.World.Alive(w.maps.Roster.EvenWind) {
		w.maps.Roster.EvenWind = w.maps.World.NewEntity()
	}
	w.winds().Set(w.maps.Roster.EvenWind, components.Wind{Kind: components.DirectionalWind, Velocity: velocity})
	return nil
}

// AddWind adds a source of wind: gusts, a fan, a vortex or a field of the game's own.
func (w *World) AddWind(source components.Wind) (Wind, error) {
	if err := first(w.open(), checkWind(&source)); err != nil {
		return Wind{}, fail("AddWind", err)
	}
	return w.addWind(source), nil
}

func (w *World) addWind(source components.Wind) Wind {
	e := w.maps.World.NewEntity()
	w.winds().Set(e, source)
	w.maps.Roster.Winds = append(w.maps.Roster.Winds, e)
	return Wind{handle{w, e}}
}

// Winds returns the sources from [World.AddWind] in the order that they were added.
func (w *World) Winds() []Wind { return handles[Wind](w, w.roster().Winds) }

// SampleAir returns the velocity of the air at a world position, in m/s along the world's axes: all the wind, and
// the wakes of characters and their hair. It is zero at a position that is not finite, and in a closed world.
func (w *World) SampleAir(position vec.Vec3) vec.Vec3 {
	if w == nil || w.air == nil || w.closed || !(position.Len() <= farthest) {
		return vec.Vec3{}
	}
	return w.air.Velocity(position)
}

func (w *World) winds() engine.Map[components.Wind] {
	return engine.NewMap[components.Wind](w.maps.World)
}

func checkWind(s *components.Wind) error {
	if s.Kind == components.FieldWind && isNil(s.Field) {
		return errors.New("source.Field is nil")
	}
	return first(
		within("source.Kind", int(s.Kind), 0, int(components.FieldWind)),
		checkVector("source.Velocity", s.Velocity, fastestWind), checkVector("source.Position", s.Position, farthest),
		within("source.Radius", s.Radius, 0, farthest), within("source.Range", s.Range, 0, farthest),
		within("source.Spread", s.Spread, 0, math.Pi/2), within("source.Turbulence", s.Turbulence, 0, 10),
	)
}

func (w Wind) state() (*components.Wind, error) {
	if err := w.h.world.open(); err != nil {
		return nil, err
	}
	if s := w.h.world.winds().Get(w.h.entity); s != nil {
		return s, nil
	}
	return nil, ErrStale
}

// Entity returns the source's entity in [World.Engine].
func (w Wind) Entity() engine.Entity { return w.h.entity }

// Set moves or changes the source.
func (w Wind) Set(source components.Wind) error {
	s, err := w.state()
	if err := first(err, checkWind(&source)); err != nil {
		return fail("Wind.Set", err)
	}
	*s = source
	return nil
}

// Remove removes the source.
func (w Wind) Remove() error {
	if _, err := w.state(); err != nil {
		return fail("Wind.Remove", err)
	}
	m := w.h.world.maps
	m.Roster.Winds = without(m.Roster.Winds, w.h.entity)
	return fail("Wind.Remove", m.World.RemoveEntity(w.h.entity))
}
