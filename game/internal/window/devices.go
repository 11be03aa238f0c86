package window

import (
	"fmt"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"github.com/tousle/tousle/game/internal/input"
)

type bound[T comparable] struct {
	action  input.Action
	control T
}

// devices reads the keyboard, the mouse and every gamepad.
type devices struct {
	keys    []bound[ebiten.Key]
	mouse   []bound[ebiten.MouseButton]
	buttons []bound[ebiten.StandardGamepadButton]
	pads    []ebiten.GamepadID
	last    input.State
}

func newDevices() (*devices, error) {
	mouse := map[string]ebiten.MouseButton{
		"MouseLeft": ebiten.MouseButtonLeft, "MouseRight": ebiten.MouseButtonRight, "MouseMiddle": ebiten.MouseButtonMiddle,
	}
	pad := map[string]ebiten.StandardGamepadButton{
		"A": ebiten.StandardGamepadButtonRightBottom, "B": ebiten.StandardGamepadButtonRightRight,
		"X": ebiten.StandardGamepadButtonRightLeft, "Y": ebiten.StandardGamepadButtonRightTop,
		"LB": ebiten.StandardGamepadButtonFrontTopLeft, "RB": ebiten.StandardGamepadButtonFrontTopRight,
		"LT": ebiten.StandardGamepadButtonFrontBottomLeft, "RT": ebiten.StandardGamepadButtonFrontBottomRight,
		"LS": ebiten.StandardGamepadButtonLeftStick, "RS": ebiten.StandardGamepadButtonRightStick,
		"Back": ebiten.StandardGamepadButtonCenterLeft, "Start": ebiten.StandardGamepadButtonCenterRight,
		"Up": ebiten.StandardGamepadButtonLeftTop, "Down": ebiten.StandardGamepadButtonLeftBottom,
		"Left": ebiten.StandardGamepadButtonLeftLeft, "Right": ebiten.StandardGamepadButtonLeftRight,
	}
	d := &devices{}
	for _, b := range input.Bindings() {
		for _, name := range b.Keys {
			if button, ok := mouse[name]; ok {
				d.mouse = append(d.mouse, bound[ebiten.MouseButton]{b.Action, button})
				continue
			}
			var key ebiten.Key
			if err := key.UnmarshalText([]byte(name)); err != nil {
				return nil, fmt.Errorf("bind the controls: %w", err)
			}
			d.keys = append(d.keys, bound[ebiten.Key]{b.Action, key})
		}
		if button, ok := pad[b.Button]; ok {
			d.buttons = append(d.buttons, bound[ebiten.StandardGamepadButton]{b.Action, button})
		} else if b.Button != "" {
			return nil, fmt.Errorf("bind the controls: no gamepad button %q", b.Button)
		}
	}
	return d, nil
}

// note adds the actions whose controls are down to s, and reports whether there were any.
func note[T comparable](s *input.State, controls []bound[T], held, pressed func(T) bool) (touched bool) {
	for _, c := range controls {
		if held(c.control) {
			s.Held, touched = s.Held|input.Of(c.action), true
		}
		if pressed(c.control) {
			s.Pressed, touched = s.Pressed|input.Of(c.action), true
		}
	}
	return touched
}

func (d *devices) read() input.State {
	x, y := ebiten.CursorPositionF()
	_, wheel := ebiten.Wheel()
	s := input.State{Cursor: [2]float32{float32(x), float32(y)}, Wheel: float32(wheel), Gamepad: d.last.Gamepad}
	typed := note(&s, d.keys, ebiten.IsKeyPressed, inpututil.IsKeyJustPressed)
	if note(&s, d.mouse, ebiten.IsMouseButtonPressed, inpututil.IsMouseButtonJustPressed) || typed || s.Cursor != d.last.Cursor {
		s.Gamepad = false
	}
	d.pads = ebiten.AppendGamepadIDs(d.pads[:0])
	for _, id := range d.pads {
		if ebiten.IsStandardGamepadLayoutAvailable(id) {
			d.readPad(&s, id)
		}
	}
	d.last = s
	return s
}

func (d *devices) readPad(s *input.State, id ebiten.GamepadID) {
	stick := func(to *[2]float32, x, y ebiten.StandardGamepadAxis) {
		tilt := input.Deadzone(float32(ebiten.StandardGamepadAxisValue(id, x)), -float32(ebiten.StandardGamepadAxisValue(id, y)))
		if tilt != [2]float32{} {
			*to, s.Gamepad = tilt, true
		}
	}
	stick(&s.Stick, ebiten.StandardGamepadAxisLeftStickHorizontal, ebiten.StandardGamepadAxisLeftStickVertical)
	stick(&s.Aim, ebiten.StandardGamepadAxisRightStickHorizontal, ebiten.StandardGamepadAxisRightStickVertical)
	if note(s, d.buttons,
		func(b ebiten.StandardGamepadButton) bool { return ebiten.IsStandardGamepadButtonPressed(id, b) },
		func(b ebiten.StandardGamepadButton) bool { return inpututil.IsStandardGamepadButtonJustPressed(id, b) },
	) {
		s.Gamepad = true
	}
}
