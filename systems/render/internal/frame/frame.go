// Package frame holds what the front end of the renderer hands to its back ends.
//
// View space is in metres, with the camera at the origin, X to the right, Y down and Z ahead. Screen space is in
// samples, of which a pixel has Samples × Samples.
package frame

import (
	"image"
	"math"
	"slices"
	"unsafe"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/internal/compute/simd"
)

// Frame has the layout of render.Frame, whose contents only the renderer's own packages may reach.
type Frame struct{ picture Picture }

// Open returns the contents of a render.Frame.
func Open[F ~struct{ picture Picture }](f *F) *Picture { return &(*Frame)(unsafe.Pointer(f)).picture }

// Resize returns s with length n, keeping its elements and its memory.
func Resize[T any](s []T, n int) []T { return slices.Grow(s, max(n-len(s), 0))[:n] }

// Picture is everything that a back end draws.
type Picture struct {
	View
	Lighting
	Workers *engine.Workers
	Form    simd.Form

	Vertices []Vertex // of all meshes
	Indices  []uint32 // their triangles that face the camera, clipped
	Far      float32  // m, no mesh is deeper
	Shadows  Shadows
	Shades   []Shade

	Hair    []Hair // in rising order of Pass and Sheet
	Cartoon Cartoon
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

// Pixels returns the pixels that a rectangle of samples touches.
func (v *View) Pixels(r image.Rectangle) image.Rectangle {
	return image.Rectangle{Min: r.Min.Div(v.Samples), Max: r.Max.Add(image.Pt(v.Samples-1, v.Samples-1)).Div(v.Samples)}
}

// Sees reports whether a ball in view space may be in the picture.
func (v *View) Sees(centre vec.Vec3, radius float32) bool {
	if !(centre[2]+radius > v.Near) {
		return false
	}
	scale := v.Scale(centre[2] + radius)
	return (f32.Abs(centre[0])-radius)*scale < float32(v.Width)/2 && (f32.Abs(centre[1])-radius)*scale < float32(v.Height)/2
}

// Nearness turns a depth into a number that is linear on the screen and larger for nearer points, or turns it back.
func (v *View) Nearness(z float32) float32 {
	if v.Perspective {
		return 1 / z
	}
	return -z
}

// Lighting is the light and the background, in view space and linear RGB.
type Lighting struct {
	ToKey, ToRim, Up      vec.Vec3
	Key, Sky, Ground, Rim vec.Vec3
	Gleam                 float32 // see render.Light
	Lamps                 [MostLamps]Lamp
	LampCount             int

	Opaque                 bool
	Zenith, Horizon, Nadir vec.Vec3
	Haze                   float32 // 1/m², the inverse square of the distance that hides half of a colour
}

// MostLamps is the number of lamps that a picture can have.
const MostLamps = 8

// Lamp is a light of any kind, other than the key. It has the layout of three vectors of a shader.
type Lamp struct {
	Position vec.Vec3 // or the direction to it
	Placed   float32  // 1 if it has a position, and otherwise 0
	Color    vec.Vec3
	Falloff  float32  // 1/m², the inverse square of the distance that halves it
	Axis     vec.Vec3 // light that leaves along a unit vector u is dimmed by Edge + u·Axis, held to 0 to 1 and squared
	Edge     float32
}

// Vertex is a corner of a mesh triangle. It has the layout of an Ebitengine vertex. With perspective, the fields
// after Key are multiplied by it, so that all are linear on the screen.
type Vertex struct {
	X, Y   float32
	Key    float32 // see [View.Nearness]
	Gloss  float32 // negative on an occluder
	Color  vec.Vec3
	Sun    float32 // the share of the key light that hair without a [Shade] lets through
	Normal vec.Vec3
	Open   float32 // likewise, of the soft light
}

// Mark is a line with round ends, in screen space. A dot is a line of no length.
type Mark struct {
	X0, Y0, X1, Y1 float32
	Key0, Key1     float32 // see [View.Nearness]
	Radius         float32
	Color          [4]float32 // display RGB times opacity, and opacity
}

// How marks meet meshes.
const (
	MarkBehind = 0.15  // the opacity of a mark that is behind a mesh
	MarkLift   = 0.004 // m towards the camera, so that a mark on a surface is seen
)

// Hair is one head of hair as ribbons.
//
// It is drawn in two passes, so that nothing is sorted. The first finds each sample's total opacity and the depth at
// which the hair becomes opaque. The second blends, in a fixed order, the fragments that are nearer than that depth
// or less than Soft behind it. Every step is continuous in depth and opacity, so nothing can pop.
type Hair struct {
	Owner
	Edges  []Edge  // two for each point, ribbon after ribbon
	Points int     // in each ribbon
	Order  []int32 // the ribbons to draw, the topmost last
	Fibres *Fibres

	Bounds    image.Rectangle
	Near, Far float32 // m: the depths of this hair and of all that it is tangled with
	Pass      int     // hair of one pass is drawn together, over that of the passes before
	Sheet     int     // within a pass, the hair of characters that overlap is drawn on separate sheets; see [Veil]
	Sheets    bool    // the pass has more than one
	Opacity   float32 // of all of it together; the same throughout a pass
	Tangle    int     // the same for hair that may touch
	Split     float32 // m, the depth that parts the layers
	Soft      float32 // m

	Glint     vec.Vec3 // the colour of the TRT highlight
	Contrast  float32  // multiplies how far the brightness of single fibres is from neutral
	Sharpness float32  // the inverse width of the R highlight
}

// Span returns the depths between which a layer draws h. The layers overlap a little, so that they leave no seam.
func (h *Hair) Span(layer Layer) (near, far float32) {
	const unlimited = 1e30
	switch layer {
	case Behind:
		return h.Split - 2*h.Soft, unlimited
	case Front:
		return -unlimited, h.Split
	}
	return -unlimited, unlimited
}

// Light returns all the light from an edge of h, for a fibre whose texel is neutral.
func (h *Hair) Light(e *Edge, key vec.Vec3) vec.Vec3 {
	lobe := func(x float32) float32 { return 1 / ((1 + x*x) * (1 + x*x)) }
	r, trt := e.R*lobe((e.Angle-ShiftR)*h.Sharpness), e.TRT*lobe((e.Angle-ShiftTRT)*h.Sharpness/WidthTRT)
	return e.Diffuse.Add(key.Mul(r)).Add(h.Glint.Mul(trt))
}

// Edge is a point on one side of a ribbon. It has the layout of an Ebitengine vertex.
type Edge struct {
	X, Y    float32
	U, V    float32  // see [Fibres]
	Diffuse vec.Vec3 // all light but the two highlights
	Alpha   float32
	Z       float32 // m
	Angle   float32 // about the sum of the light's and the viewer's angles to the fibre's normal plane
	R, TRT  float32 // the peaks of the highlights
}

// The numbers that both back ends shade hair with.
const (
	ShiftR   = 0.10  // of Edge.Angle: the cuticle tilts the R highlight towards the root
	ShiftTRT = -0.24 // and the TRT highlight towards the tip
	Scatter  = 0.34  // the range of the shifts of single fibres
	WidthTRT = 2.0   // relative to that of the R highlight
	WidthTT  = 0.5   // likewise
	Opaque   = 0.97  // the opacity at which hair hides all that is behind it
)

// Recess returns the brightness of hair that shows through gaps in the top layer. It is darkened for show.
func (l *Lighting) Recess() float32 { return 1 - 0.45*min(l.Gleam, 1) }

// Display takes linear light to a display value from 0 to 1: it rounds off what is too bright, and is close to sRGB
// below that.
func Display(light float32) float32 {
	x := float64(f32.Clamp(light, 0, 100))
	x /= math.Sqrt(math.Sqrt(1 + x*x*x*x))
	return float32(min(1.21*(math.Sqrt(x+0.0004)-0.02)-0.186*x, 1))
}

// Backdrop returns the background in the direction of a unit vector.
func (l *Lighting) Backdrop(ray vec.Vec3) vec.Vec3 {
	rise, pole := ray.Dot(l.Up), l.Zenith
	if rise < 0 {
		pole = l.Nadir
	}
	return l.Horizon.Lerp(pole, 1.08*rise*rise/(rise*rise+0.08))
}
