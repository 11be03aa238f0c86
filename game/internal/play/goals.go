package play

import (
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/level"
	"github.com/tousle/tousle/game/internal/tools"
)

// Goal is something to try, with how to do it on a keyboard and on a gamepad.
type Goal struct {
	Text      string
	Keys, Pad string
	Done      bool
}

// Goals lead a new player through the demo. They can be met in any order.
type Goals struct {
	All   [10]Goal
	Last  int     // the one met most recently
	Cheer float32 // s for which to celebrate it
}

func newGoals() Goals {
	return Goals{All: [...]Goal{
		{Text: "Shake your head", Keys: "Q", Pad: "X"},
		{Text: "Break into a run", Keys: "Shift + W", Pad: "Left stick"},
		{Text: "Jump in the updraft", Keys: "Space", Pad: "A"},
		{Text: "Stand in front of a fan"},
		{Text: "Use the hair dryer", Keys: "2", Pad: "RB"},
		{Text: "Give yourself a haircut", Keys: "4", Pad: "RB"},
		{Text: "Bounce on the trampoline"},
		{Text: "Ride the turntable"},
		{Text: "Brush past the lanterns"},
		{Text: "Duck under the low bar", Keys: "C", Pad: "B"},
	}}
}

// Next returns the first goal that is not met, or nil, and how many are.
func (g *Goals) Next() (next *Goal, met int) {
	for i := range g.All {
		if g.All[i].Done {
			met++
		} else if next == nil {
			next = &g.All[i]
		}
	}
	return next, met
}

func (s *Session) score(in *input.State) {
	p, tally := s.Player, &s.Tools.Tally
	head, _ := p.Focus()
	at := func(spot level.Spot) bool { return s.garden.At(spot, p.Position) }
	for i, met := range [len(s.Goals.All)]bool{
		in.Pressed.Has(input.Shake), p.Speed() > 3.5, at(level.Updraft) && p.Position[1] > 1, s.garden.InFan(head),
		tally.Dried > 0.5, tally.Cut > 0, at(level.Trampoline) && p.Position[1] > 0.8, at(level.Turntable) && !p.Airborne,
		at(level.Lanterns), at(level.LowBar) && p.Crouched,
	} {
		if goal := &s.Goals.All[i]; met && !goal.Done {
			goal.Done, s.Goals.Last, s.Goals.Cheer = true, i, 1.8
		}
	}
}

// Signs returns the signs of the garden, or none while the player is busy with hair.
func (s *Session) Signs() []level.Sign {
	if s.Tools.Kind != tools.None || s.Camera.Close || s.lineUp.of != Alone || !s.travelled {
		return nil
	}
	return s.garden.Signs[:]
}
