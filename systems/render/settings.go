package render

import (
	"fmt"

	"github.com/tousle/tousle/engine/vec"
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
}

// DefaultLight returns a warm key light under a cool sky.
func DefaultLight() Light {
	return Light{
		Key: vec.Vec3{1.05, 0.96, 0.84}, Sky: vec.Vec3{0.44, 0.48, 0.58},
		Ground: vec.Vec3{0.34, 0.28, 0.25}, Rim: vec.Vec3{0.55, 0.56, 0.62},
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
		Opaque: true, Zenith: vec.Vec3{0.13, 0.33, 0.85}, Horizon: vec.Vec3{0.78, 0.86, 0.98}, Nadir: vec.Vec3{0.45, 0.5, 0.52},
	}
}

// Studio returns a dim, even backdrop for portraits.
func Studio() Background {
	return Background{
		Opaque: true, Zenith: vec.Vec3{0.05, 0.07, 0.11}, Horizon: vec.Vec3{0.15, 0.19, 0.25}, Nadir: vec.Vec3{0.03, 0.04, 0.06},
	}
}

// Quality trades looks for time. The levels are consecutive numbers, so a game can step through them.
type Quality int

// The levels of quality.
const (
	Lowest Quality = iota - 2 // for playing without a GPU on a slow machine
	Low                       // for playing without a GPU
	Medium                    // for playing with a GPU
	High                      // for close-ups with a GPU, and for films
	Best                      // for stills
)

// String returns the level's name in lower case.
func (q Quality) String() string {
	if q < Lowest || q > Best {
		return fmt.Sprintf("Quality(%d)", int(q))
	}
	return [...]string{"lowest", "low", "medium", "high", "best"}[q-Lowest]
}

// level is what a Quality stands for.
type level struct {
	samples   int     // along each side of a pixel
	fibres    int     // in a ribbon
	tolerance float32 // m, how far a ribbon's straight pieces may stray from its curve
	points    int     // the most in a ribbon
	cells     int     // along each side of the volume that shades a head of hair
	shadow    int     // texels along each side of a shadow map
}

func (q Quality) level() level {
	return [...]level{
		{1, 32, 0.0016, 33, 20, 256},
		{1, 22, 0.001, 49, 24, 384},
		{2, 12, 0.0005, 81, 28, 512},
		{2, 5, 0.00025, 129, 44, 768},
		{3, 2, 0.00012, 193, 64, 1024},
	}[max(Lowest, min(q, Best))-Lowest]
}

// Layer picks a part of a picture, so that a game can draw a sprite of its own between two parts.
type Layer = frame.Layer

// The layers. Each head of hair is split at the depth of its head's centre.
const (
	Whole  Layer = frame.Whole  // everything
	Behind Layer = frame.Behind // the background, the meshes, and the hair behind each head's centre
	Front  Layer = frame.Front  // the rest of the hair, and lines and dots
)

// Frame is a picture that is ready to be drawn by package soft or package gpu.
type Frame = frame.Frame
