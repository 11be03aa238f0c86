package frame

import (
	"image"

	"github.com/tousle/tousle/engine"
)

// Layer picks a part of a picture.
type Layer uint8

// The layers.
const (
	Whole Layer = iota
	Behind
	Front
	Scenery
)

// Owner names a head of hair and the character that wears it.
type Owner struct{ Hair, Character engine.Entity }

// Part is what one call of a back end draws.
type Part struct {
	Layer Layer
	Only  engine.Entity // a head of hair or a character; zero is everything
}

// Has reports whether the part has a head of hair.
func (p Part) Has(o Owner) bool {
	return p.Layer != Scenery && (p.Only.IsZero() || p.Only == o.Hair || p.Only == o.Character)
}

// HasScenery reports whether the part has the background and the meshes.
func (p Part) HasScenery() bool { return p.Only.IsZero() && p.Layer != Front }

// HasMarks reports whether the part has the lines and dots.
func (p Part) HasMarks() bool { return p.Only.IsZero() && p.Layer != Behind }

// Bounds returns the pixels that a part of the picture may change.
func (p *Picture) Bounds(part Part) image.Rectangle {
	if part.HasScenery() && (p.Opaque || p.Shadows.Size > 0) || part.HasMarks() && len(p.Marks) > 0 {
		return p.Pixels(image.Rect(0, 0, p.Width, p.Height))
	}
	bounds := p.Cartoon.Bounds(part).Intersect(image.Rect(0, 0, p.Width, p.Height))
	for i := range p.Hair {
		if part.Has(p.Hair[i].Owner) {
			bounds = bounds.Union(p.Hair[i].Bounds)
		}
	}
	return p.Pixels(bounds)
}
