package hud

import (
	"fmt"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/play"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/ui"
	"github.com/tousle/tousle/internal/compute/f32"
)

// locate returns where a point of the world is on the HUD, and how many units a metre is there.
func (h *HUD) locate(p vec.Vec3) (x, y, perMetre float32, ahead bool) {
	view := h.session.Screen()
	project := view.Projector()
	pixel, depth := project.Pixel(p)
	return pixel[0] / h.Scale, pixel[1] / h.Scale, project.PixelsPerMetre(depth) / h.Scale, depth > 0.3
}

// drawSigns names the places that the player is near, but not yet at.
func (h *HUD) drawSigns() {
	head, radius := h.session.Player.Focus()
	headX, headY, perMetre, _ := h.locate(head)
	for _, sign := range h.session.Signs() {
		away := sign.Centre.Sub(h.session.Player.Position).Len()
		opacity := 0.8 * f32.Smooth(1.2, 1.8, away) * (1 - f32.Smooth(4, 5, away))
		x, y, _, ahead := h.locate(sign.Centre.Add(vec.Vec3{0, sign.Height, 0}))
		// None is drawn over the player's hair.
		if opacity *= f32.Smooth(1.5, 3, f32.Hypot(x-headX, y-headY)/(radius*perMetre)); ahead && opacity > 0 {
			h.pill(x, y, sign.Name, opacity)
		}
	}
}

// drawLineUp says over each head which model it has, and what that costs.
func (h *HUD) drawLineUp() {
	s := h.session
	if s.Comparing() == play.Alone {
		return
	}
	for _, actor := range s.LineUp() {
		head, radius := actor.Focus()
		x, y, _, ahead := h.locate(head.Add(vec.Vec3{0, radius, 0}))
		options, err := actor.Hair[0].Options()
		if !ahead || err != nil {
			continue
		}
		name := string(options.Model)
		if s.Comparing() == play.OfInteractions {
			name = string(options.Interaction)
		}
		stats, _ := actor.Hair[0].Stats()
		note := fmt.Sprintf("%d guides", stats.Simulated)
		if spent, ok := h.times.mean[name]; ok {
			note += fmt.Sprintf(" · %.1f ms", spent)
		}
		width := max(h.Width(ui.Small, note), h.Width(ui.Strong, name)) + 20
		h.Box(ui.Rect{X: x - width/2, Y: y - 46, W: width, H: 42}, 10, h.Panel)
		h.Text(x, y-33, ui.Strong, ui.Centre, h.Accent, name)
		h.Text(x, y-16, ui.Small, ui.Centre, h.Dim, note)
	}
}

// drawCursor draws the tool in hand, with a ring as wide as it reaches.
func (h *HUD) drawCursor(in *input.State, overHUD bool) {
	kit, x, y := h.session.Tools, h.Cursor[0], h.Cursor[1]
	if kit.Kind == tools.None || !h.OwnCursor() {
		return
	}
	ink := h.Ink
	if in.Down(input.Use) {
		ink = h.Accent
	}
	h.Disc(x, y, 3.5, h.Panel)
	h.Disc(x, y, 2, ink)
	if overHUD || kit.Kind == tools.Dryer {
		return
	}
	head, _ := h.session.Player.Focus()
	_, _, perMetre, _ := h.locate(head)
	radius := max(kit.Kind.Reach()*perMetre, 6)
	if !kit.Holding() {
		h.Ring(x, y, radius, 1.5, ink)
	}
	offset := 0.7*radius + 16
	h.Disc(x+offset, y+offset, 19, h.Panel)
	pen{&h.Canvas, x + offset, y + offset, ink}.tool(kit.Kind)
}
