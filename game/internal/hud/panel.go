package hud

import (
	"fmt"
	"time"

	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/game/internal/play"
	"github.com/tousle/tousle/game/internal/quality"
	"github.com/tousle/tousle/game/internal/ui"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/internal/compute/f32"
)

const panelWidth = 244

// The tabs of the panel.
const (
	hairTab = iota
	physicsTab
	viewTab
	tabs
)

// panel is the card of settings. Rows that do not fit are reached with the wheel.
type panel struct {
	open bool
	tab  int
	rest ui.Rect // the room left
	rows int     // asked for in this frame
	skip int     // scrolled off the top
	cut  bool    // a row did not fit
	view views.Kind
}

// row returns the place of the next row, and whether it is in view.
func (p *panel) row(height float32) (ui.Rect, bool) {
	if p.rows++; p.rows <= p.skip {
		return ui.Rect{}, false
	}
	if p.cut = p.cut || height > p.rest.H; p.cut {
		return ui.Rect{}, false
	}
	return p.rest.Row(height), true
}

func (h *HUD) drawPanel(wheel float32) {
	const header = 44
	p := &h.panel
	if p.view != h.session.View {
		p.view, p.tab = h.session.View, viewTab // it has the legend
	}
	card := ui.Rect{X: h.Screen.W - margin - panelWidth, Y: margin, W: panelWidth, H: header - 4}
	body := ui.Rect{X: card.X + margin, Y: card.Y + header, W: card.W - 2*margin, H: h.Screen.H - 3*margin - header - 48}
	if p.open {
		// The card goes under its rows, but is sized by them: it is drawn afterwards and its quads moved.
		first := len(h.Quads)
		p.rest, p.rows, p.cut = body, 0, false
		[tabs]func(){h.drawHairTab, h.drawPhysicsTab, h.drawViewTab}[p.tab]()
		card.H = p.rest.Y - card.Y + margin
		h.Under(first, func() { h.Card(card) })
		if p.cut {
			pen{&h.Canvas, card.X + card.W/2, card.Y + card.H - 8, h.Dim}.path(1.5, -5, -2, 0, 2, 5, -2)
		}
		if card.Has(h.Cursor) && (wheel > 0 || p.cut) {
			p.skip = max(p.skip-int(f32.Clamp(f32.Round(4*wheel), -1, 1)), 0)
		}
	} else {
		h.Card(card)
	}
	for tab, name := range [tabs]string{"Hair", "Physics", "View"} {
		shown := p.open && p.tab == tab
		if h.Button(name, ui.Rect{X: card.X + 6, Y: card.Y + 6, W: card.W - 12, H: 28}.Cell(tab, tabs, 4), shown) {
			p.open, p.tab, p.skip = !shown, tab, 0
		}
	}
}

func (h *HUD) heading(text, key string) {
	if r, ok := h.panel.row(26); ok {
		h.Text(r.X, r.Y+14, ui.Small, ui.Left, h.Dim, h.Fit(ui.Small, r.W-24, text))
		if key != "" && !h.gamepad {
			h.Key(r.X+r.W-h.KeyWidth(key), r.Y+13, key)
		}
	}
}

func (h *HUD) paragraph(text string) {
	for _, line := range h.Wrap(ui.Small, panelWidth-2*margin, text) {
		if r, ok := h.panel.row(16); ok {
			h.Text(r.X, r.Y+10, ui.Small, ui.Left, h.Dim, line)
		}
	}
}

// choose draws a button for each of some choices, and returns the one that was clicked.
func choose[T comparable](h *HUD, columns int, choices []T, chosen T) (choice T, clicked bool) {
	return buttons(h, columns, choices, func(c T) bool { return c == chosen })
}

