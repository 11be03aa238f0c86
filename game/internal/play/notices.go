package play

import (
	"slices"
	"strings"
)

// Tone is the kind of a [Notice].
type Tone uint8

// The tones.
const (
	Info Tone = iota
	Success
	Problem
)

// Notice is a line that the HUD shows for a while.
type Notice struct {
	Tone Tone
	Text string
	Left float32 // s
}

const mostNotices = 3

func (s *Session) notify(tone Tone, text string) {
	text = strings.TrimPrefix(strings.ReplaceAll(text, "\n", "; "), "tousle: ")
	notice := Notice{tone, text, [...]float32{6, 5, 14}[tone]}
	if i := slices.IndexFunc(s.Notices, func(n Notice) bool { return n.Text == text }); i >= 0 {
		s.Notices[i] = notice
		if tone != Success {
			return // a fault that repeats in every frame is logged once
		}
	} else {
		s.Notices = append(s.Notices[max(len(s.Notices)-mostNotices+1, 0):], notice)
	}
	if s.config.Log != nil {
		s.config.Log(text)
	}
}

// Report tells the player of an error that the game can go on from. It ignores nil.
func (s *Session) Report(err error) {
	if err != nil {
		s.notify(Problem, err.Error())
	}
}

func (s *Session) age(dt float32) {
	for i := range s.Notices {
		s.Notices[i].Left -= dt
	}
	s.Notices = slices.DeleteFunc(s.Notices, func(n Notice) bool { return n.Left <= 0 })
	s.Goals.Cheer = max(s.Goals.Cheer-dt, 0)
}
