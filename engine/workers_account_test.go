package engine

import (
	"testing"
	"time"
)

func TestHelpersAreUsedOnlyWhileTheySaveTime(t *testing.T) {
	var a account
	var now time.Time
	// play returns the share of a minute's frames that the helpers take part in.
	play := func(saved func(frame int) time.Duration) float64 {
		const frames = 3600
		shared := 0
		for frame := range frames {
			if now = now.Add(time.Second / 60); now.After(a.aloneUntil) {
				a.enter(saved(frame), now)
				shared++
			}
		}
		return float64(shared) / frames
	}
	free := func(frame int) time.Duration {
		if frame%100 == 99 { // a helper loses its core
			return -4 * time.Millisecond
		}
		return time.Millisecond / 2
	}
	if share := play(free); share != 1 {
		t.Errorf("with a core free, they take part in %.3f of the frames", share)
	}
	if share := play(func(int) time.Duration { return -time.Millisecond }); share > 0.02 {
		t.Errorf("with none, in %.3f", share)
	}
	if share := play(free); share < 0.94 {
		t.Errorf("with one free again, in %.3f", share)
	}
}
