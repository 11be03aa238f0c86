package hud

import (
	"strings"

	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/ui"
)

// control explains one control. Its keys and buttons are separated by commas.
type control struct{ text, keys, pad string }

type section struct {
	title    string
	controls []control
}

func sections() [3][]section {
	return [3][]section{{
		{"Move", []control{
			{"Walk", "W,A,S,D", "Left stick"}, {"Run", "Shift", "Full tilt"}, {"Jump", "Space", "A"}, {"Crouch", "C", "B"},
			{"Shake your head", "Q", "X"}, {"Toss your hair", "E", "Y"},
		}},
		{"Camera", []control{
			{"Orbit", "Right drag", "Right stick"}, {"Zoom", "Wheel,+,−", "Up,Down"}, {"Close-up", "F", "RS"},
		}},
	}, {
		{"Tools", []control{
			{"Choose a tool", "1 to 5", "LB,RB"}, {"Aim it", "Mouse", "Right stick"}, {"Use it", "Click", "RT"},
			{"Grab, pluck or blast", "Shift,Click", "LT,RT"}, {"Put it down", "Esc", ""},
		}},
		{"Hair", []control{
			{"Next style", "T", "Right"}, {"Other figure, hat", "G,J", ""}, {"Regrow", "R", ""}, {"Save hair and settings", "K", ""}, {"Open a file", "Drop it here", ""},
		}},
	}, {
		{"Simulation", []control{
			{"Pause", "P", "Start"}, {"Single step", ".", ""}, {"Slow motion", "O", "LS"}, {"Next view", "V", "Left"},
			{"Next strand, hair-hair model", "M,N", ""}, {"Compare side by side", "B", ""},
		}},
		{"Window", []control{{"Settings panel", "Tab", ""}, {"Hide the HUD", "U", ""}, {"Full screen", "F11", ""}}},
	}}
}

// drawControl draws a control's text, and its keys from the right.
func (h *HUD) drawControl(r ui.Rect, c control) {
	_, y := r.Centre()
	h.Text(r.X, y, ui.Body, ui.Left, h.Ink, c.text)
	keys := c.keys
	if h.gamepad && c.pad != "" {
		keys = c.pad
	}
	x := r.X + r.W + 3
	for key := range strings.SplitSeq(keys, ",") {
		x -= h.KeyWidth(key) + 3
	}
	for key := range strings.SplitSeq(keys, ",") {
		h.Key(x, y, key)
		x += h.KeyWidth(key) + 3
	}
}

// drawKeys shows the few controls that a new player needs.
func (h *HUD) drawKeys() {
	look := control{"Look around", "Drag", "Right stick"}
	if h.session.Tools.Kind != tools.None {
		look = control{h.pick("Look around", "Aim"), "Right drag", "Right stick"}
	}
	controls := [...]control{
		{"Move", "W,A,S,D", "Left stick"}, {"Run, jump", "Shift,Space", "Full tilt,A"}, {"Shake, toss", "Q,E", "X,Y"},
		look, {"All controls", "H", "Back"},
	}
	card := ui.Rect{X: margin, W: 200, H: 23*float32(len(controls)) + 16}
	card.Y = h.Screen.H - margin - card.H
	h.Card(card)
	if _, clicked := h.Area("All controls", card); clicked {
		h.help = true
	}
	r := card.Inset(margin, 8)
	for _, c := range controls {
		h.drawControl(r.Row(23), c)
	}
}

func (h *HUD) drawHelp() {
	card := ui.Rect{W: 860, H: 440}
	card.X, card.Y = (h.Screen.W-card.W)/2, (h.Screen.H-card.H)/2
	h.Box(card, 12, h.Panel)
	h.Card(card)
	if _, clicked := h.Area("Close", h.Screen); clicked {
		h.help = false
	}
	r := card.Inset(30, 20)
	_, y := r.Row(40).Centre()
	h.Text(r.X, y, ui.Title, ui.Left, h.Ink, "Controls")
	h.Text(r.X+r.W, y, ui.Body, ui.Right, h.Dim, h.pick("H closes this. A gamepad works too.", "Back closes this."))
	for i, column := range sections() {
		cell := r.Cell(i, 3, 36)
		for _, s := range column {
			h.Text(cell.X, cell.Row(40).Y+26, ui.Strong, ui.Left, h.Accent, s.title)
			for _, c := range s.controls {
				h.drawControl(cell.Row(27), c)
			}
		}
	}
}
