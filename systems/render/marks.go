package render

import (
	"image/color"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/systems/render/internal/frame"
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

// Line adds a line between two world points to the next picture. It is drawn over hair, and faintly where it is
// behind a mesh. Its width is in pixels.
func (s *System) Line(from, to vec.Vec3, width float32, c color.NRGBA) {
	if from.Finite() && to.Finite() && width > 0 && len(s.marks) < maxMarks {
		s.marks = append(s.marks, mark{from, to, min(width, maxMarkWidth), c})
	}
}

// Dot adds a disc at a world point to the next picture, as [System.Line] does a line.
func (s *System) Dot(at vec.Vec3, width float32, c color.NRGBA) { s.Line(at, at, width, c) }

func (s *stage) projectMarks(marks []mark) {
	p := s.Picture
	p.Marks = p.Marks[:0]
	for _, m := range marks {
		a, b, seen := clipLine(&p.View, s.point(m.from), s.point(m.to))
		if !seen {
			continue
		}
		from, to, alpha := onScreen(&p.View, a), onScreen(&p.View, b), float32(m.color.A)/255
		p.Marks = append(p.Marks, frame.Mark{
			X0: from.X, Y0: from.Y, X1: to.X, Y1: to.Y, Key0: p.Nearness(a[2] - frame.MarkLift), Key1: p.Nearness(b[2] - frame.MarkLift),
			Radius: m.width * float32(p.Samples) / 2,
			Color:  [4]float32{float32(m.color.R) / 255 * alpha, float32(m.color.G) / 255 * alpha, float32(m.color.B) / 255 * alpha, alpha},
		})
	}
}

func clipLine(view *frame.View, a, b vec.Vec3) (from, to vec.Vec3, seen bool) {
	lifted := *view
	lifted.Near += frame.MarkLift
	for bound := range bounds {
		switch da, db := inside(&lifted, bound, a), inside(&lifted, bound, b); {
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
