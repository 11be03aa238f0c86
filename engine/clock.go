package engine

// Clock turns the uneven time of frames into equal steps. It is a [Resource]; a [Schedule] starts it at 60 Hz.
type Clock struct {
	Step     float64 // seconds per step
	MaxSteps int     // the most steps that one Advance asks for; time beyond them is dropped
	Tick     uint64  // steps completed
	Pending  float64 // seconds that have passed but are not stepped yet
}

func init() { StoreAs[Clock]("tousle.Clock", "github.com/tousle/tousle/engine.Clock") }

// Advance lets dt seconds pass and returns the number of steps that are now due.
// A dt that is not positive changes nothing.
func (c *Clock) Advance(dt float64) int {
	if !(dt > 0 && c.Step > 0) {
		return 0
	}
	// Frames of exactly one step must give one step each, whatever the rounding of their length.
	const slack = 1e-4
	c.Pending += min(dt, float64(max(c.MaxSteps, 1))*c.Step)
	due := int(c.Pending/c.Step + slack)
	c.Pending -= float64(due) * c.Step
	if c.Pending < slack*c.Step {
		c.Pending = 0
	}
	return due
}

// Now returns the simulated time at the start of the coming step, in seconds.
func (c *Clock) Now() float64 { return float64(c.Tick) * c.Step }

// Alpha returns how far the present is into the coming step, from 0 to 1.
func (c *Clock) Alpha() float32 {
	if c.Step <= 0 {
		return 0
	}
	return float32(c.Pending / c.Step)
}
