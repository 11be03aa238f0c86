package play

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/cast"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/app/rig"
)

// newRole reads the files of a scene. It may run on any goroutine.
func newRole(from source.Source, scene *assets.Scene) (cast.Role, error) {
	return cast.NewRole(scene, rig.Options{Animation: from.Animation})
}

// dress stages a scene at once, in place of any change of style that is on its way.
func (s *Session) dress(from source.Source, scene *assets.Scene) error {
	role, err := newRole(from, scene)
	if err != nil {
		return err
	}
	if role.Rig != nil {
		for _, line := range slices.Concat(role.Rig.Notes, role.Rig.Warnings) {
			s.notify(Info, line)
		}
	}
	s.change = nil
	return s.stage(role)
}

// stage makes the player anew, where the old one stands. If the scene is wrong, the old one stays.
func (s *Session) stage(role cast.Role) error {
	scene := role.Scene
	at := walker.Walker{Position: vec.Vec3{0.55, 0, 3.0}, Heading: 0.55}
	if s.Player != nil {
		at = s.Player.Walker
	}
	// The scene's first gusts are the ones that the wind slider sets.
	staged, gust := *scene, source.Breeze()
	var breeze float32
	if i := slices.IndexFunc(scene.Winds, func(w assets.SceneWind) bool { return w.Kind == "gust" && w.Velocity.Len() > 0 }); i >= 0 {
		staged.Winds, gust = slices.Delete(slices.Clone(scene.Winds), i, i+1), scene.Winds[i]
		breeze = gust.Velocity.Len()
	}
	role.Scene, role.Build = &staged, s.build
	player, err := s.troupe.Lead(role, at, s.Player)
	if err != nil {
		return err
	}
	comparing, before := s.lineUp.of, float32(0)
	for _, twin := range s.lineUp.twins {
		err = errors.Join(err, s.dismiss(twin))
	}
	if s.Player != nil {
		_, before = s.Player.Focus()
		err = errors.Join(err, s.dismiss(s.Player))
	}
	s.Player, s.role, s.gust, s.Breeze, s.lineUp.twins = player, role, gust, breeze, nil
	if head, radius := player.Focus(); radius != before {
		if head[1]-player.Position[1] < 1 { // look down on an animal, not up from the ground
			s.Camera.Pitch = max(s.Camera.Pitch, 0.3)
		}
		s.Camera.Near = 0.37 + 3*radius
		s.Camera.Far = max(s.Camera.Far, s.Camera.Near+0.27)
	}
	return errors.Join(err, player.SetHat(s.hat), s.lineUpFor(comparing))
}

func (s *Session) dismiss(a *cast.Actor) error {
	for _, h := range a.Hair {
		s.Tools.Forget(h)
	}
	return a.Remove()
}

// live returns the player's role with the settings as they are now.
func (s *Session) live() cast.Role {
	role, scene := s.role, *s.role.Scene
	role.Scene = &scene
	scene.Hair, scene.Winds = slices.Clone(scene.Hair), slices.Clone(scene.Winds)
	for i, hair := range s.Player.Hair[:min(len(s.Player.Hair), len(scene.Hair))] {
		o, err := hair.Options()
		if err != nil {
			continue // a mod has removed it
		}
		h := &scene.Hair[i]
		h.Model, h.Interaction, h.Stiffness, h.Curl, h.Wetness = o.Model, o.Interaction, o.Stiffness, o.Curl, o.Wetness
		h.Volume, h.Look = assets.SceneVolume(o.Volume), assets.NewSceneLook(o.Look)
	}
	if gust := s.gust; s.Breeze > 0 {
		gust.Velocity = gust.Velocity.Normalize().Mul(s.Breeze)
		scene.Winds = slices.Insert(scene.Winds, 0, gust)
	}
	return role
}

// Settings returns those of the player's hair.
func (s *Session) Settings() tousle.HairOptions {
	for _, hair := range s.Player.Hair {
		if o, err := hair.Options(); err == nil {
			return o
		}
	}
	return tousle.HairOptions{}
}

// Adjust changes the settings of all the player's hair, and the twins' with it.
func (s *Session) Adjust(change func(*tousle.HairOptions)) {
	for i, hair := range s.Player.Hair {
		o, err := hair.Options()
		if err != nil {
			continue
		}
		change(&o)
		s.Report(hair.SetOptions(o))
		for k, twin := range s.lineUp.twins {
			other := o
			s.setTwinModel(k, &other)
			s.Report(twin.Hair[i].SetOptions(other))
		}
	}
}

// reload plays the files again.
func (s *Session) reload() { s.open(s.config.Source, true) }

// Drop plays a scene, a recipe, a groom or a character that was dropped on the window.
func (s *Session) Drop(files fs.FS) {
	from, err := s.config.Source.Dropped(files)
	if s.Report(err); err == nil {
		s.open(from, false)
	}
}

func (s *Session) open(from source.Source, again bool) {
	scene, err := from.Load()
	if err == nil {
		err = s.dress(from, scene)
	}
	// A broken scene is watched too, with the files that it names, so that mending any of them brings it back.
	if err == nil || again {
		s.watcher.Watch(from.Files(scene))
	}
	if err != nil {
		s.notify(Problem, err.Error()+". The scene stays as it was.")
		return
	}
	s.config.Source = from
	s.Notices = slices.DeleteFunc(s.Notices, func(n Notice) bool { return n.Tone == Problem })
	verb := "Opened "
	if again {
		verb = "Reloaded "
	}
	s.notify(Success, verb+from.Name())
}

func (s *Session) save() {
	scene := s.live().Scene
	edited := make([]*assets.Groom, len(scene.Hair))
	for i, hair := range s.Player.Hair[:min(len(s.Player.Hair), len(edited))] {
		if !s.Tools.Edited(hair) && (scene.FS == nil || scene.Hair[i].Groom == "" && !source.IsRecipe(scene.Hair[i].Style)) {
			continue
		}
		var err error
		if edited[i], err = hair.Groom(); err != nil {
			s.Report(err)
			return
		}
	}
	path, err := source.Save(s.config.SaveDir, scene, edited)
	if s.OnFigure() && s.build != suitedBuild(scene) {
		path += " --figure " + s.build.String()
	}
	if s.Report(err); err == nil {
		s.notify(Success, "Saved. To play it again: tousle play "+path)
	}
}
