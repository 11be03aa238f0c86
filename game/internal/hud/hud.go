// Package hud lays out what is drawn over the game: the controls, the tools, the settings and the timings.
// It needs no window.
package hud

import (
	"fmt"

	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/play"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/ui"
	"github.com/tousle/tousle/internal/compute/f32"
)

// margin is the gap around and within cards.
const margin = 14

// Slider is a mod's own setting.
type Slider struct {
	Name     string
	Value    *float32
	Min, Max float32
}

// HUD draws over a session, and changes it as the player asks.
type HUD struct {
	*ui.UI
	Rate  float64 // frames a second, to show
	Speed float64 // of the game's time, relative to what was asked for

	session *play.Session
	sliders []Slider
	gamepad bool
	hidden  bool
	help    bool
	panel   panel
	times   timings
}

// New returns the HUD of a session.
func New(session *play.Session, sliders []Slider) (*HUD, error) {
	u, err := ui.New()
	return &HUD{UI: u, Speed: 1, session: session, sliders: sliders, panel: panel{open: true}}, err
}

// Update lays out a frame on a screen with a number of pixels to a point, and notes in f whether the pointer is
// the HUD's. Call it before the session's Update.
func (h *HUD) Update(f *play.Frame, density float32) {
	s, in := h.session, &f.Input
	s.Point(f)
	h.gamepad = in.Gamepad
	h.command(in)
	// It grows with a large window, and shrinks to fit a small one.
	fit := min(float32(f.Height)/720, float32(f.Width)/1100)
	scale := f32.Clamp(f32.Round(8*min(fit, max(density, 0.8*fit)))/8, 0.5, 6)
	h.Begin(f.Width, f.Height, scale, ui.Pointer{At: s.Cursor, Down: in.Down(input.Use), Pressed: in.Pressed.Has(input.Use)})
	h.times.note(s.World.Schedule(), f.Seconds)

	switch {
	case h.help:
		h.drawHelp()
	case !h.hidden:
		h.drawSigns()
		h.drawPanel(in.Wheel)
		h.drawLineUp()
		h.drawTitle()
		h.drawKeys()
		h.drawToolbar()
		h.drawClock()
	}
	h.drawNotices()
	f.OverHUD = h.Captures()
	h.drawCursor(in, f.OverHUD)
}

func (h *HUD) command(in *input.State) {
	switch pressed := in.Pressed; {
	case pressed.Has(input.Help):
		h.help = !h.help
	case pressed.Has(input.HideHUD):
		h.hidden = !h.hidden
	case pressed.Has(input.Panel):
		h.panel.open, h.hidden = !h.panel.open || h.hidden, false
	case pressed.Has(input.Cancel) && (h.help || h.hidden):
		h.help, h.hidden = false, false
	case pressed.Has(input.Cancel):
		h.session.Take(tools.None)
	case pressed.Has(input.Compare):
		h.panel.tab = physicsTab
	}
}

// OwnCursor reports whether the HUD has drawn a cursor in place of the system's.
func (h *HUD) OwnCursor() bool {
	return h.gamepad || h.session.Tools.Kind > tools.Dryer && !h.Captures()
}

// pick returns the one of two texts that suits the device in use.
func (h *HUD) pick(keyboard, gamepad string) string {
	if h.gamepad {
		return gamepad
	}
	return keyboard
}

func (h *HUD) drawTitle() {
	goals := &h.session.Goals
	card := ui.Rect{X: margin, Y: margin, W: 250, H: 88}
	h.Card(card)
	r := card.Inset(margin, 8)
	_, y := r.Row(34).Centre()
	h.Text(r.X, y, ui.Title, ui.Left, h.Ink, "Tousle")
	if status := fmt.Sprintf("%.0f fps", h.Rate); h.Speed < 0.93 {
		h.Text(r.X+r.W, y+3, ui.Small, ui.Right, h.Bad, fmt.Sprintf("%s at %.1f× speed", status, h.Speed))
	} else if h.Rate > 0 {
		h.Text(r.X+r.W, y+3, ui.Small, ui.Right, h.Dim, status)
	}

	_, y = r.Row(26).Centre()
	switch next, _ := goals.Next(); {
	case goals.Cheer > 0:
		pen{&h.Canvas, r.X + 6, y, h.Good}.path(2.2, -5, 0, -1, 4, 6, -4)
		h.Text(r.X+20, y, ui.Body, ui.Left, h.Good, goals.All[goals.Last].Text)
	case next == nil:
		h.Text(r.X, y, ui.Body, ui.Left, h.Good, "Thoroughly tousled!")
	default:
		text := "Try: " + next.Text
		h.Text(r.X, y, ui.Body, ui.Left, h.Accent, text)
		if key := h.pick(next.Keys, next.Pad); key != "" {
			h.Key(r.X+h.Width(ui.Body, text)+8, y, key)
		}
	}
	_, met := goals.Next()
	for i := range goals.All {
		ink := h.Hover
		if i < met {
			ink = h.Good
		}
		h.Box(ui.Rect{X: r.X, Y: r.Y + 3, W: r.W, H: 4}.Cell(i, len(goals.All), 3), 2, ink)
	}
}

