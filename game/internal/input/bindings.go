package input

import "github.com/tousle/tousle/internal/compute/f32"

// Binding ties an action to keys and to a gamepad's button.
type Binding struct {
	Action Action
	Keys   []string // Ebitengine's names for them, or MouseLeft, MouseRight and MouseMiddle
	Button string   // as on an Xbox pad; empty for none
}

// Bindings returns the controls.
func Bindings() []Binding {
	keys := func(names ...string) []string { return names }
	return []Binding{
		{Forward, keys("W", "ArrowUp"), ""},
		{Left, keys("A", "ArrowLeft"), ""},
		{Back, keys("S", "ArrowDown"), ""},
		{Right, keys("D", "ArrowRight"), ""},
		{Run, keys("ShiftLeft", "ShiftRight"), ""},
		{Jump, keys("Space"), "A"},
		{Crouch, keys("C"), "B"},
		{Shake, keys("Q"), "X"},
		{Toss, keys("E"), "Y"},
		{Use, keys("MouseLeft"), "RT"},
		{Alternate, keys("ShiftLeft", "ShiftRight"), "LT"},
		{Orbit, keys("MouseRight", "MouseMiddle"), ""},
		{ZoomIn, keys("Equal", "NumpadAdd"), "Up"},
		{ZoomOut, keys("Minus", "NumpadSubtract"), "Down"},
		{CloseUp, keys("F"), "RS"},
		{NoTool, keys("Digit1"), ""},
		{Dryer, keys("Digit2"), ""},
		{Comb, keys("Digit3"), ""},
		{Scissors, keys("Digit4"), ""},
		{Planter, keys("Digit5"), ""},
		{NextTool, nil, "RB"},
		{PreviousTool, nil, "LB"},
		{NextStyle, keys("T"), "Right"},
		{NextFigure, keys("G"), ""},
		{Hat, keys("J"), ""},
		{Regrow, keys("R"), ""},
		{Save, keys("K"), ""},
		{NextModel, keys("M"), ""},
		{NextInteraction, keys("N"), ""},
		{Compare, keys("B"), ""},
		{NextView, keys("V"), "Left"},
		{Pause, keys("P"), "Start"},
		{Step, keys("Period"), ""},
		{Slow, keys("O"), "LS"},
		{Panel, keys("Tab"), ""},
		{Help, keys("H", "F1"), "Back"},
		{HideHUD, keys("U"), ""},
		{Cancel, keys("Escape"), ""},
		{Fullscreen, keys("F11"), ""},
	}
}

// Deadzone returns a stick's position with the drift about its centre taken out, within the unit circle.
func Deadzone(x, y float32) [2]float32 {
	const drift = 0.18
	tilt := f32.Hypot(x, y)
	if !(tilt > drift) {
		return [2]float32{}
	}
	gain := min((tilt-drift)/(1-drift), 1) / tilt
	return [2]float32{x * gain, y * gain}
}
