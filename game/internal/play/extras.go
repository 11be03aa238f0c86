package play

import (
	"errors"
	"math"
	"sync"

	"github.com/tousle/tousle/assets/styles"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/cast"
	"github.com/tousle/tousle/game/internal/level"
	"github.com/tousle/tousle/game/internal/shapes"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/compute/f32"
)

// personalSpace is the nearest that two people stand, in metres.
const personalSpace = 0.42

// extra is another person in the garden, who jogs round the path or keeps to a place.
type extra struct {
	*cast.Actor
	jogs    bool
	home    vec.Vec3
	roam    float32 // m from home
	greeted bool
}

// costumes returns those of the extras, which are made once and then only read.
var costumes = sync.OnceValues(func() (all []cast.Costume, err error) {
	for i, c := range []struct {
		build figure.Build
		style string
	}{{figure.Slim, "long"}, {figure.Broad, "locs"}, {figure.Slim, "bob"}, {figure.Slim, "braid"}} {
		recipe, err := styles.Load(c.style)
		if err != nil {
			return nil, err
		}
		groom, err := recipe.Grow(&styles.Options{Strands: 1500, Seed: uint64(i + 1)})
		if err != nil {
			return nil, err
		}
		c.build.Model() // made here, and not in the game's first frame
		all = append(all, cast.Costume{Build: c.build, Outfit: [...]int{4, 1, 2, 3}[i], Bands: recipe.Bands(), Groom: groom})
	}
	return all, nil
})

// setExtras brings the other people on or sends them off.
func (s *Session) setExtras(wanted bool) (err error) {
	if !wanted {
		for _, e := range s.extras {
			err = errors.Join(err, s.dismiss(e.Actor))
		}
		s.extras = nil
	}
	if !wanted || s.extras != nil {
		return err
	}
	dressed, err := costumes()
	if err != nil {
		return err
	}
	signs := &s.garden.Signs
	for i, role := range []struct {
		heading float32
		extra
	}{
		{-1.2, extra{home: signs[level.Fan].Centre, roam: 0.2}},
		{-0.3, extra{home: signs[level.Trampoline].Centre, roam: 0.3}},
		{0, extra{home: signs[level.Turntable].Centre, roam: 0.5}},
		{-0.8, extra{home: shapes.Polar(3.9, level.PathRadius, 0), jogs: true}},
	} {
		if role.Actor, err = s.troupe.Extra(dressed[i], walker.Walker{Position: role.home, Heading: role.heading}); err != nil {
			return err
		}
		s.extras = append(s.extras, role.extra)
	}
	return nil
}

// moveExtras lets dt seconds pass for the extras.
func (s *Session) moveExtras(dt float32) {
	for i := range s.extras {
		e := &s.extras[i]
		toPlayer := s.Player.Position.Sub(e.Position)
		across, near := vec.Vec3{toPlayer[0], 0, toPlayer[2]}, toPlayer.Len() < 1.8
		e.Update(s.garden.Level, e.intent(s.garden.Level, across), dt)
		if overlap := personalSpace - across.Len(); overlap > 0 && f32.Abs(toPlayer[1]) < 1 {
			shove := across.Normalize().Mul(overlap * f32.Ease(20, dt) / 2)
			s.Player.Position, e.Position = s.Player.Position.Add(shove), e.Position.Sub(shove)
		}

		// They watch the player who comes near, and greet them with a toss of the hair.
		var look float32
		if bearing := f32.Wrap(f32.Atan2(across[0], across[2]) - e.Heading); near && f32.Abs(bearing) < 1.6 {
			look = f32.Clamp(bearing, -1, 1)
		}
		e.Look += (look - e.Look) * f32.Ease(5, dt)
		if near && !e.greeted && !e.jogs {
			e.Gesture(cast.Toss)
		} else if i == 0 && math.Mod(s.Elapsed, 11) > 11-float64(dt) {
			e.Gesture(cast.Shake)
		}
		e.greeted = near || e.greeted && toPlayer.Len() < 3
	}
}

func (e *extra) intent(l *level.Level, toPlayer vec.Vec3) walker.Intent {
	if !e.jogs {
		if back := e.home.Sub(vec.Vec3{e.Position[0], 0, e.Position[2]}); back.Len() > e.roam && toPlayer.Len() > 2*personalSpace {
			return walker.Intent{Velocity: back.Normalize().Mul(0.8)}
		}
		return walker.Intent{}
	}
	ahead := shapes.Polar(f32.Atan2(e.Position[0], e.Position[2])-0.15, level.PathRadius, e.Position[1]).Sub(e.Position).Normalize()
	if toPlayer.Len() < 1.5 && toPlayer.Dot(ahead) > 0 {
		aside := ahead.Cross(vec.Vec3{0, 1, 0})
		if aside.Dot(toPlayer) > 0 {
			aside = aside.Mul(-1)
		}
		ahead = ahead.Add(aside.Mul(0.6)).Normalize()
	}
	return walker.Intent{Velocity: ahead.Mul(3), Crouch: e.Position.Sub(l.Signs[level.LowBar].Centre).Len() < 0.9}
}