func (h *HUD) drawToolbar() {
	const width, height = 60, 54
	kit := h.session.Tools
	bar := ui.Rect{W: width*float32(tools.Count) + 10, H: height + 12}
	bar.X, bar.Y = (h.Screen.W-bar.W)/2, h.Screen.H-margin-bar.H
	h.Card(bar)
	for kind := range tools.Count {
		r := bar.Inset(6, 6).Cell(int(kind), int(tools.Count), 4)
		ink, clicked := h.Plate(kind.String(), r, kind == kit.Kind)
		if clicked {
			h.session.Take(kind)
		}
		x, y := r.Centre()
		pen{&h.Canvas, x, y - 7, ink}.tool(kind)
		h.Text(x, y+17, ui.Small, ui.Centre, ink, kind.String())
		h.Text(r.X+4, r.Y+9, ui.Small, ui.Left, ink.Fade(0.6), h.pick(string(rune('1'+kind)), ""))
	}
	hint := h.pick([tools.Count]string{
		"", "Hold the button to blow · Shift for full power", "Drag through the hair · Shift-drag to grab a lock",
		"Click or drag across the hair to cut · R regrows it", "Click the scalp to plant hair · Shift-click to remove it",
	}[kit.Kind], [tools.Count]string{
		"", "RT blows · LT for full power", "RT combs · LT and RT grab a lock", "RT cuts", "RT plants hair · LT and RT remove it",
	}[kit.Kind])
	if hint != "" {
		h.pill(h.Screen.W/2, bar.Y-18, hint, 1)
	}
}

// pill draws a short text on a plate of its own.
func (h *HUD) pill(x, y float32, text string, opacity float32) {
	width := h.Width(ui.Body, text) + 20
	h.Box(ui.Rect{X: x - width/2, Y: y - 12, W: width, H: 24}, 12, h.Panel.Fade(opacity))
	h.Text(x, y, ui.Body, ui.Centre, h.Ink.Fade(opacity), text)
}

// drawClock draws the buttons that pause, step and slow time.
func (h *HUD) drawClock() {
	s := h.session
	bar := ui.Rect{X: h.Screen.W - margin - panelWidth, Y: h.Screen.H - margin - 40, W: panelWidth, H: 40}
	h.Card(bar)
	for i, b := range []struct {
		label  string
		action input.Action
		lit    bool
	}{{"Pause", input.Pause, s.Paused}, {"Step", input.Step, false}, {"Slow", input.Slow, s.Slow}} {
		if h.Button(b.label, bar.Inset(6, 6).Cell(i, 3, 4), b.lit) {
			s.Do(b.action)
		}
	}
}

func (h *HUD) drawNotices() {
	y, width := float32(margin), min(520, max(h.Screen.W-2*(panelWidth+2*margin), 260))
	for _, n := range h.session.Notices {
		lines, fade, widest := h.Wrap(ui.Body, width-2*margin-6, n.Text), min(2*n.Left, 1), float32(0)
		for _, line := range lines {
			widest = max(widest, h.Width(ui.Body, line))
		}
		r := ui.Rect{Y: y, W: widest + 2*margin + 6, H: 18*float32(len(lines)) + 14}
		r.X = (h.Screen.W - r.W) / 2
		h.Box(r, 10, h.Panel.Fade(fade))
		h.Box(ui.Rect{X: r.X + 9, Y: r.Y + 9, W: 3, H: r.H - 18}, 1, [...]ui.Color{h.Dim, h.Good, h.Bad}[n.Tone].Fade(fade))
		for i, line := range lines {
			h.Text(r.X+margin+6, y+16+18*float32(i), ui.Body, ui.Left, h.Ink.Fade(fade), line)
		}
		y += r.H + 6
	}
}
