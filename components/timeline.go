package components

import "github.com/tousle/tousle/engine"

// Timeline is the resource that relates steps to the game's time. One update may run several steps, or none.
type Timeline struct {
	Now      float64 // s of the game's time, at the end of the last update
	Tick     uint64  // the clock's, once the steps of that update have run
	Dilation float64 // seconds of the game's time per simulated second: above 1 when the steps cannot keep up

	Lag  float32 // steps by which hair is shown late, from 0 to 1
	Lead float32 // steps from the last one to the moment that is shown, from -1 to 1
}

// StepEnd returns the game's time at the end of the running step, and how much of it the step covers.
func (t *Timeline) StepEnd(clock *engine.Clock) (time, span float64) {
	dilation := max(t.Dilation, 1)
	left := max(float64(t.Tick)-float64(clock.Tick+1), 0)
	return t.Now - (left*clock.Step+clock.Pending)*dilation, clock.Step * dilation
}
