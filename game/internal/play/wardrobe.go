package play

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/game/internal/cast"
	"github.com/tousle/tousle/game/internal/source"
	"github.com/tousle/tousle/internal/app/figure"
)

// change is a new style on its way. It is grown on another goroutine, and the game goes on meanwhile.
type change struct {
	scene *assets.Scene
	ready chan changed
}

type changed struct {
	role cast.Role
	err  error
}

// The styles that are worn with another.
var facialHair, animalHair = []string{"beard", "moustache", "eyebrows"}, []string{"mane", "tail"}

// Styles returns those that the player can have as the main one.
func (s *Session) Styles() []string {
	return slices.DeleteFunc(styles.Names(), func(name string) bool { return slices.Contains(facialHair, name) || slices.Contains(animalHair, name) })
}

// Additions returns the styles that the player can wear as well. A mane and a tail are for a character from a file.
func (s *Session) Additions() []string {
	switch {
	case s.OnFigure():
		return facialHair
	case s.role.Rig != nil && s.role.Rig.Style != "":
		return slices.Concat(facialHair, animalHair)
	}
	return nil
}

// wanted returns the scene that the player wears, or soon will.
func (s *Session) wanted() *assets.Scene {
	if s.change != nil {
		return s.change.scene
	}
	return s.role.Scene
}

// Wearing returns the name of the player's style, or of the file that the hair is from. While [Session.Changing]
// it is that of the new style.
func (s *Session) Wearing() string {
	h := &s.wanted().Hair[0]
	if r := s.role.Rig; r != nil && r.Style != "" && s.change == nil {
		return source.Base(styles.Split(r.Style)[0])
	}
	return cmp.Or(source.Base(h.Groom), source.Base(h.Style), styles.Names()[0])
}

// Has reports whether the player wears a style, or soon will.
func (s *Session) Has(style string) bool {
	return slices.ContainsFunc(s.wanted().Hair, func(h assets.SceneHair) bool { return h.Style == style })
}

// Changing reports whether a new style is still being grown.
func (s *Session) Changing() bool { return s.change != nil }

func (s *Session) nextStyle() { s.Wear(next(s.Styles(), s.Wearing())) }

// Wear gives the player a built-in style, with its own colour and feel, in a frame or a few. Additions stay.
func (s *Session) Wear(style string) {
	hair := s.nextHair()
	kept := slices.DeleteFunc(hair[1:], func(h assets.SceneHair) bool { return !slices.Contains(s.Additions(), h.Style) })
	s.startChange(append([]assets.SceneHair{like(hair[0], style)}, kept...))
}

// Toggle adds a style to what the player wears, or takes it off unless it is the only one.
func (s *Session) Toggle(style string) {
	hair := s.nextHair()
	if i := slices.IndexFunc(hair, func(h assets.SceneHair) bool { return h.Style == style }); i < 0 {
		s.startChange(append(hair, like(hair[0], style)))
	} else if len(hair) > 1 {
		s.startChange(slices.Delete(hair, i, i+1))
	}
}

// nextHair returns a copy of the hair that a further change starts from.
func (s *Session) nextHair() []assets.SceneHair {
	if s.change != nil {
		return slices.Clone(s.change.scene.Hair)
	}
	hair := s.live().Scene.Hair
	if r := s.role.Rig; r != nil && hair[0].Style == "" { // the rig chose it
		hair[0].Style = r.Style
	}
	return hair
}

// like returns a style with the models of some other hair.
func like(other assets.SceneHair, style string) assets.SceneHair {
	hair := assets.DefaultSceneHair()
	hair.Style, hair.Model, hair.Interaction = style, other.Model, other.Interaction
	return hair
}

// startChange starts to grow some hair, in place of any that was on its way.
func (s *Session) startChange(hair []assets.SceneHair) {
	c := &change{scene: s.live().Scene, ready: make(chan changed, 1)}
	c.scene.Hair, s.change = hair, c
	from, build, quality := s.config.Source, s.build, s.Quality.Tier().Render
	go func() {
		role, err := newRole(from, c.scene)
		if role.Build = build; err == nil {
			err = role.Prepare(quality)
		}
		c.ready <- changed{role, err}
	}()
}

// finishChange puts the new hair on, if it is ready.
func (s *Session) finishChange() {
	if s.change == nil || len(s.change.ready) == 0 {
		return
	}
	done := <-s.change.ready
	if s.change = nil; done.err == nil {
		done.err = s.stage(done.role)
	}
	if s.Report(done.err); done.err == nil {
		s.matchFacialHair()
	}
}

// matchFacialHair gives it the colour of the first hair.
func (s *Session) matchFacialHair() {
	first := s.Settings().Look
	for i, hair := range s.Player.Hair[:min(len(s.Player.Hair), len(s.role.Scene.Hair))] {
		if o, err := hair.Options(); err == nil && slices.Contains(facialHair, s.role.Scene.Hair[i].Style) {
			o.Look.Melanin, o.Look.Redness, o.Look.Dye = first.Melanin, first.Redness, first.Dye
			s.Report(hair.SetOptions(o))
		}
	}
}

// OnFigure reports whether the player is the built-in figure, which has a build and may have a hat.
func (s *Session) OnFigure() bool { return s.role.Rig == nil && !cast.IsExhibit(s.role.Scene) }

// suitedBuild returns the figure that a scene starts on if none is asked for.
func suitedBuild(scene *assets.Scene) figure.Build {
	if slices.ContainsFunc(scene.Hair, func(h assets.SceneHair) bool { return h.Style == "beard" || h.Style == "moustache" }) {
		return figure.Broad
	}
	return figure.Slim
}

// Build returns that of the player's figure.
func (s *Session) Build() figure.Build { return s.build }

// nextFigure changes the player's build. Its hair is put on anew.
func (s *Session) nextFigure() {
	if s.OnFigure() {
		s.build = next(figure.Builds(), s.build)
		s.startChange(s.nextHair())
	}
}

// HasHat reports whether the player's figure wears its hat.
func (s *Session) HasHat() bool { return s.hat }

func (s *Session) toggleHat() {
	s.hat = !s.hat && s.OnFigure()
	for _, a := range s.LineUp() {
		s.Report(a.SetHat(s.hat))
	}
}
