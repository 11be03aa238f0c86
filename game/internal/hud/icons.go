package hud

import (
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/ui"
)

// pen draws about a point.
type pen struct {
	canvas *ui.Canvas
	x, y   float32
	ink    ui.Color
}

// path joins points, given as x and y in turn.
func (p pen) path(width float32, at ...float32) {
	for i := 2; i+1 < len(at); i += 2 {
		p.canvas.Line(p.x+at[i-2], p.y+at[i-1], p.x+at[i], p.y+at[i+1], width, p.ink)
	}
}

func (p pen) ring(x, y, radius float32) { p.canvas.Ring(p.x+x, p.y+y, radius, 1.8, p.ink) }

// tool draws a tool, about 24 units across.
func (p pen) tool(kind tools.Kind) {
	switch kind {
	case tools.None:
		p.path(1.8, -12, 0, -8, -4.5, -3, -7, 3, -7, 8, -4.5, 12, 0, 8, 4.5, 3, 7, -3, 7, -8, 4.5, -12, 0)
		p.canvas.Disc(p.x, p.y, 4, p.ink)
	case tools.Dryer:
		p.canvas.Disc(p.x+6, p.y-4, 6, p.ink)
		p.canvas.Box(ui.Rect{X: p.x - 6, Y: p.y - 8, W: 12, H: 8}, 1, p.ink)
		p.path(4.5, 5, 0, 7, 9)
		p.path(1.4, -9, -4, -14, -4)
		p.path(1.4, -9, -7.5, -13, -9.5)
		p.path(1.4, -9, -0.5, -13, 1.5)
	case tools.Comb:
		p.path(5, -10, -5, 10, -5)
		for x := float32(-11); x <= 11; x += 4.4 {
			p.path(1.8, x, -4, x, 7)
		}
	case tools.Scissors:
		p.ring(-5.5, 7, 3.5)
		p.ring(5.5, 7, 3.5)
		p.path(2.2, -3.5, 4, 6.5, -11)
		p.path(2.2, 3.5, 4, -6.5, -11)
	case tools.Planter:
		p.path(2.2, -10, 10, -4, 8, 4, 8, 10, 10)
		p.path(1.8, 0, 8, -0.5, -2, 1, -7, 4, -11)
		p.path(1.8, -4, 8, -5, 1, -7.5, -3, -11, -5)
		p.path(1.8, 4, 8, 5, 2, 7.5, -2, 11, -3.5)
	}
}
