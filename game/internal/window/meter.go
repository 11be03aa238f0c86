package window

import (
	"fmt"

	"github.com/tousle/tousle/game/internal/play"
)

// warmUp is the number of frames that are not measured: in them, shaders compile and buffers grow.
const warmUp = 3

// meter counts frames over a stretch of time, in seconds.
type meter struct {
	frames        int
	wall          float64
	played, asked float64 // of the game's time
}

func (m *meter) rate() float64 { return float64(m.frames) / m.wall }

func (m *meter) speed() float64 {
	if m.asked == 0 {
		return 1
	}
	return m.played / m.asked
}

func (w *window) describe(m *meter) string {
	return fmt.Sprintf("%.1f frames a second at %.2f of real speed over %.1f s; quality %v", m.rate(), m.speed(), m.wall, w.session.Quality.Tier())
}

// measure takes the length of the frame that was just played.
func (w *window) measure(seconds float64) {
	s := w.session
	played, asked := s.Elapsed-w.elapsed, seconds
	if w.elapsed = s.Elapsed; w.frames <= warmUp {
		return
	}
	if s.Paused {
		played, asked = 0, 0
	} else if s.Slow {
		asked *= play.SlowMotion
	}
	s.Quality.Observe(seconds)
	for _, m := range []*meter{&w.second, &w.span, &w.whole} {
		*m = meter{m.frames + 1, m.wall + seconds, m.played + played, m.asked + asked}
	}
	if w.second.wall >= 1 {
		w.hud.Rate, w.hud.Speed, w.second = w.second.rate(), w.second.speed(), meter{}
	}
	if w.StatsEvery > 0 && w.span.wall >= w.StatsEvery.Seconds() {
		w.Stats(w.describe(&w.span))
		w.span = meter{}
	}
}
