package continuum

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
	"github.com/tousle/tousle/systems/continuum/internal/kernel"
)

const (
	fastestWind  = 340 // m/s: the drag law ends at the speed of sound
	widestSpread = 1.5 // rad

	// What a wind with no Radius has, in metres.
	defaultEddy  = 1.5
	defaultMouth = 0.1
)

// ambient is the wind around one character, in its local space, as it would be with no character there.
type ambient struct {
	anchor  components.Anchor
	time    float64
	uniform vec.Vec3
	sources []kernel.Source
	fields  []components.WindField
}

// winds reaches the wind sources of a world.
type winds struct {
	filter      *engine.Filter
	sources     engine.Map[components.Wind]
	drifts      engine.Map[drift]
	clock       *engine.Clock
	environment *components.Environment
}

func newWinds(w *engine.World) winds {
	sources := engine.NewMap[components.Wind](w)
	return winds{
		engine.NewFilter(w).With(sources), sources, engine.NewMap[drift](w),
		engine.NewResource[engine.Clock](w).Get(), engine.NewResource[components.Environment](w).Get(),
	}
}

// metre returns the size of a metre in world units.
func (w *winds) metre() float32 {
	if units := w.environment.UnitsPerMetre; units > 0 {
		return units
	}
	return 1
}

// radius returns a wind's Radius, or its default, in world units.
func (w *winds) radius(wind *components.Wind) float32 {
	switch {
	case wind.Radius > 0:
		return wind.Radius
	case wind.Kind == components.ConeWind || wind.Kind == components.VortexWind:
		return defaultMouth * w.metre()
	default:
		return defaultEddy * w.metre()
	}
}

// eddySize returns the size of a wind's eddies in world units.
func (w *winds) eddySize(wind *components.Wind) float32 {
	if wind.Kind == components.ConeWind {
		return 2 * w.radius(wind)
	}
	return w.radius(wind)
}

// carry moves the eddies of every source on by one step.
func (w *winds) carry() {
	for q := w.filter.Query(); q.Next(); {
		wind := w.sources.At(&q)
		if !(wind.Turbulence > 0) {
			continue
		}
		d := w.drifts.Get(q.Entity())
		if d == nil {
			d = w.drifts.Set(q.Entity(), drift{})
		}
		d.carry(wind.Velocity.Mul(float32(w.clock.Step) * w.metre() / w.eddySize(wind)))
	}
}

// around sets a to the wind around an anchor, without its headwind.
func (w *winds) around(anchor *components.Anchor, a *ambient) {
	clear(a.fields)
	*a = ambient{anchor: *anchor, time: w.clock.Now(), sources: a.sources[:0], fields: a.fields[:0]}
	if !(a.anchor.Size > 0) {
		a.anchor.Size = 1
	}
	if !(a.anchor.Scale > 0) {
		a.anchor.Scale = 1
	}
	for q := w.filter.Query(); q.Next(); {
		var carried drift
		if d := w.drifts.Get(q.Entity()); d != nil {
			carried = *d
		}
		w.add(a, w.sources.At(&q), &carried)
	}
}

func (w *winds) add(a *ambient, wind *components.Wind, carried *drift) {
	if wind.Kind == components.FieldWind {
		if wind.Field != nil {
			a.fields = append(a.fields, wind.Field)
		}
		return
	}
	anchor := &a.anchor
	velocity := anchor.Reflect(limit(wind.Velocity, fastestWind)).Mul(1 / anchor.Size)
	s := kernel.Source{Speed: velocity.Len(), Axis: velocity.Normalize()}
	if s.Speed == 0 {
		return
	}
	flip := anchor.Reflect(vec.Vec3{1, 0, 0})[0]
	switch wind.Kind {
	case components.DirectionalWind, components.GustWind:
		if a.uniform = a.uniform.Add(velocity); !(wind.Turbulence > 0) {
			return
		}
	case components.ConeWind, components.VortexWind:
		s.Position, s.Radius = anchor.ToLocal(wind.Position), w.radius(wind)/anchor.Scale
		if wind.Range > 0 {
			s.Fade = anchor.Scale / wind.Range
		}
		if !sane(s.Position) {
			return
		}
		if wind.Kind == components.ConeWind {
			s.Jet, s.Spread = 1, float32(math.Tan(float64(f32.Clamp(wind.Spread, 0, widestSpread))))
		} else {
			s.Swirl, s.Axis = 1, s.Axis.Mul(flip) // a mirror reverses a swirl
		}
	default:
		return
	}
	if wind.Turbulence > 0 {
		s.Turbulent, s.Waves = 1, carried.eddies(anchor.Origin, w.eddySize(wind), anchor.Scale, flip, min(wind.Turbulence, 4))
	}
	a.sources = append(a.sources, s)
}

// blow adds all but the uniform wind to the first count lanes.
func (a *ambient) blow(form simd.Form, position, wind *kernel.Vectors, count int) {
	for i := range a.sources {
		kernel.Blow(form, &kernel.BlowArgs{Source: &a.sources[i], Position: position, Wind: wind}, count)
	}
	for _, field := range a.fields {
		var v vec.Vec3
		for lane := range simd.Lanes {
			if lane < count { // the other lanes repeat the last particle, and kernels store them over it
				v = a.anchor.Reflect(limit(field.Velocity(a.anchor.ToWorld(position.At(lane)), a.time), fastestWind)).Mul(1 / a.anchor.Size)
			}
			wind.Set(lane, wind.At(lane).Add(v))
		}
	}
}

// at returns the wind at one local position, in m/s.
func (a *ambient) at(form simd.Form, p vec.Vec3) vec.Vec3 {
	if len(a.sources)+len(a.fields) == 0 {
		return a.uniform
	}
	var position, wind kernel.Vectors
	position.Set(0, p)
	a.blow(form, &position, &wind, 1)
	return a.uniform.Add(wind.At(0))
}

// addHeadwind adds the wind of the character's own motion.
func (a *ambient) addHeadwind() { a.uniform = a.uniform.Sub(limit(a.anchor.Velocity, fastestWind)) }
