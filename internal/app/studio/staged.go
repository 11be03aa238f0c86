package studio

import (
	"cmp"
	"errors"
	"math"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
)

// loadScene reads the scene. A groom or a style in the options takes the place of its first.
func (j *job) loadScene() (err error) {
	if j.scene, err = assets.LoadScene(j.Scene); err != nil {
		return err
	}
	if j.Character != "" && j.scene.Character != "" && j.Character != j.scene.Character { // its [rig] is of another file
		j.scene.Rig = assets.Rigging{}
	}
	if j.Character = cmp.Or(j.Character, j.scene.Character); j.Character == "" && j.Motion != "" {
		return errors.New("--motion is not for a scene, whose keys move its head")
	}
	if j.Groom != "" || j.Style != "" || j.Length != 0 || j.Seed != 0 {
		if len(j.scene.Hair) == 0 {
			j.scene.Hair = append(j.scene.Hair, assets.DefaultSceneHair())
		}
		h := &j.scene.Hair[0]
		switch {
		case j.Groom != "":
			h.Groom, h.Style, h.Placement = j.Groom, "", j.placement()
		case j.Style != "":
			all := styles.Split(j.Style)
			h.Groom, h.Style = "", all[0]
			for _, style := range all[1:] {
				j.scene.Hair = append(j.scene.Hair, assets.DefaultSceneHair())
				j.scene.Hair[len(j.scene.Hair)-1].Style = style
			}
			h = &j.scene.Hair[0]
		case h.Groom != "":
			return errors.New("--length and --seed are for a style, but the scene has a groom")
		}
		h.Length, h.Seed = cmp.Or(j.Length, h.Length), cmp.Or(j.Seed, h.Seed)
	}
	if j.seconds == 0 {
		j.seconds = 2 // a still shows the hair once it has fallen into place
	} else if keys := j.scene.Keys; len(keys) > 0 {
		j.seconds = max(j.seconds, min(keys[len(keys)-1].Time+1, 10))
	}
	return nil
}

// staged is a scene file, with its colliders made visible.
type staged struct {
	scene     *assets.Scene
	character tousle.Character
	hair      []tousle.Hair
	props     []prop
	head      vec.Vec3 // m
	travels   bool     // the head goes too far for a fixed camera
}

// prop is a visible collider.
type prop struct {
	mesh   func() *components.Mesh
	attach string
	place  vec.Mat4 // on what it is attached to
	framed bool     // the picture must hold all of it
}

func newStaged(j *job, world *tousle.World) (s *staged, err error) {
	s = &staged{scene: j.scene}
	if s.character, err = world.AddCharacter(nil); err != nil {
		return nil, err
	}
	if s.hair, err = s.character.AddScene(j.scene); err != nil {
		return nil, err
	}
	if err := j.Color.apply(world, s.hair...); err != nil {
		return nil, err
	}
	start, _, _ := j.scene.Pose(0)
	s.head = narrow(start)
	hair, err := s.appendHair(nil)
	if err != nil {
		return nil, err
	}
	reach := float32(0.1)
	for _, p := range hair {
		reach = max(reach, p.Sub(s.head).Len())
	}
	for i := range 65 {
		position, _, _ := j.scene.Pose(j.seconds * float64(i) / 64)
		s.travels = s.travels || narrow(position).Sub(s.head).Len() > 2*reach
	}

	add := func(solid components.Solid, attach string, surface components.Mesh) {
		surface.Color, surface.Gloss = vec.Vec3{0.50, 0.47, 0.45}, 0.15
		if attach == "world" {
			surface.Color = vec.Vec3{0.26, 0.30, 0.36}
		}
		var size float32
		for _, p := range surface.Positions {
			size = max(size, p.Add(solid.Position).Len())
		}
		s.props = append(s.props, prop{addMesh(world, surface), attach, vec.Rigid(solid.Position, solid.Rotation), size < 3*reach})
	}
	for i, solid := range styles.Bust() {
		if attach := "head"; j.scene.Head.Bust {
			if i >= 2 {
				attach = "body"
			}
			add(solid, attach, shapeMesh(solid.Shape, reach))
		}
	}
	for i := range j.scene.Colliders {
		c := &j.scene.Colliders[i]
		surface, err := colliderMesh(c, reach)
		if err != nil {
			return nil, err
		}
		add(c.Solid(), c.Attach, surface)
	}
	return s, nil
}

func narrow(p [3]float64) vec.Vec3 { return vec.Vec3{float32(p[0]), float32(p[1]), float32(p[2])} }

func (s *staged) pose(time, _ float64) error {
	time = math.Max(time, 0)
	position, rotation, _ := s.scene.Pose(time)
	s.head = narrow(position)
	for _, p := range s.props {
		switch p.attach {
		case "world":
			p.mesh().Transform = p.place
		case "body":
			p.mesh().Transform = vec.Rigid(s.head, vec.QuatIdent()).Mul4(p.place)
		default:
			p.mesh().Transform = vec.Rigid(s.head, rotation).Mul4(p.place)
		}
	}
	return s.character.PlayScene(s.scene, time)
}

func (*staged) show() {}

func (s *staged) follow() vec.Vec3 {
	if s.travels {
		return s.head
	}
	return vec.Vec3{}
}

func (s *staged) appendHair(points []vec.Vec3) (_ []vec.Vec3, err error) {
	for _, h := range s.hair {
		if points, err = h.AppendPoints(points); err != nil {
			return nil, err
		}
	}
	return points, nil
}

func (s *staged) frame() (shot, error) {
	points, err := s.appendHair(nil)
	for _, p := range s.props {
		if mesh := p.mesh(); p.framed && (p.attach != "world" || !s.travels) {
			for _, at := range mesh.Positions {
				points = append(points, mesh.Transform.Point(at))
			}
		}
	}
	if len(points) == 0 {
		points = appendBall(points, s.head, 0.2)
	}
	for i, p := range points {
		points[i] = p.Sub(s.follow())
	}
	return shot{points: points, margin: 1.18, view: -30, elevation: 10}, err
}