// buttons is choose with any number of them lit.
func buttons[T comparable](h *HUD, columns int, choices []T, lit func(T) bool) (choice T, clicked bool) {
	var r ui.Rect
	var shown bool
	for i, c := range choices {
		if i%columns == 0 {
			r, shown = h.panel.row(28)
		}
		if shown && h.Button(fmt.Sprint(c), r.Inset(0, 2).Cell(i%columns, columns, 4), lit(c)) {
			choice, clicked = c, true
		}
	}
	return choice, clicked
}

// timings holds the time of each system in milliseconds, smoothed so that it can be read.
type timings struct {
	systems []engine.SystemInfo
	mean    map[string]float64
}

func (t *timings) note(schedule *engine.Schedule, seconds float64) {
	if t.mean == nil {
		t.mean = map[string]float64{}
	}
	t.systems = schedule.AppendSystems(t.systems[:0])
	for _, system := range t.systems {
		t.mean[system.Name] += (float64(system.Time)/float64(time.Millisecond) - t.mean[system.Name]) * min(2*seconds, 1)
	}
}

func (h *HUD) drawPhysicsTab() {
	s := h.session
	settings := s.Settings()
	h.heading("Strand model", "M")
	if model, clicked := choose(h, 2+len(s.Models())%2, s.Models(), settings.Model); clicked {
		s.SetModel(model)
	}
	h.heading("Hair-hair model", "N")
	if interaction, clicked := choose(h, 4, s.Interactions(), settings.Interaction); clicked {
		s.SetInteraction(interaction)
	}
	h.heading("Compare side by side", "B")
	if of, clicked := choose(h, 3, []play.Comparison{play.Alone, play.OfModels, play.OfInteractions}, s.Comparing()); clicked {
		s.Compare(of)
	}
	h.heading("Systems in order, ms a run", "")
	for _, system := range h.times.systems {
		r, ok := h.panel.row(18)
		if ok && h.Switch(system.Name, fmt.Sprintf("%.2f", h.times.mean[system.Name]), r, system.Enabled) {
			s.Switch(system.Name, !system.Enabled)
		}
	}
}

func (h *HUD) drawViewTab() {
	s := h.session
	h.heading("Show", "V")
	var kinds [views.Count]views.Kind
	for kind := range views.Count {
		kinds[kind] = kind
	}
	if view, clicked := choose(h, 3, kinds[:], s.View); clicked {
		s.View = view
	}
	h.paragraph(s.View.Legend())
	if top := s.Painter.Top(s.View); top > 0 {
		h.drawScale(fmt.Sprintf("%.3g %s", top, s.View.Unit()))
	}
	h.heading("Camera", "F")
	if name, clicked := choose(h, 2, []string{"Follow", "Close-up"}, map[bool]string{false: "Follow", true: "Close-up"}[s.Camera.Close]); clicked {
		s.Camera.Close = name != "Follow"
	}
	h.heading("Quality", "")
	if name, clicked := choose(h, 3, quality.Names(), s.Quality.Setting()); clicked {
		s.Report(s.Quality.Set(name))
	}
	var simulated, strands int
	for _, hair := range s.Player.Hair {
		stats, _ := hair.Stats()
		simulated, strands = simulated+stats.Simulated, strands+stats.Strands
	}
	h.paragraph(fmt.Sprintf("Drawing %v.", s.Quality.Tier()))
	h.paragraph(fmt.Sprintf("Simulating %d of %d guides.", simulated, strands))
}

func (h *HUD) drawScale(top string) {
	r, ok := h.panel.row(30)
	if !ok {
		return
	}
	var colors [5]ui.Color
	for i := range colors {
		c := views.Ramp(float32(i) / 4)
		colors[i] = ui.Color{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, 1}
	}
	h.Gradient(ui.Rect{X: r.X, Y: r.Y + 8, W: r.W, H: 6}, colors[:])
	h.Text(r.X, r.Y+23, ui.Small, ui.Left, h.Dim, "0")
	h.Text(r.X+r.W, r.Y+23, ui.Small, ui.Right, h.Dim, top)
}
