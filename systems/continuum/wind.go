package continuum

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

const (
	fastestWind = 340 // m/s: the drag law ends at the speed of sound
	// What a wind with no Radius has, in metres.
	defaultEddy  = 1.5
	defaultMouth = 0.1
	widestSpread = 1.5 // rad, the widest cone
)

// source is a wind that varies from place to place, in a character's local space.
type source struct {
	kind                 components.WindKind
	position, axis       vec.Vec3
	speed                float32
	radius, fade, spread float32 // m; 1/range in 1/m; tangent of the half angle
	turbulent            bool
	eddies               eddies // relative to the speed
	field                components.WindField
}

// ambient is the wind around one character, in its local space, as it would be with no character there.
type ambient struct {
	anchor  components.Anchor
	time    float64
	uniform vec.Vec3
	sources []source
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

// blow carries the eddies of every source on by one step.
func (w *winds) blow() {
	for q := w.filter.Query(); q.Next(); {
		wind := w.sources.At(&q)
		if !(wind.Turbulence > 0) {
			continue
		}
		d := w.drifts.Get(q.Entity())
		if d == nil {
			d = w.drifts.Set(q.Entity(), drift{})
		}
		d.carry(resolvable(wind.Velocity.Mul(float32(w.clock.Step) * w.metre() / w.eddySize(wind))))
	}
}

// resolvable limits how far eddies move in a step, in eddy sizes, so that they do not alias.
func resolvable(by vec.Vec3) vec.Vec3 { return limit(by, 0.2) }

// limit shortens v to at most a length, and gives zero if it is not finite.
func limit(v vec.Vec3, length float32) vec.Vec3 {
	switch square := v.Dot(v); {
	case square <= length*length:
		return v
	case square < math.MaxFloat32:
		return v.Mul(length / sqrt(square))
	case v.Finite():
		return v.Mul(1e-25).Normalize().Mul(length)
	default:
		return vec.Vec3{}
	}
}

// around sets a to the wind around an anchor, without its headwind.
func (w *winds) around(anchor *components.Anchor, a *ambient) {
	clear(a.sources)
	*a = ambient{anchor: *anchor, time: w.clock.Now(), sources: a.sources[:0]}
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
	anchor := &a.anchor
	velocity := anchor.Reflect(limit(wind.Velocity, fastestWind)).Mul(1 / anchor.Size)
	s := source{kind: wind.Kind, speed: velocity.Len(), turbulent: wind.Turbulence > 0, field: wind.Field}
	if s.speed < 1e-9 && wind.Kind != components.FieldWind {
		return
	}
	flip := anchor.Reflect(vec.Vec3{1, 0, 0})[0]
	switch wind.Kind {
	case components.DirectionalWind, components.GustWind:
		a.uniform = a.uniform.Add(velocity)
		if !s.turbulent {
			return
		}
	case components.ConeWind, components.VortexWind:
		s.position, s.axis = anchor.ToLocal(wind.Position), velocity.Mul(1/s.speed)
		s.radius = w.radius(wind) / anchor.Scale
		s.spread = float32(math.Tan(float64(clamp(wind.Spread, 0, widestSpread))))
		if wind.Range > 0 {
			s.fade = anchor.Scale / wind.Range
		}
		if wind.Kind == components.VortexWind {
			s.axis = s.axis.Mul(flip) // a mirror reverses a swirl
		}
		if !sane(s.position) {
			return
		}
	case components.FieldWind:
		if s.turbulent = false; s.field == nil {
			return
		}
	default:
		return
	}
	if s.turbulent {
		s.eddies = newEddies(carried, anchor.Origin, w.eddySize(wind), anchor.Scale, flip, min(wind.Turbulence, 4))
	}
	a.sources = append(a.sources, s)
}

// at returns the wind at a local position, in m/s.
func (a *ambient) at(p vec.Vec3) vec.Vec3 {
	total := a.uniform
	for i := range a.sources {
		s := &a.sources[i]
		speed, direction := s.speed, vec.Vec3{}
		switch s.kind {
		case components.ConeWind:
			speed, direction = s.jet(p)
		case components.VortexWind:
			speed, direction = s.swirl(p)
		case components.FieldWind:
			speed = 1 / a.anchor.Size
			direction = a.anchor.Reflect(limit(s.field.Velocity(a.anchor.ToWorld(p), a.time), fastestWind))
		}
		if speed == 0 {
			continue
		}
		if s.turbulent {
			u, v, w := s.eddies.at(p[0], p[1], p[2])
			direction = direction.Add(vec.Vec3{u, v, w})
		}
		total = total.Add(direction.Mul(speed))
	}
	if !sane(total) {
		return vec.Vec3{}
	}
	return total
}

// bump falls smoothly from 1 to 0 as a squared ratio rises from 0 to 1.
func bump(square float32) float32 {
	if !(square < 1) {
		return 0
	}
	return (1 - square) * (1 - square)
}

// jet keeps the flux of momentum as it widens, so its speed falls with its width. It starts a radius behind the mouth.
func (s *source) jet(p vec.Vec3) (float32, vec.Vec3) {
	offset := p.Sub(s.position)
	along := offset.Dot(s.axis)
	across, ahead := offset.Sub(s.axis.Mul(along)), max(along, 0)
	width, behind := s.radius+ahead*s.spread, (along-ahead)/s.radius
	edge, end := across.Dot(across)/(width*width), ahead*s.fade
	strength := bump(edge*edge) * bump(end*end*end*end) * bump(behind*behind) * s.radius / width
	if strength == 0 {
		return 0, vec.Vec3{}
	}
	return s.speed * strength, s.axis.Add(across.Mul(s.spread / width)).Normalize()
}

// swirl turns like a solid inside its core and as a free vortex far outside it.
func (s *source) swirl(p vec.Vec3) (float32, vec.Vec3) {
	offset := p.Sub(s.position)
	around := s.axis.Cross(offset)
	ratio, end := around.Len()/s.radius, offset.Dot(offset)*s.fade*s.fade
	return s.speed * 2 * ratio / (1 + ratio*ratio) * bump(end*end), around.Normalize()
}
