package play

import (
	"github.com/tousle/tousle/game/internal/cast"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/tools"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/game/internal/walker"
	"github.com/tousle/tousle/internal/compute/f32"
)

// followDistance is how far the camera draws back once the player sets off, in metres.
const followDistance = 2.5

func (s *Session) command(in *input.State) {
	for action := range input.Fullscreen {
		if in.Pressed.Has(action) {
			s.Do(action)
		}
	}
}

// Do does what pressing an action's key does.
func (s *Session) Do(action input.Action) {
	switch action {
	case input.Jump:
		s.jumping = !s.Paused
	case input.Shake:
		s.gesture(cast.Shake)
	case input.Toss:
		s.gesture(cast.Toss)
	case input.CloseUp:
		s.Camera.Close = !s.Camera.Close
	case input.NoTool, input.Dryer, input.Comb, input.Scissors, input.Planter:
		s.Take(tools.Kind(action - input.NoTool))
	case input.NextTool:
		s.Take((s.Tools.Kind + 1) % tools.Count)
	case input.PreviousTool:
		s.Take((s.Tools.Kind + tools.Count - 1) % tools.Count)
	case input.NextStyle:
		s.nextStyle()
	case input.NextFigure:
		s.nextFigure()
	case input.Hat:
		s.toggleHat()
	case input.Regrow:
		s.Report(s.stage(s.live()))
	case input.Save:
		s.save()
	case input.NextModel:
		s.SetModel(next(s.Models(), s.Settings().Model))
	case input.NextInteraction:
		s.SetInteraction(next(s.Interactions(), s.Settings().Interaction))
	case input.Compare:
		s.Compare((s.lineUp.of + 1) % comparisons)
	case input.NextView:
		s.View = (s.View + 1) % views.Count
	case input.Pause:
		s.Paused = !s.Paused
	case input.Step:
		s.Paused, s.stepping = true, true
	case input.Slow:
		s.Slow = !s.Slow
	}
}

// Take picks up a tool, and brings the camera close enough to use it.
func (s *Session) Take(tool tools.Kind) {
	if tool != s.Tools.Kind {
		s.Tools.Kind, s.Camera.Close = tool, tool != tools.None
	}
}

// Switch turns a system on or off.
func (s *Session) Switch(system string, on bool) { s.Report(s.World.Schedule().SetEnabled(system, on)) }

func (s *Session) gesture(g cast.Gesture) {
	s.Player.Gesture(g)
	for _, twin := range s.lineUp.twins {
		twin.Gesture(g)
	}
}

func (s *Session) intent(in *input.State) walker.Intent {
	stick := [2]float32{in.Axis(input.Left, input.Right), in.Axis(input.Back, input.Forward)}
	speed := float32(walker.WalkSpeed)
	if in.Down(input.Run) {
		speed = walker.RunSpeed
	}
	if tilt := f32.Hypot(in.Stick[0], in.Stick[1]); tilt > 0 {
		stick, speed = in.Stick, walker.WalkSpeed*min(tilt/0.6, 1)+(walker.RunSpeed-walker.WalkSpeed)*f32.Smooth(0.7, 0.97, tilt)
	}
	intent := walker.Intent{Velocity: s.Camera.Ground(stick).Normalize().Mul(speed), Jump: s.jumping, Crouch: in.Down(input.Crouch)}
	if !s.travelled && (intent.Jump || intent.Velocity.Len() > 0) {
		s.travelled, s.Camera.Far = true, max(s.Camera.Far, followDistance)
	}
	return intent
}

// Point moves the cursor: with the mouse, or with the right stick while a tool is in hand. Call it before Update.
func (s *Session) Point(f *Frame) {
	in, width, height := &f.Input, float32(f.Width), float32(f.Height)
	switch {
	case !in.Gamepad:
		s.Cursor = in.Cursor
	case s.Tools.Kind == tools.None:
		s.Cursor = [2]float32{width / 2, height / 2}
	default:
		reach := 0.8 * height * float32(min(f.Seconds, longestFrame)) * f32.Hypot(in.Aim[0], in.Aim[1])
		s.Cursor = [2]float32{f32.Clamp(s.Cursor[0]+in.Aim[0]*reach, 0, width-1), f32.Clamp(s.Cursor[1]-in.Aim[1]*reach, 0, height-1)}
	}
}

// look turns and zooms the camera.
func (s *Session) look(f *Frame, dt float32) {
	in, bare := &f.Input, s.Tools.Kind == tools.None
	dragging := func(a input.Action) bool { return in.Held.Has(a) && !in.Pressed.Has(a) }
	if dragging(input.Orbit) || bare && dragging(input.Use) && !f.OverHUD {
		perPixel := 3.6 / float32(f.Height)
		s.Camera.Turn((s.mouse[0]-in.Cursor[0])*perPixel, (in.Cursor[1]-s.mouse[1])*perPixel)
	}
	s.mouse = in.Cursor
	if bare {
		s.Camera.Turn(-2.6*in.Aim[0]*dt, -1.6*in.Aim[1]*dt)
	}
	notches := 8 * dt * in.Axis(input.ZoomOut, input.ZoomIn)
	if !f.OverHUD {
		notches += in.Wheel
	}
	s.Camera.Zoom(notches)
}

// follow moves the camera after the player, or the middle of the line-up.
func (s *Session) follow(dt float32, width, height int) {
	head, _ := s.Player.Focus()
	const share = 0.6 // of the way along it, which keeps its far end clear of the panel
	s.Camera.Follow(head.Add(s.lineUp.step.Mul(share*float32(len(s.lineUp.twins)))), dt, s.garden.Room)
	s.screen = s.Camera.View(width, height)
}
