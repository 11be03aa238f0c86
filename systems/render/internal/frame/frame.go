// Package frame holds what the front end of the renderer hands to its back ends.
//
// View space is in metres, with the camera at the origin, X to the right, Y down and Z ahead. Screen space is in
// samples, of which a pixel has Samples × Samples.
package frame

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
)

// Layer picks a part of a picture.
type Layer uint8

// The layers.
const (
	Whole Layer = iota
	Behind
	Front
)

// Frame is a Picture that users can pass on but not look into.
type Frame struct{ picture Picture }

// Size returns the size of the picture in pixels. It is zero if there is nothing to draw.
func (f *Frame) Size() (width, height int) {
	if f == nil || f.picture.Samples == 0 {
		return 0, 0
	}
	return f.picture.Width / f.picture.Samples, f.picture.Height / f.picture.Samples
}

// Open returns the contents of f.
func Open(f *Frame) *Picture { return &f.picture }

// Picture is everything that a back end draws.
type Picture struct {
	View
	Workers *engine.Workers
	Marks   []Mark
}

// View maps view space to screen space.
type View struct {
	Width, Height int // samples
	Samples       int
	Perspective   bool
	Focal         float32 // samples per metre: at a depth of 1 m, if there is perspective
	Near          float32 // m
}

// Scale returns the samples per metre at depth z.
func (v *View) Scale(z float32) float32 {
	if v.Perspective {
		return v.Focal / z
	}
	return v.Focal
}

// Project returns the screen position of p.
func (v *View) Project(p vec.Vec3) (x, y float32) {
	scale := v.Scale(p[2])
	return float32(v.Width)/2 + p[0]*scale, float32(v.Height)/2 + p[1]*scale
}

// Mark is a line with round ends, in screen space. A dot is a line of no length.
type Mark struct {
	X0, Y0, X1, Y1 float32
	Z0, Z1         float32 // m
	Radius         float32
	Color          [4]float32 // display RGB times opacity, and opacity
}
