// Package marks keeps the lines and dots of the next picture, and takes them to the screen.
package marks

import (
	"image/color"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
	"github.com/tousle/tousle/systems/render/internal/view"
)

const (
	maxMarks     = 1 << 20 // in case the system is switched off while a game goes on adding them
	maxMarkWidth = 512     // pixels
)

type mark struct {
	from, to vec.Vec3
	width    float32
	color    color.NRGBA
}

// List is the marks of one picture.
type List []mark

// Clear empties l.
func (l *List) Clear() { *l = (*l)[:0] }

// Add adds a line between two world points. Its width is in pixels.
func (l *List) Add(from, to vec.Vec3, width float32, c color.NRGBA) {
	if from.Finite() && to.Finite() && width > 0 && len(*l) < maxMarks {
		*l = append(*l, mark{from, to, min(width, maxMarkWidth), c})
	}
}

// Project fills the marks of the picture.
func (l *List) Project(s *view.Space) {
	p := s.Picture
	p.Marks = p.Marks[:0]
	for _, m := range *l {
		a, b, seen := clipLine(&p.View, s.Point(m.from), s.Point(m.to))
		if !seen {
			continue
		}
		from, to, alpha := view.OnScreen(&p.View, a), view.OnScreen(&p.View, b), float32(m.color.A)/255
		p.Marks = append(p.Marks, frame.Mark{
			X0: from.X, Y0: from.Y, X1: to.X, Y1: to.Y, Key0: p.Nearness(a[2] - frame.MarkLift), Key1: p.Nearness(b[2] - frame.MarkLift),
			Radius: m.width * float32(p.Samples) / 2,
			Color:  [4]float32{float32(m.color.R) / 255 * alpha, float32(m.color.G) / 255 * alpha, float32(m.color.B) / 255 * alpha, alpha},
		})
	}
}

func clipLine(v *frame.View, a, b vec.Vec3) (from, to vec.Vec3, seen bool) {
	lifted := *v
	lifted.Near += frame.MarkLift
	for bound := range view.Bounds {
		switch da, db := view.Inside(&lifted, bound, a), view.Inside(&lifted, bound, b); {
		case da >= 0 && db >= 0:
		case da >= 0:
			b = a.Lerp(b, da/(da-db))
		case db >= 0:
			a = b.Lerp(a, db/(db-da))
		default:
			return a, b, false
		}
	}
	return a, b, true
}
