package assets

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/formats/tomlfile"
)

const (
	mostLamps        = 8
	defaultLampReach = 1  // m
	defaultLampAngle = 30 // degrees
)

// SceneLight is the [light] table. Its fields are those of a render.Light, and a nil one leaves that as it is.
type SceneLight struct {
	Direction *vec.Vec3 `min:"-1e9" max:"1e9"` // towards the key light
	Key       *vec.Vec3 `min:"0" max:"1e4"`    // linear RGB, as are the next three
	Sky       *vec.Vec3 `min:"0" max:"1e4"`
	Ground    *vec.Vec3 `min:"0" max:"1e4"`
	Rim       *vec.Vec3 `min:"0" max:"1e4"`
	Gleam     *float32  `min:"0" max:"4"`
}

// SceneLamp is a [[lamp]] table: a light besides the key, in world space.
type SceneLamp struct {
	Kind      string   `enum:"point,spot,directional"`
	Color     vec.Vec3 `min:"0" max:"1e4"`    // linear RGB
	Position  vec.Vec3 `min:"-1e9" max:"1e9"` // m
	Target    vec.Vec3 `min:"-1e9" max:"1e9"` // m, of a spot
	Direction vec.Vec3 `min:"-1e9" max:"1e9"` // towards a directional lamp
	Reach     float32  `above:"0" max:"1e9"`  // m, at which the light is half as bright
	Angle     float32  `above:"0" max:"180"`  // degrees, from a spot's axis to its edge
}

func defaultSceneLamp() SceneLamp {
	return SceneLamp{Kind: "point", Color: vec.Vec3{1, 1, 1}, Reach: defaultLampReach, Angle: defaultLampAngle}
}

// check is given the lamp's number in its scene, from 1.
func (l *SceneLamp) check(t tomlfile.Table, number int) error {
	placed, spot := l.Kind != "directional", l.Kind == "spot"
	for _, own := range [...]struct {
		key  string
		fits bool
	}{{"position", placed}, {"reach", placed}, {"target", spot}, {"angle", spot}, {"direction", !placed}} {
		if t.Has(own.key) && !own.fits {
			return t.Errorf(own.key, "lamp.%s is not for kind %q", own.key, l.Kind)
		}
	}
	switch {
	case number > mostLamps:
		return t.Errorf("kind", "a scene can have %d lamps", mostLamps)
	case !placed && l.Direction.Len() < 1e-9:
		return t.Errorf("kind", "a directional lamp needs the key direction, which points towards it")
	case spot && l.Target.Sub(l.Position).Len() < 1e-9:
		return t.Errorf("kind", "a spot needs a target away from its position")
	}
	return nil
}
