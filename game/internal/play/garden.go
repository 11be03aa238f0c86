package play

import (
	"errors"
	"math"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/cast"
	"github.com/tousle/tousle/game/internal/level"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/internal/compute/f32"
)

// garden is the level as it stands in a world.
type garden struct {
	*level.Level
	world    *tousle.World
	meshes   engine.Map[components.Mesh]
	surfaces []engine.Entity
	props    []tousle.Collider
	winds    []tousle.Wind
	gusts    tousle.Wind
}

func newGarden(world *tousle.World) (*garden, error) {
	g := &garden{Level: level.New(), world: world, meshes: engine.NewMap[components.Mesh](world.Engine())}
	for _, mesh := range g.Meshes {
		e := world.Engine().NewEntity()
		g.meshes.Set(e, mesh)
		g.surfaces = append(g.surfaces, e)
	}
	for _, prop := range g.Props {
		collider, err := world.AddCollider(components.Solid{Shape: prop.Shape, Friction: 0.4})
		if err != nil {
			return nil, err
		}
		g.props = append(g.props, collider)
	}
	for _, source := range g.Winds {
		wind, err := world.AddWind(source)
		if err != nil {
			return nil, err
		}
		g.winds = append(g.winds, wind)
	}
	var err error
	if g.gusts, err = world.AddWind(components.Wind{}); err != nil {
		return nil, err
	}
	if _, err := world.AddCollider(tousle.Plane(vec.Vec3{}, vec.Vec3{0, 1, 0})); err != nil {
		return nil, err
	}
	r := world.Renderer()
	r.Light, r.Background = level.Light(), level.Sky()
	return g, g.update(0, nil, components.Wind{})
}

func (g *garden) update(dt float32, heads []vec.Vec3, gusts components.Wind) error {
	g.Update(dt, g.world.SampleAir, heads)
	err := g.gusts.Set(gusts)
	for i, prop := range g.Props {
		err = errors.Join(err, g.props[i].SetTransform(vec.Rigid(prop.Position, prop.Rotation)))
	}
	for i, source := range g.Winds {
		err = errors.Join(err, g.winds[i].Set(source))
	}
	return err
}

// show brings the world's meshes up to date.
func (g *garden) show() {
	for i, e := range g.surfaces {
		g.meshes.Set(e, g.Meshes[i])
	}
}

// gusts returns the wind over the whole garden. It swells every few seconds, except around an exhibit.
// Unless a scene or the slider has set it, it drops while a tool is in hand.
func (s *Session) gusts() components.Wind {
	wind, speed := s.gust.Wind(), s.Breeze
	if !cast.IsExhibit(s.role.Scene) {
		swell := float32(math.Sin(0.6*s.Elapsed) + 0.4*math.Sin(1.7*s.Elapsed+1))
		speed *= 0.75 + 0.9*f32.Smooth(0.2, 1.2, swell)
	}
	if s.gust == source.Breeze() && s.Breeze == s.gust.Velocity.Len() && s.Tools.Kind != tools.None {
		speed *= 0.2
	}
	wind.Velocity = wind.Velocity.Normalize().Mul(min(speed, 300))
	return wind
}
