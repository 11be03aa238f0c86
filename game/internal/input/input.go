// Package input says what the player asks for in a frame, whatever the device. [Bindings] lists the controls,
// for the window that reads them and for the HUD that explains them.
package input

// Action is something that a key or a button does.
type Action uint8

// The actions.
const (
	Forward Action = iota
	Left
	Back
	Right
	Run
	Jump
	Crouch
	Shake
	Toss

	Use       // the tool, a widget, or with neither the camera
	Alternate // held with Use: the tool's other job
	Orbit
	ZoomIn
	ZoomOut
	CloseUp

	NoTool
	Dryer
	Comb
	Scissors
	Planter
	NextTool
	PreviousTool

	NextStyle
	NextFigure
	Hat
	Regrow
	Save
	NextModel
	NextInteraction
	Compare
	NextView

	Pause
	Step
	Slow

	Panel
	Help
	HideHUD
	Cancel
	Fullscreen
)

// Set is a set of actions.
type Set uint64

// Of returns the set of the actions.
func Of(actions ...Action) Set {
	var s Set
	for _, a := range actions {
		s |= 1 << a
	}
	return s
}

// Has reports whether a is in s.
func (s Set) Has(a Action) bool { return s&(1<<a) != 0 }

// State is the input of one frame.
type State struct {
	Held    Set
	Pressed Set        // since the last frame, even if let go again
	Cursor  [2]float32 // pixels from the top left
	Wheel   float32    // notches, positive away from the player
	Stick   [2]float32 // the left stick, right and forward, within the unit circle
	Aim     [2]float32 // the right stick, right and up
	Gamepad bool       // a gamepad was the last device touched
}

// Down reports whether a is held, or was tapped within the frame.
func (s *State) Down(a Action) bool { return (s.Held | s.Pressed).Has(a) }

// Axis returns 1 if only plus is down, −1 if only minus is, and otherwise 0.
func (s *State) Axis(minus, plus Action) float32 {
	var value float32
	if s.Down(plus) {
		value++
	}
	if s.Down(minus) {
		value--
	}
	return value
}
