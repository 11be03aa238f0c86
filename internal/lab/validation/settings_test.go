package validation

import (
	"math"
	"strings"
	"testing"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab"
)

func TestDragMultipliesTheLeanInALightWind(t *testing.T) {
	leanWith := func(drag float32) float64 {
		scene, options := lab.Empty(components.DragAir), fibres(400)
		scene.Air.Wind, options.Drag, options.Friction, options.Damping = vec.Vec3{1, 0, 0}, drag, components.Off, 0.3
		r := lab.Play(scene)
		r.WearStrands(options, lock(24, vec.Vec3{}, down, 0.02, 0.25)...)
		r.Run(3)
		return lean(r)
	}
	if usual, double, none := leanWith(0), leanWith(2), leanWith(components.Off); math.Abs(double/usual-2) > 0.1 || math.Abs(none) > 0.01 {
		t.Errorf("it leans %.2f° by default, %.2f° with twice the drag and %.2f° with none", usual, double, none)
	}
}

func TestMoreFrictionEndsASwingSooner(t *testing.T) {
	last := math.Inf(1)
	for _, friction := range []float32{components.Off, 1, 3} {
		options := fibres(400)
		options.Friction = friction
		left := halfRange(Nudge(&lab.Notebook{}, 24, 0.25, options), 2)
		if !(left < 0.8*last) {
			t.Errorf("with friction %g it swings by %g m after 2 s, and with less by %g", friction, left, last)
		}
		last = left
	}
}

func TestRecoveryLeavesTiltedAndBlownHairAlone(t *testing.T) {
	for name, c := range map[string]struct{ tilt, wind float32 }{"tilted": {tilt: 0.6}, "blown": {wind: 4}} {
		var tips [2][]vec.Vec3
		for i, seconds := range []float32{components.Off, 1} {
			r := lab.Play(lab.Bust(components.SPHAir, c.wind))
			r.Wear(lab.Style("long", 32), &tousle.HairOptions{Recover: seconds})
			r.Move(6, func(float64) vec.Mat4 { return vec.QuatRotate(c.tilt, alongZ).Mat4() })
			tips[i] = r.Tips()
		}
		if apart := lab.Apart(tips[0], tips[1]); apart != 0 {
			t.Errorf("%s hair has been pulled by %g m", name, apart)
		}
	}
}

func TestSceneKeysSetTheMotionOfHairAndSurviveWriting(t *testing.T) {
	for keys, want := range map[string][4]float32{
		"": {0, 1, 1, 3},
		"damping = 0.2\ndrag = 2\nfriction = 0.5\nrecover = 7": {0.2, 2, 0.5, 7},
		"damping = 0\ndrag = 0\nfriction = 0\nrecover = 0":     {components.Off, components.Off, components.Off, components.Off},
	} {
		scene := lab.Must(assets.ReadScene(strings.NewReader("[[hair]]\nstyle = 'eyebrows'\nguides = 4\n"+keys), "keys.toml"))
		var written strings.Builder
		lab.Check(assets.WriteScene(&written, "keys.toml", scene))
		o := lab.Must(lab.Play(lab.Must(assets.ReadScene(strings.NewReader(written.String()), "keys.toml"))).Worn.Options())
		if got := [4]float32{o.Damping, o.Drag, o.Friction, o.Recover}; got != want {
			t.Errorf("%q gives %v, want %v", keys, got, want)
		}
	}
}

func TestAWrongSettingOfMotionIsAnErrorThatNamesIt(t *testing.T) {
	r, nan := lab.Play(lab.Empty(components.NoAir)), float32(math.NaN())
	for name, o := range map[string]tousle.HairOptions{"Damping": {Damping: 2}, "Drag": {Drag: nan}, "Friction": {Friction: -5}, "Recover": {Recover: 1e9}} {
		if _, err := r.Character.AddHair(lab.Style("long", 4), &o); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("a wrong %s gives %v", name, err)
		}
	}
}

func TestExtremeSettingsOfMotionKeepHairWhole(t *testing.T) {
	for _, rate := range []float64{20, 240} {
		for _, o := range []tousle.HairOptions{
			{Damping: 1, Drag: 100, Friction: 100, Recover: 1e-6, Wetness: 1, Volume: components.Volume{Fullness: 1, Pressure: 1, Viscosity: 20}},
			{Friction: 100}, {Drag: 100}, {Drag: components.Off, Friction: components.Off, Recover: 0.05},
		} {
			r := atRate(lab.Play(lab.Bust(components.SPHAir, 0)), rate)
			r.Wear(lab.Style("long", 48), &o)
			var fastest float64
			r.Shake(2.0/3, func() { fastest = max(fastest, r.Speed()) })
			r.Run(2, func() { fastest = max(fastest, r.Speed()) })
			if !(fastest < 10 && r.Speed() < 1 && r.Stretch() < 1e-4) || r.Hair.Resets > 0 {
				t.Errorf("%g Hz, %+v: up to %g m/s, and %g at the end, with %d resets", rate, o, fastest, r.Speed(), r.Hair.Resets)
			}
		}
	}
}
