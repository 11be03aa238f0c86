// Package cel paints hair as a cartoonist or a pixel artist does: a few broad locks in flat colours, each with a lit
// side, a dark side and a highlight. The renderer's toon and pixel shadings and package sprite all paint with it.
//
// Everything is in screen space: samples, with X to the right, Y down and Z away from the viewer.
// [Hair.Add] lights a lock, a [Canvas] paints it, and for pixel art [Canvas.Tidy] cleans the result up.
package cel

import (
	"image"
	"slices"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Node is a place on a lock's centre line, before it is lit.
type Node struct {
	At     vec.Vec3
	Radius float32  // half the lock's width
	Normal vec.Vec3 // a unit vector out of the mass of hair that the lock is part of
	Tone   float32  // added to what the light gives; see [Point.Tone]
	Gleam  float32  // how far it is from the middle of a highlight, of which the largest ends at ±1
	Gloss  float32  // 0 to 1, the size of a highlight here
}

// Point is a lit [Node]. Between two points its values change linearly.
type Point struct {
	X, Y, Z float32
	Radius  float32
	Tone    float32 // on the centre line, from about 0 in the dark to 1 in full light; it picks the [Ink]
	Side    float32 // how much higher the tone is at the lock's right edge, as seen from its root
	Gleam   float32
	Gloss   float32
}

// Lock is a run of [Hair.Points], from root to tip.
type Lock struct {
	First, End int
	Bounds     image.Rectangle
}

// Hair is the locks of one head of hair.
type Hair struct {
	Points []Point
	Locks  []Lock
	Ramp   Ramp
	Bounds image.Rectangle // holds the locks with their outline

	Depth, Unit float32 // a point's depth on a canvas is Depth + Z × Unit
	Split       float32 // the Z that parts the layer behind a sprite from that in front
	Outline     float32 // its width; 0 is none
	Gap         float32 // a lock that stands this far before another is parted from it by a line

	// Within this disc, pixel art has a shadow in place of its outline, which on a small face would read as a frown.
	FaceX, FaceY, FaceRadius float32
}

// The shape of a lock across its width, which the Kage shaders share.
const (
	Bulge      = 0.5  // how much nearer its middle is than its edges, in radii
	GleamTaper = 1.4  // how quickly its highlight shortens towards the edges
	GleamShift = 0.9  // how far the highlight lies to the lit side, in radii for each unit of Point.Side
	roundness  = 0.34 // the difference in tone between its middle and an edge that faces the light
)

// farthest bounds the coordinates of a point, so that they convert to integers.
const farthest = 1 << 20

// Reset removes the locks.
func (h *Hair) Reset() { h.Points, h.Locks, h.Bounds = h.Points[:0], h.Locks[:0], image.Rectangle{} }

// Add lights a lock from the direction of a unit vector, and appends it. A lock that is not finite, or is far off
// any canvas, is left out.
func (h *Hair) Add(nodes []Node, key vec.Vec3) {
	if len(nodes) < 2 {
		return
	}
	first := len(h.Points)
	left, top, right, bottom := float32(farthest), float32(farthest), float32(-farthest), float32(-farthest)
	for i := range nodes {
		n, from, to := &nodes[i], &nodes[max(i-1, 0)].At, &nodes[min(i+1, len(nodes)-1)].At
		x, y, z := n.At[0], n.At[1], n.At[2]
		if !(f32.Abs(x)+f32.Abs(y)+f32.Abs(z)+n.Radius < farthest) {
			h.Points = h.Points[:first]
			return
		}
		dx, dy, dz := to[0]-from[0], to[1]-from[1], to[2]-from[2]
		scale := 1 / f32.Sqrt(dx*dx+dy*dy+dz*dz+1e-12)
		facing := n.Normal[0]*key[0] + n.Normal[1]*key[1] + n.Normal[2]*key[2]
		across := (dx*key[1] - dy*key[0]) * scale
		h.Points = append(h.Points, Point{
			X: x, Y: y, Z: z, Radius: n.Radius, Tone: 0.4 + 0.4*facing + n.Tone,
			Side:  roundness * f32.Clamp(2*across, -1, 1),
			Gleam: n.Gleam,
			Gloss: n.Gloss * f32.Clamp(3*facing-0.6, 0, 1),
		})
		left, right = f32.Lesser(x-n.Radius, left), f32.Greater(x+n.Radius, right)
		top, bottom = f32.Lesser(y-n.Radius, top), f32.Greater(y+n.Radius, bottom)
	}
	// The margin has room for the thinnest line, the outline, and an empty pixel for Tidy to look at.
	margin := int(h.Outline) + 2
	bounds := image.Rect(floor(left)-margin, floor(top)-margin, floor(right)+1+margin, floor(bottom)+1+margin)
	h.Locks, h.Bounds = append(h.Locks, Lock{first, len(h.Points), bounds}), h.Bounds.Union(bounds)
}

func floor(x float32) int {
	i := int(x)
	if float32(i) > x {
		i--
	}
	return i
}

// Steady holds the points of a picture still against small tremors, which would make whole pixels flicker.
// The zero Steady is ready to use.
type Steady struct{ held []vec.Vec3 }

// play is how far a point may be from where it is drawn, in pixels.
const play = 0.2

// Hold replaces each point by one that is near it and has moved as little as it can since the last call.
// It reports whether any has moved. Unless the picture is of whole pixels, the points stay as they are.
func (s *Steady) Hold(points []vec.Vec3, whole bool) (moved bool) {
	if moved = !slices.Equal(s.held, points); len(s.held) != len(points) || !whole {
		s.held = append(s.held[:0], points...)
		return moved
	}
	moved = false
	for i := range points {
		for axis, x := range &points[i] {
			was := s.held[i][axis]
			now := f32.Clamp(was, x-play, x+play)
			s.held[i][axis], points[i][axis], moved = now, now, moved || now != was
		}
	}
	return moved
}

// Spline returns the point a share t of the way along the Catmull-Rom spline through some evenly spaced points.
func Spline(points []vec.Vec3, t float32) vec.Vec3 {
	last := len(points) - 1
	i := min(int(t*float32(last)), last-1)
	u := t*float32(last) - float32(i)
	a, b, c, d := &points[max(i-1, 0)], &points[i], &points[i+1], &points[min(i+2, last)]
	wa, wd := -0.5*u*(1-u)*(1-u), -0.5*u*u*(1-u)
	wc := u * (0.5 + u*(2-1.5*u))
	wb := 1 - wa - wc - wd
	// Beyond each end, the spline runs straight on.
	if i == 0 {
		wb, wc = wb+wa, wc-wa
	}
	if i == last-1 {
		wb, wc = wb-wd, wc+wd
	}
	return vec.Vec3{
		wa*a[0] + wb*b[0] + wc*c[0] + wd*d[0], wa*a[1] + wb*b[1] + wc*c[1] + wd*d[1], wa*a[2] + wb*b[2] + wc*c[2] + wd*d[2],
	}
}
