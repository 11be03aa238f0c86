package render

import (
	"image"
	"image/color"
	"iter"
	"slices"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/kernel"
)

// Layer picks a part of a picture, so that a game can draw a sprite of its own between two parts.
type Layer = frame.Layer

// The layers. Each head of hair is split at the depth of its head's centre.
const (
	Whole   Layer = frame.Whole   // everything
	Behind  Layer = frame.Behind  // the background, the meshes, and the hair behind each head's centre
	Front   Layer = frame.Front   // the rest of the hair, and lines and dots
	Scenery Layer = frame.Scenery // everything but hair, for a game that then draws each head in its own order
)

// Frame is a picture that is ready to be drawn by package soft or package gpu.
//
// Its methods are a read-only view, for a back end of your own. That draws, in order, [Frame.Background], the
// [Frame.Faces] with a depth test, the [Frame.Hair] that is in front of them, and the [Frame.Marks]. What they
// return is good for as long as the frame is, and any number of goroutines may read it.
type Frame frame.Frame

// Size returns the size of the picture in pixels. It is zero if there is nothing to draw.
func (f *Frame) Size() (width, height int) {
	p := f.contents()
	return p.Width / p.Samples, p.Height / p.Samples
}

var noPicture = frame.Picture{View: frame.View{Samples: 1}}

func (f *Frame) contents() *frame.Picture {
	if f == nil || frame.Open(f).Samples == 0 {
		return &noPicture
	}
	return frame.Open(f)
}

// Point is a place in a [Frame].
type Point struct {
	X, Y  float32 // pixels from the top left corner; the first pixel's centre is at (0.5, 0.5)
	Depth float32 // m in front of the camera
}

func point(p *frame.Picture, x, y, depth float32) Point {
	return Point{x / float32(p.Samples), y / float32(p.Samples), depth}
}

// Perspective reports whether the camera has it. If so, it is 1/Depth that is linear across a [Face].
func (f *Frame) Perspective() bool { return f.contents().Perspective }

// Background returns what is seen at a place where there is nothing else. It may be transparent.
func (f *Frame) Background(x, y float32) color.RGBA {
	if p := f.contents(); p.Opaque {
		return kernel.ShadeSample(p, nil, x*float32(p.Samples), y*float32(p.Samples))
	}
	return color.RGBA{}
}

// Face is a triangle of a mesh that faces the camera. It is clipped to the near plane, but not to the picture.
type Face struct {
	Corners  [3]Point
	Occluder bool // it hides what is behind it, and is not drawn itself

	picture *frame.Picture
	indices []uint32
}

// Faces returns the triangles of all meshes, in no order of depth.
func (f *Frame) Faces() iter.Seq[Face] {
	return func(yield func(Face) bool) {
		p := f.contents()
		for indices := range slices.Chunk(p.Indices, 3) {
			face := Face{Occluder: p.Vertices[indices[0]].Gloss < 0, picture: p, indices: indices}
			for i, index := range indices {
				v := &p.Vertices[index]
				face.Corners[i] = point(p, v.X, v.Y, p.Nearness(v.Key))
			}
			if !yield(face) {
				return
			}
		}
	}
}

// Color returns the face's colour at a place on it, lit and shadowed. An occluder is transparent.
func (f Face) Color(x, y float32) color.RGBA {
	if f.Occluder || f.picture == nil {
		return color.RGBA{}
	}
	return kernel.ShadeSample(f.picture, f.indices, x*float32(f.picture.Samples), y*float32(f.picture.Samples))
}

// Ribbons is a head of hair in a [Frame]: lit strips that face the camera, each with many fibres on it.
type Ribbons struct {
	Hair, Character engine.Entity

	Bounds  image.Rectangle // pixels
	Split   float32         // m, the depth that parts [Behind] from [Front]
	Opacity float32         // multiplies that of all its strips together, once they are blended

	picture *frame.Picture
	hair    *frame.Hair
}

// Hair returns the heads of hair that are in the picture. One that lies wholly in front of another comes after it.
func (f *Frame) Hair() iter.Seq[Ribbons] {
	return func(yield func(Ribbons) bool) {
		p := f.contents()
		for i := range p.Hair {
			h := &p.Hair[i]
			if !yield(Ribbons{Hair: h.Hair, Character: h.Character, Bounds: p.Pixels(h.Bounds), Split: h.Split, Opacity: h.Opacity, picture: p, hair: h}) {
				return
			}
		}
	}
}

// Vertex is a point on one side of a strip. All of its fields are linear on the screen.
type Vertex struct {
	Point
	U, V  float32  // its place for [Ribbons.Fibres], each from 0 to 1. U runs across the strip
	Light vec.Vec3 // linear RGB, highlights included; see [Display]
	Alpha float32
}

// Strips returns each ribbon as a triangle strip from root to tip: two vertices for each point along it.
// They are in no order of depth. The slice is reused for the next strip.
func (r Ribbons) Strips() iter.Seq[[]Vertex] {
	return func(yield func([]Vertex) bool) {
		if r.hair == nil {
			return
		}
		strip := make([]Vertex, 2*r.hair.Points)
		for _, ribbon := range r.hair.Order {
			for i, e := range r.hair.Edges[int(ribbon)*len(strip):][:len(strip)] {
				strip[i] = Vertex{point(r.picture, e.X, e.Y, e.Z), e.U, e.V / fibreRows, r.hair.Light(&e, r.picture.Key), e.Alpha}
			}
			if !yield(strip) {
				return
			}
		}
	}
}

const fibreRows = frame.FibreVariants * frame.FibreRows

// Fibres looks up the texture of the strips, filtered for one that is width samples of your picture wide.
// Multiply a vertex's Light by the brightness, and its Alpha by the opacity.
func (r Ribbons) Fibres(u, v, width float32) (brightness, opacity float32) {
	if r.hair == nil {
		return 0, 0
	}
	texels, columns := r.hair.Fibres.Level(frame.FibreLevel(1 / (width * width)))
	texel := texels[int(f32.Clamp(v*fibreRows, 0, fibreRows-1))*frame.FibreWidth+int(f32.Clamp(u*float32(columns), 0, float32(columns-1)))]
	return f32.Lerp(1, float32(texel[0])/frame.Neutral, r.hair.Contrast), float32(texel[3]) / 255
}

// Display returns the colour that the built-in back ends show for linear light: it is close to sRGB, and rounds off
// what is too bright.
func Display(light vec.Vec3) color.RGBA {
	level := func(x float32) uint8 { return uint8(255*frame.Display(x) + 0.5) }
	return color.RGBA{level(light[0]), level(light[1]), level(light[2]), 255}
}

// Mark is a line with round ends, from [System.Line] or [System.Dot].
type Mark struct {
	From, To Point
	Width    float32 // pixels
	Color    color.RGBA
}

// Marks returns the lines and dots, in the order that they were added.
func (f *Frame) Marks() iter.Seq[Mark] {
	return func(yield func(Mark) bool) {
		p := f.contents()
		for _, m := range p.Marks {
			level := func(c int) uint8 { return uint8(255*m.Color[c] + 0.5) }
			from, to := point(p, m.X0, m.Y0, p.Nearness(m.Key0)), point(p, m.X1, m.Y1, p.Nearness(m.Key1))
			if !yield(Mark{from, to, 2 * m.Radius / float32(p.Samples), color.RGBA{level(0), level(1), level(2), level(3)}}) {
				return
			}
		}
	}
}
