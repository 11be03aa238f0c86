package render

import (
	"errors"
	"fmt"
	"math"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Lamp is a light besides the key, such as a torch, a spell or a fill. It lights hair and meshes. A head of hair shades
// itself from it softly, but it casts no other shadow. Make one with [DirectionalLamp], [PointLamp] or [SpotLamp].
type Lamp struct {
	Color     vec.Vec3 // linear RGB, as for [Light], close to the lamp
	Position  vec.Vec3 // in world space
	Direction vec.Vec3 // towards the lamp: from the scene for a directional one, and from its target for a spot
	// Reach is the distance at which the light is half as bright, in world units. Beyond that it falls with the
	// square of the distance. A lamp with no reach is directional.
	Reach float32
	// Angle is that between a spot's axis and the edge of its cone, in radians. With none, light goes to all sides.
	Angle float32
}

// DirectionalLamp returns a lamp that is far away in a direction, as the moon is.
func DirectionalLamp(direction, color vec.Vec3) Lamp { return Lamp{Direction: direction, Color: color} }

// PointLamp returns a lamp that shines to all sides, as a flame does.
func PointLamp(position, color vec.Vec3, reach float32) Lamp {
	return Lamp{Position: position, Color: color, Reach: reach}
}

// SpotLamp returns a lamp that shines at a target, in a cone with a soft edge.
func SpotLamp(position, target, color vec.Vec3, reach, angle float32) Lamp {
	return Lamp{Position: position, Direction: position.Sub(target), Color: color, Reach: reach, Angle: angle}
}

func (l *Lamp) check() error {
	aimless := l.Direction.Normalize() == vec.Vec3{}
	switch {
	case !l.Color.Finite() || !l.Position.Finite() || !l.Direction.Finite() || !(vec.Vec3{l.Reach, l.Angle}).Finite():
		return errors.New("it holds NaN or infinity")
	case l.Reach < 0:
		return errors.New("its Reach is negative")
	case l.Angle < 0 || l.Angle > math.Pi:
		return fmt.Errorf("its Angle must be from 0 to π radians, not %g", l.Angle)
	case l.Reach == 0 && (aimless || l.Angle > 0):
		return errors.New("it needs a Reach, or else a Direction and no Angle")
	case l.Angle > 0 && aimless:
		return errors.New("it has an Angle, and so needs a Direction")
	}
	return nil
}

func (s *System) checkLamps() error {
	if len(s.Lamps) > frame.MostLamps {
		return fmt.Errorf("render: there are %d Lamps, and a picture can have %d", len(s.Lamps), frame.MostLamps)
	}
	for i := range s.Lamps {
		if err := s.Lamps[i].check(); err != nil {
			return fmt.Errorf("render: Lamps[%d]: %w", i, err)
		}
	}
	return nil
}

// setLamps takes the lamps into view space.
func (s *System) setLamps() {
	const (
		core     = 0.6  // the share of a spot's angle that is at full brightness
		farthest = 1e12 // m, which keeps squares finite
		least    = 1e-6 // m of reach, and the narrowest edge in cosines
	)
	space := &s.space
	space.Picture.LampCount = len(s.Lamps)
	for i, l := range s.Lamps {
		direction := space.Turn.Direction(l.Direction.Normalize()).Normalize()
		lamp := frame.Lamp{Position: direction, Color: positive(l.Color), Edge: 1}
		if reach := max(l.Reach*space.Metres, least); l.Reach > 0 {
			lamp.Position, lamp.Placed, lamp.Falloff = space.Point(l.Position), 1, 1/(reach*reach)
		}
		if l.Angle > 0 {
			outer := math.Cos(float64(l.Angle))
			edge := max(math.Cos(core*float64(l.Angle))-outer, least)
			lamp.Axis, lamp.Edge = direction.Mul(float32(-1/edge)), float32(-outer/edge)
		}
		if !(lamp.Position.Len() < farthest) {
			lamp = frame.Lamp{}
		}
		space.Picture.Lamps[i] = lamp
	}
}
