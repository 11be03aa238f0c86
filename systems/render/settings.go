package render

import (
	"errors"
	"fmt"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/locks"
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
		Opaque: true, Zenith: vec.Vec3{0.1, 0.32, 0.95}, Horizon: vec.Vec3{0.62, 0.82, 1.15}, Nadir: vec.Vec3{0.45, 0.5, 0.52},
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
	if q.check() != nil {
		return fmt.Sprintf("Quality(%d)", int(q))
	}
	return [...]string{"lowest", "low", "medium", "high", "best"}[q-Lowest]
}

var errQuality = errors.New("render: Quality must be from Lowest to Best")

func (q Quality) check() error {
	if q < Lowest || q > Best {
		return errQuality
	}
	return nil
}

// level is what a Quality stands for.
type level struct {
	samples int // along each side of a pixel
	shadow  int // texels along each side of a shadow map
	hair    locks.Detail
}

func (q Quality) level() level {
	return [...]level{
		{1, 256, locks.Detail{Fibres: 32, Load: 1.2, Skip: 0.45, Tolerance: 0.0016, Points: 33, Cells: 16}},
		{1, 384, locks.Detail{Fibres: 22, Load: 1.6, Skip: 0.15, Tolerance: 0.001, Points: 49, Cells: 20}},
		{2, 512, locks.Detail{Fibres: 13, Load: 1.5, Tolerance: 0.0006, Points: 66, Cells: 25}},
		{2, 768, locks.Detail{Fibres: 6, Load: 20, Tolerance: 0.00025, Points: 113, Cells: 42}},
		{3, 768, locks.Detail{Fibres: 3, Load: 50, Tolerance: 0.00012, Points: 145, Cells: 64}},
	}[q-Lowest]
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
