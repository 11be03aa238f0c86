package track

import "math"

// longestMemory is the most steps that an [estimate] averages over.
const longestMemory = 40

// memoryAfterMiss bounds the steps that it keeps once it has failed to foresee a position.
const memoryAfterMiss = 12

// Resolution returns the distance between neighbouring float32 values near x.
func Resolution(x float64) float64 {
	_, exponent := math.Frexp(max(math.Abs(x), 1e-3))
	return math.Ldexp(1, exponent-24)
}

// estimate is the motion of a head with the rounding of its position taken out. A game's positions are float32, and
// 10 km out, plain differences of them would shake hair at most of a g.
//
// Each axis has a critically damped fading-memory filter of the third order, which follows a constant acceleration
// with no lag. Its memory grows while rounding can explain what it fails to foresee, and is cut when it cannot.
// With no memory it gives the plain differences, as it does near the origin.
type estimate struct {
	Position     Point
	Velocity     Point // per second, over the last step
	Acceleration Point // per second squared
	Memory       Point // steps
}

// step takes in the position that is reached after span seconds, and returns the change of velocity.
func (e *estimate) step(position Point, span float64, rounded bool) (change Point) {
	for axis, x := range position {
		grain := Resolution(x)
		if !rounded {
			grain *= 1e-8
		}
		velocity, memory := e.Velocity[axis]+e.Acceleration[axis]*span, e.Memory[axis]
		miss := x - e.Position[axis] - velocity*span
		// A short memory foresees from few samples, and so adds up more of their rounding.
		if excess := math.Abs(miss) / (grain * (1.1 + 3/(1+memory))); excess > 1 {
			memory = math.Floor(min(memory, memoryAfterMiss) * 0.75 / (excess * excess))
		}
		fade := memory / (memory + 3)
		gain := 1 - fade
		velocity += gain * gain * (1 + 2*fade) * miss / span
		acceleration := e.Acceleration[axis] + gain*gain*gain*miss/(span*span)

		change[axis] = velocity - e.Velocity[axis]
		e.Position[axis], e.Memory[axis] = x-fade*fade*fade*miss, min(memory+1, longestMemory)
		if math.Abs(miss)+math.Abs(velocity)*span+math.Abs(acceleration)*span*span < 0.01*grain {
			e.Position[axis], velocity, acceleration = x, 0, 0
		}
		e.Velocity[axis], e.Acceleration[axis] = velocity, acceleration
	}
	return change
}
