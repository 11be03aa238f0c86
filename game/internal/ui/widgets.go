package ui

import "github.com/tousle/tousle/internal/compute/f32"

// Theme holds the colours of the HUD.
type Theme struct{ Panel, Well, Hover, Ink, Dim, Accent, OnAccent, Good, Bad Color }

// Pointer is the mouse, or a gamepad's cursor.
type Pointer struct {
	At      [2]float32 // pixels
	Down    bool
	Pressed bool
}

// UI draws widgets and answers the pointer in the same call.
type UI struct {
	Canvas
	Theme
	Screen Rect
	Cursor [2]float32

	pointer Pointer
	active  Rect // of the slider being dragged
	pressed bool // the button that is down went down on the HUD
	over    bool
	places  map[string]Rect
}

// New returns a UI with nothing drawn.
func New() (*UI, error) {
	atlas, err := newAtlas()
	if err != nil {
		return nil, err
	}
	return &UI{Canvas: Canvas{Atlas: atlas}, places: map[string]Rect{}, Theme: Theme{
		Panel: Color{0.11, 0.10, 0.17, 0.84}, Well: Color{1, 1, 1, 0.10}, Hover: Color{1, 1, 1, 0.22},
		Ink: Color{1, 0.98, 0.95, 1}, Dim: Color{0.76, 0.74, 0.82, 1},
		Accent: Color{1, 0.76, 0.40, 1}, OnAccent: Color{0.17, 0.11, 0.10, 1},
		Good: Color{0.52, 0.88, 0.70, 1}, Bad: Color{1, 0.56, 0.52, 1},
	}}, nil
}

// Begin starts a frame on a screen of a size in pixels.
func (u *UI) Begin(width, height int, scale float32, pointer Pointer) {
	u.Atlas.prepare(scale)
	u.Quads, u.Scale, u.pointer, u.over = u.Quads[:0], scale, pointer, false
	u.Screen = Rect{0, 0, float32(width) / scale, float32(height) / scale}
	u.Cursor = [2]float32{pointer.At[0] / scale, pointer.At[1] / scale}
	if !pointer.Down || pointer.Pressed {
		u.active, u.pressed = Rect{}, false
	}
	clear(u.places)
}

// Captures reports whether the pointer belongs to the HUD: it was pressed there, or is free and over it.
func (u *UI) Captures() bool { return u.pressed || u.over && !u.pointer.Down }

// Find returns the pixels of the widget with a label, as it was drawn in this frame.
func (u *UI) Find(label string) (Rect, bool) {
	r, ok := u.places[label]
	return Rect{r.X * u.Scale, r.Y * u.Scale, r.W * u.Scale, r.H * u.Scale}, ok
}

// Card draws a panel that keeps the pointer from what is behind it.
func (u *UI) Card(r Rect) {
	u.Box(r, 12, u.Panel)
	u.Area("", r)
}

// Area makes r a widget that the caller draws, and reports whether the pointer is on it and whether it was clicked.
func (u *UI) Area(label string, r Rect) (hover, clicked bool) {
	u.places[label] = r
	if !r.Has(u.Cursor) {
		return false, false
	}
	u.over, u.pressed = true, u.pressed || u.pointer.Pressed
	return u.active == Rect{} && u.Captures(), u.pointer.Pressed
}

// Plate draws the face of a button, and returns the colour for what is on it and whether it was clicked.
func (u *UI) Plate(label string, r Rect, lit bool) (ink Color, clicked bool) {
	hover, clicked := u.Area(label, r)
	face, ink := u.Well, u.Ink
	switch {
	case lit:
		face, ink = u.Accent, u.OnAccent
	case hover:
		face = u.Hover
	}
	u.Box(r, 7, face)
	return ink, clicked
}

// Button draws a button and reports whether it was clicked.
func (u *UI) Button(label string, r Rect, lit bool) bool {
	ink, clicked := u.Plate(label, r, lit)
	x, y := r.Centre()
	face := Body
	if u.Width(face, label) > r.W-4 {
		face = Small
	}
	u.Text(x, y, face, Centre, ink, u.Fit(face, r.W-4, label))
	return clicked
}

// Switch draws a row with a switch, a label and a note, and reports whether it was clicked.
func (u *UI) Switch(label, note string, r Rect, on bool) bool {
	hover, clicked := u.Area(label, r)
	if hover {
		u.Box(r.Inset(-4, 0), 5, u.Well)
	}
	_, y := r.Centre()
	track, knob, ink := u.Hover, r.X+6, u.Dim
	if on {
		track, knob, ink = u.Accent, r.X+16, u.Ink
	}
	u.Box(Rect{r.X, y - 6, 22, 12}, 6, track)
	u.Disc(knob, y, 4, u.Panel.Fade(1.15))
	u.Text(r.X+30, y, Body, Left, ink, u.Fit(Body, r.W-34-u.Width(Small, note), label))
	u.Text(r.X+r.W, y, Small, Right, u.Dim, note)
	return clicked
}

// Slider draws a slider at a place from 0 to 1, over the colours of track if there are any.
// It returns the new place and whether the pointer moved it.
func (u *UI) Slider(label, value string, r Rect, place float32, track []Color) (float32, bool) {
	const knob = 7
	hover, clicked := u.Area(label, r)
	if clicked {
		u.active = r
	}
	bar := Rect{r.X + knob, r.Y + r.H - 12, r.W - 2*knob, 4}
	before := place
	if u.active == r {
		place = f32.Clamp((u.Cursor[0]-bar.X)/bar.W, 0, 1)
	}
	u.Text(r.X, r.Y+9, Body, Left, u.Ink, u.Fit(Body, r.W-8-u.Width(Small, value), label))
	u.Text(r.X+r.W, r.Y+9, Small, Right, u.Dim, value)
	x := bar.X + bar.W*f32.Clamp(place, 0, 1)
	if len(track) > 0 {
		u.Gradient(bar.Inset(-knob, -1), track)
	} else {
		u.Box(bar.Inset(-knob, 0), 2, u.Hover)
		u.Box(Rect{r.X, bar.Y, x - r.X, bar.H}, 2, u.Accent)
	}
	radius := float32(knob - 1)
	if hover || u.active == r {
		radius = knob
	}
	u.Disc(x, bar.Y+2, radius, u.Ink)
	return place, u.active == r && place != before
}

// KeyWidth returns the width of a key's cap.
func (u *UI) KeyWidth(name string) float32 { return max(u.Width(Small, name)+10, 18) }

// Key draws a key's cap with its left edge at x and its middle at the height y.
func (u *UI) Key(x, y float32, name string) {
	r := Rect{x, y - 9, u.KeyWidth(name), 18}
	u.Box(r, 4, u.Hover)
	u.Text(x+r.W/2, y, Small, Centre, u.Ink, name)
}
