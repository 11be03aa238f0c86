package render

import (
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
)

// Light is what lights hair and meshes. Its colours are linear RGB: 1 shows a white surface as about white.
type Light struct {
	// Direction points from the scene towards the key light, in world space. If it is zero, the key light
	// stays above the camera's left shoulder.
	Direction vec.Vec3
	Key       vec.Vec3 // the light that casts shadows and highlights
	Sky       vec.Vec3 // soft light from above
	Ground    vec.Vec3 // soft light from below
	Rim       vec.Vec3 // light from behind, wherever the camera is, which outlines shapes
	// Gleam, from 0 to 4, is for show. At 0, hair is as matt as a path tracer makes it. More makes its highlights
	// narrower and stronger, and thin hair richer in colour.
	Gleam float32
}

// DefaultLight returns a warm key light under a cool sky.
func DefaultLight() Light {
	return Light{
		Key: vec.Vec3{1.05, 0.96, 0.84}, Sky: vec.Vec3{0.44, 0.48, 0.58},
		Ground: vec.Vec3{0.34, 0.28, 0.25}, Rim: vec.Vec3{0.55, 0.56, 0.62}, Gleam: 1,
	}
}

// Background is what is seen where there is nothing else, in linear RGB. The zero Background is transparent.
type Background struct {
	Opaque  bool
	Zenith  vec.Vec3 // straight up
	Horizon vec.Vec3
	Nadir   vec.Vec3 // straight down
	Haze    float32  // world units: the distance at which things are half lost in the background; 0 is no haze
}

// Daylight returns a clear sky.
func Daylight() Background {
	return Background{
		Opaque: true, Zenith: vec.Vec3{0.1, 0.32, 0.95}, Horizon: vec.Vec3{0.62, 0.82, 1.15}, Nadir: vec.Vec3{0.45, 0.5, 0.52},
	}
}

// brightest bounds each channel of a light, so that sums of light stay finite.
const brightest = 1e4

func positive(color vec.Vec3) vec.Vec3 {
	return color.Max(vec.Vec3{}).Min(vec.Vec3{brightest, brightest, brightest})
}

const mostGleam = 4

// overLeftShoulder points, in view space, to a key light that was given no direction.
var overLeftShoulder = vec.Vec3{-0.5, -0.55, -0.67}

// setLighting takes the light and the background into view space.
func (s *System) setLighting() {
	space, light, back := &s.space, &s.Light, &s.Background
	direction := func(d vec.Vec3) vec.Vec3 { return space.Turn.Direction(d.Normalize()).Normalize() }
	key := direction(light.Direction)
	if key == (vec.Vec3{}) {
		key = overLeftShoulder.Normalize()
	}
	// The rim light is behind the scene and above it, on the side away from the key.
	space.Picture.Lighting = frame.Lighting{
		ToKey: key, ToRim: vec.Vec3{-1.5 * key[0], -0.4, 0.65}.Normalize(), Up: direction(s.Camera.up()),
		Key: positive(light.Key), Sky: positive(light.Sky), Ground: positive(light.Ground), Rim: positive(light.Rim),
		Gleam:  f32.Clamp(light.Gleam, 0, mostGleam),
		Opaque: back.Opaque, Zenith: positive(back.Zenith), Horizon: positive(back.Horizon), Nadir: positive(back.Nadir),
	}
	s.setLamps()
	if haze := back.Haze * space.Metres; haze > 1e-6 && back.Opaque {
		space.Picture.Haze = 1 / (haze * haze)
	}
	// The axes across the key light are fixed to a direction in the world that no light is likely to have exactly.
	side := direction(vec.Vec3{0.9, 0.05, -0.43}).Cross(key).Normalize()
	if side == (vec.Vec3{}) {
		side = key.Perpendicular()
	}
	space.LightAxes = [3]vec.Vec3{key.Cross(side), side, key.Mul(-1)}
}
